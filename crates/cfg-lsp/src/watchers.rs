//! Asking the client to watch what the open configs depend on.
//!
//! In the workspace, paths are watched by name: `app/node_modules/rig/base.json` gives
//! `**/app`, `**/node_modules`, `**/rig` and `**/base.json`. The folders are there because a client
//! may report only the top of a tree that comes or goes. Names hold whether or not a path exists
//! yet, and many projects share them, so the registration seldom changes. An event for a namesake
//! costs no load.
//!
//! Outside the workspace a client must be told which folder to watch, and it must exist.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use lsp_types::notification::{DidChangeWatchedFiles, Notification};
use lsp_types::request::{RegisterCapability, UnregisterCapability};
use lsp_types::{Registration, RegistrationParams, Unregistration, UnregistrationParams};
use serde_json::{Value, json};

use crate::transport::Output;
use crate::uri;
use crate::workspace::Workspace;

#[derive(Default)]
pub(crate) struct Watchers {
    by_dependency: BTreeMap<PathBuf, Vec<Pattern>>,
    /// How many dependencies need each pattern.
    needed: BTreeMap<Pattern, usize>,
    registered: BTreeSet<Pattern>,
    /// Whether a pattern came to be needed that is not registered.
    lacks_one: bool,
    /// How many registrations were made. The last one holds.
    registrations: u64,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Pattern {
    InWorkspace(String),
    InFolder(PathBuf, String),
}

impl Watchers {
    /// Follows a change in `paths`, each of which may have become or ceased to be a dependency.
    pub(crate) fn update(&mut self, workspace: &Workspace, paths: BTreeSet<PathBuf>) {
        for path in paths {
            for pattern in self.by_dependency.remove(&path).unwrap_or_default() {
                match self.needed.get_mut(&pattern) {
                    Some(count @ 2..) => *count -= 1,
                    _ => _ = self.needed.remove(&pattern),
                }
            }
            if workspace.is_dependency(&path) {
                let patterns = patterns(workspace, &path);
                for pattern in &patterns {
                    self.lacks_one |= !self.registered.contains(pattern);
                    *self.needed.entry(pattern.clone()).or_default() += 1;
                }
                self.by_dependency.insert(path, patterns);
            }
        }
    }

    /// A new registration restarts the client's watchers, so a few needless ones may stay.
    pub(crate) fn are_outdated(&self) -> bool {
        self.lacks_one || self.registered.len() > 2 * self.needed.len()
    }

    /// The new registration comes before the old one goes, so that no event falls between them.
    pub(crate) fn register(&mut self, relative: bool, output: &mut Output<'_>) -> io::Result<()> {
        let id = |number| format!("dependencies-{number}");
        let method = || DidChangeWatchedFiles::METHOD.to_owned();
        let old = std::mem::replace(&mut self.registered, self.needed.keys().cloned().collect());
        self.registrations += 1;
        self.lacks_one = false;
        if !self.registered.is_empty() {
            let watcher = |pattern: &Pattern| json!({"globPattern": pattern.glob(relative)});
            let watchers: Vec<_> = self.registered.iter().map(watcher).collect();
            let registrations = vec![Registration {
                id: id(self.registrations),
                method: method(),
                register_options: Some(json!({"watchers": watchers})),
            }];
            output.request::<RegisterCapability>(RegistrationParams { registrations })?;
        }
        if !old.is_empty() {
            let unregisterations =
                vec![Unregistration { id: id(self.registrations - 1), method: method() }];
            output.request::<UnregisterCapability>(UnregistrationParams { unregisterations })?;
        }
        Ok(())
    }
}

fn patterns(workspace: &Workspace, path: &Path) -> Vec<Pattern> {
    let files = workspace.reader().snapshot();
    let is_folder = files.is_folder(path);
    if let Some(inside) = workspace.client.roots.iter().find_map(|it| path.strip_prefix(it).ok()) {
        let mut globs: Vec<_> = inside.iter().map(|name| glob_of(name.as_ref())).collect();
        if is_folder {
            globs.push(globs.last().map_or("*".into(), |name| format!("{name}/*")));
        }
        return globs.into_iter().map(Pattern::InWorkspace).collect();
    }
    if is_folder {
        return vec![Pattern::InFolder(path.to_owned(), "*".into())];
    }
    let mut steps = path.ancestors().filter_map(|step| Some((step.parent()?, step.file_name()?)));
    match steps.find(|(folder, _)| files.is_folder(folder)) {
        Some((folder, _)) if is_huge(folder) && !files.is_file(path) => Vec::new(),
        Some((folder, name)) => vec![Pattern::InFolder(folder.into(), glob_of(name.as_ref()))],
        None => Vec::new(),
    }
}

/// A search for a package goes up to the root, and some clients can only watch a folder with all
/// that is below it.
fn is_huge(folder: &Path) -> bool {
    folder.ancestors().count() <= 2 || std::env::home_dir().is_some_and(|home| home == folder)
}

/// The protocol's globs have no escapes, so `?` stands in for a special character.
fn glob_of(path: &Path) -> String {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    text.replace(['*', '[', ']', '{', '}', '\\'], "?")
}

impl Pattern {
    fn glob(&self, relative: bool) -> Value {
        match self {
            Self::InWorkspace(glob) => format!("**/{glob}").into(),
            Self::InFolder(folder, glob) => match uri::of_path(folder) {
                Some(base) if relative => json!({"baseUri": base, "pattern": glob}),
                _ => format!("{}/{glob}", glob_of(folder).trim_end_matches('/')).into(),
            },
        }
    }
}
