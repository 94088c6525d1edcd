//! A tool's whole configuration: the order of its layers, and what source files share.

use cfg_loader::{Code, Environment, Loader, LoaderBuilder, MemoryFileSystem};
use serde_json::json;

fn tool(files: &[(&str, &str)]) -> LoaderBuilder {
    let disk = MemoryFileSystem::new();
    files.iter().for_each(|(path, text)| disk.write(path, *text));
    let builder = Loader::builder().search_places(["acme.json", "package.json#/acme"]);
    builder.reader(|reader| reader.file_system(disk))
}

#[cfg(feature = "array")]
#[test]
fn every_layer_has_its_turn_and_is_explained() {
    use cfg_loader::{Assignment, Node};

    let source =
        |node: &Node| node.origin().unwrap().file().display().to_string().replace('\\', "/");
    let files = [
        ("/home/acme/user.json", "{n: 1}"),
        ("/acme.json", "{n: 'beyond the root'}"),
        ("/r/package.json", "{acme: {root: true, n: 2}}"),
        ("/r/app/base.json", "{n: 3}"),
        ("/r/app/acme.json", "{extends: './base', n: 4, overrides: [{files: '*.js', n: 5}]}"),
    ];
    let variables = [("XDG_CONFIG_HOME", "/home"), ("APPDATA", "/home"), ("ACME_N", "6")];
    let loader = tool(&files)
        .flags([Assignment::new("--n", "n", 7)])
        .env_prefix("ACME")
        .overrides(cfg_loader::array::Overrides::at("overrides"))
        .root_key("root")
        .user_file("acme/user.json")
        .defaults(json!({"n": 0}))
        .environment(Environment::from_iter(variables));
    let config = loader.build().unwrap().load_for("/r/app/src/a.js").unwrap();
    assert_eq!(config.to_value(), json!({"n": 7}));

    let n = config.explain("/n").unwrap();
    assert_eq!(n.overrides, Vec::from_iter((0..7).rev().map(Node::from)));
    let sources = Vec::from_iter([&n.value].into_iter().chain(&n.overrides).map(source));
    let app = ["/r/app/acme.json", "/r/app/acme.json", "/r/app/base.json"];
    let lower = ["/r/package.json", "/home/acme/user.json", "defaults"];
    assert_eq!(sources, [&["--n", "$ACME_N"][..], &app, &lower].concat());
}

#[test]
fn with_no_file_there_is_a_config_only_if_there_are_defaults() {
    let error = tool(&[]).build().unwrap().load_for("/a.js").unwrap_err();
    assert!(error.is_missing() && error.dependencies().is_affected_by("/acme.json"));

    let loader = tool(&[]).defaults(json!({"a": 1})).build().unwrap();
    assert_eq!(loader.load_for("/a.js").unwrap().to_value(), json!({"a": 1}));
    assert!(loader.load_file("/named.json").unwrap_err().is_missing());
}

#[test]
fn without_search_places_a_source_file_has_its_projects_config() {
    let loader = Loader::builder().project_file("config/t.json").build().unwrap();
    loader.set_overlay("/no/such/config/t.json", "{a: 1}");
    assert_eq!(loader.load_for("/no/such/src/a.js").unwrap().to_value(), json!({"a": 1}));
    assert!(loader.find_for("/no/such/src/a.js").unwrap().0[0].ends_with("such/config/t.json"));
    assert!(loader.find_for("/no/other.js").unwrap().0.is_empty());
}

#[test]
fn a_parent_without_its_section_is_not_found() {
    let files = [("/acme.json", "{extends: './package.json'}"), ("/package.json", "{name: 'x'}")];
    let error = tool(&files).build().unwrap().load_for("/a.js").unwrap_err();
    assert!(error.errors()[0].message().contains("nothing at `/acme`"), "{error}");
}

#[test]
fn a_whole_file_may_share_its_name_with_one_that_has_a_section() {
    let files = [("/r/package.json", "{name: 'x'}"), ("/r/.acme/package.json", "{a: 1}")];
    let loader = tool(&files).search_places([".acme/package.json"]).build().unwrap();
    assert_eq!(loader.load_for("/r/a.js").unwrap().to_value(), json!({"a": 1}));
}

#[test]
fn an_entry_without_its_section_is_missing_and_says_why() {
    let loader = tool(&[("/package.json", "{}")]).build().unwrap();
    let error = loader.load_file("/package.json").unwrap_err();
    assert!(error.is_missing() && error.to_string().contains("has no section"), "{error}");
}

