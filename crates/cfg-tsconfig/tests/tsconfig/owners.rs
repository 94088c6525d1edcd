use cfg_tsconfig::Tsconfig;
use serde_json::json;

use cfg_tsconfig::Verdict;
use cfg_tsconfig::cfg_loader::{Code, Severity};

use crate::{Repository, joined};

fn referring(rest: &str, names: &str) -> String {
    let references: Vec<_> =
        names.split(' ').map(|name| format!("{{path: '{name}.json'}}")).collect();
    format!("{{{rest}, references: [{}]}}", references.join(", "))
}

#[test]
fn the_search_goes_on_beside_and_above_but_not_out_of_node_modules() {
    let repository = Repository::new(
        &[
            ("/tsconfig.json", "{include: ['**/*', 'a/node_modules']}"),
            ("/a/tsconfig.json", "{include: ['src']}"),
            ("/a/jsconfig.json", "{include: ['src']}"),
            ("/b/tsconfig.json", "{files: [], compilerOptions: {disableSolutionSearching: true}}"),
        ],
        "",
    );
    for (file, owner) in [
        ("/a/src/x.ts", "/a/tsconfig.json"),
        ("/a/src/x.js", "/a/jsconfig.json"),
        ("/a/x.ts", "/tsconfig.json"),
        ("/a/x.js", ""),
        ("/a/node_modules/k/x.ts", ""),
        ("/b/x.ts", ""),
    ] {
        assert_eq!(repository.owner(file), owner, "of {file}");
    }
}

#[test]
fn references_are_tried_in_tsservers_order() {
    let [root, a, b, c] =
        ["a b gone", "c", "e", "d tsconfig"].map(|names| referring("files: []", names));
    let repository = Repository::new(
        &[
            ("/tsconfig.json", &root),
            ("/a.json", &a),
            ("/b.json", &b),
            ("/c.json", &c),
            ("/d.json", "{include: ['other']}"),
            ("/e.json", "{}"),
        ],
        "",
    );
    let attempts = repository.tsconfigs.attempts("/x.ts");
    let tried = joined(attempts.iter().map(|attempt| attempt.config.file()));
    assert_eq!(tried.replace(".json", ""), "/tsconfig /a /b /gone /c /d /e");
    assert_eq!(attempts[3].verdict, Verdict::MissingConfig);
    assert_eq!(joined(&attempts[6].referrer), "/b.json");
    assert_eq!(repository.owner("/x.ts"), "/e.json");
    assert_eq!(repository.owner("/other/x.ts"), "/d.json");
}

#[test]
fn a_referenced_project_wins_unless_it_cannot() {
    for (option, referenced, owner) in [
        ("strict", "{}".to_owned(), "/a.json"),
        ("disableSourceOfProjectReferenceRedirect", "{}".to_owned(), "/tsconfig.json"),
        ("disableReferencedProjectLoad", "{}".to_owned(), "/tsconfig.json"),
        ("strict", referring("include: ['*']", "tsconfig"), "/tsconfig.json"),
    ] {
        let root = referring(&format!("compilerOptions: {{{option}: true}}"), "a");
        let repository =
            Repository::new(&[("/tsconfig.json", &root), ("/a.json", &referenced)], "");
        assert_eq!(repository.owner("/x.ts"), owner, "with {option} and {referenced}");
    }
}

#[test]
fn of_a_chain_that_all_take_a_file_the_last_owns_it() {
    let repository = Repository::new(
        &[("/tsconfig.json", &referring("files: []", "0")), ("/50.json", "{}")],
        "",
    );
    for link in 0..50 {
        let rest = if link % 10 == 5 { "files: []" } else { "include: ['*']" };
        repository.disk.write(format!("/{link}.json"), referring(rest, &(link + 1).to_string()));
    }
    assert_eq!(repository.owner("/x.ts"), "/50.json");
}

#[test]
fn a_project_that_reads_outputs_keeps_a_file_until_it_is_built() {
    let root = referring("compilerOptions: {disableSourceOfProjectReferenceRedirect: true}", "a");
    let referenced = ("/a.json", "{compilerOptions: {rootDir: 'src', outDir: 'lib'}}");
    let repository = Repository::new(&[("/tsconfig.json", &root), referenced], "/lib/built.d.mts");
    assert_eq!(repository.owner("/src/new.mts"), "/tsconfig.json");
    assert_eq!(repository.owner("/src/built.mts"), "/a.json");
}

