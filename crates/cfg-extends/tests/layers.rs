//! The order of layers, and what can go wrong in finding them.

use std::path::Path;

use cfg_extends::{Extends, Layer, Parent, Repeats};
use cfg_read::{MemoryFileSystem, Reader};
use cfg_resolve::Resolver;
use cfg_tree::{Code, Diagnostic, Node, Object};

/// Each file is a name and its `extends` value. Its `n` is its name.
fn disk_of(files: &[(&str, &str)]) -> MemoryFileSystem {
    let disk = MemoryFileSystem::new();
    for (name, extends) in files {
        disk.write(format!("/{name}.json"), format!("{{extends: {extends}, n: '{name}'}}"));
    }
    disk
}

fn layers(extends: &Extends, disk: MemoryFileSystem) -> Result<Vec<Layer>, Diagnostic> {
    let reader = Reader::builder().file_system(disk).build();
    extends.layers(&reader.snapshot(), "/a.json").map(Option::unwrap)
}

fn order(extends: &Extends, disk: MemoryFileSystem) -> String {
    let name = |layer: &Layer| layer.written().get("n").unwrap().as_str().unwrap().to_owned();
    layers(extends, disk).unwrap().iter().map(name).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_file_reached_twice_is_one_layer() {
    let disk =
        disk_of(&[("a", "['./b', './c']"), ("b", "'./d'"), ("c", "['./link', '']"), ("d", "null")]);
    disk.link("/link.json", "d.json");
    assert_eq!(order(&Extends::new(), disk.clone()), "d b c a");
    assert_eq!(order(&Extends::new().repeats(Repeats::KeepLast), disk), "b d c a");
}

#[test]
fn a_ladder_of_diamonds_is_walked_once() {
    let disk = disk_of(&[("a", "'./0'"), ("100", "null")]);
    for step in 0..100 {
        disk.write(format!("/{step}.json"), format!("{{extends: ['./{0}', './{0}']}}", step + 1));
    }
    for repeats in [Repeats::KeepFirst, Repeats::KeepLast] {
        assert_eq!(layers(&Extends::new().repeats(repeats), disk.clone()).unwrap().len(), 102);
    }
}

#[test]
fn a_relative_parent_starts_from_the_real_folder_or_the_one_reached() {
    let disk = disk_of(&[
        ("a", "'./link/b'"),
        ("store/p/b", "'../c'"),
        ("store/c", "null"),
        ("c", "null"),
    ]);
    disk.link("/link", "store/p");
    assert_eq!(order(&Extends::new(), disk.clone()), "store/c store/p/b a");
    let as_reached = Extends::new().resolver(Resolver::new().from_real_folder(false));
    assert_eq!(order(&as_reached, disk.clone()), "c store/p/b a");
    let linked = &layers(&as_reached, disk).unwrap()[1];
    assert_eq!(linked.file(), Path::new("/link/b.json"));
    assert_eq!(linked.real_file(), Some(Path::new("/store/p/b.json")));
}

#[test]
fn a_cycle_is_an_error_where_it_closes_or_is_cut_there() {
    let disk = disk_of(&[("a", "'./b'"), ("b", "'./c'"), ("c", "'./b'")]);
    let error = layers(&Extends::new(), disk.clone()).unwrap_err();
    assert_eq!((error.code(), error.file()), (Code::ExtendsCycle, Some(Path::new("/c.json"))));
    let message = error.message().replace('\\', "/");
    assert!(message.ends_with(": `/b.json` -> `/c.json` -> `/b.json`"), "{message}");
    assert_eq!(order(&Extends::new().cut_cycles(true), disk), "c b a");
}

#[test]
fn a_chain_has_at_most_256_files() {
    let chain = |files: usize| {
        let disk = disk_of(&[("a", "'./2'"), (&files.to_string(), "null")]);
        for at in 2..files {
            disk.write(format!("/{at}.json"), format!("{{extends: './{}'}}", at + 1));
        }
        layers(&Extends::new(), disk)
    };
    assert_eq!(chain(256).unwrap()[0].chain().len(), 255);
    let error = chain(257).unwrap_err();
    assert_eq!((error.code(), error.file()), (Code::Limit, Some(Path::new("/256.json"))));
}

#[test]
fn a_bad_parent_is_blamed_on_the_value_that_names_it() {
    for (extends, code, words) in [
        ("'./bsae.json'", Code::ExtendsNotFound, "did you mean `./base.json`?"),
        ("'base.json'", Code::ExtendsNotFound, "write `./base.json`"),
        ("'./node_modules'", Code::ExtendsNotFound, "it is a folder"),
        ("'broken'", Code::ExtendsNotFound, "package.json` is broken"),
        ("false", Code::ExtendsInvalid, "not a boolean"),
        ("{}", Code::ExtendsInvalid, "not an object"),
        ("'./run.js'", Code::Script, "--allow-js"),
    ] {
        let disk = disk_of(&[("a", "'./b'"), ("b", extends), ("base", "null")]);
        disk.write("/node_modules/broken/package.json", "{");
        disk.write("/run.js", "");
        let error = layers(&Extends::new(), disk).unwrap_err();
        assert_eq!((error.code(), error.origin().unwrap().text()), (code, extends), "{error}");
        assert_eq!(error.chain().iter().map(|at| at.text()).collect::<Vec<_>>(), ["'./b'"]);
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn blanks_are_settings() {
    let error = layers(&Extends::new().blank_parents(false), disk_of(&[("a", "''")])).unwrap_err();
    assert_eq!(error.code(), Code::ExtendsInvalid);
    let disk = disk_of(&[("a", "'./b'")]);
    disk.write("/b.json", "// nothing");
    let error = layers(&Extends::new(), disk.clone()).unwrap_err();
    assert_eq!((error.code(), error.file()), (Code::Syntax, Some(Path::new("/b.json"))));
    assert_eq!(
        layers(&Extends::new().empty_files(true), disk).unwrap()[0].content().to_string(),
        "{}"
    );
}

#[test]
fn parents_may_be_inline_under_other_keys_or_from_a_hook() {
    let extends =
        Extends::new().keys(["presets", "extends"]).inline_parents(true).resolve_with(|request| {
            let preset = || Parent::Tree(Node::from(Object::from_iter([("n", "preset")])));
            Ok((request.specifier() == "tool:all").then(preset))
        });
    let disk = disk_of(&[
        ("a", "{n: 'inline', extends: ['./b', 'tool:all']}, presets: 'tool:all'"),
        ("b", "null"),
    ]);
    assert_eq!(order(&extends, disk.clone()), "preset b inline a");
    assert_eq!(layers(&extends, disk).unwrap()[3].content().to_string(), r#"{"n":"a"}"#);
}
