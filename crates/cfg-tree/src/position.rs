//! Lines and columns, and the indexes that find them.
//!
//! A place is kept as an offset into the decoded text. Editors count in other units, and the file
//! on disk may have a byte-order mark, CRLF line ends or another encoding. But each character of
//! the text stands for one character of the file, or for one CRLF. So walking both in step gives
//! the same place in every unit. For `é`, CRLF and `😀` in a UTF-8 file with a mark:
//!
//! | Before | Offset in the text | Characters | UTF-16 units | Offset on disk |
//! | --- | --- | --- | --- | --- |
//! | `é` | 0 | 0 | 0 | 3 |
//! | the line end | 2 | 1 | 1 | 5 |
//! | `😀` | 3 | 2 | 2 | 7 |
//! | the end | 7 | 3 | 4 | 11 |
//!
//! One such row is stored for each block of the text, so that a lookup walks one block at most,
//! even in a file of one long line. A column is the difference of two rows.

use crate::Encoding;

/// A line and a column, both from 1. The Language Server Protocol counts both from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(clippy::exhaustive_structs, reason = "a position has no third part")]
pub struct Position {
    /// The line, from 1. A line ends in LF, CRLF or CR.
    pub line: usize,
    /// The column, from 1, in the [`ColumnUnit`] that was asked for.
    pub column: usize,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnUnit {
    /// Unicode scalar values, as in messages and records.
    Char,
    /// Bytes of UTF-8, whatever the file's own encoding.
    Utf8,
    /// UTF-16 code units, as JavaScript and most editors count.
    Utf16,
}

/// Bytes of text between the stored counts.
const BLOCK: usize = 256;

/// All that messages need: lines, and columns in characters.
pub(crate) struct LineIndex {
    pub(crate) line_starts: Vec<usize>,
    /// The characters before each block.
    block_chars: Vec<usize>,
}

impl LineIndex {
    pub(crate) fn new(text: &str) -> Self {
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
        for block in bytes.chunks(BLOCK) {
            total += count_chars(block);
            block_chars.push(total);
        }
        Self { line_starts, block_chars }
    }

    /// The line, from 1, that holds an offset.
    pub(crate) fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    pub(crate) fn chars_before(&self, text: &str, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.block_chars[block] + count_chars(&text.as_bytes()[block * BLOCK..offset])
    }
}

/// Counts the bytes that start a character, so a block may begin inside one.
fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

/// How much lies before a place, in each unit.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub(crate) text: usize,
    pub(crate) disk: usize,
    chars: usize,
    /// Differs from `text` where a parser was given a space for a no-break space.
    utf8: usize,
    utf16: usize,
}

impl Counts {
    pub(crate) fn of(&self, unit: ColumnUnit) -> usize {
        match unit {
            ColumnUnit::Char => self.chars,
            ColumnUnit::Utf8 => self.utf8,
            ColumnUnit::Utf16 => self.utf16,
        }
    }
}

/// A text beside the bytes that it was decoded from.
#[derive(Clone, Copy)]
pub(crate) struct Decoding<'a> {
    pub(crate) text: &'a str,
    pub(crate) bytes: &'a [u8],
    pub(crate) encoding: Encoding,
}

impl Decoding<'_> {
    /// The counts before the first character, and then about once in each block.
    pub(crate) fn blocks(self) -> Box<[Counts]> {
        let mut blocks = Vec::new();
        for counts in self.walk(self.start()) {
            if counts.text >= blocks.len() * BLOCK {
                blocks.push(counts);
            }
        }
        blocks.into()
    }

    /// The last place between two characters at which `measure` is at most `wanted`.
    pub(crate) fn seek(
        self,
        blocks: &[Counts],
        wanted: usize,
        measure: impl Fn(&Counts) -> usize,
    ) -> Counts {
        let is_reached = |counts: &Counts| measure(counts) <= wanted;
        let block = blocks[blocks.partition_point(is_reached).saturating_sub(1)];
        self.walk(block).take_while(is_reached).last().unwrap_or(block)
    }

    /// Skips the byte-order marks that the text lacks.
    fn start(self) -> Counts {
        let mut start = Counts::default();
        while !self.text.starts_with('\u{feff}')
            && let Some(('\u{feff}', size)) = self.character_at(start.disk)
        {
            start.disk += size;
        }
        start
    }

    fn walk(self, from: Counts) -> impl Iterator<Item = Counts> {
        std::iter::successors(Some(from), move |before| {
            let decoded = self.text[before.text..].chars().next()?;
            let (stored, mut size) = self.character_at(before.disk).unwrap_or((decoded, 0));
            if (decoded, stored) == ('\n', '\r')
                && let Some(('\n', more)) = self.character_at(before.disk + size)
            {
                size += more;
            }
            Some(Counts {
                text: before.text + decoded.len_utf8(),
                disk: before.disk + size,
                chars: before.chars + 1,
                utf8: before.utf8 + stored.len_utf8(),
                utf16: before.utf16 + stored.len_utf16(),
            })
        })
    }

    fn character_at(self, offset: usize) -> Option<(char, usize)> {
        self.encoding.first_character(&self.bytes[offset..])
    }
}
