//! `${X}` in strings.

use std::borrow::Cow;

use cfg_tree::{Code, Diagnostic};

use crate::Environment;

impl Environment {
    /// `text` with each `${X}` replaced by the variable's value. `${X:-default}` gives the default
    /// if `X` is unset or empty, and `$${` is a literal `${`. What is put in is not expanded again.
    ///
    /// # Errors
    ///
    /// `variable`, with no place, if one is unset or not Unicode, or a `${` is malformed.
    pub fn expand<'t>(&self, text: &'t str) -> Result<Cow<'t, str>, Diagnostic> {
        if !text.contains("${") {
            return Ok(text.into());
        }
        let (mut expanded, mut rest) = (String::new(), text);
        while let Some((before, after)) = rest.split_once("${") {
            expanded += before;
            if before.ends_with('$') {
                expanded.push('{');
                rest = after;
                continue;
            }
            let (reference, after) =
                after.split_once('}').ok_or_else(|| malformed("this `${` is never closed"))?;
            expanded += self.value_of(reference)?;
            rest = after;
        }
        Ok((expanded + rest).into())
    }

    /// The text for what stands between `${` and `}`.
    fn value_of<'a>(&'a self, reference: &'a str) -> Result<&'a str, Diagnostic> {
        let (name, default) = match reference.split_once(":-") {
            Some((name, default)) => (name, Some(default)),
            None => (reference, None),
        };
        if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            return Err(malformed(&format!("`{name}` is not the name of a variable")));
        }
        if default.is_some_and(|default| default.contains("${")) {
            return Err(malformed(&format!("the default for `{name}` cannot hold a `${{`")));
        }
        let fault = |why| Diagnostic::error(Code::Variable, format!("the variable `{name}` {why}"));
        match (self.get(name), default) {
            (None, Some(default)) => Ok(default),
            (Some(value), Some(default)) if value.is_empty() => Ok(default),
            (Some(value), _) => value.to_str().ok_or_else(|| fault("is not Unicode")),
            (None, None) => Err(fault("is not set")
                .with_help(format!("set it, or give a default, as in `${{{name}:-text}}`"))),
        }
    }
}

fn malformed(message: &str) -> Diagnostic {
    Diagnostic::error(Code::Variable, message)
        .with_help("write `${NAME}` or `${NAME:-default}`, or `$${` for a literal `${`")
}
