//! A Heft plugin's loader, ported: a custom merge, and a custom path resolver that understands
//! `<rootDir>` and `<packageDir:name>` as a Jest plugin's would.

use std::io::Write;
use std::path::{Path, PathBuf};

use cfg_loader::{
    Code, Diagnostic, Loader, MemoryFileSystem, Node, PathMethod, PathRequest, Rules, Sides,
    Strategy, join,
};

/// Appends, less what is there already.
fn union(sides: Sides<'_>) -> Result<Node, Diagnostic> {
    let (parent, child) = sides.arrays()?;
    Ok(parent.iter().chain(child.iter().filter(|element| !parent.contains(element))).collect())
}

fn resolve_module(request: &PathRequest<'_>) -> Result<PathBuf, Diagnostic> {
    if let Some(rest) = request.value().strip_prefix("<rootDir>/") {
        return PathMethod::RelativeToProjectRoot.resolve(&request.with_value(rest));
    }
    let Some(token) = request.value().strip_prefix("<packageDir:") else {
        return PathMethod::NodeResolve.resolve(request);
    };
    let (package, rest) = (token.split_once(">/"))
        .ok_or_else(|| Diagnostic::error(Code::Path, "`<packageDir:` is never closed"))?;
    Ok(join(PathMethod::ResolvePackage.resolve(&request.with_value(package))?, rest))
}

fn main() -> anyhow::Result<()> {
    let disk = MemoryFileSystem::new();
    disk.write("/repo/node_modules/matchers/package.json", "{}");
    disk.write(
        "/repo/base.json",
        r#"{"setupFiles": ["<packageDir:matchers>/all.js", "<rootDir>/setup.js"]}"#,
    );
    disk.write(
        "/repo/web/config/test.json",
        r#"{"extends": "../../base.json", "setupFiles": ["../setup.js"]}"#,
    );

    let loader = Loader::builder()
        .reader(|reader| reader.file_system(disk))
        .project_file("config/test.json")
        .rules(Rules::heft().property("setupFiles", Strategy::custom(union)))
        .path("$.setupFiles.*", PathMethod::custom(resolve_module))
        .build()?;
    let config = loader.load_project("/repo/web")?;

    let files = config.pointer("/setupFiles").and_then(Node::as_array).unwrap_or_default();
    let paths: Vec<&Path> = files.iter().filter_map(Node::as_str).map(Path::new).collect();
    assert_eq!(paths, ["/repo/node_modules/matchers/all.js", "/repo/web/setup.js"].map(Path::new));
    for file in files {
        writeln!(
            std::io::stdout(),
            "{file} was written as {:?} at {:?}",
            file.original(),
            file.origin()
        )?;
    }
    Ok(())
}
