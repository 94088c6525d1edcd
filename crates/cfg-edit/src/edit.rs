//! An edit, as data.

use std::path::{Path, PathBuf};

use cfg_loader::{Changes, Config, Diagnostic, Loader, Partial, Replacement, Source};
use similar::TextDiff;

use crate::error::{EditError, refusal};
use crate::target::Target;
use crate::text::Draft;
use crate::write;

/// A change to one file, which has been proved by loading it, and is not yet written.
///
/// ```
/// # use cfg_edit::{Editor, cfg_loader::Loader};
/// let loader = Loader::builder().build()?;
/// loader.set_overlay("app.json", "{port: 80} // for now\n");
/// let edit = Editor::new(&loader, "app.json").set("port", 8080)?;
///
/// let [change] = edit.replacements() else { panic!() };
/// assert_eq!((change.origin.range(), change.text.as_str()), (7..9, "8080"));
/// assert_eq!(edit.bytes(), b"{port: 8080} // for now\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is written until `write` is called"]
pub struct Edit {
    loader: Loader,
    /// The file as it was read.
    source: Source,
    /// For a new file, the rig's file that it extends.
    rig_file: Option<PathBuf>,
    replacements: Vec<Replacement>,
    text: String,
    bytes: Vec<u8>,
    loaded: Partial,
}

impl Edit {
    pub(crate) fn new(
        loader: &Loader,
        target: &Target,
        Draft { text, splices }: Draft,
        loaded: Partial,
    ) -> Result<Self, Diagnostic> {
        let source = target.source.clone();
        let (mut replacements, mut bytes, mut kept_from) = (Vec::new(), Vec::new(), 0);
        for splice in splices {
            let new_text = splice.text.replace('\n', line_end(&source, splice.range.start));
            let place = source.origin(splice.range);
            let on_disk = place.range_on_disk();
            bytes.extend(&source.bytes()[kept_from..on_disk.start]);
            bytes.extend(source.encoding().encode(&new_text));
            kept_from = on_disk.end;
            replacements.push(Replacement::new(place, new_text));
        }
        bytes.extend(&source.bytes()[kept_from..]);
        // It was the text that was proved, so the bytes must be read as just that.
        if !replacements.is_empty()
            && loader.reader().parse(&target.file, &*bytes)?.source().text() != text
        {
            return Err(refusal("cannot keep this file's encoding and line ends")
                .in_file(source.file())
                .with_help("save it as UTF-8, with one kind of line end"));
        }
        let rig_file = target.rig_file.clone();
        Ok(Self { loader: loader.clone(), source, rig_file, replacements, text, bytes, loaded })
    }

    /// The file's real path.
    pub fn file(&self) -> &Path {
        self.source.file()
    }

    /// Whether the config is as wanted already, so that nothing changes.
    pub fn is_empty(&self) -> bool {
        self.replacements.is_empty()
    }

    /// Whether the file is new, because the project had only its rig's.
    pub fn creates_file(&self) -> bool {
        self.rig_file.is_some() && !self.is_empty()
    }

    /// The changes to the file as it was read, in order, with its own line ends. They do not overlap.
    pub fn replacements(&self) -> &[Replacement] {
        &self.replacements
    }

    /// The file's new text as an overlay takes it: decoded, and with `\n` line ends.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file's new bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The config with the edit, and its warnings.
    pub fn config(&self) -> &Config {
        self.loaded.best_effort()
    }

    /// The errors, such as against its schema, that the config had before and still has.
    pub fn remaining_errors(&self) -> &[Diagnostic] {
        self.loaded.errors()
    }

    /// A unified diff, with `name` for the file. That of a UTF-8 file has its line ends, so that
    /// `patch` can apply it.
    pub fn diff(&self, name: &str) -> String {
        let (old, new) = match (str::from_utf8(self.source.bytes()), str::from_utf8(&self.bytes)) {
            (Ok(old), Ok(new)) if self.source.encoding() == cfg_loader::Encoding::Utf8 => {
                (old, new)
            }
            _ => (self.source.text(), self.text.as_str()),
        };
        // `patch` ends a name at its first space, unless a tab ends it.
        let name = &if name.contains(' ') { format!("{name}\t") } else { name.to_owned() };
        let old_name = if self.creates_file() { "/dev/null" } else { name };
        TextDiff::from_lines(old, new).unified_diff().header(old_name, name).to_string()
    }

    /// Writes the file on the operating system's disk, all at once, and tells the loader. A link
    /// stays a link, and the file keeps its mode. The result is that of [`Loader::invalidate`].
    ///
    /// # Errors
    ///
    /// `edit` if the file on disk is not what was read, as when it has changed since or an overlay
    /// hides it, and `io` if it cannot be written. Either way it is left as it was, and the loader
    /// forgets it, so that another try starts from what is there.
    pub fn write(&self) -> Result<Changes, EditError> {
        let written = match &self.rig_file {
            _ if self.is_empty() => Ok(()),
            Some(rig_file) => write::create(self.file(), &self.bytes, rig_file),
            None => write::replace(self.file(), self.source.bytes(), &self.bytes),
        };
        let changes = self.loader.invalidate(self.file());
        written?;
        Ok(changes)
    }
}

/// How the line at `offset` ends on disk, or for a last line with no end, the one before it.
fn line_end(source: &Source, offset: usize) -> &'static str {
    let text = source.text();
    let next = text[offset..].find('\n').map(|at| offset + at);
    let Some(at) = next.or_else(|| text.rfind('\n')) else { return "\n" };
    let written = &source.bytes()[source.origin(at..at + 1).range_on_disk()];
    let mut others = ["\r\n", "\r"].into_iter();
    others.find(|other| source.encoding().encode(other) == written).unwrap_or("\n")
}
