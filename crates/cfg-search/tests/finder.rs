//! Named files, projects and the user's file.

use cfg_read::{MemoryFileSystem, Reader};
use cfg_search::{Finder, Search, Start};
use cfg_tree::{Code, Report};

fn reader() -> Reader {
    let disk = MemoryFileSystem::new();
    for file in ["/home/acme.json", "/r/app/acme.json"] {
        disk.write(file, "{}");
    }
    Reader::builder().file_system(disk).build()
}

#[test]
fn the_users_file_comes_first_but_does_not_stand_in_for_a_missing_one() {
    let finder =
        Finder::new(Search::new([])).project_file("acme.json").user_file("/home/acme.json");
    let reader = reader();
    let files = reader.snapshot();
    let located = |folder: &str| Start::Location(finder.locate(&files, folder.as_ref()));
    let both = &["/home/acme.json", "/r/app/acme.json"][..];
    for (start, expected) in [
        (Start::File("/r/app/acme.json".into()), both),
        (Start::FileOrFolder("/r/app".into()), both),
        (Start::NearestProject("/r/app/src/a.rs".into()), both),
        (located("/r/app/src"), both),
        (located("/r"), &both[..1]),
        (Start::File("/r/gone.json".into()), &["/r/gone.json"]),
        (Start::NearestProject("/r".into()), &[]),
    ] {
        let found = finder.find(&files, start.clone(), &mut Report::strict()).unwrap();
        let expected = Vec::from_iter(expected.iter().map(std::path::Path::new));
        assert_eq!(found.files(), expected, "{start:?}");
    }
}

#[test]
fn a_project_needs_a_project_file_even_with_search_places() {
    let finder = Finder::new(Search::new(["acme.json".parse().unwrap()]));
    let start = Start::Project("/r/app".into());
    let error = finder.find(&reader().snapshot(), start, &mut Report::strict()).unwrap_err();
    assert_eq!(error.code(), Code::Spec);
    assert_eq!(error.help(), Some("set `project_file` on the builder, or load a file"));
}