#[test]
fn a_large_solution_finds_each_project() {
    let names: Vec<_> = (0..40).map(|index| format!("p{index}")).collect();
    let repository =
        Repository::new(&[("/tsconfig.json", &referring("files: []", &names.join(" ")))], "");
    for name in &names {
        let config = format!("{{include: ['{name}/**/*.ts'], files: ['all/{name}.ts']}}");
        repository.disk.write(format!("/{name}.json"), &config);
    }
    for name in &names {
        for file in [format!("/{name}/a.ts"), format!("/{name}/a/b.ts"), format!("/all/{name}.ts")]
        {
            assert_eq!(repository.owner(&file), format!("/{name}.json"));
        }
    }
}

#[test]
fn a_broken_config_counts_as_far_as_it_can_be_read() {
    for (text, code) in [
        ("{include: ['src'] exclude: ['src/b.ts']}", Code::Syntax),
        ("{extends: './gone', include: ['src/a.ts']}", Code::ExtendsNotFound),
        ("{compilerOptions: 1, include: ['src/a.ts']}", Code::MergeType),
    ] {
        let repository = Repository::new(&[("/tsconfig.json", text)], "");
        assert_eq!(repository.owner("/src/a.ts"), "/tsconfig.json", "in {text}");
        assert_eq!(repository.owner("/src/b.ts"), "", "in {text}");
        let ownership = repository.tsconfigs.ownership("/src/a.ts");
        let [warning] = ownership.warnings() else { panic!("{:?}", ownership.warnings()) };
        assert_eq!((warning.severity(), warning.code()), (Severity::Warning, code));
        assert_eq!(repository.tsconfigs.load("/").unwrap_err().errors()[0].code(), code);
    }
}

#[test]
fn a_config_of_which_nothing_is_known_takes_all_below_it() {
    for text in ["[]", "%", "\0"] {
        let repository = Repository::new(&[("/p/tsconfig.json", text)], "");
        assert_eq!(repository.owner("/p/a/b.ts"), "/p/tsconfig.json");
        assert!(!repository.tsconfigs.ownership("/p/a/b.ts").warnings().is_empty());
    }
}

#[test]
fn one_finder_tells_neighbours_apart_wherever_their_stems_matter() {
    let patterns = [
        "src",
        "src/a.ts",
        "src/a*",
        "src/*a.ts",
        "src/?.ts",
        "**/a.ts",
        "**/a",
        "**/*.test.ts",
        "src/*",
        "src/**",
        "**/.*",
        "src/a.test.ts/*",
        "*.config.ts",
        "**/*.js",
        "**/*.json",
    ];
    let mut files = Vec::new();
    for folder in ["/p", "/p/src", "/p/src/a"] {
        for ending in ["", ".ts", ".test.ts", ".config.ts", ".d.ts", ".tsx", ".js", ".json"] {
            files.extend(
                ["a", "b", "", "ba", "d", "a"].map(|stem| format!("{folder}/{stem}{ending}")),
            );
        }
    }
    let mut random = fastrand::Rng::with_seed(17);
    for _ in 0..200 {
        let mut config = |references: &[&str]| {
            let listed = if random.u8(..5) == 0 { &["src/b.ts"][..] } else { &[] };
            let redirects = random.bool();
            let mut some = |most| {
                Vec::from_iter((0..random.usize(..=most)).filter_map(|_| random.choice(patterns)))
            };
            let references = Vec::from_iter(references.iter().map(|path| json!({"path": path})));
            let options =
                json!({"allowJs": true, "disableSourceOfProjectReferenceRedirect": !redirects});
            let config = json!({
                "files": listed, "include": some(2), "exclude": some(1),
                "references": references, "compilerOptions": options,
            });
            config.to_string()
        };
        let (root, app) = (config(&["./app.json"]), config(&[]));
        let configs = [("/p/tsconfig.json", &*root), ("/p/app.json", &*app)];
        let tsconfigs = Repository::new(&configs, "/p/src/a.ts /p/src/a.d.ts /p/b.ts").tsconfigs;
        let mut finder = tsconfigs.owner_finder();
        for file in &files {
            let (found, expected) = (finder.find(file, &mut Vec::new()), tsconfigs.ownership(file));
            let owners = [found.as_ref(), expected.owner()].map(|it| it.map(Tsconfig::file));
            assert_eq!(owners[0], owners[1], "{file} in {root} {app}");
        }
    }
}

#[test]
fn one_finder_gives_each_neighbour_the_warnings() {
    let tsconfigs = Repository::new(&[("/p/tsconfig.json", "{include: ['src'],,}")], "").tsconfigs;
    let (mut finder, mut warnings) = (tsconfigs.owner_finder(), Vec::new());
    for (file, count) in [("/p/src/a.ts", 1), ("/p/src/b.ts", 2)] {
        assert!(finder.find(file, &mut warnings).is_some());
        assert_eq!(warnings.len(), count);
    }
}
