//! Writing, on a real disk.

use std::fs;

use cfg_edit::Editor;
use cfg_loader::{Code, Encoding, Loader};
use serde_json::json;
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let file = folder.path().join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }
    folder
}

#[test]
fn the_loader_sees_an_edit_only_once_it_is_written() {
    let folder = folder(&[("c.json", "{a: 1}")]);
    let (loader, file) = (Loader::builder().build().unwrap(), folder.path().join("c.json"));
    let (before, editor) = (loader.load(&file).unwrap(), Editor::new(&loader, &file));
    let edit = editor.set("a", 2).unwrap();
    assert_eq!(loader.load(&file).unwrap().to_value(), json!({"a": 1}));
    assert!(edit.write().unwrap().affect(before.dependencies()));
    editor.set("b", 3).unwrap().write().unwrap();
    assert_eq!(loader.load(&file).unwrap().to_value(), json!({"a": 2, "b": 3}));
}

#[test]
fn a_file_that_is_not_what_was_read_is_left_alone() {
    let folder = folder(&[("c.json", "{a: 1}")]);
    let (loader, file) = (Loader::builder().build().unwrap(), folder.path().join("c.json"));
    let editor = Editor::new(&loader, &file);
    let edit = editor.set("a", 2).unwrap();
    fs::write(&file, "{a: 7}").unwrap();
    assert_eq!(edit.write().unwrap_err().errors()[0].code(), Code::Edit);
    loader.set_overlay(&file, "{a: 8}");
    assert!(editor.set("a", 2).unwrap().write().is_err());
    assert_eq!(fs::read_to_string(&file).unwrap(), "{a: 7}");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn the_encoding_stays() {
    let folder = folder(&[]);
    let file = folder.path().join("c.yaml");
    for encoding in [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be] {
        fs::write(&file, encoding.encode("\u{feff}é: 😀\r\n")).unwrap();
        let editor = Editor::new(&Loader::builder().build().unwrap(), &file);
        editor.set("ü", 1).unwrap().write().unwrap();
        assert_eq!(fs::read(&file).unwrap(), encoding.encode("\u{feff}é: 😀\r\nü: 1\r\n"));
    }
}

#[cfg(unix)]
#[test]
fn a_write_goes_through_a_link_and_keeps_the_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = folder(&[("real/b.json", "{a: 1}")]);
    let (link, real) = (folder.path().join("c.json"), folder.path().join("real/b.json"));
    symlink("real/b.json", &link).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o750)).unwrap();
    Editor::new(&Loader::builder().build().unwrap(), &link).set("a", 2).unwrap().write().unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&real).unwrap(), "{a: 2}");
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o750);
}

#[test]
fn a_project_with_only_its_rigs_file_gets_one_of_its_own() {
    let folder = folder(&[
        ("config/rig.json", r#"{"rigPackageName": "a-rig"}"#),
        ("node_modules/a-rig/package.json", r#"{"name": "a-rig"}"#),
        ("node_modules/a-rig/profiles/default/tools/t.json", "{\n\t\"a\": 1,\n\t\"b\": 2\n}"),
    ]);
    let loader = Loader::builder().project_file("tools/t.json").build().unwrap();
    let editor = Editor::new(&loader, &folder);
    assert!(!editor.set("a", 1).unwrap().creates_file());
    let (edit, rival) = (editor.set("a", 3).unwrap(), editor.set("a", 4).unwrap());
    assert!(edit.creates_file());
    edit.write().unwrap();
    assert_eq!(rival.write().unwrap_err().errors()[0].code(), Code::Edit);
    assert_eq!(
        fs::read_to_string(folder.path().join("tools/t.json")).unwrap(),
        "{\n\t\"extends\": \"a-rig/profiles/default/tools/t.json\",\n\t\"a\": 3\n}\n"
    );
    assert_eq!(loader.load(&folder).unwrap().to_value(), json!({"a": 3, "b": 2}));
}

#[cfg(unix)]
#[test]
fn a_linked_rig_is_named_so_that_its_paths_stay() {
    let folder = folder(&[
        ("config/rig.json", r#"{"rigPackageName": "a-rig"}"#),
        ("node_modules/.keep", ""),
        ("rig/package.json", r#"{"name": "a-rig"}"#),
        ("rig/profiles/default/config/t.json", "{out: 'lib'}"),
    ]);
    std::os::unix::fs::symlink("../rig", folder.path().join("node_modules/a-rig")).unwrap();
    let builder = Loader::builder().path("$.out", cfg_loader::PathMethod::RelativeToFile);
    let loader = builder.project_file("config/t.json").build().unwrap();
    let edit = Editor::new(&loader, &folder).set("a", 1).unwrap();
    assert!(edit.text().contains("'../node_modules/a-rig/profiles/default/config/t.json'"));
    assert_eq!(edit.config().pointer("/out"), loader.load(&folder).unwrap().pointer("/out"));
}
