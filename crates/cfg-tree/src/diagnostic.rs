//! The one type for errors and warnings.

use std::fmt;
use std::path::{Path, PathBuf};

use serde_core::ser::{Serialize, SerializeMap, Serializer};

use crate::{Code, ColumnUnit, Origin, Replacement, printable};

/// An error or warning: what is wrong, where, and what to do.
///
/// It displays as `file:line:column: message`, with its notes and help on further lines. It
/// serializes as an object of `code`, `severity`, `message`, `help`, `file`, `line`, `column`,
/// `endLine`, `endColumn` and `notes`, less those it lacks. The end is just after the last
/// character. In a source that is [no file](crate::Source::named), `source` stands in place of the
/// file, lines and columns.
///
/// ```
/// use cfg_tree::{Code, Diagnostic, Node, Source};
///
/// let port = Node::from(0).at(Source::new("a.json", "{port: 0}").origin(7..8));
/// let error = Diagnostic::error(Code::Custom, "the port is 0").at(port.origin());
/// assert_eq!(error.to_string(), "a.json:1:8: the port is 0");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    severity: Severity,
    code: Code,
    message: String,
    origin: Option<Origin>,
    file: Option<PathBuf>,
    help: Option<String>,
    suggestion: Option<String>,
    replacement: Option<Replacement>,
    labels: Vec<Label>,
    notes: Vec<String>,
    chain: Vec<Origin>,
}

