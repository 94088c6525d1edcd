//! Brace expansion: `{a,b}`, `{1..9}` and `{a..z}`.

use std::collections::BTreeMap;
use std::ops::Range;

use cfg_tree::{Code, Diagnostic};

use super::{MAX_NESTING, too_deep};

/// What expansion may add for each pattern that the limit allows. Without it, a long glob with a
/// few braces would stay under the limit and still fill the memory.
const BYTES_PER_PATTERN: usize = 256;

/// The patterns that `glob` stands for. Escapes are left in place.
pub(super) fn expand(glob: &str, limit: usize) -> Result<Vec<String>, Diagnostic> {
    let pieces = Parser { glob, groups: groups(glob) }.pieces(0..glob.len(), 0)?;
    let size = Size::of(&pieces);
    let byte_limit = limit.saturating_mul(BYTES_PER_PATTERN).saturating_add(glob.len());
    let excess = if size.patterns > limit.max(1) {
        format!("{limit} patterns")
    } else if size.bytes > byte_limit {
        format!("{byte_limit} bytes")
    } else {
        return Ok(product(&pieces));
    };
    let message = format!("a glob's braces expand past the limit of {excess}");
    Err(Diagnostic::error(Code::Limit, message)
        .with_help("`@(a|b)` and `+([0-9])` match alternatives and numbers without expanding"))
}

enum Piece<'a> {
    Text(&'a str),
    Choice(Vec<Vec<Piece<'a>>>),
    Sequence(Sequence),
}

/// A pair of braces: the offsets of its own commas, and of its end.
struct Group {
    commas: Vec<usize>,
    close: usize,
}

/// The groups by the offset of their `{`. A brace with no partner is plain text.
fn groups(glob: &str) -> BTreeMap<usize, Group> {
    let mut groups = BTreeMap::new();
    let mut open = Vec::new();
    let mut bytes = glob.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match (byte, open.last_mut()) {
            (b'\\', _) => drop(bytes.next()),
            (b'{', _) => open.push((offset, Vec::new())),
            (b',', Some((_, commas))) => commas.push(offset),
            (b'}', _) => {
                let closed = open.pop();
                groups
                    .extend(closed.map(|(start, commas)| (start, Group { commas, close: offset })));
            }
            _ => {}
        }
    }
    groups
}

struct Parser<'a> {
    glob: &'a str,
    groups: BTreeMap<usize, Group>,
}

impl<'a> Parser<'a> {
    fn pieces(&self, span: Range<usize>, depth: usize) -> Result<Vec<Piece<'a>>, Diagnostic> {
        if depth > MAX_NESTING {
            return Err(too_deep("braces"));
        }
        let mut pieces = Vec::new();
        let (mut taken, mut from) = (span.start, span.start);
        while let Some((&open, group)) = self.groups.range(from..span.end).next() {
            from = group.close + 1;
            // As in a shell, `${…}` is left alone.
            if self.glob[..open].ends_with('$') {
                continue;
            }
            let piece = if !group.commas.is_empty() {
                let starts = [&open].into_iter().chain(&group.commas);
                let ends = group.commas.iter().chain([&group.close]);
                let parts =
                    starts.zip(ends).map(|(start, &end)| self.pieces(start + 1..end, depth + 1));
                Piece::Choice(parts.collect::<Result<_, _>>()?)
            } else if let Some(sequence) = Sequence::parse(&self.glob[open + 1..group.close]) {
                Piece::Sequence(sequence)
            } else {
                // These braces are text, but those inside them may expand.
                from = open + 1;
                continue;
            };
            pieces.extend([Piece::Text(&self.glob[taken..open]), piece]);
            taken = from;
        }
        pieces.push(Piece::Text(&self.glob[taken..span.end]));
        Ok(pieces)
    }
}

struct Sequence {
    first: i128,
    step: i128,
    count: usize,
    /// The length of the longer end, which no member exceeds.
    width: usize,
    style: Style,
}

enum Style {
    Letters,
    Numbers,
    PaddedNumbers,
}

