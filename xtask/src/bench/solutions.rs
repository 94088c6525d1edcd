//! Packages as Vite's templates lay one out: a `tsconfig.json` that only refers to two projects,
//! which share `src` between them.

use std::fs;
use std::path::Path;

use anyhow::Result;
use serde_json::json;

const FILES_PER_PACKAGE: usize = 50;
/// The file that lists each package's main project.
pub(super) const PROJECTS: &str = "projects.txt";
/// The file that lists every source file.
pub(super) const SOURCES: &str = "sources.txt";

const FOLDERS: [&str; 6] = ["src", "src/api", "src/model", "src/state", "src/ui", "src/ui/forms"];
const ENDINGS: [&str; 5] = ["ts", "ts", "tsx", "ts", "spec.ts"];

pub(super) fn generate(root: &Path, files: usize) -> Result<()> {
    let base = json!({"compilerOptions": {"target": "es2023", "outDir": "${configDir}/dist"}});
    fs::write(root.join("base.json"), format!("{base:#}\n"))?;
    let references = json!([{"path": "./tsconfig.lib.json"}, {"path": "./tsconfig.spec.json"}]);
    let extends = "../../base.json";
    let configs = [
        ("tsconfig.json", json!({"files": [], "references": references})),
        (
            "tsconfig.lib.json",
            json!({"extends": extends, "include": ["src"], "exclude": ["**/*.spec.ts"]}),
        ),
        ("tsconfig.spec.json", json!({"extends": extends, "include": ["src/**/*.spec.ts"]})),
    ];
    let (mut projects, mut sources) = (String::new(), String::new());
    for package in 0..files.div_ceil(FILES_PER_PACKAGE) {
        let package = format!("packages/package-{package}");
        for folder in FOLDERS {
            fs::create_dir_all(root.join(&package).join(folder))?;
        }
        for (name, config) in &configs {
            fs::write(root.join(&package).join(name), format!("{config:#}\n"))?;
        }
        projects += &format!("{package}/tsconfig.lib.json\n");
        for index in 0..FILES_PER_PACKAGE {
            let (folder, ending) = (FOLDERS[index % FOLDERS.len()], ENDINGS[index % ENDINGS.len()]);
            let file = format!("{package}/{folder}/module-{index}.{ending}");
            fs::write(root.join(&file), "")?;
            sources.extend([&file, "\n"]);
        }
    }
    fs::write(root.join(PROJECTS), projects)?;
    Ok(fs::write(root.join(SOURCES), sources)?)
}

/// Adds Prettier's files: a root config with overrides, an `.editorconfig`, and a config in every
/// tenth package.
pub(super) fn generate_with_prettier(root: &Path, files: usize) -> Result<()> {
    generate(root, files)?;
    let overrides = json!([
        {"files": "*.spec.ts", "options": {"printWidth": 120}},
        {"files": "packages/*/src/ui/**", "excludeFiles": "*.ts", "options": {"jsxSingleQuote": true}},
    ]);
    let config = json!({"singleQuote": true, "trailingComma": "es5", "overrides": overrides});
    fs::write(root.join(".prettierrc"), format!("{config:#}\n"))?;
    let sections =
        "root = true\n[*]\nindent_style = space\nindent_size = 2\n[*.tsx]\nindent_size = 4\n";
    fs::write(root.join(".editorconfig"), sections)?;
    for package in (0..files.div_ceil(FILES_PER_PACKAGE)).step_by(10) {
        fs::write(
            root.join(format!("packages/package-{package}/.prettierrc.yaml")),
            "semi: false\n",
        )?;
    }
    Ok(())
}
