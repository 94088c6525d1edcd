//! The facade's loads, hooks and errors.

use std::path::Path;

use cfg_loader::{
    Code, Config, Diagnostic, LoadError, Loader, LoaderBuilder, MemoryFileSystem, Node, Rules,
    Strategy,
};
use serde_json::json;

fn on(files: &[(&str, &str)]) -> LoaderBuilder {
    let disk = MemoryFileSystem::new();
    files.iter().for_each(|(path, text)| disk.write(*path, text));
    Loader::builder().project_file("t.json").reader(|reader| reader.file_system(disk))
}

/// A diagnostic's code, place, and the files of its chain.
fn brief(diagnostic: &Diagnostic) -> String {
    let name = |file: &Path| file.file_name().unwrap().display().to_string();
    let chain: String = diagnostic.chain().iter().map(|link| name(link.file()) + " > ").collect();
    let origin = diagnostic.origin().unwrap();
    format!("{} {chain}{}:{}", diagnostic.code(), name(origin.file()), origin.column())
}

fn errors(result: Result<Config, LoadError>) -> Vec<String> {
    result.unwrap_err().errors().iter().map(brief).collect()
}

#[test]
fn public_types_cross_threads() {
    let builder = on(&[("/t.json", "{a: 1}")]);
    let loader = std::thread::spawn(|| builder.build()).join().unwrap().unwrap();
    let load = || (loader.load_file("/t.json"), loader.load_file("/gone.json"));
    let (config, error) = std::thread::scope(|scope| scope.spawn(load).join().unwrap());
    let error: Box<dyn std::error::Error + Send + Sync> = error.unwrap_err().into();
    assert_eq!(config.unwrap().to_value(), json!({"a": 1}));
    assert!(error.to_string().contains("gone.json"));
}

