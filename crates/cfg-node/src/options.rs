//! From the options of Heft's constructor, which JavaScript has checked, to a loader's settings.

use std::path::PathBuf;

use cfg_loader::{
    Anchors, Code, Diagnostic, Loader, LoaderBuilder, Node, PathMethod, PathRequest, Reader, Rules,
    Strategy, join,
};
use serde::Deserialize;

use crate::callbacks::Callbacks;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Options {
    project_file: Option<PathBuf>,
    schema_file: Option<PathBuf>,
    schema: Option<serde_json::Value>,
    paths: Vec<(String, Method)>,
    properties: Vec<(String, Inheritance)>,
    arrays: Option<Inheritance>,
    objects: Option<Inheritance>,
}

/// A callback is known by its position in JavaScript's list.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Method {
    ResolvePathRelativeToConfigurationFile,
    ResolvePathRelativeToProjectRoot,
    #[serde(alias = "NodeResolve")]
    NodeResolve,
    ResolvePackage,
    Custom(u32),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Inheritance {
    Append,
    Merge,
    Replace,
    Custom(u32),
}

/// What a load's project folder is to paths that start from the project's root.
#[derive(Clone, Copy)]
pub(crate) enum Root {
    /// The root is the nearest package at or above it.
    Nearest,
    /// It is the root, as in the methods that Heft gives to subclasses.
    Exact,
}

impl Options {
    pub(crate) fn loader(
        &self,
        root: Root,
        reader: &Reader,
        callbacks: Option<&Callbacks>,
    ) -> Result<Loader, Diagnostic> {
        let mut builder = self.finder().rules(self.rules(callbacks));
        builder = match callbacks.cloned() {
            Some(callbacks) => {
                let (first, reader) = (callbacks.clone(), reader.clone());
                builder = builder.prepare(move |layer, anchors| {
                    first.begin_layer(&layer, anchors);
                    Ok(as_written(&reader, anchors).unwrap_or(layer))
                });
                self.with_paths(builder, root, Some(&callbacks))
                    .prepare(move |layer, _| Ok(callbacks.end_layer(layer)))
                    .change_rules(|rules| {
                        let drop = |rules: Rules, key| rules.property(key, Strategy::Ignore);
                        ["extends", "$schema"].into_iter().fold(rules, drop)
                    })
            }
            None => self.with_paths(builder, root, None),
        };
        builder = match (&self.schema, &self.schema_file) {
            (Some(schema), _) => builder.schema(schema),
            (None, Some(file)) => builder.schema_file(file),
            (None, None) => builder,
        };
        builder.build_with(reader.clone())
    }

    /// A loader that looks at the same files as a real load, and calls no JavaScript.
    pub(crate) fn prefetcher(&self, reader: &Reader) -> Result<Loader, Diagnostic> {
        let builder = self.finder().rules(Rules::new()).finish(|tree, _, anchors| {
            // Resolvers are told of it. If it is broken, the real load says so.
            let _ = anchors.project_root();
            Ok(tree)
        });
        self.with_paths(builder, Root::Nearest, None).build_with(reader.clone())
    }

    /// Heft also takes a path that leaves the project. JavaScript finds such a file itself.
    fn finder(&self) -> LoaderBuilder {
        let in_project = self.project_file.as_ref().map(|it| Loader::builder().project_file(it));
        match in_project {
            Some(builder) if builder.clone().build().is_ok() => builder,
            _ => Loader::builder(),
        }
    }

    fn rules(&self, callbacks: Option<&Callbacks>) -> Rules {
        let strategy = |inheritance| match (inheritance, callbacks.cloned()) {
            (Inheritance::Append, _) => Strategy::Append,
            (Inheritance::Merge, _) => Strategy::Merge,
            (Inheritance::Custom(index), Some(callbacks)) => {
                Strategy::custom_optional(move |sides| callbacks.inherit(index, sides))
            }
            (Inheritance::Replace | Inheritance::Custom(_), _) => Strategy::Replace,
        };
        let mut rules = Rules::heft().keep_unread_directives(true).combine_in_parent_order(true);
        rules = self.arrays.map(strategy).into_iter().fold(rules, Rules::arrays);
        rules = self.objects.map(strategy).into_iter().fold(rules, Rules::objects);
        self.properties.iter().fold(rules, |rules, (key, how)| rules.property(key, strategy(*how)))
    }

    fn with_paths(
        &self,
        mut builder: LoaderBuilder,
        root: Root,
        callbacks: Option<&Callbacks>,
    ) -> LoaderBuilder {
        for (selector, method) in &self.paths {
            let method = match (*method, root) {
                (Method::ResolvePathRelativeToConfigurationFile, _) => PathMethod::RelativeToFile,
                (Method::ResolvePathRelativeToProjectRoot, Root::Nearest) => {
                    PathMethod::RelativeToProjectRoot
                }
                (Method::ResolvePathRelativeToProjectRoot, Root::Exact) => {
                    PathMethod::custom(from_project_folder)
                }
                (Method::NodeResolve, _) => PathMethod::NodeResolve,
                (Method::ResolvePackage, _) => PathMethod::ResolvePackage,
                (Method::Custom(index), _) => {
                    let Some(callbacks) = callbacks.cloned() else { continue };
                    PathMethod::custom_value(move |request| callbacks.resolve(index, request))
                }
            };
            builder = builder.path(selector, method);
        }
        builder
    }
}

/// The layer with its `extends` and `$schema`, which Heft's resolvers can see.
fn as_written(reader: &Reader, anchors: &Anchors<'_>) -> Option<Node> {
    reader.snapshot().read(anchors.file()).ok()??.object().ok().cloned()
}

fn from_project_folder(request: &PathRequest<'_>) -> Result<PathBuf, Diagnostic> {
    let message = "this path starts from the project's root, but the load was given no project";
    let folder = request.anchors().project_folder();
    Ok(join(folder.ok_or_else(|| Diagnostic::error(Code::Path, message))?, request.value()))
}
