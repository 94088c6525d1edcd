//! Partial loads: what each fault leaves, and that they agree with strict ones.

use cfg_loader::{Code, Diagnostic, Loader, LoaderBuilder, MemoryFileSystem, Partial};
use serde_json::{Value, json};

fn loader(builder: LoaderBuilder, files: &[(&str, &str)]) -> Loader {
    let disk = MemoryFileSystem::new();
    files.iter().for_each(|(path, text)| disk.write(path, *text));
    builder.reader(|reader| reader.file_system(disk)).build().unwrap()
}

/// Loads `/c.json` in both ways and in both orders, since they share their caches.
fn load(loader: &Loader) -> Partial {
    let (before, partial) = (loader.load_file("/c.json"), loader.partial().load_file("/c.json"));
    for strict in [before, loader.load_file("/c.json")] {
        match strict {
            Ok(config) => {
                assert_eq!(partial.errors(), []);
                assert_eq!(partial.best_effort().tree(), config.tree());
                assert_eq!(partial.warnings(), config.warnings());
            }
            Err(error) => assert_eq!(error.errors().first(), partial.errors().first()),
        }
    }
    partial
}

fn outcome(builder: LoaderBuilder, files: &[(&str, &str)]) -> (Value, Vec<Code>) {
    let partial = load(&loader(builder, files));
    (partial.best_effort().to_value(), partial.errors().iter().map(Diagnostic::code).collect())
}

#[test]
fn a_parent_that_cannot_be_had_leaves_the_other_layers() {
    let child = ("/c.json", "{extends: ['./p', './q', 5], c: 1}");
    for (parent, code) in [
        (("/other.json", "{}"), Code::ExtendsNotFound),
        (("/p.json", "{extends: './c'}"), Code::ExtendsCycle),
        (("/p.json", "[]"), Code::NotObject),
        (("/p.json", "?"), Code::Syntax),
        (("/p.json", "[1 2]"), Code::Syntax),
    ] {
        let found = outcome(Loader::builder(), &[child, parent, ("/q.json", "{q: 1}")]);
        assert_eq!(
            found,
            (json!({"q": 1, "c": 1}), vec![Code::ExtendsInvalid, code]),
            "{parent:?}"
        );
    }
}

#[test]
fn a_broken_parent_that_is_reached_twice_is_reported_once_with_its_chain() {
    for broken in ["{a: 1 b: 2}", "?"] {
        let files = [
            ("/c.json", "{extends: ['./p', './base']}"),
            ("/p.json", "{extends: './base'}"),
            ("/base.json", broken),
        ];
        let partial = load(&loader(Loader::builder(), &files));
        assert_eq!(Vec::from_iter(partial.errors().iter().map(|it| it.chain().len())), [2]);
    }
}

#[test]
fn a_failing_hook_leaves_the_value_as_written() {
    let refuse = || Diagnostic::error(Code::Custom, "no");
    let builder = Loader::builder()
        .map_values(move |value, _, _| match value.as_i64() {
            Some(..0) => Err(refuse()),
            number => Ok(number.map(|number| (number * 10).into())),
        })
        .prepare(move |_, _| Err(refuse()))
        .finish(move |_, _, _| Err(refuse()));
    let found = outcome(builder, &[("/c.json", "{l: [-1, 2, -3]}")]);
    assert_eq!(found, (json!({"l": [-1, 20, -3]}), vec![Code::Custom; 4]));
}

#[cfg(all(feature = "paths", feature = "schema"))]
#[test]
fn one_mistake_gives_one_error() {
    let schema = json!({"required": ["name"], "additionalProperties": {"type": "string"}});
    let builder = || {
        Loader::builder()
            .schema(schema.clone())
            .path("$.out", cfg_loader::PathMethod::RelativeToFile)
    };
    let codes = |text| outcome(builder(), &[("/c.json", text)]).1;
    assert_eq!(codes("{extends: './gone'}"), [Code::ExtendsNotFound]);
    assert_eq!(codes("{name: , a: 'b'}"), [Code::Syntax]);
    assert_eq!(codes("{name: 'a', out: 5}"), [Code::Path]);
    assert_eq!(codes("{extends: './gone', a: 5}"), [Code::ExtendsNotFound, Code::Schema]);
    assert_eq!(codes("{}"), [Code::Schema]);
}

#[cfg(feature = "rig")]
#[test]
fn a_broken_rig_leaves_the_projects_own_file() {
    let files =
        [("/a/config/rig.json", "{}"), ("/a/t.json", "{a: 1}"), ("/b/config/rig.json", "{}")];
    let loader = loader(Loader::builder().project_file("t.json"), &files);
    let partials = loader.partial().load_projects(&["/a", "/b"]);
    for (partial, config) in partials.iter().zip([json!({"a": 1}), json!({})]) {
        assert_eq!(Vec::from_iter(partial.errors().iter().map(Diagnostic::code)), [Code::Rig]);
        assert_eq!((partial.best_effort().to_value(), partial.is_missing()), (config, false));
    }
}

#[test]
fn a_missing_config_is_empty_and_says_what_to_watch() {
    let partial = load(&loader(Loader::builder(), &[]));
    assert!(partial.is_missing() && partial.dependencies().is_affected_by("/c.json"));
    assert_eq!(partial.best_effort().to_value(), json!({}));
    assert!(partial.into_result().unwrap_err().is_missing());
}

#[test]
fn any_damage_gives_the_strict_error_first() {
    let files = [
        ("/c.json", "{extends: ['./p', './q'], '$o.inheritanceType': 'merge', o: {b: 2}, l: [3]}"),
        ("/p.json", "{extends: './q', l: [2], o: {a: 1}, o: {a: null}}"),
        ("/q.json", "{l: [1], s: 'text' /* note */}"),
    ];
    let (loader, mut random) = (loader(Loader::builder(), &files), fastrand::Rng::with_seed(11));
    let mut broken = 0;
    for _ in 0..600 {
        let (path, text) = files[random.usize(..files.len())];
        let start = random.usize(..text.len());
        let end = text.len().min(start + random.usize(..6));
        let typed = ["", ",", "[", "}", "'", "x"][random.usize(..6)];
        loader.set_overlay(path, &format!("{}{typed}{}", &text[..start], &text[end..]));
        broken += usize::from(!load(&loader).errors().is_empty());
        if random.u8(..4) > 0 {
            loader.remove_overlay(path);
        }
    }
    assert!((100..600).contains(&broken), "{broken} of the loads had errors");
}
