//! One piece of work's view of the files.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::OsString;
use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_tree::{Code, Diagnostic, Source};

use crate::cache::{Cache, DeadEnd, Entry, Status};
use crate::dependencies::Record;
use crate::reader::rooted;
use crate::{Dependencies, Document, EntryKind, FileKind, FolderEntry, Reader, decode};

/// A view of the files that an invalidation on another thread does not disturb. It notes each
/// path that it is asked about as a dependency.
///
/// Links are followed. A relative path is relative to the working folder.
pub struct Snapshot<'a> {
    reader: &'a Reader,
    cache: Arc<Cache>,
    record: RefCell<Record>,
}

impl<'a> Snapshot<'a> {
    pub(crate) fn new(reader: &'a Reader, cache: Arc<Cache>) -> Self {
        Self { reader, cache, record: RefCell::default() }
    }

    /// The reader that it came from.
    pub fn reader(&self) -> &'a Reader {
        self.reader
    }

    /// Whether it shows just the operating system's files, with no overlay.
    pub fn is_native(&self) -> bool {
        self.reader.is_native() && self.cache.overlay.is_empty()
    }

    /// Whether `path` is a regular file. A path that cannot be examined, such as a looping link,
    /// counts as one, so that reading it tells why and no search passes over it in silence.
    pub fn is_file(&self, path: &Path) -> bool {
        matches!(self.locate(path), Ok(Some((_, FileKind::File { .. }))) | Err(_))
    }

    /// Whether `path` is a folder.
    pub fn is_folder(&self, path: &Path) -> bool {
        matches!(self.locate(path), Ok(Some((_, FileKind::Folder))))
    }

    /// `path` without links, if it exists.
    pub fn real_path(&self, path: &Path) -> Option<&Path> {
        self.locate(path).ok()?.map(|(entry, _)| &*entry.path)
    }

    /// The names in a folder, for an error message. They are not cached, and no dependency.
    pub fn list(&self, folder: &Path) -> Vec<OsString> {
        self.real_path(folder).map(|real| self.cache.disk.list(real)).unwrap_or_default()
    }

    /// What a folder holds, sorted by the bytes of the names, or `None` if `folder` is no folder.
    /// Files that only an overlay has are listed, and so are the folders that they imply.
    ///
    /// The listing is cached, and is a dependency: a name that appears, goes or changes its kind
    /// affects the work, and an edit of a file's content does not.
    ///
    /// # Errors
    ///
    /// `io`, naming the folder, if it cannot be read.
    pub fn entries(&self, folder: &Path) -> Result<Option<&[FolderEntry]>, Diagnostic> {
        let Some((entry, FileKind::Folder)) = self.locate(folder)? else { return Ok(None) };
        self.depend_on_absent(entry.path.to_path_buf());
        let list = || {
            let mut entries = match self.cache.disk.entries(&entry.path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
                listed => listed.map_err(|error| unreadable(&entry.path, error))?,
            };
            for below in self.cache.overlay.keys().flat_map(|file| file.strip_prefix(&entry.path)) {
                let kind =
                    if below.iter().count() == 1 { EntryKind::File } else { EntryKind::Folder };
                entries.extend(below.iter().next().map(|name| FolderEntry::new(name, kind)));
            }
            entries.sort_by(|a, b| a.name().cmp(b.name()));
            entries.dedup_by(|a, b| a.name() == b.name());
            Ok(entries.into())
        };
        entry.listing.get_or_init(list).as_deref().map(Some).map_err(Clone::clone)
    }

    /// Whether names that differ only in letter case lead to one file.
    pub fn ignores_case(&self) -> bool {
        self.cache.disk.ignores_case()
    }

    /// Whether the file that `path` leads to is read from an overlay.
    pub fn has_overlay(&self, path: &Path) -> bool {
        self.real_path(path).is_some_and(|real| self.cache.overlay.contains_key(real))
    }

    /// A file's bytes as they are stored, or its overlay's, or `None` if nothing is at `path`.
    /// They are not cached: each call reads the file again.
    ///
    /// # Errors
    ///
    /// `io` if it is no regular file or cannot be read, and `limit`.
    pub fn bytes(&self, path: &Path) -> Result<Option<Vec<u8>>, Diagnostic> {
        let Some((entry, kind)) = self.locate(path)? else { return Ok(None) };
        self.content(entry, kind).map(Some)
    }

    /// A file's decoded text, whose lines end in `\n`, or `None` if nothing is at `path`. It is
    /// cached. What cannot be decoded is U+FFFD.
    ///
    /// # Errors
    ///
    /// `io`, `encoding` or `limit`.
    pub fn text(&self, path: &Path) -> Result<Option<Source>, Diagnostic> {
        let Some((entry, kind)) = self.locate(path)? else { return Ok(None) };
        let read = || {
            let decoded = decode::decode(&entry.path, self.content(entry, kind)?)?;
            Ok(Source::new(&*entry.path, decoded.text))
        };
        entry.text.get_or_init(read).clone().map(Some)
    }

    /// The parsed file, or `None` if nothing is at `path`. The last name in `path` chooses the
    /// format.
    ///
    /// # Errors
    ///
    /// `io` if it is no regular file or cannot be read; `encoding`, `syntax`, `limit` or `script`.
    pub fn read(&self, path: &Path) -> Result<Option<Document>, Diagnostic> {
        self.read_partial(path)?.map(Document::strict).transpose()
    }

    /// As [`read`](Self::read), but a file with faults gives what can be known of it, and lists
    /// them as its [`errors`](Document::errors).
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), if nothing can be known of the file.
    pub fn read_partial(&self, path: &Path) -> Result<Option<Document>, Diagnostic> {
        let Some((entry, kind)) = self.locate(path)? else { return Ok(None) };
        let formats = self.reader.formats();
        let format = formats.of(path);
        let parse = || formats.parse(format, &entry.path, self.content(entry, kind)?);
        match &**entry.document.get_or_init(|| Box::new((format, parse()))) {
            (cached, document) if *cached == format => document.clone().map(Some),
            // A link whose name implies another format than its target's.
            _ => parse().map(Some),
        }
    }

    /// What `digest` makes of a file's decoded text, for files that need no tree. The result is
    /// cached by file and type, so one type must always come from the same function.
    ///
    /// # Errors
    ///
    /// `io`, `encoding` or `limit`.
    pub fn digest<T: Any + Send + Sync>(
        &self,
        path: &Path,
        digest: fn(&str) -> T,
    ) -> Result<Option<Arc<T>>, Diagnostic> {
        let Some((entry, kind)) = self.locate(path)? else { return Ok(None) };
        let make = || -> Result<Arc<T>, Diagnostic> {
            let decoded = decode::decode(&entry.path, self.content(entry, kind)?)?;
            Ok(Arc::new(digest(&decoded.text)))
        };
        let cached = entry.digest.get_or_init(|| Ok(make()?)).clone()?;
        cached.downcast().or_else(|_| make()).map(Some)
    }

    /// Notes that the work would change if something appeared at `path`.
    pub fn depend_on_absent(&self, path: PathBuf) {
        self.record.borrow_mut().absent.push(path);
    }

    /// Notes that the work uses an earlier result with these dependencies.
    pub fn depend_on(&self, dependencies: &Dependencies) {
        self.record.borrow_mut().included.push(dependencies.clone());
    }

    /// Runs part of the work, and gives that part's dependencies too.
    pub fn track<T>(&self, work: impl FnOnce() -> T) -> (T, Dependencies) {
        let outer = self.record.take();
        let result = work();
        let inner = Dependencies::new(self.record.replace(outer));
        self.depend_on(&inner);
        (result, inner)
    }

    /// All that the work depends on.
    pub fn into_dependencies(self) -> Dependencies {
        Dependencies::new(self.record.into_inner())
    }

    fn locate(&self, path: &Path) -> Result<Option<(&Entry, &FileKind)>, Diagnostic> {
        let mut record = self.record.borrow_mut();
        let mut note = |path: &Arc<Path>| {
            // The same few links recur within a load.
            if !record.present.iter().rev().take(8).any(|seen| Arc::ptr_eq(seen, path)) {
                record.present.push(Arc::clone(path));
            }
        };
        let found = self.cache.locate(&rooted(path), &mut |entry, status| {
            if !matches!(status, Status::Present(FileKind::Folder) | Status::Absent) {
                note(&entry.path);
            }
        });
        match found {
            Ok(found) => Ok(Some(found)),
            Err(DeadEnd::Absent(absent)) => {
                record.absent.push(absent);
                Ok(None)
            }
            Err(DeadEnd::Failed(at, why)) => Err(unreadable(&at, why)),
        }
    }

    fn content(&self, entry: &Entry, kind: &FileKind) -> Result<Vec<u8>, Diagnostic> {
        let path = &*entry.path;
        let limits = &self.reader.formats().limits;
        let size = match kind {
            FileKind::File { size } if *size <= limits.file_size => *size,
            FileKind::File { .. } => return Err(limits.too_large().in_file(path)),
            FileKind::Folder => return Err(unreadable(path, "it is a folder, not a file")),
            _ => return Err(unreadable(path, "it is not a regular file")),
        };
        if let Some(unsaved) = self.cache.overlay.get(path) {
            return Ok(unsaved.text.as_bytes().to_vec());
        }
        tracing::debug!(path = %path.display(), "reading");
        let file = self.cache.disk.open(path).map_err(|error| unreadable(path, error))?;
        read_sized(file.take(limits.file_size + 1), size).map_err(|error| unreadable(path, error))
    }
}

impl fmt::Debug for Snapshot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot").finish_non_exhaustive()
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

fn unreadable(path: &Path, why: impl fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::Io, format!("cannot read `{}`: {why}", path.display())).in_file(path)
}
