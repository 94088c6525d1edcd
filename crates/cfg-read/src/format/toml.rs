//! TOML 1.1. A date or time is a string.

use std::borrow::Cow;
use std::ops::Range;

use cfg_tree::{Code, Diagnostic, Key, Node, Object, Origin, Source};
use serde_json::Number;
use toml::Spanned;
use toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind;

use super::cause;
use super::errors::Errors;
use super::member::not_finite;
use super::patched::Patched;
use super::spaces::Spaces;
use super::toml_mend::{Mistake, mend};
use crate::Document;
use crate::limits::Limits;

pub(super) fn parse_partial(source: &Source, limits: &Limits) -> Document {
    Spaces { indents_strings: false, is_misread: |_| false }.forgive(source, |text| {
        let table = refuse_deep_text(text, limits).and_then(|()| {
            DeTable::parse(text.text()).map_err(|error| {
                syntax(error.message(), &text.origin(error.span().unwrap_or_default()))
            })
        });
        match table {
            Ok(table) => build(table.get_ref(), text, limits, Errors::default()),
            Err(first) => recover(text, limits, first),
        }
    })
}

/// What is left of `text` once it is mended. `first` is the error that the parser gave for it.
fn recover(text: &Patched, limits: &Limits, first: Diagnostic) -> Document {
    let (edits, mistakes) = mend(text.text(), limits.depth);
    let mended = text.with(edits);
    if refuse_deep_text(&mended, limits).is_err() {
        return Document::failed(text.source(), first);
    }
    // What remains is not a matter of form, such as a key that is repeated.
    let (table, remaining) = DeTable::parse_recoverable(mended.text());
    let place = |error: &toml::de::Error| mended.origin(error.span().unwrap_or_default());
    let mut all: Vec<_> = (mistakes.iter())
        .map(|mistake| (text.origin(mistake.from..mistake.from).range().start, Ok(mistake)))
        .chain(remaining.iter().map(|error| (place(error).range().start, Err(error))))
        .collect();
    all.sort_by_key(|&(from, _)| from);

    // `first` is one of them, in the parser's words.
    let noticed_at = first.origin().map_or(0, |origin| origin.range().start);
    let same = all.partition_point(|&(from, _)| from <= noticed_at).saturating_sub(1);
    let with_fix = |error: Diagnostic, mistake: &Mistake| match &mistake.fix {
        Some((range, new)) => error.with_replacement(&text.origin(range.clone()), &**new),
        None => error,
    };
    let mut errors = Errors::default();
    errors.add(|| match all.get(same) {
        Some((_, Ok(mistake))) => with_fix(first, mistake),
        _ => first,
    });
    for (_, (_, other)) in all.iter().enumerate().filter(|&(index, _)| index != same) {
        errors.add(|| match other {
            Ok(it) => with_fix(syntax(&it.message, &text.origin(it.at.clone())), it),
            Err(error) => syntax(error.message(), &place(error)),
        });
    }
    build(table.get_ref(), &mended, limits, errors)
}

fn syntax(message: &str, origin: &Origin) -> Diagnostic {
    let diagnostic = Diagnostic::error(Code::Syntax, message).at(origin);
    if message.contains("escape") || message.contains("unicode") {
        return diagnostic.with_help(cause::BACKSLASH_HELP);
    }
    let before = &origin.source().text()[..origin.range().start];
    let line = before.rsplit('\n').next().unwrap_or_default();
    if message.contains("string") && line.contains(cause::CURLY_QUOTES) {
        return diagnostic.with_help("close it with a straight quote, not a curly quote");
    }
    // The parser guesses from a bare word's first letter that it is a misspelled keyword.
    let is_guess = message.starts_with("invalid boolean") || message.starts_with("invalid float");
    if is_guess && origin.text().starts_with(char::is_alphabetic) {
        return Diagnostic::error(Code::Syntax, format!("`{}` is not a value", origin.text()))
            .at(origin)
            .with_help("text needs quotes, and `true` and `false` are in lower case");
    }
    diagnostic
}

/// The parser recurses, and its own fixed limit is lower than ours, so that is turned off and the
/// tokens are checked first. Each bracket and each dot in a key is a level. [`Builder`] makes the
/// exact check.
fn refuse_deep_text(text: &Patched, limits: &Limits) -> Result<(), Diagnostic> {
    // A header's two brackets, and the dot of a float.
    const SLACK: usize = 3;
    let levels = text.text().bytes().filter(|byte| matches!(byte, b'[' | b'{' | b'.'));
    if levels.take(limits.depth).count() < limits.depth {
        return Ok(());
    }
    let mut outer = Vec::new();
    let mut depth = 0;
    for token in toml_parser::Source::new(text.text()).lex() {
        match token.kind() {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => {
                depth += 1;
                outer.push(depth);
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                depth = outer.pop().map_or(0, |inside| inside - 1);
            }
            TokenKind::Dot => depth += 1,
            TokenKind::Comma | TokenKind::Newline => depth = outer.last().copied().unwrap_or(0),
            _ => {}
        }
        if depth > limits.depth.saturating_add(SLACK) {
            return Err(limits
                .too_deep()
                .at(&text.origin(token.span().start()..token.span().end())));
        }
    }
    Ok(())
}

