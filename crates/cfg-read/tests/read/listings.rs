use std::ffi::OsString;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Arc, Mutex};

use cfg_read::{EntryKind, FileKind, FileSystem, FolderEntry, MemoryFileSystem, Reader};

use crate::{dependencies_of, listed, reader_of};

#[test]
fn a_listing_is_sorted_and_has_overlays_and_the_folders_they_imply() {
    let (disk, reader) = reader_of(&[("/d/b", ""), ("/d/Z/x/y", ""), ("/d/b.c", ""), ("/e", "")]);
    disk.link("/d/l", "Z");
    assert_eq!(listed(&reader, "/d").unwrap(), "Z/ b b.c l@");
    for path in ["/d/a", "/d/b", "/d/new/deep/c", "/d/new/d", "/d/l/through"] {
        reader.set_overlay(path, "");
    }
    assert_eq!(listed(&reader, "/d").unwrap(), "Z/ a b b.c l@ new/");
    assert_eq!(listed(&reader, "/d/new").unwrap(), "d deep/");
    assert_eq!(listed(&reader, "/d/l").unwrap(), "through x/");
    for path in ["/d/b", "/d/new/deep/c", "/d/new/d"] {
        reader.remove_overlay(path);
    }
    assert_eq!(listed(&reader, "/d").unwrap(), "Z/ a b b.c l@");
    assert_eq!([listed(&reader, "/d/new"), listed(&reader, "/e")], [None, None]);
}

#[test]
fn a_listing_depends_on_names_and_kinds_alone() {
    type Change = fn(&MemoryFileSystem);
    let cases: [(&str, Change, bool); 9] = [
        ("/d/a", |disk| disk.write("/d/a", "edited"), false),
        ("/d/sub/new", |disk| disk.write("/d/sub/new", ""), false),
        ("/d/never", |_| (), false),
        ("/other", |disk| disk.write("/other", ""), false),
        ("/d/new", |disk| disk.write("/d/new", ""), true),
        ("/d/new/deep/c", |disk| disk.write("/d/new/deep/c", ""), true),
        ("/d/a", |disk| disk.remove("/d/a"), true),
        ("/d/a", |disk| disk.link("/d/a", "sub"), true),
        ("/d/sub/b", |disk| disk.remove("/d/sub/b"), true),
    ];
    for (path, change, is_affected) in cases {
        let (disk, reader) = reader_of(&[("/d/a", ""), ("/d/sub/b", "")]);
        let before = listed(&reader, "/d");
        let dependencies = dependencies_of(&reader, |files| files.entries("/d".as_ref()).is_ok());
        assert_eq!(dependencies.folders(), [Path::new("/d")]);
        change(&disk);
        assert_eq!(reader.invalidate(path).affect(&dependencies), is_affected, "{path}");
        assert_eq!(listed(&reader, "/d") != before, is_affected, "{path}");
        assert!(dependencies.is_affected_by(path) || !is_affected, "{path}");
    }
}

#[test]
fn typing_in_a_file_leaves_the_listing_alone() {
    let (_, reader) = reader_of(&[("/d/a", "")]);
    let listing = || dependencies_of(&reader, |files| files.entries("/d".as_ref()).is_ok());
    let first = listing();
    assert!(!reader.set_overlay("/d/a", "1").affect(&first));
    assert!(reader.set_overlay("/d/b", "1").affect(&first));
    let second = listing();
    assert!(!reader.set_overlay("/d/b", "12").affect(&second));
    assert!(reader.remove_overlay("/d/b").affect(&second));
}

/// Lists with kinds, and writes down what it is asked.
struct Spy(MemoryFileSystem, Arc<Mutex<Vec<String>>>);

impl FileSystem for Spy {
    fn probe(&self, path: &Path) -> io::Result<FileKind> {
        self.1.lock().unwrap().push(format!("probe {}", path.file_name().unwrap().display()));
        self.0.probe(path)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        self.0.open(path)
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        self.1.lock().unwrap().push(format!("list {}", folder.file_name().unwrap().display()));
        if folder.ends_with("locked") {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        self.0.entries(folder)
    }
}

#[test]
fn a_walk_lists_each_folder_once_and_probes_nothing_in_it() {
    let (disk, _) = reader_of(&[("/d/a", ""), ("/d/sub/b", ""), ("/d/locked/c", "")]);
    let calls = Arc::default();
    let reader = Reader::builder().file_system(Spy(disk, Arc::clone(&calls))).build();
    for folder in ["/d", "/d/sub", "/d", "/d/sub"] {
        listed(&reader, folder).unwrap();
    }
    assert_eq!(*calls.lock().unwrap(), ["probe d", "list d", "list sub"]);
    let error = reader.snapshot().entries("/d/locked".as_ref()).unwrap_err();
    assert_eq!(error.file(), Some(Path::new("/d/locked")));
}

#[test]
fn a_file_system_that_only_lists_names_has_entries_too() {
    struct Names;
    impl FileSystem for Names {
        fn probe(&self, path: &Path) -> io::Result<FileKind> {
            if path.ends_with("gone") {
                Err(io::ErrorKind::NotFound.into())
            } else {
                Ok(FileKind::Folder)
            }
        }

        fn open(&self, _: &Path) -> io::Result<Box<dyn Read + '_>> {
            Err(io::ErrorKind::NotFound.into())
        }

        fn list(&self, _: &Path) -> Vec<OsString> {
            vec!["gone".into(), "here".into()]
        }
    }
    assert_eq!(Names.entries("/".as_ref()).unwrap(), [FolderEntry::new("here", EntryKind::Folder)]);
}
