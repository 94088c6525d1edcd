//! The formats that config schemas use and that draft 7 lacks.

use std::sync::OnceLock;

use jsonschema::{ValidationOptions, Validator};
use serde_json::json;

use crate::instance::{Part, Tree};

type Options<'a> = ValidationOptions<'a, std::sync::Arc<dyn jsonschema::Retrieve>, Tree>;

pub(crate) fn add_to(options: Options<'_>) -> Options<'_> {
    let is_uri = of_latest_draft("uri");
    options
        .should_validate_formats(true)
        .with_format("uuid", of_latest_draft("uuid"))
        .with_format("duration", of_latest_draft("duration"))
        .with_format("url", move |text: &str| has_web_scheme(text) && is_uri(text))
        .with_format("byte", is_base64)
}

/// The validator's own check. It is built on first use, since few schemas need one.
fn of_latest_draft(format: &'static str) -> impl Fn(&str) -> bool + Send + Sync + 'static {
    let validator = OnceLock::<Option<Validator<Tree>>>::new();
    move |text| {
        let build = || {
            let options = jsonschema::options_for::<Tree>().should_validate_formats(true);
            options.build(&json!({"format": format})).ok()
        };
        let validator = validator.get_or_init(build).as_ref();
        validator.is_none_or(|validator| validator.is_valid(Part::of(&text.into())))
    }
}

fn has_web_scheme(text: &str) -> bool {
    text.split_once("://").is_some_and(|(scheme, rest)| {
        !rest.is_empty()
            && ["http", "https", "ftp"].iter().any(|web| scheme.eq_ignore_ascii_case(web))
    })
}

fn is_base64(text: &str) -> bool {
    let digits = text.trim_end_matches('=');
    text.len().is_multiple_of(4)
        && text.len() - digits.len() <= 2
        && digits.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/'))
}