fn build(table: &DeTable<'_>, text: &Patched, limits: &Limits, errors: Errors) -> Document {
    let mut builder = Builder { text, limits, warnings: Vec::new(), errors, end: 0 };
    let root = builder.table(table, 1);
    let root = root.at(text.source().origin(0..builder.end));
    Document::partial(
        text.source().clone(),
        Some(root),
        builder.warnings,
        builder.errors.into_vec(),
    )
}

struct Builder<'a> {
    text: &'a Patched<'a>,
    limits: &'a Limits,
    warnings: Vec<Diagnostic>,
    errors: Errors,
    /// The end of the last value or header.
    end: usize,
}

impl Builder<'_> {
    fn table(&mut self, table: &DeTable<'_>, depth: usize) -> Node {
        // Under its `preserve_order` feature, the parser moves a table whose header follows one of
        // its own tables', and takes quadratic time over it. So the order comes from the places.
        let mut members: Vec<_> = table.iter().collect();
        members.sort_by_cached_key(|(key, value)| key.span().start.min(first_mention(value)));
        let mut object = Object::new();
        object.reserve(members.len());
        for (key, value) in members {
            if let Some(value) = self.kept(value, depth) {
                object.insert(Key::string_at(key.get_ref(), self.text.origin(key.span())), value);
            }
        }
        object.into()
    }

    /// The value, unless JSON cannot hold it or it is too deep.
    fn kept(&mut self, value: &Spanned<DeValue<'_>>, depth: usize) -> Option<Node> {
        self.value(value, depth).map_err(|error| self.errors.add(|| error)).ok()
    }

    fn value(&mut self, value: &Spanned<DeValue<'_>>, depth: usize) -> Result<Node, Diagnostic> {
        let origin = self.text.origin(self.extent(value));
        self.end = self.end.max(origin.range().end);
        let node = match value.get_ref() {
            DeValue::Array(_) | DeValue::Table(_) if depth >= self.limits.depth => {
                return Err(self.limits.too_deep().at(&origin));
            }
            DeValue::Array(elements) => {
                let mut kept = Vec::with_capacity(elements.len());
                kept.extend(elements.iter().filter_map(|each| self.kept(each, depth + 1)));
                Node::from(kept).at(origin)
            }
            DeValue::Table(table) => self.table(table, depth + 1).at(origin),
            DeValue::String(text) => {
                // TOML refuses an unknown escape, so only a path can lose a backslash.
                if matches!(text, Cow::Owned(_))
                    && cause::is_windows_path(origin.text())
                    && origin.text().starts_with('"')
                {
                    let start = origin.range().start;
                    self.warnings.extend(cause::lost_backslash(
                        origin.source(),
                        start,
                        origin.text(),
                    ));
                }
                Node::string_at(text, origin)
            }
            DeValue::Integer(integer) => {
                let whole = i128::from_str_radix(integer.as_str(), integer.radix());
                let Some(number) = whole.ok().and_then(Number::from_i128) else {
                    let message =
                        format!("`{}` is not an integer of at most 64 bits", origin.text());
                    return Err(Diagnostic::error(Code::Syntax, message).at(&origin));
                };
                Node::number_at(number, origin)
            }
            DeValue::Float(float) => match float.as_str().parse().ok().and_then(Number::from_f64) {
                Some(number) => Node::number_at(number, origin),
                None => return Err(not_finite(origin.text()).at(&origin)),
            },
            DeValue::Boolean(flag) => Node::bool_at(*flag, origin),
            DeValue::Datetime(_) => Node::from(origin.text()).at(origin),
        };
        Ok(node)
    }

    /// A table runs from its header to the last value under it. The parser gives the header alone.
    fn extent(&self, value: &Spanned<DeValue<'_>>) -> Range<usize> {
        let span = value.span();
        let end = match value.get_ref() {
            DeValue::Table(table) if self.has_header(value) => self.section_end(table),
            DeValue::Array(tables) if let Some(last) = tables.last() => self.extent(last).end,
            _ => span.end,
        };
        span.start..span.end.max(end)
    }

    fn section_end(&self, table: &DeTable<'_>) -> usize {
        let ends = table.iter().map(|(key, value)| match value.get_ref() {
            _ if self.has_header(value) => 0,
            // A table that a dotted key implies is placed at that key.
            DeValue::Table(inner) if value.span() == key.span() => self.section_end(inner),
            _ => value.span().end,
        });
        ends.max().unwrap_or(0)
    }

    fn has_header(&self, value: &Spanned<DeValue<'_>>) -> bool {
        match value.get_ref() {
            DeValue::Table(_) => self.text.text().as_bytes().get(value.span().start) == Some(&b'['),
            DeValue::Array(tables) => tables.first().is_some_and(|it| it.span() == value.span()),
            _ => false,
        }
    }
}

fn first_mention(value: &Spanned<DeValue<'_>>) -> usize {
    let members = value.get_ref().as_table().into_iter().flatten();
    members.map(|(_, member)| first_mention(member)).fold(value.span().start, usize::min)
}
