//! A failed load, as data from which JavaScript makes an error of its own realm.

use cfg_loader::{Diagnostic, LoadError, Origin, Renderer};
use napi_derive::napi;
use serde_json::json;

/// A message shows this many errors. Its data has them all.
const MOST_RENDERED: usize = 20;

#[napi(object, object_from_js = false)]
pub struct Failure {
    pub is_missing: bool,
    /// As JSON.
    pub diagnostics: String,
    /// The errors with their source lines, for people.
    pub rendered: String,
    /// The text at which the first error points.
    pub excerpt: Option<String>,
}

impl From<&LoadError> for Failure {
    fn from(error: &LoadError) -> Self {
        let (errors, renderer) = (error.errors(), Renderer::new().color(false));
        let shown = errors.iter().take(MOST_RENDERED);
        let mut rendered: Vec<String> = shown.map(|each| renderer.render(each)).collect();
        if errors.len() > MOST_RENDERED {
            rendered.push(format!("and {} more", errors.len() - MOST_RENDERED));
        }
        Self {
            is_missing: error.is_missing(),
            diagnostics: records(errors),
            rendered: rendered.join("\n"),
            excerpt: errors.first().and_then(Diagnostic::origin).map(Origin::text).map(Into::into),
        }
    }
}

/// The JSON that `cfgx` prints for diagnostics.
pub(crate) fn records(diagnostics: &[Diagnostic]) -> String {
    json!(diagnostics).to_string()
}
