//! From the options, or failing them an input's name, to a loader.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use cfg_check::{Catalog, Preset};
use cfg_loader::{Code, Config, Diagnostic, Environment, Loader, LoaderBuilder};
use cfg_presets::RuleTable;
use cfg_tsconfig::Tsconfigs;

use crate::failure::Failure;
use crate::loaded::{Loaded, Status};
use crate::options::{DialectArgs, Subject};
use crate::terminal::Terminal;
use crate::tsconfig::owner;

/// The loaders are never dropped: the process is about to end, and their caches are large.
pub(crate) struct Loaders<'a> {
    args: &'a DialectArgs,
    working_folder: PathBuf,
    /// The one that the options chose, or else that of the default dialect.
    main: ManuallyDrop<Loader>,
    heft: ManuallyDrop<OnceLock<Result<Loader, Diagnostic>>>,
    tsconfig: ManuallyDrop<OnceLock<Result<Loader, Diagnostic>>>,
    owners: ManuallyDrop<OnceLock<Result<Tsconfigs, Diagnostic>>>,
}

impl<'a> Loaders<'a> {
    /// Fails on a bad spec, rule table or schema, before any input is touched.
    pub(crate) fn new(args: &'a DialectArgs, working_folder: &Path) -> Result<Self, Diagnostic> {
        let builder = match (args.preset, &args.spec, &args.rules) {
            (Some(preset), ..) => preset.builder(),
            (_, Some(spec), _) => {
                cfg_presets::spec_file(spec)?.environment(Environment::of_process())
            }
            (.., Some(file)) if Path::new(file).is_file() => {
                let error =
                    Diagnostic::error(Code::Spec, "`--rules` takes the table itself, not a file");
                return Err(error.with_help(r#"write it as JSON, such as '{"plugins": "merge"}'"#));
            }
            (.., Some(rules)) => rules.parse::<RuleTable>()?.loader(),
            _ => Loader::builder()
                .validate(warn_of_a_misnamed_tsconfig)
                .validate(warn_of_another_tools_file),
        };
        Ok(Self {
            args,
            working_folder: working_folder.to_owned(),
            main: ManuallyDrop::new(build(builder, args)?),
            heft: ManuallyDrop::default(),
            tsconfig: ManuallyDrop::default(),
            owners: ManuallyDrop::default(),
        })
    }

    /// The loader that the options chose, or else that of the default dialect.
    pub(crate) fn main(&self) -> &Loader {
        &self.main
    }

    /// The loader that the options chose, or else every preset. `--schema` takes the place of the
    /// installed tools' own.
    pub(crate) fn catalog(&self) -> Result<Catalog, Diagnostic> {
        let presets = match &self.args.preset {
            Some(preset) => std::slice::from_ref(preset),
            None if self.is_chosen() => return Ok(Catalog::from(self.main().clone())),
            None => Preset::ALL,
        };
        let reader = self.main.reader().clone();
        let catalog = Catalog::of_presets(reader, presets, |it| with_options(it, self.args))?;
        Ok(catalog.installed_schemas(self.args.schema.is_none()))
    }

    /// What finds a source file's config, if that is a tsconfig, as it is unless the options choose
    /// another loader.
    pub(crate) fn owners(&self) -> Result<Option<&Tsconfigs>, Diagnostic> {
        if self.is_chosen() && !matches!(self.args.preset, Some(Preset::Tsconfig)) {
            return Ok(None);
        }
        let owners = self.owners.get_or_init(|| {
            let loader = build(Preset::Tsconfig.builder(), self.args)?;
            Ok(Tsconfigs::from(loader).with_extensions(&self.args.extensions.endings))
        });
        owners.as_ref().map(Some).map_err(Diagnostic::clone)
    }

    /// Whether `input` is loaded as a tsconfig.
    pub(crate) fn is_tsconfig(&self, input: &Path, subject: Subject) -> bool {
        if self.is_chosen() {
            return matches!(self.args.preset, Some(Preset::Tsconfig));
        }
        let implied = || implied_preset(&self.working_folder.join(input));
        subject.is_source || matches!(implied(), Ok(Some(Preset::Tsconfig)))
    }

    pub(crate) fn load(&self, input: &Path, subject: Subject) -> Loaded {
        self.load_with(input, subject, |loader, path, subject| match subject.is_source {
            true => loader.load_for(path).into(),
            false => loader.load(path).into(),
        })
    }

    pub(crate) fn load_partial(&self, input: &Path, subject: Subject) -> Loaded {
        self.load_with(input, subject, |loader, path, subject| match subject.is_source {
            true => loader.partial().load_for(path).into(),
            false => loader.partial().load(path).into(),
        })
    }

    fn load_with(
        &self,
        input: &Path,
        subject: Subject,
        load: impl Fn(&Loader, &Path, Subject) -> Loaded,
    ) -> Loaded {
        let path = self.working_folder.join(input);
        if subject.is_source {
            match self.owners() {
                Ok(Some(owners)) => {
                    let load_file = |file: &Path| load(owners.loader(), file, Subject::default());
                    return owner::load(owners, &path, load_file);
                }
                Ok(None) => {}
                Err(error) => return Loaded::refused(Status::Error, error),
            }
        }
        match self.loader_of(&path, subject) {
            Ok(loader) => load(loader, &path, subject),
            Err((status, error)) => Loaded::refused(status, error),
        }
    }

    fn is_chosen(&self) -> bool {
        let DialectArgs { preset, spec, rules, .. } = self.args;
        preset.is_some() || spec.is_some() || rules.is_some()
    }

    /// Loads a command's only input, and reports its warnings.
    pub(crate) fn load_one(
        &self,
        input: &Path,
        terminal: &mut Terminal,
    ) -> Result<Config, Failure> {
        self.load(input, Subject::default()).into_config(terminal)
    }

    /// The loader that the options chose, or else the one that `path` implies.
    pub(crate) fn loader_of(
        &self,
        path: &Path,
        subject: Subject,
    ) -> Result<&Loader, (Status, Diagnostic)> {
        if self.is_chosen() || subject.is_source {
            return Ok(&self.main);
        }
        let (preset, cell) = match implied_preset(path).map_err(|error| (Status::Missing, error))? {
            Some(Preset::Heft) => (Preset::Heft, &self.heft),
            Some(Preset::Tsconfig) => (Preset::Tsconfig, &self.tsconfig),
            _ => return Ok(&self.main),
        };
        let loader = cell.get_or_init(|| build(preset.builder(), self.args));
        loader.as_ref().map_err(|error| (Status::Error, error.clone()))
    }
}

/// Under the default rules it would lose its inherited options without a word.
fn warn_of_a_misnamed_tsconfig(config: &Config, report: &mut Vec<Diagnostic>) {
    let options = config.layers().iter().filter_map(|layer| layer.written().get("compilerOptions"));
    if let Some(options) = options.skip(1).last() {
        let warning = Diagnostic::warning(
            Code::Spec,
            "this looks like a tsconfig, but is not named like one",
        );
        report.push(
            warning.at(options.origin()).with_help("pass `--preset tsconfig` to merge it as one"),
        );
    }
}

/// A check of the repository reads these by their tool's rules, which give another answer.
fn warn_of_another_tools_file(config: &Config, report: &mut Vec<Diagnostic>) {
    let file = config.entry().file();
    let name = file.file_name().unwrap_or_default().as_encoded_bytes();
    let preset = if name.starts_with(b".prettierrc") || name.starts_with(b"prettier.config.") {
        Preset::Prettier
    } else if file.ends_with("config/typescript.json") {
        Preset::HeftTypescript
    } else if file.ends_with("config/rush-project.json") {
        Preset::RushProject
    } else {
        return;
    };
    let warning =
        Diagnostic::warning(Code::Spec, "this is read by the default rules, not by its tool's");
    report.push(
        warning
            .at(config.entry().written().origin())
            .with_help(format!("pass `--preset {preset}`")),
    );
}

fn build(builder: LoaderBuilder, args: &DialectArgs) -> Result<Loader, Diagnostic> {
    with_options(builder.reader(|reader| reader.allow_scripts(args.allow_js)), args).build()
}

fn with_options(builder: LoaderBuilder, args: &DialectArgs) -> LoaderBuilder {
    let builder = builder.flags(args.assignments.iter().cloned());
    args.schema.iter().fold(builder, LoaderBuilder::schema_file)
}

fn implied_preset(path: &Path) -> Result<Option<Preset>, Diagnostic> {
    let has = |file: &str| path.join(file).symlink_metadata().is_ok();
    if let Some(preset) = Preset::of_file_name(path) {
        Ok(Some(preset))
    } else if !path.is_dir() {
        Ok(None)
    } else if has("config/heft.json") || has("config/rig.json") {
        Ok(Some(Preset::Heft))
    } else if has("tsconfig.json") {
        Ok(Some(Preset::Tsconfig))
    } else {
        let error = Diagnostic::error(
            Code::Io,
            "the folder has no `config/heft.json`, `config/rig.json` or `tsconfig.json`",
        )
        .in_file(cfg_loader::join(path, ""))
        .with_help(
            "name the config file itself, or pass `--spec`; `cfgx check -r` looks below a folder",
        );
        Err(error)
    }
}
