//! Places, sections, cascades and changes.

use cfg_read::{MemoryFileSystem, Reader};
use cfg_search::{Search, SearchPlace};
use cfg_tree::Code;

fn search() -> Search {
    Search::new(
        ["a.json", "./.config/b.json", "package.json#/tool/acme"].map(|it| it.parse().unwrap()),
    )
}

fn setup(files: &[(&str, &str)]) -> (MemoryFileSystem, Reader) {
    let disk = MemoryFileSystem::new();
    files.iter().for_each(|(path, text)| disk.write(path, *text));
    (disk.clone(), Reader::builder().file_system(disk).build())
}

fn find(search: &Search, reader: &Reader) -> Vec<String> {
    let found = search.find(&reader.snapshot(), "/r/app/src".as_ref());
    found.iter().map(|file| file.display().to_string().replace('\\', "/")).collect()
}

#[test]
fn the_nearest_folder_wins_and_then_the_first_place() {
    let (_, reader) = setup(&[
        ("/r/a.json", "{}"),
        ("/r/app/.config/b.json", "{"),
        ("/r/app/package.json", "{tool: {acme: {}}}"),
        ("/r/app/src/a.json/is-a-folder", ""),
    ]);
    assert_eq!(find(&search(), &reader), ["/r/app/.config/b.json"]);
}

#[test]
fn a_file_without_its_section_is_passed_over() {
    for (text, is_found) in [
        ("{tool: {acme: {}}}", true),
        ("{tool: {acme: 5}}", true),
        ("{tool: {}}", false),
        ("{tool: {acme: null}}", false),
        ("{tool: {acme: false}}", false),
        ("", false),
        ("{name: 'x' version: 1}", false),
        ("{tool: {acme: }}", true),
    ] {
        let (_, reader) = setup(&[("/r/package.json", text)]);
        assert_eq!(find(&search(), &reader).len(), usize::from(is_found), "{text}");
    }
}

#[test]
fn a_cascade_ends_with_the_root() {
    let (_, reader) = setup(&[
        ("/a.json", "{}"),
        ("/r/package.json", "{tool: {acme: {root: true}}}"),
        ("/r/app/a.json", "{root: 'true'}"),
        ("/r/app/src/a.json", "{root: false}"),
    ]);
    let expected = ["/r/package.json", "/r/app/a.json", "/r/app/src/a.json"];
    assert_eq!(find(&search().root_key("root"), &reader), expected);
}

#[test]
fn the_search_ends_with_a_folder_that_has_a_stop() {
    let (_, reader) = setup(&[("/a.json", "{}"), ("/r/a.json", "{}"), ("/r/.git/HEAD", "")]);
    assert_eq!(find(&search().root_key("root").stops_at([".git"]), &reader), ["/r/a.json"]);
}

#[test]
fn a_link_cycle_ends_the_search() {
    let (disk, reader) = setup(&[("/r/a.json", "{}")]);
    disk.link("/r/app", "app");
    assert_eq!(find(&search(), &reader), ["/r/app/src/a.json"]);
}

#[test]
fn a_nearer_file_that_appears_is_found() {
    let ((disk, reader), search) = (setup(&[("/r/a.json", "{}")]), search());
    assert_eq!(find(&search, &reader), ["/r/a.json"]);
    let files = reader.snapshot();
    search.find(&files, "/r/app/src".as_ref());
    let dependencies = files.into_dependencies();

    assert!(!reader.invalidate("/a.json").affect(&dependencies));
    disk.write("/r/app/a.json", "{}");
    assert!(reader.invalidate("/r/app/a.json").affect(&dependencies));
    assert_eq!(find(&search, &reader), ["/r/app/a.json"]);
}

#[test]
fn a_place_stays_within_its_folder() {
    for wrong in ["", ".", "../a", "/a", "a/..", "package.json#acme", "#/a"] {
        assert_eq!(wrong.parse::<SearchPlace>().unwrap_err().code(), Code::Spec, "{wrong}");
    }
}
