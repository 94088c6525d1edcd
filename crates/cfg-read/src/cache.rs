//! What is known of the disk, as a tree that mirrors it.
//!
//! Each real path has one [`Entry`], and the cache follows links itself, one name at a time. So a
//! file that is reached through a thousand links is probed, read and parsed once. Say that
//! `/app/rig` is a link to `../rigs/web`. Reading `/app/rig/a.json` and `/app/b.json` leaves:
//!
//! ```text
//! /                  folder
//! ├─ app             folder
//! │  ├─ rig          link to ../rigs/web
//! │  └─ b.json       absent
//! └─ rigs            folder
//!    └─ web          folder
//!       └─ a.json    file, with its parsed document
//! ```
//!
//! A read of `/rigs/web/a.json` now asks the disk nothing. Where the disk ignores case, another
//! spelling is much like a link: `/rigs/web/A.JSON` gets an entry that says "stored as `a.json`".
//!
//! Reading only adds to the tree, and never alters what is there, so threads share it without
//! locks. A change to a file makes a new version of the tree instead, while loads that have begun
//! keep the old one. The new version copies just the entries on the way to that file and shares all
//! others: after an edit of `a.json` it has its own `/`, `rigs` and `web`, and no `a.json`. What
//! either version later adds to a shared part is true for both, since that part did not change.

use std::ffi::OsStr;
use std::hash::{BuildHasher, Hasher};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Arc;

#[cfg(feature = "pnp")]
use crate::archive::Archive;
use crate::case::Case;
use crate::entry::{Entry, Name, Status};
use crate::listing::Listing;
use crate::overlays::Overlays;
use crate::version::Version;
use crate::{EntryKind, FileKind, FileSystem, FolderEntry, NativeFileSystem, native};

/// One version of the tree. A clone shares every entry but the top.
#[derive(Clone)]
pub(crate) struct Cache {
    top: Entry,
    hasher: foldhash::fast::RandomState,
    pub(crate) disk: Arc<dyn FileSystem>,
    pub(crate) is_native: bool,
    /// The working folder's real path, until a change may have touched it. It and all above it are
    /// folders, so the disk need not be asked about them.
    pub(crate) known_folder: Option<Arc<Path>>,
    pub(crate) case: Case,
    pub(crate) overlays: Overlays,
    pub(crate) version: Version,
}

impl Cache {
    /// With no `disk`, it is the operating system's.
    pub(crate) fn new(disk: Option<Arc<dyn FileSystem>>) -> Self {
        let is_native = disk.is_none();
        let known_folder = if is_native { native::real_working_folder() } else { None };
        let ignores_case = match &disk {
            Some(disk) => disk.ignores_case(),
            None => native::ignores_case(known_folder.as_deref()),
        };
        let case = if ignores_case { Case::Ignored } else { Case::Matters };
        Self {
            top: Entry::top(),
            hasher: foldhash::fast::RandomState::default(),
            disk: disk.unwrap_or_else(|| Arc::new(NativeFileSystem)),
            is_native,
            known_folder: known_folder.map(Arc::from),
            case,
            overlays: Overlays::new(case),
            version: Version::default(),
        }
    }

    /// The same tree, for a reader whose changes will be its own.
    pub(crate) fn fork(&self) -> Self {
        Self { version: Version::default(), ..self.clone() }
    }

    /// The same disk and overlays, with nothing known.
    pub(crate) fn emptied(&self) -> Self {
        Self { top: Entry::top(), known_folder: None, ..self.fork() }
    }

