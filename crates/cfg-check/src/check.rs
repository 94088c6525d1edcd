//! The walk and the loads, together.
//!
//! Each thread of the walk loads a config as soon as it meets one, so listing and loading overlap
//! and no queue lies between them. Only the faults are kept. They are sorted at the end, when it is
//! also known which configs serve as the parents of others.

use std::collections::{BTreeSet, HashSet};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use cfg_loader::{Code, Config, Diagnostic, Layer, join};

use crate::catalog::{Catalog, Findings, Input, InputKind, Note, Preset};
use crate::survey::{CheckedConfig, Survey, Unreadable};
use crate::unbuilt::Unbuilt;
use crate::walk::{Met, Walk};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Checks every config of a [`Catalog`] below some folders.
///
/// The walk obeys `.gitignore`, takes dot files, enters no link and skips `node_modules`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Check {
    catalog: Catalog,
    excluded: Vec<String>,
    jobs: Option<NonZeroUsize>,
}

impl Check {
    /// A check of the configs that `catalog` knows.
    pub fn new(catalog: Catalog) -> Self {
        Self { catalog, excluded: Vec::new(), jobs: None }
    }

    /// Skips what a pattern matches, as if it were in a `.gitignore` in the working folder.
    pub fn exclude(mut self, pattern: impl Into<String>) -> Self {
        self.excluded.push(pattern.into());
        self
    }

    /// Works on this many threads. By default there is one for each core, up to 12.
    pub fn jobs(mut self, jobs: NonZeroUsize) -> Self {
        self.jobs = Some(jobs);
        self
    }

    /// Checks the configs at or below `folders`, each once. A file stands for itself.
    ///
    /// # Errors
    ///
    /// `spec` for a wrong pattern to exclude. What is wrong on the disk is part of the survey.
    pub fn run(&self, folders: &[impl AsRef<Path>]) -> Result<Survey, Diagnostic> {
        self.run_with_progress(folders, |_| {})
    }

    /// As [`run`](Self::run). Ten times a second, on the calling thread, `progress` gets the number
    /// of configs so far.
    ///
    /// # Errors
    ///
    /// As [`run`](Self::run).
    pub fn run_with_progress(
        &self,
        folders: &[impl AsRef<Path>],
        mut progress: impl FnMut(usize),
    ) -> Result<Survey, Diagnostic> {
        let working_folder = std::env::current_dir().unwrap_or_default();
        let walk = Walk::new(&working_folder, &self.excluded, self.jobs)?;
        let roots: Vec<_> = folders.iter().map(|it| join(&working_folder, it.as_ref())).collect();
        let run =
            Run { catalog: &self.catalog, unbuilt: Unbuilt::default(), state: Mutex::default() };
        std::thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            scope.spawn(|| {
                let _running = running;
                walk.run(&roots, |met| run.visit(met));
            });
            while ended.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let count = run.state().survey.configs.len();
                progress(count);
            }
        });
        Ok(run.finish())
    }
}

struct Run<'a> {
    catalog: &'a Catalog,
    unbuilt: Unbuilt,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    survey: Survey,
    /// A project is met by its own file and by its `rig.json`, and folders may overlap.
    begun: HashSet<Input>,
    /// The real paths of the files that tsconfigs extend.
    parents: HashSet<PathBuf>,
}

