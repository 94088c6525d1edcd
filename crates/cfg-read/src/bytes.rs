//! Getting the bytes of a file that has been found.

use std::fmt;
use std::io::{self, Read};
use std::path::Path;

use cfg_tree::{Code, Diagnostic};

use crate::FileKind;
use crate::cache::Cache;
use crate::entry::{Entry, Status};
use crate::limits::Limits;

/// The file's bytes, unless they are `known` already, held to the size limit.
pub(crate) fn read(
    cache: &Cache,
    limits: &Limits,
    entry: &Entry,
    known: Option<Vec<u8>>,
) -> Result<Vec<u8>, Diagnostic> {
    let path = &*entry.path;
    let size = match entry.status {
        Status::Present(FileKind::File { size }) if size <= limits.file_size => size,
        Status::Present(FileKind::File { .. }) => return Err(limits.too_large().in_file(path)),
        _ if entry.is_folder() => return Err(unreadable(path, "it is a folder, not a file")),
        _ => return Err(unreadable(path, "it is not a regular file")),
    };
    if let Some(text) = cache.overlays.text(path) {
        return Ok(text.as_bytes().to_vec());
    }
    tracing::debug!(path = %path.display(), "reading");
    let read = || read_sized(cache.store_of(entry).open(path)?.take(limits.file_size + 1), size);
    match known.map_or_else(read, Ok) {
        Ok(bytes) if bytes.len() as u64 <= limits.file_size => Ok(bytes),
        // It has grown since it was probed.
        Ok(_) => Err(limits.too_large().in_file(path)),
        Err(error) => Err(unreadable(path, error)),
    }
}

/// Reads to the end. A file that gives just its known size, when asked for a byte more, has
/// ended, which saves a system call for each file.
fn read_sized(mut file: impl Read, size: u64) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; size as usize + 1];
    let length = match file.read(&mut bytes) {
        Err(error) if error.kind() == io::ErrorKind::Interrupted => 0,
        other => other?,
    };
    bytes.truncate(length);
    if length == 0 || length as u64 != size {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

pub(crate) fn unreadable(path: &Path, why: impl fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::Io, format!("cannot read `{}`: {why}", path.display())).in_file(path)
}
