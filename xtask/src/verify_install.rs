//! `cargo xtask verify-install`: uses the crates as a stranger would, outside the checkout, both
//! from their packages and from a git URL, and the npm package from its archive.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::process::Run;
use crate::verify_npm;
use crate::workspace::{Workspace, cargo};

/// Each crate that a new one depends on, with a program that prints `child.json` over its parent.
const PROGRAMS: [(&str, &str); 2] = [
    (
        "cfg-merge",
        r#"fn main() -> Result<(), Box<dyn std::error::Error>> {
    let parent = serde_json::from_slice(&std::fs::read("parent.json")?)?;
    let mut child: serde_json::Value = serde_json::from_slice(&std::fs::read("child.json")?)?;
    child["extends"].take();
    println!("{}", cfg_merge::Rules::heft().merge_values(&parent, &child)?);
    Ok(())
}
"#,
    ),
    (
        "cfg-loader",
        r#"fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{}", cfg_loader::Loader::builder().build()?.load_file("child.json")?.to_value());
    Ok(())
}
"#,
    ),
];

pub(crate) fn run(workspace: &Workspace) -> Result<()> {
    let temporary = tempfile::Builder::new().prefix("cfgx-install-").tempdir()?;
    let outside = Outside::new(workspace, temporary.path())?;
    for mut program in verify_npm::install(workspace, outside.folder).context("the npm package")? {
        outside.prints_merged(&mut program).with_context(|| format!("{program:?}"))?;
    }
    eprintln!("ok: the npm package, under its alias");
    for source in [outside.packages()?, outside.git()?] {
        outside.install(&source).with_context(|| format!("cfgx from {}", source.name))?;
        eprintln!("ok: cfgx from {}", source.name);
        for (library, program) in PROGRAMS {
            let what = format!("a new crate with {library} from {}", source.name);
            outside.depend(&source, library, program).with_context(|| what.clone())?;
            eprintln!("ok: {what}");
        }
    }
    Ok(())
}

/// A way to get the crates.
struct Source {
    name: &'static str,
    /// What follows `cargo install`.
    install: Vec<String>,
    /// A dependency's value in a manifest.
    dependency: String,
    /// Further options for every Cargo command.
    options: Vec<String>,
    target: PathBuf,
}

/// A folder outside the checkout.
struct Outside<'a> {
    workspace: &'a Workspace,
    folder: &'a Path,
    /// For the packages. It is kept between runs, so that other people's crates are built once.
    target: PathBuf,
}

impl<'a> Outside<'a> {
    fn new(workspace: &'a Workspace, folder: &'a Path) -> Result<Self> {
        let parent = json!({"tags": ["parent"], "mode": "slow", "kept": true});
        let child = json!({"extends": "./parent.json", "tags": ["child"], "mode": "fast"});
        fs::write(folder.join("parent.json"), parent.to_string())?;
        fs::write(folder.join("child.json"), child.to_string())?;
        Ok(Self { workspace, folder, target: workspace.scratch("install") })
    }

    /// The unpacked `.crate` files, standing in for a registry that has them.
    fn packages(&self) -> Result<Source> {
        // Installing cfgx builds every package, so Cargo's own build of each would only repeat it.
        let mut package = self.workspace.cargo();
        package.args(["package", "--workspace", "--allow-dirty", "--no-verify", "--quiet"]);
        package.arg("--exclude=cfg-node").arg("--target-dir").arg(&self.target).run()?;

        let mut patches = String::from("[patch.crates-io]\n");
        let mut install = None;
        for package in self.workspace.packages.iter().filter(|package| package.is_published()) {
            let stem = format!("{}-{}", package.name, package.version);
            let archive = fs::File::open(self.target.join(format!("package/{stem}.crate")))?;
            Command::new("tar")
                .args(["-xmzf", "-"])
                .stdin(archive)
                .current_dir(self.folder)
                .run()?;
            if package.name == "cfg-cli" {
                install = Some((stem, &package.version));
            } else {
                patches +=
                    &format!("{} = {{ path = {} }}\n", package.name, json!(self.folder.join(stem)));
            }
        }
        let (stem, version) = install.context("cfg-cli is not published")?;
        fs::write(self.folder.join("patches.toml"), patches)?;
        Ok(Source {
            name: "packages",
            install: vec!["--path".into(), stem],
            dependency: format!("\"={version}\""),
            options: vec!["--config".into(), "patches.toml".into()],
            target: self.target.clone(),
        })
    }

    /// The checkout's last commit.
    fn git(&self) -> Result<Source> {
        let root = self.workspace.root.to_string_lossy().replace('\\', "/");
        let url = format!("file:///{}", root.trim_start_matches('/'));
        Ok(Source {
            name: "git",
            install: vec!["--git".into(), url.clone(), "cfg-cli".into()],
            dependency: format!("{{ git = {} }}", json!(url)),
            options: Vec::new(),
            // Cargo takes git sources to be immutable, and would reuse an earlier commit's builds.
            target: self.folder.join("target"),
        })
    }

    fn install(&self, source: &Source) -> Result<()> {
        let root = self.folder.join(format!("installed-from-{}", source.name));
        let mut install = self.cargo("install", source);
        install.args(&source.install).arg("--debug").arg("--root").arg(&root).run()?;
        let cfgx = root.join(format!("bin/cfgx{EXE_SUFFIX}"));
        self.prints_merged(Command::new(cfgx).args(["show", "child.json"]))
    }

    fn depend(&self, source: &Source, library: &str, program: &str) -> Result<()> {
        let name = format!("{library}-from-{}", source.name);
        let (folder, dependency) = (self.folder.join(&name), &source.dependency);
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n\
             [dependencies]\n{library} = {dependency}\nserde_json = \"1\"\n"
        );
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::write(folder.join("src/main.rs"), program)?;
        let mut run = self.cargo("run", source);
        self.prints_merged(run.arg("--manifest-path").arg(folder.join("Cargo.toml")))
    }

    fn cargo(&self, subcommand: &str, source: &Source) -> Command {
        let mut command = cargo();
        command.current_dir(self.folder).args([subcommand, "--quiet"]).args(&source.options);
        command.arg("--target-dir").arg(&source.target);
        command.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
        command
    }

    fn prints_merged(&self, command: &mut Command) -> Result<()> {
        let printed = command.current_dir(self.folder).read()?;
        let expected = json!({"tags": ["parent", "child"], "mode": "fast", "kept": true});
        let is_right = serde_json::from_str(&printed).is_ok_and(|value: Value| value == expected);
        ensure!(is_right, "expected {expected}, but it printed:\n{printed}");
        Ok(())
    }
}
