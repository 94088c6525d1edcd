//! Reading `config/rig.json`, and finding files through a rig.

use std::fs;
use std::path::Path;

use cfg_read::{MemoryFileSystem, Reader};
use cfg_resolve::NativeDisk;
use cfg_rig::{Rig, find_config};
use cfg_tree::{Code, Diagnostic};

fn discover(text: &str) -> Result<Rig, Diagnostic> {
    let disk = MemoryFileSystem::new();
    disk.write("/app/config/rig.json", text);
    let reader = Reader::builder().file_system(disk).build();
    assert!(Rig::discover(&reader.snapshot(), "/other".as_ref()).unwrap().is_none());
    Rig::discover(&reader.snapshot(), "/app".as_ref()).map(Option::unwrap)
}

fn folder_with(files: &[&str]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in files {
        let path = folder.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, "{}").unwrap();
    }
    folder
}

#[test]
fn a_rig_file_names_a_package_and_a_profile() {
    let rig = discover("{$schema: 'x', rigPackageName: '@org/web-rig'} // comment").unwrap();
    assert_eq!((rig.package(), rig.profile()), ("@org/web-rig", "default"));
    assert_eq!(rig.file(), Some(Path::new("/app/config/rig.json")));
    let rig = discover("{rigPackageName: 'a-rig-test', rigProfile: 'node_22.x-lib'}").unwrap();
    assert_eq!(rig.profile(), "node_22.x-lib");
}

#[test]
fn a_fault_in_a_rig_file_is_placed() {
    for (text, culprit, words) in [
        ("{}", "{}", "missing key `rigPackageName`"),
        ("{rigPackagename: 'a-rig'}", "rigPackagename", "did you mean `rigPackageName`?"),
        ("{rigPackageName: 1}", "1", "must be a string"),
        ("{rigPackageName: 'tools'}", "'tools'", "must end in `-rig`"),
        ("{rigPackageName: '../a-rig'}", "'../a-rig'", "npm package"),
        ("{rigPackageName: 'a-rig', rigProfile: 'Web'}", "'Web'", "lower-case"),
        ("{rigPackageName: 'a-rig', rigProfile: 'a--b'}", "'a--b'", "hyphens"),
        ("{rigPackageName: 'a-rig', rigProfile: '..'}", "'..'", "name of a profile"),
    ] {
        let error = discover(text).unwrap_err();
        assert_eq!((error.code(), error.origin().unwrap().text()), (Code::Rig, culprit));
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn the_rig_is_looked_up_only_for_a_file_that_the_project_lacks() {
    let root = folder_with(&[
        "app/own.json",
        "node_modules/a-rig/package.json",
        "node_modules/a-rig/profiles/library/own.json",
        "node_modules/a-rig/profiles/library/shared.json",
    ]);
    let find = |file: &str, package, profile| {
        let rig = Rig::new(package, profile).unwrap();
        let found =
            find_config(&NativeDisk::new(), &root.path().join("app"), file.as_ref(), Some(&rig));
        found.map(|found| found.map(|found| (found.file, found.is_from_rig)))
    };
    let shared = root.path().join("node_modules/a-rig/profiles/library/shared.json");
    assert_eq!(find("shared.json", "a-rig", "library"), Ok(Some((shared, true))));
    assert_eq!(find("neither.json", "a-rig", "library"), Ok(None));
    for package in ["a-rig", "gone-rig"] {
        let own = root.path().join("app/own.json");
        assert_eq!(find("own.json", package, "library"), Ok(Some((own, false))));
    }
    let error = find("shared.json", "gone-rig", "library").unwrap_err();
    assert_eq!(error.message(), "the package `gone-rig` is not installed");
    let error = find("shared.json", "a-rig", "libary").unwrap_err();
    assert_eq!(error.help(), Some("did you mean `library`? its profiles are `library`"));
}

#[cfg(unix)]
#[test]
fn the_link_to_a_rig_stays_unresolved() {
    let root = folder_with(&["rig/package.json", "rig/profiles/default/a.json", "node_modules/x"]);
    std::os::unix::fs::symlink("../rig", root.path().join("node_modules/a-rig")).unwrap();
    let folder =
        Rig::new("a-rig", "default").unwrap().profile_folder(&NativeDisk::new(), root.path());
    assert_eq!(folder.unwrap(), root.path().join("node_modules/a-rig/profiles/default"));
}
