//! A project's choice of rig.

use std::path::{Path, PathBuf};

use cfg_read::{Document, Snapshot};
use cfg_resolve::{Disk, find_package};
use cfg_tree::{Code, Diagnostic, Node, nearest};

use crate::names;

const PACKAGE: &str = "rigPackageName";
const PROFILE: &str = "rigProfile";
const KEYS: [&str; 3] = [PACKAGE, PROFILE, "$schema"];

/// A rig package and one of its profiles.
#[derive(Clone, Debug)]
pub struct Rig {
    package: Node,
    profile: Option<Node>,
    document: Option<Document>,
}

impl Rig {
    /// A rig given in code. Rigs call their usual profile `default`.
    ///
    /// # Errors
    ///
    /// `rig` if either name is not valid.
    pub fn new(package: &str, profile: &str) -> Result<Self, Diagnostic> {
        Self { package: package.into(), profile: Some(profile.into()), document: None }.checked()
    }

    /// The rig that `config/rig.json` in `project` names, if that file exists. The package is not
    /// looked up.
    ///
    /// # Errors
    ///
    /// `rig` if the file has a wrong key or value, or an error in reading it.
    pub fn discover(files: &Snapshot<'_>, project: &Path) -> Result<Option<Self>, Diagnostic> {
        let Some(document) = files.read(&project.join("config/rig.json"))? else { return Ok(None) };
        let root = document.object()?;
        for (key, value) in root.as_object().into_iter().flatten() {
            if !KEYS.contains(&key.as_str()) {
                return Err(Diagnostic::error(Code::Rig, format!("unknown key `{key}`"))
                    .at(key.origin())
                    .with_help(format!("the keys are `{}`", KEYS.join("`, `")))
                    .with_suggestion(nearest(key.as_str(), KEYS)));
            }
            if key.as_str() != "$schema" && value.as_str().is_none() {
                let message = format!("`{key}` must be a string, not {}", value.kind());
                return Err(Diagnostic::error(Code::Rig, message).at(value.origin()));
            }
        }
        let package = root.get(PACKAGE).cloned().ok_or_else(|| {
            Diagnostic::error(Code::Rig, format!("missing key `{PACKAGE}`"))
                .at(root.origin())
                .with_help("name the rig, or delete this file")
        })?;
        let profile = root.get(PROFILE).cloned();
        Self { package, profile, document: Some(document) }.checked().map(Some)
    }

    fn checked(self) -> Result<Self, Diagnostic> {
        names::check_package(self.package()).map_err(|error| error.at(self.package.origin()))?;
        names::check_profile(self.profile()).map_err(|error| self.at_profile(error))?;
        Ok(self)
    }

    /// The package's name.
    pub fn package(&self) -> &str {
        self.package.as_str().unwrap_or_default()
    }

    /// The profile's name.
    pub fn profile(&self) -> &str {
        self.profile.as_ref().and_then(Node::as_str).unwrap_or("default")
    }

    /// The real path of its `rig.json`, unless it was given in code.
    pub fn file(&self) -> Option<&Path> {
        self.document.as_ref().map(|document| document.source().file())
    }

    /// The warnings of its `rig.json`.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.document.as_ref().map_or(&[], Document::warnings)
    }

    /// The profile's folder, found through `node_modules` upward from the absolute `project`, with
    /// links unresolved.
    ///
    /// # Errors
    ///
    /// `rig` if the package or the profile is missing.
    pub fn profile_folder(&self, disk: &dyn Disk, project: &Path) -> Result<PathBuf, Diagnostic> {
        let mut folder = find_package(disk, self.package(), project).map_err(|why| {
            let error = Diagnostic::error(Code::Rig, why.to_string())
                .at(self.package.origin())
                .with_help("add the rig to the project's devDependencies, and install it");
            why.describe_search().into_iter().fold(error, Diagnostic::with_note)
        })?;
        folder.extend(["profiles", self.profile()]);
        if disk.is_folder(&folder) {
            return Ok(folder);
        }
        folder.pop();
        Err(self.at_profile(self.no_such_profile(disk, &folder)))
    }

    fn no_such_profile(&self, disk: &dyn Disk, profiles: &Path) -> Diagnostic {
        let mut names = disk.list(profiles);
        names.retain(|name| disk.is_folder(&profiles.join(name)));
        names.sort();
        let names: Vec<&str> = names.iter().filter_map(|name| name.to_str()).collect();
        let list = format!("its profiles are `{}`", names.join("`, `"));
        let message = format!("the rig `{}` has no profile `{}`", self.package(), self.profile());
        Diagnostic::error(Code::Rig, message).with_help(
            match nearest(self.profile(), names.clone()) {
                Some(near) => format!("did you mean `{near}`? {list}"),
                None if names.is_empty() => format!("it has none in `{}`", profiles.display()),
                None => list,
            },
        )
    }

    fn at_profile(&self, error: Diagnostic) -> Diagnostic {
        error.at(self.profile.as_ref().unwrap_or(&self.package).origin())
    }
}
