//! Which file an edit changes, and whether it may.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use cfg_loader::{
    Config, Diagnostic, Document, Layer, Node, Object, Reader, Snapshot, SnapshotDisk, Source,
};

use crate::error::refusal;
use crate::goal::Goal;
use crate::route::{Segment, find, follow};
use crate::supplier::Supplier;
use crate::text::{Draft, Syntax};

const SCRIPTS: [&str; 6] = ["js", "cjs", "mjs", "ts", "cts", "mts"];

pub(crate) struct Target {
    /// The file as the loader reaches it, which decides its format.
    pub(crate) file: PathBuf,
    /// Its real path and its text, which is empty if the file is new.
    pub(crate) source: Source,
    /// For a new file, the real path of the rig's file that it extends, or of its archive.
    pub(crate) rig_file: Option<PathBuf>,
    pub(crate) syntax: Syntax,
    /// Its text, with an object in it if its syntax needs one.
    pub(crate) draft: Draft,
    /// Its whole tree, and the route in that to the layer.
    pub(crate) root: Node,
    pub(crate) section: Vec<Segment>,
    /// Whether no layer lies above this one.
    pub(crate) is_last: bool,
}

/// How a new file names its rig's.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RigName {
    Package,
    /// Through `node_modules`. A package's name leads to its real folder, which would move the
    /// resolved paths of a rig that is linked there.
    Path,
}

impl Target {
    /// The entry file, or a new one if that is the rig's.
    pub(crate) fn entry(files: &Snapshot<'_>, config: &Config) -> Result<Self, Diagnostic> {
        if config.is_from_rig() {
            return Self::over_the_rig(files, config, RigName::Package);
        }
        Self::layer(files, config, config.entry())
    }

    /// The file that wrote the goal's value. If none did, the entry.
    pub(crate) fn origin(
        files: &Snapshot<'_>,
        config: &Config,
        goal: &Goal,
    ) -> Result<Self, Diagnostic> {
        let value = follow(config.tree(), &goal.route);
        let Some((value, origin)) = value.zip(value.and_then(Node::origin)) else {
            return Self::entry(files, config);
        };
        if origin.source().name().is_some() {
            return Self::entry(files, config);
        }
        let is_there = |node: &Node| node.origin() == Some(origin);
        let wrote_it = |layer: &&Layer| find(&layer.content(), &is_there).is_some();
        let Some(layer) = config.layers().iter().rfind(wrote_it) else {
            return Err(goal
                .refusal("it is a default, and that file is no layer of the config")
                .at(origin)
                .with_help("without `--at-origin`, the entry file gets a value of its own"));
        };
        let mut target = Self::layer(files, config, layer)?;
        if Supplier::of(config, value) == Supplier::Override
            && let Some(mut route) = find(&target.root, &is_there)
        {
            route.truncate(route.len().saturating_sub(goal.route.len()));
            (target.section, target.is_last) = (route, false);
        }
        Ok(target)
    }

    /// What the layer says now.
    pub(crate) fn written(&self) -> &Node {
        follow(&self.root, &self.section).unwrap_or(&self.root)
    }

    fn layer(files: &Snapshot<'_>, config: &Config, layer: &Layer) -> Result<Self, Diagnostic> {
        let (file, written) = (layer.file(), layer.written());
        let Some(document) = files.read(file).ok().flatten().filter(|_| file.has_root()) else {
            return Err(refusal("the config has no file to change")
                .with_help("create one, or name a config file"));
        };
        let source = document.source().clone();
        check_path(files, file)?;
        let syntax = syntax_of(files.reader(), file, &document)?;
        let mut draft = Draft::new(source.text());
        let (root, section) = if document.is_empty() {
            if syntax == Syntax::Json5 {
                draft.begin(Object::new(), written);
            }
            (Object::new().into(), Vec::new())
        } else {
            let root = document.root()?.clone();
            let is_layer = |node: &Node| node.origin() == written.origin() && node == written;
            let section = find(&root, &is_layer).ok_or_else(|| {
                refusal("this config is not an object, so it has no place for a value")
                    .at(written.origin())
                    .in_file(source.file())
                    .with_help("if it names a shared config, change that one, with `--at-origin`")
            })?;
            (root, section)
        };
        let is_last = std::ptr::eq(layer, config.entry());
        Ok(Self {
            file: file.into(),
            source,
            rig_file: None,
            syntax,
            draft,
            root,
            section,
            is_last,
        })
    }

