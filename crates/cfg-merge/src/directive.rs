//! Inline `"$key.inheritanceType"` directives.

use std::collections::BTreeMap;

use cfg_tree::{Code, Diagnostic, Kind, Origin, nearest};

use crate::data::{Data, Members};
use crate::strategy::Strategy;

/// One object's directives, by the key that each is for.
pub(crate) type Directives<'a> = BTreeMap<&'a str, (Strategy, Option<&'a Origin>)>;

/// The key that `name` is a directive for, if it is one.
pub(crate) fn target(name: &str) -> Option<&str> {
    let key = name.strip_prefix('$')?.strip_suffix(".inheritanceType")?;
    if key.is_empty() || key.contains('.') { None } else { Some(key) }
}

/// Reads and checks an object's directives. A wrong one goes to `report`, and if that lets it pass
/// it counts as `replace`.
pub(crate) fn read<D: Data>(
    object: &D::Object,
    mut report: impl FnMut(Diagnostic) -> Result<(), Diagnostic>,
) -> Result<Directives<'_>, Diagnostic> {
    let mut directives = Directives::new();
    for (name, value) in object.members() {
        let Some(key) = target(name.as_ref()) else { continue };
        let checked = strategy(name.as_ref(), value).and_then(|strategy| {
            check_target::<D>(object, key).map_err(|error| error.at(D::key_origin(name)))?;
            Ok(strategy)
        });
        let strategy = match checked {
            Ok(strategy) => strategy,
            Err(error) => {
                report(error)?;
                Strategy::Replace
            }
        };
        directives.insert(key, (strategy, value.origin()));
    }
    Ok(directives)
}

fn strategy<D: Data>(name: &str, value: &D) -> Result<Strategy, Diagnostic> {
    let word = value.text().unwrap_or_default();
    match word.to_ascii_lowercase().as_str() {
        "append" => Ok(Strategy::Append),
        "merge" => Ok(Strategy::Merge),
        "replace" => Ok(Strategy::Replace),
        _ => {
            let found = value.text().map_or(value.kind().to_string(), |word| format!("`{word}`"));
            let message = format!("`{name}` must be `append`, `merge` or `replace`, not {found}");
            Err(Diagnostic::error(Code::Directive, message)
                .at(value.origin())
                .with_help("`append` joins arrays, `merge` joins objects, and `replace` discards")
                .with_suggestion(nearest(word, ["append", "merge", "replace"])))
        }
    }
}

fn check_target<D: Data>(object: &D::Object, key: &str) -> Result<(), Diagnostic> {
    let error = |problem: String| {
        Diagnostic::error(
            Code::Directive,
            format!("`${key}.inheritanceType` is for `{key}`, {problem}"),
        )
    };
    match object.value(key) {
        Some(value) if matches!(value.kind(), Kind::Object | Kind::Array | Kind::Null) => Ok(()),
        Some(value) => Err(error(format!("which is {}", value.kind()))
            .with_label(value.origin(), "not an array or an object")
            .with_help("remove the directive: such a value always replaces the inherited one")),
        None => Err(error("which this object lacks".to_owned())
            .with_help(format!("add `{key}` beside the directive, or remove the directive"))
            .with_suggestion(nearest(key, object.members().map(|(name, _)| name.as_ref())))),
    }
}

/// A copy of `value` with no directive at any depth. A tree shares all that had none.
pub(crate) fn stripped<D: Data>(value: &D) -> D {
    let mut copy = value.clone();
    strip(&mut copy);
    copy
}

fn strip<D: Data>(value: &mut D) {
    if !has_any(value) {
        return;
    }
    if let Some(object) = value.object_mut() {
        object.keep(|name, member| {
            strip(member);
            target(name).is_none()
        });
    } else if let Some(elements) = value.array_mut() {
        elements.iter_mut().for_each(strip);
    }
}

fn has_any<D: Data>(value: &D) -> bool {
    match value.object() {
        Some(object) => object
            .members()
            .any(|(name, member)| target(name.as_ref()).is_some() || has_any(member)),
        None => value.array().unwrap_or_default().iter().any(has_any),
    }
}
