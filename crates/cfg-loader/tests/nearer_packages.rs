//! On the real disk, a package that appears nearer than the one found affects the result.
#![cfg(all(feature = "rig", unix))]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use cfg_loader::Loader;

fn write(file: &Path, text: &str) {
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::write(file, text).unwrap();
}

fn install_rig(folder: &Path, name: &str) {
    write(&folder.join("package.json"), "{}");
    write(&folder.join("profiles/default/tool.json"), &format!(r#"{{"rig": "{name}"}}"#));
}

#[test]
fn a_nearer_rig_is_noticed_at_its_real_path() {
    // Each is a link, and the real folder at which the rig then appears.
    for (link, target, nearer) in [
        ("apps/web", "../store/web", "store/web/node_modules/a-rig"),
        ("apps", "store", "store/node_modules/a-rig"),
        ("apps/node_modules", "../store", "store/a-rig"),
        ("apps/node_modules/a-rig", "../../store/unbuilt", "store/unbuilt"),
    ] {
        let scratch = tempfile::tempdir().unwrap();
        let root = scratch.path().canonicalize().unwrap();
        fs::create_dir_all(root.join("store/web")).unwrap();
        fs::create_dir_all(root.join(link).parent().unwrap()).unwrap();
        symlink(target, root.join(link)).unwrap();
        write(&root.join("apps/web/config/rig.json"), r#"{"rigPackageName": "a-rig"}"#);
        install_rig(&root.join("node_modules/a-rig"), "far");
        let loader = Loader::builder().project_file("tool.json").build().unwrap();
        let load = || loader.load_project(root.join("apps/web")).unwrap();
        let before = load();
        assert_eq!(before.to_value()["rig"], "far");

        install_rig(&root.join(nearer), "near");
        assert!(before.dependencies().is_affected_by(root.join(nearer)), "{link}");
        assert!(loader.invalidate(root.join(nearer)).affect(before.dependencies()), "{link}");
        assert_eq!(load().to_value()["rig"], "near", "{link}");
    }
}
