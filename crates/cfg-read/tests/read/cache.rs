use std::path::Path;

use cfg_tree::Code;

use crate::{dependencies_of, reader_of, value};

#[test]
fn a_file_is_parsed_once_through_any_link() {
    let (disk, reader) = reader_of(&[("/store/p/a.json", "{}"), ("/store/b.json", "2")]);
    disk.link("/app/p", "../store/p");
    disk.link("/app/same.json", "/app/p/a.json");
    let read = |path: &str| reader.snapshot().read(path.as_ref()).unwrap().unwrap();
    for path in ["/app/p/a.json", "/app/same.json"] {
        assert!(read(path).root().unwrap().is_same(read("/store/p/a.json").root().unwrap()));
        assert_eq!(read(path).source().file(), Path::new("/store/p/a.json"));
    }
    assert_eq!(value(&reader, "/app/p/../b.json").unwrap(), "2");
}

#[test]
fn what_is_no_file_is_an_error_or_absent() {
    let (disk, reader) = reader_of(&[("/folder/a.json", "1")]);
    disk.link("/one", "two");
    disk.link("/two", "one");
    disk.link("/dangling", "nowhere");
    for (path, words) in [("/one", "loop"), ("/two/a.json", "loop"), ("/folder", "a folder")] {
        let error = reader.snapshot().read(path.as_ref()).unwrap_err();
        assert!(error.code() == Code::Io && error.message().contains(words), "{error}");
    }
    for path in ["/dangling", "/folder/a.json/b", "/folder/b.json"] {
        assert_eq!(value(&reader, path), None, "{path}");
    }
}

#[test]
fn invalidation_forgets_only_its_path() {
    let (disk, reader) = reader_of(&[("/a.json", "1"), ("/b.json", "1")]);
    disk.link("/link.json", "a.json");
    let all = || {
        ["/link.json", "/b.json", "/new/c.json"]
            .map(|path| value(&reader, path).unwrap_or_default())
    };
    assert_eq!(all(), ["1", "1", ""]);
    let earlier = reader.snapshot();
    ["/a.json", "/b.json", "/new/c.json"].iter().for_each(|path| disk.write(path, "2"));
    reader.invalidate("/link.json");
    assert_eq!(all(), ["2", "1", ""]);
    assert_eq!(earlier.read("/a.json".as_ref()).unwrap().unwrap().source().text(), "1");
    reader.invalidate("/new/c.json");
    disk.link("/link.json", "b.json");
    reader.invalidate("/link.json");
    assert_eq!(all(), ["2", "2", "2"]);
    disk.remove("/new");
    reader.invalidate("/new");
    assert_eq!(all(), ["2", "2", ""]);
}

#[test]
fn an_overlay_hides_the_file_until_it_is_removed() {
    let (disk, reader) = reader_of(&[("/a.json", "1")]);
    disk.link("/link.json", "a.json");
    assert_eq!(value(&reader, "/new/b.json"), None);
    reader.set_overlay("/link.json", "2");
    reader.set_overlay("/new/b.json", "3");
    assert_eq!(value(&reader, "/new/b.json").unwrap(), "3");
    reader.clear();
    assert_eq!(value(&reader, "/a.json").unwrap(), "2");
    reader.remove_overlay("/a.json");
    reader.remove_overlay("/new/b.json");
    assert_eq!(value(&reader, "/link.json").unwrap(), "1");
    assert!(!reader.snapshot().is_folder("/new".as_ref()));
}

#[test]
fn dependencies_list_links_files_and_absences() {
    let (disk, reader) = reader_of(&[("/store/a.json", "broken")]);
    disk.link("/app/p", "/store");
    let snapshot = reader.snapshot();
    assert!(snapshot.read("/app/p/a.json".as_ref()).is_err());
    assert!(!snapshot.is_file("/app/p/x/b.json".as_ref()));
    let dependencies = snapshot.into_dependencies();
    assert_eq!(dependencies.files(), ["/app/p", "/store/a.json"].map(Path::new));
    assert_eq!(dependencies.absent(), [Path::new("/store/x/b.json")]);
    assert!(dependencies.is_affected_by("/store/x"));
    assert!(!dependencies.is_affected_by("/store/c.json"));
}

#[test]
fn a_folder_that_decides_an_answer_is_a_dependency() {
    let (disk, reader) = reader_of(&[("/a.json/x", ""), ("/b.json", "1"), ("/d/x", "")]);
    let in_place = dependencies_of(&reader, |files| files.read("/a.json".as_ref()).is_ok());
    let found = dependencies_of(&reader, |files| files.is_folder("/d".as_ref()));
    let passed = dependencies_of(&reader, |files| files.is_file("/d/../b.json".as_ref()));
    assert_eq!(in_place.files(), [Path::new("/a.json")]);
    let inside = [reader.invalidate("/a.json/x"), reader.invalidate("/d/x")];
    assert!(
        !inside[0].affect(&in_place) && !inside[1].affect(&found) && !inside[1].affect(&passed)
    );
    disk.remove("/a.json");
    disk.write("/a.json", "1");
    assert!(reader.invalidate("/a.json").affect(&in_place));
    disk.remove("/d/x");
    let changes = reader.invalidate("/d/x");
    assert!(changes.affect(&found) && changes.affect(&passed));
}

#[test]
fn scripts_are_refused_by_default() {
    let (_, reader) = reader_of(&[("/a.MJS", "export default {}")]);
    let error = reader.snapshot().read("/a.MJS".as_ref()).unwrap_err();
    assert!(error.code() == Code::Script && error.to_string().contains("--allow-js"), "{error}");
}
