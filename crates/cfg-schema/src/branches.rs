//! Which branch of a failed `anyOf` or `oneOf` the author most likely meant.
//!
//! The validator gives the errors of every branch, though the author had one in mind. Take:
//!
//! ```text
//! branch 1   a string
//! branch 2   an object with "kind": "file", and a "path"
//! branch 3   an object with "kind": "http", and a "url"
//! ```
//!
//! A key such as `kind`, whose constant tells branches apart, is a *discriminator*, as in OpenAPI.
//! First, the branches that refuse the value's very type or constant are set aside. Then the first
//! row that fits decides:
//!
//! | Of the branches that are left | Example | Reported |
//! | --- | --- | --- |
//! | there are none | `1` | must be a string or an object |
//! | all refuse one discriminator | `{"kind": "ftp"}` | `/kind` must be "file" or "http" |
//! | each lacks just one key | `{}`, where `kind` is optional | missing key `path` or `url` |
//! | one is closest | `{"kind": "http", "url": 1}` | branch 3's error: `/url` must be a string |
//!
//! The closest branch has the fewest wrong discriminators. Among equals, one whose errors all lie
//! below the value wins, since the value has its shape; and then the one with the fewest errors.

use std::cmp::Reverse;

use jsonschema::JsonType;
use jsonschema::ValidationError;
use jsonschema::error::{TypeKind, ValidationErrorKind as Violation};

/// The errors of one branch.
pub(crate) type Branch = Vec<ValidationError<'static>>;

pub(crate) enum Verdict<'a> {
    /// The value is of this branch's type and shape, with these errors.
    Closest(&'a Branch),
    /// Each branch wants other constants at this pointer, which is what tells them apart.
    WrongDiscriminator(&'a str, Vec<Expected<'a>>),
    /// Any one of these keys would make it fit.
    MissingOneOf(Vec<&'a str>),
    /// It is like none. These are the types and constants that it might have been.
    NoBranchFits(Vec<Expected<'a>>),
}

#[derive(PartialEq)]
pub(crate) enum Expected<'a> {
    Type(JsonType),
    Value(&'a serde_json::Value),
}

/// Judges the branches that failed for the value at `pointer`.
pub(crate) fn judge<'a>(branches: &'a [Branch], pointer: &str) -> Verdict<'a> {
    let mut expected = Vec::new();
    let mut left = Vec::new();
    for branch in branches {
        let here = branch.iter().filter(|error| error.instance_path().as_str() == pointer);
        if here.clone().any(|error| matches!(error.kind(), Violation::FalseSchema)) {
            continue;
        }
        let mut demands: Vec<_> =
            here.map(|error| expected_by(error)).filter(|each| !each.is_empty()).collect();
        // A list of values says more than their type.
        demands.sort_by_key(|each| matches!(each[..], [Expected::Type(_), ..]));
        match demands.into_iter().next() {
            Some(demand) => expected.extend(demand),
            None => left.push(branch),
        }
    }
    if let Some(verdict) =
        wrong_discriminator(&left, pointer).or_else(|| missing_one_of(&left, pointer))
    {
        return verdict;
    }
    let distance = |branch: &&Branch| {
        let is_wrong_discriminator = |error: &&ValidationError<'_>| {
            depth(error, pointer) == 1 && matches!(expected_by(error)[..], [Expected::Value(_)])
        };
        let counts = branch.iter().map(|error| match error.kind() {
            Violation::AdditionalProperties { unexpected } => unexpected.len(),
            _ => 1,
        });
        let shallowest = branch.iter().map(|error| depth(error, pointer)).min();
        (
            branch.iter().filter(is_wrong_discriminator).count(),
            Reverse(shallowest > Some(0)),
            counts.sum::<usize>(),
        )
    };
    left.into_iter().min_by_key(distance).map_or(Verdict::NoBranchFits(expected), Verdict::Closest)
}

/// How far below `pointer` an error lies.
fn depth(error: &ValidationError<'_>, pointer: &str) -> usize {
    error.instance_path().as_str().strip_prefix(pointer).map_or(0, |rest| rest.matches('/').count())
}

fn wrong_discriminator<'a>(branches: &[&'a Branch], pointer: &str) -> Option<Verdict<'a>> {
    let is_discriminator = |error: &&ValidationError<'_>| {
        depth(error, pointer) == 1
            && matches!(error.kind(), Violation::Constant { .. } | Violation::Enum { .. })
    };
    let [first, _, ..] = branches else { return None };
    first.iter().filter(is_discriminator).find_map(|candidate| {
        let place = candidate.instance_path().as_str();
        let mut demands = Vec::new();
        for branch in branches {
            let mut wrong = branch.iter().filter(is_discriminator);
            demands.push(expected_by(wrong.find(|error| error.instance_path().as_str() == place)?));
        }
        // A demand that all branches share tells none apart.
        let differ = demands.windows(2).any(|pair| pair[0] != pair[1]);
        if !differ {
            return None;
        }
        Some(Verdict::WrongDiscriminator(place, demands.into_iter().flatten().collect()))
    })
}

fn missing_one_of<'a>(branches: &[&'a Branch], pointer: &str) -> Option<Verdict<'a>> {
    let mut keys = Vec::new();
    for branch in branches {
        let [error] = &branch[..] else { return None };
        let Violation::Required { property } = error.kind() else { return None };
        let key = property.as_str()?;
        if depth(error, pointer) > 0 {
            return None;
        }
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    if keys.len() > 1 { Some(Verdict::MissingOneOf(keys)) } else { None }
}

/// What an error would accept instead, if it refuses the value's very type or identity.
pub(crate) fn expected_by<'a>(error: &'a ValidationError<'_>) -> Vec<Expected<'a>> {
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
                    .map(|inner| expected_by(inner))
                    .find(|each| !each.is_empty())
            };
            let all: Option<Vec<_>> = context.iter().map(of_branch).collect();
            all.into_iter().flatten().flatten().collect()
        }
        _ => Vec::new(),
    }
}
