//! Learning about all the names on the way to a file at once.
//!
//! The cache must know that each folder on a path is no link, which costs a system call for each.
//! Linux can open a path on the condition that none of its names is a link. For a new project's
//! `/repo/app/config/rig.json`, where only `/repo` is known:
//!
//! | The open | What it shows |
//! | --- | --- |
//! | succeeds | `app` and `config` are folders, and these are the bytes of `rig.json` |
//! | finds nothing | some name is absent: `rig.json`, if the other two prove to be folders |
//! | meets a link, or is refused | nothing, so the walk asks name by name |

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::Path;

use cfg_lexical::{is_normal, split_last};

use crate::cache::Cache;
use crate::case::Case;
use crate::entry::{Entry, Status};
use crate::{FileKind, native};

/// Adds the entries for `way`, which starts in `folder`, if one call can tell them. The result is
/// whether it made that call.
pub(crate) fn add_entries(cache: &Cache, folder: &Entry, way: &Path) -> bool {
    if !is_worth_a_try(cache, folder, way) {
        return false;
    }
    match native::read_without_links(&folder.path_of(way.as_os_str())) {
        Ok(Some(bytes)) => add_way(cache, folder, way, Some(bytes)),
        Err(error) if error.kind() == ErrorKind::NotFound => add_way(cache, folder, way, None),
        Ok(None) | Err(_) => {}
    }
    true
}

/// With no `bytes`, one of the names is absent.
fn add_way(cache: &Cache, folder: &Entry, way: &Path, bytes: Option<Vec<u8>>) {
    let Some((folders, file)) = split_last(way) else { return };
    let mut folder = folder;
    for name in folders {
        let next = match bytes {
            Some(_) => add(cache, folder, name, Status::Present(FileKind::Folder), None),
            None => cache.child(folder, name).map(AsRef::as_ref),
        };
        // Another thread may have seen the disk at another time. Its entry is the one that counts.
        let Some(next) = next.filter(|next| next.is_folder()) else { return };
        folder = next;
    }
    let status = match &bytes {
        Some(bytes) => Status::Present(FileKind::File { size: bytes.len() as u64 }),
        None => Status::Absent,
    };
    add(cache, folder, file, status, bytes);
}

/// Only a JSON file is opened before it is known to be a file, and packages are mostly links.
fn is_worth_a_try(cache: &Cache, folder: &Entry, way: &Path) -> bool {
    let way = way.as_os_str().as_encoded_bytes();
    native::CAN_REFUSE_LINKS
        && way.ends_with(b".json")
        && cache.is_native
        && cache.overlays.is_empty()
        && cache.case == Case::Matters
        && folder.is_folder()
        && !folder.is_in_archive()
        && !native::holds_packages(&folder.path)
        && is_normal(way)
        && !way.split(|&byte| byte == b'/').any(|name| name == b"node_modules")
}

fn add<'a>(
    cache: &Cache,
    folder: &'a Entry,
    name: &OsStr,
    status: Status,
    bytes: Option<Vec<u8>>,
) -> Option<&'a Entry> {
    let name = cache.name(name);
    let entry = Entry::new(folder.path_of(name.text).into(), name, status).with_early_bytes(bytes);
    folder.add_child(name, entry).map(AsRef::as_ref)
}

#[cfg(all(test, feature = "openat2", target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn one_call_adds_the_folders_and_the_file() {
        let guard = tempfile::tempdir().unwrap();
        let root = guard.path().canonicalize().unwrap();
        std::fs::create_dir_all(root.join("a/b")).unwrap();
        std::fs::write(root.join("a/b/c.json"), "{}").unwrap();
        let cache = Cache::new(None);
        let top =
            Entry::new(root.into(), cache.name("".as_ref()), Status::Present(FileKind::Folder));
        // An old kernel or a sandbox refuses the call, and nothing must then be added.
        let is_allowed = native::read_without_links(&top.path.join("a/b/c.json")).is_ok();

        assert!(add_entries(&cache, &top, "a/b/c.json".as_ref()));
        let mut names = ["a", "b", "c.json"].into_iter().map(|name| cache.name(name.as_ref()));
        let file = names.try_fold(&top, |folder, name| folder.child(name).map(AsRef::as_ref));
        let bytes = file.and_then(|file| file.contents().take_early_bytes());
        assert_eq!(bytes, if is_allowed { Some(b"{}".to_vec()) } else { None });
        assert!(!add_entries(&cache, &top, "node_modules/p/c.json".as_ref()));
    }
}
