use std::path::Path;

use cfg_read::{MemoryFileSystem, Reader};
use cfg_tree::Code;

fn reader_of(files: &[(&str, &str)]) -> (MemoryFileSystem, Reader) {
    let disk = MemoryFileSystem::new();
    files.iter().for_each(|(path, text)| disk.write(path, text));
    (disk.clone(), Reader::builder().file_system(disk).build())
}

fn value(reader: &Reader, path: &str) -> Option<String> {
    let document = reader.snapshot().read(path.as_ref()).unwrap()?;
    Some(document.root().unwrap().to_string())
}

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
fn after_any_changes_a_reader_agrees_with_a_fresh_one() {
    let files = ["/a/x.json", "/a/y.json", "/b/x.json", "/b/c/x.json"];
    let views = ["/l/x.json", "/l/y.json", "/l/c/x.json", "/m/x.json"];
    for seed in 0..100 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (disk, reader) = reader_of(&[]);
        for step in 0..20 {
            let changed = match random.u8(..4) {
                0 => random.choice(["/l", "/m"]).inspect(|link| {
                    disk.link(link, random.choice(["a", "b", "b/c", "l", "m"]).unwrap());
                }),
                1 => random
                    .choice(["/a", "/b/c", "/l", files[0], files[3]])
                    .inspect(|path| disk.remove(path)),
                _ => random.choice(files).inspect(|file| disk.write(file, step.to_string())),
            };
            reader.invalidate(changed.unwrap());
            let fresh = Reader::builder().file_system(disk.clone()).build();
            for path in files.iter().chain(&views) {
                let read = |reader: &Reader| {
                    let document = reader.snapshot().read(path.as_ref());
                    document.map(|found| found.map(|document| document.source().clone()))
                };
                assert_eq!(read(&reader), read(&fresh), "{path}, seed {seed}, step {step}");
            }
        }
    }
}

#[test]
fn scripts_are_refused_by_default() {
    let (_, reader) = reader_of(&[("/a.MJS", "export default {}")]);
    let error = reader.snapshot().read("/a.MJS".as_ref()).unwrap_err();
    assert!(error.code() == Code::Script && error.to_string().contains("--allow-js"), "{error}");
}
