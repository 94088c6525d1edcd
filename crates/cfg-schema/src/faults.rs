//! Words and places what is wrong with a schema itself.

use std::fmt;

use cfg_tree::{Code, Diagnostic, Node};
use jsonschema::error::ValidationErrorKind;
use jsonschema::{ReferencingError, ValidationError};

use crate::references::{Reference, References};
use crate::violations::{self, Completeness};

/// `error` is one of compilation.
pub(crate) fn describe(error: &ValidationError<'_>, references: &References) -> Diagnostic {
    match error.kind() {
        ValidationErrorKind::Referencing(cause) => bad_reference(cause, references),
        _ => bad_keyword(error, references),
    }
}

/// The error has a pointer, but does not say into which file.
fn bad_keyword(error: &ValidationError<'_>, references: &References) -> Diagnostic {
    let pointer = error.instance_path().as_str();
    let holders =
        || references.roots().iter().filter_map(|root| Some((root, root.pointer(pointer)?)));
    let holder = holders().find(|(_, node)| node.to_value() == **error.instance());
    let Some((root, node)) = holder.or_else(|| holders().next()) else {
        return invalid(error);
    };
    let errors = std::slice::from_ref(error);
    match violations::describe(errors, root, references, Completeness::Whole).first() {
        Some(first) if !pointer.is_empty() => (first.help().into_iter())
            .fold(invalid(first.message()).at(first.origin()), Diagnostic::with_help),
        _ => invalid(error).at(node.origin()),
    }
}

fn bad_reference(cause: &ReferencingError, references: &References) -> Diagnostic {
    let first = |is_it: &dyn Fn(&Node, &Reference) -> bool| {
        references.schemas().iter().find_map(|schema| {
            references.made_by(schema).iter().find(|reference| is_it(schema, reference))
        })
    };
    if let ReferencingError::Unretrievable { uri, source } = cause
        && let Some(diagnostic) = source.downcast_ref::<Diagnostic>()
    {
        let reference = first(&|schema, reference| {
            references.file_of(schema, reference).is_some_and(|file| file.as_str() == uri)
        });
        return diagnostic.clone().at(reference.and_then(|reference| reference.text.origin()));
    }
    let is_malformed =
        |schema: &Node, reference: &Reference| references.file_of(schema, reference).is_none();
    match first(&|schema, reference| reference.names_nothing || is_malformed(schema, reference)) {
        Some(Reference { keyword, text, .. }) => {
            Diagnostic::error(Code::Schema, format!("the `{keyword}` {text} names nothing"))
                .at(text.origin())
                .with_note(cause.to_string())
        }
        None => invalid(cause),
    }
}

fn invalid(why: impl fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::Schema, format!("the schema is not valid: {why}"))
}
