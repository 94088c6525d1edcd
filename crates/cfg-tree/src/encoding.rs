//! How a file's text was stored.

/// The encoding of a file on disk.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8.
    #[default]
    Utf8,
    /// UTF-16, low byte first.
    Utf16Le,
    /// UTF-16, high byte first.
    Utf16Be,
}

impl Encoding {
    /// `text` in this encoding. No byte-order mark is added, and line ends stay as they are.
    ///
    /// ```
    /// assert_eq!(cfg_tree::Encoding::Utf16Be.encode("hi"), b"\0h\0i");
    /// ```
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Encoding::Utf8 => text.as_bytes().to_vec(),
            Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }

    /// The character that `bytes` start with, and its size. What is not valid counts as U+FFFD,
    /// in the pieces into which the standard library's lossy decoders cut it.
    pub(crate) fn first_character(self, bytes: &[u8]) -> Option<(char, usize)> {
        const INVALID: char = char::REPLACEMENT_CHARACTER;
        let head = &bytes[..bytes.len().min(4)];
        let unit = match self {
            Encoding::Utf16Le => u16::from_le_bytes,
            Encoding::Utf16Be => u16::from_be_bytes,
            Encoding::Utf8 => {
                let chunk = head.utf8_chunks().next()?;
                return Some(match chunk.valid().chars().next() {
                    Some(character) => (character, character.len_utf8()),
                    None => (INVALID, chunk.invalid().len()),
                });
            }
        };
        match char::decode_utf16(head.as_chunks().0.iter().copied().map(unit)).next() {
            Some(Ok(character)) => Some((character, 2 * character.len_utf16())),
            Some(Err(_)) => Some((INVALID, 2)),
            None if head.is_empty() => None,
            None => Some((INVALID, 1)),
        }
    }
}
