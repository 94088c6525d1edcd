//! One piece of work's view of the files.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_tree::{Diagnostic, Source};

use crate::bytes::{self, unreadable};
use crate::cache::Cache;
use crate::case::{Case, tidy};
use crate::dependencies::Record;
use crate::entry::{Entry, Status};
#[cfg(feature = "script")]
use crate::format::{Format, script};
use crate::noting::{RECENT, before_going_up, note};
use crate::reader::rooted;
use crate::walk::{self, DeadEnd, Shortcut};
use crate::{Dependencies, Document, FileKind, FolderEntry, Reader, decode, native};

/// A view of the files that an invalidation on another thread does not disturb. It notes each
/// path that it is asked about as a dependency.
///
/// Links are followed. A relative path is relative to the working folder.
pub struct Snapshot<'a> {
    reader: &'a Reader,
    cache: Arc<Cache>,
    shortcut: Shortcut,
    record: RefCell<Record>,
    /// The latest file that was found through a link, since it is mostly read next. The way to it
    /// is in `record` already.
    latest_file: Cell<Option<(PathBuf, Arc<Entry>)>>,
    locals: RefCell<Vec<Box<dyn Any + Send>>>,
}

impl<'a> Snapshot<'a> {
    pub(crate) fn new(reader: &'a Reader, cache: Arc<Cache>) -> Self {
        let record = RefCell::new(Record::new(cache.case));
        Self {
            reader,
            cache,
            shortcut: Shortcut::default(),
            record,
            latest_file: Cell::new(None),
            locals: RefCell::default(),
        }
    }

