//! How a file spells things, and new text that is spelled alike.
//!
//! Each habit is taken from the nearest value that shows it: the one that is replaced, then its
//! siblings, then the rest of the file. A value that had no choice shows nothing: `'a-b'` does not
//! say that keys are quoted.

use cfg_loader::{Key, Node, Origin};

use super::scan::{SPACES, Syntax, Text};
use crate::route::{has_children, is_container, span};

/// How many of a file's values are looked at, beside the siblings.
const MOST_SAMPLES: usize = 2000;
/// A list whose line would be wider has a line for each element.
const WIDTH: usize = 80;

pub(super) struct Style<'a> {
    syntax: Syntax,
    /// One level of indentation.
    pub(super) unit: &'a str,
    /// What follows a comma on its line.
    pub(super) space: &'a str,
    /// What parts a key from its value.
    colon: &'a str,
    brace_padding: &'a str,
    bracket_padding: &'a str,
    pub(super) has_trailing_commas: bool,
    /// Whether a list of scalars has a line for each, if the file has such a list.
    pub(super) has_tall_lists: Option<bool>,
    /// How far a YAML list's dashes are indented from its key.
    pub(super) dash_indent: usize,
    quote: char,
    quotes_all_strings: bool,
    /// The quote of keys that need none.
    key_quote: Option<char>,
}

type Sample<'a> = (Option<&'a Key>, &'a Node);

impl<'a> Style<'a> {
    /// The style for a child of `holder`, in place of `old` if there is one.
    pub(super) fn new(text: Text<'a>, root: &Node, holder: &Node, old: Option<&Node>) -> Self {
        let syntax = text.syntax;
        let mut samples: Vec<Sample<'_>> = old.map(|old| (None, old)).into_iter().collect();
        samples.extend(members(holder).into_iter().rev().take(MOST_SAMPLES));
        samples.push((None, holder));
        let limit = samples.len() + MOST_SAMPLES;
        gather(holder, &mut samples, limit);
        samples.push((None, root));
        gather(root, &mut samples, limit + MOST_SAMPLES);

        let written = |node: &Node| text.all.get(span(node)).unwrap_or_default();
        let values = || samples.iter().map(|&(_, value)| value);
        let keys =
            || samples.iter().filter_map(|&(key, value)| Some((key?, key?.origin()?, value)));
        // TOML's headers have brackets too.
        let bracketed = || {
            values().filter(|it| has_children(it)).filter(move |it| match it.as_array() {
                Some(list) => {
                    written(it).starts_with('[') && span(&list[0]).start != span(it).start
                }
                None => written(it).starts_with('{'),
            })
        };
        let padding = |opener| {
            let mut on_one_line = bracketed().map(written).filter(|it| !it.contains('\n'));
            let inside = on_one_line.find_map(|it| it.strip_prefix::<char>(opener))?;
            Some(if inside.starts_with(' ') { " " } else { "" })
        };

        let old_quote = old.and_then(|old| quote_of(written(old)));
        let strings = || values().filter_map(|it| Some((it.as_str()?, quote_of(written(it)))));
        let mut by_choice = strings().filter(|(it, _)| !it.contains(['"', '\'', '\\', '\n']));
        let quote = (old_quote.or_else(|| by_choice.find_map(|(_, quote)| quote)))
            .or_else(|| keys().find_map(|(_, key, _)| quote_of(key.text())));
        let plain = strings().find(|(it, _)| is_plain(it, true));
        let bare = keys().find(|(key, ..)| is_bare(syntax, key.as_str()));
        let colon = keys().find_map(|(_, key, value)| {
            let gap = text.all.get(key.range().end..span(value).start)?;
            // More than one space lines values up, by the length of their own keys.
            let is_habit = matches!(gap, ":" | ": " | " : " | "=" | " = ");
            if is_habit && syntax != Syntax::Yaml { Some(gap) } else { None }
        });
        let is_tight = syntax == Syntax::Json5 && colon == Some(":");
        let mut tall = bracketed().map(written).filter(|it| it.contains('\n'));
        let unit = indent_unit(text, &samples).unwrap_or("  ");
        let is_of_scalars = |list: &&Node| {
            list.as_array().is_some_and(|it| !it.is_empty() && !it.iter().any(is_container))
        };
        let dash_indent = keys()
            .find(|(.., list)| written(list).starts_with("- "))
            .map(|(_, key, list)| text.column(span(list).start).saturating_sub(column(text, key)));
        Self {
            syntax,
            unit,
            space: if is_tight { "" } else { " " },
            colon: colon.unwrap_or(if syntax == Syntax::Toml { " = " } else { ": " }),
            brace_padding: padding('{').unwrap_or(if syntax == Syntax::Toml { " " } else { "" }),
            bracket_padding: padding('[').unwrap_or(""),
            has_trailing_commas: (tall.next())
                .map_or(syntax == Syntax::Toml, |it| ends_with_comma(text.syntax, it)),
            has_tall_lists: (values().find(is_of_scalars))
                .map(|list| written(list).contains('\n') || !written(list).ends_with(']')),
            dash_indent: dash_indent.unwrap_or(unit.len()),
            quote: quote.unwrap_or('"'),
            quotes_all_strings: old_quote.is_some() || plain.is_some_and(|(_, it)| it.is_some()),
            key_quote: match bare {
                Some((_, key, _)) => quote_of(key.text()),
                None if syntax == Syntax::Json5 => quote.or(Some('"')),
                None => None,
            },
        }
    }

