//! The files that a config starts from.

use std::path::{Path, PathBuf};

use cfg_read::Snapshot;
#[cfg(feature = "rig")]
use cfg_rig::Rig;
use cfg_tree::{Code, Diagnostic};

/// What a [`Finder`](crate::Finder) found: the files that a config starts from, and its project.
#[derive(Clone, Debug, Default)]
pub struct Found {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) needed: Needed,
    pub(crate) project_folder: Option<PathBuf>,
    /// Whether the entry was given, and is not the project's own file.
    pub(crate) is_borrowed: bool,
    #[cfg(feature = "rig")]
    pub(crate) rig: Option<Box<Rig>>,
    pub(crate) is_from_rig: bool,
}

/// The file without which there is no config.
#[derive(Clone, Debug, Default)]
pub(crate) enum Needed {
    /// A search may find nothing, and the defaults then stand alone.
    #[default]
    Nothing,
    LastFile,
    /// One that is absent, and the rest of the sentence that says so.
    Absent(Box<(PathBuf, String)>),
}

impl Found {
    pub(crate) fn file(file: PathBuf) -> Self {
        Self { files: vec![file], needed: Needed::LastFile, ..Self::default() }
    }

    pub(crate) fn absent(file: PathBuf, rest: String) -> Self {
        Self { needed: Needed::Absent(Box::new((file, rest))), ..Self::default() }
    }

    /// The files, the lowest layer first. One that was named need not exist.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The error for when none of the files gives a layer, unless the config can do without.
    pub fn absence(&self, files: &Snapshot<'_>) -> Option<Diagnostic> {
        let (file, rest) = match &self.needed {
            Needed::Nothing => return None,
            Needed::LastFile => (self.files.last()?, ""),
            Needed::Absent(absent) => (&absent.0, absent.1.as_str()),
        };
        let error = Diagnostic::error(Code::Io, format!("cannot find `{}`{rest}", file.display()));
        if !file.has_root() {
            Some(error)
        } else if files.is_file(file) {
            Some(error.in_file(file).with_note("the file has no section for this tool"))
        } else {
            Some(error.in_file(file))
        }
    }

    /// The project's absolute folder, if the config is a project's.
    pub fn project_folder(&self) -> Option<&Path> {
        self.project_folder.as_deref()
    }

    /// The project's rig, whether or not a file came from it.
    #[cfg(feature = "rig")]
    pub fn rig(&self) -> Option<&Rig> {
        self.rig.as_deref()
    }

    /// Whether the last file is the rig's, because the project has none.
    pub fn is_from_rig(&self) -> bool {
        self.is_from_rig
    }

    /// Whether the last file is one that other projects may have as theirs too.
    pub fn is_shared(&self) -> bool {
        self.is_borrowed || self.is_from_rig
    }
}
