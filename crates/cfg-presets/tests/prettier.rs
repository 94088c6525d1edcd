//! Prettier's lookup. Each expected value is what Prettier 3.10 gives for the same files.
#![cfg(feature = "prettier")]

use cfg_presets::cfg_loader::{Loader, MemoryFileSystem};
use serde_json::{Value, json};

fn loader(files: &[(&str, &str)]) -> Loader {
    let disk = MemoryFileSystem::new();
    files.iter().for_each(|(path, text)| disk.write(path, *text));
    cfg_presets::prettier().reader(|reader| reader.file_system(disk)).build().unwrap()
}

/// `null` where there is no config.
fn resolve(files: &[(&str, &str)], source: &str) -> Value {
    match loader(files).load_for(source) {
        Err(error) if error.is_missing() => Value::Null,
        config => config.unwrap().to_value(),
    }
}

#[test]
fn properties_become_options() {
    for (properties, options) in [
        (
            "indent_style = Space\nindent_size = 2\ntab_width = 8",
            json!({"useTabs": false, "tabWidth": 2}),
        ),
        (
            "indent_style = tab\nindent_size = 2\ntab_width = 8",
            json!({"useTabs": true, "tabWidth": 8}),
        ),
        ("indent_size = 3", json!({"tabWidth": 3})),
        ("indent_size = tab", json!({"useTabs": true})),
        ("indent_size = tab\ntab_width = 8", json!({"tabWidth": 8})),
        ("indent_size = 3\ntab_width = unset", Value::Null),
        (
            "max_line_length = off\nquote_type = single",
            json!({"printWidth": null, "singleQuote": true}),
        ),
        ("END_OF_LINE = CRLF\nmax_line_length = 0", json!({"endOfLine": "crlf"})),
    ] {
        let text = format!("[*]\n{properties}");
        assert_eq!(resolve(&[("/.editorconfig", &text)], "/a.js"), options, "{properties}");
    }
}

#[test]
fn headers_match_as_in_editorconfig() {
    for (header, takes, leaves) in [
        ("*.{js,ts}", "/r/x/.a.ts", "/r/a.md"),
        ("/a.js", "/r/a.js", "/r/x/a.js"),
        ("lib/**.js", "/r/lib/x/y/a.js", "/r/x/lib/a.js"),
        ("a{1..3}.js", "/r/a2.js", "/r/a4.js"),
        ("!a.js", "/r/!a.js", "/r/b.js"),
    ] {
        let text = format!("[{header}]\ntab_width = 3");
        let width = |source| resolve(&[("/r/.editorconfig", &text)], source);
        assert_eq!(
            [width(takes), width(leaves)],
            [json!({"tabWidth": 3}), Value::Null],
            "{header}"
        );
    }
}

#[test]
fn the_cascade_ends_at_the_repository_and_lies_under_the_config() {
    let files = [
        ("/.editorconfig", "[*]\nquote_type = single"),
        ("/r/.git", "gitdir: elsewhere"),
        ("/r/.editorconfig", "[*]\ntab_width = 1\nmax_line_length = 50\nend_of_line = cr"),
        ("/r/app/.editorconfig", "[*]\ntab_width = 2"),
        ("/.prettierrc", "printWidth: 60"),
    ];
    let config = loader(&files).load_for("/r/app/a.js").unwrap();
    assert_eq!(config.to_value(), json!({"printWidth": 60, "tabWidth": 2, "endOfLine": "cr"}));
    let overridden = config.explain("/printWidth").unwrap().overrides[0].origin().unwrap().clone();
    assert_eq!((overridden.line(), overridden.column(), overridden.text()), (3, 19, "50"));
    assert_eq!(config.files().len(), 3);
}

#[test]
fn a_malformed_editorconfig_is_ignored_with_a_warning() {
    let files = [("/.editorconfig", "[*]\ntab_width = 1\noops"), ("/.prettierrc", "")];
    let config = loader(&files).load_for("/a.js").unwrap();
    assert_eq!(config.to_value(), json!({}));
    assert_eq!(config.warnings()[0].origin().unwrap().line(), 3);
}

#[cfg(unix)]
#[test]
fn a_shared_configs_patterns_and_plugins_start_at_the_file_that_names_it() {
    let shared =
        r#"{"plugins": ["./p.js"], "overrides": [{"files": "src/*", "options": {"semi": false}}]}"#;
    let files = [
        ("/r/package.json", r#"{"prettier": "style"}"#),
        ("/node_modules/style/index.json", shared),
    ];
    assert_eq!(resolve(&files, "/r/src/a.js"), json!({"plugins": ["/r/p.js"], "semi": false}));
}

#[test]
fn a_repeated_key_is_an_error_where_prettier_reads_yaml() {
    let text = r#"{"semi": true, "semi": false}"#;
    for file in ["/.prettierrc", "/.prettierrc.yml", "/.prettierrc.yaml"] {
        let error = loader(&[(file, text)]).load_for("/a.js").unwrap_err();
        assert_eq!(error.errors()[0].origin().unwrap().column(), 16, "{file}");
    }
    assert_eq!(resolve(&[("/.prettierrc.json", text)], "/a.js"), json!({"semi": false}));
}
