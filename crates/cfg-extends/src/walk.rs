//! The depth-first walk of an `extends` graph. It keeps its own stack, so no chain overflows the
//! thread's.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use cfg_read::Snapshot;
use cfg_tree::{Code, Diagnostic, Node, Report};

use crate::layer::Link;
use crate::open::{Opened, Opener};
use crate::{Extends, Layer, Repeats};

/// Where a walk starts. Paths are absolute.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Entry {
    /// A config file.
    File(PathBuf),
    /// An object in memory, as if it were a file in this folder.
    Value(Node, PathBuf),
}

impl Extends {
    /// The layers of the file at an absolute path, ending with its own, or `None` if it does not
    /// exist.
    ///
    /// # Errors
    ///
    /// `extends-not-found`, `extends-invalid`, `extends-cycle` or `limit` at an `extends` value,
    /// or the first error in reading a file.
    pub fn layers(
        &self,
        files: &Snapshot<'_>,
        file: impl Into<PathBuf>,
    ) -> Result<Option<Vec<Layer>>, Diagnostic> {
        let layers = self.walk(files, [Entry::File(file.into())], &mut Report::strict())?;
        Ok(if layers.is_empty() { None } else { Some(layers) })
    }

    /// The layers of an object in memory, as if it were a file in an absolute `folder`.
    ///
    /// # Errors
    ///
    /// As [`layers`](Self::layers).
    pub fn layers_of_value(
        &self,
        files: &Snapshot<'_>,
        value: Node,
        folder: impl Into<PathBuf>,
    ) -> Result<Vec<Layer>, Diagnostic> {
        self.walk(files, [Entry::Value(value, folder.into())], &mut Report::strict())
    }

    /// The layers of several entries, lowest first, as if one file extended them all. A missing
    /// entry has none.
    ///
    /// With a partial `report` it goes on past each fault. A parent that is missing or closes a
    /// cycle is left out, and a broken file is a layer of what could be read of it.
    ///
    /// # Errors
    ///
    /// As [`layers`](Self::layers), if the report is strict.
    pub fn walk(
        &self,
        files: &Snapshot<'_>,
        entries: impl IntoIterator<Item = Entry, IntoIter: DoubleEndedIterator>,
        report: &mut Report,
    ) -> Result<Vec<Layer>, Diagnostic> {
        let mut walk = Walk {
            opener: Opener { settings: self, files },
            report,
            stack: Vec::new(),
            finished: Vec::new(),
            seen: BTreeMap::new(),
        };
        if self.repeats == Repeats::KeepLast {
            // From the last parent to the first, so that a file's first visit is its last use.
            entries.into_iter().rev().try_for_each(|entry| walk.run(entry))?;
            walk.finished.sort_unstable_by_key(|&(rank, _)| std::cmp::Reverse(rank));
        } else {
            entries.into_iter().try_for_each(|entry| walk.run(entry))?;
        }
        // Not collected in place, since a config keeps its layers, and would keep the spare room.
        let mut layers = Vec::with_capacity(walk.finished.len());
        layers.extend(walk.finished.into_iter().map(|(_, layer)| layer));
        Ok(layers)
    }
}

struct Walk<'a> {
    opener: Opener<'a>,
    report: &'a mut Report,
    stack: Vec<Frame>,
    /// Each with its frame's rank.
    finished: Vec<(usize, Layer)>,
    /// The identities of the finished layers, each with its position among them.
    seen: BTreeMap<OsString, usize>,
}

/// A layer whose parents are being walked.
struct Frame {
    layer: Layer,
    identity: Option<OsString>,
    /// The parents still to visit, the next one last.
    parents: Vec<Node>,
    /// How many layers were begun before it.
    rank: usize,
}

impl Walk<'_> {
    fn run(&mut self, entry: Entry) -> Result<(), Diagnostic> {
        let opened = match entry {
            Entry::File(file) => self.opener.file(file, None),
            Entry::Value(value, folder) => {
                Some(self.opener.tree(value, "(value)".into(), folder, None))
            }
        };
        if let Some(opened) = opened.filter(|opened| self.position_of(opened).is_none()) {
            self.begin(opened)?;
        }
        while let Some(frame) = self.stack.last_mut() {
            if let Some(value) = frame.parents.pop() {
                let link = Arc::new(Link { value, outer: frame.layer.via.clone() });
                let parent = self.opener.parent(&frame.layer, &link);
                match parent.and_then(|parent| self.admit(parent)) {
                    Ok(Some(parent)) => self.begin(parent)?,
                    Ok(None) => {}
                    Err(error) => self.report.add(placed(error, &link))?,
                }
            } else if let Some(Frame { layer, identity, rank, .. }) = self.stack.pop() {
                self.seen.extend(identity.map(|identity| (identity, self.finished.len())));
                self.finished.push((rank, layer));
            }
        }
        Ok(())
    }

    /// Its position among the finished layers, if it is one.
    fn position_of(&self, opened: &Opened) -> Option<usize> {
        self.seen.get(opened.identity.as_ref()?).copied()
    }

    /// The parent, unless it is a layer already.
    fn admit(&mut self, parent: Opened) -> Result<Option<Opened>, Diagnostic> {
        let settings = self.opener.settings;
        if let Some(position) = self.position_of(&parent) {
            self.finished[position].1.also_via.extend(parent.layer.via);
            return Ok(None);
        }
        let is_parent =
            |frame: &Frame| frame.identity.is_some() && frame.identity == parent.identity;
        match self.stack.iter().position(is_parent) {
            Some(_) if settings.cut_cycles => Ok(None),
            Some(first) => Err(cycle(&self.stack[first..])),
            None if self.stack.len() >= settings.max_chain => {
                let limit = settings.max_chain;
                let message =
                    format!("this chain of parents is longer than the limit of {limit} files");
                Err(Diagnostic::error(Code::Limit, message))
            }
            None => Ok(Some(parent)),
        }
    }

    fn begin(&mut self, opened: Opened) -> Result<(), Diagnostic> {
        let Opened { layer, identity, mut parents, errors } = opened;
        for error in errors {
            self.report.add(match &layer.via {
                Some(link) => placed(error, link),
                None => error,
            })?;
        }
        if self.opener.settings.repeats == Repeats::KeepFirst {
            parents.reverse();
        }
        let rank = self.finished.len() + self.stack.len();
        self.stack.push(Frame { layer, identity, parents, rank });
        Ok(())
    }
}

/// Places an error of the step along `link`, and says how the walk came to the file at fault.
fn placed(error: Diagnostic, link: &Link) -> Diagnostic {
    let last_step = if error.file().is_some() { Some(link) } else { link.outer.as_deref() };
    error.at(link.value.origin()).with_chain(Link::chain(last_step))
}

fn cycle(frames: &[Frame]) -> Diagnostic {
    let files = frames.iter().chain(frames.first()).filter_map(|frame| frame.identity.as_ref());
    let files: Vec<_> = files.map(|file| format!("`{}`", file.display())).collect();
    let message = format!("the parents form a cycle: {}", files.join(" -> "));
    Diagnostic::error(Code::ExtendsCycle, message).with_help(match frames {
        [_] => "a file cannot extend itself; name another, or remove this",
        _ => "remove one of these links, and move what the files share to a new parent",
    })
}
