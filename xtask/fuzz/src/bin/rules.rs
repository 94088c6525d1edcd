//! A rule pattern on the first line, and the keys of a nested value on the others.

#![no_main]

use cfg_presets::{Rule, RuleTable};
use serde_json::json;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (pattern, keys) = text.split_once('\n').unwrap_or((text, "a"));
    let table = match RuleTable::new().rule(pattern, Rule::Merge) {
        Ok(table) => table,
        Err(error) => return cfg_fuzz::check_diagnostic(&error),
    };
    let nested = |leaf| keys.split('\n').take(32).fold(leaf, |inner, key| json!({key: inner}));
    let merged = table.rules().merge_values(&nested(json!([1])), &nested(json!([2]))).unwrap();
    assert!(merged == nested(json!([2])) || merged == nested(json!([1, 2])), "{merged}");
});
