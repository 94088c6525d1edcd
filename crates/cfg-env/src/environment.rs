//! A set of variables.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use cfg_tree::{Code, Diagnostic, Source};

use crate::Assignment;

/// Variables and their values, as they were when it was made. Collect one from pairs, or take
/// [the process's](Self::of_process). Clones are cheap.
///
/// Names keep their case, except on Windows. Of two pairs with one name, the later counts.
#[derive(Clone, Default)]
pub struct Environment(Arc<Vec<(OsString, OsString)>>);

impl Environment {
    /// A copy of this process's variables.
    pub fn of_process() -> Self {
        if cfg!(windows) {
            std::env::vars_os().collect()
        } else {
            Self(Arc::new(std::env::vars_os().collect()))
        }
    }

    /// The value of a variable.
    pub fn get(&self, name: &str) -> Option<&OsStr> {
        let name = canonical(name.into());
        self.0.iter().rfind(|(each, _)| *each == name).map(|(_, value)| value.as_os_str())
    }

    /// The folder of the user's own configs: `%APPDATA%` on Windows, and elsewhere
    /// `$XDG_CONFIG_HOME`, else `$HOME/.config`. A relative path counts as unset.
    pub fn config_folder(&self) -> Option<PathBuf> {
        let folder = |name| self.get(name).map(PathBuf::from).filter(|path| path.has_root());
        if cfg!(windows) {
            return folder("APPDATA");
        }
        folder("XDG_CONFIG_HOME").or_else(|| Some(folder("HOME")?.join(".config")))
    }

    /// An assignment for each variable that is `prefix`, `_` and a name. In the name, `__` steps
    /// into an object or array. One that sets a container comes before those that set its members.
    ///
    /// A variable that is not Unicode, or has an empty step, is a `variable` error instead.
    pub fn assignments(&self, prefix: &str) -> Vec<Result<Assignment, Diagnostic>> {
        let prefix = canonical([prefix.trim_end_matches('_'), "_"].concat().into());
        let has_prefix =
            |name: &OsStr| name.as_encoded_bytes().starts_with(prefix.as_encoded_bytes());
        // From the end, so that the later of two with one name is the one that stays.
        let mut by_name: Vec<_> =
            self.0.iter().rev().filter(|(name, _)| has_prefix(name)).collect();
        by_name.sort_by_key(|(name, _)| name);
        by_name.dedup_by_key(|(name, _)| name);
        let mut assignments: Vec<_> = by_name
            .into_iter()
            .map(|(name, value)| assignment(name, prefix.len(), value))
            .collect();
        assignments.sort_by_key(|each| each.as_ref().map_or(0, Assignment::depth));
        assignments
    }
}

fn assignment(name: &OsStr, prefix: usize, value: &OsStr) -> Result<Assignment, Diagnostic> {
    let source = Source::named(["$", &name.to_string_lossy()].concat(), value.to_string_lossy());
    let fault = |why: &str| {
        Diagnostic::error(Code::Variable, format!("the variable `{}` {why}", name.display()))
            .at(&source.origin(0..usize::MAX))
    };
    let (Some(name), Some(_)) = (name.to_str(), value.to_str()) else {
        return Err(fault("is not Unicode").with_help("write it as UTF-8, or unset it"));
    };
    let steps: Vec<String> = name[prefix..].split("__").map(str::to_owned).collect();
    if steps.iter().any(|step| step.trim_matches('_').is_empty()) {
        return Err(fault("does not name a key")
            .with_help("write a key after the prefix, and between each `__` and the next"));
    }
    Ok(Assignment::of_variable(source, steps))
}

fn canonical(name: OsString) -> OsString {
    if cfg!(windows) { name.to_ascii_uppercase() } else { name }
}

impl<K: Into<OsString>, V: Into<OsString>> FromIterator<(K, V)> for Environment {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(variables: I) -> Self {
        let owned = |(name, value): (K, V)| (canonical(name.into()), value.into());
        Self(Arc::new(variables.into_iter().map(owned).collect()))
    }
}

/// Shows the names alone, since values may be secrets.
impl fmt::Debug for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.0.iter().map(|(name, _)| name)).finish()
    }
}
