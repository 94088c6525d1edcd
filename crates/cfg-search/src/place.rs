//! One place where a config may be.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use cfg_tree::{Code, Diagnostic};

/// A file's path within a folder, perhaps with a section: it parses from `.acmerc`,
/// `.config/acme.toml` or `package.json#/acme`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SearchPlace {
    path: PathBuf,
    section: Option<String>,
}

impl SearchPlace {
    /// The file's path within a folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The last name in that path.
    pub fn file_name(&self) -> &OsStr {
        self.path.file_name().unwrap_or_default()
    }

    /// The JSON Pointer of the config within the file, unless it is the whole file.
    pub fn section(&self) -> Option<&str> {
        self.section.as_deref()
    }
}

impl FromStr for SearchPlace {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let (path, section) = match text.split_once('#') {
            Some((path, section)) if section.starts_with('/') => (path, Some(section.to_owned())),
            Some((path, section)) => {
                let message = format!("the section of `{text}` is not a JSON Pointer");
                let help = format!("write `{path}#/{}`", section.replace('.', "/"));
                return Err(Diagnostic::error(Code::Spec, message).with_help(help));
            }
            None => (text, None),
        };
        let path = PathBuf::from(path.replace('\\', "/"));
        let names = path.components().filter(|part| *part != Component::CurDir);
        let goes_down = names.clone().all(|part| matches!(part, Component::Normal(_)));
        if path.file_name().is_none() || !goes_down {
            let message = format!("`{text}` is not the path of a file within a folder");
            return Err(Diagnostic::error(Code::Spec, message));
        }
        Ok(Self { path: names.collect(), section })
    }
}
