//! From YAML's events to a tree, with anchors, aliases and `<<`.
//!
//! A value that has no meaning in a config, such as `.inf`, is reported and left out.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use cfg_tree::{Code, Diagnostic, Key, Node, Object, Origin};
use saphyr_parser::{Event, ScalarStyle, Tag};

use super::errors::Errors;
use super::member::insert;
use super::patched::Patched;
use super::spaces::NO_BREAK;
use super::yaml_events::{Events, Role, Stop};
use super::{cause, yaml_scalar};
use crate::Document;
use crate::limits::Limits;

/// A long text counts as several nodes, or a few aliases to it could fill the memory.
const BYTES_PER_NODE: usize = 256;

/// The document, or where reading stopped and the first error before that. `known` are errors of
/// earlier attempts, which come first.
pub(super) fn build(
    text: &Patched,
    limits: &Limits,
    known: &[Diagnostic],
) -> Result<Document, (Stop, Option<Diagnostic>)> {
    let mut builder = Builder {
        events: Events::new(text, limits),
        limits,
        anchors: HashMap::new(),
        nodes: 0,
        alias_nodes: 0,
        deepest: 0,
        warnings: Vec::new(),
        known,
        errors: Errors::default(),
    };
    known.iter().for_each(|error| builder.errors.add(|| error.clone()));
    let source = text.source().clone();
    match builder.root() {
        Ok(None) if builder.errors.is_empty() => Ok(Document::blank(source)),
        Ok(root) => {
            Ok(Document::partial(source, root, builder.warnings, builder.errors.into_vec()))
        }
        Err(stop) => Err((stop, builder.errors.into_vec().into_iter().next())),
    }
}

struct Builder<'a> {
    events: Events<'a>,
    limits: &'a Limits,
    anchors: HashMap<usize, Anchored>,
    /// The nodes so far, with aliases expanded.
    nodes: usize,
    alias_nodes: usize,
    /// The greatest depth reached within the value in hand.
    deepest: usize,
    warnings: Vec<Diagnostic>,
    known: &'a [Diagnostic],
    errors: Errors,
}

/// An alias shares its anchor's node, but later steps walk it as if it were a copy.
struct Anchored {
    /// `None` if it was left out.
    node: Option<Node>,
    nodes: usize,
    height: usize,
}

impl<'a> Builder<'a> {
    fn root(&mut self) -> Result<Option<Node>, Stop> {
        let (mut root, mut has_document) = (None, false);
        loop {
            match self.events.next(Role::Value)? {
                (Event::StreamEnd, _) => return Ok(root),
                (Event::StreamStart | Event::DocumentEnd | Event::Nothing, _) => {}
                (Event::DocumentStart(_), range) if has_document => {
                    let error = syntax("the file holds several YAML documents")
                        .with_help("a config is one document; remove this `---` or split the file");
                    self.report(error, range);
                    return Ok(root);
                }
                (Event::DocumentStart(_), _) => has_document = true,
                (Event::Scalar(_, ScalarStyle::Plain, ..), range) if range.is_empty() => {}
                (event, range) => root = self.value(event, range, 0)?,
            }
        }
    }

