//! Following a path through the cache, one name at a time, as the operating system would.
//!
//! A walk keeps a trail: the entries from the root to where it stands. A name adds to the trail,
//! `..` takes from it, and a link is replaced by the names of its target. If `/app/rig` is a link to
//! `../rigs/web`, then `/app/rig/..` goes `/app`, `/`, `/rigs`, `/rigs/web`, and ends at `/rigs`.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::cache::Cache;
use crate::entry::{Entry, Status};
use crate::names::{below, components};
use crate::{FileKind, look_ahead};

/// As many as Linux follows in one path.
pub(crate) const MOST_LINKS: u32 = 40;

/// Is told of each step on the way along a path.
pub(crate) trait Visitor {
    /// `name` was looked up in `folder`. An absent name may have no entry.
    fn looked_up(&mut self, folder: &Entry, name: &OsStr, entry: Option<&Entry>);

    /// A `..` left `folder`, so the rest of the way does not show that it was needed.
    fn left(&mut self, _folder: &Entry) {}
}

/// Why a path leads nowhere.
pub(crate) enum DeadEnd {
    /// Nothing is there. This is the real path at which it would appear.
    Absent(PathBuf),
    Failed(Arc<Path>, Box<str>),
}

/// The folders on the trail of a piece of work's first walk. Its other paths mostly lie in the same
/// project, or at least the same repository, so their walks start at the deepest that they share.
/// The visitor is not told of the folders that are skipped.
#[derive(Default)]
pub(crate) struct Shortcut(OnceCell<Vec<Arc<Entry>>>);

/// Follows `path`, which starts at a root, to an entry that is present and no link.
pub(crate) fn locate<'a>(
    cache: &'a Cache,
    shortcut: &'a Shortcut,
    path: &Path,
    visitor: &mut impl Visitor,
) -> Result<&'a Arc<Entry>, DeadEnd> {
    let (folders, rest) = shortcut.towards(path);
    let mut walk =
        Walk { cache, visitor, trail: Vec::with_capacity(16), links: 0, has_looked_ahead: false };
    walk.trail.extend(folders);
    let walked = walk.follow(rest, !folders.is_empty());
    // A folder that is really named like a virtual one comes first.
    #[cfg(feature = "pnp")]
    let walked = match &walked {
        Err(DeadEnd::Absent(_)) if let Some(path) = crate::archive::behind_virtual(path) => {
            walk.follow(&path, false)
        }
        _ => walked,
    };
    shortcut.0.get_or_init(|| {
        walk.trail.iter().take_while(|entry| entry.is_folder()).copied().cloned().collect()
    });
    walked?;
    walk.trail.pop().ok_or_else(|| DeadEnd::Absent(path.to_owned()))
}

impl Shortcut {
    /// The trail to start with, and what is left of `path`.
    fn towards<'p>(&self, path: &'p Path) -> (&[Arc<Entry>], &'p Path) {
        let folders = self.0.get().map_or(&[][..], Vec::as_slice);
        let mut deepest_first = folders.iter().enumerate().rev();
        let found = deepest_first
            .find_map(|(index, folder)| Some((&folders[..=index], below(path, &folder.path)?)));
        found.unwrap_or((&[], path))
    }
}

struct Walk<'a, 'v, V> {
    cache: &'a Cache,
    visitor: &'v mut V,
    trail: Vec<&'a Arc<Entry>>,
    links: u32,
    has_looked_ahead: bool,
}

impl<'a, V: Visitor> Walk<'a, '_, V> {
    /// `has_gone_down` tells whether the last step was to a name, rather than up from one.
    fn follow(&mut self, path: &Path, mut has_gone_down: bool) -> Result<(), DeadEnd> {
        let mut components = components(path);
        let mut drive = None;
        loop {
            let way = components.as_path();
            let Some(component) = components.next() else { return Ok(()) };
            match component {
                Component::Prefix(prefix) => {
                    // `c:` and `C:` are one drive, and no listing says how it is spelled.
                    let name = match prefix.as_os_str() {
                        name if name.len() == 2 => Cow::Owned(name.to_ascii_uppercase()),
                        name => Cow::Borrowed(name),
                    };
                    drive = self.cache.root(None, &name);
                }
                Component::RootDir => {
                    self.trail.clear();
                    self.trail.extend(self.cache.root(drive, component.as_os_str()));
                }
                Component::CurDir => {}
                Component::ParentDir => {
                    if let [_, .., folder] = self.trail[..] {
                        if std::mem::take(&mut has_gone_down) {
                            self.visitor.left(folder);
                        }
                        self.trail.pop();
                    }
                }
                Component::Normal(name) => match self.go_down(name, way) {
                    Ok(()) => has_gone_down = true,
                    Err(DeadEnd::Absent(mut absent)) => {
                        absent.extend(components.filter(|rest| *rest != Component::CurDir));
                        return Err(DeadEnd::Absent(absent));
                    }
                    Err(failed) => return Err(failed),
                },
            }
        }
    }

    /// Goes to `name`, which is the first of `way`, or to where it leads if it is a link.
    fn go_down(&mut self, name: &OsStr, way: &Path) -> Result<(), DeadEnd> {
        let Some(&folder) = self.trail.last() else { return Err(DeadEnd::Absent(name.into())) };
        let absent = || DeadEnd::Absent(folder.path_of(name));
        if !folder.is_folder() && !folder.is_archive() {
            return Err(absent());
        }
        let known = folder.child(self.cache.name(name));
        let mut found = known.or_else(|| self.discover(folder, name, way));
        self.visitor.looked_up(folder, name, found.map(Arc::as_ref));
        if let Some(Status::StoredAs(stored)) = found.map(|entry| &entry.status) {
            found = self.cache.child(folder, stored);
            self.visitor.looked_up(folder, stored, found.map(Arc::as_ref));
        }
        let entry = found.ok_or_else(absent)?;
        let failed = |why: &str| DeadEnd::Failed(Arc::clone(&entry.path), why.into());
        match &entry.status {
            Status::Present(FileKind::Link(_)) if self.links == MOST_LINKS => {
                Err(failed("its symbolic links form a loop"))
            }
            Status::Present(FileKind::Link(target)) => {
                self.links += 1;
                self.follow(target, false)
            }
            Status::Present(_) => {
                self.trail.push(entry);
                Ok(())
            }
            // A name that is renamed twice while it is looked up has gone.
            Status::Absent | Status::StoredAs(_) => Err(absent()),
            Status::Failed(why) => Err(failed(why)),
        }
    }

    /// Apart from [`go_down`](Self::go_down), so that a walk along known names stays a tight loop.
    #[inline(never)]
    fn discover(&mut self, folder: &'a Entry, name: &OsStr, way: &Path) -> Option<&'a Arc<Entry>> {
        // A link that stopped one look would stop the next.
        if !self.has_looked_ahead && way.as_os_str().len() > name.len() {
            self.has_looked_ahead = look_ahead::add_entries(self.cache, folder, way);
        }
        self.cache.child(folder, name)
    }
}
