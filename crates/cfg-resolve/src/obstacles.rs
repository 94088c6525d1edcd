//! What stood in a search's way, and the error that says so.

use std::path::{Path, PathBuf};

use crate::exports::{self, Target};
use crate::field::Field;
use crate::files::Files;
use crate::settings::Settings;
use crate::{Disk, ResolveError, join, relative};

#[derive(Default)]
pub(crate) struct Obstacles {
    /// The specifier is the path of a folder.
    pub(crate) is_folder: bool,
    /// Some copy of the package was seen.
    pub(crate) is_installed: bool,
    pub(crate) imports_loop: bool,
    /// Why a package manager's map did not give the package.
    pub(crate) unmapped: Option<String>,
    /// The last one that was read as empty.
    pub(crate) broken_manifest: Option<ResolveError>,
    is_unexported: bool,
    /// The specifier under which the package does export the file.
    exported_as: Option<String>,
}

impl Obstacles {
    /// Notes that the package `name` in `root` does not export `subpath`.
    pub(crate) fn note_unexported(
        &mut self,
        settings: &Settings,
        disk: &dyn Disk,
        root: &Path,
        exports: &Field,
        name: &str,
        subpath: &str,
    ) {
        if !self.is_unexported {
            self.is_unexported = true;
            let exported = exported_as(settings, disk, root, exports, subpath);
            self.exported_as = exported.map(|subpath| format!("{name}{}", &subpath[1..]));
        }
    }

    pub(crate) fn into_error(self, specifier: &str, tried: Vec<PathBuf>) -> ResolveError {
        let is_package = !specifier.starts_with(['.', '#', '/', '\\']) && !specifier.contains(':');
        let mut reasons = Vec::new();
        if let Some(other) = &self.exported_as {
            reasons.push(format!("the package's `exports` offers that file only as `{other}`"));
        } else if self.is_unexported {
            reasons.push("the package's `exports` leads to no such file".to_owned());
        } else if self.imports_loop {
            reasons.push("the package's `imports` lead in a circle".to_owned());
        } else if self.is_folder {
            reasons.push("it is a folder, not a file".to_owned());
        } else if let Some(why) = self.unmapped {
            // The `node_modules` folders that were tried as well would only mislead.
            return ResolveError::new(format!("cannot find `{specifier}`: {why}"), Vec::new());
        } else if is_package && !self.is_installed {
            reasons.push("no such package is installed".to_owned());
        }
        reasons.extend(self.broken_manifest.map(|error| error.to_string()));
        let colon = if reasons.is_empty() { "" } else { ": " };
        let message = format!("cannot find `{specifier}`{colon}{}", reasons.join(", and "));
        ResolveError::new(message, tried).with_suggestion(self.exported_as)
    }
}

/// The subpath (`.` or `./name`) under which `exports` offers the file that lies at `subpath`.
fn exported_as(
    settings: &Settings,
    disk: &dyn Disk,
    root: &Path,
    exports: &Field,
    subpath: &str,
) -> Option<String> {
    /// Each is checked against the whole table.
    const MOST_CHECKED: usize = 8;
    let mut files = Files::new(settings, disk);
    let path = join(root, subpath.trim_start_matches('/'));
    let file = files.in_package(&path).or_else(|| files.index(&path))?;
    let written = format!("./{}", relative(root, &file).to_str()?.replace('\\', "/"));
    let others = exports::subpaths_of(exports, &written, &settings.conditions);
    others.into_iter().take(MOST_CHECKED).find(|other| {
        let targets = exports::exported(exports, other, &settings.conditions);
        let mut paths = targets.map_while(|target| match target {
            Target::File(path) => Some(join(root, path)),
            _ => None,
        });
        paths.find_map(|path| files.named_in_full(path)).as_ref() == Some(&file)
    })
}