    fn value(
        &mut self,
        event: Event<'a>,
        range: Range<usize>,
        depth: usize,
    ) -> Result<Option<Node>, Stop> {
        let nodes_before = self.nodes;
        let deepest_before = std::mem::replace(&mut self.deepest, depth);
        let (anchor, node) = match event {
            Event::Alias(anchor) => (0, self.alias(anchor, range, depth)?),
            Event::Scalar(text, style, anchor, tag) => {
                let origin = self.events.origin(range.clone());
                self.note_scalar(&text, style, &origin);
                let node = match yaml_scalar::resolve(&text, style, tag.as_deref()) {
                    Ok(None) => Some(Node::string_at(&text, origin)),
                    Ok(Some(node)) => Some(node.at(origin)),
                    Err(error) => {
                        self.report(error, range);
                        None
                    }
                };
                (anchor, node)
            }
            Event::SequenceStart(anchor, tag) => {
                self.enter(tag.as_deref(), &["seq", "omap", "pairs"], range.clone(), depth)?;
                (anchor, Some(self.sequence(range.start, depth + 1)?))
            }
            Event::MappingStart(anchor, tag) => {
                self.enter(tag.as_deref(), &["map", "set"], range.clone(), depth)?;
                (anchor, Some(self.mapping(range.start, depth + 1)?))
            }
            _ => return Err(self.events.stop(syntax("expected a value"), range)),
        };
        self.nodes += 1;
        if anchor != 0 {
            let (nodes, height) = (self.nodes - nodes_before, self.deepest - depth);
            self.anchors.insert(anchor, Anchored { node: node.clone(), nodes, height });
        }
        self.deepest = self.deepest.max(deepest_before);
        Ok(node)
    }

    fn enter(
        &mut self,
        tag: Option<&Tag>,
        own_tags: &[&str],
        range: Range<usize>,
        depth: usize,
    ) -> Result<(), Stop> {
        if depth >= self.limits.depth {
            return Err(self.events.stop(self.limits.too_deep(), range));
        }
        self.deepest = depth + 1;
        if let Some(tag) = tag
            && !yaml_scalar::core_tag(tag).is_some_and(|name| own_tags.contains(&name))
            && !yaml_scalar::is_vague(tag)
        {
            self.report(yaml_scalar::wrong_tag(tag), range);
        }
        Ok(())
    }

    fn alias(
        &mut self,
        anchor: usize,
        range: Range<usize>,
        depth: usize,
    ) -> Result<Option<Node>, Stop> {
        let Some(anchored) = self.anchors.get(&anchor) else {
            self.report(syntax("this alias is inside the value that it names"), range);
            return Ok(None);
        };
        self.deepest = depth + anchored.height;
        if self.deepest > self.limits.depth {
            return Err(self.events.stop(self.limits.too_deep(), range));
        }
        self.alias_nodes = self.alias_nodes.saturating_add(anchored.nodes);
        if self.alias_nodes > self.limits.alias_nodes {
            let message =
                format!("aliases add more nodes than the limit of {}", self.limits.alias_nodes);
            return Err(self.events.stop(Diagnostic::error(Code::Limit, message), range));
        }
        self.nodes += anchored.nodes - 1;
        Ok(anchored.node.clone())
    }

    fn sequence(&mut self, start: usize, depth: usize) -> Result<Node, Stop> {
        let mut elements = Vec::new();
        loop {
            match self.events.next(Role::Element)? {
                (Event::SequenceEnd, end) => {
                    return Ok(Node::from(elements).at(self.events.origin(start..end.end)));
                }
                (event, range) => elements.extend(self.value(event, range, depth)?),
            }
        }
    }

    fn mapping(&mut self, start: usize, depth: usize) -> Result<Node, Stop> {
        let mut object = Object::new();
        // Keys from `<<`, which a key of the mapping's own replaces without a warning.
        let mut borrowed = HashSet::new();
        loop {
            let (event, range) = self.events.next(Role::Key)?;
            let is_merge = match &event {
                Event::Scalar(text, ScalarStyle::Plain, _, None) => text == "<<",
                Event::Scalar(.., Some(tag)) => yaml_scalar::core_tag(tag) == Some("merge"),
                _ => false,
            };
            let key = match event {
                Event::MappingEnd => {
                    return Ok(Node::from(object).at(self.events.origin(start..range.end)));
                }
                _ if is_merge => Some(Key::from("<<")),
                event => self.key(event, range, depth)?,
            };
            let (event, range) = self.events.next(Role::Value)?;
            let (Some(key), Some(value)) = (key, self.value(event, range.clone(), depth)?) else {
                continue;
            };
            if is_merge {
                if borrow_members(&mut object, &value, &mut borrowed).is_none() {
                    self.report(syntax("`<<` needs a mapping or a list of mappings"), range);
                }
            } else if borrowed.remove(key.as_str()) {
                object.insert(key, value);
            } else {
                insert(&mut object, key, value, &mut self.warnings);
            }
        }
    }

