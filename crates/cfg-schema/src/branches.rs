//! Which branch of a failed `anyOf` or `oneOf` the author most likely meant.

use std::cmp::Reverse;

use jsonschema::JsonType;
use jsonschema::ValidationError;
use jsonschema::error::{TypeKind, ValidationErrorKind as Violation};

pub(crate) type Branch = Vec<ValidationError<'static>>;

pub(crate) enum Verdict<'a> {
    /// The value is of this branch's type and shape, with these faults.
    Closest(&'a Branch),
    /// Each branch wants other constants at this pointer, which is what tells them apart.
    WrongTag(&'a str, Vec<Expected<'a>>),
    /// Any one of these keys would make it fit.
    Lacks(Vec<&'a str>),
    /// It is like none. These are the types and constants that it might have been.
    Unlike(Vec<Expected<'a>>),
}

#[derive(PartialEq)]
pub(crate) enum Expected<'a> {
    Type(JsonType),
    Value(&'a serde_json::Value),
}

/// Judges the branches that failed for the value at `pointer`.
pub(crate) fn judge<'a>(branches: &'a [Branch], pointer: &str) -> Verdict<'a> {
    let mut expected = Vec::new();
    let mut plausible = Vec::new();
    for branch in branches {
        let here = branch.iter().filter(|error| error.instance_path().as_str() == pointer);
        if here.clone().any(|error| matches!(error.kind(), Violation::FalseSchema)) {
            continue;
        }
        let mut refusals: Vec<_> =
            here.map(|error| alternatives(error)).filter(|each| !each.is_empty()).collect();
        // A list of values says more than their type.
        refusals.sort_by_key(|each| matches!(each[..], [Expected::Type(_), ..]));
        match refusals.into_iter().next() {
            Some(alternatives) => expected.extend(alternatives),
            None => plausible.push(branch),
        }
    }
    if let Some(verdict) = wrong_tag(&plausible, pointer).or_else(|| lacks(&plausible, pointer)) {
        return verdict;
    }
    let distance = |branch: &&Branch| {
        // A constant one level down, as in `"kind": "http"`, is what tells such branches apart.
        let is_wrong_tag = |error: &&ValidationError<'_>| {
            depth(error, pointer) == 1 && matches!(alternatives(error)[..], [Expected::Value(_)])
        };
        let faults = branch.iter().map(|error| match error.kind() {
            Violation::AdditionalProperties { unexpected } => unexpected.len(),
            _ => 1,
        });
        let shallowest = branch.iter().map(|error| depth(error, pointer)).min();
        (
            branch.iter().filter(is_wrong_tag).count(),
            Reverse(shallowest > Some(0)),
            faults.sum::<usize>(),
        )
    };
    plausible.into_iter().min_by_key(distance).map_or(Verdict::Unlike(expected), Verdict::Closest)
}

/// How far below `pointer` an error lies.
fn depth(error: &ValidationError<'_>, pointer: &str) -> usize {
    error.instance_path().as_str().strip_prefix(pointer).map_or(0, |rest| rest.matches('/').count())
}

fn wrong_tag<'a>(branches: &[&'a Branch], pointer: &str) -> Option<Verdict<'a>> {
    let is_tag = |error: &&ValidationError<'_>| {
        depth(error, pointer) == 1
            && matches!(error.kind(), Violation::Constant { .. } | Violation::Enum { .. })
    };
    let [first, _, ..] = branches else { return None };
    first.iter().filter(is_tag).find_map(|candidate| {
        let tag = candidate.instance_path().as_str();
        let mut refusals = Vec::new();
        for branch in branches {
            let mut tags = branch.iter().filter(is_tag);
            refusals.push(alternatives(tags.find(|error| error.instance_path().as_str() == tag)?));
        }
        // A demand that all branches share tells none apart.
        let differ = refusals.windows(2).any(|pair| pair[0] != pair[1]);
        differ.then(|| Verdict::WrongTag(tag, refusals.into_iter().flatten().collect()))
    })
}

fn lacks<'a>(branches: &[&'a Branch], pointer: &str) -> Option<Verdict<'a>> {
    let mut keys = Vec::new();
    for branch in branches {
        let [error] = &branch[..] else { return None };
        let Violation::Required { property } = error.kind() else { return None };
        let key = property.as_str().filter(|_| depth(error, pointer) == 0)?;
        keys.extend((!keys.contains(&key)).then_some(key));
    }
    (keys.len() > 1).then_some(Verdict::Lacks(keys))
}

/// What an error would accept instead, if it refuses the value's very type or identity.
pub(crate) fn alternatives<'a>(error: &'a ValidationError<'_>) -> Vec<Expected<'a>> {
    match error.kind() {
        Violation::Type { kind: TypeKind::Single(one) } => vec![Expected::Type(*one)],
        Violation::Type { kind: TypeKind::Multiple(set) } => {
            set.iter().map(Expected::Type).collect()
        }
        Violation::Constant { expected_value } => vec![Expected::Value(expected_value)],
        Violation::Enum { options } => {
            options.as_array().into_iter().flatten().map(Expected::Value).collect()
        }
        Violation::AnyOf { context } | Violation::OneOfNotValid { context } => {
            let pointer = error.instance_path().as_str();
            let is_here = |inner: &&ValidationError<'_>| inner.instance_path().as_str() == pointer;
            let of_branch = |branch: &'a Branch| {
                branch
                    .iter()
                    .filter(is_here)
                    .map(|inner| alternatives(inner))
                    .find(|each| !each.is_empty())
            };
            let all: Option<Vec<_>> = context.iter().map(of_branch).collect();
            all.into_iter().flatten().flatten().collect()
        }
        _ => Vec::new(),
    }
}
