//! Loads a typed, validated config that a project inherits from its rig.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;
use cfg_loader::{Loader, MemoryFileSystem, PathMethod};
use serde::Deserialize;
use serde_json::json;

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Bundler {
    output_folder: PathBuf,
    minify: bool,
}

fn main() -> anyhow::Result<()> {
    // A real tool leaves out `reader`, and reads the disk.
    let disk = MemoryFileSystem::new();
    disk.write("/repo/web/package.json", r#"{"name": "web"}"#);
    disk.write("/repo/web/config/rig.json", r#"{"rigPackageName": "web-rig"}"#);
    disk.write("/repo/node_modules/web-rig/package.json", "{}");
    disk.write(
        "/repo/node_modules/web-rig/profiles/default/config/bundler.json",
        r#"{"outputFolder": "dist", "minify": true}"#,
    );

    let loader = Loader::builder()
        .reader(|reader| reader.file_system(disk))
        .project_file("config/bundler.json")
        .path("$.outputFolder", PathMethod::RelativeToProjectRoot)
        .schema(json!({
            "required": ["outputFolder"],
            "properties": {"outputFolder": {"type": "string"}, "minify": {"type": "boolean"}},
            "additionalProperties": false,
        }))
        .build()?;

    let config = loader.load_project("/repo/web").context("cannot load the bundler's config")?;
    let bundler: Bundler = config.deserialize()?;

    assert!(config.is_from_rig() && bundler.minify);
    assert!(bundler.output_folder.ends_with("repo/web/dist"));
    Ok(writeln!(std::io::stdout(), "{bundler:#?}")?)
}
