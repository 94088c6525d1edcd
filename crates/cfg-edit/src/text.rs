//! Makes a file's text hold another tree, and changes as little of it as it can.
//!
//! The two trees are compared, the first difference is spliced into the text, and the text is
//! parsed again, until no difference is left. From `{a: 1, l: [x]}` to `{a: 2, l: [x, y]}` that is
//! two rounds: `1` becomes `2`, and then `, y` goes after `x`.
//!
//! The loader's own parser thus checks each splice. One that does not bring the trees closer has
//! changed something else, as a YAML anchor does through its aliases, and the edit is refused.

mod brackets;
mod difference;
mod json5;
mod scan;
mod splice;
mod style;
mod toml;
mod toml_sections;
mod yaml;
mod yaml_block;

use std::path::Path;

use cfg_loader::{Diagnostic, Document, Node, Object, Reader};

use self::difference::{Difference, Operation, differences};
pub(crate) use self::scan::Syntax;
use self::scan::Text;
pub(crate) use self::splice::Splice;
use self::style::Style;
use crate::error::refusal;
use crate::route::{follow, pointer, span};

/// A text on its way from a file's own to the edited one.
#[derive(Clone)]
pub(crate) struct Draft {
    pub(crate) text: String,
    /// What turns the file's own text into this one, in order.
    pub(crate) splices: Vec<Splice>,
}

impl Draft {
    pub(crate) fn new(text: &str) -> Self {
        Self { text: text.to_owned(), splices: Vec::new() }
    }

    /// Gives JSON5 that has no value yet this object, in the style of `model`.
    pub(crate) fn begin(&mut self, object: Object, model: &Node) {
        let model_text = model.origin().map_or("", |origin| origin.source().text());
        let style = Style::new(Text::new(model_text, Syntax::Json5), model, model, None);
        let value = style.value(&object.into(), Some(""));
        self.apply(vec![Text::new(&self.text, Syntax::Json5).append_lines(&value)]);
    }

    /// Changes the text until `file`, parsed by `reader`, would hold `wanted`.
    pub(crate) fn rewrite(
        &mut self,
        reader: &Reader,
        file: &Path,
        syntax: Syntax,
        wanted: &Node,
    ) -> Result<(), Diagnostic> {
        let parse =
            |text: &str| reader.parse(file, text).and_then(|it: Document| it.root().cloned());
        let mut root = parse(&self.text)?;
        let mut left = differences(&root, wanted);
        while let Some(difference) = left.first() {
            let (text, length) = (Text::new(&self.text, syntax), self.text.len());
            let splices = match syntax {
                Syntax::Json5 => json5::splices(text, &root, wanted, difference),
                Syntax::Yaml => yaml::splices(text, &root, wanted, difference),
                Syntax::Toml => {
                    toml::check(&root, wanted, difference).map_err(|error| error.in_file(file))?;
                    toml::splices(text, &root, wanted, difference)
                }
            };
            let stuck = || stuck(&root, difference, syntax).in_file(file);
            self.apply(splices.ok_or_else(stuck)?);
            let next = match parse(&self.text) {
                Ok(next) => next,
                Err(error) if error.code() == cfg_loader::Code::Limit => return Err(error),
                Err(_) => return Err(stuck()),
            };
            let still_left = differences(&next, wanted);
            // Removing a repeated key uncovers the one before it.
            let is_repeated = self.text.len() < length && still_left == left;
            if still_left.len() >= left.len() && !is_repeated {
                return Err(stuck());
            }
            (root, left) = (next, still_left);
        }
        Ok(())
    }

    fn apply(&mut self, mut splices: Vec<Splice>) {
        splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
        let mut limit = self.text.len();
        for mut splice in splices.into_iter().rev() {
            // Two removals may both claim the blank line between them.
            splice.range.end = splice.range.end.min(limit);
            limit = splice.range.start;
            splice.apply(&mut self.text, &mut self.splices);
        }
    }
}

/// Why `difference` could not be written.
fn stuck(root: &Node, difference: &Difference, syntax: Syntax) -> Diagnostic {
    let route = difference.route();
    let name = pointer(&route);
    let on_the_way = (0..=route.len()).rev().filter_map(|depth| follow(root, &route[..depth]));
    let on_the_way: Vec<_> = on_the_way.collect();
    let place = on_the_way.first().and_then(|node| node.origin());
    let is_yaml = syntax == Syntax::Yaml;
    let is_borrowed = matches!(on_the_way[..], [value, holder, ..]
        if difference.operation == Operation::Remove
            && (span(value).start < span(holder).start
                || holder.origin().is_some_and(|it| it.text().contains("<<"))));
    let anchored = on_the_way.iter().copied().find(|node| is_anchored(node));
    let anchored = anchored.or_else(|| anchored_within(follow(root, &route)?));
    match anchored {
        _ if is_yaml && is_borrowed => {
            refusal(format!("cannot remove `{name}`: its mapping takes it from another, with `<<`"))
                .at(place)
                .with_help("write that mapping out in place of the `<<`, or give the key a value")
        }
        Some(anchored) if is_yaml => {
            refusal(format!("cannot change `{name}` alone: an alias shares it"))
                .at(anchored.origin())
                .with_help("set it where the alias is, or edit the file by hand to change both")
        }
        _ => refusal(format!("cannot change `{name}` and keep the text around it as it is"))
            .at(place)
            .with_help("edit the file by hand"),
    }
}

fn is_anchored(node: &Node) -> bool {
    node.origin().is_some_and(|origin| origin.text().starts_with('&'))
}

fn anchored_within(node: &Node) -> Option<&Node> {
    if is_anchored(node) {
        return Some(node);
    }
    node.children().find_map(|(_, child)| anchored_within(child))
}
