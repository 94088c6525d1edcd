//! From bytes, as editors really save them, to text.

use std::path::Path;

use cfg_tree::{Code, Diagnostic, Encoding, Source};
use memchr::memchr;

const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

/// The text of a file that is no config, such as a list of paths, decoded as configs are: from
/// UTF-8 or UTF-16, less its byte-order mark, and with each line ending in `\n`.
///
/// ```
/// let list = cfg_read::decode_text("list.txt", b"\xff\xfea\0\r\0\n\0".to_vec())?;
/// assert_eq!(list.text(), "a\n");
/// # Ok::<(), cfg_tree::Diagnostic>(())
/// ```
///
/// # Errors
///
/// `encoding`, at the first bytes that are neither.
pub fn decode_text(file: impl AsRef<Path>, bytes: Vec<u8>) -> Result<Source, Diagnostic> {
    let (source, flaws) = decode(file.as_ref(), bytes)?.into_source(file.as_ref());
    match flaws.first() {
        Some(&flaw) => Err(flaw_error(&source, flaw)),
        None => Ok(source),
    }
}

/// Text with no byte-order mark, whose lines all end in `\n`.
pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Where U+FFFD stands for something that could not be decoded, in order.
    flaws: Vec<usize>,
    /// The file's own bytes, unless they are the text's.
    on_disk: Option<(Encoding, Vec<u8>)>,
}

impl Decoded {
    /// The text as a source that knows its bytes on disk, and its flaws.
    pub(crate) fn into_source(self, file: &Path) -> (Source, Vec<usize>) {
        let source = match self.on_disk {
            Some((encoding, bytes)) => Source::decoded(file, self.text, encoding, bytes),
            None => Source::new(file, self.text),
        };
        (source, self.flaws)
    }
}

pub(crate) fn decode(file: &Path, bytes: Vec<u8>) -> Result<Decoded, Diagnostic> {
    match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [1..=255, 0, 0, 0, ..]
        | [0, 0, 0, 1..=255, ..] => {
            Err(Diagnostic::error(Code::Encoding, "the file is UTF-32, not UTF-8 or UTF-16")
                .at(&Source::new(file, "").origin(0..0))
                .with_help("save the file as UTF-8"))
        }
        [0xFF, 0xFE, ..] => Ok(utf16(bytes, Encoding::Utf16Le)),
        [0xFE, 0xFF, ..] => Ok(utf16(bytes, Encoding::Utf16Be)),
        _ if let Some(encoding) = unmarked_utf16(&bytes) => Ok(utf16(bytes, encoding)),
        _ => Ok(utf8(bytes)),
    }
}

fn utf8(bytes: Vec<u8>) -> Decoded {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) if !text.starts_with('\u{feff}') && memchr(b'\r', text.as_bytes()).is_none() => {
            return Decoded { text, flaws: Vec::new(), on_disk: None };
        }
        Ok(text) => text.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    let (mut text, mut flaws) = (String::with_capacity(bytes.len()), Vec::new());
    for chunk in bytes.utf8_chunks() {
        push_lines(&mut text, chunk.valid());
        if !chunk.invalid().is_empty() {
            flaws.push(text.len());
            text.push(REPLACEMENT);
        }
    }
    Decoded { text, flaws, on_disk: Some((Encoding::Utf8, bytes)) }
}

/// The byte order of UTF-16 that has no mark. Its ASCII characters each have a zero byte, all on
/// one side; the first key need not be ASCII.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let head = &bytes[..bytes.len().min(64)];
    memchr(0, head)?;
    let zeros = |side| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match head {
        _ if zeros(1) > zeros(0) + 1 => Some(Encoding::Utf16Le),
        _ if zeros(0) > zeros(1) + 1 => Some(Encoding::Utf16Be),
        [1..=255, 0, ..] => Some(Encoding::Utf16Le),
        [0, 1..=255, ..] => Some(Encoding::Utf16Be),
        _ => None,
    }
}

fn utf16(bytes: Vec<u8>, encoding: Encoding) -> Decoded {
    let unit = if encoding == Encoding::Utf16Le { u16::from_le_bytes } else { u16::from_be_bytes };
    let (pairs, odd) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    let (mut text, mut flaws, mut valid) = (String::new(), Vec::new(), String::new());
    for character in characters.chain(odd.iter().map(|_| None)) {
        if let Some(character) = character {
            valid.push(character);
        } else {
            push_lines(&mut text, &std::mem::take(&mut valid));
            flaws.push(text.len());
            text.push(REPLACEMENT);
        }
    }
    push_lines(&mut text, &valid);
    Decoded { text, flaws, on_disk: Some((encoding, bytes)) }
}

/// Appends `more` with `\n` for each line end, and with no byte-order mark if it is the start.
fn push_lines(text: &mut String, more: &str) {
    let more = if text.is_empty() { more.trim_start_matches('\u{feff}') } else { more };
    let mut lines = more.split('\r');
    text.extend(lines.next());
    for line in lines {
        if !line.starts_with('\n') {
            text.push('\n');
        }
        text.push_str(line);
    }
}

pub(crate) fn flaw_error(source: &Source, flaw: usize) -> Diagnostic {
    let encoding = if source.encoding() == Encoding::Utf8 { "UTF-8" } else { "UTF-16" };
    Diagnostic::error(Code::Encoding, format!("this text is not valid {encoding}"))
        .at(&source.origin(flaw..flaw + REPLACEMENT.len_utf8()))
        .with_help("save the file as UTF-8; it may be in a legacy code page such as Windows-1252")
}
