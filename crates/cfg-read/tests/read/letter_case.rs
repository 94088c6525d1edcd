use std::path::Path;

use cfg_read::{MemoryFileSystem, Reader};

use crate::{dependencies_of, listed, reader_of, value};

fn ignoring_case(files: &[(&str, &str)]) -> (MemoryFileSystem, Reader) {
    let disk = MemoryFileSystem::ignoring_case();
    files.iter().for_each(|(path, text)| disk.write(path, text));
    (disk.clone(), Reader::builder().file_system(disk).build())
}

#[test]
fn two_spellings_are_one_file_that_has_its_stored_name() {
    let (disk, reader) = ignoring_case(&[("/App/Été.json", "{}"), ("/APP/ΟΔΟΣ", "1")]);
    disk.link("/Link", "aPP");
    let files = reader.snapshot();
    assert!(files.ignores_case());
    let read = |path: &str| files.read(path.as_ref()).unwrap().unwrap();
    for path in ["/app/éTÉ.JSON", "/LINK/été.json"] {
        assert!(read(path).root().unwrap().is_same(read("/App/Été.json").root().unwrap()));
        assert_eq!(read(path).source().file(), Path::new("/App/Été.json"));
    }
    assert_eq!(files.into_dependencies().files(), ["/App/Été.json", "/Link"].map(Path::new));
    assert_eq!(value(&reader, "/app/οδος").unwrap(), "1");
    assert_eq!(listed(&reader, "/APP").unwrap(), "Été.json ΟΔΟΣ");
}

#[test]
fn where_case_matters_they_are_two() {
    let (_, reader) = reader_of(&[("/a.json", "1"), ("/A.json", "2")]);
    assert!(!reader.snapshot().ignores_case());
    let lower = dependencies_of(&reader, |files| files.is_file("/a.json".as_ref()));
    assert!(!reader.set_overlay("/A.json", "3").affect(&lower) && !lower.is_affected_by("/A.json"));
    assert_eq!(value(&reader, "/a.json").unwrap(), "1");
}

#[test]
fn any_spelling_invalidates_all() {
    let (disk, reader) = ignoring_case(&[("/app/a.json", "1")]);
    let both = || ["/app/a.json", "/app/new/b.json"].map(|path| value(&reader, path));
    let [present, absent] = ["/app/a.json", "/app/new/b.json"]
        .map(|path| dependencies_of(&reader, |files| files.read(path.as_ref()).is_ok()));
    assert!(present.is_affected_by("/APP") && absent.is_affected_by("/App/New/B.json"));
    disk.write("/APP/A.json", "2");
    let changes = reader.invalidate("/App/a.JSON");
    assert!(changes.affect(&present) && !changes.affect(&absent) && changes.include("/aPp/A.json"));
    disk.write("/app/NEW/B.json", "3");
    assert!(reader.invalidate("/app/NEW/B.json").affect(&absent));
    assert_eq!(both().map(Option::unwrap), ["2", "3"]);
}

#[test]
fn an_overlay_serves_every_spelling() {
    let (_, reader) = ignoring_case(&[("/app/a.json", "1")]);
    reader.set_overlay("/APP/A.json", "2");
    reader.set_overlay("/app/New/b.json", "3");
    reader.set_overlay("/app/NEW/B.json", "4");
    assert_eq!(value(&reader, "/app/a.json").unwrap(), "2");
    assert_eq!(value(&reader, "/app/new/b.JSON").unwrap(), "4");
    assert_eq!(listed(&reader, "/app").unwrap(), "New/ a.json");
    reader.remove_overlay("/app/a.JSON");
    reader.remove_overlay("/App/new/b.json");
    assert_eq!(value(&reader, "/APP/A.json").unwrap(), "1");
    assert_eq!(listed(&reader, "/app").unwrap(), "a.json");
}

#[test]
fn a_rename_that_changes_only_case_is_seen() {
    for told in ["/app/a.json", "/app/A.json"] {
        let (disk, reader) = ignoring_case(&[("/app/a.json", "1"), ("/app/b.json", "1")]);
        let listing = dependencies_of(&reader, |files| files.entries("/app".as_ref()).is_ok());
        value(&reader, "/app/a.json");
        disk.remove("/app/a.json");
        disk.write("/app/A.json", "1");
        assert!(reader.invalidate(told).affect(&listing), "{told}");
        let files = reader.snapshot();
        assert_eq!(files.real_path("/app/a.json".as_ref()), Some(Path::new("/app/A.json")));
        assert_eq!(listed(&reader, "/app").unwrap(), "A.json b.json");
    }
}
