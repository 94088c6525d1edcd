//! Which of the things that a walk meets are dependencies.

use std::ffi::OsStr;
use std::path::{Component, PathBuf};
use std::sync::Arc;

use crate::dependencies::Record;
use crate::entry::{Entry, Status};
use crate::walk::Visitor;

impl Visitor for Record {
    fn looked_up(&mut self, _: &Entry, _: &OsStr, entry: Option<&Entry>) {
        // A folder on the way is above what is found, or above the path that is noted as absent.
        let Some(entry) = entry.filter(|entry| !entry.is_folder()) else { return };
        // A watcher cannot watch the members of an archive. The archive itself is on the way.
        if matches!(entry.status, Status::Present(_) | Status::Failed(_)) && !entry.is_in_archive()
        {
            note(&mut self.present, &entry.path);
        }
    }

    fn left(&mut self, folder: &Entry) {
        note(&mut self.folders, &folder.path);
    }
}

/// The same few links and folders recur within a load, so a look at the latest saves most repeats.
pub(crate) const RECENT: usize = 8;

pub(crate) fn note<T: ?Sized>(noted: &mut Vec<Arc<T>>, item: &Arc<T>) {
    if !noted.iter().rev().take(RECENT).any(|seen| Arc::ptr_eq(seen, item)) {
        noted.push(Arc::clone(item));
    }
}

/// What `/absent/../a` leads to is not below `/absent`, so all that may appear there matters.
pub(crate) fn before_going_up(absent: PathBuf) -> PathBuf {
    // With no branch for each byte, this takes a fraction of the time of parsing the path.
    let bytes = absent.as_os_str().as_encoded_bytes();
    let pairs = bytes.iter().zip(bytes.iter().skip(1));
    if !pairs.fold(false, |found, (&a, &b)| found | ((a == b'.') & (b == b'.'))) {
        return absent;
    }
    absent.components().take_while(|name| *name != Component::ParentDir).collect()
}
