//! Which parser reads which file, and what all parsers share.

mod cause;
mod json5;
mod json5_word;
#[cfg(feature = "script")]
mod script;
#[cfg(any(feature = "yaml", feature = "toml"))]
mod spaces;
#[cfg(feature = "toml")]
mod toml;
#[cfg(feature = "yaml")]
mod yaml;
#[cfg(feature = "yaml")]
mod yaml_place;
#[cfg(feature = "yaml")]
mod yaml_scalar;

use std::path::Path;
use std::sync::Arc;

use cfg_tree::{Code, Diagnostic, Key, Kind, Node, Object, Source};

use crate::Document;
use crate::decode::{self, Decoded};
use crate::limits::Limits;

type Parser = dyn Fn(&Source) -> Result<Node, Diagnostic> + Send + Sync;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Json5,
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
            None if ends_in(".yaml") || ends_in(".yml") => Format::Yaml,
            None if ends_in(".toml") => Format::Toml,
            None if ends_in(".js") || ends_in(".cjs") || ends_in(".mjs") => Format::Script,
            None => Format::Json5,
        }
    }

    pub(crate) fn parse(
        &self,
        format: Format,
        file: &Path,
        bytes: Vec<u8>,
    ) -> Result<Document, Diagnostic> {
        if bytes.len() as u64 > self.limits.file_size {
            return Err(self.limits.too_large().in_file(file));
        }
        let Decoded { text, flaws, encoding } = decode::decode(file, bytes)?;
        let source = Source::new(file, text);
        let parsed = self.parse_text(format, &source).map_err(|error| error.in_file(file));
        if !flaws.is_empty()
            && let Some(error) = self.encoding_error(format, &source, &parsed, &flaws, encoding)
        {
            return Err(error);
        }
        parsed.map_err(|error| cause::explained(error, &source))
    }

    /// The error for the first flaw that did harm, if any did.
    fn encoding_error(
        &self,
        format: Format,
        source: &Source,
        parsed: &Result<Document, Diagnostic>,
        flaws: &[usize],
        encoding: &str,
    ) -> Option<Diagnostic> {
        // Places are in the text that was parsed, whose no-break spaces may have been replaced.
        let read = match parsed {
            Ok(document) => document.source(),
            Err(error) => error.origin()?.source(),
        };
        let flaws = decode::moved(flaws, source.text(), read.text());
        let flaw = match parsed {
            Ok(document) => decode::flaw_in_tree(document.root().ok()?, &flaws),
            Err(error) => decode::flaw_at(error.origin()?, &flaws).or_else(|| {
                // A code page's no-break space can derail YAML some way before the parser notices.
                (error.code() == Code::Syntax).then_some(())?;
                let spaced = read.text().replace(char::REPLACEMENT_CHARACTER, " ");
                self.parse_text(format, &Source::new(read.file(), spaced)).ok()?;
                let end = error.origin()?.range().end;
                flaws.iter().rfind(|&&flaw| flaw <= end).or(flaws.first()).copied()
            }),
        };
        Some(decode::flaw_error(read, flaw?, encoding))
    }

    fn parse_text(&self, format: Format, source: &Source) -> Result<Document, Diagnostic> {
        let limits = &self.limits;
        let start = || source.origin(0..0);
        match format {
            Format::Json5 => json5::parse(source, limits),
            #[cfg(feature = "yaml")]
            Format::Yaml => spaces::forgiving(source, true, |source| yaml::parse(source, limits)),
            #[cfg(feature = "toml")]
            Format::Toml => toml::parse(source, limits).or_else(|_| {
                spaces::forgiving(source, false, |source| toml::parse(source, limits))
            }),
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

    pub(crate) fn check_depth(&self, node: &Node, depth: usize) -> Result<(), Diagnostic> {
        if depth == self.limits.depth && matches!(node.kind(), Kind::Array | Kind::Object) {
            return Err(self.limits.too_deep().at(node.origin()));
        }
        node.children().try_for_each(|(_, child)| self.check_depth(child, depth + 1))
    }
}

/// Adds a member. A repeated key keeps its first position and its last value, with a warning.
fn insert(object: &mut Object, key: Key, value: Node, warnings: &mut Vec<Diagnostic>) {
    if let Some((earlier, _)) = object.insert(key, value) {
        let later = object.get_key_value(earlier.as_str()).and_then(|(key, _)| key.origin());
        let warning =
            Diagnostic::warning(Code::DuplicateKey, format!("the key `{earlier}` is repeated"))
                .at(later)
                .with_label(earlier.origin(), "this earlier value is lost");
        warnings.push(warning);
    }
}

fn not_finite(text: &str) -> Diagnostic {
    Diagnostic::error(
        Code::Syntax,
        format!("`{text}` is not a finite number, so JSON cannot hold it"),
    )
    .with_help("put it in quotes if it is meant as text")
}
