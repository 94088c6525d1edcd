//! Files' texts, and places in them.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// The name and decoded text of one file. Clones share the text.
#[derive(Clone)]
pub struct Source(Arc<SourceData>);

struct SourceData {
    file: PathBuf,
    text: String,
    /// Built on first use, since most loads never ask for a line number.
    index: OnceLock<Box<LineIndex>>,
}

impl Source {
    /// A source named `file`. The name need not exist on disk.
    pub fn new(file: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self(Arc::new(SourceData { file: file.into(), text: text.into(), index: OnceLock::new() }))
    }

    /// The file's name.
    pub fn file(&self) -> &Path {
        &self.0.file
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The place of a range of bytes, cut to fit the text and its characters.
    pub fn origin(&self, bytes: Range<usize>) -> Origin {
        let fit = |offset: usize| self.text().floor_char_boundary(offset.min(u32::MAX as usize));
        let start = fit(bytes.start) as u32;
        Origin { source: self.clone(), start, end: start.max(fit(bytes.end) as u32) }
    }

    fn index(&self) -> &LineIndex {
        self.0.index.get_or_init(|| Box::new(LineIndex::new(self.text())))
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.file().as_os_str() == other.file().as_os_str() && self.text() == other.text())
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.file()).finish()
    }
}

/// Where a value or key was written. It displays as `file:line:column`.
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

    /// The file's name.
    pub fn file(&self) -> &Path {
        self.source.file()
    }

    /// The line of the first character, from 1.
    pub fn line(&self) -> usize {
        self.source.index().line_starts.partition_point(|&start| start <= self.start as usize)
    }

    /// The column of the first character, from 1, in Unicode scalar values.
    pub fn column(&self) -> usize {
        let (index, text) = (self.source.index(), self.source.text());
        let line_start = index.line_starts[self.line() - 1];
        index.chars_before(text, self.start as usize) - index.chars_before(text, line_start) + 1
    }

    /// The bytes that it covers in [`Source::text`], which is decoded: they may lie elsewhere in
    /// the file on disk.
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The value or key as it is spelled in the file.
    pub fn text(&self) -> &str {
        &self.source.text()[self.range()]
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file().to_string_lossy();
        write!(f, "{}:{}:{}", crate::printable(&file), self.line(), self.column())
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

struct LineIndex {
    line_starts: Vec<usize>,
    /// Characters before each block, so that columns stay cheap in a file of one long line.
    block_chars: Vec<usize>,
}

impl LineIndex {
    const BLOCK: usize = 256;

    fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| match bytes[at] {
            b'\n' => true,
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            _ => false,
        };
        let mut line_starts = vec![0];
        line_starts.extend((0..bytes.len()).filter(ends_line).map(|at| at + 1));
        let mut block_chars = vec![0];
        let mut total = 0;
        for block in bytes.chunks(Self::BLOCK) {
            total += count_chars(block);
            block_chars.push(total);
        }
        Self { line_starts, block_chars }
    }

    fn chars_before(&self, text: &str, offset: usize) -> usize {
        let block = offset / Self::BLOCK;
        self.block_chars[block] + count_chars(&text.as_bytes()[block * Self::BLOCK..offset])
    }
}

/// Counts the bytes that start a character, so a block may begin inside one.
fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}
