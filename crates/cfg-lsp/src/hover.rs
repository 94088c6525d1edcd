//! A setting's merged value and history, or a config's layers.

use std::collections::BTreeSet;
use std::io::{self, Write};

use cfg_loader::{Config, Decision, Explanation, Layer, Node, Origin, Reason};
use lsp_types::{Hover, HoverContents, MarkupContent, TextDocumentPositionParams};

use crate::client::{Client, file_of};
use crate::cursor::{self, Subject};
use crate::markup::Markup;
use crate::uri;
use crate::workspace::Workspace;

/// A parent may have hundreds of open children, each with a value of its own.
const MOST_ANSWERS: usize = 4;
const MOST_ITEMS: usize = 20;
const MOST_LINES: usize = 30;
const LONGEST_BLOCK: usize = 2_000;
const LONGEST_INLINE: usize = 80;

/// What one or more configs have at the cursor.
struct Answer {
    subject: String,
    body: String,
    first_config: String,
    more_configs: usize,
}

/// The answer of the file's own config, and of each open config that extends it and differs.
pub(crate) fn hover(workspace: &Workspace, params: &TextDocumentPositionParams) -> Option<Hover> {
    let client = &workspace.client;
    let markup = if client.shows_markdown { Markup::Markdown } else { Markup::Plain };
    let writer = Writer { client, markup };
    let file = &workspace.document(&params.text_document.uri)?.loaded.real;
    let (mut answers, mut range, mut left_out) = (Vec::<Answer>::new(), None, 0);
    let mut seen = BTreeSet::new();
    for loaded in workspace.loads_of(file) {
        let Some(config) = &loaded.config else { continue };
        let Some(cursor) = cursor::at(config, file, params.position, client) else { continue };
        // Two open files may start the same config, as a project's `rig.json` and its own do.
        let entry = config.entry().real_file().unwrap_or(&loaded.real);
        if !seen.insert((entry, config.project_folder())) {
            continue;
        }
        range = Some(client.range(cursor.origin));
        let (subject, body) = match &cursor.subject {
            Subject::Parents(_) if !answers.is_empty() => break,
            Subject::Parents(parents) => ("Layers".into(), writer.layers(config, parents)),
            Subject::Setting(it) => {
                (markup.code(&cut(&it.explanation.pointer)), writer.history(&it.explanation))
            }
        };
        if let Some(same) = answers.iter_mut().find(|it| it.subject == subject && it.body == body) {
            same.more_configs += 1;
        } else if answers.len() < MOST_ANSWERS {
            let first_config = markup.code(&client.name(entry));
            answers.push(Answer { subject, body, first_config, more_configs: 0 });
        } else {
            left_out += 1;
        }
    }
    let mut sections: Vec<_> = answers.iter().map(Answer::text).collect();
    if left_out > 0 {
        sections.push(format!("It differs in {}.", more_configs(left_out)));
    }
    let contents = MarkupContent { kind: markup.kind(), value: sections.join("\n\n---\n\n") };
    Some(Hover { contents: HoverContents::Markup(contents), range: Some(range?) })
}

impl Answer {
    fn text(&self) -> String {
        let Self { subject, body, first_config, .. } = self;
        match self.more_configs {
            0 => format!("{subject} in {first_config}\n\n{body}"),
            count => format!("{subject} in {first_config} and {}\n\n{body}", more_configs(count)),
        }
    }
}

fn more_configs(count: usize) -> String {
    format!("{count} more open config{}", if count == 1 { "" } else { "s" })
}

struct Writer<'a> {
    client: &'a Client,
    markup: Markup,
}

