//! What all parsers do with a member, and with a number.

use cfg_tree::{Code, Diagnostic, Key, Node, Object};
use serde_json::Number;

/// Adds a member. A repeated key keeps its first position and its last value, with a warning.
pub(super) fn insert(object: &mut Object, key: Key, value: Node, warnings: &mut Vec<Diagnostic>) {
    if let Some((earlier, _)) = object.insert(key, value) {
        let later = object.get_key_value(earlier.as_str()).and_then(|(key, _)| key.origin());
        let warning =
            Diagnostic::warning(Code::DuplicateKey, format!("the key `{earlier}` is repeated"))
                .at(later)
                .with_label(earlier.origin(), "this earlier value is lost");
        warnings.push(warning);
    }
}

/// The value of valid digits, if it is finite. Within 64 bits it is exact.
pub(super) fn integer(is_negative: bool, digits: &str, radix: u32) -> Option<Number> {
    let sign = if is_negative { -1 } else { 1 };
    let magnitude = match i128::from_str_radix(digits, radix) {
        Ok(whole) if let Some(exact) = Number::from_i128(sign * whole) => return Some(exact),
        Ok(whole) => whole as f64,
        Err(_) if radix == 10 => digits.parse().ok()?,
        Err(_) => (digits.chars().filter_map(|digit| digit.to_digit(radix)))
            .fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit)),
    };
    Number::from_f64(sign as f64 * magnitude)
}

pub(super) fn not_finite(text: &str) -> Diagnostic {
    Diagnostic::error(
        Code::Syntax,
        format!("`{text}` is not a finite number, so JSON cannot hold it"),
    )
    .with_help("put it in quotes if it is meant as text")
}
