//! The ways in which a value becomes an absolute path.

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfg_resolve::{Anchors, Exports, ResolveError, Resolver, join, real_package_folder};
use cfg_tree::{Code, Diagnostic, Node, Origin, Step};

use crate::route::{self, along};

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
    /// A closure: see [`PathMethod::custom`] and [`PathMethod::custom_value`].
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
        let resolve = Arc::new(move |request: &PathRequest<'_>| resolve(request).map(Into::into));
        Self::Custom(CustomPathMethod(Closure::Path(resolve)))
    }

    /// As [`custom`](Self::custom), but called for each selected value whatever its type, `null`
    /// included, and free to return any value, as Heft's `customResolver` is. Once it has changed
    /// an array or an object, it is not called for what was selected within that.
    ///
    /// ```
    /// # use cfg_paths::PathMethod;
    /// # use cfg_tree::Node;
    /// // `"a"` becomes `["a"]`.
    /// let method = PathMethod::custom_value(|request| {
    ///     let node = request.node().clone();
    ///     Ok(if node.as_array().is_some() { node } else { Node::from(vec![node]) })
    /// });
    /// ```
    pub fn custom_value(
        resolve: impl Fn(&PathRequest<'_>) -> Result<Node, Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        Self::Custom(CustomPathMethod(Closure::Value(Arc::new(resolve))))
    }

    /// Resolves one value. A custom method can call this to fall back on a built-in one.
    ///
    /// # Errors
    ///
    /// `path` if a package is not found or a package.json is broken, or a custom method's error.
    pub fn resolve(&self, request: &PathRequest<'_>) -> Result<PathBuf, Diagnostic> {
        let PathRequest { value, anchors, .. } = *request;
        let resolved = match self {
            Self::Custom(CustomPathMethod(Closure::Path(resolve))) => {
                return resolve(request).map(PathBuf::from);
            }
            Self::Custom(CustomPathMethod(Closure::Value(resolve))) => {
                let node = resolve(request)?;
                return node.as_str().map(PathBuf::from).ok_or_else(|| request.not_a_string(&node));
            }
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

    /// What takes the selected value's place, unless it stays as it is.
    pub(crate) fn replacement(
        &self,
        request: &PathRequest<'_>,
    ) -> Result<Option<Node>, Diagnostic> {
        let written = request.node;
        if let Self::Custom(CustomPathMethod(Closure::Value(resolve))) = self {
            let mut resolved = resolve(request)?;
            if resolved == *written {
                return Ok(None);
            }
            fill_origins(&mut resolved, written.origin());
            return Ok(Some(written.rewritten(resolved)));
        }
        if written.is_null() {
            return Ok(None);
        }
        if written.as_str().is_none() {
            return Err(request.not_a_string(written));
        }
        let path = (self.resolve(request)?.into_os_string().into_string()).map_err(|path| {
            request.error(&format!("leads to `{}`, which is not Unicode", path.display()))
        })?;
        Ok(if path == request.value { None } else { Some(written.rewritten(path)) })
    }
}

/// Gives each part that a closure made the place of the value that it was made from.
fn fill_origins(node: &mut Node, origin: Option<&Origin>) {
    if node.origin().is_some() {
        return;
    }
    node.set_origin(origin.cloned());
    let mut position = 0;
    while let Some(child) = node.child_mut(position) {
        fill_origins(child, origin);
        position += 1;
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

type Resolve<T> = dyn Fn(&PathRequest<'_>) -> Result<T, Diagnostic> + Send + Sync;

#[derive(Clone)]
enum Closure {
    Path(Arc<Resolve<OsString>>),
    Value(Arc<Resolve<Node>>),
}

/// The closure in [`PathMethod::Custom`].
#[derive(Clone)]
pub struct CustomPathMethod(Closure);

impl fmt::Debug for CustomPathMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CustomPathMethod").finish_non_exhaustive()
    }
}

/// One selected value, and where it stands.
#[derive(Clone, Copy, Debug)]
pub struct PathRequest<'a> {
    value: &'a str,
    node: &'a Node,
    route: &'a [usize],
    layer: &'a Node,
    anchors: &'a Anchors<'a>,
}

impl<'a> PathRequest<'a> {
    pub(crate) fn new(layer: &'a Node, route: &'a [usize], anchors: &'a Anchors<'a>) -> Self {
        let node = route::end(layer, route);
        Self { value: node.as_str().unwrap_or_default(), node, route, layer, anchors }
    }

    /// The string. It is empty for a value of another type, which only
    /// [`PathMethod::custom_value`] is asked about.
    pub fn value(&self) -> &'a str {
        self.value
    }

    /// The selected value as it stands in the layer, with its origin.
    pub fn node(&self) -> &'a Node {
        self.node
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

    /// Its path as Heft's `propertyName` spells it. Unlike in [`json_path`](Self::json_path),
    /// nothing is escaped, and a key of only digits and `*` has no quotes.
    pub fn property_name(&self) -> String {
        let is_bare =
            |key: &str| !key.is_empty() && key.chars().all(|c| matches!(c, '0'..='9' | '*'));
        let segment = |(step, _)| match step {
            Step::Key(key) if is_bare(key) => format!("[{key}]"),
            Step::Key(key) => format!("['{key}']"),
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

    fn not_a_string(&self, found: &Node) -> Diagnostic {
        self.error(&format!("is a path, so it must be a string, not {}", found.kind()))
    }

    fn error(&self, problem: &str) -> Diagnostic {
        let pointer = Step::pointer(along(self.layer, self.route).map(|(step, _)| step));
        Diagnostic::error(Code::Path, format!("`{pointer}` {problem}"))
    }
}
