//! YAML 1.2, with anchors, aliases and `<<`.

use std::collections::{HashMap, HashSet};

use cfg_tree::{Code, Diagnostic, Key, Node, Object, Origin, Source};
use saphyr_parser::{Event, Parser, ScalarStyle, Span, StrInput};

use super::yaml_place::{self, Cursor};
use super::{cause, insert, yaml_scalar};
use crate::Document;
use crate::limits::Limits;

/// A long text counts as several nodes, or a few aliases to it could fill the memory.
const BYTES_PER_NODE: usize = 256;

pub(super) fn parse(source: &Source, limits: &Limits) -> Result<Document, Diagnostic> {
    let mut builder = Builder {
        events: Parser::new_from_str(source.text()),
        source,
        limits,
        cursor: Cursor::new(source.text()),
        anchors: HashMap::new(),
        nodes: 0,
        alias_nodes: 0,
        deepest: 0,
        warnings: Vec::new(),
    };
    let mut root = None;
    loop {
        match builder.next()? {
            (Event::StreamEnd, _) => break,
            (Event::StreamStart | Event::DocumentEnd | Event::Nothing, _) => {}
            (Event::DocumentStart(_), origin) if root.is_some() => {
                return Err(syntax("the file holds several YAML documents", &origin)
                    .with_help("a config is one document; remove this `---` or split the file"));
            }
            (Event::DocumentStart(_), _) => {}
            (event, origin) => root = Some(builder.value(event, origin, 0)?),
        }
    }
    let is_blank =
        |root: &Node| root.is_null() && root.origin().is_some_and(|at| at.text().is_empty());
    Ok(Document::new(source.clone(), root.filter(|root| !is_blank(root)), builder.warnings))
}

struct Builder<'a> {
    events: Parser<'a, StrInput<'a>>,
    source: &'a Source,
    limits: &'a Limits,
    cursor: Cursor<'a>,
    anchors: HashMap<usize, Anchored>,
    /// The nodes so far, with aliases expanded.
    nodes: usize,
    alias_nodes: usize,
    /// The greatest depth reached within the value in hand.
    deepest: usize,
    warnings: Vec<Diagnostic>,
}

/// An alias shares its anchor's node, but later steps walk it as if it were a copy.
struct Anchored {
    node: Node,
    nodes: usize,
    height: usize,
}

