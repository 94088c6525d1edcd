//! A config with all the projects that it refers to, in the order in which tsserver tries them.
//!
//! That order is: the config; its references; and then, for each of those in turn, this same step.
//! If `root` refers to `a` and `b`, `a` to `c`, `c` to `d`, and `b` to `e`, it is `root`, `a`, `b`,
//! `c`, `d`, `e`. No config comes twice, so cycles end.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::path::Path;

use cfg_loader::Diagnostic;
use foldhash::HashSet;

use crate::project::Tsconfig;

/// With no more members than these, trying each is quicker than an index.
const UNINDEXED: &[usize] = &[0, 1, 2, 3, 4, 5, 6, 7];

pub(crate) struct Solution {
    /// The first is the config itself.
    pub(crate) members: Vec<Member>,
    /// How many of the members tsserver tries. The rest are behind a
    /// `disableReferencedProjectLoad`.
    pub(crate) searched: usize,
    /// The members' errors, as warnings.
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) stops_search: bool,
    /// By a folder's hash, the members whose sources may lie below it. A clash costs only a try.
    index: Vec<(u64, usize)>,
}

pub(crate) struct Member {
    pub(crate) config: Tsconfig,
    /// The index of the member that first referred to it.
    pub(crate) referrer: Option<usize>,
}

impl Solution {
    pub(crate) fn new(root: Tsconfig, load: impl Fn(&Path) -> Tsconfig) -> Self {
        let stops_search = root.options().is_on("disableSolutionSearching");
        // The paths are normal, and their bytes are quicker to hash than their names.
        let mut seen = HashSet::from_iter([root.file().as_os_str().to_owned()]);
        let mut members = vec![Member { config: root, referrer: None }];
        let mut add_references = |members: &mut Vec<Member>, referrer: usize| {
            let start = members.len();
            for file in members[referrer].config.references() {
                if !seen.contains(file.as_os_str()) {
                    members.push(Member { config: load(&file), referrer: Some(referrer) });
                    seen.insert(file.into_os_string());
                }
            }
            start..members.len()
        };

        let (mut pending, mut closed) = (vec![0], Vec::new());
        while let Some(next) = pending.pop() {
            if members[next].config.options().is_on("disableReferencedProjectLoad") {
                closed.push(next);
            } else {
                pending.extend(add_references(&mut members, next).rev());
            }
        }
        let searched = members.len();
        while let Some(next) = closed.pop() {
            closed.extend(add_references(&mut members, next));
        }
        let (warnings, index) = (warnings_of(&members), index_of(&members));
        Self { members, searched, warnings, stops_search, index }
    }

    pub(crate) fn root(&self) -> &Tsconfig {
        &self.members[0].config
    }

    /// In order, the indices of the members that could take a file in `folder`, and perhaps others.
    pub(crate) fn near(&self, folder: &str) -> Cow<'static, [usize]> {
        if let Some(all) = UNINDEXED.get(..self.members.len()) {
            return all.into();
        }
        let mut found = Vec::new();
        for end in folder.match_indices('/').map(|(slash, _)| slash).chain([folder.len()]) {
            let key = hash(&folder[..end]);
            let from_key = &self.index[self.index.partition_point(|&(each, _)| each < key)..];
            found.extend(from_key.iter().take_while(|(each, _)| *each == key).map(|(_, at)| at));
        }
        found.sort_unstable();
        found.dedup();
        found.into()
    }
}

/// A missing project is left out: the config that refers to it has a warning of its own.
fn warnings_of(members: &[Member]) -> Vec<Diagnostic> {
    let mut seen = HashSet::default();
    let present = members.iter().filter(|member| !member.config.is_missing());
    let errors = present.flat_map(|member| member.config.errors());
    // Members that share a broken parent have its error in common.
    errors
        .filter(|error| seen.insert(error.to_string()))
        .map(|error| error.clone().into_warning())
        .collect()
}

fn index_of(members: &[Member]) -> Vec<(u64, usize)> {
    if members.len() <= UNINDEXED.len() {
        return Vec::new();
    }
    let mut index = Vec::new();
    for (at, member) in members.iter().enumerate() {
        index.extend(member.config.selection().folders().map(|folder| (hash(folder), at)));
    }
    index.sort_unstable();
    index.dedup();
    index
}

fn hash(folder: &str) -> u64 {
    foldhash::fast::FixedState::default().hash_one(folder)
}