    /// A member or an element. See [`value`](Self::value).
    pub(super) fn item(&self, key: Option<&str>, value: &Node, indent: Option<&str>) -> String {
        let key = key.map(|key| self.key(key) + self.colon).unwrap_or_default();
        key + &self.value(value, indent)
    }

    /// `value` in brackets. Given the `indent` of its first line, it may take several.
    pub(super) fn value(&self, value: &Node, indent: Option<&str>) -> String {
        let (open, close, padding) = match value.as_array() {
            _ if !has_children(value) => return self.scalar(value, true),
            Some(_) => ('[', ']', self.bracket_padding),
            None => ('{', '}', self.brace_padding),
        };
        let items = |indent: Option<&str>, separator: &str| {
            let item = |(key, value): Sample<'_>| self.item(key.map(Key::as_str), value, indent);
            members(value).into_iter().map(item).collect::<Vec<_>>().join(separator)
        };
        let line =
            format!("{open}{padding}{}{padding}{close}", items(None, &format!(",{}", self.space)));
        let Some(indent) = indent else { return line };
        let is_tall = match value.as_array() {
            Some(list) => {
                list.iter().any(has_children)
                    || self.has_tall_lists == Some(true)
                    || indent.len() + line.chars().count() > WIDTH
            }
            // Before TOML 1.1, an inline table is one line.
            None => self.syntax != Syntax::Toml,
        };
        if !is_tall {
            return line;
        }
        let inner = format!("{indent}{}", self.unit);
        let comma = if self.has_trailing_commas { "," } else { "" };
        let items = items(Some(&inner), &format!(",\n{inner}"));
        format!("{open}\n{inner}{items}{comma}\n{indent}{close}")
    }

    /// A value with no children.
    pub(super) fn scalar(&self, value: &Node, is_in_brackets: bool) -> String {
        let may_be_plain = self.syntax == Syntax::Yaml && !self.quotes_all_strings;
        match value.as_str() {
            Some(text) if may_be_plain && is_plain(text, is_in_brackets) => text.to_owned(),
            Some(text) => self.quoted(text, self.quote),
            None => value.to_string(),
        }
    }

    pub(super) fn key(&self, key: &str) -> String {
        match self.key_quote {
            None if is_bare(self.syntax, key) => key.to_owned(),
            quote => self.quoted(key, quote.unwrap_or(self.quote)),
        }
    }