#[test]
fn only_the_entry_itself_can_be_missing() {
    let loader =
        on(&[("/p/t.json", r#"{"extends": "./gone"}"#), ("/q/other", "")]).build().unwrap();
    assert!(loader.try_load_project("/q").unwrap().is_none());
    assert!(loader.try_load_file("/q/t.json").unwrap().is_none());
    assert!(loader.load_nearest("/q/src/a.js").unwrap_err().is_missing());
    assert!(!loader.try_load_project("/p").unwrap_err().is_missing());
    for result in [loader.load("/p"), loader.load("/p/t.json"), loader.load_nearest("/p/src/a.js")]
    {
        assert_eq!(errors(result), ["extends-not-found t.json:13"]);
    }
}

#[test]
fn a_folder_in_a_files_place_is_an_error() {
    let error = on(&[("/p/t.json/x", "")]).build().unwrap().load_project("/p").unwrap_err();
    assert!(!error.is_missing() && error.to_string().contains("is a folder"), "{error}");
}

#[test]
fn a_project_file_must_stay_inside_the_project() {
    for path in ["../t.json", "/t.json", ""] {
        assert_eq!(Loader::builder().project_file(path).build().unwrap_err().code(), Code::Spec);
    }
    let error = Loader::builder().build().unwrap().load_project("p").unwrap_err();
    assert_eq!(error.errors()[0].code(), Code::Spec);
}

#[test]
fn a_project_may_be_given_its_file() {
    let loader = on(&[("/shared/tool.json", r#"{"a": 1}"#)]).build().unwrap();
    let load = |file| loader.load_project(cfg_loader::Project::new("/app").config_file(file));
    let config = load("/shared/tool.json").unwrap();
    assert_eq!(config.to_value(), json!({"a": 1}));
    assert_eq!(config.project_folder(), Some(Path::new("/app")));
    assert!(load("/shared/gone.json").unwrap_err().is_missing());
}

#[test]
fn the_schema_key_is_dropped_but_remembered() {
    let files =
        [("/a.json", r#"{"$schema": "a"}"#), ("/t.json", r#"{"$schema": "t", "extends": "./a"}"#)];
    let config = on(&files).build().unwrap().load_file("/t.json").unwrap();
    assert_eq!((config.to_value(), config.schema_uri()), (json!({}), Some("t")));
    let config = on(&files).keep_schema_key(true).build().unwrap().load_file("/t.json").unwrap();
    assert_eq!(config.to_value(), json!({"$schema": "t"}));
}

const FAMILY: [(&str, &str); 3] = [
    ("/a.json", r#"{"ports": [1, "x"], "k": 1, "k": 2}"#),
    ("/b.json", r#"{"extends": "./a", "ports": [2]}"#),
    ("/t.json", r#"{"extends": "./b", "ports": [true]}"#),
];

#[test]
fn errors_and_warnings_blame_the_ancestor_and_show_the_way_there() {
    #[derive(Debug, serde::Deserialize)]
    struct Typed {
        #[serde(rename = "ports")]
        _ports: Vec<u16>,
    }
    let config = on(&FAMILY).build().unwrap().load_file("/t.json").unwrap();
    assert_eq!(
        brief(&config.deserialize::<Typed>().unwrap_err()),
        "deserialize t.json > b.json > a.json:15"
    );
    assert_eq!(
        config.warnings().iter().map(brief).collect::<Vec<_>>(),
        ["duplicate-key t.json > b.json > a.json:29"]
    );
}

#[test]
fn a_validators_errors_fail_the_load_and_its_warnings_do_not() {
    let loader = on(&FAMILY).validate(|config, report| {
        report.push(Diagnostic::warning(Code::Custom, "unplaced"));
        let third = config.pointer("/ports/2");
        report.extend(
            third.map(|port| Diagnostic::error(Code::Custom, "too many").at(port.origin())),
        );
    });
    let loader = loader.build().unwrap();
    assert_eq!(brief(&loader.load_file("/a.json").unwrap().warnings()[1]), "custom a.json:1");
    assert_eq!(errors(loader.load_file("/t.json")), ["custom t.json > b.json:30"]);
}

#[cfg(feature = "schema")]
#[test]
fn the_schema_reports_all_and_the_validator_waits_for_it() {
    let schema = json!({"properties": {"ports": {"items": {"type": "integer"}}}});
    let loader = on(&FAMILY).schema(schema).validate(|_, _| panic!("it ran")).build().unwrap();
    assert_eq!(
        errors(loader.load_file("/t.json")),
        ["schema t.json > b.json > a.json:15", "schema t.json:30"]
    );
}

#[test]
fn hooks_run_in_order_and_explanations_see_their_work() {
    let double = |value: &Node| Some(Node::from(value.as_number()?.as_i64()? * 2));
    let loader = on(&FAMILY)
        .map_values(move |value, _, anchors| Ok(double(value).filter(|_| !anchors.is_entry())))
        .finish(move |tree, _, _| tree.map_scalars(|value, _| Ok(double(value))));
    let config =
        loader.build().unwrap().load_value(json!({"extends": "./a", "k": 5}), "/").unwrap();
    assert_eq!(config.to_value(), json!({"ports": [4, "x"], "k": 10}));
    let k = config.explain("/k").unwrap();
    assert_eq!((k.value, k.overrides[0].original()), (10.into(), Some(&2.into())));
}

#[cfg(feature = "rig")]
#[test]
fn a_rig_may_be_discovered_given_or_absent() {
    use cfg_loader::{Project, Rig};
    let loader = on(&[
        ("/p/config/rig.json", r#"{"rigPackageName": "a-rig"}"#),
        ("/node_modules/a-rig/package.json", "{}"),
        ("/node_modules/a-rig/profiles/default/t.json", r#"{"from": "default"}"#),
        ("/node_modules/a-rig/profiles/web/t.json", r#"{"from": "web"}"#),
    ]);
    let loader = loader.build().unwrap();
    let given = Project::new("/p").rig(Rig::new("a-rig", "web").unwrap());
    let results = loader.load_projects(&[Project::new("/p"), given, Project::new("/p").rig(None)]);
    let [Ok(discovered), Ok(given), Err(none)] = &results[..] else { panic!("{results:?}") };
    assert_eq!(
        discovered.files(),
        ["/node_modules/a-rig/profiles/default/t.json", "/p/config/rig.json"].map(Path::new)
    );
    assert_eq!(
        (given.to_value(), given.is_from_rig(), given.files().len()),
        (json!({"from": "web"}), true, 1)
    );
    assert!(none.is_missing());
    assert_eq!(loader.load_nearest("/p/src/a.js").unwrap().tree(), discovered.tree());
}

#[test]
fn the_deepest_config_fits_a_small_stack() {
    let nested = |leaf| format!("{}{leaf}{}", r#"{"a":"#.repeat(127), "}".repeat(127));
    let child = format!(r#"{{"extends": "./a", "a": {}}}"#, nested(2));
    let builder = on(&[("/a.json", &format!(r#"{{"a": {}}}"#, nested(1))), ("/t.json", &child)]);
    #[cfg(feature = "schema")]
    let builder = builder
        .schema(json!({"anyOf": [{"type": "integer"}, {"properties": {"a": {"$ref": "#"}}}]}));
    let work = move || {
        let config = builder
            .rules(Rules::heft().objects(Strategy::Merge))
            .build()
            .unwrap()
            .load_file("/t.json")
            .unwrap();
        assert_eq!(config.deserialize::<serde_json::Value>().unwrap(), config.to_value());
        config.history().explain_all()[0].overrides.len()
    };
    assert_eq!(
        std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap(),
        1
    );
}

#[test]
fn a_value_in_memory_is_held_to_the_limits() {
    let deep = (0..129).fold(json!(1), |inner, _| json!({"a": inner}));
    let loader = on(&[]).build().unwrap();
    assert_eq!(loader.load_value(deep, "/").unwrap_err().errors()[0].code(), Code::Limit);
    assert_eq!(loader.load_value(json!([]), "/").unwrap_err().errors()[0].code(), Code::NotObject);
}

#[cfg(feature = "async")]
#[test]
fn async_loads_run_off_the_executors_thread() {
    fn sendable<T: Send>(future: T) -> T {
        future
    }
    let executor = std::thread::current().id();
    let builder =
        on(&FAMILY).validate(move |_, _| assert_ne!(std::thread::current().id(), executor));
    let loader = cfg_loader::AsyncLoader::new(builder.build().unwrap());
    let config = pollster::block_on(sendable(loader.load_project("/"))).unwrap();
    assert_eq!(config.layers().len(), 3);
    let results = pollster::block_on(sendable(loader.load_files(&["/a.json", "/gone.json"])));
    assert_eq!(results.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false]);
}

#[cfg(feature = "array")]
#[test]
fn an_inherited_array_matches_files_and_keeps_its_origins() {
    let loader = on(&[
        ("/a.json", r#"{"overrides": [{"files": ["**/*.md"], "wrap": true}]}"#),
        ("/p/t.json", r#"{"extends": "../a", "overrides": [{"files": ["docs/**"], "width": 80}]}"#),
    ]);
    let config = loader.build().unwrap().load_project("/p").unwrap();
    let array = cfg_loader::array::ConfigArray::builder("/p")
        .build(config.pointer("/overrides").unwrap())
        .unwrap();
    let matched = array.config("docs/a.md").unwrap().unwrap();
    assert_eq!(matched.to_value(), json!({"wrap": true, "width": 80}));
    assert!(matched.get("wrap").unwrap().origin().unwrap().file().ends_with("a.json"));
}
