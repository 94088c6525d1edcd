//! From bytes, as editors really save them, to text.

use std::path::Path;

use cfg_tree::{Code, Diagnostic, Node, Origin, Source};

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
    let Decoded { text, flaws, encoding } = decode(file.as_ref(), bytes)?;
    let source = Source::new(file.as_ref(), text);
    match flaws.first() {
        Some(&flaw) => Err(flaw_error(&source, flaw, encoding)),
        None => Ok(source),
    }
}

/// Text with no byte-order mark, whose lines all end in `\n`.
pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Where U+FFFD stands for something that could not be decoded, in order.
    pub(crate) flaws: Vec<usize>,
    pub(crate) encoding: &'static str,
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
        [0xFF, 0xFE, ..] => Ok(utf16(&bytes, u16::from_le_bytes)),
        [0xFE, 0xFF, ..] => Ok(utf16(&bytes, u16::from_be_bytes)),
        _ if let Some(unit) = unmarked_utf16(&bytes) => Ok(utf16(&bytes, unit)),
        _ => Ok(match String::from_utf8(bytes) {
            Ok(text) if !text.starts_with('\u{feff}') && !text.as_bytes().contains(&b'\r') => {
                Decoded { text, flaws: Vec::new(), encoding: "UTF-8" }
            }
            Ok(text) => tidy(text.chars().map(Some), "UTF-8"),
            Err(error) => {
                let characters = error.as_bytes().utf8_chunks().flat_map(|chunk| {
                    let flaw = (!chunk.invalid().is_empty()).then_some(None);
                    chunk.valid().chars().map(Some).chain(flaw)
                });
                tidy(characters, "UTF-8")
            }
        }),
    }
}

type Unit = fn([u8; 2]) -> u16;

/// The byte order of UTF-16 that has no mark. Its ASCII characters each have a zero byte, all on
/// one side; the first key need not be ASCII.
fn unmarked_utf16(bytes: &[u8]) -> Option<Unit> {
    let head = &bytes[..bytes.len().min(64)];
    head.contains(&0).then_some(())?;
    let zeros = |side| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match head {
        _ if zeros(1) > zeros(0) + 1 => Some(u16::from_le_bytes),
        _ if zeros(0) > zeros(1) + 1 => Some(u16::from_be_bytes),
        [1..=255, 0, ..] => Some(u16::from_le_bytes),
        [0, 1..=255, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn utf16(bytes: &[u8], unit: Unit) -> Decoded {
    let (pairs, odd) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    tidy(characters.chain(odd.iter().map(|_| None)), "UTF-16")
}

/// Collects characters, where `None` is one that could not be decoded.
fn tidy(characters: impl Iterator<Item = Option<char>>, encoding: &'static str) -> Decoded {
    let mut decoded = Decoded { text: String::new(), flaws: Vec::new(), encoding };
    let mut previous = None;
    for character in characters.skip_while(|&character| character == Some('\u{feff}')) {
        match character {
            Some('\n') if previous == Some('\r') => {}
            Some('\r') => decoded.text.push('\n'),
            Some(character) => decoded.text.push(character),
            None => {
                decoded.flaws.push(decoded.text.len());
                decoded.text.push(REPLACEMENT);
            }
        }
        previous = character;
    }
    decoded
}

/// Where the flaws of `text` lie in `respaced`, a copy with other blanks.
pub(crate) fn moved(flaws: &[usize], text: &str, respaced: &str) -> Vec<usize> {
    let pairs = text.match_indices(REPLACEMENT).zip(respaced.match_indices(REPLACEMENT));
    pairs.filter(|((was, _), _)| flaws.binary_search(was).is_ok()).map(|(_, (is, _))| is).collect()
}

/// The first flaw that reached a key or a string. The others are in comments, and harmless.
pub(crate) fn flaw_in_tree(node: &Node, flaws: &[usize]) -> Option<usize> {
    let in_text = |text: &str, origin: Option<&Origin>| {
        text.contains(REPLACEMENT).then_some(())?;
        // A custom format may give no usable place.
        match origin.filter(|origin| !origin.range().is_empty()) {
            Some(origin) => flaw_at(origin, flaws),
            None => flaws.first().copied(),
        }
    };
    let keys = node.as_object().into_iter().flatten();
    keys.filter_map(|(key, _)| in_text(key.as_str(), key.origin()))
        .chain(node.as_str().and_then(|text| in_text(text, node.origin())))
        .chain(node.children().filter_map(|(_, child)| flaw_in_tree(child, flaws)))
        .min()
}

/// The first flaw within a place, or right after it.
pub(crate) fn flaw_at(origin: &Origin, flaws: &[usize]) -> Option<usize> {
    let range = origin.range();
    let first = flaws.partition_point(|&flaw| flaw < range.start);
    flaws.get(first).copied().filter(|&flaw| flaw <= range.end)
}

pub(crate) fn flaw_error(source: &Source, flaw: usize, encoding: &str) -> Diagnostic {
    Diagnostic::error(Code::Encoding, format!("this text is not valid {encoding}"))
        .at(&source.origin(flaw..flaw + REPLACEMENT.len_utf8()))
        .with_help("save the file as UTF-8; it may be in a legacy code page such as Windows-1252")
}
