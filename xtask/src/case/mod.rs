//! One text file that holds a tree of files, commands to run in it, and their expected results.

mod entry;
mod folder;
mod invocation;
mod json;
mod reference;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use entry::Entry;
pub use entry::link;
pub use folder::{Folder, Output};
pub use invocation::Invocation;
pub use json::Json;
pub use reference::{Answers, Reference};

const ENTRY: &str = "//- ";
const GENERATED: &str = "//= ";

/// A parsed `.case` file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Case {
    /// Its folder and file stem, such as `heft/rig-fallback`.
    pub name: String,
    /// Where it is kept.
    pub path: PathBuf,
    /// Who produces the expected results.
    pub answers: Answers,
    /// The commands to run, in order.
    pub invocations: Vec<Invocation>,
    entries: Vec<Entry>,
    written: String,
    generated: String,
}

impl Case {
    /// Reads every `<group>/<name>.case` below `folder`, sorted by name.
    ///
    /// # Errors
    ///
    /// If there is none, or one is unreadable or malformed.
    pub fn read_all(folder: &Path) -> Result<Vec<Self>> {
        let read = |path: PathBuf| {
            let text = fs::read_to_string(&path)?;
            Self::parse(&path, &text).with_context(|| format!("in {}", path.display()))
        };
        let cases: Vec<Self> =
            files(folder, "case")?.into_iter().map(read).collect::<Result<_>>()?;
        ensure!(!cases.is_empty(), "no cases in {}", folder.display());
        Ok(cases)
    }

    /// The insta snapshots that lie among the cases in `folder`.
    ///
    /// # Errors
    ///
    /// If a folder is unreadable.
    pub fn snapshots(folder: &Path) -> Result<Vec<PathBuf>> {
        files(folder, "snap")
    }

    fn parse(path: &Path, text: &str) -> Result<Self> {
        let end = text.find(&format!("\n{GENERATED}")).map_or(text.len(), |at| at + 1);
        let (written, generated) = text.split_at(end);
        let (mut answers, mut invocations, mut entries) = (None, Vec::new(), Vec::<Entry>::new());
        for (index, line) in written.lines().enumerate() {
            let place = || format!("line {}", index + 1);
            if let Some(header) = line.strip_prefix(ENTRY) {
                entries.push(Entry::parse(header).with_context(place)?);
            } else if let Some(entry) = entries.last_mut() {
                entry.push_line(line).with_context(place)?;
            } else if let Some(arguments) = line.strip_prefix("$ cfgx ") {
                invocations.push(Invocation::parse(arguments).with_context(place)?);
            } else if let Some(who) = line.strip_prefix("answers: ") {
                answers = Some(who.parse().with_context(place)?);
            } else if !line.is_empty() && !line.starts_with('#') {
                bail!("{}: expected `#`, `answers: `, `$ cfgx ` or `{ENTRY}`", place());
            }
        }
        ensure!(!invocations.is_empty(), "no `$ cfgx` line");
        let group = path.parent().and_then(Path::file_name).unwrap_or_default();
        Ok(Self {
            name: format!("{}/{}", group.display(), path.file_stem().unwrap_or_default().display()),
            path: path.to_owned(),
            answers: answers.context("no `answers: ` line")?,
            invocations,
            entries,
            written: written.to_owned(),
            generated: generated.to_owned(),
        })
    }

    /// Writes the case's files and links to a new temporary folder.
    ///
    /// # Errors
    ///
    /// If one cannot be written.
    pub fn unpack(&self) -> Result<Folder> {
        Folder::new(&self.entries)
    }

    /// The expected results without their comments, or `None` before they are generated.
    pub fn expected(&self) -> Option<String> {
        let mut lines = self.generated.lines();
        lines.next()?;
        let section = lines.take_while(|line| !line.starts_with(GENERATED));
        let kept = section.filter(|line| !line.is_empty() && !line.starts_with('#'));
        Some(kept.flat_map(|line| [line, "\n"]).collect())
    }

    /// The case's text with its generated part replaced by these titles and bodies, the expected
    /// results first.
    pub fn with_sections(&self, sections: &[(String, String)]) -> String {
        let mut text = format!("{}\n", self.written.trim_end_matches('\n'));
        for (title, body) in sections {
            text += &format!("\n{GENERATED}{title}\n{body}");
        }
        text
    }
}

fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| format!("reading {}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(files(&path, extension)?);
        } else if path.extension().is_some_and(|each| each == extension) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "# Why.\nanswers: heft\n$ cfgx show 'a b.json'\n\n//- a b.json crlf\n{\n}\n";

    fn parse(text: &str) -> Result<Case> {
        Case::parse(Path::new("heft/sample.case"), text)
    }

    #[test]
    fn unpacks_its_files() -> Result<()> {
        let case = parse(TEXT)?;
        assert_eq!(case.invocations[0].arguments(), ["show", "a b.json"]);
        assert_eq!(fs::read(case.unpack()?.root().join("a b.json"))?, b"{\r\n}\r\n");
        Ok(())
    }

    #[test]
    fn regenerating_replaces_only_the_generated_part() -> Result<()> {
        assert_eq!(parse(TEXT)?.expected(), None);
        let sections = [("first".into(), "# note\n1\n".into()), ("second".into(), "2\n".into())];
        let text = parse(TEXT)?.with_sections(&sections);
        assert_eq!(parse(&text)?.expected().as_deref(), Some("1\n"));
        assert_eq!(parse(&text)?.with_sections(&sections), text);
        Ok(())
    }

    #[test]
    fn refuses_mistakes() {
        for (right, wrong) in [
            ("answers: heft", "answers: hefty"),
            ("answers: heft", ""),
            ("$ cfgx", "$ cfg"),
            ("//- a b.json", "//- ../a.json"),
            ("a b.json crlf", "folder/"),
        ] {
            assert!(parse(&TEXT.replace(right, wrong)).is_err(), "{wrong}");
        }
    }
}
