//! A loader as data, in Heft's own option names.

use std::path::Path;

use cfg_loader::{
    Code, Diagnostic, Key, Loader, LoaderBuilder, Node, Object, PathMethod, PathRule, Reader,
    Rules, Strategy, join, nearest,
};

const PROJECT_FILE: &str = "projectRelativeFilePath";
const SCHEMA_PATH: &str = "jsonSchemaPath";
const SCHEMA_OBJECT: &str = "jsonSchemaObject";
const INHERITANCE: &str = "propertyInheritance";
const DEFAULTS: &str = "propertyInheritanceDefaults";
const PATHS: &str = "jsonPathMetadata";

const APPEND: (&str, Strategy) = ("append", Strategy::Append);
const MERGE: (&str, Strategy) = ("merge", Strategy::Merge);
const REPLACE: (&str, Strategy) = ("replace", Strategy::Replace);

const METHODS: [(&str, PathMethod); 5] = [
    ("resolvePathRelativeToConfigurationFile", PathMethod::RelativeToFile),
    ("resolvePathRelativeToProjectRoot", PathMethod::RelativeToProjectRoot),
    ("nodeResolve", PathMethod::NodeResolve),
    ("NodeResolve", PathMethod::NodeResolve),
    ("resolvePackage", PathMethod::ResolvePackage),
];

/// The loader that a spec file describes: see [`spec`].
///
/// # Errors
///
/// As [`spec`], or if the file cannot be read.
pub fn spec_file(file: impl AsRef<Path>) -> Result<LoaderBuilder, Diagnostic> {
    let file = file.as_ref();
    let document = Reader::new().snapshot().read(file)?.ok_or_else(|| {
        Diagnostic::error(Code::Io, format!("cannot find the spec `{}`", file.display()))
            .in_file(file)
    })?;
    spec(document.root()?, file.parent().unwrap_or(file))
}

/// The loader that an object describes, with `jsonSchemaPath` relative to `folder`.
///
/// Its keys, all optional, are `projectRelativeFilePath`, `jsonSchemaPath`, `jsonSchemaObject`,
/// `propertyInheritance`, `propertyInheritanceDefaults` and `jsonPathMetadata`.
///
/// ```
/// let spec = serde_json::json!({
///     "projectRelativeFilePath": "config/tool.json",
///     "propertyInheritance": {"settings": {"inheritanceType": "merge"}},
///     "jsonPathMetadata": {"$.tool": {"pathResolutionMethod": "resolvePackage"}},
/// });
/// let loader = cfg_presets::spec(&spec.into(), ".")?.build()?;
/// # Ok::<(), cfg_presets::cfg_loader::Diagnostic>(())
/// ```
///
/// # Errors
///
/// `spec` at an unknown key or a wrong value, or `path` at a selector that is not valid.
pub fn spec(spec: &Node, folder: impl AsRef<Path>) -> Result<LoaderBuilder, Diagnostic> {
    let keys = [PROJECT_FILE, SCHEMA_PATH, SCHEMA_OBJECT, INHERITANCE, DEFAULTS, PATHS, "$schema"];
    with_keys(spec, "a spec", &keys)?;
    let mut loader = Loader::builder().rules(rules(spec)?);
    if let Some(file) = spec.get(PROJECT_FILE) {
        let relative = text(file, PROJECT_FILE)?.replace('\\', "/");
        // Tried on its own, so that a refusal can be placed.
        Loader::builder()
            .project_file(&relative)
            .build()
            .map_err(|error| error.at(file.origin()))?;
        loader = loader.project_file(relative);
    }
    loader = match (spec.get(SCHEMA_PATH), spec.get(SCHEMA_OBJECT)) {
        (Some(path), Some(object)) => {
            let message = format!("a spec cannot have both `{SCHEMA_PATH}` and `{SCHEMA_OBJECT}`");
            return Err(wrong(object, message).with_label(path.origin(), "the other schema"));
        }
        (Some(path), None) => {
            loader.schema_file(join(folder, text(path, SCHEMA_PATH)?.replace('\\', "/")))
        }
        (None, Some(object)) => loader.schema(object),
        (None, None) => loader,
    };
    for (selector, how) in members(spec, PATHS)? {
        let method = choice(selector, how, "pathResolutionMethod", &METHODS)?;
        let rule = PathRule::new(selector.as_str(), method)
            .map_err(|error| error.at(selector.origin()))?;
        loader = loader.prepare(move |layer, anchors| rule.apply(layer, anchors));
    }
    Ok(loader)
}