    /// A new file for the project, which extends its rig's.
    pub(crate) fn over_the_rig(
        files: &Snapshot<'_>,
        config: &Config,
        name: RigName,
    ) -> Result<Self, Diagnostic> {
        let rig_file = config.entry().file();
        let unknown =
            || refusal("cannot tell where the project's own file belongs").in_file(rig_file);
        let (rig, project) = config.rig().zip(config.project_folder()).ok_or_else(unknown)?;
        let profile = rig.profile_folder(&SnapshotDisk::new(files), project)?;
        let relative = rig_file.strip_prefix(profile).map_err(|_| unknown())?;
        let file = project.join(relative);
        check_path(files, &file)?;

        let parent = match name {
            RigName::Package => {
                Path::new(rig.package()).join("profiles").join(rig.profile()).join(relative)
            }
            RigName::Path => cfg_loader::relative(file.parent().unwrap_or(project), rig_file),
        };
        let mut parent = parent.to_string_lossy().replace(MAIN_SEPARATOR, "/");
        if name == RigName::Path && !parent.starts_with("../") {
            parent.insert_str(0, "./");
        }
        let object = Object::from_iter([("extends", parent)]);
        let model = files.read(rig_file)?.ok_or_else(unknown)?;
        let syntax = syntax_of(files.reader(), &file, &model)?;
        let mut draft = Draft::new("");
        if syntax == Syntax::Json5 {
            draft.begin(object.clone(), config.entry().written());
        }
        let real_rig_file = model.source().file();
        Ok(Self {
            source: Source::new(real_path(files, &file), ""),
            file,
            rig_file: Some(files.archive_of(real_rig_file).unwrap_or(real_rig_file).into()),
            syntax,
            draft,
            root: object.into(),
            section: Vec::new(),
            is_last: true,
        })
    }
}

/// Refuses a file that is not the user's own data.
pub(crate) fn check_path(files: &Snapshot<'_>, file: &Path) -> Result<(), Diagnostic> {
    let real = real_path(files, file);
    let own_file = "set the value in a file of your own, which inherits from this one";
    let (problem, help) = if files.archive_of(&real).is_some() {
        ("it is in an archive", own_file)
    } else if real.iter().any(|name| name.eq_ignore_ascii_case("node_modules")) {
        ("it is in `node_modules`, where the next install would undo the change", own_file)
    } else if is_script(file) || is_script(&real) {
        ("it is a script", "edit it by hand, or write the config as JSON, YAML or TOML")
    } else {
        return Ok(());
    };
    let name = real.file_name().unwrap_or_default().display();
    Err(refusal(format!("cannot change `{name}`: {problem}")).in_file(&real).with_help(help))
}

pub(crate) fn is_script(file: &Path) -> bool {
    SCRIPTS.contains(&extension(file).as_str())
}

fn extension(file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

/// `file` with no links, as far as it exists.
fn real_path(files: &Snapshot<'_>, file: &Path) -> PathBuf {
    let real = file.ancestors().find_map(|known| {
        let rest = file.strip_prefix(known).ok()?;
        Some(files.real_path(known)?.iter().chain(rest).collect())
    });
    real.unwrap_or_else(|| file.to_owned())
}

/// By the name, and for one such as `.toolrc`, by which syntax reads the same tree from the text.
fn syntax_of(reader: &Reader, file: &Path, document: &Document) -> Result<Syntax, Diagnostic> {
    let text = document.source().text();
    let reads_alike = |name| {
        reader.parse(name, text).is_ok_and(|other| other.root().ok() == document.root().ok())
    };
    match extension(file).as_str() {
        "json" | "jsonc" | "json5" => Ok(Syntax::Json5),
        "yaml" | "yml" => Ok(Syntax::Yaml),
        "toml" => Ok(Syntax::Toml),
        _ if text.trim().is_empty() || reads_alike("config.json") => Ok(Syntax::Json5),
        _ if reads_alike("config.yaml") => Ok(Syntax::Yaml),
        _ if reads_alike("config.toml") => Ok(Syntax::Toml),
        _ => Err(refusal("only JSON5, YAML and TOML can be edited, and this file is none of them")
            .in_file(document.source().file())
            .with_help("edit it by hand")),
    }
}
