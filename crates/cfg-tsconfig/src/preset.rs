//! TypeScript's `extends`, as settings of a loader.

use cfg_loader::{
    Anchors, Code, Diagnostic, Exports, Key, Kind, Layer, Loader, LoaderBuilder, Node, Object,
    Repeats, Report, Resolver, Rules, Strategy,
};

use crate::spelling::{JSCONFIG, TSCONFIG};
use crate::{absolute, mistakes};

const OPTIONS: &str = "compilerOptions";
const MERGED: [&str; 2] = [OPTIONS, "watchOptions"];
/// Each of these tools lays a child's section over its parent's, one level deep.
const OTHER_TOOLS: [&str; 3] = ["angularCompilerOptions", "ts-node", "vueCompilerOptions"];
const NOT_INHERITED: [&str; 2] = ["references", "typeAcquisition"];
const FILE_LISTS: [&str; 3] = ["files", "include", "exclude"];

/// A loader of `tsconfig.json` and `jsconfig.json`, as TypeScript 6.0 reads them.
///
/// The result has no `extends` and only absolute paths, and saved in place of the original it
/// means the same to the compiler. What the compiler would refuse in an option is a warning.
/// [`Loader::load_nearest`] finds the `tsconfig.json` above a source file, which need not be the
/// one that [owns](crate::Tsconfigs::ownership) it.
pub fn tsconfig() -> LoaderBuilder {
    tsconfig_for_version(6, 0, 3)
}

/// As [`tsconfig`], for another version of the compiler. The version chooses among a package's
/// `typesVersions` and its conditions such as `types@>=5`. Options are still those of 6.0.
pub fn tsconfig_for_version(major: u32, minor: u32, patch: u32) -> LoaderBuilder {
    let resolver = Resolver::new()
        .from_real_folder(false)
        .dot_starts_path(false)
        .extension_only(true)
        .entry_field("tsconfig")
        .index("tsconfig")
        .exports(Exports::First)
        .conditions(["node", "require", "types"])
        .own_package(true)
        .tolerant_manifests(true)
        .typescript_version(major, minor, patch);
    let mut rules = Rules::new().null_deletes(true).merge_into_empty(true);
    for section in MERGED {
        rules = rules.property(section, Strategy::Merge);
    }
    for section in OTHER_TOOLS {
        // Unlike `Merge`, it lets a value that is no object pass, for its own tool to judge.
        rules = rules.property(section, Strategy::Combine);
    }
    Loader::builder()
        .project_file(TSCONFIG)
        .discover_rigs(false)
        .keep_schema_key(true)
        .extends(|extends| {
            extends
                .resolver(resolver)
                .repeats(Repeats::KeepLast)
                .blank_parents(false)
                .empty_files(true)
        })
        .rules(rules)
        .prepare_and_report(check_layer)
        .prepare(drop_what_is_not_passed_on)
        .prepare(imply_jsconfig_options)
        .prepare(absolute::drop_blank_patterns)
        .relocate(absolute::resolve_paths)
        .finish(absolute::resolve_targets)
        .finish(keep_jsconfig_options_unset)
        .finish(avoid_empty_files)
        .validate(|config, report| mistakes::in_result(config.tree(), report))
}

fn check_layer(
    layer: Node,
    anchors: &Anchors<'_>,
    report: &mut Report,
) -> Result<Node, Diagnostic> {
    report.add_all(mistakes::in_layer(&layer))?;
    if anchors.is_entry() {
        report.add_all(mistakes::in_references(&layer, anchors))?;
    }
    for section in MERGED {
        if let Some(value) = layer.get(section)
            && !matches!(value.kind(), Kind::Object | Kind::Null)
        {
            let message = format!("`{section}` must be an object, not {}", value.kind());
            report.add(Diagnostic::error(Code::MergeType, message).at(value.origin()))?;
        }
    }
    Ok(layer)
}

fn drop_what_is_not_passed_on(mut layer: Node, anchors: &Anchors<'_>) -> Result<Node, Diagnostic> {
    let is_dropped = |key: &Key, value: &Node| {
        let key = key.as_str();
        (!anchors.is_entry() && NOT_INHERITED.contains(&key))
            || (value.as_object().is_none() && MERGED.contains(&key))
            || (is_falsy(value) && FILE_LISTS.contains(&key))
    };
    if layer.as_object().into_iter().flatten().any(|(key, value)| is_dropped(key, value))
        && let Some(object) = layer.as_object_mut()
    {
        object.retain(|key, value| !is_dropped(key, value));
    }
    Ok(layer)
}

/// The compiler inherits a list of files wherever JavaScript takes the child's value for false.
fn is_falsy(value: &Node) -> bool {
    value.is_null()
        || value.as_bool() == Some(false)
        || value.as_str() == Some("")
        || value.as_f64() == Some(0.0)
}

fn jsconfig_options() -> [(&'static str, Node); 5] {
    [
        ("allowJs", Node::from(true)),
        ("maxNodeModuleJsDepth", Node::from(2)),
        ("allowSyntheticDefaultImports", Node::from(true)),
        ("skipLibCheck", Node::from(true)),
        ("noEmit", Node::from(true)),
    ]
}

fn imply_jsconfig_options(mut layer: Node, anchors: &Anchors<'_>) -> Result<Node, Diagnostic> {
    if anchors.file_name() != JSCONFIG {
        return Ok(layer);
    }
    let root = layer.origin().cloned();
    let at_root =
        |(key, value): (&str, Node)| (Key::from(key).at(root.clone()), value.at(root.clone()));
    let mut options: Object = jsconfig_options().into_iter().map(at_root).collect();
    if let Some(written) = layer.get_mut(OPTIONS).and_then(Node::as_object_mut) {
        options.extend(&*written);
        *written = options;
    } else if let Some(sections) = layer.as_object_mut() {
        sections.extend([at_root((OPTIONS, options.into()))]);
    }
    Ok(layer)
}

/// Without its `null`, a saved `jsconfig.json` would imply the option again.
fn keep_jsconfig_options_unset(
    mut tree: Node,
    layers: &[Layer],
    entry: &Anchors<'_>,
) -> Result<Node, Diagnostic> {
    if entry.file_name() == JSCONFIG
        && let Some(written) = layers.last().and_then(|layer| layer.written().get(OPTIONS))
        && let Some(options) = tree.get_mut(OPTIONS).and_then(Node::as_object_mut)
    {
        for (name, _) in jsconfig_options() {
            if let Some(null) = written.get(name).filter(|value| value.is_null()) {
                options.insert(name, null.clone());
            }
        }
    }
    Ok(tree)
}

/// The compiler allows `"files": []` only beside `extends` or references. The result has lost its
/// `extends`, so it must say "no listed files" in another way.
fn avoid_empty_files(
    mut tree: Node,
    layers: &[Layer],
    _: &Anchors<'_>,
) -> Result<Node, Diagnostic> {
    let length = |key| tree.get(key).and_then(Node::as_array).map(<[Node]>::len);
    let has_include = length("include").is_some();
    if length("files") == Some(0)
        && length("references").unwrap_or(0) == 0
        && layers.last().is_some_and(|entry| entry.written().get("extends").is_some())
        && let Some(sections) = tree.as_object_mut()
        && let Some(empty) = sections.remove("files")
        && !has_include
    {
        // With neither list it would take every file, and with no `references` it would need one.
        sections.insert("include", empty.clone());
        sections.insert("references", empty);
    }
    Ok(tree)
}