    /// A key is its text, even if it looks like a number.
    fn key(
        &mut self,
        event: Event<'a>,
        range: Range<usize>,
        depth: usize,
    ) -> Result<Option<Key>, Stop> {
        let origin = self.events.origin(range.clone());
        let key = match event {
            Event::Scalar(text, style, 0, None) => {
                self.note_scalar(&text, style, &origin);
                return Ok(Some(Key::string_at(&text, origin)));
            }
            Event::Scalar(ref text, ..) => {
                let key = Key::from(&**text);
                self.value(event, range, depth)?.and(Some(key))
            }
            event => match self.value(event, range.clone(), depth)? {
                Some(node) if node.as_array().is_some() || node.as_object().is_some() => {
                    self.report(syntax(&format!("a key must be text, not {}", node.kind())), range);
                    None
                }
                Some(node) => {
                    Some(node.as_str().map_or_else(|| node.to_string().into(), Key::from))
                }
                None => None,
            },
        };
        Ok(key.map(|key| key.at(origin)))
    }

    /// Counts a scalar's size, and warns of accidents in it.
    fn note_scalar(&mut self, text: &str, style: ScalarStyle, origin: &Origin) {
        self.nodes += text.len() / BYTES_PER_NODE;
        let warning = |message| Diagnostic::warning(Code::Syntax, message).at(origin);
        self.warnings.extend(match style {
            ScalarStyle::Plain if text.is_ascii() => None,
            ScalarStyle::Plain if is_curly_quoted(text) => Some(
                warning("these curly quotes are read as part of the text")
                    .with_help("write straight quotes (`\"`)"),
            ),
            ScalarStyle::Plain if has_doubtful_space(text) => Some(
                warning("this text has a no-break space, which is read as part of it")
                    .with_help("write a plain space, or put the text in quotes if it is meant"),
            ),
            // YAML refuses an unknown escape, so only a path can lose a backslash.
            ScalarStyle::DoubleQuoted if cause::is_windows_path(origin.text()) => {
                cause::lost_backslash(origin.source(), origin.range().start, origin.text())
            }
            _ => None,
        });
    }

    fn report(&mut self, error: Diagnostic, range: Range<usize>) {
        let origin = self.events.origin(range);
        let mut known = self.known.iter().filter_map(Diagnostic::origin);
        if !known.any(|known| known.range().start == origin.range().start) {
            self.errors.add(|| error.at(&origin));
        }
    }
}

/// Adds the members that `<<` names and `object` lacks.
fn borrow_members(object: &mut Object, from: &Node, borrowed: &mut HashSet<String>) -> Option<()> {
    for mapping in from.as_array().unwrap_or(std::slice::from_ref(from)) {
        for (key, value) in mapping.as_object()? {
            if object.get(key.as_str()).is_none() {
                borrowed.insert(key.to_string());
                object.insert(key, value);
            }
        }
    }
    Some(())
}

/// Whether a plain scalar was meant to be in quotes. In a list, a comma cuts it before the second.
fn is_curly_quoted(text: &str) -> bool {
    text.strip_prefix(['“', '‘', '„', '”']).is_some_and(|rest| {
        rest.ends_with(cause::CURLY_QUOTES) || !rest.contains(cause::CURLY_QUOTES)
    })
}

/// Whether a plain space in place of a no-break one would have been trimmed, or begun a comment.
fn has_doubtful_space(text: &str) -> bool {
    let mut after_spaces = text.split(NO_BREAK).skip(1);
    text.starts_with(NO_BREAK)
        || text.ends_with(NO_BREAK)
        || after_spaces.any(|rest| rest.starts_with("# "))
}

fn syntax(message: &str) -> Diagnostic {
    Diagnostic::error(Code::Syntax, message)
}
