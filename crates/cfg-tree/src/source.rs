//! Files' texts, and places in them.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::position::{Counts, Decoding, LineIndex};
use crate::{ColumnUnit, Encoding, Position, printable};

/// The name and decoded text of one file, or of something else that gives values, such as an
/// environment variable. Clones share the text.
#[derive(Clone)]
pub struct Source(Arc<SourceData>);

/// Each clone of a value counts a reference just before these fields, and each read of a key looks
/// at `text`. It is last so that threads which share a parent do not do both in one cache line.
#[repr(C)]
struct SourceData {
    file: PathBuf,
    /// The file's bytes, unless they are those of `text`.
    bytes: Option<Box<[u8]>>,
    /// Built on first use, since most loads never ask for a line number.
    lines: OnceLock<Box<LineIndex>>,
    /// Built on first use too: only editors count in other units than characters.
    blocks: OnceLock<Box<[Counts]>>,
    is_file: bool,
    encoding: Encoding,
    text: String,
}

impl SourceData {
    fn new(file: PathBuf, text: String) -> Self {
        Self {
            file,
            is_file: true,
            encoding: Encoding::Utf8,
            text,
            bytes: None,
            lines: OnceLock::new(),
            blocks: OnceLock::new(),
        }
    }
}

impl Source {
    /// A source named `file`. The name need not exist on disk.
    pub fn new(file: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self(Arc::new(SourceData::new(file.into(), text.into())))
    }

    /// A source that is no file, such as `$ACME_PORT`, `--set port` or `defaults`. Its origins
    /// display as the name alone.
    ///
    /// ```
    /// let origin = cfg_tree::Source::named("$ACME_PORT", "80").origin(0..2);
    /// assert_eq!(origin.to_string(), "$ACME_PORT");
    /// ```
    pub fn named(name: impl Into<String>, text: impl Into<String>) -> Self {
        let data = SourceData::new(name.into().into(), text.into());
        Self(Arc::new(SourceData { is_file: false, ..data }))
    }

    /// A file whose `text` was decoded from other `bytes`, which are kept so that places can be
    /// found on disk.
    ///
    /// Each character of `text` must stand for one character of the file, in order. Byte-order
    /// marks may be dropped, a CRLF may be one LF, and a sequence that is not valid is one
    /// character. If that does not hold, places on disk are wrong, but within `bytes`.
    ///
    /// ```
    /// use cfg_tree::{Encoding, Source};
    ///
    /// let bytes = Encoding::Utf16Le.encode("\u{feff}a\r\nb");
    /// let source = Source::decoded("a.txt", "a\nb", Encoding::Utf16Le, bytes);
    /// assert_eq!(source.origin(2..3).range_on_disk(), 8..10);
    /// ```
    pub fn decoded(
        file: impl Into<PathBuf>,
        text: impl Into<String>,
        encoding: Encoding,
        bytes: impl Into<Vec<u8>>,
    ) -> Self {
        let data = SourceData::new(file.into(), text.into());
        Self(Arc::new(SourceData { encoding, bytes: Some(bytes.into().into()), ..data }))
    }

    /// The name of a source that is [no file](Self::named).
    pub fn name(&self) -> Option<&str> {
        if self.0.is_file { None } else { self.0.file.to_str() }
    }

    /// The file's name. For a source that is no file this is its [`name`](Self::name), which
    /// must not be taken for a path.
    pub fn file(&self) -> &Path {
        &self.0.file
    }

    /// The whole text.
    #[inline]
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The file as it was read, with its byte-order mark and its own line ends.
    pub fn bytes(&self) -> &[u8] {
        self.0.bytes.as_deref().unwrap_or(self.text().as_bytes())
    }

    /// The encoding of [`bytes`](Self::bytes).
    pub fn encoding(&self) -> Encoding {
        self.0.encoding
    }

    /// The place of a range of bytes, cut to fit the text and its characters.
    pub fn origin(&self, bytes: Range<usize>) -> Origin {
        let fit = |offset: usize| self.text().floor_char_boundary(offset.min(u32::MAX as usize));
        let start = fit(bytes.start) as u32;
        Origin { source: self.clone(), start, end: start.max(fit(bytes.end) as u32) }
    }

    /// The line and column of an offset into the [`text`](Self::text), which is cut to fit.
    ///
    /// ```
    /// use cfg_tree::{ColumnUnit, Position, Source};
    ///
    /// let source = Source::new("a.txt", "\n😀x");
    /// let position = source.position(5, ColumnUnit::Utf16);
    /// assert_eq!(position, Position { line: 2, column: 3 });
    /// assert_eq!(source.offset(position, ColumnUnit::Utf16), 5);
    /// ```
    pub fn position(&self, offset: usize, unit: ColumnUnit) -> Position {
        let offset = self.text().floor_char_boundary(offset);
        let line = self.lines().line(offset);
        let line_start = self.lines().line_starts[line - 1];
        let column = self.units_before(offset, unit) - self.units_before(line_start, unit) + 1;
        Position { line, column }
    }