impl Sequence {
    fn parse(body: &str) -> Option<Self> {
        // Looked at first, so that nested braces are not searched once for each level.
        if !body.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte)) {
            return None;
        }
        let number = |text: &str| text.parse::<i64>().ok().map(i128::from);
        let letter = |text: &str| match text.as_bytes() {
            [byte] if byte.is_ascii_alphabetic() => Some(i128::from(*byte)),
            _ => None,
        };
        let is_padded =
            |text: &str| matches!(text.strip_prefix('-').unwrap_or(text).as_bytes(), [b'0', _, ..]);
        let (start, rest) = body.split_once("..")?;
        let (end, step) = rest.split_once("..").unwrap_or((rest, "1"));
        let ((first, last), style) = match number(start).zip(number(end)) {
            Some(ends) if is_padded(start) || is_padded(end) => (ends, Style::PaddedNumbers),
            Some(ends) => (ends, Style::Numbers),
            None => (letter(start).zip(letter(end))?, Style::Letters),
        };
        let step = number(step)?.abs().max(1);
        Some(Self {
            first,
            step: if last < first { -step } else { step },
            count: usize::try_from((last - first).abs() / step + 1).unwrap_or(usize::MAX),
            width: start.len().max(end.len()),
            style,
        })
    }

    fn members(&self) -> Vec<String> {
        let values = (0..).map(|index| self.first + index * self.step).take(self.count);
        let member = |value: i128| match self.style {
            // `{Z..a}` passes through a backslash, which must not escape what follows.
            Style::Letters => u8::try_from(value)
                .into_iter()
                .map(char::from)
                .filter(|&letter| letter != '\\')
                .collect(),
            Style::Numbers => value.to_string(),
            // Not `{:0width$}`, which panics on a width past 16 bits.
            Style::PaddedNumbers => {
                let (sign, digits) = (if value < 0 { "-" } else { "" }, value.abs().to_string());
                let zeros = "0".repeat(self.width.saturating_sub(sign.len() + digits.len()));
                format!("{sign}{zeros}{digits}")
            }
        };
        values.map(member).collect()
    }
}

/// What an expansion would come to, known before any of it is made.
#[derive(Clone, Copy)]
struct Size {
    patterns: usize,
    bytes: usize,
}

impl Size {
    fn of(pieces: &[Piece<'_>]) -> Self {
        let sizes = pieces.iter().map(|piece| match piece {
            Piece::Text(text) => Size { patterns: 1, bytes: text.len() },
            Piece::Choice(parts) => parts
                .iter()
                .map(|part| Size::of(part))
                .fold(Size { patterns: 0, bytes: 0 }, Size::or),
            Piece::Sequence(Sequence { count, width, .. }) => {
                Size { patterns: *count, bytes: count.saturating_mul(*width) }
            }
        });
        sizes.fold(Size { patterns: 1, bytes: 0 }, Size::then)
    }

    fn or(self, other: Self) -> Self {
        Self {
            patterns: self.patterns.saturating_add(other.patterns),
            bytes: self.bytes.saturating_add(other.bytes),
        }
    }

    fn then(self, next: Self) -> Self {
        let before = self.bytes.saturating_mul(next.patterns);
        Self {
            patterns: self.patterns.saturating_mul(next.patterns),
            bytes: before.saturating_add(next.bytes.saturating_mul(self.patterns)),
        }
    }
}

fn product(pieces: &[Piece<'_>]) -> Vec<String> {
    let mut patterns = vec![String::new()];
    for piece in pieces {
        let endings = match piece {
            Piece::Text(text) => vec![(*text).to_owned()],
            Piece::Choice(parts) => parts.iter().flat_map(|part| product(part)).collect(),
            Piece::Sequence(sequence) => sequence.members(),
        };
        if let [ending] = endings.as_slice() {
            patterns.iter_mut().for_each(|pattern| pattern.push_str(ending));
        } else {
            let extended = |start| endings.iter().map(move |ending| format!("{start}{ending}"));
            patterns = patterns.iter().flat_map(extended).collect();
        }
    }
    patterns
}
