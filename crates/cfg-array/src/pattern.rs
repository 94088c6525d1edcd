//! The items of `files` and `ignores`.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use cfg_tree::Origin;

pub(crate) type Predicate = Arc<dyn Fn(Candidate<'_>) -> bool + Send + Sync>;

/// A glob, a predicate, or a list of those that must all match. A string converts to a glob.
///
/// ```
/// use cfg_array::{ConfigArray, Entry, Pattern, Status};
///
/// let short = Pattern::predicate(|file| file.relative().len() < 8);
/// let entry = Entry::new().with_files([Pattern::all(["**/*.js".into(), short])]);
/// let array = ConfigArray::builder("/project").build(entry)?;
/// assert_eq!(array.status("a.js"), Status::Matched);
/// assert_eq!(array.status("src/long.js"), Status::Unconfigured);
/// # Ok::<(), cfg_array::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Pattern {
    pub(crate) form: Form,
    origin: Option<Origin>,
}

#[derive(Clone)]
pub(crate) enum Form {
    Glob(String),
    Predicate(Predicate),
    /// Its parts are never lists themselves.
    All(Vec<Pattern>),
}

impl Pattern {
    /// A test of your own. It is never universal.
    ///
    /// In a global `ignores` it is also asked about folders, and those answers are remembered.
    pub fn predicate(test: impl Fn(Candidate<'_>) -> bool + Send + Sync + 'static) -> Self {
        Self { form: Form::Predicate(Arc::new(test)), origin: None }
    }

    /// Matches what all of `patterns` match, trying them in order. Only `files` takes it.
    pub fn all(patterns: impl IntoIterator<Item: Into<Pattern>>) -> Self {
        let mut parts = Vec::new();
        for pattern in patterns.into_iter().map(Into::into) {
            match pattern.form {
                Form::All(inner) => parts.extend(inner),
                _ => parts.push(pattern),
            }
        }
        Self { form: Form::All(parts), origin: None }
    }

    /// This pattern, written at `origin`.
    #[must_use]
    pub fn at(self, origin: impl Into<Option<Origin>>) -> Self {
        Self { origin: origin.into(), ..self }
    }

    /// The text as it was written, if it is a glob.
    pub fn as_glob(&self) -> Option<&str> {
        if let Form::Glob(text) = &self.form { Some(text) } else { None }
    }

    /// The patterns that must all match, if it is a list.
    pub fn as_all(&self) -> Option<&[Pattern]> {
        if let Form::All(parts) = &self.form { Some(parts) } else { None }
    }

    /// Where it was written. A pattern made in code has no origin.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }
}

impl From<String> for Pattern {
    fn from(glob: String) -> Self {
        Self { form: Form::Glob(glob), origin: None }
    }
}

impl From<&str> for Pattern {
    fn from(glob: &str) -> Self {
        glob.to_owned().into()
    }
}

impl From<&String> for Pattern {
    fn from(glob: &String) -> Self {
        glob.clone().into()
    }
}

impl From<&Pattern> for Pattern {
    fn from(pattern: &Pattern) -> Self {
        pattern.clone()
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.form {
            Form::Glob(text) => f.write_str(text),
            Form::Predicate(_) => f.write_str("<predicate>"),
            Form::All(parts) => f.debug_list().entries(parts).finish(),
        }
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The file or folder that a [predicate](Pattern::predicate) is asked about.
#[derive(Clone, Copy, Debug)]
pub struct Candidate<'a> {
    pub(crate) absolute: &'a str,
    pub(crate) relative: &'a str,
    pub(crate) is_folder: bool,
}

impl<'a> Candidate<'a> {
    /// Its absolute, lexically normal path.
    pub fn path(self) -> &'a Path {
        Path::new(self.absolute)
    }

    /// Its path from the array's base folder, with `/` between names and none at the end.
    pub fn relative(self) -> &'a str {
        self.relative
    }

    /// Whether it is a folder.
    pub fn is_folder(self) -> bool {
        self.is_folder
    }
}
