//! From a pointer and a value to an edit that has been proved.

use std::path::{Path, PathBuf};

use cfg_loader::{Code, Diagnostic, Loader, Node, Partial, Reader, Snapshot};

use crate::edit::Edit;
use crate::error::EditError;
use crate::goal::Goal;
use crate::plan::{Inherited, Plan};
use crate::proof::{Mismatch, Proof, not_merged};
use crate::route::{follow, with};
use crate::supplier::Supplier;
use crate::target::{self, RigName, Target};
use crate::text::Draft;

/// Works out edits to one config. It reads and loads, and writes nothing: see [`Edit::write`].
///
/// A pointer is a JSON Pointer or a dotted path into the merged config, as
/// [`Key::parse_path`](cfg_loader::Key::parse_path) reads them. In a list, `-` is the place after the last
/// element.
///
/// ```
/// # use cfg_edit::{Editor, cfg_loader::Loader};
/// let loader = Loader::builder().build()?;
/// loader.set_overlay("base.json", r#"{"level": 1}"#);
/// loader.set_overlay("app.json", r#"{"extends": "./base.json"}"#);
/// let editor = Editor::new(&loader, "app.json");
///
/// assert_eq!(editor.unset("level")?.text(), r#"{"extends": "./base.json", "level": null}"#);
/// assert_eq!(editor.at_origin(true).set("level", 2)?.text(), r#"{"level": 2}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Editor {
    loader: Loader,
    subject: Subject,
    at_origin: bool,
}

#[derive(Clone, Debug)]
enum Subject {
    Config(PathBuf),
    Source(PathBuf),
}

impl Editor {
    /// Edits the config that [`Loader::load`] gives for a file or a project's folder.
    pub fn new(loader: &Loader, path: impl AsRef<Path>) -> Self {
        let subject = Subject::Config(path.as_ref().into());
        Self { loader: loader.clone(), subject, at_origin: false }
    }

    /// Edits the config that [`Loader::load_for`] gives for a source file. Other files that share
    /// that config see the change too.
    pub fn for_source(loader: &Loader, source: impl AsRef<Path>) -> Self {
        let subject = Subject::Source(source.as_ref().into());
        Self { loader: loader.clone(), subject, at_origin: false }
    }

    /// Whether to change the file that wrote the value, if one did, in place of the entry file.
    pub fn at_origin(self, at_origin: bool) -> Self {
        Self { at_origin, ..self }
    }

    /// The edit after which the merged config has `value` at `pointer`, and is otherwise the same.
    /// It is [empty](Edit::is_empty) if the files give that value already. A path is given as it
    /// is to be written, and the loader resolves it as it does any other.
    ///
    /// # Errors
    ///
    /// The config's own errors if one of its files cannot be read, and those that the edit would
    /// newly cause. `edit` if the file may not be changed, or no text would have that effect.
    pub fn set(&self, pointer: &str, value: impl Into<Node>) -> Result<Edit, EditError> {
        let value = value.into();
        self.loader.reader().check_depth(&value)?;
        self.edit(pointer, Some(value))
    }

    /// The edit after which the merged config has nothing at `pointer`, or else a default, and is
    /// otherwise the same. It is [empty](Edit::is_empty) if there is nothing there now.
    ///
    /// # Errors
    ///
    /// As [`set`](Self::set).
    pub fn unset(&self, pointer: &str) -> Result<Edit, EditError> {
        self.edit(pointer, None)
    }

    fn edit(&self, pointer: &str, value: Option<Node>) -> Result<Edit, EditError> {
        // All that follows sees the same files, whatever another thread tells the loader.
        let loader = self.loader.fork();
        let (before, files) = (self.load(&loader), loader.snapshot());
        check_loaded(&files, &before)?;
        let config = before.best_effort();
        let goal = Goal::new(config.tree(), pointer, value)?;
        files.reader().check_depth(&goal.expected)?;
        let target = match self.at_origin {
            true => Target::origin(&files, config, &goal)?,
            false => Target::entry(&files, config)?,
        };
        if is_met(&goal, &before, &target)? {
            return Ok(Edit::new(
                &self.loader,
                &target,
                Draft::new(target.source.text()),
                before.clone(),
            )?);
        }
        match self.search(&loader, &goal, &before, &target) {
            Err(_) if target.rig_file.is_some() => {
                let target = Target::over_the_rig(&files, config, RigName::Path)?;
                self.search(&loader, &goal, &before, &target)
            }
            result => result,
        }
    }

