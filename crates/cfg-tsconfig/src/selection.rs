//! A config's `files`, `include` and `exclude`, compiled.

use std::borrow::Cow;
use std::cell::Cell;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use cfg_loader::{Config, Node, Snapshot};
use foldhash::HashMap;
use memchr::{memchr_iter, memrchr};

use crate::extension::{self, Language, Ranked};
use crate::options::CompilerOptions;
use crate::pattern::{List, Pattern};
use crate::spelling::{Case, slashed, text_of};
use crate::verdict::Verdict;

/// All text in here is [folded](Case::fold).
#[derive(Debug)]
pub(crate) struct Selection {
    pub(crate) case: Case,
    /// The elements of `files`, in order and each once.
    pub(crate) listed: Vec<Node>,
    listed_by_path: HashMap<Box<str>, usize>,
    pub(crate) includes: Vec<Include>,
    pub(crate) excludes: Vec<Exclude>,
    config: Config,
    /// These two are worked out on first use, since most files are TypeScript.
    takes_javascript: OnceLock<bool>,
    takes_json: OnceLock<bool>,
    extra_extensions: Arc<[String]>,
}

#[derive(Debug)]
pub(crate) struct Include {
    pub(crate) pattern: Pattern,
    /// The folder where the compiler starts to look for it, spelled as it is written.
    pub(crate) start: PathBuf,
    names_json: bool,
    verdict: Verdict,
}

#[derive(Debug)]
pub(crate) struct Exclude {
    pub(crate) pattern: Pattern,
    verdict: Verdict,
}

/// A file that is asked about.
pub(crate) struct Candidate<'a> {
    pub(crate) spelled: &'a str,
    /// Folded, as the two below are.
    text: &'a str,
    pub(crate) folder: &'a str,
    name: &'a str,
    /// Whether the files that could be taken in its place must become dependencies.
    pub(crate) is_watched: bool,
    /// Whether a verdict so far might differ for a neighbour with another stem and the same ending.
    pub(crate) stem_matters: Cell<bool>,
}

impl<'a> Candidate<'a> {
    pub(crate) fn new(spelled: &'a str, text: &'a str) -> Self {
        let slash = memrchr(b'/', text.as_bytes());
        let (folder, name) = slash.map_or(("", text), |at| (&text[..at], &text[at + 1..]));
        Self { spelled, text, folder, name, is_watched: false, stem_matters: Cell::new(false) }
    }
}

impl Selection {
    pub(crate) fn new(config: &Config, case: Case, extra_extensions: Arc<[String]>) -> Self {
        let (tree, options) = (config.tree(), CompilerOptions::of(config));
        let list = |key| tree.get(key).and_then(Node::as_array);
        let length = |key| list(key).map_or(0, <[Node]>::len);
        let mut selection = Self {
            case,
            listed: Vec::new(),
            listed_by_path: HashMap::default(),
            includes: Vec::with_capacity(length("include")),
            excludes: Vec::with_capacity(length("exclude")),
            config: config.clone(),
            takes_javascript: OnceLock::new(),
            takes_json: OnceLock::new(),
            extra_extensions,
        };
        for file in list("files").unwrap_or_default() {
            selection.add_file(file);
        }
        for pattern in list("include").unwrap_or_default() {
            if let Some(text) = pattern.as_str() {
                selection.add_include(&slashed(text), Verdict::Included(pattern.clone()));
            }
        }
        if list("files").is_none() && list("include").is_none() {
            let all = config.entry().folder().join("**/*");
            selection.add_include(&text_of(&all), Verdict::IncludedByDefault);
        }
        for pattern in list("exclude").unwrap_or_default() {
            selection.add_exclude(pattern, Verdict::Excluded);
        }
        if tree.get("exclude").is_none() {
            for folder in
                ["outDir", "declarationDir"].into_iter().filter_map(|o| options.written(o))
            {
                selection.add_exclude(folder, Verdict::InOutputFolder);
            }
        }
        selection
    }

    fn add_file(&mut self, file: &Node) {
        let Some(path) = file.as_str() else { return };
        let key = self.case.fold(&slashed(path)).into();
        let index = *self.listed_by_path.entry(key).or_insert(self.listed.len());
        if index == self.listed.len() {
            self.listed.push(file.clone());
        }
    }

    fn add_include(&mut self, text: &str, verdict: Verdict) {
        let Ok(pattern) = Pattern::new(&self.case.fold(text), List::Include) else { return };
        // Folding may change a name's length, but not the number of names.
        let names = memchr_iter(b'/', pattern.prefix().as_bytes()).count();
        let end = memchr_iter(b'/', text.as_bytes()).nth(names).unwrap_or(text.len());
        let start = match names {
            0 => text.get(..=end).unwrap_or(text).into(),
            _ => cfg_loader::join("", &text[..end]),
        };
        self.includes.push(Include {
            pattern,
            start,
            names_json: text.ends_with(".json"),
            verdict,
        });
    }

    fn add_exclude(&mut self, written: &Node, verdict: fn(Node) -> Verdict) {
        let Some(text) = written.as_str().map(slashed) else { return };
        if let Ok(pattern) = Pattern::new(&self.case.fold(&text), List::Exclude) {
            self.excludes.push(Exclude { pattern, verdict: verdict(written.clone()) });
        }
    }

