//! Prettier's config.

use cfg_loader::array::Overrides;
use cfg_loader::{
    Anchors, Code, Config, Diagnostic, Exports, Key, Layer, Loader, LoaderBuilder, Node, Object,
    Resolver, Rules, join,
};

use crate::editorconfig;

/// In the order in which Prettier tries them.
const PLACES: [&str; 20] = [
    "package.json#/prettier",
    "package.yaml#/prettier",
    ".prettierrc",
    ".prettierrc.json",
    ".prettierrc.yml",
    ".prettierrc.yaml",
    ".prettierrc.json5",
    ".prettierrc.js",
    "prettier.config.js",
    ".prettierrc.ts",
    "prettier.config.ts",
    ".prettierrc.mjs",
    "prettier.config.mjs",
    ".prettierrc.mts",
    "prettier.config.mts",
    ".prettierrc.cjs",
    "prettier.config.cjs",
    ".prettierrc.cts",
    "prettier.config.cts",
    ".prettierrc.toml",
];

/// A loader whose [`load_for`](Loader::load_for) gives what Prettier 3's
/// `resolveConfig(file, {editorconfig: true})` gives. Where that is `null`, the config is missing.
///
/// ```
/// let loader = cfg_presets::prettier().build()?;
/// loader.set_overlay("app/.editorconfig", "root = true\n[*.ts]\nindent_size = 4");
/// loader.set_overlay("app/.prettierrc", r#"{"semi": false}"#);
/// let config = loader.load_for("app/src/main.ts")?;
/// assert_eq!(config.to_value(), serde_json::json!({"semi": false, "tabWidth": 4}));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prettier() -> LoaderBuilder {
    let as_a_module = Resolver::new()
        .extensions(["js", "json"])
        .exports(Exports::First)
        .conditions(["node", "require", "import"])
        .own_package(true)
        .dot_starts_path(false)
        .folder_paths(true);
    Loader::builder()
        .search_places(PLACES)
        .rules(Rules::new())
        .extends(|extends| {
            extends.keys([""; 0]).lone_specifiers(true).empty_files(true).resolver(as_a_module)
        })
        .overrides(Overrides::at("overrides").values_at("options").as_in_prettier())
        .reader(|reader| reader.format("editorconfig", editorconfig::parse))
        .defaults_from(editorconfig::loader().finish(|properties, _, _| Ok(options(&properties))))
        .finish(resolve_plugins)
        .validate(refuse_repeated_yaml_keys)
}

/// Prettier reads `.prettierrc` as YAML too, where a repeated key is an error.
fn refuse_repeated_yaml_keys(config: &Config, errors: &mut Vec<Diagnostic>) {
    let is_yaml = |layer: &&Layer| {
        layer.file().ends_with(".prettierrc")
            || layer.file().extension().is_some_and(|it| it == "yaml" || it == "yml")
    };
    let warnings = config.layers().iter().filter(is_yaml).flat_map(Layer::warnings);
    errors.extend(warnings.filter(|it| it.code() == Code::DuplicateKey).map(|repeated| {
        let message = "Prettier refuses a repeated key in this file";
        Diagnostic::error(Code::DuplicateKey, message).at(repeated.origin())
    }));
}

/// What EditorConfig properties mean to Prettier. Each option is placed at the one that gave it.
fn options(properties: &Node) -> Node {
    let is = |name: &str, word: &str| properties.get(name).filter(|it| it.as_str() == Some(word));
    let positive = |name: &str| properties.get(name).filter(|it| it.as_i64() > Some(0)).cloned();
    let means = |name, word, value: bool| is(name, word).map(|it| it.rewritten(value));

    // Each of the two sizes stands in for the other.
    let has_tab_width = properties.get("tab_width").is_some();
    let indents_by_tab = if has_tab_width { None } else { means("indent_size", "tab", true) };
    let tab_width = positive(if has_tab_width { "tab_width" } else { "indent_size" });
    let spaces = is("indent_style", "space").and(positive("indent_size"));
    let use_tabs = means("indent_style", "space", false).or(means("indent_style", "tab", true));
    // Prettier's width is then infinite, which JSON writes as `null`.
    let unlimited = is("max_line_length", "off").map(|off| off.rewritten(Node::null()));
    let line_end = ["lf", "crlf", "cr"].into_iter().find_map(|word| is("end_of_line", word));
    let options = [
        ("useTabs", use_tabs.or(indents_by_tab)),
        ("tabWidth", spaces.or(tab_width)),
        ("printWidth", unlimited.or(positive("max_line_length"))),
        (
            "singleQuote",
            means("quote_type", "single", true).or(means("quote_type", "double", false)),
        ),
        ("endOfLine", line_end.cloned()),
    ];
    let placed = |(name, value): (&str, Option<Node>)| {
        let value = value?;
        Some((Key::from(name).at(value.origin().cloned()), value))
    };
    options.into_iter().filter_map(placed).collect::<Object>().into()
}

/// A plugin's relative path starts at the config that was found, even if a shared one wrote it.
fn resolve_plugins(mut tree: Node, _: &[Layer], entry: &Anchors<'_>) -> Result<Node, Diagnostic> {
    for plugin in tree.get_mut("plugins").and_then(Node::as_array_mut).into_iter().flatten() {
        if let Some(path) = plugin.as_str().filter(|path| path.starts_with('.')) {
            *plugin = plugin.rewritten(join(entry.folder(), path).to_string_lossy().into_owned());
        }
    }
    Ok(tree)
}
