use crate::{config, config_with_base, joined};

#[test]
fn the_exact_alias_wins_and_then_the_longest_start() {
    let config = config(
        "{compilerOptions: {paths: {
            '*': ['./any/*'], '@/*.css': ['./css/*'], '@/*': ['./src/*', './gen/*.d.ts'],
            '@/ui/*': ['./ui/*/'], '@/main': ['./main.ts'], 'a*b*': ['./never'],
        }}}",
    );
    for (specifier, expected) in [
        ("@/main", "/p/main.ts"),
        ("@/a/b", "/p/src/a/b /p/gen/a/b.d.ts"),
        ("@/a.css", "/p/css/a"),
        ("@/ui/a.css", "/p/ui/a.css/"),
        ("@/../a", "/p/a /p/a.d.ts"),
        ("@/", "/p/src/* /p/gen/*.d.ts"),
        ("a1b2", "/p/any/a1b2"),
        ("./a", ""),
        ("..", ""),
    ] {
        assert_eq!(joined(config.import_candidates(specifier)), expected, "for {specifier}");
    }
}

#[test]
fn base_url_serves_only_what_no_alias_matches() {
    let base = "{compilerOptions: {paths: {'@/*': ['lib/*']}}}";
    let config = config_with_base("{extends: '../base', compilerOptions: {baseUrl: 'src'}}", base);
    for (specifier, expected) in [("@/a", "/p/src/lib/a"), ("a/b", "/p/src/a/b"), ("/a", "")] {
        assert_eq!(joined(config.import_candidates(specifier)), expected);
    }
}
