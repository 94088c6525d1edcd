//! From selectors as config authors write them to RFC 9535.

/// jsonpath-plus syntax, and what to write instead.
const FOREIGN: [(&str, &str); 8] = [
    ("!==", "write `!=`"),
    ("===", "write `==`"),
    ("@property", "RFC 9535 cannot test a key; list the keys, as in `$.map['a','b']`"),
    (
        "@parent",
        "RFC 9535 cannot look upward; filter at the parent, as in `$[?@.kind == 'a'].path`",
    ),
    ("@path", "RFC 9535 cannot test a path; spell it out in the selector"),
    ("@root", "write `$`"),
    ("^", "RFC 9535 cannot look upward; filter at the parent, as in `$[?@.kind == 'a'].path`"),
    ("~", "RFC 9535 selects values, not keys"),
];

/// Filters are parsed by recursion, and by a parser that backtracks.
const MOST_NESTING: usize = 8;

/// `selector` with each dotted name that has a `-` in brackets, or advice if it cannot be RFC 9535.
pub(crate) fn standard(selector: &str) -> Result<String, &'static str> {
    let mut result = String::with_capacity(selector.len());
    let mut rest = selector;
    let mut nesting = 0usize;
    while let Some(first) = rest.chars().next() {
        if let Some((_, advice)) = FOREIGN.iter().find(|(syntax, _)| rest.starts_with(syntax)) {
            return Err(advice);
        }
        let mut length = first.len_utf8();
        match first {
            '\'' | '"' => length = quoted_length(rest, first),
            '[' | '(' if nesting == MOST_NESTING => return Err("nest brackets at most 8 deep"),
            '[' | '(' => nesting += 1,
            ']' | ')' => nesting = nesting.saturating_sub(1),
            '@' if rest[1..].starts_with(char::is_alphabetic) => {
                return Err(
                    "the only type test is a final `@string()`; write a key as `['@name']`",
                );
            }
            '.' => {
                let dots = if rest.starts_with("..") { 2 } else { 1 };
                let name = name_at(&rest[dots..]);
                length = dots + name.len();
                let is_number = result.ends_with(|c: char| c.is_ascii_digit())
                    && name.starts_with(|c: char| c.is_ascii_digit());
                if name.contains('-') && !(nesting > 0 && is_number) {
                    result += &format!("{}['{name}']", if dots == 2 { ".." } else { "" });
                    rest = &rest[length..];
                    continue;
                }
            }
            _ => {}
        }
        result += &rest[..length];
        rest = &rest[length..];
    }
    Ok(result)
}

fn name_at(text: &str) -> &str {
    let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-') || !c.is_ascii();
    &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())]
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return at + 1;
        }
        if character == '\\' {
            characters.next();
        }
    }
    text.len()
}
