//! Character classes: `[a-z]`, `[!.]` and `[[:upper:]]`.

use std::ops::RangeInclusive;

use unicode_properties::UnicodeGeneralCategory;
use unicode_properties::{GeneralCategory as Category, GeneralCategoryGroup as Group};

type Posix = fn(char) -> bool;

/// A set of characters.
#[derive(Clone, Default)]
pub(super) struct Class {
    negated: bool,
    ranges: Vec<RangeInclusive<char>>,
    named: Vec<Posix>,
}

/// What a `[` turns out to start.
pub(super) enum Bracket {
    /// A class, and the position after its `]`.
    Class(Class, usize),
    /// Nothing: it is never closed, so it is plain text.
    Text,
    /// A class with no members, such as `[z-a]`. The name that holds it matches nothing.
    Impossible,
}

impl Class {
    pub(super) fn contains(&self, character: char) -> bool {
        let listed = self.ranges.iter().any(|range| range.contains(&character))
            || self.named.iter().any(|is_member| is_member(character));
        listed != self.negated
    }
}

/// Reads the classes of one name, from left to right.
pub(super) struct ClassReader<'a> {
    text: &'a [char],
    /// Where a member has started before. A class that comes to such a place is as unclosed as
    /// the one that first did, which keeps `[[[[…` linear.
    passed: Vec<bool>,
}

impl<'a> ClassReader<'a> {
    pub(super) fn new(text: &'a [char]) -> Self {
        Self { text, passed: vec![false; text.len() + 1] }
    }

    /// Reads from just after a `[`.
    pub(super) fn read(&mut self, start: usize) -> Bracket {
        let negated = matches!(self.text.get(start), Some('!' | '^'));
        let first = start + usize::from(negated);
        let mut class = Class { negated, ..Class::default() };
        let mut at = first;
        loop {
            if at > first && self.text.get(at) == Some(&']') {
                let is_empty = class.ranges.is_empty() && class.named.is_empty();
                return if is_empty { Bracket::Impossible } else { Bracket::Class(class, at + 1) };
            }
            if at > first && std::mem::replace(&mut self.passed[at], true) {
                return Bracket::Text;
            }
            if let Some((is_member, next)) = self.posix(at) {
                class.named.push(is_member);
                at = next;
                continue;
            }
            let Some((low, next)) = self.character(at) else { return Bracket::Text };
            let is_range = matches!(self.text[next..], ['-', high, ..] if high != ']');
            if is_range && self.posix(next + 1).is_some() {
                return Bracket::Impossible;
            }
            let end = if is_range { self.character(next + 1) } else { Some((low, next)) };
            let Some((high, next)) = end else { return Bracket::Text };
            if low <= high {
                class.ranges.push(low..=high);
            }
            at = next;
        }
    }

    fn character(&self, at: usize) -> Option<(char, usize)> {
        match self.text[at..] {
            [] | ['\\'] => None,
            ['\\', escaped, ..] => Some((escaped, at + 2)),
            [character, ..] => Some((character, at + 1)),
        }
    }

    fn posix(&self, at: usize) -> Option<(Posix, usize)> {
        let rest = self.text[at..].strip_prefix(&['[', ':'])?;
        let length = rest.iter().take_while(|letter| letter.is_ascii_lowercase()).count();
        let (name, after) = rest.split_at(length);
        let is_member = posix(&String::from_iter(name))?;
        after.starts_with(&[':', ']']).then_some((is_member, at + length + "[::]".len()))
    }
}

/// The named classes cover Unicode by general category, which `char`'s own methods do not follow.
fn posix(name: &str) -> Option<Posix> {
    fn is_alpha(c: char) -> bool {
        c.general_category_group() == Group::Letter
            || c.general_category() == Category::LetterNumber
    }
    fn is_alnum(c: char) -> bool {
        is_alpha(c) || c.general_category() == Category::DecimalNumber
    }
    Some(match name {
        "alnum" => is_alnum,
        "alpha" => is_alpha,
        "ascii" => |c| c.is_ascii(),
        "blank" => |c| c == '\t' || c.general_category() == Category::SpaceSeparator,
        "cntrl" => char::is_control,
        "digit" => |c| c.general_category() == Category::DecimalNumber,
        "graph" => |c| !matches!(c.general_category_group(), Group::Separator | Group::Other),
        "lower" => |c| c.general_category() == Category::LowercaseLetter,
        "print" => |c| c.general_category_group() != Group::Other,
        "punct" => |c| matches!(c.general_category_group(), Group::Punctuation | Group::Symbol),
        "space" => |c| matches!(c, '\t'..='\r') || c.general_category_group() == Group::Separator,
        "upper" => |c| c.general_category() == Category::UppercaseLetter,
        "word" => |c| is_alnum(c) || c.general_category() == Category::ConnectorPunctuation,
        "xdigit" => |c| c.is_ascii_hexdigit(),
        _ => return None,
    })
}
