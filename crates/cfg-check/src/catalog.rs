//! Which loader a file belongs to.

mod findings;
mod input;
mod member;
mod preset;
mod schemas;

use std::path::Path;
use std::sync::Arc;

use cfg_loader::{
    Code, Config, Diagnostic, Loader, LoaderBuilder, Partial, Project, Reader, Snapshot,
};

pub use self::findings::{Findings, Note};
pub use self::input::{Input, InputKind};
use self::member::{Member, RIG_FILE};
pub use self::preset::Preset;
use self::schemas::{Schemas, Tool};

/// Loaders on one reader. It tells which configs a file is part of, and finds all their faults.
/// Clones share their caches.
///
/// ```
/// use cfg_loader::Reader;
/// use cfg_check::{Catalog, Preset};
///
/// let catalog = Catalog::new(Reader::new())?;
/// let file = "/repo/web/config/typescript.json";
/// catalog.reader().set_overlay(file, r#"{"extends": "./gone.json"}"#);
///
/// let inputs = catalog.inputs_of(file);
/// assert_eq!(inputs[0].preset(), Some(Preset::HeftTypescript));
/// assert!(inputs[0].path().ends_with("web"));
/// assert_eq!(catalog.load(&inputs[0]).errors.len(), 1);
/// # Ok::<(), cfg_loader::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Catalog {
    reader: Reader,
    members: Arc<[Member]>,
    schemas: Option<Arc<Schemas>>,
}

impl Catalog {
    /// Every preset, on `reader`.
    ///
    /// # Errors
    ///
    /// As [`LoaderBuilder::build_with`].
    pub fn new(reader: Reader) -> Result<Self, Diagnostic> {
        Self::of_presets(reader, Preset::ALL, |builder| builder)
    }

    /// These presets, on `reader`, each with what `change` adds to its settings.
    ///
    /// # Errors
    ///
    /// As [`LoaderBuilder::build_with`].
    pub fn of_presets(
        reader: Reader,
        presets: &[Preset],
        change: impl Fn(LoaderBuilder) -> LoaderBuilder,
    ) -> Result<Self, Diagnostic> {
        let member = |&preset: &Preset| {
            Ok(Member::new(Some(preset), change(preset.builder()).build_with(reader.clone())?))
        };
        let members = presets.iter().map(member).collect::<Result<_, Diagnostic>>()?;
        Ok(Self { reader, members, schemas: Some(Arc::default()) })
    }

    /// Whether the installed tool's own schema validates a preset's config, as it does by default.
    #[must_use]
    pub fn installed_schemas(self, validate: bool) -> Self {
        Self { schemas: if validate { Some(Arc::default()) } else { None }, ..self }
    }

    /// The reader of all its loaders, for overlays and invalidation.
    pub fn reader(&self) -> &Reader {
        &self.reader
    }

    /// The loader of a preset that it holds, or with `None` the loader that it was made from.
    pub(crate) fn loader(&self, preset: Option<Preset>) -> Option<&Loader> {
        self.members.iter().find(|member| member.preset == preset).map(|member| &member.loader)
    }

    /// The configs that `file` may start, going by its path. Most files start none, and are told
    /// from their name alone. A `config/rig.json` gives one for each kind that a rig can supply.
    ///
    /// Only a [load](Self::load) tells whether the rig has that kind, or a `package.json` has the
    /// section. A parent with a name of its own is found among its children's dependencies.
    pub fn inputs_of(&self, file: impl AsRef<Path>) -> Vec<Input> {
        let file = file.as_ref();
        let name = file.file_name().unwrap_or_default();
        let input = |member: &Member| {
            let (path, mut kind) = member.locate(file, name)?;
            if kind == InputKind::Project && self.is_profile(path) {
                kind = InputKind::Profile;
            }
            Some(Input { path: path.to_owned(), preset: member.preset, kind })
        };
        self.members.iter().filter_map(input).collect()
    }

