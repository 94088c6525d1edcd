//! The five ways to resolve a value.

use std::fs;
use std::path::{Path, PathBuf};

use cfg_paths::{PathMethod, PathRule};
use cfg_resolve::{Anchors, Disk, NativeDisk};
use cfg_tree::{Code, Diagnostic, Node, Object, Source};

/// A project in `app`, whose layer is in the package `base`.
struct Repository {
    _folder: tempfile::TempDir,
    root: PathBuf,
}

impl Repository {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let root = NativeDisk::new().real_path(folder.path()).unwrap().into_owned();
        for (file, text) in [
            ("app/package.json", r#"{"name": "app"}"#),
            ("app/part/package.json", "{}"),
            ("base/package.json", r#"{"name": "base"}"#),
            ("base/config/a.json", "{}"),
            (
                "node_modules/tool/package.json",
                r#"{"main": "lib/main", "exports": {"./x": "./data.json"}}"#,
            ),
            ("node_modules/tool/lib/main.js", ""),
            ("node_modules/tool/data.json", ""),
        ] {
            fs::create_dir_all(root.join(file).parent().unwrap()).unwrap();
            fs::write(root.join(file), text).unwrap();
        }
        Self { _folder: folder, root }
    }

    fn resolve(
        &self,
        folder: &str,
        method: PathMethod,
        value: &str,
    ) -> Result<PathBuf, Diagnostic> {
        let (disk, folder) = (NativeDisk::new(), self.root.join(folder));
        let (file, project) = (folder.join("a.json"), self.root.join("app/part"));
        let anchors = Anchors::new(&disk, &file, &folder).in_project(&*project);
        let written = Node::from(value).at(Source::new(&file, value).origin(0..value.len()));
        let layer = Object::from_iter([("it's", vec![written.clone()])]).into();
        let layer = PathRule::new("$.*.*", method)?.apply(layer, &anchors)?;
        let resolved = layer.pointer("/it's/0").unwrap();
        assert_eq!((resolved.original(), resolved.origin()), (Some(&written), written.origin()));
        Ok(resolved.as_str().unwrap().into())
    }
}

#[test]
fn each_method_gives_its_path() {
    let repository = Repository::new();
    let absolute = repository.root.join("x/../y").display().to_string();
    for (method, value, expected) in [
        (PathMethod::RelativeToFile, "../lib//x/", "base/lib/x"),
        (PathMethod::RelativeToFile, "", "base/config"),
        (PathMethod::RelativeToFile, &absolute, "y"),
        (PathMethod::RelativeToProjectRoot, "lib", "app/lib"),
        (PathMethod::NodeResolve, "./absent", "base/config/absent"),
        (PathMethod::NodeResolve, "tool", "node_modules/tool/lib/main.js"),
        (PathMethod::NodeResolve, "tool/data.json", "node_modules/tool/data.json"),
        (PathMethod::ResolvePackage, "tool", "node_modules/tool"),
        (PathMethod::ResolvePackage, "base", "base"),
    ] {
        let resolved = repository.resolve("base/config", method, value);
        assert_eq!(resolved, Ok(repository.root.join(expected)), "{value}");
    }
}

#[test]
fn what_cannot_be_resolved_is_an_error_at_the_value() {
    let repository = Repository::new();
    let refusing = PathMethod::custom(|_| Err::<String, _>(Diagnostic::error(Code::Path, "no")));
    for (method, value) in [
        (PathMethod::NodeResolve, "tool/data"),
        (PathMethod::NodeResolve, "tool/x"),
        (PathMethod::ResolvePackage, "absent"),
        (PathMethod::ResolvePackage, "tool/lib"),
        (refusing, "x"),
    ] {
        let error = repository.resolve("base/config", method, value).unwrap_err();
        assert_eq!((error.code(), error.origin().unwrap().text()), (Code::Path, value));
    }
}

#[test]
fn a_custom_method_sees_its_place_and_can_fall_back() {
    let method = PathMethod::custom(|request| {
        assert_eq!(request.json_path(), r"$['it\'s'][0]");
        assert!(request.anchors().project_folder().unwrap().ends_with(Path::new("app/part")));
        let rest = request.value().trim_start_matches("<root>/");
        PathMethod::RelativeToProjectRoot.resolve(&request.with_value(rest))
    });
    let repository = Repository::new();
    assert_eq!(repository.resolve("base", method, "<root>/x"), Ok(repository.root.join("app/x")));
}

#[cfg(unix)]
#[test]
fn only_the_file_method_keeps_links() {
    let repository = Repository::new();
    std::os::unix::fs::symlink("../base", repository.root.join("app/link")).unwrap();
    for (method, value, expected) in [
        (PathMethod::RelativeToFile, "./x", "app/link/x"),
        (PathMethod::NodeResolve, "./x", "base/x"),
        (PathMethod::ResolvePackage, "base", "base"),
    ] {
        assert_eq!(
            repository.resolve("app/link", method, value),
            Ok(repository.root.join(expected))
        );
    }
}

#[test]
fn a_partial_pass_reports_each_failure_and_resolves_the_rest() {
    let repository = Repository::new();
    let (disk, folder) = (NativeDisk::new(), repository.root.join("base"));
    let file = folder.join("a.json");
    let anchors = Anchors::new(&disk, &file, &folder);
    let rule = PathRule::new("$.*", PathMethod::ResolvePackage).unwrap();
    let layer = Node::from(serde_json::json!(["absent", 1, "base"]));

    let mut report = cfg_tree::Report::partial();
    let resolved = rule.apply_and_report(layer.clone(), &anchors, &mut report).unwrap();
    let errors = report.into_diagnostics();
    assert_eq!(resolved.to_value(), serde_json::json!(["absent", 1, folder]));
    assert_eq!(errors.len(), 2);
    assert_eq!(rule.apply(layer, &anchors).unwrap_err(), errors[0]);
}
