//! The operating system's files.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use cfg_lexical::split_last;

use crate::{EntryKind, FileKind, FileSystem, FolderEntry};

/// The operating system's files.
///
/// Case is ignored on Windows. Elsewhere it is ignored if the disk of the working folder ignores
/// it, as those of macOS do by default.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct NativeFileSystem;

impl FileSystem for NativeFileSystem {
    fn probe(&self, path: &Path) -> io::Result<FileKind> {
        if is_probably_a_link(path) {
            match fs::read_link(path) {
                Ok(target) => return Ok(FileKind::Link(target)),
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(error),
                Err(_) => {}
            }
        }
        let metadata = fs::symlink_metadata(path)?;
        Ok(match metadata.file_type() {
            kind if kind.is_symlink() => FileKind::Link(fs::read_link(path)?),
            kind if kind.is_dir() => FileKind::Folder,
            kind if kind.is_file() => FileKind::File { size: metadata.len() },
            _ => FileKind::Other,
        })
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(platform::open(path)?))
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let entries = self.entries(folder).unwrap_or_default();
        entries.iter().map(|entry| entry.name().to_owned()).collect()
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let kind = match entry.file_type() {
                Ok(kind) if kind.is_file() => EntryKind::File,
                Ok(kind) if kind.is_dir() => EntryKind::Folder,
                Ok(kind) if kind.is_symlink() => EntryKind::Link,
                Ok(_) => EntryKind::Other,
                // It was deleted since the listing began.
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                Err(error) => return Err(error),
            };
            entries.push(FolderEntry::new(entry.file_name(), kind));
        }
        Ok(entries)
    }

    fn ignores_case(&self) -> bool {
        ignores_case(real_working_folder().as_deref())
    }
}

pub(crate) use platform::ignores_case;

/// Whether [`read_without_links`] can work.
pub(crate) const CAN_REFUSE_LINKS: bool = cfg!(all(feature = "openat2", target_os = "linux"));

/// The working folder, where the system gives it without links.
pub(crate) fn real_working_folder() -> Option<PathBuf> {
    if cfg!(unix) { std::env::current_dir().ok() } else { None }
}

/// In a monorepo, each project's packages are links. Reading one at once saves a system call, and
/// a wrong guess costs one.
fn is_probably_a_link(path: &Path) -> bool {
    split_last(path).is_some_and(|(folder, name)| {
        !name.as_encoded_bytes().starts_with(b"@") && holds_packages(folder)
    })
}

/// Whether `folder` is a `node_modules`, or a scope such as `@types`.
pub(crate) fn holds_packages(folder: &Path) -> bool {
    split_last(folder)
        .is_some_and(|(_, name)| matches!(name.as_encoded_bytes(), b"node_modules" | [b'@', ..]))
}

/// Whether nothing is at `path`, by the cheapest system call that tells.
pub(crate) fn is_absent(path: &Path) -> bool {
    fs::read_link(path).is_err_and(|error| error.kind() == io::ErrorKind::NotFound)
}

/// Probes `path`, and gives the file's bytes too if that costs nothing more.
///
/// A JSON file that is asked about is nearly always read next. Opening it at once saves the call
/// that asks what it is.
pub(crate) fn probe_and_read(path: &Path) -> io::Result<(FileKind, Option<Vec<u8>>)> {
    if path.as_os_str().as_encoded_bytes().ends_with(b".json") {
        match platform::open_and_read_if_small(path) {
            Ok(Some(bytes)) => {
                return Ok((FileKind::File { size: bytes.len() as u64 }, Some(bytes)));
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(error),
            // A link, a folder, a pipe, a large file or a forbidden one.
            Ok(None) | Err(_) => {}
        }
    }
    Ok((NativeFileSystem.probe(path)?, None))
}

/// The whole of a small regular file, or an error if any name in `path` is a link.
#[cfg(all(feature = "openat2", target_os = "linux"))]
pub(crate) fn read_without_links(path: &Path) -> io::Result<Option<Vec<u8>>> {
    use rustix::fs::{CWD, Mode, OFlags, ResolveFlags, openat2};
    let harmless = OFlags::from_bits_retain(platform::HARMLESS.cast_unsigned());
    let flags = OFlags::RDONLY | OFlags::CLOEXEC | harmless;
    let file = openat2(CWD, path, flags, Mode::empty(), ResolveFlags::NO_SYMLINKS)?;
    platform::read_if_small(&file.into())
}

#[cfg(not(all(feature = "openat2", target_os = "linux")))]
pub(crate) fn read_without_links(_: &Path) -> io::Result<Option<Vec<u8>>> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(unix)]
mod platform {
    use std::ffi::OsStr;
    use std::fs::{self, File};
    use std::io;
    use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
    use std::path::Path;

    /// Opening a pipe waits for a writer, and opening a terminal may adopt it.
    pub(super) const HARMLESS: i32 = libc::O_NONBLOCK | libc::O_NOCTTY;

    /// A disk gives a read at least one page if the file has that much, so less is the whole file.
    const PAGE: usize = 4096;

    /// The file may have been replaced by a pipe since it was probed.
    pub(super) fn open(path: &Path) -> io::Result<File> {
        match File::options().read(true).custom_flags(HARMLESS).open(path) {
            // A file server holds a lease on this regular file, and will give it up.
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => File::open(path),
            opened => opened,
        }
    }

    /// A link is not followed.
    pub(super) fn open_and_read_if_small(path: &Path) -> io::Result<Option<Vec<u8>>> {
        let flags = HARMLESS | libc::O_NOFOLLOW;
        read_if_small(&File::options().read(true).custom_flags(flags).open(path)?)
    }

    /// The whole of a small regular file. Anything else gives `None` or an error, and loses no
    /// data: a read at an offset fails on a pipe or a terminal.
    pub(super) fn read_if_small(file: &File) -> io::Result<Option<Vec<u8>>> {
        let mut page = [0; PAGE];
        let length = file.read_at(&mut page, 0)?;
        // Devices give nothing, or all that is asked.
        if length > 0 && length < PAGE {
            return Ok(Some(page[..length].to_vec()));
        }
        let metadata = file.metadata()?;
        if !metadata.is_file() || metadata.len() > 16 * PAGE as u64 {
            return Ok(None);
        }
        let mut bytes = vec![0; metadata.len() as usize + 1];
        let length = file.read_at(&mut bytes, 0)?;
        bytes.truncate(length);
        Ok(if length as u64 == metadata.len() { Some(bytes) } else { None })
    }

    /// Tries another spelling of the working folder, or of the nearest above it with a letter.
    pub(crate) fn ignores_case(working_folder: Option<&Path>) -> bool {
        for folder in working_folder.into_iter().flat_map(Path::ancestors) {
            let name = folder.file_name().unwrap_or_default();
            let spellings = [OsStr::to_ascii_uppercase, OsStr::to_ascii_lowercase];
            if let Some(other) = spellings.iter().map(|spell| spell(name)).find(|it| it != name) {
                let identity = |path: &Path| {
                    fs::symlink_metadata(path).ok().map(|metadata| (metadata.dev(), metadata.ino()))
                };
                let found = identity(&folder.with_file_name(other));
                return found.is_some() && found == identity(folder);
            }
        }
        cfg!(target_os = "macos")
    }
}

#[cfg(not(unix))]
mod platform {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn open(path: &Path) -> io::Result<File> {
        File::open(path)
    }

    pub(super) fn open_and_read_if_small(_: &Path) -> io::Result<Option<Vec<u8>>> {
        Ok(None)
    }

    pub(crate) fn ignores_case(_: Option<&Path>) -> bool {
        cfg!(windows)
    }
}
