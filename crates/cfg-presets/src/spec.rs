//! A loader as data, in Heft's own option names.

use std::path::Path;

use cfg_loader::array::{Overrides, RelativeTo};
use cfg_loader::{
    Code, Diagnostic, Key, Loader, LoaderBuilder, Node, Object, PathMethod, PathRule, Reader,
    Rules, SearchPlace, Strategy, join, nearest,
};

const PROJECT_FILE: &str = "projectRelativeFilePath";
const SCHEMA_PATH: &str = "jsonSchemaPath";
const SCHEMA_OBJECT: &str = "jsonSchemaObject";
const INHERITANCE: &str = "propertyInheritance";
const DEFAULTS: &str = "propertyInheritanceDefaults";
const TYPE: &str = "inheritanceType";
const PATHS: &str = "jsonPathMetadata";

const SOURCES: [&str; 8] = [
    "searchPlaces",
    "rootKey",
    "userFile",
    "defaults",
    "overridesKey",
    "overridesRelativeTo",
    "envPrefix",
    "expandEnv",
];

const APPEND: (&str, Strategy) = ("append", Strategy::Append);
const MERGE: (&str, Strategy) = ("merge", Strategy::Merge);
const UNION: (&str, Strategy) = ("union", Strategy::Union);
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
/// `propertyInheritance`, `propertyInheritanceDefaults` and `jsonPathMetadata`; and for a tool's
/// whole configuration `searchPlaces`, `rootKey`, `userFile`, `defaults`, `overridesKey`,
/// `overridesRelativeTo`, `envPrefix` and `expandEnv`. The last two need an
/// [`environment`](LoaderBuilder::environment).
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
    with_keys(spec, "a spec", &[&keys[..], &SOURCES].concat())?;
    let mut loader = sources(spec, Loader::builder().rules(rules(spec)?))?;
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
        loader = loader.path_rule(rule);
    }
    Ok(loader)
}

/// The settings for a tool's whole configuration.
fn sources(spec: &Node, mut loader: LoaderBuilder) -> Result<LoaderBuilder, Diagnostic> {
    let word = |key: &str| match spec.get(key) {
        Some(value) if text(value, key)?.is_empty() => {
            Err(wrong(value, format!("`{key}` is empty")))
        }
        value => Ok(value.and_then(Node::as_str)),
    };
    let needs = |key: &str, other: &str| match (spec.get(key), spec.get(other)) {
        (Some(value), None) => Err(wrong(value, format!("`{key}` does nothing without `{other}`"))),
        _ => Ok(()),
    };
    needs("rootKey", "searchPlaces")?;
    needs("overridesRelativeTo", "overridesKey")?;
    if let Some(list) = spec.get("searchPlaces") {
        let not_a_list =
            || wrong(list, format!("`searchPlaces` must be a list, not {}", list.kind()));
        for place in list.as_array().ok_or_else(not_a_list)? {
            let name = text(place, "searchPlaces")?;
            name.parse::<SearchPlace>().map_err(|error| error.at(place.origin()))?;
            loader = loader.search_places([name]);
        }
    }
    loader = word("rootKey")?.into_iter().fold(loader, LoaderBuilder::root_key);
    loader = word("userFile")?.into_iter().fold(loader, LoaderBuilder::user_file);
    loader = word("envPrefix")?.into_iter().fold(loader, LoaderBuilder::env_prefix);
    if let Some(defaults) = spec.get("defaults") {
        object(defaults, "`defaults`")?;
        loader = loader.defaults(defaults);
    }
    if let Some(key) = word("overridesKey")? {
        let choices = [("entry", RelativeTo::Entry), ("file", RelativeTo::File)];
        let relative_to = match spec.get("overridesRelativeTo") {
            Some(value) => option(value, "overridesRelativeTo", &choices)?,
            None => RelativeTo::Entry,
        };
        loader = loader.overrides(Overrides::at(key).relative_to(relative_to));
    }
    if let Some(flag) = spec.get("expandEnv") {
        let not_a_flag =
            || wrong(flag, format!("`expandEnv` must be a boolean, not {}", flag.kind()));
        loader = loader.expand_env(flag.as_bool().ok_or_else(not_a_flag)?);
    }
    Ok(loader)
}

fn rules(spec: &Node) -> Result<Rules, Diagnostic> {
    let mut rules = Rules::heft();
    for (key, how) in members(spec, INHERITANCE)? {
        rules = rules.property(key.as_str(), strategy(key, how, &[APPEND, MERGE, REPLACE, UNION])?);
    }
    if let Some(defaults) = spec.get(DEFAULTS) {
        for (kind, how) in with_keys(defaults, &format!("`{DEFAULTS}`"), &["array", "object"])? {
            rules = match kind.as_str() {
                "array" => rules.arrays(strategy(kind, how, &[APPEND, REPLACE, UNION])?),
                _ => rules.objects(choice(kind, how, TYPE, &[MERGE, REPLACE])?),
            };
        }
    }
    Ok(rules)
}

/// One of `plain`, or `mergeBy` with its `key`.
fn strategy(key: &Key, how: &Node, plain: &[(&str, Strategy)]) -> Result<Strategy, Diagnostic> {
    const MERGE_BY: &str = "mergeBy";
    if how.get(TYPE).and_then(Node::as_str) != Some(MERGE_BY) {
        // Listed so that an error can name it. It is never the choice here.
        let options = [plain, &[(MERGE_BY, Strategy::Replace)]].concat();
        return choice(key, how, TYPE, &options);
    }
    let by = (with_keys(how, &format!("`{key}`"), &[TYPE, "key"])?.get("key"))
        .ok_or_else(|| wrong(how, format!("`{MERGE_BY}` needs the `key` that names an element")))?;
    Ok(Strategy::merge_by(text(by, "key")?))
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
    option(value, field, options)
}

fn option<T: Clone>(value: &Node, field: &str, options: &[(&str, T)]) -> Result<T, Diagnostic> {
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
