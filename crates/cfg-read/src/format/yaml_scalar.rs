//! What a YAML scalar means, by the 1.2 core schema: `no` is a string, and `010` is ten.

use cfg_tree::{Code, Diagnostic, Node};
use saphyr_parser::{ScalarStyle, Tag};
use serde_json::Number;

use super::member::{integer, not_finite};

/// The scalar's value, or `None` if that is its text.
pub(super) fn resolve(
    text: &str,
    style: ScalarStyle,
    tag: Option<&Tag>,
) -> Result<Option<Node>, Diagnostic> {
    let Some(tag) = tag else {
        return if style == ScalarStyle::Plain { plain(text) } else { Ok(None) };
    };
    let is_in_radix = text.starts_with("0x") || text.starts_with("0o");
    let is_whole = is_in_radix || !text.contains(['.', 'e', 'E']);
    let (kind, fits): (_, &dyn Fn(&Node) -> bool) = match core_tag(tag) {
        // JSON has no dates or bytes, so they stay as they were written.
        Some("str" | "timestamp" | "binary") => return Ok(None),
        None if is_vague(tag) => return Ok(None),
        Some("null") => ("null", &Node::is_null),
        Some("bool") => ("a boolean", &|node| node.as_bool().is_some()),
        Some("int") => ("an integer", &|node| node.as_number().is_some() && is_whole),
        Some("float") => ("a decimal number", &|node| node.as_number().is_some() && !is_in_radix),
        _ => return Err(wrong_tag(tag)),
    };
    let node = plain(text)?;
    if !node.as_ref().is_some_and(fits) {
        let message = format!("`{text}` is not {kind}, as its tag says");
        return Err(Diagnostic::error(Code::Syntax, message));
    }
    Ok(node)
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

pub(super) fn wrong_tag(tag: &Tag) -> Diagnostic {
    if let Some(name @ ("str" | "null" | "bool" | "int" | "float" | "seq" | "map")) = core_tag(tag)
    {
        let message = format!("this value is not what its tag `!!{name}` says");
        return Diagnostic::error(Code::Syntax, message);
    }
    let handle = if tag.is_yaml_core_schema() { "!!" } else { &tag.handle };
    let message = format!("the tag `{handle}{}` has no meaning in a config", tag.suffix);
    Diagnostic::error(Code::Syntax, message).with_help("text that starts with `!` needs quotes")
}

/// As [`resolve`], for a scalar with no quotes and no tag.
pub(super) fn plain(text: &str) -> Result<Option<Node>, Diagnostic> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    match text {
        "" | "~" | "null" | "Null" | "NULL" => return Ok(Some(Node::null())),
        "true" | "True" | "TRUE" => return Ok(Some(true.into())),
        "false" | "False" | "FALSE" => return Ok(Some(false.into())),
        ".nan" | ".NaN" | ".NAN" => return Err(not_finite(text)),
        _ if matches!(unsigned, ".inf" | ".Inf" | ".INF") => return Err(not_finite(text)),
        // Rust would also read words such as `inf` as numbers.
        _ if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') => {
            return Ok(None);
        }
        _ => {}
    }
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        _ => (unsigned, 10),
    };
    let number = if !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)) {
        integer(text.starts_with('-'), digits, radix)
    } else if let Ok(float) = text.parse() {
        Number::from_f64(float)
    } else {
        return Ok(None);
    };
    Ok(Some(number.ok_or_else(|| not_finite(text))?.into()))
}
