//! The operating system's files.

use std::fs;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU32, Ordering};

use cfg_read::Reader;
use cfg_tree::Code;
use tempfile::TempDir;

use crate::value;

pub(crate) fn folder() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let real = Reader::new().snapshot().real_path(folder.path()).unwrap().to_owned();
    (folder, real)
}

#[test]
fn a_file_of_any_size_is_read_whole() {
    let (_guard, root) = folder();
    for size in [0, 1, 4095, 4096, 4097, 65_536, 65_537, 300_000] {
        for name in ["a.json", "a.txt"] {
            let text: String = ('a'..='z').cycle().take(size).collect();
            fs::write(root.join(name), &text).unwrap();
            let source = Reader::new().snapshot().text(&root.join(name)).unwrap().unwrap();
            assert!(source.text() == text, "{name} of {size} bytes");
        }
    }
}

#[test]
fn bytes_are_as_stored_now_and_text_is_decoded_once() {
    let (_guard, root) = folder();
    let (file, reader) = (root.join("a.json"), Reader::new());
    fs::write(&file, b"\xef\xbb\xbf1\r\n").unwrap();
    let files = reader.snapshot();
    assert_eq!(files.bytes(&file).unwrap().unwrap(), b"\xef\xbb\xbf1\r\n");
    fs::write(&file, "2").unwrap();
    assert_eq!(files.bytes(&file).unwrap().unwrap(), b"2");
    let first = files.text(&file).unwrap().unwrap();
    fs::write(&file, "3").unwrap();
    assert_eq!(files.text(&file).unwrap().unwrap(), first);
    assert_eq!(files.bytes(&root.join("absent")).unwrap(), None);
}

#[test]
fn a_file_that_changes_between_its_probe_and_its_read_is_read_whole_or_refused() {
    let (_guard, root) = folder();
    let file = root.join("a.jsonc");
    let after = |change: &dyn Fn()| {
        fs::write(&file, "[1, 2]").unwrap();
        let reader = Reader::builder().max_file_size(100).build();
        let files = reader.snapshot();
        assert!(files.is_file(&file));
        change();
        let document = files.read(&file).map_err(|error| error.code())?;
        Ok(document.unwrap().root().unwrap().to_string())
    };
    assert_eq!(after(&|| fs::write(&file, "[1, 2, 3, 4]").unwrap()), Ok("[1,2,3,4]".into()));
    assert_eq!(after(&|| fs::write(&file, "1").unwrap()), Ok("1".into()));
    assert_eq!(after(&|| fs::write(&file, "1".repeat(101)).unwrap()), Err(Code::Limit));
    assert_eq!(after(&|| fs::remove_file(&file).unwrap()), Err(Code::Io));
}

#[test]
fn a_read_that_begins_after_an_invalidation_sees_the_change() {
    const LAST: u32 = 200;
    let (_guard, root) = folder();
    let file = |number: u32| root.join(format!("d{}/a.json", number % 5));
    let (reader, published) = (Reader::new(), AtomicU32::new(0));
    let write = |number| {
        fs::create_dir_all(file(number).parent().unwrap()).unwrap();
        fs::write(root.join("new"), number.to_string()).unwrap();
        // Windows refuses while a reader has the file open.
        while fs::rename(root.join("new"), file(number)).is_err() {}
        reader.invalidate(file(number));
        published.store(number, Ordering::SeqCst);
    };
    write(0);
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                loop {
                    let number = published.load(Ordering::SeqCst);
                    // This races with the next write, to leave something stale if it can.
                    let _ = reader.snapshot().read(&file(number + 1));
                    let seen: u32 = value(&reader, file(number)).unwrap().parse().unwrap();
                    assert!(seen >= number, "{seen} was read after {number} was written");
                    if number == LAST {
                        break;
                    }
                }
            });
        }
        (1..=LAST).for_each(write);
    });
}

#[test]
fn a_spelling_that_the_disk_takes_leads_to_the_stored_file() {
    let (_guard, root) = folder();
    fs::write(root.join("Name.json"), "1").unwrap();
    let (other, reader) = (root.join("nAME.json"), Reader::new());
    let expected = if other.exists() { Some(root.join("Name.json")) } else { None };
    assert_eq!(reader.snapshot().real_path(&other), expected.as_deref());
}

#[cfg(unix)]
mod unix {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    use std::os::unix::process::CommandExt;
    use std::path::Path;
    use std::process::Command;

    use super::*;
    use crate::{dependencies_of, listed};

    fn make_pipe(path: &Path) {
        assert!(Command::new("mkfifo").arg(path).status().unwrap().success());
    }

    #[test]
    fn links_are_followed_watched_and_may_loop() {
        let (_guard, root) = folder();
        let reader = Reader::new();
        for (name, text) in [("one", "1"), ("two", "2")] {
            fs::create_dir_all(root.join(name).join("in")).unwrap();
            fs::write(root.join(name).join("a.json"), text).unwrap();
        }
        let links = [
            ("l", "one/in"),
            ("a.json", "l/../a.json"),
            ("loop.json", "loop.json"),
            ("gone.json", "x"),
        ];
        for (name, target) in links {
            symlink(target, root.join(name)).unwrap();
        }
        let dependencies =
            dependencies_of(&reader, |files| files.read(&root.join("a.json")).is_ok());
        assert_eq!(dependencies.files(), ["a.json", "l", "one/a.json"].map(|name| root.join(name)));
        fs::remove_file(root.join("l")).unwrap();
        symlink(root.join("two/in"), root.join("l")).unwrap();
        assert!(reader.invalidate(root.join("l")).affect(&dependencies));
        assert_eq!(value(&reader, root.join("a.json")).unwrap(), "2");
        assert_eq!(value(&reader, root.join("gone.json")), None);
        let error = reader.snapshot().read(&root.join("loop.json")).unwrap_err();
        assert!(error.message().contains("form a loop"), "{error}");
        assert_eq!(listed(&reader, &root).unwrap(), "a.json@ gone.json@ l@ loop.json@ one/ two/");
    }