    fn quoted(&self, text: &str, mut quote: char) -> String {
        // Only JSON5 has escapes between single quotes.
        if quote == '\'' && self.syntax != Syntax::Json5 {
            if !text.contains(|c| c == '\'' || needs_escape(c)) {
                return format!("'{text}'");
            }
            quote = '"';
        }
        let mut quoted = String::from(quote);
        for character in text.chars() {
            match character {
                '\n' => quoted += "\\n",
                '\r' => quoted += "\\r",
                '\t' => quoted += "\\t",
                _ if character == '\\' || character == quote => quoted.extend(['\\', character]),
                _ if needs_escape(character) => {
                    quoted += &format!("\\u{:04x}", u32::from(character))
                }
                _ => quoted.push(character),
            }
        }
        quoted.push(quote);
        quoted
    }
}

fn members(node: &Node) -> Vec<Sample<'_>> {
    match node.as_object() {
        Some(object) => object.iter().map(|(key, value)| (Some(key), value)).collect(),
        None => node.children().map(|(_, element)| (None, element)).collect(),
    }
}

fn gather<'a>(node: &'a Node, samples: &mut Vec<Sample<'a>>, limit: usize) {
    for sample in members(node) {
        if samples.len() >= limit {
            return;
        }
        samples.push(sample);
        gather(sample.1, samples, limit);
    }
}

fn column(text: Text<'_>, origin: &Origin) -> usize {
    text.column(origin.range().start)
}

/// By how much the first child that starts a line is indented from its container's line.
fn indent_unit<'a>(text: Text<'a>, samples: &[Sample<'_>]) -> Option<&'a str> {
    samples.iter().find_map(|&(key, container)| {
        let child = match container.as_object() {
            Some(object) => object.keys().next()?.origin()?.range().start,
            None if text.syntax == Syntax::Yaml => return None,
            None => span(container.as_array()?.first()?).start,
        };
        if !text.all.is_char_boundary(child) || !text.starts_line(child) {
            return None;
        }
        let outer = match text.syntax {
            Syntax::Yaml => column(text, key?.origin()?),
            _ => text.indent(span(container).start).len(),
        };
        text.indent(child).get(outer..).filter(|unit| !unit.is_empty())
    })
}

/// Whether the last item of `container` has a comma.
fn ends_with_comma(syntax: Syntax, container: &str) -> bool {
    let end = Text::new(container, syntax).item_end(1, &[']', '}']);
    container[..end].ends_with(',')
}

fn quote_of(written: &str) -> Option<char> {
    written.chars().next().filter(|first| matches!(first, '"' | '\''))
}

pub(super) fn needs_escape(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{a0}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffd}'..='\u{ffff}'
        )
}

/// Whether a key needs no quotes.
fn is_bare(syntax: Syntax, key: &str) -> bool {
    let is_made_of = |others: [char; 2]| {
        !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || others.contains(&c))
    };
    match syntax {
        Syntax::Json5 => is_made_of(['_', '$']) && !key.starts_with(|c: char| c.is_ascii_digit()),
        Syntax::Toml => is_made_of(['_', '-']),
        Syntax::Yaml => is_plain(key, true),
    }
}

/// Whether YAML reads `text`, with no quotes, as that string. Readers of YAML 1.1 must too, and
/// they take `no` for a boolean and `1:30` for a number.
fn is_plain(text: &str, is_in_brackets: bool) -> bool {
    const WORDS: [&str; 9] = ["true", "false", "null", "yes", "no", "on", "off", ".inf", ".nan"];
    let starts_well = match text.strip_prefix('.') {
        Some(rest) => !rest.starts_with(|c: char| c.is_ascii_digit()) && !rest.starts_with(".."),
        None => text.starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '$' | '/' | '^')),
    };
    starts_well
        && !WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
        && !text.ends_with(SPACES)
        && !text.ends_with(':')
        && !text.contains(": ")
        && !text.contains(" #")
        && !text.contains(|c: char| needs_escape(c) || (c.is_whitespace() && c != ' '))
        && !(is_in_brackets && text.contains([',', '[', ']', '{', '}', '"', '\'']))
}