impl<'a> Builder<'a> {
    fn value(
        &mut self,
        event: Event<'a>,
        origin: Origin,
        depth: usize,
    ) -> Result<Node, Diagnostic> {
        let nodes_before = self.nodes;
        let deepest_before = std::mem::replace(&mut self.deepest, depth);
        let (anchor, node) = match event {
            Event::Alias(anchor) => (0, self.alias(anchor, &origin, depth)?),
            Event::Scalar(text, style, anchor, tag) => {
                self.warn_of_accidents(&text, style, &origin);
                self.nodes += text.len() / BYTES_PER_NODE;
                let node = yaml_scalar::resolve(&text, style, tag.as_deref());
                (anchor, node.map_err(|error| error.at(&origin))?.at(origin))
            }
            Event::SequenceStart(anchor, tag) => {
                self.enter(tag.as_deref(), "seq", &origin, depth)?;
                (anchor, self.sequence(&origin, depth + 1)?)
            }
            Event::MappingStart(anchor, tag) => {
                self.enter(tag.as_deref(), "map", &origin, depth)?;
                (anchor, self.mapping(&origin, depth + 1)?)
            }
            _ => return Err(syntax("expected a value", &origin)),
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
        tag: Option<&saphyr_parser::Tag>,
        own_tag: &str,
        origin: &Origin,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        if depth >= self.limits.depth {
            return Err(self.limits.too_deep().at(origin));
        }
        self.deepest = depth + 1;
        match tag {
            Some(tag)
                if yaml_scalar::core_tag(tag) != Some(own_tag) && !yaml_scalar::is_vague(tag) =>
            {
                Err(yaml_scalar::unknown_tag(tag).at(origin))
            }
            _ => Ok(()),
        }
    }

    fn alias(&mut self, anchor: usize, origin: &Origin, depth: usize) -> Result<Node, Diagnostic> {
        let anchored = (self.anchors.get(&anchor))
            .ok_or_else(|| syntax("this alias is inside the value that it names", origin))?;
        self.deepest = depth + anchored.height;
        if self.deepest > self.limits.depth {
            return Err(self.limits.too_deep().at(origin));
        }
        self.alias_nodes = self.alias_nodes.saturating_add(anchored.nodes);
        if self.alias_nodes > self.limits.alias_nodes {
            let message =
                format!("aliases add more nodes than the limit of {}", self.limits.alias_nodes);
            return Err(Diagnostic::error(Code::Limit, message).at(origin));
        }
        self.nodes += anchored.nodes - 1;
        Ok(anchored.node.clone())
    }

    fn sequence(&mut self, start: &Origin, depth: usize) -> Result<Node, Diagnostic> {
        let mut elements = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, end) => {
                    return Ok(Node::from(elements).at(self.between(start, &end)));
                }
                (event, origin) => elements.push(self.value(event, origin, depth)?),
            }
        }
    }

    fn mapping(&mut self, start: &Origin, depth: usize) -> Result<Node, Diagnostic> {
        let mut object = Object::new();
        // Keys from `<<`, which a key of the mapping's own replaces without a warning.
        let mut borrowed = HashSet::new();
        loop {
            let (event, origin) = self.next()?;
            let is_merge = match &event {
                Event::Scalar(text, ScalarStyle::Plain, _, None) => text == "<<",
                Event::Scalar(.., Some(tag)) => yaml_scalar::core_tag(tag) == Some("merge"),
                _ => false,
            };
            let key_end = origin.range().end;
            let key = match event {
                Event::MappingEnd => return Ok(Node::from(object).at(self.between(start, &origin))),
                _ if is_merge => Key::from("<<"),
                event => self.key(event, origin, depth)?,
            };
            let (event, mut origin) = self.next()?;
            if matches!(event, Event::SequenceStart(..)) {
                origin = yaml_place::list_start(key_end, origin);
            }
            let value = self.value(event, origin.clone(), depth)?;
            if is_merge {
                borrow_members(&mut object, &value, &mut borrowed)
                    .ok_or_else(|| syntax("`<<` needs a mapping or a list of mappings", &origin))?;
            } else if borrowed.remove(key.as_str()) {
                object.insert(key, value);
            } else {
                insert(&mut object, key, value, &mut self.warnings);
            }
        }
    }

    /// A key is its text, even if it looks like a number.
    fn key(&mut self, event: Event<'a>, origin: Origin, depth: usize) -> Result<Key, Diagnostic> {
        let name = match event {
            Event::Scalar(text, style, 0, None) => {
                self.warn_of_accidents(&text, style, &origin);
                self.nodes += text.len() / BYTES_PER_NODE;
                text.into_owned()
            }
            Event::Scalar(ref text, ..) => {
                let name = text.to_string();
                self.value(event, origin.clone(), depth)?;
                name
            }
            event => match self.value(event, origin.clone(), depth)? {
                node if node.as_array().is_some() || node.as_object().is_some() => {
                    return Err(syntax(
                        &format!("a key must be text, not {}", node.kind()),
                        &origin,
                    ));
                }
                node => node.as_str().map_or_else(|| node.to_string(), str::to_owned),
            },
        };
        Ok(Key::from(name).at(origin))
    }

    fn warn_of_accidents(&mut self, text: &str, style: ScalarStyle, origin: &Origin) {
        match style {
            ScalarStyle::Plain if is_curly_quoted(text) => {
                let message = "these curly quotes are read as part of the text";
                let warning = Diagnostic::warning(Code::Syntax, message).at(origin);
                self.warnings.push(warning.with_help("write straight quotes (`\"`)"));
            }
            // YAML refuses an unknown escape, so only a path can lose a backslash.
            ScalarStyle::DoubleQuoted if cause::is_windows_path(origin.text()) => {
                let start = origin.range().start;
                self.warnings.extend(cause::lost_backslash(self.source, start, origin.text()));
            }
            _ => {}
        }
    }

    fn next(&mut self) -> Result<(Event<'a>, Origin), Diagnostic> {
        match self.events.next_event() {
            Some(Ok((event @ Event::Scalar(_, ScalarStyle::SingleQuoted, ..), span))) => {
                Ok((event, yaml_place::quoted(self.origin(span), '\'')))
            }
            Some(Ok((event @ Event::Scalar(_, ScalarStyle::DoubleQuoted, ..), span))) => {
                Ok((event, yaml_place::quoted(self.origin(span), '"')))
            }
            Some(Ok((event, span))) => Ok((event, self.origin(span))),
            None => Ok((Event::StreamEnd, self.source.origin(0..0))),
            Some(Err(error)) => {
                let origin = self.origin(Span::empty(*error.marker()));
                Err(match error.info() {
                    info if info.contains("recursion limit") => self.limits.too_deep().at(&origin),
                    info if info.contains("escape") || info.contains("hexadecimal") => {
                        syntax(info, &origin).with_help(cause::BACKSLASH_HELP)
                    }
                    info => match advice(info) {
                        Some(help) => syntax(info, &origin).with_help(help),
                        None => syntax(info, &origin),
                    },
                })
            }
        }
    }

    fn origin(&mut self, span: Span) -> Origin {
        self.source.origin(self.cursor.offset(span.start)..self.cursor.offset(span.end))
    }

    fn between(&self, start: &Origin, end: &Origin) -> Origin {
        // The span of a closing bracket takes in the blanks and the comment after it.
        let bracket = usize::from(end.text().starts_with([']', '}']));
        self.source.origin(start.range().start..end.range().start + bracket)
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

/// What to do about the parser's complaint.
fn advice(complaint: &str) -> Option<&'static str> {
    let advice = [
        ("unknown anchor", "text that starts with `*`, such as a glob, needs quotes"),
        ("anchor or alias", "text that starts with `*` or `&`, such as a glob, needs quotes"),
        ("unexpected character", "text that starts with this character needs quotes"),
        ("mapping values", "check the indentation; text that holds `: ` needs quotes"),
        ("tabs ", "indent with spaces"),
        ("while parsing a block", "check the indentation: the items of one block line up"),
    ];
    advice.into_iter().find(|(symptom, _)| complaint.contains(symptom)).map(|(_, help)| help)
}

fn syntax(message: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(Code::Syntax, message).at(origin)
}
