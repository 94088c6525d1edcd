//! TypeScript's `extends`.

use std::path::{Path, PathBuf};

use cfg_loader::{
    Anchors, Code, Diagnostic, Exports, Key, Layer, Loader, LoaderBuilder, Node, Object, Repeats,
    Resolver, Rules, Strategy, join,
};

const OPTIONS: &str = "compilerOptions";
const MERGED: [&str; 2] = [OPTIONS, "watchOptions"];
const NOT_INHERITED: [&str; 2] = ["references", "typeAcquisition"];
const FILE_LISTS: [&str; 3] = ["files", "include", "exclude"];

/// The options that hold a path or a list of paths, by section.
const PATH_OPTIONS: [(&str, &[&str]); 2] = [
    (
        OPTIONS,
        &[
            "baseUrl",
            "declarationDir",
            "generateCpuProfile",
            "generateTrace",
            "outDir",
            "outFile",
            "rootDir",
            "rootDirs",
            "tsBuildInfoFile",
            "typeRoots",
        ],
    ),
    ("watchOptions", &["excludeDirectories", "excludeFiles"]),
];

/// A loader of `tsconfig.json` and `jsconfig.json`, as TypeScript 6 reads them.
///
/// The result has no `extends` and only absolute paths, and saved in place of the original
/// it means the same to the compiler.
/// Option names and values are not checked.
/// [`Loader::load_nearest`] finds the `tsconfig.json` above a source file.
pub fn tsconfig() -> LoaderBuilder {
    let resolver = Resolver::new()
        .from_real_folder(false)
        .dot_starts_path(false)
        .extension_only(true)
        .entry_field("tsconfig")
        .index("tsconfig")
        .exports(Exports::First)
        .conditions(["node", "require", "types"])
        .own_package(true);
    let rules = Rules::new().null_deletes(true).merge_into_empty(true);
    Loader::builder()
        .project_file("tsconfig.json")
        .discover_rigs(false)
        .keep_schema_key(true)
        .extends(|extends| {
            extends
                .resolver(resolver)
                .repeats(Repeats::KeepLast)
                .blank_parents(false)
                .empty_files(true)
        })
        .rules(
            MERGED.iter().fold(rules, |rules, section| rules.property(*section, Strategy::Merge)),
        )
        .prepare(drop_what_is_not_passed_on)
        .prepare(imply_jsconfig_options)
        .prepare(make_paths_absolute)
        .finish(make_path_mappings_absolute)
}

fn drop_what_is_not_passed_on(mut layer: Node, anchors: &Anchors<'_>) -> Result<Node, Diagnostic> {
    let is_dropped = |key: &Key, value: &Node| {
        let key = key.as_str();
        (!anchors.is_entry() && NOT_INHERITED.contains(&key))
            || (value.is_null() && (MERGED.contains(&key) || FILE_LISTS.contains(&key)))
    };
    if layer.as_object().into_iter().flatten().any(|(key, value)| is_dropped(key, value))
        && let Some(object) = layer.as_object_mut()
    {
        object.retain(|key, value| !is_dropped(key, value));
    }
    for section in MERGED {
        if let Some(value) = layer.get(section).filter(|value| value.as_object().is_none()) {
            let message = format!("`{section}` must be an object, not {}", value.kind());
            return Err(Diagnostic::error(Code::MergeType, message).at(value.origin()));
        }
    }
    Ok(layer)
}

