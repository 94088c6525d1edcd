//! Edits, through the public API.

mod dialects;
mod disk;
mod json5;
mod odd_layouts;
mod properties;
mod random_text;
mod refusals;
mod toml;
mod yaml;

use cfg_edit::{Edit, EditError, Editor, parse_value};
use cfg_loader::{Loader, LoaderBuilder, MemoryFileSystem};

/// A loader of `files`, which are in `/app` in memory.
fn loader_of(builder: LoaderBuilder, files: &[(&str, &str)]) -> Loader {
    let disk = MemoryFileSystem::new();
    files.iter().for_each(|(name, text)| disk.write(format!("/app/{name}"), text));
    builder.reader(|reader| reader.file_system(disk)).build().unwrap()
}

/// Sets `POINTER=VALUE`, or unsets a lone `POINTER`.
fn attempt(editor: &Editor, change: &str) -> Result<Edit, EditError> {
    match change.split_once('=') {
        Some((pointer, value)) => editor.set(pointer, parse_value(value)),
        None => editor.unset(change),
    }
}

/// The new text, or the first error's code and message.
fn outcome(editor: &Editor, change: &str) -> String {
    match attempt(editor, change) {
        Ok(edit) => String::from_utf8(edit.bytes().to_vec()).unwrap(),
        Err(error) => {
            format!("{}: {}", error.errors()[0].code().as_str(), error.errors()[0].message())
        }
    }
}

/// Each case is a text, a change and its outcome. The file's parents are in `others`.
#[track_caller]
fn check_with(
    builder: fn() -> LoaderBuilder,
    others: &[(&str, &str)],
    name: &str,
    cases: &[[&str; 3]],
) {
    let mut wrong = String::new();
    for [text, change, expected] in cases {
        let loader = loader_of(builder(), &[others, &[(name, text)]].concat());
        let actual = outcome(&Editor::new(&loader, format!("/app/{name}")), change);
        if actual != *expected {
            wrong += &format!("\n{change} in {text:?}\n    gave {actual:?}\n  wanted {expected:?}");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[track_caller]
fn check(name: &str, cases: &[[&str; 3]]) {
    check_with(Loader::builder, &[], name, cases);
}