    /// Tries the [`Plan`]'s ways until one loads as promised.
    fn search(
        &self,
        loader: &Loader,
        goal: &Goal,
        before: &Partial,
        target: &Target,
    ) -> Result<Edit, EditError> {
        let entry_folder = if target.is_last { target.file.parent() } else { None };
        let mut plan = Plan::new(goal, before.best_effort(), entry_folder);
        let at_the_value = || Mismatch { depth: goal.route.len(), child: None };
        // Later ways are further from what was asked for, so the first failure says the most. One
        // that is of the text says more still, as when TOML has no `null`.
        let (mut unwritable, mut unproved) = (None, None);
        loop {
            let (mismatch, actual) = match plan.layer(target.written()) {
                Err(Inherited(depth)) => (Mismatch { depth, child: None }, None),
                Ok(layer) => match write_layer(loader.reader(), target, &layer) {
                    Err(error) => {
                        unwritable.get_or_insert(EditError::from(error));
                        (at_the_value(), None)
                    }
                    Ok(draft) => {
                        let trial = loader.fork();
                        trial.set_overlay(&target.file, &draft.text);
                        let after = self.load(&trial);
                        let file = target.source.file();
                        let proof = Proof { goal, before, after: &after, file };
                        let Some((mismatch, error)) = judge(&proof)? else {
                            return Ok(Edit::new(&self.loader, target, draft, after)?);
                        };
                        unproved.get_or_insert(error);
                        (mismatch, proof.actual().cloned())
                    }
                },
            };
            if !plan.advance(&mismatch, actual.as_ref()) {
                let inherited = || goal.refusal("that file's list does not have it").into();
                return Err(unwritable.or(unproved).unwrap_or_else(inherited));
            }
        }
    }

    fn load(&self, loader: &Loader) -> Partial {
        match &self.subject {
            Subject::Config(path) => loader.partial().load(path),
            Subject::Source(source) => loader.partial().load_for(source),
        }
    }
}

/// A value as `cfgx set` reads one: JSON5 if it parses as such, and else a string.
///
/// ```
/// use cfg_edit::parse_value;
///
/// assert_eq!(parse_value("[1, 'two']").to_string(), r#"[1,"two"]"#);
/// assert_eq!(parse_value("two words").as_str(), Some("two words"));
/// ```
pub fn parse_value(text: &str) -> Node {
    let parsed = Reader::new().parse("value.json", text).and_then(|it| it.root().cloned());
    parsed.unwrap_or_else(|_| text.into())
}

/// Refuses a config of which some part is unknown. One whose values are merely wrong may be edited,
/// since that is how it is mended.
fn check_loaded(files: &Snapshot<'_>, loaded: &Partial) -> Result<(), EditError> {
    let entry = loaded.best_effort().entry().file();
    let is_unread = |error: &&Diagnostic| {
        use Code::{Encoding, ExtendsCycle, ExtendsInvalid, ExtendsNotFound, Io, Limit};
        use Code::{NotObject, Rig, Script, Spec, Syntax};
        matches!(error.code(), Io | Encoding | Syntax | NotObject | Script | Limit | Rig | Spec)
            || matches!(error.code(), ExtendsNotFound | ExtendsInvalid | ExtendsCycle)
    };
    let errors: Vec<_> = loaded.errors().iter().filter(is_unread).cloned().collect();
    if errors.is_empty() {
        return Ok(());
    }
    // Allowing the script to run would only lead to this refusal.
    if target::is_script(entry) && !loaded.is_missing() {
        target::check_path(files, entry)?;
    }
    Err(EditError { errors })
}

/// Whether there is nothing to do.
fn is_met(goal: &Goal, before: &Partial, target: &Target) -> Result<bool, Diagnostic> {
    let config = before.best_effort();
    let Some(present) = follow(config.tree(), &goal.route) else {
        let written = target.written().pointer(&goal.pointer()).filter(|it| !it.is_null());
        return match (&goal.value, written) {
            (None, Some(written)) if goal.route[0].child(config.tree()).is_none() => {
                Err(not_merged(goal).at(written.origin()))
            }
            (value, _) => Ok(value.is_none()),
        };
    };
    match (Supplier::of(config, present), &goal.value) {
        (Supplier::Default, None) if !goal.removes_an_element() => Err(goal
            .refusal("it is a default, and no file of the config sets it")
            .at(present.origin())
            .with_help("set it to the value that you want")),
        (supplier, value) => Ok(supplier == Supplier::Layer && value.as_ref() == Some(present)),
    }
}

fn write_layer(reader: &Reader, target: &Target, layer: &Node) -> Result<Draft, Diagnostic> {
    let root = with(Some(&target.root), &target.section, Some(layer));
    let mut draft = target.draft.clone();
    draft.rewrite(reader, &target.file, target.syntax, root.as_ref().unwrap_or(layer))?;
    Ok(draft)
}

/// `None` if the edit is proved. Else where it went wrong and what to say of it, or an error if no
/// other way of writing it could do better.
fn judge(proof: &Proof<'_>) -> Result<Option<(Mismatch, EditError)>, EditError> {
    let depth = proof.goal.route.len();
    if let Some(mismatch) = proof.mismatch() {
        if let Some(error) = proof.overridden().filter(|_| mismatch.depth == depth) {
            return Err(error.into());
        }
        let error = proof.refusal(&mismatch).into();
        return Ok(Some((mismatch, error)));
    }
    let note = |error: Diagnostic| error.with_note("this is with the edit, so nothing was written");
    let errors: Vec<_> = proof.new_errors().into_iter().map(note).collect();
    if errors.is_empty() {
        Ok(None)
    } else if errors.iter().any(|error| matches!(error.code(), Code::MergeType | Code::Directive)) {
        Ok(Some((Mismatch { depth, child: None }, EditError { errors })))
    } else {
        Err(EditError { errors })
    }
}