impl Run<'_> {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn visit(&self, met: Met<'_>) {
        match met {
            Met::File(file) => {
                for input in self.catalog.inputs_of(file) {
                    if self.may_exist(&input) && self.state().begun.insert(input.clone()) {
                        self.check(input);
                    }
                }
            }
            Met::BrokenLink(link) => self.state().survey.broken_links.push(link.to_owned()),
            Met::NotUtf8(path) => self.state().survey.not_utf8.push(path.to_owned()),
            Met::Unreadable(path, error) => {
                self.state().survey.unreadable.push(Unreadable { path: path.to_owned(), error });
            }
        }
    }

    /// Most `package.json` files hold no config. One that never mentions the section is not parsed.
    fn may_exist(&self, input: &Input) -> bool {
        let Some(loader) = self.catalog.loader(input.preset()) else { return false };
        let places = loader.search_places().iter();
        let mut sections =
            places.filter(|it| input.path().ends_with(it.path())).map(|it| it.section());
        let (InputKind::File, Some(Some(pointer)), None) =
            (input.kind(), sections.next(), sections.next())
        else {
            return true;
        };
        let key = pointer.split('/').nth(1).unwrap_or_default();
        let Ok(Some(source)) = self.catalog.reader().snapshot().text(input.path()) else {
            return true;
        };
        // The key may be spelled with an escape, here or in the file.
        source.text().contains(key) || key.contains('~') || source.text().contains("\\u")
    }

    fn check(&self, input: Input) {
        let Findings { config: Some(config), errors, warnings, notes, .. } =
            self.catalog.load(&input)
        else {
            return;
        };
        let mut checked = CheckedConfig { input, errors, warnings, notes };
        self.drop_false_alarms(&mut checked);
        if checked.input.path().to_str().is_none() {
            let message = "the path is not UTF-8, so Node.js tools cannot open it";
            checked
                .warnings
                .push(Diagnostic::warning(Code::Io, message).in_file(checked.input.path()));
        }
        let mut state = self.state();
        if checked.input.preset() == Some(Preset::Tsconfig) {
            state.add_parents_of(&config);
        }
        state.survey.configs.push(checked);
    }

    fn drop_false_alarms(&self, checked: &mut CheckedConfig) {
        let CheckedConfig { input, errors, warnings, notes } = checked;
        if errors.is_empty() && warnings.is_empty() {
            return;
        }
        // A parent that could not be read may be the one that sets it.
        if errors.iter().any(|error| matches!(error.code(), Code::ExtendsNotFound | Code::Syntax)) {
            warnings.retain(|warning| !asks_for_base_url(warning));
        }
        let files = self.catalog.reader().snapshot();
        for diagnostics in [errors, warnings] {
            diagnostics.retain(|diagnostic| {
                let note = self.unbuilt.explain(&files, input.path(), diagnostic);
                let is_fault = note.is_none();
                notes.extend(note);
                is_fault
            });
        }
        // The schema would have come with the rest.
        if notes.iter().any(|note| matches!(note, Note::NotInstalled(_))) {
            notes.retain(|note| !matches!(note, Note::NoSchema(_)));
        }
        notes.sort();
        notes.dedup();
    }

    fn finish(self) -> Survey {
        let State { mut survey, parents, .. } =
            self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        // A base may leave `baseUrl` to its children. Each that sets none has the warning itself.
        let files = self.catalog.reader().snapshot();
        for config in survey.configs.iter_mut().filter(|config| !config.warnings.is_empty()) {
            if files.real_path(config.input.path()).is_some_and(|file| parents.contains(file)) {
                config.warnings.retain(|warning| !asks_for_base_url(warning));
            }
        }
        let links = BTreeSet::from_iter(std::mem::take(&mut survey.broken_links));
        for link in links {
            match self.catalog.inputs_of(&link).into_iter().next() {
                Some(input) => add_broken_link(&mut survey, input, &link),
                None => survey.broken_links.push(link),
            }
        }
        survey.sort();
        survey
    }
}

impl State {
    fn add_parents_of(&mut self, config: &Config) {
        for parent in config.layers().iter().rev().skip(1).filter_map(Layer::real_file) {
            if !self.parents.contains(parent) {
                self.parents.insert(parent.to_owned());
            }
        }
    }
}

/// A loader takes such a link for no file at all, and would go on to the rig's without a word.
fn add_broken_link(survey: &mut Survey, input: Input, link: &Path) {
    let target = std::fs::read_link(link).unwrap_or_default();
    let message = format!("the link to `{}` leads to nothing", target.display());
    let error = Diagnostic::error(Code::Io, message).in_file(link);
    match survey.configs.iter_mut().find(|config| config.input == input) {
        Some(config) => config.errors.push(error),
        None => {
            let errors = vec![error];
            survey.configs.push(CheckedConfig {
                input,
                errors,
                warnings: Vec::new(),
                notes: Vec::new(),
            });
        }
    }
}

fn asks_for_base_url(warning: &Diagnostic) -> bool {
    warning.code() == Code::Tsconfig && warning.message().starts_with("with no `baseUrl`")
}
