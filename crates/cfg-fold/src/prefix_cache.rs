//! Work that lists of layers share because they begin alike.
//!
//! A thousand projects that extend one rig have the layers `[base, rig, own]`, and the fold of
//! `[base]` and of `[base, rig]` is the same for them all. So the cache is a trie: each node is a
//! prefix, holds the work on its last layer, and has a child for each file seen to follow it.
//!
//! ```text
//! (empty) ── base.json ─┬─ node-rig.json
//!                       └─ web-rig.json
//! ```
//!
//! A load walks down the trie with a [`PrefixCursor`], and leaves it for good at the first layer
//! whose work asked its [`Anchors`] for something that differs between loads.
//!
//! Nothing is done when a file changes. A node is checked when it is used: its layer must be the
//! very tree that it was made from, and what its work looked at must be current. One that fails is
//! replaced, and takes the nodes below it along.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, PoisonError, RwLock};

use cfg_extends::Layer;
use cfg_read::{Dependencies, Snapshot};
use cfg_resolve::{Anchors, Reliance};
use cfg_tree::Node;

/// A file that each project reaches through its own link would otherwise have a node for each.
const MOST_PER_FILE: usize = 4;

/// Each node keeps its own copy of the containers that grew, so keeping every prefix of a very
/// long list would take quadratic memory.
const LONGEST_PREFIX: usize = 16;

/// Keeps a value, such as the fold so far, for each prefix of a list of layers that other lists
/// can share. It serves the snapshots of one reader, on any thread.
pub(crate) struct PrefixCache<T>(Children<T>);

/// The nodes below one, by the real path of their file.
type Children<T> = Arc<RwLock<BTreeMap<OsString, Vec<Prefix<T>>>>>;

/// One list's place in a [`PrefixCache`].
pub(crate) struct PrefixCursor<T> {
    /// `None` once the list has left the trie.
    children: Option<Children<T>>,
    length: usize,
}

struct Prefix<T> {
    value: T,
    dependencies: Dependencies,
    children: Children<T>,
    // What must be the same in a load that reuses the value.
    written: Node,
    is_entry: bool,
    place: Place,
}

/// As much of a layer's path as its work relied on.
enum Place {
    Name(OsString),
    RealFolderAndName(PathBuf, OsString),
    ReachedPath(PathBuf),
}

impl<T> PrefixCache<T> {
    /// A cursor before the first layer.
    pub(crate) fn cursor(&self) -> PrefixCursor<T> {
        PrefixCursor { children: Some(Arc::clone(&self.0)), length: 0 }
    }

    /// Forgets all values.
    pub(crate) fn clear(&self) {
        self.0.write().unwrap_or_else(PoisonError::into_inner).clear();
    }
}

impl<T: Clone> PrefixCursor<T> {
    /// Shares nothing from here on, since the next layer is of no use to other lists.
    pub(crate) fn leave(&mut self) {
        self.children = None;
    }

    /// Moves past `layer`, and gives the value for the layers so far: a kept one, or else that of
    /// `work`. It should depend only on those layers, on `anchors`, and on `files`.
    /// An error is not kept.
    pub(crate) fn advance<E>(
        &mut self,
        files: &Snapshot<'_>,
        layer: &Layer,
        anchors: &Anchors<'_>,
        work: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        self.length += 1;
        let (Some(siblings), Some(file), ..=LONGEST_PREFIX) =
            (self.children.take(), layer.real_file(), self.length)
        else {
            return work();
        };
        let known = siblings.read().unwrap_or_else(PoisonError::into_inner);
        let candidates = known.get(file.as_os_str()).map_or(&[][..], Vec::as_slice);
        let is_fresh = |prefix: &Prefix<T>| prefix.is_fresh(files, layer);
        if let Some(kept) = candidates.iter().find(|it| it.fits(anchors, layer) && is_fresh(it)) {
            files.depend_on(&kept.dependencies);
            self.children = Some(Arc::clone(&kept.children));
            return Ok(kept.value.clone());
        }
        let is_full = candidates.len() >= MOST_PER_FILE && candidates.iter().all(is_fresh);
        drop(known);
        if is_full {
            return work();
        }

        // Found before the work is tracked: the way there may run through this project's own
        // link, on which the others that share the value do not depend.
        anchors.real_folder();
        let requests = anchors.real_folder_requests();
        let (value, dependencies) = files.track(work);
        let value = value?;
        if anchors.reliance() <= Reliance::ReachedPath {
            let name = anchors.file_name().to_owned();
            let place = match anchors.reliance() {
                Reliance::RealFolder if anchors.real_folder_requests() == requests => {
                    Place::Name(name)
                }
                Reliance::RealFolder => {
                    Place::RealFolderAndName(anchors.real_folder().into(), name)
                }
                _ => Place::ReachedPath(layer.file().to_owned()),
            };
            let mut known = siblings.write().unwrap_or_else(PoisonError::into_inner);
            let candidates = known.entry(file.into()).or_default();
            // One that fits is another thread's, which did the same work meanwhile.
            candidates.retain(|it| is_fresh(it) && !it.fits(anchors, layer));
            let prefix = Prefix {
                value: value.clone(),
                dependencies,
                children: Children::default(),
                written: layer.written().clone(),
                is_entry: anchors.is_entry(),
                place,
            };
            self.children = Some(Arc::clone(&prefix.children));
            candidates.push(prefix);
        }
        Ok(value)
    }
}

impl<T> Prefix<T> {
    fn is_fresh(&self, files: &Snapshot<'_>, layer: &Layer) -> bool {
        self.written.is_same(layer.written()) && files.is_current(&self.dependencies)
    }

    /// Whether the work would get the same answers from these anchors.
    fn fits(&self, anchors: &Anchors<'_>, layer: &Layer) -> bool {
        self.is_entry == anchors.is_entry()
            && match &self.place {
                Place::Name(name) => name == anchors.file_name(),
                Place::RealFolderAndName(folder, name) => {
                    folder.as_os_str() == anchors.real_folder().as_os_str()
                        && name == anchors.file_name()
                }
                Place::ReachedPath(file) => file.as_os_str() == layer.file().as_os_str(),
            }
    }
}

impl<T> Default for PrefixCache<T> {
    fn default() -> Self {
        Self(Children::default())
    }
}
