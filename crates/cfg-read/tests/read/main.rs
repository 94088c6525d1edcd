//! Reading files: each format, encodings, limits and the cache.

mod cache;
mod damage;
mod disk;
mod encodings;
mod json5;
mod letter_case;
mod limits;
mod listings;
#[cfg(unix)]
mod new_folders;
mod places;
mod random_changes;
mod recovery;
#[cfg(feature = "script")]
mod script;
#[cfg(feature = "toml")]
mod toml;
mod versions;
#[cfg(feature = "yaml")]
mod yaml;

use std::path::Path;

use cfg_read::{Dependencies, EntryKind, MemoryFileSystem, Reader, Snapshot};
use cfg_tree::Diagnostic;

/// The file's value as JSON, then its warnings; or its error.
fn outcome(name: &str, content: impl AsRef<[u8]>) -> String {
    let read = Reader::new().parse(name, content.as_ref()).and_then(|document| {
        let warnings = document.warnings().iter().map(|warning| format!(" {}", brief(warning)));
        Ok(document.root()?.to_string() + &warnings.collect::<String>())
    });
    read.unwrap_or_else(|error| brief(&error))
}

/// A diagnostic's code and place.
fn brief(diagnostic: &Diagnostic) -> String {
    let place = diagnostic.origin().map(|at| format!("@{}:{}", at.line(), at.column()));
    format!("{}{}", diagnostic.code().as_str(), place.unwrap_or_default())
}

#[track_caller]
fn check_outcomes(name: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(outcome(name, text), *expected, "{text:?}");
    }
}

/// Each case is a text, its error's code and place, and words of its message or help.
#[track_caller]
fn check_errors(name: &str, cases: &[(&str, &str, &str)]) {
    for (text, expected, words) in cases {
        let document = Reader::new().parse(name, *text);
        let error = document.and_then(|document| document.object().cloned()).expect_err(text);
        assert_eq!(brief(&error), *expected, "{text:?}: {error}");
        assert!(error.to_string().contains(words), "{text:?}: {error}");
    }
}

fn reader_of(files: &[(&str, &str)]) -> (MemoryFileSystem, Reader) {
    let disk = MemoryFileSystem::new();
    files.iter().for_each(|(path, text)| disk.write(path, text));
    (disk.clone(), Reader::builder().file_system(disk).build())
}

fn value(reader: &Reader, path: impl AsRef<Path>) -> Option<String> {
    let document = reader.snapshot().read(path.as_ref()).unwrap()?;
    Some(document.root().unwrap().to_string())
}

/// A folder's names, marked as `ls -F` marks them.
fn listed(reader: &Reader, folder: impl AsRef<Path>) -> Option<String> {
    let files = reader.snapshot();
    let marked = files.entries(folder.as_ref()).unwrap()?.iter().map(|entry| {
        let mark = match entry.kind() {
            EntryKind::File => "",
            EntryKind::Folder => "/",
            EntryKind::Link => "@",
            _ => "|",
        };
        format!("{}{mark}", entry.name().display())
    });
    Some(marked.collect::<Vec<_>>().join(" "))
}

fn dependencies_of<T>(reader: &Reader, work: impl FnOnce(&Snapshot<'_>) -> T) -> Dependencies {
    let files = reader.snapshot();
    work(&files);
    files.into_dependencies()
}
