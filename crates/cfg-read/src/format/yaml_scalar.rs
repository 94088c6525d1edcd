//! What a YAML scalar means, by the 1.2 core schema: `no` is a string, and `010` is ten.

use cfg_tree::{Code, Diagnostic, Kind, Node};
use saphyr_parser::{ScalarStyle, Tag};
use serde_json::Number;

use super::not_finite;

pub(super) fn resolve(
    text: &str,
    style: ScalarStyle,
    tag: Option<&Tag>,
) -> Result<Node, Diagnostic> {
    let Some(tag) = tag else {
        return if style == ScalarStyle::Plain { plain(text) } else { Ok(text.into()) };
    };
    let kind = match core_tag(tag) {
        Some("str") => return Ok(text.into()),
        None if is_vague(tag) => return Ok(text.into()),
        Some("null") => Kind::Null,
        Some("bool") => Kind::Bool,
        Some("int" | "float") => Kind::Number,
        _ => return Err(unknown_tag(tag)),
    };
    Some(plain(text)?).filter(|node| node.kind() == kind).ok_or_else(|| {
        Diagnostic::error(Code::Syntax, format!("`{text}` is not {kind}, as its tag says"))
    })
}

pub(super) fn core_tag(tag: &Tag) -> Option<&str> {
    match tag.handle.as_str() {
        "" => tag.suffix.strip_prefix("tag:yaml.org,2002:"),
        _ => tag.is_yaml_core_schema().then_some(&tag.suffix),
    }
}

/// A lone `!`, which makes a value a string, a list or a mapping by its form.
pub(super) fn is_vague(tag: &Tag) -> bool {
    tag.handle.is_empty() && tag.suffix == "!"
}

pub(super) fn unknown_tag(tag: &Tag) -> Diagnostic {
    let handle = if tag.is_yaml_core_schema() { "!!" } else { &tag.handle };
    let message = format!("the tag `{handle}{}` has no meaning in a config", tag.suffix);
    Diagnostic::error(Code::Syntax, message).with_help("text that starts with `!` needs quotes")
}

fn plain(text: &str) -> Result<Node, Diagnostic> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let in_radix = |prefix: &str, radix: u32| {
        let digits = text.strip_prefix(prefix).filter(|digits| !digits.starts_with(['+', '-']))?;
        i128::from_str_radix(digits, radix).ok()
    };
    match text {
        "" | "~" | "null" | "Null" | "NULL" => return Ok(Node::null()),
        "true" | "True" | "TRUE" => return Ok(true.into()),
        "false" | "False" | "FALSE" => return Ok(false.into()),
        ".nan" | ".NaN" | ".NAN" => return Err(not_finite(text)),
        _ if matches!(unsigned, ".inf" | ".Inf" | ".INF") => return Err(not_finite(text)),
        // Rust would also read words such as `inf` as numbers.
        _ if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') => {
            return Ok(text.into());
        }
        _ => {}
    }
    let number = match in_radix("0x", 16)
        .or_else(|| in_radix("0o", 8))
        .or_else(|| text.parse().ok())
    {
        Some(integer) => Number::from_i128(integer).or_else(|| Number::from_f64(integer as f64)),
        None => match text.parse() {
            Ok(float) => Number::from_f64(float),
            Err(_) => return Ok(text.into()),
        },
    };
    number.map(Node::from).ok_or_else(|| not_finite(text))
}
