//! The formats that jsonschema lacks in draft 7, or that Ajv checks in another way.

mod address;
mod time;

use std::sync::{Arc, OnceLock};

use jsonschema::{ValidationOptions, Validator};
use serde_json::{Number, json};

use self::time::Zone;
use crate::instance::{Instance, Tree};

type Options<'a> = ValidationOptions<'a, Arc<dyn jsonschema::Retrieve>, Tree>;

pub(crate) fn add_to(options: Options<'_>) -> Options<'_> {
    let [is_uri, is_uri_reference, is_uuid, is_regex] =
        ["uri", "uri-reference", "uuid", "regex"].map(standard);
    let date_time = |zone| {
        let is_date = standard("date");
        move |text: &str| {
            text.split_once(|c: char| matches!(c, 't' | 'T') || c.is_whitespace())
                .is_some_and(|(date, time)| is_date(date) && time::is_time(time, zone))
        }
    };
    options
        .should_validate_formats(true)
        .with_format("time", |text: &str| time::is_time(text, Zone::Required))
        .with_format("iso-time", |text: &str| time::is_time(text, Zone::Optional))
        .with_format("date-time", date_time(Zone::Required))
        .with_format("iso-date-time", date_time(Zone::Optional))
        .with_format("duration", time::is_duration)
        .with_format("hostname", address::is_hostname)
        .with_format("email", address::is_email)
        .with_format("url", address::is_public_url)
        .with_format("uri", move |text: &str| {
            address::has_scheme_and_path(text)
                && (address::has_uri_characters(text) || is_uri(text))
        })
        .with_format("uri-reference", move |text: &str| {
            let text = text.replace('"', "'");
            address::has_uri_characters(&text) || is_uri_reference(&text)
        })
        .with_format("json-pointer-uri-fragment", address::is_pointer_fragment)
        .with_format("uuid", move |text: &str| {
            let text = text.to_ascii_lowercase();
            is_uuid(text.strip_prefix("urn:uuid:").unwrap_or(&text))
        })
        .with_format("regex", move |text: &str| {
            as_strict_regex(text).is_some_and(|new| is_regex(&new))
        })
        .with_format("byte", is_base64)
        .with_number_format("int32", |number: &Number| {
            is_whole(number) && number.as_f64().is_some_and(|n| f64::from(n as i32) == n)
        })
        .with_number_format("int64", is_whole)
}

/// The validator's own check. It is built on first use, since few schemas need one.
fn standard(format: &'static str) -> impl Fn(&str) -> bool + Send + Sync + 'static {
    let validator = OnceLock::<Option<Validator<Tree>>>::new();
    move |text| {
        let build = || {
            let options = jsonschema::options_for::<Tree>().should_validate_formats(true);
            options.build(&json!({"format": format})).ok()
        };
        let validator = validator.get_or_init(build).as_ref();
        validator.is_none_or(|validator| validator.is_valid(Instance::of(&text.into())))
    }
}

fn is_whole(number: &Number) -> bool {
    number.as_f64().is_some_and(|number| number.fract() == 0.0)
}

fn is_base64(text: &str) -> bool {
    let digits = text.trim_end_matches('=');
    text.len().is_multiple_of(4)
        && text.len() - digits.len() <= 2
        && digits.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/'))
}

/// Ajv reads the format `regex` without the `u` flag, where any escape and a stray `]`, `{` or `}`
/// are allowed. This puts a plain letter in their place, so that the strict check judges the rest.
/// Ajv refuses `\Z`, which is an anchor in other languages.
fn as_strict_regex(pattern: &str) -> Option<String> {
    let mut result = String::new();
    let mut rest = pattern;
    while let Some(first) = rest.chars().next() {
        let (length, is_kept) = match first {
            '\\' => match rest[1..].chars().next()? {
                'Z' if !result.is_empty() => return None,
                escaped => (1 + escaped.len_utf8(), matches!(escaped, 'b' | 'B')),
            },
            '[' => {
                let length = class_length(rest)?;
                (length, !rest[..length].contains('\\'))
            }
            '{' => repetition_length(rest).map_or((1, false), |length| (length, true)),
            other => (other.len_utf8(), !matches!(other, ']' | '}')),
        };
        result += if is_kept { &rest[..length] } else { "a" };
        rest = &rest[length..];
    }
    Some(result)
}

fn class_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let end = text.find(|c| {
        let ends = c == ']' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        ends
    });
    Some(end? + 1)
}

/// The length of the `{1}`, `{1,}` or `{1,2}` that `text` starts with.
fn repetition_length(text: &str) -> Option<usize> {
    let is_digit = |c: char| c.is_ascii_digit();
    let rest = text[1..].strip_prefix(is_digit)?.trim_start_matches(is_digit);
    let rest = rest.strip_prefix(',').unwrap_or(rest).trim_start_matches(is_digit);
    Some(text.len() - rest.strip_prefix('}')?.len())
}
