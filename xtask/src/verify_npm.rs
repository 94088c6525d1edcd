//! The npm half of `cargo xtask verify-install`: packs the package, and installs it outside the
//! checkout under the name of the one that it replaces.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use serde_json::json;

use crate::npm_package;
use crate::process::Run;
use crate::workspace::Workspace;

const ALIAS: &str = "@rushstack/heft-config-file";

const LOAD: &str = "const loader = new NonProjectConfigurationFile({ jsonSchemaObject: {} });
console.log(JSON.stringify(loader.loadConfigurationFile({ writeDebugLine() {} }, 'child.json')));";

/// Installs it in `folder`, and returns commands that print `child.json` over its parent: through
/// `require`, through `import`, and through a dependency that asks for the reference by version.
pub(crate) fn install(workspace: &Workspace, folder: &Path) -> Result<Vec<Command>> {
    let package = npm_package::build(workspace, true)?;
    let packed =
        npm().args(["pack", "--loglevel=error"]).arg(package).current_dir(folder).read()?;

    // As docs/from-heft-config-file.md has it.
    let manifest = json!({
        "private": true,
        "devDependencies": {ALIAS: format!("file:{}", packed.trim()), "tool": "file:tool"},
        "overrides": {ALIAS: format!("${ALIAS}")},
    });
    let tool = json!({"name": "tool", "version": "1.0.0", "dependencies": {ALIAS: "0.20.15"}});
    fs::create_dir(folder.join("tool"))?;
    fs::write(folder.join("tool/package.json"), tool.to_string())?;
    fs::write(folder.join("tool/index.js"), format!("module.exports = require('{ALIAS}');"))?;
    fs::write(folder.join("package.json"), manifest.to_string())?;
    // Offline, npm can only fail if the alias does not take the reference's place.
    let mut install = npm();
    install.args(["install", "--offline", "--install-links", "--no-audit", "--no-fund"]);
    install.current_dir(folder).stdout(std::io::stderr()).run()?;

    // The reference has no `Tsconfigs`.
    let names = "{ NonProjectConfigurationFile, Tsconfigs }";
    let programs = [
        ("require.cjs", format!("const {names} = require('{ALIAS}');")),
        ("import.mjs", format!("import {names} from '{ALIAS}';")),
        ("dependency.cjs", format!("const {names} = require('tool');")),
    ];
    let command = |(file, opening): (&str, String)| {
        fs::write(folder.join(file), format!("{opening}\nnew Tsconfigs();\n{LOAD}\n"))?;
        let mut node = Command::new("node");
        node.arg(file);
        Ok(node)
    };
    programs.into_iter().map(command).collect()
}

fn npm() -> Command {
    Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" })
}
