//! YAML 1.2, and what its parser does not do for us: going on after an error, JSON's pairs of
//! escapes, and no-break spaces that were meant as blanks.

use cfg_tree::{Diagnostic, Node, Origin, Source};
use saphyr_parser::{Event, ScalarStyle};

use super::patched::{Edit, Patched};
use super::spaces::{NO_BREAK, Spaces};
use super::yaml_events::{Events, Role, Stop};
use super::yaml_tree::build;
use super::{yaml_mend, yaml_scalar};
use crate::Document;
use crate::limits::Limits;

/// Each repair costs another pass over the file, so their number is bounded.
const MOST_REPAIRS: usize = 8;

pub(super) fn parse_partial(source: &Source, limits: &Limits) -> Document {
    Spaces { indents_strings: true, is_misread }.forgive(source, |text| {
        let pairs = surrogate_pairs(text, limits);
        let text = if pairs.is_empty() { text } else { &text.with(pairs) };
        match build(text, limits, &[]) {
            Ok(document) => document,
            Err((stop, earlier)) => recover(text.clone(), limits, stop, earlier),
        }
    })
}

/// The parser cannot go on after an error. So a missing comma or bracket is supplied and it starts
/// again, and at any other mistake it is given the text before that member.
fn recover(
    mut text: Patched,
    limits: &Limits,
    mut stop: Stop,
    earlier: Option<Diagnostic>,
) -> Document {
    let mut known = Vec::from_iter(earlier);

    'repairs: for _ in 0..MOST_REPAIRS {
        for (range, new) in yaml_mend::repairs(text.text(), &stop) {
            known.push(stop.error.clone().with_replacement(&text.origin(range.clone()), &*new));
            // A bracket that is right leaves nothing wrong on its line.
            let is_comma = new == ",";
            let place = |stop: &Stop| {
                stop.error.origin().map(|at| if is_comma { at.range().start } else { at.line() })
            };
            let repaired = text.with([(range, new)]);
            match build(&repaired, limits, &known) {
                Ok(document) => return document,
                Err((next, _)) if place(&next) > place(&stop) => {
                    (text, stop) = (repaired, next);
                    continue 'repairs;
                }
                Err(_) => known.pop(),
            };
        }
        break;
    }
    known.push(stop.error.clone());
    for cut in yaml_mend::cuts(text.text(), &stop) {
        let before = text.with([(cut..text.text().len(), "".into())]);
        if let Ok(document) = build(&before, limits, &known) {
            return document;
        }
    }
    Document::partial(text.source().clone(), None, Vec::new(), known)
}

/// Edits that join each pair of escapes such as `\ud83d\ude00`, which JSON writes and the parser
/// refuses, into one.
fn surrogate_pairs(text: &Patched, limits: &Limits) -> Vec<Edit> {
    const PAIR: usize = r"\ud83d\ude00".len();
    let written = text.text();
    let unit = |at: usize| {
        let digits = written.get(at..at + PAIR / 2)?.strip_prefix(r"\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    let pair = |(at, _)| {
        let character = char::decode_utf16([unit(at)?, unit(at + PAIR / 2)?]).next()?.ok()?;
        let is_escaped = written[..at].bytes().rev().take_while(|&it| it == b'\\').count() % 2 == 1;
        if character.len_utf16() == 1 || is_escaped {
            return None;
        }
        Some((at..at + PAIR, format!(r"\U{:08X}", u32::from(character)).into()))
    };
    let mut pairs: Vec<Edit> = written.match_indices('\\').filter_map(pair).collect();
    if pairs.is_empty() {
        return pairs;
    }
    // Only double quotes have escapes. A pass with all pairs joined finds the other scalars.
    let stand_in = Source::new("", written);
    let joined = Patched::new(&stand_in).with(pairs.clone());
    let mut events = Events::new(&joined, limits);
    let mut verbatim = Vec::new();
    while let Ok((event, range)) = events.next(Role::Value) {
        match event {
            Event::StreamEnd => break,
            Event::Scalar(_, ScalarStyle::DoubleQuoted, ..) => {}
            Event::Scalar(..) => verbatim.push(joined.origin(range).range()),
            _ => {}
        }
    }
    pairs.retain(|(pair, _)| {
        let earlier = &verbatim[..verbatim.partition_point(|range| range.start <= pair.start)];
        !earlier.last().is_some_and(|range| range.contains(&pair.start))
    });
    pairs
}

/// To YAML a no-break space is text, so a file that is indented with them may be valid and mean
/// something else. This tells such a file from one that has `Issue #5` with one in it.
fn is_misread(root: &Node) -> bool {
    root.as_str().is_some() || has_misread(root)
}

fn has_misread(node: &Node) -> bool {
    let mut members = node.as_object().into_iter().flatten();
    members.any(|(key, value)| {
        plain(key.origin()).is_some_and(is_misread_key) || is_misread_block(value)
    }) || node.as_str().and(plain(node.origin())).is_some_and(is_misread_value)
        || node.children().any(|(_, child)| has_misread(child))
}

/// A scalar's text, if it has no quotes, block header, anchor or tag.
fn plain(origin: Option<&Origin>) -> Option<&str> {
    origin.map(Origin::text).filter(|text| !text.starts_with(['"', '\'', '|', '>', '&', '!']))
}

/// Whether a key has taken in its indentation, a list's `-` or another key.
fn is_misread_key(key: &str) -> bool {
    let first_word = key.split_once(NO_BREAK).map(|(word, _)| word);
    first_word.is_some_and(|word| word.is_empty() || ends_in_indicator(word))
}

fn ends_in_indicator(word: &str) -> bool {
    word == "-" || word.ends_with(':')
}

/// Whether a key's value is text such as `b: 1` or `- 1`, on a line of its own.
fn is_misread_block(value: &Node) -> bool {
    let Some(origin) = value.as_str().and(value.origin()) else { return false };
    let before = origin.source().text()[..origin.range().start].trim_end_matches(' ');
    let first_word = plain(Some(origin)).and_then(|text| text.split_once(NO_BREAK));
    before.ends_with('\n') && first_word.is_some_and(|(word, _)| ends_in_indicator(word))
}

/// Whether text would be a number, a list or the like with plain spaces.
fn is_misread_value(text: &str) -> bool {
    if !text.contains(NO_BREAK) {
        return false;
    }
    let spaced = text.replace(NO_BREAK, " ");
    let value = spaced.split(" # ").next().unwrap_or_default().trim();
    value.starts_with(['"', '\'', '[', '{', '|', '>', '&', '*'])
        || !matches!(yaml_scalar::plain(value), Ok(None))
}
