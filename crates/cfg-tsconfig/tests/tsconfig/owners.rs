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
