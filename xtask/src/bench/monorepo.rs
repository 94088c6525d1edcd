//! A monorepo as pnpm lays one out: the rigs and schema of `xtask/monorepo`, plugins in a store,
//! and projects that reach both through links of their own.

use std::fs;
use std::path::Path;

use anyhow::Result;
use serde_json::json;

use crate::npm_package::copy_folder;

pub(super) const SCHEMA: &str = "heft.schema.json";
/// The file that lists the projects' folders.
pub(super) const PROJECTS: &str = "projects.txt";
/// The file that lists their tsconfig files.
pub(super) const TSCONFIGS: &str = "tsconfigs.txt";

const PLUGINS: [&str; 7] = ["bundle", "compile", "copy", "lint", "styles", "test", "timing"];

/// A project's folder, rig and profile. They repeat at a period that 3 does not divide, so every
/// kind has some projects with a heft.json of their own.
const KINDS: [(&str, &str, &str); 5] = [
    ("libraries", "node-rig", "default"),
    ("services", "node-rig", "default"),
    ("components", "web-rig", "library"),
    ("tools", "node-rig", "default"),
    ("apps", "web-rig", "app"),
];

pub(super) fn generate(template: &Path, root: &Path, projects: usize) -> Result<()> {
    copy_folder(template, root)?;
    for plugin in PLUGINS {
        package(root, &in_store(plugin), &format!("{plugin}-plugin"), &[])?;
    }
    let node_plugins = ["compile", "lint", "test", "timing"].map(in_store);
    package(root, "rigs/node-rig", "node-rig", &node_plugins)?;
    let web_needs = [in_store("bundle"), in_store("styles"), "rigs/node-rig".into()];
    package(root, "rigs/web-rig", "web-rig", &web_needs)?;

    let folders = (0..projects).map(|index| project(root, index)).collect::<Result<Vec<_>>>()?;
    let list = |suffix| folders.iter().map(|each| format!("{each}{suffix}\n")).collect::<String>();
    fs::write(root.join(PROJECTS), list(""))?;
    fs::write(root.join(TSCONFIGS), list("/tsconfig.json"))?;
    Ok(())
}

fn project(root: &Path, index: usize) -> Result<String> {
    let (group, rig, profile) = KINDS[index % KINDS.len()];
    let name = format!("project-{index}");
    let folder = format!("{group}/{name}");
    let profile_folder = format!("@acme/{rig}/profiles/{profile}");
    let write = |file: &str, text: String| fs::write(root.join(&folder).join(file), text);
    fs::create_dir_all(root.join(&folder).join("config"))?;

    let mut needs = vec![format!("rigs/{rig}")];
    if index.is_multiple_of(3) {
        needs.extend(["copy", "test"].map(in_store));
        write("config/heft.json", heft_json(&profile_folder, index))?;
    }
    package(root, &folder, &name, &needs)?;
    write("config/rig.json", rig_json(rig, profile))?;
    write("tsconfig.json", tsconfig_json(&profile_folder, index))?;
    Ok(folder)
}

fn rig_json(rig: &str, profile: &str) -> String {
    format!(
        r#"{{
  // Tools look in this package for the config files that the project lacks.
  "$schema": "../../../rig.schema.json",

  "rigPackageName": "@acme/{rig}",
  "rigProfile": "{profile}"
}}
"#
    )
}

fn heft_json(profile_folder: &str, index: usize) -> String {
    format!(
        r#"/**
 * The rig's build, with this project's assets and end-to-end tests.
 */
{{
  "$schema": "../../../{SCHEMA}",
  "extends": "{profile_folder}/config/heft.json",

  "phasesByName": {{
    "build": {{
      "cleanFiles": [{{ "includeGlobs": ["generated-{index}"] }}],
      "tasksByName": {{
        // The compiler copies only what it compiles.
        "assets": {{
          "taskDependencies": ["compile"],
          "taskPlugin": {{
            "pluginPackage": "@acme/copy-plugin",
            "options": {{ "from": "src/assets", "to": ["lib/assets"], "extensions": [".svg"] }}
          }}
        }}
      }}
    }},
    "test": {{
      "tasksByName": {{
        "end-to-end": {{
          "taskDependencies": ["unit"],
          "taskPlugin": {{ "pluginPackage": "@acme/test-plugin", "options": {{ "seed": {index} }} }}
        }}
      }}
    }}
  }}
}}
"#
    )
}

fn tsconfig_json(profile_folder: &str, index: usize) -> String {
    // Most rigged projects spell out the path through their link, and the rest name the package.
    let through = if index % 4 == 3 { "" } else { "./node_modules/" };
    let target = ["es2020", "es2022", "es2023"][index % 3];
    format!(
        r#"{{
  "extends": "{through}{profile_folder}/tsconfig-base.json",

  "compilerOptions": {{
    // The oldest runtime that this project supports.
    "target": "{target}",
    "types": ["node", "jest"],
    "tsBuildInfoFile": "temp/project-{index}.tsbuildinfo"
  }}
}}
"#
    )
}

fn in_store(plugin: &str) -> String {
    format!("node_modules/.pnpm/@acme+{plugin}-plugin@1.0.0/node_modules/@acme/{plugin}-plugin")
}

/// Writes a package.json, and links the packages in the folders that it `needs`.
fn package(root: &Path, folder: &str, name: &str, needs: &[String]) -> Result<()> {
    let scope = root.join(folder).join("node_modules/@acme");
    fs::create_dir_all(&scope)?;
    let up = "../".repeat(folder.split('/').count() + 2);
    let mut manifest = json!({
        "name": format!("@acme/{name}"),
        "version": "1.0.0",
        "main": "lib/index.js",
        "scripts": {"build": "heft build --clean", "test": "heft test"},
    });
    for target in needs {
        let needed = target.rsplit('/').next().unwrap_or(target);
        manifest["devDependencies"][format!("@acme/{needed}")] = "*".into();
        xtask::link(Path::new(&format!("{up}{target}")), &scope.join(needed))?;
    }
    Ok(fs::write(root.join(folder).join("package.json"), format!("{manifest:#}\n"))?)
}