#[test]
fn the_users_file_stays_below_their_folder() {
    assert_eq!(tool(&[]).user_file("../a.json").build().unwrap_err().code(), Code::Spec);
}

#[test]
fn variables_need_an_environment_and_are_expanded_once() {
    assert_eq!(tool(&[]).env_prefix("A").build().unwrap_err().code(), Code::Spec);

    let environment = Environment::from_iter([("A_SET", "${X}"), ("X", "${Y}")]);
    let builder = tool(&[("/acme.json", "{file: '${X}'}")]).defaults(json!({"default": "${X}"}));
    let loader = builder.env_prefix("A").expand_env(true).environment(environment).build().unwrap();
    let expected = json!({"file": "${Y}", "default": "${Y}", "set": "${X}"});
    assert_eq!(loader.load_for("/a.js").unwrap().to_value(), expected);
}

#[test]
fn a_variable_that_cannot_be_placed_or_typed_is_named() {
    let load = |name| {
        let environment = Environment::from_iter([(name, "wide")]);
        let builder = tool(&[]).defaults(json!({"width": 1})).env_prefix("A");
        builder.environment(environment).build().unwrap().load_for("/a.js")
    };
    assert!(load("A_WIDTH__X").unwrap_err().to_string().starts_with("$A_WIDTH__X: "));
    let typed = load("A_WIDTH").unwrap().deserialize::<std::collections::HashMap<String, u8>>();
    assert!(typed.unwrap_err().to_string().starts_with("$A_WIDTH: "));
}

#[cfg(feature = "array")]
mod overrides {
    use cfg_loader::array::Overrides;

    use super::*;

    fn loader(files: &[(&str, &str)]) -> Loader {
        tool(files).overrides(Overrides::at("overrides")).build().unwrap()
    }

    #[test]
    fn files_with_the_same_overrides_share_a_result_until_it_changes() {
        let loader = loader(&[("/acme.json", "{n: 0, overrides: [{files: '*.js', n: 1}]}")]);
        let load = |source| loader.load_for(source).unwrap();
        let (a, b) = (load("/a/a.js"), load("/b/b.js"));
        assert!(std::ptr::eq(a.tree(), b.tree()));
        assert_eq!(load("/a/a.md").to_value(), json!({"n": 0}));

        let changes = loader.set_overlay("/b/acme.json", "{n: 2}");
        assert!(changes.affect(b.dependencies()) && !changes.affect(a.dependencies()));
        assert!(std::ptr::eq(a.tree(), load("/a/a.js").tree()));
        assert_eq!(load("/b/b.js").to_value(), json!({"n": 2}));

        let changes = loader.set_overlay("/acme.json", "{overrides: [{files: '*.js', n: 3}]}");
        assert!(changes.affect(a.dependencies()));
        assert_eq!(load("/a/a.js").to_value(), json!({"n": 3}));
    }

    #[test]
    fn a_directive_in_an_override_counts() {
        let text = "{l: [1], overrides: [{files: '*', '$l.inheritanceType': 'replace', l: [2]}]}";
        let config = loader(&[("/acme.json", text)]).load_for("/a.js").unwrap();
        assert_eq!(config.to_value(), json!({"l": [2]}));
    }

    #[test]
    fn defaults_cannot_have_any() {
        let builder = tool(&[]).overrides(Overrides::at("o")).defaults(json!({"o": []}));
        assert_eq!(builder.build().unwrap_err().code(), Code::Spec);
    }

    #[cfg(feature = "schema")]
    #[test]
    fn a_broken_one_is_one_error() {
        for text in ["{o: [{files: , n: 1}]}", "{o: [{fil", "{o: [{files: 5, n: 1}]}"] {
            let builder = tool(&[("/acme.json", text)]).overrides(Overrides::at("o"));
            let loader = builder.schema(json!({"required": ["n"]})).build().unwrap();
            assert_eq!(loader.partial().load_for("/a.js").errors().len(), 1, "{text}");
        }
    }

    #[test]
    fn a_malformed_one_is_placed_in_the_file_that_wrote_it() {
        for wrong in ["5", "[5]", "[{}]", "[{files: 5}]", "[{files: '*', overrides: []}]"] {
            let base = format!("{{overrides: {wrong}}}");
            let loader = loader(&[("/acme.json", "{extends: './base'}"), ("/base.json", &base)]);
            let error = loader.load_for("/a.js").unwrap_err().errors()[0].clone();
            assert_eq!((error.code(), error.chain().len()), (Code::ArrayEntry, 1), "{wrong}");
            assert!(error.file().unwrap().ends_with("base.json"), "{wrong}");
        }
    }
}
