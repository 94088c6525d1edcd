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
        let mut object = Object::new();
        for (key, value) in table {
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
                if origin.text().starts_with('"') && !origin.text().starts_with("\"\"\"") {
                    let start = origin.range().start;
                    self.warnings.extend(cause::lost_backslash(self.source, start, origin.text()));
                }
                Node::from(&**text)
            }
            DeValue::Integer(integer) => i128::from_str_radix(integer.as_str(), integer.radix())
                .ok()
                .and_then(Number::from_i128)
                .ok_or_else(|| {
                    Diagnostic::error(Code::Syntax, "this integer does not fit in 64 bits")
                        .at(&origin)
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
