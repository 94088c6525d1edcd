//! Rule tables, as in @topoconfig/extends.

use std::fmt::Display;
use std::path::MAIN_SEPARATOR;
use std::str::FromStr;

use cfg_loader::{
    Anchors, Code, Diagnostic, Loader, LoaderBuilder, Node, Reader, Rules, Strategy, join, nearest,
    relative,
};

use crate::rule_pattern::{Pattern, Subject};

/// Patterns and their rules. The first pattern that matches a value's dotted path wins, and the
/// default is [`Rule::Override`].
///
/// In a pattern, `?` is one character and `*` one or more within a key, and `**` one or more
/// across keys. A lone `*` matches every path. A pattern that starts with `^` is a regular
/// expression.
///
/// ```
/// use cfg_presets::{Rule, RuleTable};
/// use serde_json::json;
///
/// let table = RuleTable::new().rule("plugins", Rule::Merge)?;
///
/// // Values with no files; `table.loader()` loads files.
/// let layers = [json!({"plugins": ["a"], "level": 1}), json!({"plugins": ["b"], "level": 2})];
/// assert_eq!(table.rules().fold_values(&layers)?, json!({"plugins": ["a", "b"], "level": 2}));
/// # Ok::<(), cfg_presets::cfg_loader::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct RuleTable {
    rules: Vec<(Pattern, Rule)>,
    parent_keys: Vec<String>,
}

/// What a [`RuleTable`] does with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Concatenates arrays, merges objects key by key, and otherwise takes the later value.
    Merge,
    /// Takes the later value whole.
    Override,
    /// Drops the key.
    Ignore,
    /// As `Override`, and rewrites a relative path from another folder to start from the entry's.
    Rebase,
    /// The top-level key of this name holds parents, in place of `extends`.
    Populate,
}

const NAMES: [(&str, Rule); 5] = [
    ("merge", Rule::Merge),
    ("override", Rule::Override),
    ("ignore", Rule::Ignore),
    ("rebase", Rule::Rebase),
    ("populate", Rule::Populate),
];

impl RuleTable {
    /// A table with no rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads an object of patterns and rule names, in its order.
    ///
    /// # Errors
    ///
    /// `spec`, at what is not a pattern or a rule.
    pub fn from_tree(table: &Node) -> Result<Self, Diagnostic> {
        let members = table.as_object().ok_or_else(|| {
            let message = format!("a rule table must be an object, not {}", table.kind());
            Diagnostic::error(Code::Spec, message).at(table.origin())
        })?;
        members.iter().try_fold(Self::new(), |table, (pattern, name)| {
            let word = name.as_str().unwrap_or_default();
            let Some(&(_, rule)) = NAMES.iter().find(|(known, _)| *known == word) else {
                let names = NAMES.map(|(known, _)| known);
                let message = format!("{name} is not one of the rules `{}`", names.join("`, `"));
                let error = Diagnostic::error(Code::Spec, message).at(name.origin());
                return Err(error.with_suggestion(nearest(word, names)));
            };
            table.rule(pattern.as_str(), rule).map_err(|error| error.at(pattern.origin()))
        })
    }

    /// Adds a rule after the others.
    ///
    /// # Errors
    ///
    /// `spec` if the pattern is a regular expression that is not valid, or if the rule is
    /// [`Rule::Populate`] and the pattern is one, or has a wildcard.
    pub fn rule(mut self, pattern: &str, rule: Rule) -> Result<Self, Diagnostic> {
        self.rules.push((Pattern::parse(pattern)?, rule));
        if rule == Rule::Populate {
            check_parent_key(pattern)?;
            self.parent_keys.push(pattern.to_owned());
        }
        Ok(self)
    }

    /// The table as merge rules, for values that need no loading.
    pub fn rules(&self) -> Rules {
        let table = self.clone();
        Rules::new().merge_into_empty(true).choose_with(move |keys| match table.rule_at(keys)? {
            Rule::Merge => Some(Strategy::Combine),
            Rule::Ignore => Some(Strategy::Ignore),
            Rule::Override | Rule::Rebase | Rule::Populate => Some(Strategy::Replace),
        })
    }

    /// A loader that follows the table. Parents may be inline objects, and cycles are cut.
    pub fn loader(&self) -> LoaderBuilder {
        let mut loader = Loader::builder()
            .discover_rigs(false)
            .keep_schema_key(true)
            .rules(self.rules())
            .extends(|extends| extends.inline_parents(true).cut_cycles(true))
            .extends(|extends| {
                if self.parent_keys.is_empty() { extends } else { extends.keys(&self.parent_keys) }
            });
        for key in self.parent_keys.iter().filter(|key| key.contains('.')) {
            let key = key.clone();
            loader = loader.prepare(move |layer, _| check_not_nested(&layer, &key).map(|()| layer));
        }
        if self.rules.iter().all(|&(_, rule)| rule != Rule::Rebase) {
            return loader;
        }
        let table = self.clone();
        loader.map_values(move |value, steps, anchors| {
            Ok(match value.as_str() {
                Some(path) if table.rule_at(steps) == Some(Rule::Rebase) => {
                    rebased(path, anchors).map(Node::from)
                }
                _ => None,
            })
        })
    }

    fn rule_at(&self, steps: &[impl Display]) -> Option<Rule> {
        let subject = Subject::new(steps);
        self.rules.iter().find(|(pattern, _)| pattern.matches(&subject)).map(|&(_, rule)| rule)
    }
}

/// Reads a table from JSON5 text, as `cfgx --rules` does.
impl FromStr for RuleTable {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Self::from_tree(Reader::new().parse("(rules)", text)?.root()?)
    }
}

/// Parents are read from top-level keys, by name. Any other pattern would find none, and would
/// still turn `extends` off.
fn check_parent_key(pattern: &str) -> Result<(), Diagnostic> {
    let problem = if pattern.starts_with('^') {
        "a regular expression"
    } else if pattern.contains(['*', '?']) {
        "a pattern with wildcards"
    } else {
        return Ok(());
    };
    Err(not_a_parent_key(pattern, problem))
}

/// A top-level key may have a dot in it, so only a layer can show that a nested one was meant.
fn check_not_nested(layer: &Node, key: &str) -> Result<(), Diagnostic> {
    match key.split('.').try_fold(layer, Node::get) {
        Some(nested) => Err(not_a_parent_key(key, "a nested key").at(nested.origin())),
        None => Ok(()),
    }
}

fn not_a_parent_key(pattern: &str, problem: &str) -> Diagnostic {
    let message = format!("`populate` needs a top-level key, but `{pattern}` is {problem}");
    Diagnostic::error(Code::Spec, message)
        .with_help(r#"name each key that holds parents, as in {"presets": "populate"}"#)
}

/// As Node's `path.join` of the way to the layer's folder and `path`.
fn rebased(path: &str, anchors: &Anchors<'_>) -> Option<String> {
    if anchors.is_entry() {
        return None;
    }
    // Parents are found from real folders, so only real folders can be compared.
    let entry = anchors.disk().real_path(anchors.entry_folder());
    let way = relative(entry.as_deref().unwrap_or(anchors.entry_folder()), anchors.real_folder());
    if way.as_os_str().is_empty() {
        return None;
    }
    let mut joined = join(way, path.trim_start_matches('/')).to_string_lossy().into_owned();
    if joined.is_empty() {
        joined.push('.');
    }
    if path.ends_with('/') {
        joined.push(MAIN_SEPARATOR);
    }
    Some(joined)
}