/// Whether a diagnostic fails a load.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// A further place that bears on a diagnostic, such as the other side of a clash.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub origin: Origin,
    /// What is there.
    pub message: String,
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(code: Code, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            code,
            message: message.into(),
            origin: None,
            file: None,
            help: None,
            suggestion: None,
            replacement: None,
            labels: Vec::new(),
            notes: Vec::new(),
            chain: Vec::new(),
        }))
    }

    /// A warning with no place yet.
    pub fn warning(code: Code, message: impl Into<String>) -> Self {
        Self::error(code, message).into_warning()
    }

    /// The same diagnostic as a warning, for a fault that the caller goes on past.
    #[must_use]
    pub fn into_warning(mut self) -> Self {
        self.0.severity = Severity::Warning;
        self
    }

    /// Places it, unless it has a place already: the innermost step knows best.
    #[must_use]
    pub fn at<'a>(mut self, origin: impl Into<Option<&'a Origin>>) -> Self {
        if !self.is_placed() {
            self.0.origin = origin.into().cloned();
        }
        self
    }

    /// Blames a whole file, unless it has a place already.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<PathBuf>) -> Self {
        if !self.is_placed() {
            self.0.file = Some(file.into());
        }
        self
    }

    /// Says what to do.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Offers a near miss, such as [`nearest`](crate::nearest) finds, as the help. If the
    /// diagnostic is placed at the misspelled key or string, it has a
    /// [`replacement`](Self::replacement) too.
    #[must_use]
    pub fn with_suggestion(mut self, suggestion: Option<&str>) -> Self {
        let Some(word) = suggestion else { return self };
        self.0.suggestion = Some(word.to_owned());
        self.with_help(format!("did you mean `{word}`?"))
    }

    /// Offers `text` in place of what is at `origin`, if there is such a place. The text is
    /// spelled as in the file, with any quotes. The help stays as it is.
    #[must_use]
    pub fn with_replacement<'a>(
        mut self,
        origin: impl Into<Option<&'a Origin>>,
        text: impl Into<String>,
    ) -> Self {
        if let Some(origin) = origin.into() {
            self.0.replacement = Some(Replacement { origin: origin.clone(), text: text.into() });
        }
        self
    }

    /// Points at a further place, if there is one.
    #[must_use]
    pub fn with_label<'a>(
        mut self,
        origin: impl Into<Option<&'a Origin>>,
        message: impl Into<String>,
    ) -> Self {
        if let Some(origin) = origin.into() {
            self.0.labels.push(Label { origin: origin.clone(), message: message.into() });
        }
        self
    }

    /// Adds background.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Sets the [`chain`](Self::chain).
    #[must_use]
    pub fn with_chain(mut self, chain: impl IntoIterator<Item = Origin>) -> Self {
        self.0.chain = chain.into_iter().collect();
        self
    }

    /// Error or warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The kind of problem.
    pub fn code(&self) -> Code {
        self.0.code
    }

    /// What is wrong. It may hold any character from a file: see [`printable`].
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// A change of text that would mend it, as for an editor's quick fix.
    ///
    /// ```
    /// use cfg_tree::{Code, Diagnostic, Source};
    ///
    /// let origin = Source::new("a.json", "{level: 'eror'}").origin(8..14);
    /// let error = Diagnostic::error(Code::Custom, "no such level").at(&origin);
    /// let fix = error.with_suggestion(Some("error")).replacement().unwrap();
    /// assert_eq!((fix.origin.range(), fix.text.as_str()), (8..14, "'error'"));
    /// ```
    pub fn replacement(&self) -> Option<Replacement> {
        match &self.0.replacement {
            Some(replacement) => Some(replacement.clone()),
            None => Replacement::of_misspelling(self.origin()?, self.0.suggestion.as_deref()?),
        }
    }

    /// The place at fault.
    pub fn origin(&self) -> Option<&Origin> {
        self.0.origin.as_ref()
    }

    /// The file at fault, which may be known when the line is not. There is none if the fault is
    /// in a source that is [no file](crate::Source::named).
    pub fn file(&self) -> Option<&Path> {
        match self.origin() {
            Some(origin) if origin.source().name().is_some() => None,
            Some(origin) => Some(origin.file()),
            None => self.0.file.as_deref(),
        }
    }

    /// Further places.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// Background.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// The `extends` values that led to the file at fault, the entry file's first.
    pub fn chain(&self) -> &[Origin] {
        &self.0.chain
    }

    fn is_placed(&self) -> bool {
        self.0.origin.is_some() || self.0.file.is_some()
    }

    /// Whether the message has the file's path already.
    pub(crate) fn names_its_file(&self) -> bool {
        self.file().is_some_and(|file| self.message().contains(&format!("`{}`", file.display())))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.origin(), self.file()) {
            (Some(origin), _) => write!(f, "{origin}: ")?,
            (None, Some(file)) if !self.names_its_file() => {
                write!(f, "{}: ", printable(&file.to_string_lossy()))?;
            }
            (None, _) => {}
        }
        f.write_str(&printable(self.message()))?;
        self.notes().iter().try_for_each(|note| write!(f, "\n  note: {}", printable(note)))?;
        self.help().map_or(Ok(()), |help| write!(f, "\n  help: {}", printable(help)))
    }
}

impl std::error::Error for Diagnostic {}

impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_map(None)?;
        record.serialize_entry("code", self.code().as_str())?;
        let severity = match self.severity() {
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        record.serialize_entry("severity", severity)?;
        record.serialize_entry("message", self.message())?;
        if let Some(help) = self.help() {
            record.serialize_entry("help", help)?;
        }
        if let Some(file) = self.file() {
            record.serialize_entry("file", &file.to_string_lossy())?;
        }
        if let Some(origin) = self.origin() {
            if let Some(name) = origin.source().name() {
                record.serialize_entry("source", name)?;
            } else {
                let (start, end) = (origin.start(ColumnUnit::Char), origin.end(ColumnUnit::Char));
                record.serialize_entry("line", &start.line)?;
                record.serialize_entry("column", &start.column)?;
                record.serialize_entry("endLine", &end.line)?;
                record.serialize_entry("endColumn", &end.column)?;
            }
        }
        if !self.notes().is_empty() {
            record.serialize_entry("notes", self.notes())?;
        }
        record.end()
    }
}
