//! The configs that `extends` names as `plugin/config`, found in the entry's own `plugins`.

use cfg_tree::{Diagnostic, Key, Node, Object, nearest};

use crate::entry::malformed;

/// The keys that mark a config as being in ESLint's older format.
const ESLINTRC_KEYS: [&str; 10] = [
    "env",
    "extends",
    "globals",
    "ignorePatterns",
    "noInlineConfig",
    "overrides",
    "parser",
    "parserOptions",
    "reportUnusedDisableDirectives",
    "root",
];

pub(super) struct PluginConfig<'a> {
    name: &'a str,
    entries: &'a Node,
    /// The plugin's key in `plugins`.
    namespace: &'a str,
    /// What the plugin calls itself, in `meta.namespace`.
    own_namespace: Option<&'a str>,
}

impl<'a> PluginConfig<'a> {
    pub(super) fn find(plugins: Option<&'a Node>, name: &'a str) -> Result<Self, Diagnostic> {
        let (namespace, member) = split(name);
        let Some(plugin) = plugins.and_then(|plugins| plugins.get(namespace)) else {
            let error = malformed(format!("`{name}` names no plugin in this entry's `plugins`"))
                .with_help("a name here is `plugin/config`; files and packages are not loaded");
            let near = nearest(namespace, keys(plugins)).map(|near| format!("{near}/{member}"));
            return Err(error.with_suggestion(near.as_deref()));
        };
        let configs = plugin.get("configs");
        let config = |key: &str| configs?.get(key);
        let candidates = [config(member), config(&format!("flat/{member}"))];
        let mut found = candidates.into_iter().flatten();
        // If both are in the older format, `adapt` says so.
        let Some(entries) = found.clone().find(|config| !is_eslintrc(config)).or(found.next())
        else {
            let near = nearest(member, keys(configs)).map(|near| format!("{namespace}/{near}"));
            let message = format!("the plugin `{namespace}` has no config `{member}`");
            return Err(malformed(message).with_suggestion(near.as_deref()));
        };
        let own_namespace = plugin.pointer("/meta/namespace").and_then(Node::as_str);
        Ok(Self { name, entries, namespace, own_namespace })
    }

    pub(super) fn name(&self) -> &str {
        self.name
    }

    /// One entry, or an array of them.
    pub(super) fn entries(&self) -> &'a Node {
        self.entries
    }

    /// One of its entries, with the plugin's rules, processor and language under the name that the
    /// user gave the plugin.
    pub(super) fn adapt(&self, entry: &Node) -> Result<Node, Diagnostic> {
        if is_eslintrc(entry) {
            let message = format!("`{}` is an eslintrc config, not a flat one", self.name);
            return Err(malformed(message).at(entry.origin()));
        }
        let mut entry = entry.clone();
        if let Some(rules) = entry.get_mut("rules").and_then(Node::as_object_mut) {
            let key = |id: &Key| match self.renamed(id.as_str()) {
                Some(renamed) => Key::from(renamed).at(id.origin().cloned()),
                None => id.clone(),
            };
            *rules = rules.iter().map(|(id, setting)| (key(id), setting)).collect::<Object>();
        }
        for key in ["processor", "language"] {
            if let Some(id) = entry.get_mut(key)
                && let Some(renamed) = id.as_str().and_then(|id| self.renamed(id))
            {
                *id = id.rewritten(renamed);
            }
        }
        Ok(entry)
    }

    fn renamed(&self, id: &str) -> Option<String> {
        let (namespace, member) = split(id);
        if !namespace.is_empty() && Some(namespace) == self.own_namespace {
            Some(format!("{}/{member}", self.namespace))
        } else {
            None
        }
    }
}

/// A plugin's name and the rest. A scoped name, `@scope/plugin`, has a slash of its own.
fn split(id: &str) -> (&str, &str) {
    let mut slashes = id.match_indices('/').map(|(at, _)| at);
    let slash = match (slashes.next(), slashes.next()) {
        (Some(first), Some(second)) if id.starts_with('@') && first > 1 => second,
        (Some(first), _) => first,
        (None, _) => return ("", id),
    };
    (&id[..slash], &id[slash + 1..])
}

fn is_eslintrc(config: &Node) -> bool {
    config.get("plugins").is_some_and(|plugins| plugins.as_array().is_some())
        || ESLINTRC_KEYS.iter().any(|key| config.get(key).is_some())
}

fn keys(object: Option<&Node>) -> impl Iterator<Item = &str> {
    object.and_then(Node::as_object).into_iter().flatten().map(|(key, _)| key.as_str())
}