impl Writer<'_> {
    /// The layers in the order of the fold, with those that the cursor names marked.
    fn layers(&self, config: &Config, named: &[&Layer]) -> String {
        let item = |layer: &Layer| {
            let name = match layer.written().origin() {
                Some(origin) => self.place(origin),
                None => self.markup.code(&self.client.name(layer.file())),
            };
            let is_named = named.iter().any(|named| std::ptr::eq(*named, layer));
            format!("{name}{}", if is_named { ", named here" } else { "" })
        };
        let items = list(config.layers().iter().map(item).collect());
        format!("{items}\n\nEach overrides those above it.")
    }

    fn history(&self, explanation: &Explanation) -> String {
        let Explanation { pointer, value, deleted, overrides, decisions, .. } = explanation;
        let mut items = Vec::new();
        if value.origin().is_some() {
            let verb = if *deleted { "deleted" } else { "set" };
            items.push(format!("{verb}{}", self.provenance(value)));
        }
        for old in overrides {
            items.push(format!("overrides {}{}", self.inline(old), self.provenance(old)));
        }
        // That a scalar replaces another goes without saying.
        if value.as_array().is_some() || value.as_object().is_some() {
            let own = decisions.iter().filter(|decision| decision.pointer == *pointer);
            items.extend(own.map(|decision| self.decision(decision)));
            items.extend(self.contributors(value));
        }
        let value = if *deleted { "It is not set.".into() } else { self.block(value) };
        format!("{value}\n\n{}", list(items)).trim_end().to_owned()
    }

    /// Where a value was written, and how, if a step changed it.
    fn provenance(&self, value: &Node) -> String {
        let place = value.origin().map(|origin| format!(" at {}", self.place(origin)));
        let original = value.original().filter(|original| *original != value);
        let written = original.map(|original| format!(", written as {}", self.inline(original)));
        place.unwrap_or_default() + &written.unwrap_or_default()
    }

    fn decision(&self, Decision { origin, strategy, reason, .. }: &Decision) -> String {
        let place = origin.as_ref().map(|origin| format!(" at {}", self.place(origin)));
        let reason = match reason {
            Reason::Directive(Some(origin)) => format!("the directive at {}", self.place(origin)),
            Reason::Directive(None) => "a directive".into(),
            Reason::Default => "default".into(),
            _ => "the tool's rule".into(),
        };
        let strategy = self.markup.code(&strategy.to_string());
        format!("strategy {strategy}{}, by {reason}", place.unwrap_or_default())
    }

    /// The other files from which a container has members.
    fn contributors(&self, container: &Node) -> Vec<String> {
        let mut files = Vec::from_iter(container.origin().map(Origin::file));
        let mut items = Vec::new();
        for origin in container.children().filter_map(|(_, child)| child.origin()) {
            if !files.contains(&origin.file()) {
                files.push(origin.file());
                items.push(format!("inherits from {}", self.place(origin)));
            }
        }
        items
    }

    fn place(&self, origin: &Origin) -> String {
        let name = self.client.place(origin);
        match file_of(origin).and_then(uri::of_path) {
            Some(uri) => self.markup.link(&name, &uri, origin.line()),
            None => self.markup.code(&name),
        }
    }

    fn inline(&self, value: &Node) -> String {
        self.markup.code(&excerpt(LONGEST_INLINE, |out| serde_json::to_writer(out, value)))
    }

    fn block(&self, value: &Node) -> String {
        let json = excerpt(LONGEST_BLOCK, |out| serde_json::to_writer_pretty(out, value));
        match json.match_indices('\n').nth(MOST_LINES - 1) {
            Some((end, _)) => self.markup.block(&format!("{}\n…", &json[..end])),
            None => self.markup.block(&json),
        }
    }
}

fn list(mut items: Vec<String>) -> String {
    if items.len() > MOST_ITEMS {
        let left_out = items.split_off(MOST_ITEMS - 1).len();
        items.push(format!("and {left_out} more"));
    }
    items.iter().map(|item| format!("- {item}")).collect::<Vec<_>>().join("\n")
}

fn cut(text: &str) -> String {
    excerpt(LONGEST_BLOCK, |out| out.write_all(text.as_bytes()))
}

/// At most `limit` bytes of what `write` writes. It fails when there is no more room, so a huge
/// value costs no more than a small one.
fn excerpt<E>(limit: usize, write: impl FnOnce(&mut dyn Write) -> Result<(), E>) -> String {
    let mut buffer = io::Cursor::new(vec![0; limit].into_boxed_slice());
    let ending = if write(&mut buffer).is_ok() { "" } else { "…" };
    let written = &buffer.get_ref()[..buffer.position() as usize];
    let whole_characters = written.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    format!("{whole_characters}{ending}")
}
