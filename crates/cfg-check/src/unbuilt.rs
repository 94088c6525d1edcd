//! Telling a mistake from a checkout that is not installed or built yet.
//!
//! To a loader they look alike: a file is missing. What differs is whether something will bring it.
//!
//! - `"extends": "@acme/base/tsconfig.json"`, with no such package. If a `package.json` above lists
//!   it, or nothing at all is installed, an install may bring it. Otherwise the name is wrong.
//! - `"extends": "./.nuxt/tsconfig.json"`, with no such file. If git ignores that path, the file
//!   could never have been committed, so a build must write it. Otherwise the path is wrong.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_loader::{
    Code, Diagnostic, Disk, Memo, Node, Origin, Snapshot, SnapshotDisk, find_package, join,
};
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::catalog::Note;

const DEPENDENCY_LISTS: [&str; 4] =
    ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

#[derive(Default)]
pub(crate) struct Unbuilt {
    /// Each folder's `.gitignore`.
    ignore_files: Memo<PathBuf, Option<Arc<Gitignore>>>,
}

impl Unbuilt {
    /// The note to give in place of a diagnostic of the config at `input`, if an install or a build
    /// would mend it.
    pub(crate) fn explain(
        &self,
        files: &Snapshot<'_>,
        input: &Path,
        diagnostic: &Diagnostic,
    ) -> Option<Note> {
        let folder = diagnostic.file()?.parent()?;
        let value = || value_at(files, diagnostic.origin()?);
        match diagnostic.code() {
            Code::ExtendsNotFound if diagnostic.replacement().is_none() => {
                self.missing_parent(files, input, folder, value()?.as_str()?)
            }
            Code::Tsconfig if diagnostic.message().contains("referenced project") => {
                let reference = value()?;
                let written = reference.get("path")?.as_str()?;
                self.missing_file(files, input, folder, written)
            }
            Code::Rig | Code::Path => {
                let value = value()?;
                let (package, _) = split_package(value.as_str()?);
                if !diagnostic.message().contains(&format!("package `{package}`")) {
                    return None;
                }
                missing_package(files, input, folder, package)
            }
            Code::Script => {
                let message = diagnostic.message();
                let (_, rest) = (message.split_once("Cannot find module '"))
                    .or_else(|| message.split_once("Cannot find package '"))?;
                let (specifier, _) = rest.split_once('\'').filter(|(it, _)| !is_path(it))?;
                missing_package(files, input, folder, split_package(specifier).0)
            }
            _ => None,
        }
    }

    fn missing_parent(
        &self,
        files: &Snapshot<'_>,
        input: &Path,
        folder: &Path,
        written: &str,
    ) -> Option<Note> {
        if is_path(written) {
            return self.missing_file(files, input, folder, written);
        }
        let is_here = |ending| files.is_file(&join(folder, [written, ending].concat()));
        if is_here("") || is_here(".json") {
            // It only lacks its `./`.
            return None;
        }
        let (package, subpath) = split_package(written);
        let Some(installed) = installed_folder(files, folder, package) else {
            return missing_package(files, input, folder, package);
        };
        // A package of the workspace may have yet to build the file.
        let main = manifest(files, &installed).and_then(|it| it.get("main").cloned());
        let within = if subpath.is_empty() { main.as_ref()?.as_str()? } else { subpath };
        self.generated(files, &join(files.real_path(&installed)?, within), written)
    }

    fn missing_file(
        &self,
        files: &Snapshot<'_>,
        input: &Path,
        folder: &Path,
        written: &str,
    ) -> Option<Note> {
        let path = written.replace('\\', "/");
        match path.rsplit_once("node_modules/") {
            // No package's name starts with a dot. Tools write there.
            Some((_, rest)) if rest.starts_with('.') => Some(Note::NotGenerated(written.into())),
            Some((_, rest)) => missing_package(files, input, folder, split_package(rest).0),
            None => self.generated(files, &join(folder, path), written),
        }
    }

