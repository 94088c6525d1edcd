//! Makes a config's paths absolute, so that they mean the same from any file.

use std::path::{MAIN_SEPARATOR, Path};

use cfg_loader::{Anchors, Code, Diagnostic, Folders, Layer, Node};

use crate::base::{Base, Bases};
use crate::spelling::{CONFIG_DIR, climbs_from_any_depth, starts_with_config_dir, with_slashes};
use crate::table::{COMPILER, WATCH};

/// Resolves all paths but the targets of `paths`.
pub(crate) fn resolve_paths(mut layer: Node, folders: &Folders<'_>) -> Result<Node, Diagnostic> {
    let bases = Bases::default();
    let path = |value: &Node, written: &str| {
        resolve(written, || bases.of(folders.of(value)), || bases.of(folders.entry()))
    };
    let pattern = |value: &Node, written: &str| {
        let path = |written: &str| path(value, written);
        if climbs_from_any_depth(written) {
            // Normalising would turn a pattern that the compiler refuses into one that matches.
            resolve_up_to(written.find("**")?, written, path)
        } else if written.ends_with(".json/") && !starts_with_config_dir(written) {
            // Without its slash, the pattern would take JSON files.
            path(written).map(with_closing_separator)
        } else {
            path(written)
        }
    };
    if let Some(files) = layer.get_mut("files") {
        rewrite(files, &path)?;
    }
    for key in ["include", "exclude"] {
        if let Some(patterns) = layer.get_mut(key) {
            rewrite(patterns, &pattern)?;
        }
    }
    for reference in layer.get_mut("references").and_then(Node::as_array_mut).into_iter().flatten()
    {
        if let Some(value) = reference.get_mut("path") {
            // `${configDir}` means nothing here.
            rewrite(value, &|value, written| {
                bases.of(folders.of(value)).join(&with_slashes(written))
            })?;
        }
    }
    for (section, resolver) in [(&COMPILER, &path as &Resolve<'_>), (&WATCH, &pattern)] {
        // Looked at first, since getting to edit a shared section copies it.
        let written = layer.get(section.key).and_then(Node::as_object);
        if written.is_some_and(|all| section.path_options().any(|name| all.contains_key(name)))
            && let Some(options) = layer.get_mut(section.key).and_then(Node::as_object_mut)
        {
            for name in section.path_options() {
                options.get_mut(name).into_iter().try_for_each(|value| rewrite(value, resolver))?;
            }
        }
    }
    Ok(layer)
}

/// Resolves the targets of `paths`. They start from the final `baseUrl`, which any layer may set.
pub(crate) fn resolve_targets(
    mut tree: Node,
    layers: &[Layer],
    entry: &Anchors<'_>,
) -> Result<Node, Diagnostic> {
    fn option<'a>(tree: &'a Node, name: &str) -> Option<&'a Node> {
        tree.get(COMPILER.key)?.get(name)
    }
    let Some(paths) = option(&tree, "paths") else { return Ok(tree) };
    let writer = layers.iter().rfind(|layer| option(layer.written(), "paths").is_some());
    let Some(writer) = writer else { return Ok(tree) };
    let base = option(&tree, "baseUrl").and_then(Node::as_str).map_or(writer.folder(), Path::new);
    let (base, entry) = (Base::new(base), Base::new(entry.entry_folder()));
    let path = |written: &str| resolve(written, || base, || entry);
    let target = |_: &Node, written: &str| match written.find('*') {
        // The compiler normalises such a target at once, closing slash and all.
        _ if starts_with_config_dir(written) => path(written),
        // `..` after the star must act on the text that takes its place.
        Some(star) if written[star..].contains("..") => resolve_up_to(star, written, path),
        // `./ui/` is the folder, where `./ui` may be `ui.ts`.
        _ if written.ends_with(['/', '\\']) => path(written).map(with_closing_separator),
        _ => path(written),
    };
    let resolved = paths.map_scalars(|value, _| Ok(resolved(value, &target)?.map(Node::from)))?;
    if let Some(paths) = tree.get_mut(COMPILER.key).and_then(|options| options.get_mut("paths")) {
        *paths = resolved;
    }
    Ok(tree)
}

/// Gives the absolute path for a value and its text, or `None` if that path is not Unicode.
type Resolve<'a> = dyn Fn(&Node, &str) -> Option<String> + 'a;

fn resolve<'a>(
    written: &str,
    base: impl Fn() -> Base<'a>,
    entry: impl Fn() -> Base<'a>,
) -> Option<String> {
    let written = with_slashes(written);
    match written.strip_prefix(CONFIG_DIR) {
        Some(rest) => entry().join(rest.trim_start_matches('/')),
        None if starts_with_config_dir(&written) => entry().join(&written),
        None => base().join(&written),
    }
}

/// Resolves the names before the one that holds `offset`, and keeps the rest as it is written.
fn resolve_up_to(
    offset: usize,
    written: &str,
    path: impl Fn(&str) -> Option<String>,
) -> Option<String> {
    let split = written[..offset].rfind(['/', '\\']).map_or(0, |slash| slash + 1);
    let (folder, rest) = written.split_at(split);
    let mut resolved = with_closing_separator(path(folder)?);
    resolved.pop();
    Some(format!("{resolved}/{}", with_slashes(rest)))
}

fn with_closing_separator(mut path: String) -> String {
    if !path.ends_with(['/', MAIN_SEPARATOR]) {
        path.push(MAIN_SEPARATOR);
    }
    path
}

/// The compiler skips `""`. But it puts the way to a parent's folder before each of that parent's
/// patterns, so from another folder, `""` names that folder.
pub(crate) fn drop_blank_patterns(
    mut layer: Node,
    anchors: &Anchors<'_>,
) -> Result<Node, Diagnostic> {
    let is_blank = |pattern: &Node| pattern.as_str() == Some("");
    for key in ["include", "exclude"] {
        if layer.get(key).and_then(Node::as_array).is_some_and(|all| all.iter().any(is_blank))
            && anchors.folder() == anchors.entry_folder()
            && let Some(all) = layer.get_mut(key).and_then(Node::as_array_mut)
        {
            all.retain(|pattern| !is_blank(pattern));
        }
    }
    Ok(layer)
}

/// Resolves a string, or the strings of a list.
fn rewrite(value: &mut Node, resolve: &Resolve<'_>) -> Result<(), Diagnostic> {
    if let Some(list) = value.as_array_mut() {
        return list.iter_mut().try_for_each(|element| rewrite(element, resolve));
    }
    if let Some(path) = resolved(value, resolve)? {
        value.rewrite(path);
    }
    Ok(())
}

fn resolved(value: &Node, resolve: &Resolve<'_>) -> Result<Option<String>, Diagnostic> {
    let Some(written) = value.as_str() else { return Ok(None) };
    match resolve(value, written) {
        Some(path) => Ok(Some(path)),
        None => {
            let message = format!("`{written}` starts from a folder whose path is not Unicode");
            Err(Diagnostic::error(Code::Path, message).at(value.origin()))
        }
    }
}
