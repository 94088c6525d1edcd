//! Generated inputs, each with the `cfgx` command that works through them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use serde_json::{Value, json};

use super::{Bench, monorepo, solutions};

const SAMPLE_SIZE: usize = 300;
pub(super) const ARRAY_ENTRIES: usize = 40;

/// A `cfgx` command on the inputs that a file lists. The JavaScript peers take the same arguments.
pub(super) struct Workload {
    pub(super) folder: PathBuf,
    pub(super) list: &'static str,
    subcommand: &'static str,
    options: &'static [&'static str],
}

impl Workload {
    pub(super) fn projects(bench: &Bench, count: usize) -> Result<Self> {
        let template = bench.workspace.root.join("xtask/monorepo");
        let generate = |root: &Path, count| monorepo::generate(&template, root, count);
        let folder = bench.inputs("monorepo", count, generate)?;
        let options = &["--preset", "heft", "--schema", monorepo::SCHEMA];
        Ok(Self { folder, list: monorepo::PROJECTS, subcommand: "check", options })
    }

    pub(super) fn tsconfigs(bench: &Bench, count: usize) -> Result<Self> {
        Ok(Self { list: monorepo::TSCONFIGS, options: &[], ..Self::projects(bench, count)? })
    }

    /// `sources` of the projects that hold `count` files.
    pub(super) fn sources(bench: &Bench, count: usize) -> Result<Self> {
        let folder = bench.inputs("solutions", count, solutions::generate)?;
        Ok(Self { folder, list: solutions::PROJECTS, subcommand: "sources", options: &[] })
    }

    /// `which` of `count` files.
    pub(super) fn owners(bench: &Bench, count: usize) -> Result<Self> {
        Ok(Self { list: solutions::SOURCES, subcommand: "which", ..Self::sources(bench, count)? })
    }

    /// Prettier's options for `count` files.
    pub(super) fn prettier(bench: &Bench, count: usize) -> Result<Self> {
        let folder = bench.inputs("prettier", count, solutions::generate_with_prettier)?;
        let options = &["--preset", "prettier", "--for"];
        Ok(Self { folder, list: solutions::SOURCES, subcommand: "check", options })
    }

    pub(super) fn paths(bench: &Bench, count: usize) -> Result<Self> {
        let folder = bench.inputs("paths", count, |folder, count| {
            fs::write(folder.join("lint.json"), format!("{:#}\n", array_entries()))?;
            Ok(fs::write(folder.join("paths.txt"), source_paths(count))?)
        })?;
        Ok(Self { folder, list: "paths.txt", subcommand: "match", options: &["lint.json"] })
    }

    /// `parent.json` and `child.json`, with half of their keys in common.
    pub(super) fn keys(bench: &Bench, count: usize) -> Result<Self> {
        Self::two_layers(bench, "keys", count, |layer| {
            let first = layer * count / 2;
            (first..first + count).map(|at| (format!("key-{at}"), setting(at, layer))).collect()
        })
    }

    /// Two layers with one array each.
    pub(super) fn elements(bench: &Bench, count: usize) -> Result<Self> {
        Self::two_layers(
            bench,
            "elements",
            count,
            |layer| json!({"items": (0..count).map(|at| setting(at, layer)).collect::<Value>()}),
        )
    }

    fn two_layers(
        bench: &Bench,
        kind: &str,
        size: usize,
        layer: impl Fn(usize) -> Value,
    ) -> Result<Self> {
        let folder = bench.inputs(kind, size, |folder, _| {
            let mut child = layer(1);
            child["extends"] = "./parent.json".into();
            fs::write(folder.join("parent.json"), layer(0).to_string())?;
            fs::write(folder.join("child.json"), child.to_string())?;
            Ok(fs::write(folder.join("entry.txt"), "child.json\n")?)
        })?;
        Ok(Self { folder, list: "entry.txt", subcommand: "show", options: &["--preset", "heft"] })
    }

    /// `program` with this workload's arguments.
    pub(super) fn command(&self, mut program: Command) -> Command {
        program.current_dir(&self.folder).arg(self.subcommand).args(self.options);
        program.args(["--paths-from", self.list]);
        program
    }

    /// The same work on a random part of the inputs, with the configs printed.
    pub(super) fn sample(&self) -> Result<Self> {
        let all = fs::read_to_string(self.folder.join(self.list))?;
        let chosen = fastrand::Rng::with_seed(1).choose_multiple(all.lines(), SAMPLE_SIZE);
        let list = "sample.txt";
        fs::write(self.folder.join(list), chosen.join("\n"))?;
        let subcommand = if self.subcommand == "check" { "show" } else { self.subcommand };
        Ok(Self { folder: self.folder.clone(), list, subcommand, options: self.options })
    }
}

fn setting(index: usize, layer: usize) -> Value {
    match index % 5 {
        0 => json!(index + layer),
        1 => json!(layer == 0),
        2 => json!(format!("text {index} of layer {layer}")),
        3 => json!([format!("item-{layer}"), index]),
        _ => json!({"level": layer, format!("only-{layer}"): true, "tags": [layer]}),
    }
}

/// A linter's config for a monorepo: entries for all packages, then some for single ones.
fn array_entries() -> Value {
    let mut entries = vec![
        json!({"ignores": ["**/node_modules/", "**/lib/", "**/temp/", "**/*.bundle.js"]}),
        json!({"ignores": ["**/generated/*", "!**/generated/index*"]}),
        json!({"width": 100}),
        json!({"files": ["**/*.?([cm])[jt]s?(x)"], "parser": "script"}),
        json!({"files": ["**/*.{ts,tsx}"], "ignores": ["**/*.d.ts"], "types": true}),
        json!({"files": ["**/*.@(test|spec).*", ["**/tests/**", "**/*.ts"]], "globals": "jest"}),
        json!({"files": ["**/*.{json,md}"], "parser": "text"}),
        json!({"files": ["*.config.{js,mjs}", "**/scripts/*.mjs"], "globals": "node"}),
    ];
    entries.extend((entries.len()..ARRAY_ENTRIES).map(|team| {
        json!({"files": [format!("packages/package-{team}/**/*.{{js,ts,tsx}}")], "team": team})
    }));
    entries.into()
}

/// Paths in the order of a walk, with 1 to 19 files to a folder.
fn source_paths(count: usize) -> String {
    const TOP: [&str; 8] = ["src", "src", "src", "src", "src", "tests", "scripts", "lib"];
    const INNER: [&str; 12] = [
        "api",
        "auth",
        "cli",
        "data",
        "forms",
        "generated",
        "hooks",
        "model",
        "net",
        "pages",
        "state",
        "views",
    ];
    const STEMS: [&str; 4] = ["index", "button", "request-queue", "types"];
    const ENDINGS: [&str; 12] =
        ["ts", "ts", "ts", "ts", "tsx", "test.ts", "d.ts", "js", "mjs", "json", "md", "svg"];

    let mut random = fastrand::Rng::with_seed(1);
    let mut paths = Vec::with_capacity(count);
    while paths.len() < count {
        let mut folder =
            format!("packages/package-{}/{}", random.usize(..64), TOP[random.usize(..TOP.len())]);
        for _ in 0..random.usize(..4) {
            folder = format!("{folder}/{}", INNER[random.usize(..INNER.len())]);
        }
        for _ in 0..random.usize(1..20).min(count - paths.len()) {
            let stem = STEMS[random.usize(..STEMS.len())];
            let ending = ENDINGS[random.usize(..ENDINGS.len())];
            paths.push(format!("{folder}/{stem}-{}.{ending}\n", paths.len()));
        }
    }
    paths.sort();
    paths.concat()
}