    /// The offset into the [`text`](Self::text) of a line and column.
    ///
    /// A column past the end of its line is that end, and a line past the last is the end of the
    /// text. A column inside a character is the start of that character.
    pub fn offset(&self, position: Position, unit: ColumnUnit) -> usize {
        let (text, starts) = (self.text(), &self.lines().line_starts);
        let line = position.line.saturating_sub(1);
        let Some(&start) = starts.get(line) else { return text.len() };
        let next = starts.get(line + 1).copied().unwrap_or(text.len());
        let end = start + text[start..next].trim_end_matches(['\r', '\n']).len();
        let wanted =
            self.units_before(start, unit).saturating_add(position.column.saturating_sub(1));
        self.seek(wanted, |counts| counts.of(unit)).text.min(end)
    }

    fn units_before(&self, offset: usize, unit: ColumnUnit) -> usize {
        match unit {
            ColumnUnit::Char => self.lines().chars_before(self.text(), offset),
            _ => self.seek(offset, |counts| counts.text).of(unit),
        }
    }

    fn offset_on_disk(&self, offset: usize) -> usize {
        match self.0.bytes {
            Some(_) => self.seek(offset, |counts| counts.text).disk,
            None => offset,
        }
    }

    fn lines(&self) -> &LineIndex {
        self.0.lines.get_or_init(|| Box::new(LineIndex::new(self.text())))
    }

    fn seek(&self, wanted: usize, measure: impl Fn(&Counts) -> usize) -> Counts {
        let decoding =
            Decoding { text: self.text(), bytes: self.bytes(), encoding: self.encoding() };
        decoding.seek(self.0.blocks.get_or_init(|| decoding.blocks()), wanted, measure)
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.is_file == other.0.is_file
                && self.file().as_os_str() == other.file().as_os_str()
                && self.text() == other.text())
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.file()).finish()
    }
}

/// Where a value or key was written. It displays as `file:line:column`, or as the name of a source
/// that is [no file](Source::named).
#[derive(Clone, PartialEq, Eq)]
pub struct Origin {
    source: Source,
    start: u32,
    end: u32,
}

impl Origin {
    /// The file's name and text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The file's name: see [`Source::file`].
    pub fn file(&self) -> &Path {
        self.source.file()
    }

    /// The line of the first character, from 1.
    pub fn line(&self) -> usize {
        self.source.lines().line(self.start as usize)
    }

    /// The column of the first character, from 1, in Unicode scalar values.
    pub fn column(&self) -> usize {
        self.start(ColumnUnit::Char).column
    }

    /// The position of the first character.
    pub fn start(&self, unit: ColumnUnit) -> Position {
        self.source.position(self.start as usize, unit)
    }

    /// The position just after the last character.
    pub fn end(&self, unit: ColumnUnit) -> Position {
        self.source.position(self.end as usize, unit)
    }

    /// The bytes that it covers in [`Source::text`], which is decoded: see
    /// [`range_on_disk`](Self::range_on_disk).
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The bytes that it covers in the file, [`Source::bytes`], whatever its encoding and line
    /// ends.
    pub fn range_on_disk(&self) -> Range<usize> {
        let Range { start, end } = self.range();
        self.source.offset_on_disk(start)..self.source.offset_on_disk(end)
    }

    /// The value or key as it is spelled in the file.
    pub fn text(&self) -> &str {
        &self.source.text()[self.range()]
    }

    /// How `text` is written here, if it is written with no escapes.
    #[inline]
    pub(crate) fn spelling(&self, text: &str) -> Option<Spelling> {
        match self.source.text().as_bytes().get(self.range())? {
            written if written == text.as_bytes() => Some(Spelling::Bare),
            [b'"' | b'\'', inside @ .., b'"' | b'\''] if inside == text.as_bytes() => {
                Some(Spelling::Quoted)
            }
            _ => None,
        }
    }

    /// The text that gave this [`spelling`](Self::spelling).
    #[inline]
    pub(crate) fn spelled(&self, spelling: Spelling) -> &str {
        let quote = spelling as usize;
        let inside = self.start as usize + quote..self.end as usize - quote;
        self.source.text().get(inside).unwrap_or_default()
    }

    /// Whether the two are one range of one source, rather than of equal ones.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.range() == other.range() && Arc::ptr_eq(&self.source.0, &other.source.0)
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.source.name() {
            return f.write_str(&printable(name));
        }
        let file = self.file().to_string_lossy();
        write!(f, "{}:{}:{}", printable(&file), self.line(), self.column())
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// How a key or string stands in its source. As a number, it is the bytes to skip on each side.
#[derive(Clone, Copy)]
pub(crate) enum Spelling {
    Bare = 0,
    Quoted = 1,
}
