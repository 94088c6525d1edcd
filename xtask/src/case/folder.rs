//! An unpacked case, and output from it that is the same on every machine.

use std::collections::BTreeSet;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use tempfile::TempDir;

use super::{Entry, Json};

/// Stands for the temporary folder, in a case's files and in what commands print.
pub(super) const ROOT: &str = "$ROOT";

/// A temporary folder that holds a case's files until it is dropped.
#[derive(Debug)]
pub struct Folder {
    root: PathBuf,
    spelling: Spelling,
    _temporary: TempDir,
}

/// What a command printed, as it printed it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Output {
    /// The exit status.
    pub status: i32,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl Folder {
    pub(super) fn new(entries: &[Entry]) -> Result<Self> {
        let temporary = tempfile::Builder::new().prefix("cfgx-case-").tempdir()?;
        // The temporary folder is behind a link on macOS, and its real path is verbatim on Windows.
        let real = temporary.path().canonicalize()?;
        let real = real.to_str().context("the temporary folder's name is not Unicode")?;
        let real = real.trim_start_matches(r"\\?\");
        let (links, others): (Vec<_>, Vec<_>) = entries.iter().partition(|entry| entry.is_link());
        for entry in others.into_iter().chain(links) {
            entry.write(Path::new(real)).with_context(|| format!("writing {}", entry.path))?;
        }
        let names = entries.iter().flat_map(|entry| entry.path.split('/')).chain([ROOT]);
        let names = names.map(str::to_owned).collect();
        let spelling = Spelling { root: real.to_owned(), separator: MAIN_SEPARATOR, names };
        Ok(Self { root: real.into(), spelling, _temporary: temporary })
    }

    /// The folder's real path.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Runs a command here.
    ///
    /// # Errors
    ///
    /// If it cannot start, is killed, or prints what is not UTF-8.
    pub fn run(&self, command: &mut Command) -> Result<Output> {
        command.current_dir(&self.root).env("NO_COLOR", "1");
        let output = command.output().with_context(|| format!("starting {command:?}"))?;
        Ok(Output {
            status: output.status.code().with_context(|| format!("{command:?} was killed"))?,
            stdout: String::from_utf8(output.stdout)?,
            stderr: String::from_utf8(output.stderr)?,
        })
    }

    /// `text` with this folder as `$ROOT`, and with slashes in its paths.
    pub fn portable(&self, text: &str) -> String {
        self.spelling.portable(text)
    }

    /// Parses a series of JSON values, and makes their strings [portable](Self::portable).
    ///
    /// # Errors
    ///
    /// If `text` is not JSON.
    pub fn records(&self, text: &str) -> Result<Vec<Json>> {
        let values = serde_json::Deserializer::from_str(text).into_iter::<Json>();
        let portable = values.map(|value| Ok(value?.map_strings(&|text| self.portable(text))));
        portable.collect::<Result<_>>().with_context(|| format!("expected JSON, got:\n{text}"))
    }
}

/// How this machine writes the case's paths.
#[derive(Debug)]
struct Spelling {
    root: String,
    separator: char,
    names: BTreeSet<String>,
}

impl Spelling {
    fn portable(&self, text: &str) -> String {
        // In JSON, each backslash is doubled.
        let text = text.replace(&self.root.replace('\\', r"\\"), ROOT);
        let text = text.replace(&self.root, ROOT).replace(&self.root.replace('\\', "/"), ROOT);
        let text: String = text.split_inclusive('\n').map(|line| self.cut_search(line)).collect();
        // A backslash in a quoted source line must stay, so only words that start as a path change.
        let words = text.split_inclusive([' ', '\n', '`', '"', '(']).map(|word| {
            match word.split_once(self.separator) {
                Some((first, _))
                    if ["..", "node_modules"].contains(&first) || self.names.contains(first) =>
                {
                    word.replace(r"\\", r"\").replace(self.separator, "/")
                }
                _ => word.to_owned(),
            }
        });
        words.collect()
    }

    /// A package lookup goes on above the case, through as many folders as this machine has there.
    fn cut_search(&self, line: &str) -> String {
        let above = self.root.rsplit_once(self.separator).map_or("", |(above, _)| above);
        match line.split_once(&format!("`{above}{}node_modules", self.separator)) {
            Some((inside, rest)) => {
                format!("{inside}[folders above {ROOT}]{}", &rest[rest.trim_end().len()..])
            }
            None => line.to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_paths_get_slashes_and_other_backslashes_stay() {
        let names = [ROOT, "apps"].map(str::to_owned).into();
        let spelling = Spelling { root: r"C:\Temp\x".into(), separator: '\\', names };
        assert_eq!(
            spelling.portable(r#"apps\web\a.json:1:2 has "C:\dev" for `C:\Temp\x\lib\b`"#),
            r#"apps/web/a.json:1:2 has "C:\dev" for `$ROOT/lib/b`"#
        );
    }

    #[test]
    fn a_search_is_cut_where_it_leaves_the_case() {
        let spelling = Spelling { root: "/var/t/x".into(), separator: '/', names: [].into() };
        let text =
            "`/var/t/x/node_modules/a`, `/var/t/node_modules/a`, `/var/node_modules/a`\nhelp";
        assert_eq!(spelling.portable(text), "`$ROOT/node_modules/a`, [folders above $ROOT]\nhelp");
    }
}