    /// The reader that it came from.
    pub fn reader(&self) -> &'a Reader {
        self.reader
    }

    /// Whether it shows just the operating system's files, with no overlay.
    pub fn is_native(&self) -> bool {
        self.cache.is_native && self.cache.overlays.is_empty()
    }

    /// Whether `path` is a regular file. A path that cannot be examined, such as a looping link,
    /// counts as one, so that reading it tells why and no search passes over it in silence.
    pub fn is_file(&self, path: &Path) -> bool {
        match self.locate_file(path) {
            Ok(Some(entry)) if matches!(entry.status, Status::Present(FileKind::File { .. })) => {
                if path.has_root() && entry.path.as_os_str() != path.as_os_str() {
                    self.latest_file.set(Some((path.to_owned(), Arc::clone(entry))));
                }
                true
            }
            Ok(_) => false,
            Err(_) => true,
        }
    }

    /// As [`is_file`](Self::is_file), for a search whose result is not kept and that mostly finds
    /// nothing. An absent path may be neither cached nor a dependency, so the folders on its way
    /// need not be examined for links.
    pub fn peek_file(&self, path: &Path) -> bool {
        #[cfg(feature = "pnp")]
        if crate::archive::behind_virtual(path).is_some() {
            return self.is_file(path);
        }
        !(self.is_native() && native::is_absent(path)) && self.is_file(path)
    }

    /// Whether `path` is a folder.
    pub fn is_folder(&self, path: &Path) -> bool {
        matches!(self.locate_any(path), Ok(Some(entry)) if entry.is_folder())
    }

    /// `path` without links, and spelled as it is stored, if it exists.
    pub fn real_path(&self, path: &Path) -> Option<&Path> {
        self.locate_any(path).ok()?.map(|entry| &*entry.path)
    }

    /// The names in a folder, for an error message. They are not cached, and no dependency.
    pub fn list(&self, folder: &Path) -> Vec<OsString> {
        match self.locate(folder) {
            Ok(Some(entry)) => self.cache.store_of(entry).list(&entry.path),
            _ => Vec::new(),
        }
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
        let Some(entry) = self.locate(folder)?.filter(|entry| entry.is_folder()) else {
            return Ok(None);
        };
        let listing = self.cache.listing(entry);
        if !entry.is_in_archive() {
            note(&mut self.record.borrow_mut().listings, listing);
        }
        listing.entries.as_deref().map(Some).map_err(|why| unreadable(&entry.path, why))
    }

    /// Whether names that differ only in letter case lead to one file.
    pub fn ignores_case(&self) -> bool {
        self.cache.case == Case::Ignored
    }

    /// The real path of the zip archive that `path` leads into, whether or not a member is there.
    /// Such a path can be read, but is no file to the operating system, and cannot be written.
    ///
    /// Only with the `pnp` feature do paths lead into archives.
    pub fn archive_of(&self, path: &Path) -> Option<&Path> {
        let (existing, entry) =
            path.ancestors().find_map(|each| Some((each, self.locate(each).ok()??)))?;
        #[cfg(feature = "pnp")]
        if let Some(archive) = &entry.within {
            return Some(archive.path());
        }
        if entry.is_archive() && existing != path { Some(&entry.path) } else { None }
    }

    /// The value of this type that the piece of work has [set](Self::set_local), if any.
    pub fn local<T: Any + Clone>(&self) -> Option<T> {
        self.locals.borrow().iter().find_map(|value| value.downcast_ref().cloned())
    }

    /// Keeps a value for the rest of this piece of work, in place of any other of its type. It is
    /// for a lookup that bears on later ones, as those of Yarn Plug'n'Play do.
    pub fn set_local<T: Any + Send>(&self, value: T) {
        let mut locals = self.locals.borrow_mut();
        locals.retain(|earlier| !earlier.is::<T>());
        locals.push(Box::new(value));
    }

    /// A file's bytes as they are stored, or its overlay's, or `None` if nothing is at `path`.
    /// They are not cached: each call reads the file again.
    ///
    /// # Errors
    ///
    /// `io` if it is no regular file or cannot be read, and `limit`.
    pub fn bytes(&self, path: &Path) -> Result<Option<Vec<u8>>, Diagnostic> {
        let Some(entry) = self.locate_file(path)? else { return Ok(None) };
        bytes::read(&self.cache, &self.reader.formats().limits, entry, None).map(Some)
    }

    /// A file's decoded text, whose lines end in `\n`, or `None` if nothing is at `path`. It is
    /// cached. What cannot be decoded is U+FFFD.
    ///
    /// # Errors
    ///
    /// `io`, `encoding` or `limit`.
    pub fn text(&self, path: &Path) -> Result<Option<Source>, Diagnostic> {
        let Some(entry) = self.locate_file(path)? else { return Ok(None) };
        let read = || {
            let decoded = decode::decode(&entry.path, self.content(entry)?)?;
            Ok(decoded.into_source(&entry.path).0)
        };
        entry.contents().text.get_or_init(read).clone().map(Some)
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
        let latest = self.latest_file.take();
        let entry = match &latest {
            Some((latest, entry)) if latest.as_os_str() == path.as_os_str() => Some(entry),
            _ => self.locate_file(path)?,
        };
        let Some(entry) = entry else { return Ok(None) };
        let formats = self.reader.formats();
        let format = formats.of(path);
        #[cfg(feature = "script")]
        if format == Format::Script && formats.allow_scripts {
            return self.evaluate(entry).map(Some);
        }
        let parse = || formats.parse(format, &entry.path, self.content(entry)?);
        match entry.contents().document.get_or_init(|| (format, parse())) {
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
        let Some(entry) = self.locate_file(path)? else { return Ok(None) };
        let make = || -> Result<Arc<T>, Diagnostic> {
            let decoded = decode::decode(&entry.path, self.content(entry)?)?;
            Ok(Arc::new(digest(&decoded.text)))
        };
        let cached = entry.contents().digest.get_or_init(|| Ok(make()?)).clone()?;
        cached.downcast().or_else(|_| make()).map(Some)
    }

    /// Notes that the work would change if something appeared at `path`.
    pub fn depend_on_absent(&self, path: PathBuf) {
        self.record.borrow_mut().absent.push(tidy(&path));
    }

    /// Notes that the work uses an earlier result with these dependencies.
    pub fn depend_on(&self, dependencies: &Dependencies) {
        let included = &mut self.record.borrow_mut().included;
        let mut recent = included.iter().rev().take(RECENT);
        if !dependencies.is_empty() && !recent.any(|seen| seen.is_same(dependencies)) {
            included.push(dependencies.clone());
        }
    }

    /// Whether work with these dependencies, done on any snapshot of the same reader, is known to
    /// hold in this one. It asks the disk nothing, and is one comparison if the reader has not
    /// changed since the last time. [`Memo`](crate::Memo) is a cache that stands on it.
    ///
    /// In doubt it is `false`: for work done on a later snapshot, on another reader or fork, before
    /// a [`clear`](Reader::clear), or so many changes ago that they are forgotten.
    pub fn is_current(&self, dependencies: &Dependencies) -> bool {
        self.cache.version.holds(dependencies)
    }

    /// Runs part of the work, and gives that part's dependencies too.
    pub fn track<T>(&self, work: impl FnOnce() -> T) -> (T, Dependencies) {
        self.latest_file.take();
        let outer = self.record.replace(Record::new(self.cache.case));
        let result = work();
        let inner = Dependencies::new(self.record.replace(outer), self.cache.version.stamp());
        self.depend_on(&inner);
        (result, inner)
    }

    /// All that the work depends on.
    pub fn into_dependencies(self) -> Dependencies {
        Dependencies::new(self.record.into_inner(), self.cache.version.stamp())
    }

    /// For work that seeks a file: a folder in its place is something to watch.
    fn locate_file(&self, path: &Path) -> Result<Option<&Arc<Entry>>, Diagnostic> {
        let found = self.locate(path)?;
        if let Some(folder) = found.filter(|entry| entry.is_folder() && !entry.is_in_archive()) {
            note(&mut self.record.borrow_mut().present, &folder.path);
        }
        Ok(found)
    }

    /// For work that takes a folder too, and so needs it to stay.
    fn locate_any(&self, path: &Path) -> Result<Option<&Arc<Entry>>, Diagnostic> {
        let found = self.locate(path)?;
        if let Some(folder) = found.filter(|entry| entry.is_folder()) {
            note(&mut self.record.borrow_mut().folders, &folder.path);
        }
        Ok(found)
    }

    /// Notes all that decides where `path` leads, except a folder at its end.
    fn locate(&self, path: &Path) -> Result<Option<&Arc<Entry>>, Diagnostic> {
        let mut record = self.record.borrow_mut();
        match walk::locate(&self.cache, &self.shortcut, &rooted(path), &mut *record) {
            Ok(found) => Ok(Some(found)),
            Err(DeadEnd::Absent(absent)) => {
                record.absent.push(before_going_up(absent));
                Ok(None)
            }
            Err(DeadEnd::Failed(at, why)) => Err(unreadable(&at, why)),
        }
    }

    /// Threads that want one script wait for one `node`.
    #[cfg(feature = "script")]
    fn evaluate(&self, entry: &Entry) -> Result<Document, Diagnostic> {
        let evaluated = &entry.contents().evaluated;
        let mut evaluated = evaluated.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some((document, imports)) = &*evaluated
            && self.is_current(imports)
        {
            self.depend_on(imports);
            return document.clone();
        }
        let (formats, bytes) = (self.reader.formats(), self.content(entry)?);
        let source = decode::decode_text(&entry.path, bytes.clone())?;
        let (document, imports) = if formats.is_script(Format::Script, &source) {
            script::evaluate_with_imports(&source, &formats.limits)
        } else {
            (formats.parse(Format::Script, &entry.path, bytes), Vec::new())
        };
        let ((), imports) = self.track(|| {
            for path in &imports {
                self.is_file(path);
            }
        });
        *evaluated = Some((document.clone(), imports));
        document
    }

    fn content(&self, entry: &Entry) -> Result<Vec<u8>, Diagnostic> {
        bytes::read(
            &self.cache,
            &self.reader.formats().limits,
            entry,
            entry.contents().take_early_bytes(),
        )
    }
}

impl fmt::Debug for Snapshot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot").finish_non_exhaustive()
    }
}
