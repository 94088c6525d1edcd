//! The ways in which a value becomes an absolute path.

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_resolve::{Anchors, Exports, ResolveError, Resolver, join, real_package_folder};
use cfg_tree::{Code, Diagnostic, Node, Step};

use crate::selector::along;

/// How a selected string is resolved. The built-in methods' results are absolute and lexically
/// normal, and a path that is absolute already is only normalised.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum PathMethod {
    /// Joined to the folder of the file that wrote it, as that was reached.
    RelativeToFile,
    /// Joined to the nearest folder at or above the project whose package.json has a name.
    RelativeToProjectRoot,
    /// A relative value is joined to the file's real folder and need not exist. A package is
    /// looked up from there: the exact name, `.js`, `main`, then `index.js`.
    NodeResolve,
    /// The real folder of the named package, which may be the file's own package.
    ResolvePackage,
    /// A closure: see [`PathMethod::custom`].
    Custom(CustomPathMethod),
}

impl PathMethod {
    /// A method of your own, which may return a `String` or a `PathBuf`. An error with no place
    /// is placed at the value.
    ///
    /// A loader reuses the results for a shared file unless the closure asked its
    /// [`Anchors`] for something that differs between loads. So it should depend on nothing else,
    /// and look at files through [`Anchors::disk`].
    pub fn custom<P: Into<OsString>>(
        resolve: impl Fn(&PathRequest<'_>) -> Result<P, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        Self::Custom(CustomPathMethod(Arc::new(move |request| resolve(request).map(Into::into))))
    }

    /// Resolves one value. A custom method can call this to fall back on a built-in one.
    ///
    /// # Errors
    ///
    /// `path` if a package is not found or a package.json is broken, or a custom method's error.
    pub fn resolve(&self, request: &PathRequest<'_>) -> Result<PathBuf, Diagnostic> {
        let PathRequest { value, anchors, .. } = *request;
        let resolved = match self {
            Self::Custom(custom) => return (custom.0)(request).map(PathBuf::from),
            Self::ResolvePackage => {
                real_package_folder(anchors.disk(), value, anchors.real_folder())
            }
            _ if Path::new(value).is_absolute() => Ok(join("", value)),
            Self::RelativeToFile => Ok(join(anchors.folder(), value)),
            Self::RelativeToProjectRoot => anchors.project_root().map(|root| join(root, value)),
            Self::NodeResolve if value.starts_with('.') => Ok(join(anchors.real_folder(), value)),
            Self::NodeResolve => (Resolver::new().extension("js").exports(Exports::Ignore))
                .resolve(anchors.disk(), value, anchors.real_folder()),
        };
        resolved.map_err(|why| unresolved(&why))
    }
}

fn unresolved(why: &ResolveError) -> Diagnostic {
    let error = Diagnostic::error(Code::Path, why.to_string());
    match why.describe_search() {
        Some(search) => error
            .with_note(search)
            .with_help("add the package to the dependencies of the package that holds this file"),
        None => error,
    }
}

type Custom = dyn Fn(&PathRequest<'_>) -> Result<OsString, Diagnostic> + Send + Sync;

/// The closure in [`PathMethod::Custom`].
#[derive(Clone)]
pub struct CustomPathMethod(Arc<Custom>);

impl fmt::Debug for CustomPathMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CustomPathMethod").finish_non_exhaustive()
    }
}

/// One selected string, and where it stands.
#[derive(Clone, Copy, Debug)]
pub struct PathRequest<'a> {
    pub(crate) value: &'a str,
    pub(crate) route: &'a [usize],
    pub(crate) layer: &'a Node,
    pub(crate) anchors: &'a Anchors<'a>,
}

impl<'a> PathRequest<'a> {
    /// The string.
    pub fn value(&self) -> &'a str {
        self.value
    }

    /// The same request for another string, to pass to [`PathMethod::resolve`].
    #[must_use]
    pub fn with_value(&self, value: &'a str) -> Self {
        Self { value, ..*self }
    }

    /// Its normalised JSONPath, such as `$['plugins'][0]['path']`.
    pub fn json_path(&self) -> String {
        let segment = |(step, _)| match step {
            Step::Key(key) => format!("['{}']", key.replace('\\', r"\\").replace('\'', r"\'")),
            index => format!("[{index}]"),
        };
        std::iter::once("$".to_owned()).chain(along(self.layer, self.route).map(segment)).collect()
    }

    /// The layer that holds it, with the values before it resolved.
    pub fn layer(&self) -> &'a Node {
        self.layer
    }

    /// The folder that [`PathMethod::RelativeToProjectRoot`] starts from.
    ///
    /// # Errors
    ///
    /// `path` if a package.json on the way is broken.
    pub fn project_root(&self) -> Result<&'a Path, Diagnostic> {
        self.anchors.project_root().map_err(|why| unresolved(&why))
    }

    /// The layer's file, the project's folder, and the disk.
    pub fn anchors(&self) -> &'a Anchors<'a> {
        self.anchors
    }
}
