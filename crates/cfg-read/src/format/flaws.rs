//! Bytes that could not be decoded: harmless in a comment, and an error anywhere else.

use cfg_tree::{Code, Diagnostic, Node, Origin, Source};

use crate::Document;
use crate::decode::flaw_error;

const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

/// The document's errors, with one `encoding` error for all the flaws that did harm: the file was
/// saved wrongly only once. `is_valid` tells whether another text parses.
pub(super) fn errors(
    document: &Document,
    flaws: &[usize],
    is_valid: impl Fn(&Source) -> bool,
) -> Vec<Diagnostic> {
    let source = document.source();
    let mut errors = Vec::new();
    let mut is_reported = false;
    for (index, error) in document.errors().iter().enumerate() {
        let flaw = match error.origin().and_then(|origin| flaw_at(origin, flaws)) {
            None if index == 0 => derailing_flaw(error, flaws, &is_valid),
            flaw => flaw,
        };
        match flaw {
            Some(_) if is_reported => {}
            Some(flaw) => {
                errors.push(flaw_error(source, flaw));
                is_reported = true;
            }
            None => errors.push(error.clone()),
        }
    }
    if !is_reported && let Some(flaw) = document.root().ok().and_then(|it| flaw_in_tree(it, flaws))
    {
        // The last error may be the count of the rest, which stays last.
        errors.insert(errors.len().min(1), flaw_error(source, flaw));
    }
    errors
}

/// A code page's no-break space can derail YAML some way before the parser notices.
fn derailing_flaw(
    error: &Diagnostic,
    flaws: &[usize],
    is_valid: impl Fn(&Source) -> bool,
) -> Option<usize> {
    let origin = error.origin()?;
    let spaced = Source::new(origin.file(), origin.source().text().replace(REPLACEMENT, " "));
    if error.code() != Code::Syntax || !is_valid(&spaced) {
        return None;
    }
    flaws.iter().rfind(|&&flaw| flaw <= origin.range().end).or(flaws.first()).copied()
}

/// The first flaw that reached a key or a string.
fn flaw_in_tree(node: &Node, flaws: &[usize]) -> Option<usize> {
    let in_text = |text: &str, origin: Option<&Origin>| match origin {
        _ if !text.contains(REPLACEMENT) => None,
        Some(origin) if !origin.range().is_empty() => flaw_at(origin, flaws),
        // A custom format may give no usable place.
        _ => flaws.first().copied(),
    };
    let keys = node.as_object().into_iter().flatten();
    keys.filter_map(|(key, _)| in_text(key.as_str(), key.origin()))
        .chain(node.as_str().and_then(|text| in_text(text, node.origin())))
        .chain(node.children().filter_map(|(_, child)| flaw_in_tree(child, flaws)))
        .min()
}

/// The first flaw within a place, or right after it.
fn flaw_at(origin: &Origin, flaws: &[usize]) -> Option<usize> {
    let range = origin.range();
    let first = flaws.partition_point(|&flaw| flaw < range.start);
    flaws.get(first).copied().filter(|&flaw| flaw <= range.end)
}
