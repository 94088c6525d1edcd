//! TOML. A date or time is a string.

use cfg_tree::{Code, Diagnostic, Key, Node, Object, Source};
use serde_json::Number;
use toml::Spanned;
use toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind;

use super::{cause, not_finite};
use crate::Document;
use crate::limits::Limits;

pub(super) fn parse(source: &Source, limits: &Limits) -> Result<Document, Diagnostic> {
    refuse_deep_text(source, limits)?;
    let table = DeTable::parse(source.text()).map_err(|error| {
        let origin = source.origin(error.span().unwrap_or_default());
        let diagnostic = Diagnostic::error(Code::Syntax, error.message()).at(&origin);
        if error.message().contains("escape") || error.message().contains("unicode") {
            return diagnostic.with_help(cause::BACKSLASH_HELP);
        }
        let line = source.text()[..origin.range().start].rsplit('\n').next().unwrap_or_default();
        if error.message().contains("string") && line.contains(cause::CURLY_QUOTES) {
            return diagnostic.with_help("close it with a straight quote, not a curly quote");
        }
        // The parser guesses from a bare word's first letter that it is a misspelled keyword.
        let is_guess = ["invalid boolean", "invalid float"]
            .iter()
            .any(|guess| error.message().starts_with(guess));
        if is_guess && origin.text().starts_with(char::is_alphabetic) {
            return Diagnostic::error(Code::Syntax, format!("`{}` is not a value", origin.text()))
                .at(&origin)
                .with_help("text needs quotes, and `true` and `false` are in lower case");
        }
        diagnostic
    })?;
    let mut builder = Builder { source, limits, warnings: Vec::new() };
    let root = builder.table(table.get_ref(), 1)?.at(source.origin(0..0));
    Ok(Document::new(source.clone(), Some(root), builder.warnings))
}

/// The parser recurses, and its own fixed limit is lower than ours, so that is turned off and the
/// tokens are checked first. Each bracket and each dot in a key is a level. [`Builder`] makes the
/// exact check.
fn refuse_deep_text(source: &Source, limits: &Limits) -> Result<(), Diagnostic> {
    // A header's two brackets, and the dot of a float.
    const SLACK: usize = 3;
    let mut outer = Vec::new();
    let mut depth = 0;
    for token in toml_parser::Source::new(source.text()).lex() {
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
                .at(&source.origin(token.span().start()..token.span().end())));
        }
    }
    Ok(())
}

struct Builder<'a> {
    source: &'a Source,
    limits: &'a Limits,
    warnings: Vec<Diagnostic>,
}

impl Builder<'_> {
    fn table(&mut self, table: &DeTable<'_>, depth: usize) -> Result<Node, Diagnostic> {
        // Under its `preserve_order` feature, the parser moves a table whose header follows one of
        // its own tables', and takes quadratic time over it. So the order comes from the places.
        let mut members: Vec<_> = table.iter().collect();
        members.sort_by_cached_key(|(key, value)| key.span().start.min(first_mention(value)));
        let mut object = Object::new();
        for (key, value) in members {
            let key = Key::from(&**key.get_ref()).at(self.source.origin(key.span()));
            object.insert(key, self.value(value, depth)?);
        }
        Ok(object.into())
    }

    fn value(&mut self, value: &Spanned<DeValue<'_>>, depth: usize) -> Result<Node, Diagnostic> {
        let origin = self.source.origin(value.span());
        let node = match value.get_ref() {
            DeValue::Array(_) | DeValue::Table(_) if depth >= self.limits.depth => {
                return Err(self.limits.too_deep().at(&origin));
            }
            DeValue::Array(elements) => {
                elements.iter().map(|each| self.value(each, depth + 1)).collect::<Result<_, _>>()?
            }
            DeValue::Table(table) => self.table(table, depth + 1)?,
            DeValue::String(text) => {
                // TOML refuses an unknown escape, so only a path can lose a backslash.
                if origin.text().starts_with('"') && cause::is_windows_path(origin.text()) {
                    let start = origin.range().start;
                    self.warnings.extend(cause::lost_backslash(self.source, start, origin.text()));
                }
                Node::from(&**text)
            }
            DeValue::Integer(integer) => i128::from_str_radix(integer.as_str(), integer.radix())
                .ok()
                .and_then(Number::from_i128)
                .ok_or_else(|| {
                    let message =
                        format!("`{}` is not an integer of at most 64 bits", origin.text());
                    Diagnostic::error(Code::Syntax, message).at(&origin)
                })?
                .into(),
            DeValue::Float(float) => (float.as_str().parse().ok())
                .and_then(Number::from_f64)
                .ok_or_else(|| not_finite(origin.text()).at(&origin))?
                .into(),
            DeValue::Boolean(flag) => Node::from(*flag),
            DeValue::Datetime(_) => Node::from(origin.text()),
        };
        Ok(node.at(origin))
    }
}

fn first_mention(value: &Spanned<DeValue<'_>>) -> usize {
    let members = value.get_ref().as_table().into_iter().flatten();
    members.map(|(_, member)| first_mention(member)).fold(value.span().start, usize::min)
}
