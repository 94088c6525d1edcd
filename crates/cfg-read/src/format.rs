//! Which parser reads which file.

mod cause;
mod errors;
mod flaws;
mod json5;
mod json5_cursor;
mod json5_error;
mod json5_punctuation;
mod json5_token;
mod json5_word;
mod member;
#[cfg(any(feature = "yaml", feature = "toml"))]
mod patched;
#[cfg(feature = "yaml")]
mod rc;
#[cfg(feature = "script")]
pub(crate) mod script;
#[cfg(any(feature = "yaml", feature = "toml"))]
mod spaces;
#[cfg(feature = "toml")]
mod toml;
#[cfg(feature = "toml")]
mod toml_mend;
#[cfg(feature = "toml")]
mod toml_token;
#[cfg(feature = "yaml")]
mod yaml;
#[cfg(feature = "yaml")]
mod yaml_events;
#[cfg(feature = "yaml")]
mod yaml_mend;
#[cfg(feature = "yaml")]
mod yaml_place;
#[cfg(feature = "yaml")]
mod yaml_scalar;
#[cfg(feature = "yaml")]
mod yaml_tree;

use std::path::Path;
use std::sync::Arc;

use cfg_tree::{Code, Diagnostic, Kind, Node, Source};

use crate::limits::Limits;
use crate::{Document, decode};

type Parser = dyn Fn(&Source) -> Result<Node, Diagnostic> + Send + Sync;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Json5,
    /// JSON5 or YAML, as its text shows.
    Rc,
    Yaml,
    Toml,
    Script,
    Custom(usize),
}

#[derive(Clone, Default)]
pub(crate) struct Formats {
    /// Each with the ending of its files' names.
    pub(crate) custom: Vec<(String, Arc<Parser>)>,
    pub(crate) limits: Limits,
    pub(crate) allow_scripts: bool,
}

impl Formats {
    pub(crate) fn of(&self, path: &Path) -> Format {
        let name = path.as_os_str().as_encoded_bytes();
        let ends_in = |suffix: &str| {
            let start = name.len().checked_sub(suffix.len());
            start.is_some_and(|start| name[start..].eq_ignore_ascii_case(suffix.as_bytes()))
        };
        match self.custom.iter().rposition(|(suffix, _)| ends_in(suffix)) {
            Some(index) => Format::Custom(index),
            None if [".json", ".jsonc", ".json5"].into_iter().any(ends_in) => Format::Json5,
            None if ends_in(".yaml") || ends_in(".yml") => Format::Yaml,
            None if ends_in(".toml") => Format::Toml,
            None if [".js", ".cjs", ".mjs"].into_iter().any(ends_in) => Format::Script,
            None if [".ts", ".cts", ".mts"].into_iter().any(ends_in) => Format::Script,
            None => Format::Rc,
        }
    }

    /// The document, with its errors if anything can be known in spite of them.
    pub(crate) fn parse(
        &self,
        format: Format,
        file: &Path,
        bytes: Vec<u8>,
    ) -> Result<Document, Diagnostic> {
        if bytes.len() as u64 > self.limits.file_size {
            return Err(self.limits.too_large().in_file(file));
        }
        let (source, flaws) = decode::decode(file, bytes)?.into_source(file);
        let mut document = (self.parse_text(format, &source))
            .unwrap_or_else(|error| Document::failed(&source, error.in_file(file)));
        if !flaws.is_empty() {
            let is_valid =
                |other: &Source| self.parse_text(format, other).and_then(Document::strict).is_ok();
            let errors = flaws::errors(&document, &flaws, is_valid);
            document = document.with_errors(errors);
        }
        if document.errors().is_empty() {
            return Ok(document);
        }
        let errors = cause::explained(document.errors(), &source);
        let document = document.with_errors(errors);
        match document.root().map(Node::kind) {
            Ok(Kind::Object | Kind::Array) => Ok(document),
            // A scalar in a broken file is only a piece of something else.
            _ => document.strict(),
        }
    }

    fn parse_text(&self, format: Format, source: &Source) -> Result<Document, Diagnostic> {
        let limits = &self.limits;
        let start = || source.origin(0..0);
        match format {
            Format::Json5 => Ok(json5::parse_partial(source, limits)),
            Format::Rc => {
                let document = json5::parse_partial(source, limits);
                #[cfg(feature = "yaml")]
                if document.is_empty() || !document.errors().is_empty() {
                    return Ok(rc::choose(document, || yaml::parse_partial(source, limits)));
                }
                Ok(document)
            }
            #[cfg(feature = "yaml")]
            Format::Yaml => Ok(yaml::parse_partial(source, limits)),
            #[cfg(feature = "toml")]
            Format::Toml => Ok(toml::parse_partial(source, limits)),
            Format::Script if !self.is_script(format, source) => {
                Ok(json5::parse_partial(source, limits))
            }
            #[cfg(feature = "script")]
            Format::Script if self.allow_scripts => script::evaluate(source, limits),
            Format::Script => {
                let message = format!(
                    "`{}` is a script, and scripts are not allowed",
                    source.file().display()
                );
                Err(Diagnostic::error(Code::Script, message).at(&start()).with_help(
                    "if you trust it, pass `--allow-js` to cfgx; a tool needs the `script` feature and `allow_scripts`",
                ))
            }
            Format::Custom(index) => {
                let root = (self.custom[index].1)(source)?;
                self.check_depth(&root, 0)?;
                let root = if root.origin().is_some() { root } else { root.at(start()) };
                Ok(Document::new(source.clone(), Some(root), Vec::new()))
            }
            #[cfg(not(all(feature = "yaml", feature = "toml")))]
            absent => {
                let feature = if absent == Format::Yaml { "yaml" } else { "toml" };
                let message = format!("this tool was built without the `{feature}` feature");
                Err(Diagnostic::error(Code::Syntax, message)
                    .at(&start())
                    .with_help("write the file as JSON"))
            }
        }
    }

    /// Whether `source` has to be run. A TypeScript file that is just one JSON5 object exports
    /// nothing, and is read as the data that it is.
    pub(crate) fn is_script(&self, format: Format, source: &Source) -> bool {
        let name = source.file().as_os_str().as_encoded_bytes();
        let is_typescript =
            name.last_chunk().is_some_and(|end: &[u8; 2]| end.eq_ignore_ascii_case(b"ts"));
        let is_data = || json5::parse(source, &self.limits).is_ok_and(|it| it.object().is_ok());
        format == Format::Script && !(is_typescript && is_data())
    }

    pub(crate) fn check_depth(&self, node: &Node, depth: usize) -> Result<(), Diagnostic> {
        if depth == self.limits.depth && matches!(node.kind(), Kind::Array | Kind::Object) {
            return Err(self.limits.too_deep().at(node.origin()));
        }
        node.children().try_for_each(|(_, child)| self.check_depth(child, depth + 1))
    }
}
