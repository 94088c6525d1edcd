//! Paths through folders that the cache has not met, of which `openat2` learns several at once.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use cfg_read::{NativeFileSystem, Reader};
use tempfile::TempDir;

use crate::value;

fn tree() -> (TempDir, PathBuf) {
    let (guard, root) = crate::disk::folder();
    for folder in ["a/b/c", "a/b/folder.json", "a/node_modules/@s/p", "other/c"] {
        fs::create_dir_all(root.join(folder)).unwrap();
    }
    for file in
        ["a/b/c/x.json", "a/b/x.json", "a/file", "a/node_modules/@s/p/x.json", "other/c/x.json"]
    {
        fs::write(root.join(file), format!("{file:?}")).unwrap();
    }
    fs::write(root.join("a/b/empty.json"), "").unwrap();
    fs::write(root.join("a/b/large.json"), format!("{}1", " ".repeat(100_000))).unwrap();
    for (link, target) in [
        ("a/link", "../other"),
        ("a/b/link.json", "c/x.json"),
        ("a/b/gone", "nowhere"),
        ("a/b/loop", "loop"),
    ] {
        symlink(target, root.join(link)).unwrap();
    }
    let made = std::process::Command::new("mkfifo").arg(root.join("a/b/pipe.json")).status();
    assert!(made.unwrap().success());
    (guard, root)
}

/// What reading `path` gives, what that rests on, and what is then known of each name on its way.
fn outcome(reader: &Reader, path: &Path) -> String {
    let files = reader.snapshot();
    let (read, rest_on) = files.track(|| files.read(path));
    let read = read.map(|found| found.map(|it| (it.source().clone(), it.source().text().len())));
    let way = path.ancestors().map(|each| (files.is_folder(each), files.real_path(each)));
    format!("{read:?} {:?} {:?} {:?}", rest_on.files(), rest_on.absent(), Vec::from_iter(way))
}

#[test]
fn any_path_gives_what_asking_name_by_name_does() {
    let (_guard, root) = tree();
    let folders = "a a/b a/b/c a/link a/link/c a/file a/file/c a/no a/no/c a/b/gone a/b/loop \
                   a/b/../b a/link/../a/b a/./b a//b a/node_modules/@s/p a/b/folder.json";
    for folder in folders.split(' ') {
        for name in ["x", "no", "empty", "large", "link", "pipe", "folder"] {
            let path = root.join(format!("{folder}/{name}.json"));
            // A file system that is handed in is asked about one name at a time.
            let name_by_name = Reader::builder().file_system(NativeFileSystem::default()).build();
            assert_eq!(outcome(&Reader::new(), &path), outcome(&name_by_name, &path), "{path:?}");
        }
    }
}

#[test]
fn a_folder_that_becomes_a_link_is_followed_after_its_invalidation() {
    let (_guard, root) = tree();
    let (reader, file) = (Reader::new(), root.join("a/b/c/x.json"));
    assert_eq!(value(&reader, &file).unwrap(), r#""a/b/c/x.json""#);
    fs::remove_dir_all(root.join("a/b")).unwrap();
    symlink("../other", root.join("a/b")).unwrap();
    reader.invalidate(root.join("a/b"));
    assert_eq!(value(&reader, &file).unwrap(), r#""other/c/x.json""#);
}

#[test]
fn a_part_of_the_work_depends_on_a_link_that_was_followed_just_before_it() {
    let (_guard, root) = tree();
    let (reader, file) = (Reader::new(), root.join("a/link/c/x.json"));
    let files = reader.snapshot();
    assert!(files.is_file(&file));
    let (_, part) = files.track(|| files.read(&file));
    assert_eq!(part.files(), [root.join("a/link"), root.join("other/c/x.json")]);

    assert!(files.is_file(&file));
    let other = files.read(&root.join("a/b/x.json")).unwrap().unwrap();
    assert_eq!(other.source().file(), root.join("a/b/x.json"));
}
