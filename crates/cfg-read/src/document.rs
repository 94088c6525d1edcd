//! One parsed file.

use std::sync::Arc;

use cfg_tree::{Code, Diagnostic, Node, Source};

/// A parsed file. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Document(Arc<Parsed>);

#[derive(Clone, Debug)]
struct Parsed {
    source: Source,
    root: Option<Node>,
    is_empty: bool,
    warnings: Vec<Diagnostic>,
    errors: Vec<Diagnostic>,
}

impl Document {
    pub(crate) fn new(source: Source, root: Option<Node>, warnings: Vec<Diagnostic>) -> Self {
        Self::partial(source, root, warnings, Vec::new())
    }

    pub(crate) fn partial(
        source: Source,
        root: Option<Node>,
        warnings: Vec<Diagnostic>,
        errors: Vec<Diagnostic>,
    ) -> Self {
        Self(Arc::new(Parsed { source, is_empty: root.is_none(), root, warnings, errors }))
    }

    /// A file of which nothing can be known.
    pub(crate) fn failed(source: &Source, error: Diagnostic) -> Self {
        Self::partial(source.clone(), None, Vec::new(), vec![error])
    }

    /// A file with no value, in a format in which that means `{}`.
    #[cfg(feature = "yaml")]
    pub(crate) fn blank(source: Source) -> Self {
        let root = Some(Node::from(cfg_tree::Object::new()).at(source.origin(0..0)));
        let (warnings, errors) = (Vec::new(), Vec::new());
        Self(Arc::new(Parsed { source, root, is_empty: true, warnings, errors }))
    }

    /// The same document, with these errors in place of its own.
    pub(crate) fn with_errors(mut self, errors: Vec<Diagnostic>) -> Self {
        Arc::make_mut(&mut self.0).errors = errors;
        self
    }

    /// The file's real path and decoded text.
    pub fn source(&self) -> &Source {
        &self.0.source
    }

    /// Whether it holds no value, only blanks and comments.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty
    }

    /// Its value, of any type.
    ///
    /// # Errors
    ///
    /// `syntax` if the file is empty, unless it is YAML or TOML, where that means `{}`.
    pub fn root(&self) -> Result<&Node, Diagnostic> {
        self.0.root.as_ref().ok_or_else(|| {
            let what =
                if self.source().text().trim().is_empty() { "" } else { " but for comments" };
            Diagnostic::error(Code::Syntax, format!("the file is empty{what}"))
                .in_file(self.source().file())
                .with_help("write `{}` for a config that sets nothing")
        })
    }

    /// Its value, which must be an object.
    ///
    /// # Errors
    ///
    /// As [`root`](Self::root), and `not-object` for any other value.
    pub fn object(&self) -> Result<&Node, Diagnostic> {
        let root = self.root()?;
        if root.as_object().is_none() {
            let message = format!("the file must hold an object, not {}", root.kind());
            return Err(Diagnostic::error(Code::NotObject, message).at(root.origin()));
        }
        Ok(root)
    }

    /// The value at a JSON Pointer, for a config that is one section of a file. `null` and `false`
    /// count as no section.
    pub fn section(&self, pointer: &str) -> Option<&Node> {
        let value = self.0.root.as_ref()?.pointer(pointer)?;
        if value.is_null() || value.as_bool() == Some(false) { None } else { Some(value) }
    }

    /// The errors that the parser recovered from, a strict read's first. After 50, one more counts
    /// the rest. Only a partial read, such as
    /// [`Snapshot::read_partial`](crate::Snapshot::read_partial), gives a document that has any.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.0.errors
    }

    /// The document if it is whole, and else its first error.
    pub(crate) fn strict(self) -> Result<Self, Diagnostic> {
        match self.errors().first() {
            Some(error) => Err(error.clone()),
            None => Ok(self),
        }
    }

    /// What is legal but probably a mistake, such as a repeated key.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }
}
