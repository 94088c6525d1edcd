//! Files such as `.toolrc`, whose names do not say whether they are JSON5 or YAML.
//!
//! Valid JSON5 is JSON5. Most broken JSON is valid YAML of another meaning (`{"a": tru}` holds the
//! string `tru`), so the rest is YAML only if it starts as YAML does and as JSON cannot.

use cfg_tree::Node;

use crate::Document;

/// The reading that the file's author meant, given one as JSON5 that has errors or no value.
pub(super) fn choose(json5: Document, yaml: impl FnOnce() -> Document) -> Document {
    let text = json5.source().text();
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let Some(first) = lines.find(|line| !line.starts_with('#')) else { return yaml() };
    if first.starts_with(['{', '[']) && text.trim_start().starts_with('#') {
        // If both read the same value, the comments were all that JSON5 refused.
        let yaml = yaml();
        return if yaml.errors().is_empty() && yaml.root() == json5.root() { yaml } else { json5 };
    }
    if !starts_yaml(first) {
        return json5;
    }
    // JSON that has lost its `{` starts like YAML too, but keeps its commas or its `}`.
    let yaml = yaml();
    let is_json = match yaml.root() {
        _ if !yaml.errors().is_empty() => {
            first.ends_with([',', '{']) || text.lines().next_back().is_some_and(|last| last == "}")
        }
        Ok(root) => root.children().any(|(_, value)| has_json_punctuation(value)),
        Err(_) => true,
    };
    if is_json { json5 } else { yaml }
}

/// Whether a line is a document's start, a directive, a list's item, or a key and its colon.
fn starts_yaml(line: &str) -> bool {
    let word = line.split_whitespace().next().unwrap_or_default();
    if matches!(word, "---" | "-" | "?" | "%YAML" | "%TAG") {
        return true;
    }
    let after_key = match line.chars().next() {
        Some(quote @ ('"' | '\'')) => {
            line[1..].split_once(quote).map(|(_, rest)| rest.trim_start())
        }
        _ if line.starts_with("//") || line.starts_with("/*") => None,
        _ => line.find([':', '{', '[', '=', '"']).map(|at| &line[at..]),
    };
    let value = after_key.and_then(|rest| rest.strip_prefix(':'));
    value.is_some_and(|value| value.is_empty() || value.starts_with(char::is_whitespace))
}

/// Whether a value is a JSON number or keyword with the `,` or `}` that followed it.
fn has_json_punctuation(value: &Node) -> bool {
    let written = value.as_str().and(value.origin()).map_or("", |origin| origin.text());
    let bare = written.trim_end_matches([',', '}', ' ', '\n']);
    bare.len() < written.len()
        && (matches!(bare, "true" | "false" | "null") || bare.parse::<f64>().is_ok())
}