    /// Loads an input partially. Where the tool that owns it is installed for the project or its
    /// rig, that tool's schema validates it. An input of a loader that is not here has no config.
    pub fn load(&self, input: &Input) -> Findings {
        let files = self.reader.snapshot();
        let (mut errors, mut warnings, mut notes) = (Vec::new(), Vec::new(), Vec::new());
        let mut config = None;
        if let Some(partial) = self.load_partial(input, &files) {
            (errors, warnings) = (partial.errors().to_vec(), partial.warnings().to_vec());
            let is_complete = !errors.iter().any(findings::loses_content);
            notes = self.set_aside(input, &mut errors);
            let tree = partial.best_effort();
            notes.extend(self.validate(input, tree, is_complete, &files, &mut errors));
            config = Some(tree.clone());
        }
        Findings { config, errors, warnings, notes, dependencies: files.into_dependencies() }
    }

    /// `None` if there is no such config.
    fn load_partial(&self, input: &Input, files: &Snapshot<'_>) -> Option<Partial> {
        let member = self.members.iter().find(|member| member.preset == input.preset)?;
        let loader = member.loader.partial();
        let partial = match input.kind {
            InputKind::Project => loader.load_project(&input.path),
            InputKind::Profile => loader.load_project(Project::new(&input.path).rig(None)),
            InputKind::File => loader.load(member.start_of(&input.path, files)),
        };
        files.depend_on(partial.dependencies());
        // If the rig is broken, nobody can tell which kinds it has. One input is enough to say so.
        let repeats_the_rigs_error = input.kind == InputKind::Project
            && partial.best_effort().project_folder().is_none()
            && self.members.iter().find(|each| each.takes_rigs()).map(|first| first.preset)
                != Some(input.preset);
        if partial.is_missing() || repeats_the_rigs_error { None } else { Some(partial) }
    }

    /// Takes out the errors that are no fault of the config.
    fn set_aside(&self, input: &Input, errors: &mut Vec<Diagnostic>) -> Vec<Note> {
        if input.kind == InputKind::Profile {
            // Heft is each project's own, so a rig need not have one.
            let heft = format!("`{}`", Tool::HEFT.package);
            errors.retain(|error| !(error.code() == Code::Path && error.message().contains(&heft)));
        }
        let count = errors.len();
        if !self.reader.allows_scripts() {
            errors.retain(|error| error.code() != Code::Script);
        }
        if errors.len() < count { vec![Note::Script] } else { Vec::new() }
    }

    /// Adds the errors by the tool's schema, or gives a note if there is none to be had.
    fn validate(
        &self,
        input: &Input,
        config: &Config,
        is_complete: bool,
        files: &Snapshot<'_>,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Note> {
        let (schemas, tool) = (self.schemas.as_ref()?, Tool::of(input.preset?)?);
        let Some(schema) = schemas.find(files, tool, config) else {
            return Some(Note::NoSchema(tool.package.to_owned()));
        };
        let mut found = if is_complete && input.kind != InputKind::Profile {
            schema.validate(config.tree())
        } else {
            schema.validate_incomplete(config.tree())
        };
        // A value that the load refused is the same mistake again.
        found.retain(|new| {
            new.origin().is_none() || errors.iter().all(|old| old.origin() != new.origin())
        });
        let root = config.entry().written().origin();
        errors.extend(found.into_iter().map(|error| config.trace(error.at(root))));
        None
    }

    /// Whether `folder` is `profiles/<name>` in a package, and no package or project itself.
    fn is_profile(&self, folder: &Path) -> bool {
        let Some(profiles) = folder.parent().filter(|parent| parent.ends_with("profiles")) else {
            return false;
        };
        let files = self.reader.snapshot();
        files.is_file(&profiles.with_file_name("package.json"))
            && !files.is_file(&folder.join("package.json"))
            && !files.is_file(&folder.join(RIG_FILE))
    }
}

/// One loader of your own, on its reader. Its files are those at its
/// [`project_file`](Loader::project_file) and its [`search_places`](Loader::search_places).
impl From<Loader> for Catalog {
    fn from(loader: Loader) -> Self {
        let reader = loader.reader().clone();
        Self { reader, members: [Member::new(None, loader)].into(), schemas: None }
    }
}
