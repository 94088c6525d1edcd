//! A program of its own, since it changes the working folder.
#![cfg(unix)]

use std::fs;

use cfg_read::Reader;

#[test]
fn a_working_folder_that_becomes_a_link_is_seen_after_an_invalidation_or_a_clear() {
    let folder = tempfile::tempdir().unwrap();
    let root = fs::canonicalize(folder.path()).unwrap();
    let (old, new) = (root.join("old"), root.join("new"));
    fs::create_dir(&old).unwrap();
    std::env::set_current_dir(&old).unwrap();
    let readers = [Reader::new(), Reader::new()];
    assert_eq!(readers[0].snapshot().real_path(&old), Some(&*old));

    fs::rename(&old, &new).unwrap();
    std::os::unix::fs::symlink("new", &old).unwrap();
    readers[0].invalidate(&old);
    readers[1].clear();
    for reader in readers {
        assert_eq!(reader.snapshot().real_path(&old), Some(&*new));
    }
}
