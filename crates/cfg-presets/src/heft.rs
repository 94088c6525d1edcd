//! Heft's own config file.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};

use cfg_loader::{
    Anchors, Code, Diagnostic, Layer, Loader, LoaderBuilder, Node, PathMethod, PathRequest, Rules,
    Strategy, find_package, join,
};

const HEFT: &str = "@rushstack/heft";

/// The keys that lead to a plugin's package. A star stands for each element or member.
const PLUGIN_PACKAGES: [&[&str]; 2] = [
    &["heftPlugins", "*", "pluginPackage"],
    &["phasesByName", "*", "tasksByName", "*", "taskPlugin", "pluginPackage"],
];

/// A loader of `config/heft.json`: arrays append, objects merge, and each `pluginPackage` becomes
/// its package's folder.
///
/// `@rushstack/heft` means the Heft that runs, which is the project's, whichever file names it.
/// In a project that has none, it is looked up like any other package.
pub fn heft() -> LoaderBuilder {
    let builder = Loader::builder()
        .project_file("config/heft.json")
        .rules(Rules::heft().objects(Strategy::Merge))
        .finish(use_the_projects_heft);
    PLUGIN_PACKAGES.iter().fold(builder, |builder, keys| {
        builder.path(&format!("$.{}", keys.join(".")), PathMethod::custom(plugin_package))
    })
}

/// Asking for the project here would keep projects from sharing the work on their rig. So Heft is
/// first the file's own, or stays as written, and is put right once the layers are folded.
fn plugin_package(request: &PathRequest<'_>) -> Result<PathBuf, Diagnostic> {
    match PathMethod::ResolvePackage.resolve(request) {
        Err(_) if request.value() == HEFT => Ok(HEFT.into()),
        other => other,
    }
}

fn use_the_projects_heft(
    mut config: Node,
    _: &[Layer],
    anchors: &Anchors<'_>,
) -> Result<Node, Diagnostic> {
    let disk = anchors.disk();
    let project = anchors.project_folder().unwrap_or(anchors.entry_folder());
    // Heft's own project names its plugins by its own name.
    let is_the_project = |value: &Node| {
        let folder = value.as_str().map(Path::new);
        folder.is_some_and(|it| it.file_name() == project.file_name())
            && folder == disk.real_path(project).as_deref()
    };
    let projects_heft = LazyCell::new(|| {
        // Heft itself looks only here for the version to run.
        disk.real_path(&join(project, "node_modules/@rushstack/heft"))
            .or_else(|| disk.real_path(&find_package(disk, HEFT, &disk.real_path(project)?).ok()?))
    });
    let correct = |value: &Node| {
        if value.original().unwrap_or(value).as_str() != Some(HEFT) || is_the_project(value) {
            return Ok(None);
        }
        match projects_heft.as_deref().and_then(|folder| folder.to_str()) {
            Some(folder) if value.as_str() != Some(folder) => Ok(Some(value.rewritten(folder))),
            None if value.as_str() == Some(HEFT) => {
                Err(Diagnostic::error(Code::Path, format!("the package `{HEFT}` is not installed"))
                    .at(value.origin())
                    .with_help("add it to the project's devDependencies, and install it"))
            }
            _ => Ok(None),
        }
    };
    for keys in PLUGIN_PACKAGES {
        if let Some(changed) = replaced(&config, keys, &correct)? {
            config = changed;
        }
    }
    Ok(config)
}

/// A copy of `node` with what `replace` gives for each value at `keys`, if it gives any.
fn replaced(
    node: &Node,
    keys: &[&str],
    replace: &impl Fn(&Node) -> Result<Option<Node>, Diagnostic>,
) -> Result<Option<Node>, Diagnostic> {
    let [key, rest @ ..] = keys else { return replace(node) };
    let mut copy: Option<Node> = None;
    if *key == "*" {
        for (index, (_, child)) in node.children().enumerate() {
            if let Some(changed) = replaced(child, rest, replace)?
                && let Some(slot) = copy.get_or_insert_with(|| node.clone()).child_mut(index)
            {
                *slot = changed;
            }
        }
    } else if let Some(child) = node.get(key)
        && let Some(changed) = replaced(child, rest, replace)?
        && let Some(slot) = copy.insert(node.clone()).get_mut(key)
    {
        *slot = changed;
    }
    Ok(copy)
}
