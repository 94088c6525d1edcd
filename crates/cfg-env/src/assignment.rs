//! One variable or flag, and the value that it sets.

use std::str::FromStr;

use cfg_tree::{Code, Diagnostic, Key, Node, Object, Origin, Source, Step};

/// A variable or a flag that sets one value, whole.
///
/// It parses from the `a.b=1` of a `--set` flag, so an argument parser can take it as it is. The
/// path may be a JSON Pointer too.
///
/// ```
/// use cfg_env::Assignment;
///
/// let general: Assignment = "server.port=81".parse()?;
/// let dedicated = Assignment::new("--port", "server.port", 81);
/// # Ok::<(), cfg_tree::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Assignment {
    origin: Origin,
    steps: Vec<String>,
    /// A variable cannot spell a key's case or hyphens.
    is_spelled_exactly: bool,
    /// `None` if it is to be read from the origin's text.
    value: Option<Node>,
}

impl Assignment {
    /// A value that the flag `name` gave, for a dotted path or a JSON Pointer.
    pub fn new(name: impl Into<String>, path: &str, value: impl Into<Node>) -> Self {
        let value = value.into();
        let source = Source::named(name, value.to_string());
        Self { value: Some(value), ..Self::of_flag(source, path) }
    }

    fn of_flag(source: Source, path: &str) -> Self {
        let steps = Key::parse_path(path).iter().map(|key| key.as_str().to_owned()).collect();
        Self { is_spelled_exactly: true, ..Self::of_variable(source, steps) }
    }

    pub(crate) fn of_variable(source: Source, steps: Vec<String>) -> Self {
        Self { origin: source.origin(0..usize::MAX), steps, is_spelled_exactly: false, value: None }
    }

    pub(crate) fn depth(&self) -> usize {
        self.steps.len()
    }

    /// The keys that it sets in `config`, and its value. Both have it as their origin.
    ///
    /// Each step of a variable's name takes the spelling of a key that is there, or that `declared`
    /// lists for the keys above it, ignoring case, `_` and `-`. Any other is in lower case. Text
    /// stays a string where it replaces one, and else is what `parse` makes of it, if anything.
    ///
    /// # Errors
    ///
    /// `variable` if a name fits two keys, or another variable has set the same value.
    pub fn resolve<'d>(
        &self,
        config: &Node,
        declared: impl Fn(&[Key]) -> Vec<&'d str>,
        parse: impl FnOnce(&str) -> Option<Node>,
    ) -> Result<(Vec<Key>, Node), Diagnostic> {
        let (mut keys, mut present) = (Vec::with_capacity(self.steps.len()), Some(config));
        for step in &self.steps {
            let key = if self.is_spelled_exactly {
                step.clone()
            } else {
                self.spelling(step, present, declared(&keys))?
            };
            present = present.and_then(|node| match node.as_object() {
                Some(object) => object.get(&key),
                None => node.pointer(&Step::pointer([Step::Key(&key)])),
            });
            keys.push(Key::from(key).at(self.origin.clone()));
        }
        self.check_for_a_twin(present)?;
        let text = self.origin.text();
        let value = match &self.value {
            Some(value) => value.clone(),
            None if present.is_some_and(|old| old.as_str().is_some()) => text.into(),
            None => parse(text).unwrap_or_else(|| text.into()),
        };
        Ok((keys, value.all_at(&self.origin)))
    }

    fn spelling(
        &self,
        step: &str,
        container: Option<&Node>,
        declared: Vec<&str>,
    ) -> Result<String, Diagnostic> {
        let present = container.and_then(Node::as_object).into_iter().flat_map(Object::keys);
        let known = present.map(Key::as_str).chain(declared);
        let mut fitting: Vec<&str> = known.filter(|key| is_spelling_of(key, step)).collect();
        fitting.sort_unstable();
        fitting.dedup();
        match fitting[..] {
            [] => Ok(step.to_lowercase()),
            [key] => Ok(key.to_owned()),
            [first, second, ..] => Err(self
                .fault(&format!("could mean `{first}` or `{second}`"))
                .with_help("set the one that you mean in a file or with a flag")),
        }
    }

    /// Variables have no order, so of two spellings of one key, neither can be said to win.
    fn check_for_a_twin(&self, present: Option<&Node>) -> Result<(), Diagnostic> {
        let setter = present.and_then(Node::origin).and_then(|origin| origin.source().name());
        match setter {
            Some(other)
                if !self.is_spelled_exactly
                    && other.starts_with('$')
                    && other.matches("__").count() == self.name().matches("__").count() =>
            {
                Err(self.fault(&format!("sets the same value as `{other}`")).with_help("unset one"))
            }
            _ => Ok(()),
        }
    }

    fn name(&self) -> &str {
        self.origin.source().name().unwrap_or_default()
    }

    fn fault(&self, why: &str) -> Diagnostic {
        Diagnostic::error(Code::Variable, format!("`{}` {why}", self.name())).at(&self.origin)
    }
}

impl FromStr for Assignment {
    type Err = Diagnostic;

    fn from_str(flag: &str) -> Result<Self, Diagnostic> {
        match flag.split_once('=') {
            Some((path, text)) if path.starts_with('/') || !path.split('.').any(str::is_empty) => {
                Ok(Self::of_flag(Source::named(format!("--set {path}"), text), path))
            }
            _ => Err(Diagnostic::error(Code::Variable, format!("`{flag}` is not KEY=VALUE"))
                .with_help("write it as in `server.port=81`")),
        }
    }
}

/// Whether the two are one name, but for case, `_` and `-`.
fn is_spelling_of(key: &str, step: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|c| !matches!(c, '_' | '-'))
    }
    if key.is_ascii() && step.is_ascii() {
        let lower = |letter: char| letter.to_ascii_lowercase();
        return letters(key).map(lower).eq(letters(step).map(lower));
    }
    letters(key).flat_map(char::to_lowercase).eq(letters(step).flat_map(char::to_lowercase))
}