    #[test]
    fn what_is_no_regular_file_is_refused_at_once() {
        let (_guard, root) = folder();
        let reader = Reader::new();
        make_pipe(&root.join("pipe.json"));
        make_pipe(&root.join("pipe.yaml"));
        symlink("/dev/zero", root.join("device.json")).unwrap();
        fs::create_dir(root.join("folder.json")).unwrap();
        // What waits in the pipe is for someone else.
        let mut pipe =
            fs::File::options().read(true).write(true).open(root.join("pipe.json")).unwrap();
        std::io::Write::write_all(&mut pipe, b"{}").unwrap();
        make_pipe(&root.join("idle.json"));
        for name in ["pipe.json", "idle.json", "pipe.yaml", "device.json", "folder.json"] {
            let error = reader.snapshot().read(&root.join(name)).unwrap_err();
            assert!(error.code() == Code::Io && error.message().contains("not a"), "{error}");
        }
        std::io::Write::write_all(&mut pipe, b"!").unwrap();
        let mut waiting = [0; 8];
        let length = std::io::Read::read(&mut pipe, &mut waiting).unwrap();
        assert_eq!(&waiting[..length], b"{}!");
    }

    #[test]
    fn a_file_that_becomes_a_pipe_does_not_hang_its_read() {
        let (_guard, root) = folder();
        let (file, reader) = (root.join("a.jsonc"), Reader::new());
        fs::write(&file, "1").unwrap();
        let files = reader.snapshot();
        assert!(files.is_file(&file));
        fs::remove_file(&file).unwrap();
        make_pipe(&file);
        assert!(files.read(&file).unwrap().unwrap().is_empty());
    }

    #[test]
    fn what_is_forbidden_is_an_error_until_it_is_allowed() {
        let (_guard, root) = folder();
        if root.metadata().unwrap().uid() == 0 {
            return run_as_nobody("disk::unix::what_is_forbidden_is_an_error_until_it_is_allowed");
        }
        let (folder, reader) = (root.join("d"), Reader::new());
        let file = folder.join("a.json");
        fs::create_dir(&folder).unwrap();
        fs::write(&file, "1").unwrap();
        let set_mode = |path: &Path, mode| {
            fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
            reader.invalidate(path)
        };
        for locked in [&file, &folder] {
            set_mode(locked, 0o000);
            let files = reader.snapshot();
            let error = files.read(&file).unwrap_err();
            assert!(error.code() == Code::Io && error.message().contains("denied"), "{error}");
            assert!(files.is_file(&file), "no search may pass over it");
            assert!(set_mode(locked, 0o700).affect(&files.into_dependencies()));
            assert_eq!(value(&reader, &file).unwrap(), "1");
        }
        // A folder that can be entered but not listed.
        set_mode(&folder, 0o100);
        let files = reader.snapshot();
        assert_eq!(files.entries(&folder).unwrap_err().file(), Some(&*folder));
        assert_eq!(value(&reader, &file).unwrap(), "1");
        assert!(set_mode(&folder, 0o700).affect(&files.into_dependencies()));
        assert_eq!(listed(&reader, &folder).unwrap(), "a.json");
    }

    /// Nothing is forbidden to root, so it has the test run by a user with no rights.
    fn run_as_nobody(test: &str) {
        const NOBODY: u32 = 65_534;
        // That user may have no way to the folder that this program is in.
        let program = match Path::new("/proc/self/exe") {
            own if own.exists() => own.to_owned(),
            _ => std::env::current_exe().unwrap(),
        };
        let mut command = Command::new(program);
        command
            .args(["--exact", test])
            .uid(NOBODY)
            .gid(NOBODY)
            .current_dir("/")
            .env("TMPDIR", "/tmp");
        let report = String::from_utf8(command.output().unwrap().stdout).unwrap();
        assert!(report.contains("1 passed"), "{report}");
    }
}

#[test]
#[cfg(unix)]
fn a_peek_gives_what_a_look_does() {
    let (_guard, root) = folder();
    fs::create_dir(root.join("folder")).unwrap();
    fs::write(root.join("folder/a.json"), "{}").unwrap();
    for (link, target) in [("link", "folder"), ("broken", "gone"), ("loop", "loop")] {
        std::os::unix::fs::symlink(target, root.join(link)).unwrap();
    }
    let reader = Reader::new();
    for has_overlay in [false, true] {
        for (name, is_file) in [
            ("folder", false),
            ("link/a.json", true),
            ("link/a.json/b", false),
            ("link/unsaved.json", has_overlay),
            ("broken", false),
            ("loop/a.json", true),
        ] {
            let (files, path) = (reader.snapshot(), root.join(name));
            assert_eq!([files.peek_file(&path), files.is_file(&path)], [is_file; 2], "{name}");
        }
        reader.set_overlay(root.join("folder/unsaved.json"), "{}");
    }
}
