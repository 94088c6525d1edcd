//! What the client can do, and places in its terms.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cfg_loader::{ColumnUnit, Origin, Position, Reader, Source, printable};
use lsp_types::{PositionEncodingKind, Range};
use serde_json::Value;

use crate::uri;

pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

pub(crate) struct Client {
    pub(crate) unit: ColumnUnit,
    pub(crate) shows_markdown: bool,
    pub(crate) watches_files: bool,
    pub(crate) takes_relative_patterns: bool,
    /// The real paths of the workspace's folders.
    pub(crate) roots: Vec<PathBuf>,
    /// The open files whose text has a byte-order mark.
    marked: BTreeSet<PathBuf>,
}

impl Client {
    /// Reads the parameters of `initialize` one by one, so that an oddity in a capability that is
    /// not used here does no harm.
    pub(crate) fn new(params: &Value, reader: &Reader) -> Self {
        let list =
            |pointer| params.pointer(pointer).and_then(Value::as_array).into_iter().flatten();
        let unit = list("/capabilities/general/positionEncodings").find_map(|name| {
            match name.as_str()? {
                "utf-8" => Some(ColumnUnit::Utf8),
                "utf-16" => Some(ColumnUnit::Utf16),
                "utf-32" => Some(ColumnUnit::Char),
                _ => None,
            }
        });
        let files = reader.snapshot();
        let folders = list("/workspaceFolders").map(|folder| &folder["uri"]);
        let roots = folders
            .chain([&params["rootUri"]])
            .filter_map(|root| files.real_path(&uri::to_path(root.as_str()?)?).map(Path::to_owned));
        let watching = &params["capabilities"]["workspace"]["didChangeWatchedFiles"];
        Self {
            unit: unit.unwrap_or(ColumnUnit::Utf16),
            shows_markdown: list("/capabilities/textDocument/hover/contentFormat")
                .any(|format| format == "markdown"),
            watches_files: watching["dynamicRegistration"] == true,
            takes_relative_patterns: watching["relativePatternSupport"] == true,
            roots: roots.collect(),
            marked: BTreeSet::new(),
        }
    }

    pub(crate) fn encoding(&self) -> PositionEncodingKind {
        match self.unit {
            ColumnUnit::Utf8 => PositionEncodingKind::UTF8,
            ColumnUnit::Char => PositionEncodingKind::UTF32,
            _ => PositionEncodingKind::UTF16,
        }
    }

    /// Notes whether the client's text of a file starts with a byte-order mark. Most clients strip
    /// it, as the reader does; one that keeps it counts it in the columns of the first line.
    pub(crate) fn set_marked(&mut self, real: &Path, is_marked: bool) {
        if is_marked {
            self.marked.insert(real.to_owned());
        } else {
            self.marked.remove(real);
        }
    }

    /// The client's column of the first character in a line. Lines count from 1.
    fn first_column(&self, file: &Path, line: usize) -> usize {
        match self.unit {
            _ if line > 1 || !self.marked.contains(file) => 0,
            ColumnUnit::Utf8 => BYTE_ORDER_MARK.len_utf8(),
            _ => 1,
        }
    }

    pub(crate) fn range(&self, origin: &Origin) -> Range {
        let narrow = |count: usize| u32::try_from(count).unwrap_or(u32::MAX);
        let convert = |Position { line, column }| {
            let character = column - 1 + self.first_column(origin.file(), line);
            lsp_types::Position::new(narrow(line - 1), narrow(character))
        };
        Range::new(convert(origin.start(self.unit)), convert(origin.end(self.unit)))
    }

    /// The client's position in a file, as the loader counts.
    pub(crate) fn position(&self, file: &Path, position: lsp_types::Position) -> Position {
        let line = (position.line as usize).saturating_add(1);
        let column = (position.character as usize).saturating_sub(self.first_column(file, line));
        Position { line, column: column.saturating_add(1) }
    }

    /// The offset of a position, which is cut to fit the text.
    pub(crate) fn offset(&self, source: &Source, position: lsp_types::Position) -> usize {
        source.offset(self.position(source.file(), position), self.unit)
    }

    /// A file's name for people: its path in the workspace, if it is there.
    pub(crate) fn name(&self, file: &Path) -> String {
        let inside = self.roots.iter().find_map(|root| file.strip_prefix(root).ok());
        printable(&inside.unwrap_or(file).to_string_lossy()).into_owned()
    }

    /// A place for people, as in `app/base.json:3` or `$ACME_PORT`.
    pub(crate) fn place(&self, origin: &Origin) -> String {
        match file_of(origin) {
            Some(file) => format!("{}:{}", self.name(file), origin.line()),
            None => self.name(origin.file()),
        }
    }
}

/// The file that an origin is in, unless it is in a variable, a built-in preset or the like.
pub(crate) fn file_of(origin: &Origin) -> Option<&Path> {
    let is_file = origin.source().name().is_none() && origin.file().is_absolute();
    if is_file { Some(origin.file()) } else { None }
}
