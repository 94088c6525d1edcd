//! The schemas that tools bring with them.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use cfg_loader::{Config, Loader, Memo, Node, Snapshot, SnapshotDisk, find_package, join};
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

/// Compiled schemas, by real path. One that cannot be compiled is `None`.
#[derive(Debug, Default)]
pub(super) struct Schemas(Memo<PathBuf, Option<Schema>>);

impl Schemas {
    /// The schema of the copy of `tool` that would read `config`. `heft` loads `config/heft.json`.
    pub(super) fn find(
        &self,
        files: &Snapshot<'_>,
        tool: Tool,
        config: &Config,
        heft: Option<&Loader>,
    ) -> Option<Schema> {
        let package = installed_copy(files, tool, config, heft)?;
        let mut candidates = FOLDERS.iter().map(|folder| join(&package, folder).join(tool.schema));
        let file = candidates.find(|file| files.is_file(file))?;
        let file = files.real_path(&file)?;
        self.0.get_or_compute(files, file, || compile(files, file))
    }

    pub(super) fn clear(&self) {
        self.0.clear();
    }
}

fn installed_copy(
    files: &Snapshot<'_>,
    tool: Tool,
    config: &Config,
    heft: Option<&Loader>,
) -> Option<PathBuf> {
    let project = files.real_path(config.project_folder().unwrap_or(config.entry().folder()))?;
    let disk = SnapshotDisk::new(files);
    if tool == Tool::RUSH
        && let Some(pinned) = pinned_rush(files, project)
    {
        return Some(pinned);
    }
    if let Ok(package) = find_package(&disk, tool.package, project) {
        return Some(package);
    }
    if let Some(profile) = config.rig().and_then(|rig| rig.profile_folder(&disk, project).ok())
        && let Some(profile) = cfg_loader::Disk::real_path(&disk, &profile)
        && let Ok(package) = find_package(&disk, tool.package, &profile)
    {
        return Some(package);
    }
    if tool == Tool::TYPESCRIPT_PLUGIN { plugin_in_use(files, tool, project, heft?) } else { None }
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

fn compile(files: &Snapshot<'_>, file: &Path) -> Option<Schema> {
    let document = files.read(file).ok()??;
    // The compiler's callback cannot borrow `files`, which hears of the referenced files afterwards.
    let (sender, dependencies) = mpsc::channel();
    let reader = files.reader().clone();
    let schema = Schema::with_files(document.root().ok()?, file, move |referenced| {
        let own = reader.snapshot();
        let document = own.read(referenced);
        let _ = sender.send(own.into_dependencies());
        document?.map(|document| document.root().cloned()).transpose()
    });
    dependencies.try_iter().for_each(|each| files.depend_on(&each));
    schema.ok()
}