fn rules(spec: &Node) -> Result<Rules, Diagnostic> {
    const TYPE: &str = "inheritanceType";
    let mut rules = Rules::heft();
    for (key, how) in members(spec, INHERITANCE)? {
        rules = rules.property(key.as_str(), choice(key, how, TYPE, &[APPEND, MERGE, REPLACE])?);
    }
    if let Some(defaults) = spec.get(DEFAULTS) {
        for (kind, how) in with_keys(defaults, &format!("`{DEFAULTS}`"), &["array", "object"])? {
            rules = match kind.as_str() {
                "array" => rules.arrays(choice(kind, how, TYPE, &[APPEND, REPLACE])?),
                _ => rules.objects(choice(kind, how, TYPE, &[MERGE, REPLACE])?),
            };
        }
    }
    Ok(rules)
}

/// Reads `{"field": "one of the options"}`.
fn choice<T: Clone>(
    key: &Key,
    how: &Node,
    field: &str,
    options: &[(&str, T)],
) -> Result<T, Diagnostic> {
    let value = (with_keys(how, &format!("`{key}`"), &[field])?.get(field))
        .ok_or_else(|| wrong(how, format!("missing key `{field}` in `{key}`")))?;
    let word = text(value, field)?;
    let names: Vec<&str> = options.iter().map(|&(name, _)| name).collect();
    let option = options.iter().find(|(name, _)| *name == word).ok_or_else(|| {
        let error = wrong(
            value,
            format!("`{field}` must be one of `{}`, not `{word}`", names.join("`, `")),
        );
        match word {
            "custom" => {
                error.with_help("a closure cannot be written in a spec; build the loader in Rust")
            }
            _ => error.with_suggestion(nearest(word, names.iter().copied())),
        }
    })?;
    Ok(option.1.clone())
}

fn members<'a>(
    spec: &'a Node,
    key: &str,
) -> Result<impl Iterator<Item = (&'a Key, &'a Node)>, Diagnostic> {
    let table = spec.get(key).map(|table| object(table, &format!("`{key}`"))).transpose()?;
    Ok(table.into_iter().flatten())
}

fn with_keys<'a>(node: &'a Node, subject: &str, known: &[&str]) -> Result<&'a Object, Diagnostic> {
    let object = object(node, subject)?;
    match object.iter().find(|(key, _)| !known.contains(&key.as_str())) {
        None => Ok(object),
        Some((key, _)) => {
            Err(Diagnostic::error(Code::Spec, format!("unknown key `{key}` in {subject}"))
                .at(key.origin())
                .with_help(format!("the keys here are `{}`", known.join("`, `")))
                .with_suggestion(nearest(key.as_str(), known.iter().copied())))
        }
    }
}

fn object<'a>(node: &'a Node, subject: &str) -> Result<&'a Object, Diagnostic> {
    node.as_object()
        .ok_or_else(|| wrong(node, format!("{subject} must be an object, not {}", node.kind())))
}

fn text<'a>(node: &'a Node, key: &str) -> Result<&'a str, Diagnostic> {
    node.as_str()
        .ok_or_else(|| wrong(node, format!("`{key}` must be a string, not {}", node.kind())))
}

fn wrong(node: &Node, message: String) -> Diagnostic {
    Diagnostic::error(Code::Spec, message).at(node.origin())
}