    /// Folders that between them hold every source.
    pub(crate) fn folders(&self) -> impl Iterator<Item = &str> {
        let listed = self.listed_by_path.keys().filter_map(|path| Some(path.rsplit_once('/')?.0));
        listed.chain(self.includes.iter().map(|include| include.pattern.prefix()))
    }

    pub(crate) fn is_listed(&self, text: &str) -> bool {
        self.listed_by_path.contains_key(text)
    }

    /// Why a file of this name cannot be a source by any pattern, if so. The compiler minds the
    /// letter case of an extension on any disk.
    pub(crate) fn refusal(&self, name: &str) -> Option<&'static Verdict> {
        let is_on = |known: &OnceLock<bool>, option| {
            *known.get_or_init(|| CompilerOptions::of(&self.config).is_on(option))
        };
        match Language::of(name) {
            Language::TypeScript => None,
            Language::JavaScript if is_on(&self.takes_javascript, "allowJs") => None,
            Language::JavaScript => Some(&Verdict::NeedsAllowJs),
            Language::Json if is_on(&self.takes_json, "resolveJsonModule") => None,
            Language::Json => Some(&Verdict::NeedsResolveJsonModule),
            Language::Other if self.extra_extensions.iter().any(|each| name.ends_with(each)) => {
                None
            }
            Language::Other => Some(&Verdict::UnknownExtension),
        }
    }

    /// The first pattern that ends in `.json` and matches.
    pub(crate) fn json_include(&self, folder: &str, name: &str) -> Option<&Include> {
        self.includes.iter().find(|each| each.names_json && each.pattern.matches(folder, name))
    }

    /// Judges a file, which need not exist, without listing a folder. `files` is asked only about
    /// the few siblings that could be taken in its place.
    pub(crate) fn verdict(&self, file: &Candidate<'_>, files: &Snapshot<'_>) -> Cow<'_, Verdict> {
        if self.reads_stems_in(file.folder) {
            file.stem_matters.set(true);
        }
        if let Some(&index) = self.listed_by_path.get(file.text) {
            return Cow::Owned(Verdict::Listed(self.listed[index].clone()));
        }
        let index = match self.match_patterns(file.folder, file.name) {
            Ok(index) => index,
            Err(verdict) => return Cow::Borrowed(verdict),
        };
        let spelled = file.spelled;
        // Most files are plain TypeScript, which nothing refuses or wins over.
        if spelled.ends_with(".ts") && !spelled.ends_with(".d.ts") {
            return Cow::Borrowed(&self.includes[index].verdict);
        }
        file.stem_matters.set(true);
        if let Some(refusal) = self.refusal(spelled) {
            return Cow::Borrowed(refusal);
        }
        if Language::of(spelled) == Language::Json {
            let include = self.json_include(file.folder, file.name);
            return Cow::Borrowed(include.map_or(&Verdict::NeedsJsonPattern, |it| &it.verdict));
        }
        match self.winner_over(file, index, files) {
            Some(winner) => Cow::Owned(Verdict::Shadowed(winner)),
            None => Cow::Borrowed(&self.includes[index].verdict),
        }
    }

    fn reads_stems_in(&self, folder: &str) -> bool {
        !self.listed.is_empty()
            || self.includes.iter().any(|each| each.pattern.reads_stems_in(folder))
            || self.excludes.iter().any(|each| each.pattern.reads_stems_in(folder))
    }

    /// The index of the first pattern that includes the file, unless one excludes it.
    fn match_patterns(&self, folder: &str, name: &str) -> Result<usize, &Verdict> {
        let included = self.includes.iter().position(|each| each.pattern.matches(folder, name));
        let index = included.ok_or(&Verdict::NotIncluded)?;
        match self.excludes.iter().find(|each| each.pattern.matches(folder, name)) {
            Some(exclude) => Err(&exclude.verdict),
            None => Ok(index),
        }
    }

    /// Meets the file and its rivals in the order in which a listing would, to see which stays.
    fn winner_over(
        &self,
        file: &Candidate<'_>,
        include: usize,
        files: &Snapshot<'_>,
    ) -> Option<PathBuf> {
        let (path, is_file) =
            (file.spelled, if file.is_watched { Snapshot::is_file } else { Snapshot::peek_file });
        let rivals: Vec<String> = Ranked::new(path)?.rivals().collect();
        let mut met = Vec::new();
        for rival in &rivals {
            let text = self.case.fold(rival);
            let (folder, name) = text.rsplit_once('/')?;
            if let Ok(include) = self.match_patterns(folder, name)
                && self.refusal(rival).is_none()
                && is_file(files, rival.as_ref())
            {
                met.push((include, rival.as_str()));
            }
        }
        if met.is_empty() && !rivals.iter().any(|rival| self.is_listed(&self.case.fold(rival))) {
            return None;
        }
        met.push((include, path));
        met.sort_unstable();
        let paths: Vec<&str> = met.into_iter().map(|(_, path)| path).collect();
        let winners = extension::winners(&paths, |path| self.is_listed(&self.case.fold(path)));
        let (_, winner) = paths.iter().zip(winners).find(|(each, _)| **each == path)?;
        Some(cfg_loader::join("", winner?))
    }
}