    fn generated(&self, files: &Snapshot<'_>, target: &Path, written: &str) -> Option<Note> {
        let is_published = target.components().any(|part| part.as_os_str() == "node_modules");
        if !is_published && !files.is_file(target) && self.is_ignored(files, target) {
            Some(Note::NotGenerated(written.to_owned()))
        } else {
            None
        }
    }

    /// The nearest `.gitignore` that speaks of `path` decides.
    fn is_ignored(&self, files: &Snapshot<'_>, path: &Path) -> bool {
        for folder in path.ancestors().skip(1) {
            let patterns =
                self.ignore_files.get_or_compute(files, folder, || ignore_file(files, folder));
            if let Some(patterns) = patterns {
                // A reference may name a folder.
                let verdict = patterns.matched_path_or_any_parents(path, true);
                if !verdict.is_none() {
                    return verdict.is_ignore();
                }
            }
            if files.real_path(&folder.join(".git")).is_some() {
                break;
            }
        }
        false
    }
}

fn ignore_file(files: &Snapshot<'_>, folder: &Path) -> Option<Arc<Gitignore>> {
    let source = files.text(&folder.join(".gitignore")).ok()??;
    let mut builder = GitignoreBuilder::new(folder);
    for line in source.text().lines() {
        // git passes over a pattern that it cannot parse.
        let _ = builder.add_line(None, line);
    }
    builder.build().ok().map(Arc::new)
}

/// A note if `package`, named by a file in `folder`, is absent and an install may bring it.
fn missing_package(
    files: &Snapshot<'_>,
    input: &Path,
    folder: &Path,
    package: &str,
) -> Option<Note> {
    if package.is_empty() || installed_folder(files, folder, package).is_some() {
        return None;
    }
    let has_installation = |folder: &Path| {
        files.is_folder(&folder.join("node_modules")) || files.is_file(&folder.join(".pnp.cjs"))
    };
    let lists_it = |folder: &Path| {
        let Some(manifest) = manifest(files, folder) else { return false };
        DEPENDENCY_LISTS
            .iter()
            .any(|list| manifest.get(list).is_some_and(|it| it.get(package).is_some()))
    };
    if !folder.ancestors().any(has_installation)
        || folder.ancestors().chain(input.ancestors()).any(lists_it)
    {
        Some(Note::NotInstalled(package.to_owned()))
    } else {
        None
    }
}

/// A Plug'n'Play manifest names a folder even if its archive was never fetched.
fn installed_folder(files: &Snapshot<'_>, folder: &Path, package: &str) -> Option<PathBuf> {
    let disk = SnapshotDisk::new(files);
    let real = disk.real_path(&find_package(&disk, package, folder).ok()?)?.into_owned();
    if files.is_folder(&real) { Some(real) } else { None }
}

fn manifest(files: &Snapshot<'_>, folder: &Path) -> Option<Node> {
    files.read_partial(&folder.join("package.json")).ok()??.root().ok().cloned()
}

fn is_path(specifier: &str) -> bool {
    // To the compiler, `.nuxt/tsconfig.json` is in a package.
    let first = specifier.split(['/', '\\']).next();
    matches!(first, Some("" | "." | "..")) || Path::new(specifier).is_absolute()
}

/// Splits `@scope/name/a/b` into `@scope/name` and `a/b`.
fn split_package(specifier: &str) -> (&str, &str) {
    let names = if specifier.starts_with('@') { 2 } else { 1 };
    let within = specifier.splitn(names + 1, '/').nth(names).unwrap_or_default();
    (specifier[..specifier.len() - within.len()].trim_end_matches('/'), within)
}

/// The value that is written at `origin`.
fn value_at(files: &Snapshot<'_>, origin: &Origin) -> Option<Node> {
    fn search<'a>(node: &'a Node, origin: &Origin) -> Option<&'a Node> {
        if node.origin().is_some_and(|own| own.range() == origin.range()) {
            return Some(node);
        }
        node.children().find_map(|(_, child)| search(child, origin))
    }
    let document = files.read_partial(origin.file()).ok()??;
    search(document.root().ok()?, origin).cloned()
}
