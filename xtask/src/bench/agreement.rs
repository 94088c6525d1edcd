//! Checks that `cfgx` and a peer give the same answers, without which their times mean nothing.

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

/// The settings that every tsconfig peer reports. They come from all of a project's layers.
const TSCONFIG_VALUES: [&str; 4] = [
    "/compilerOptions/jsx",
    "/compilerOptions/module",
    "/compilerOptions/strict",
    "/compilerOptions/target",
];
const TSCONFIG_PATHS: [&str; 5] = [
    "/compilerOptions/declarationDir",
    "/compilerOptions/outDir",
    "/exclude/0",
    "/include/0",
    "/include/1",
];

/// Compares two streams of records, each reduced by `meaning`.
pub(super) fn check(
    ours: &str,
    theirs: &str,
    meaning: impl Fn(&Value) -> Result<Value>,
) -> Result<()> {
    let parse = |text| -> Result<Vec<Value>> {
        serde_json::Deserializer::from_str(text).into_iter().map(|each| meaning(&each?)).collect()
    };
    let (ours, theirs) = (parse(ours)?, parse(theirs)?);
    let counts = (ours.len(), theirs.len());
    ensure!(counts.0 > 0 && counts.0 == counts.1, "cfgx and its peer gave {counts:?} records");
    for (ours, theirs) in ours.iter().zip(&theirs) {
        ensure!(ours == theirs, "the answers differ\ncfgx: {ours}\npeer: {theirs}");
    }
    Ok(())
}

pub(super) fn whole(record: &Value) -> Result<Value> {
    ensure!(record["status"] != "error", "a load failed: {record}");
    Ok(json!([
        record["input"],
        record["status"],
        record["config"],
        record["sources"],
        record["file"]
    ]))
}

/// Some peers keep only some options, add implied ones, or leave paths relative to the project.
pub(super) fn tsconfig(root: &Path, record: &Value) -> Result<Value> {
    let (input, config) = (record["input"].as_str().context("no input")?, &record["config"]);
    let project = root.canonicalize()?.join(input).with_file_name("");
    let path = |pointer| {
        let path = config.pointer(pointer).and_then(Value::as_str);
        let path = path.with_context(|| format!("no {pointer} in {record}"))?;
        Ok(normal(&project.join(path)))
    };
    let paths = TSCONFIG_PATHS.into_iter().map(path).collect::<Result<Vec<_>>>()?;
    Ok(json!([input, TSCONFIG_VALUES.map(|pointer| config.pointer(pointer)), paths]))
}

/// Without `.`, and without a Windows prefix, which a real path spells differently.
fn normal(path: &Path) -> PathBuf {
    path.components().filter(|step| !matches!(step, Component::Prefix(_))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_equal_answers_agree() {
        let record = r#"{"input": "a", "status": "ok", "config": {"x": 1}}"#;
        assert!(check(record, record, whole).is_ok());
        assert!(check(record, &record.replace('1', "2"), whole).is_err());
        assert!(check(record, &record.repeat(2), whole).is_err());
        assert!(check("", "", whole).is_err());
    }
}