    /// A drive, or the root of a drive or of all. It is taken to exist.
    pub(crate) fn root<'a>(
        &'a self,
        drive: Option<&'a Arc<Entry>>,
        name: &OsStr,
    ) -> Option<&'a Arc<Entry>> {
        let (above, name) = (drive.map_or(&self.top, Arc::as_ref), self.name(name));
        above.child(name).or_else(|| {
            let path = above.path_of(name.text).into();
            above.add_child(name, Entry::new(path, name, Status::Present(FileKind::Folder)))
        })
    }

    /// The entry for `name`, for which the disk is asked the first time. An absent name may have none.
    pub(crate) fn child<'a>(&self, folder: &'a Entry, name: &OsStr) -> Option<&'a Arc<Entry>> {
        let name = self.name(name);
        folder.child(name).or_else(|| folder.add_child(name, self.examine(folder, name)))
    }

    #[inline]
    pub(crate) fn name<'n>(&self, text: &'n OsStr) -> Name<'n> {
        let mut hasher = self.hasher.build_hasher();
        match self.case {
            Case::Matters => hasher.write(text.as_encoded_bytes()),
            Case::Ignored => hasher.write(self.case.key(text).as_encoded_bytes()),
        }
        Name { text, hash: hasher.finish() }
    }

    /// The entry for a name that `folder` has none for yet.
    fn examine(&self, folder: &Entry, name: Name<'_>) -> Entry {
        let path: Arc<Path> = folder.path_of(name.text).into();
        let listed = folder.listing.get().and_then(|all| all.find(name.text, Case::Matters));
        let is_known = |known: &Arc<Path>| Case::Matters.is_within(known, &path);
        if listed.is_some_and(|listed| listed.kind() == EntryKind::Folder)
            || (self.case == Case::Matters && self.known_folder.as_ref().is_some_and(is_known))
        {
            return Entry::new(path, name, Status::Present(FileKind::Folder));
        }
        #[cfg(feature = "pnp")]
        if let Some(archive) = self.archive_at(folder) {
            let within = archive.as_ref().ok().map(|archive| Arc::clone(archive));
            let status = self.status(&path, || archive?.probe(&path));
            let mut member = Entry::new(path, name, status);
            member.within = within;
            return member;
        }
        let mut bytes = None;
        let status = self.status(&path, || {
            if !self.is_native {
                return self.disk.probe(&path);
            }
            let (kind, early) = native::probe_and_read(&path)?;
            bytes = early;
            Ok(kind)
        });
        if self.case == Case::Ignored
            && status.listed().is_some()
            && let Some(stored) = self.other_spelling(folder, name.text, self.listing(folder))
        {
            return Entry::new(path, name, Status::StoredAs(stored));
        }
        Entry::new(path, name, status).with_early_bytes(bytes)
    }

    /// The archive that `entry` is, or is a member of.
    #[cfg(feature = "pnp")]
    fn archive_at<'a>(&self, entry: &'a Entry) -> Option<io::Result<&'a Arc<Archive>>> {
        match entry.status {
            Status::Present(FileKind::File { size }) if entry.is_archive() => {
                let read = || Archive::read(&*self.disk, &entry.path, size).map(Arc::new);
                let archive =
                    entry.contents().archive.get_or_init(|| read().map_err(|why| why.to_string()));
                Some(archive.as_ref().map_err(|why| io::Error::other(why.as_str())))
            }
            _ => entry.within.as_ref().map(Ok),
        }
    }

    /// Where `entry` itself is stored: on the disk, or in an archive.
    #[cfg_attr(not(feature = "pnp"), expect(unused_variables))]
    pub(crate) fn store_of<'a>(&'a self, entry: &'a Entry) -> &'a dyn FileSystem {
        #[cfg(feature = "pnp")]
        if let Some(archive) = &entry.within {
            return &**archive;
        }
        &*self.disk
    }

    /// What is at `path` now, with the overlays laid over what `probe` finds on the disk.
    pub(crate) fn status(
        &self,
        path: &Path,
        probe: impl FnOnce() -> io::Result<FileKind>,
    ) -> Status {
        if let Some(text) = self.overlays.text(path) {
            return Status::Present(FileKind::File { size: text.len() as u64 });
        }
        match probe() {
            Ok(kind) => Status::Present(kind),
            Err(error) if !means_absent(&error) => Status::Failed(error.to_string().into()),
            Err(_) if self.overlays.reach(path) => Status::Present(FileKind::Folder),
            Err(_) => Status::Absent,
        }
    }

    /// How `folder` stores a name that is present, if not as `name`.
    pub(crate) fn other_spelling(
        &self,
        folder: &Entry,
        name: &OsStr,
        listing: &Listing,
    ) -> Option<Box<OsStr>> {
        let stored = |listing: &Listing| Some(listing.find(name, self.case)?.name().into());
        // The name may be newer than the listing.
        let stored: Box<OsStr> = stored(listing).or_else(|| stored(&self.list(folder)))?;
        if *stored == *name { None } else { Some(stored) }
    }

    pub(crate) fn listing<'a>(&self, folder: &'a Entry) -> &'a Arc<Listing> {
        folder.listing.get_or_init(|| Arc::new(self.list(folder)))
    }

    /// What `folder` holds now, on the disk or in overlays.
    pub(crate) fn list(&self, folder: &Entry) -> Listing {
        let entries = match self.store_of(folder).entries(&folder.path) {
            Ok(entries) => Ok(self.with_overlays(&folder.path, entries)),
            Err(error) if means_absent(&error) => Ok(self.with_overlays(&folder.path, Vec::new())),
            Err(error) => Err(error.to_string().into()),
        };
        Listing { folder: Arc::clone(&folder.path), entries }
    }

    fn with_overlays(&self, folder: &Path, mut entries: Vec<FolderEntry>) -> Box<[FolderEntry]> {
        for unsaved in self.overlays.entries(folder) {
            match entries.iter_mut().find(|entry| self.case.same(entry.name(), unsaved.name())) {
                Some(entry) if unsaved.kind() == EntryKind::File => {
                    *entry = FolderEntry::new(entry.name(), EntryKind::File);
                }
                Some(_) => {}
                None => entries.push(unsaved),
            }
        }
        entries.sort_unstable_by(|a, b| a.name().cmp(b.name()));
        entries.into()
    }

    /// The entry at a real path, to be changed in this version alone.
    pub(crate) fn entry_mut(&mut self, real: &Path) -> Option<&mut Entry> {
        let names: Vec<_> = real.iter().map(|name| self.name(name)).collect();
        names.into_iter().try_fold(&mut self.top, Entry::child_mut)
    }
}

fn means_absent(error: &io::Error) -> bool {
    // The last two are names that no file can have.
    matches!(
        error.kind(),
        ErrorKind::NotFound
            | ErrorKind::NotADirectory
            | ErrorKind::InvalidInput
            | ErrorKind::InvalidFilename
    )
}
