//! The files of a repository, as git sees them.

use std::io::ErrorKind;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use cfg_loader::{Code, Diagnostic};
use ignore::overrides::{Override, OverrideBuilder};
use ignore::{DirEntry, WalkBuilder, WalkState};

/// What the walk meets. Only a link costs a question to the disk beyond its folder's listing.
pub(crate) enum Met<'a> {
    /// A file, or a link to one.
    File(&'a Path),
    BrokenLink(&'a Path),
    /// It comes before whatever else the name is.
    NotUtf8(&'a Path),
    Unreadable(&'a Path, Diagnostic),
}

pub(crate) struct Walk {
    excluded: Override,
    jobs: Option<NonZeroUsize>,
}

impl Walk {
    /// The patterns to exclude start at `base`.
    pub(crate) fn new(
        base: &Path,
        excluded: &[String],
        jobs: Option<NonZeroUsize>,
    ) -> Result<Self, Diagnostic> {
        let mut builder = OverrideBuilder::new(base);
        for pattern in excluded {
            builder.add(&format!("!{pattern}")).map_err(|error| {
                let why = match error {
                    ignore::Error::Glob { err, .. } => err,
                    other => other.to_string(),
                };
                Diagnostic::error(Code::Spec, format!("cannot exclude `{pattern}`: {why}"))
            })?;
        }
        let excluded =
            builder.build().map_err(|error| Diagnostic::error(Code::Spec, error.to_string()))?;
        Ok(Self { excluded, jobs })
    }

    /// Calls `visit` on the walk's own threads, for all that is at or below `roots`.
    pub(crate) fn run(&self, roots: &[PathBuf], visit: impl Fn(Met<'_>) + Sync) {
        // A repository's top ends the search for `.gitignore` files. Outside of one, as in an
        // unpacked archive, they count all the same.
        let (inside, outside): (Vec<_>, Vec<_>) = roots
            .iter()
            .partition(|root| root.ancestors().any(|folder| folder.join(".git").exists()));
        for (roots, is_in_git) in [(inside, true), (outside, false)] {
            let [first, others @ ..] = &roots[..] else { continue };
            let mut builder = WalkBuilder::new(first);
            for root in others {
                builder.add(root);
            }
            builder
                .hidden(false)
                .ignore(false)
                .require_git(is_in_git)
                .overrides(self.excluded.clone())
                .filter_entry(|entry| {
                    entry.file_name() != "node_modules" && entry.file_name() != ".git"
                })
                .threads(self.jobs.map_or(0, NonZeroUsize::get));
            builder.build_parallel().run(|| {
                Box::new(|entry| {
                    match entry {
                        Ok(entry) => meet(&entry, &visit),
                        Err(error) => meet_error(&error, first, &visit),
                    }
                    WalkState::Continue
                })
            });
        }
    }
}

fn meet(entry: &DirEntry, visit: &impl Fn(Met<'_>)) {
    let (path, Some(kind)) = (entry.path(), entry.file_type()) else { return };
    if entry.file_name().to_str().is_none() {
        visit(Met::NotUtf8(path));
    }
    if kind.is_symlink() {
        match path.metadata() {
            Ok(target) if target.is_dir() => {}
            Ok(_) => visit(Met::File(path)),
            Err(_) => visit(Met::BrokenLink(path)),
        }
    } else if !kind.is_dir() {
        visit(Met::File(path));
    }
}

/// A `.gitignore` pattern that cannot be parsed is passed over, as git does.
fn meet_error(error: &ignore::Error, path: &Path, visit: &impl Fn(Met<'_>)) {
    match error {
        ignore::Error::WithPath { path, err } => meet_error(err, path, visit),
        ignore::Error::WithDepth { err, .. } => meet_error(err, path, visit),
        ignore::Error::Io(why) => {
            let why = match why.kind() {
                ErrorKind::NotFound => "it does not exist".to_owned(),
                kind => kind.to_string(),
            };
            let message = format!("cannot read `{}`: {why}", path.display());
            visit(Met::Unreadable(path, Diagnostic::error(Code::Io, message).in_file(path)));
        }
        _ => {}
    }
}