fn imply_jsconfig_options(mut layer: Node, anchors: &Anchors<'_>) -> Result<Node, Diagnostic> {
    if anchors.file_name() != "jsconfig.json" {
        return Ok(layer);
    }
    let root = layer.origin().cloned();
    let implied = [
        ("allowJs", Node::from(true)),
        ("maxNodeModuleJsDepth", Node::from(2)),
        ("allowSyntheticDefaultImports", Node::from(true)),
        ("skipLibCheck", Node::from(true)),
        ("noEmit", Node::from(true)),
    ];
    let at_root =
        |(key, value): (&str, Node)| (Key::from(key).at(root.clone()), value.at(root.clone()));
    let mut options: Object = implied.into_iter().map(at_root).collect();
    match layer.get_mut(OPTIONS).and_then(Node::as_object_mut) {
        Some(written) => {
            options.extend(&*written);
            *written = options;
        }
        None => {
            let member = at_root((OPTIONS, options.into()));
            layer.as_object_mut().into_iter().for_each(|object| object.extend([member.clone()]));
        }
    }
    Ok(layer)
}

fn make_paths_absolute(mut layer: Node, anchors: &Anchors<'_>) -> Result<Node, Diagnostic> {
    let resolve = |value: &str| absolute(value, || anchors.folder(), || anchors.entry_folder());
    for key in FILE_LISTS {
        layer.get_mut(key).map_or(Ok(()), |list| rewrite(list, &resolve))?;
    }
    for reference in layer.get_mut("references").and_then(Node::as_array_mut).into_iter().flatten()
    {
        reference.get_mut("path").map_or(Ok(()), |path| rewrite(path, &resolve))?;
    }
    for (section, options) in PATH_OPTIONS {
        for option in options {
            // Looked at first, since getting to edit a shared section copies it.
            if layer.get(section).and_then(|section| section.get(option)).is_some()
                && let Some(value) =
                    layer.get_mut(section).and_then(|section| section.get_mut(option))
            {
                rewrite(value, &resolve)?;
            }
        }
    }
    Ok(layer)
}

/// The targets of `paths` start from the final `baseUrl`, which any layer may set.
fn make_path_mappings_absolute(
    mut tree: Node,
    layers: &[Layer],
    entry: &Anchors<'_>,
) -> Result<Node, Diagnostic> {
    let option = |tree: &Node, name: &str| tree.get(OPTIONS)?.get(name).cloned();
    let Some(paths) = option(&tree, "paths") else { return Ok(tree) };
    let writer = layers.iter().rfind(|layer| option(layer.written(), "paths").is_some());
    let Some(writer) = writer else { return Ok(tree) };
    let base_url = option(&tree, "baseUrl");
    let base = base_url.as_ref().and_then(Node::as_str).map_or(writer.folder(), Path::new);
    let resolve = |value: &str| absolute(value, || base, || entry.folder());
    let resolved = paths.map_scalars(|target, _| resolved(target, &resolve))?;
    if let Some(paths) = tree.get_mut(OPTIONS).and_then(|options| options.get_mut("paths")) {
        *paths = resolved;
    }
    Ok(tree)
}

/// The folders are asked for lazily, so that a layer which needs neither can be shared.
fn absolute<'a>(value: &str, base: impl Fn() -> &'a Path, entry: impl Fn() -> &'a Path) -> PathBuf {
    let value = value.replace('\\', "/");
    match value.strip_prefix("${configDir}") {
        Some(rest) => join(entry(), rest.trim_start_matches('/')),
        None => join(base(), value),
    }
}

/// Resolves a string, or the strings of a list.
fn rewrite(value: &mut Node, resolve: &impl Fn(&str) -> PathBuf) -> Result<(), Diagnostic> {
    if let Some(list) = value.as_array_mut() {
        return list.iter_mut().try_for_each(|element| rewrite(element, resolve));
    }
    if let Some(path) = resolved(value, resolve)? {
        *value = value.rewritten(path);
    }
    Ok(())
}

fn resolved(value: &Node, resolve: &impl Fn(&str) -> PathBuf) -> Result<Option<Node>, Diagnostic> {
    let Some(written) = value.as_str() else { return Ok(None) };
    let path = resolve(written).into_os_string().into_string().map_err(|path| {
        Diagnostic::error(Code::Path, format!("`{}` is not Unicode", path.display()))
            .at(value.origin())
    })?;
    Ok(Some(path.into()))
}
