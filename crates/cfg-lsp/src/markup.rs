//! Hover text, as Markdown or plain. All that comes from a file goes through here, and stays text.

use cfg_loader::printable;
use lsp_types::{MarkupKind, Uri};

#[derive(Clone, Copy)]
pub(crate) enum Markup {
    Markdown,
    Plain,
}

impl Markup {
    pub(crate) fn kind(self) -> MarkupKind {
        match self {
            Self::Markdown => MarkupKind::Markdown,
            Self::Plain => MarkupKind::PlainText,
        }
    }

    /// Text within a line.
    pub(crate) fn code(self, text: &str) -> String {
        let text = printable(text);
        match self {
            Self::Plain => text.into_owned(),
            // Markdown takes one space off each end, if both have one.
            Self::Markdown if text.contains('`') || text.starts_with(' ') || text.is_empty() => {
                format!("{0} {text} {0}", fence(&text, 1))
            }
            Self::Markdown => format!("`{text}`"),
        }
    }

    /// Lines of JSON.
    pub(crate) fn block(self, json: &str) -> String {
        let json = json.lines().map(printable).collect::<Vec<_>>().join("\n");
        match self {
            Self::Markdown => format!("{0}json\n{json}\n{0}", fence(&json, 3)),
            Self::Plain => json,
        }
    }

    /// A place that can be followed. The URI must be one of ours, which escape all punctuation.
    pub(crate) fn link(self, text: &str, uri: &Uri, line: usize) -> String {
        match self {
            Self::Markdown => format!("[{}]({}#L{line})", self.code(text), uri.as_str()),
            Self::Plain => self.code(text),
        }
    }
}

/// A run of backticks that is longer than any in `text`.
fn fence(text: &str, shortest: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(shortest.max(longest + 1))
}
