//! The schemas that tools bring with them.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use cfg_loader::{Config, Disk, Loader, Memo, Node, Snapshot, SnapshotDisk, find_package, join};
use cfg_schema::Schema;

use super::preset::Preset;

/// Where these packages keep schemas: today, in older versions, and in a workspace before a build.
const FOLDERS: [&str; 3] = ["lib-commonjs/schemas", "lib/schemas", "src/schemas"];

/// The package that owns a kind of config.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Tool {
    pub(super) package: &'static str,
    schema: &'static str,
}

impl Tool {
    pub(super) const HEFT: Self = Self { package: "@rushstack/heft", schema: "heft.schema.json" };
    const TYPESCRIPT_PLUGIN: Self =
        Self { package: "@rushstack/heft-typescript-plugin", schema: "typescript.schema.json" };
    const RUSH: Self = Self { package: "@microsoft/rush-lib", schema: "rush-project.schema.json" };

    pub(super) fn of(preset: Preset) -> Option<Self> {
        match preset {
            Preset::Heft => Some(Self::HEFT),
            Preset::HeftTypescript => Some(Self::TYPESCRIPT_PLUGIN),
            Preset::RushProject => Some(Self::RUSH),
            Preset::Prettier | Preset::Tsconfig => None,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Schemas {
    /// By real path. One that cannot be compiled is `None`.
    compiled: Memo<PathBuf, Option<Schema>>,
    /// A package's folder, by the folder from which it was sought and its name.
    hoisted: Memo<(PathBuf, &'static str), Option<PathBuf>>,
    heft: OnceLock<Option<Loader>>,
}

impl Schemas {
    /// The schema of the copy of `tool` that would read `config`.
    pub(super) fn find(&self, files: &Snapshot<'_>, tool: Tool, config: &Config) -> Option<Schema> {
        let package = self.installed_copy(files, tool, config)?;
        let mut candidates = FOLDERS.iter().map(|folder| join(&package, folder).join(tool.schema));
        let file = candidates.find(|file| files.is_file(file))?;
        let file = files.real_path(&file)?;
        self.compiled.get_or_compute(files, file, || Schema::read(files, file).ok())
    }

    fn installed_copy(&self, files: &Snapshot<'_>, tool: Tool, config: &Config) -> Option<PathBuf> {
        let project =
            files.real_path(config.project_folder().unwrap_or(config.entry().folder()))?;
        if tool == Tool::RUSH
            && let Some(pinned) = pinned_rush(files, project)
        {
            return Some(pinned);
        }
        if let Some(package) = self.look_up(files, tool.package, project) {
            return Some(package);
        }
        let disk = SnapshotDisk::new(files);
        if let Some(profile) = config.rig().and_then(|rig| rig.profile_folder(&disk, project).ok())
            && let Some(profile) = disk.real_path(&profile)
            && let Some(package) = self.look_up(files, tool.package, &profile)
        {
            return Some(package);
        }
        if tool != Tool::TYPESCRIPT_PLUGIN {
            return None;
        }
        let heft =
            self.heft.get_or_init(|| cfg_presets::heft().build_with(files.reader().clone()).ok());
        plugin_in_use(files, tool, project, heft.as_ref()?)
    }

    /// As [`find_package`], but projects that lie side by side share the search above them.
    fn look_up(&self, files: &Snapshot<'_>, name: &'static str, folder: &Path) -> Option<PathBuf> {
        let disk = SnapshotDisk::new(files);
        let is_own = files.is_file(&join(folder, format!("node_modules/{name}/package.json")))
            || !matches!(disk.mapped_package(name, folder), Ok(None));
        match folder.parent() {
            Some(above) if !is_own => {
                let search = || find_package(&disk, name, above).ok();
                self.hoisted.get_or_compute(files, &(above.to_owned(), name), search)
            }
            _ => find_package(&disk, name, folder).ok(),
        }
    }
}

/// The version that `rush.json` names, where `install-run-rush.js` puts it.
fn pinned_rush(files: &Snapshot<'_>, project: &Path) -> Option<PathBuf> {
    let root = project.ancestors().find(|folder| files.is_file(&folder.join("rush.json")))?;
    let settings = files.read(&root.join("rush.json")).ok()??;
    let version = settings.root().ok()?.get("rushVersion")?.as_str()?;
    let installation = join(root, format!("common/temp/install-run/@microsoft+rush@{version}"));
    let package = installation.join("node_modules").join(Tool::RUSH.package);
    if files.is_folder(&package) { Some(package) } else { None }
}

/// A rig may have a plugin from another rig, where only the project's `heft.json` leads to it.
fn plugin_in_use(
    files: &Snapshot<'_>,
    tool: Tool,
    project: &Path,
    heft: &Loader,
) -> Option<PathBuf> {
    fn members<'a>(node: &'a Node, key: &str) -> impl Iterator<Item = &'a Node> + use<'a> {
        node.get(key).into_iter().flat_map(Node::children).map(|(_, member)| member)
    }
    let loaded = heft.partial().load_project(project);
    files.depend_on(loaded.dependencies());
    let phases = members(loaded.best_effort().tree(), "phasesByName");
    phases
        .flat_map(|phase| members(phase, "tasksByName"))
        .filter_map(|task| task.pointer("/taskPlugin/pluginPackage"))
        .find(|package| package.original().and_then(Node::as_str) == Some(tool.package))
        .and_then(Node::as_str)
        .map(PathBuf::from)
}
