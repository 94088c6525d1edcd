//! Quick fixes.

use cfg_loader::printable;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Location, TextEdit,
    WorkspaceEdit,
};

use crate::client::file_of;
use crate::diagnostics::{convert, distinct_findings};
use crate::finding::Finding;
use crate::workspace::Workspace;

/// The fixes of the faults that the range touches. They come from the text as it is now, and not
/// from the client's copy of a diagnostic, which may be older.
pub(crate) fn fixes(
    workspace: &Workspace,
    CodeActionParams { text_document, range, context, .. }: &CodeActionParams,
    source: &str,
) -> Option<Vec<CodeActionOrCommand>> {
    let document = workspace.document(&text_document.uri)?;
    let kinds = [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY];
    if context.only.as_ref().is_some_and(|only| !only.iter().any(|kind| kinds.contains(kind))) {
        return None;
    }
    let mut findings = distinct_findings(workspace, &document.loaded.real);
    findings.retain(|it| {
        !it.is_elsewhere && it.range.start <= range.end && range.start <= it.range.end
    });
    let action = |finding: &Finding| {
        let replacement = finding.diagnostic.replacement()?;
        let file = file_of(&replacement.origin)?;
        let Location { mut uri, range } =
            workspace.location(file, workspace.client.range(&replacement.origin))?;
        if file == document.loaded.real {
            uri = document.uri.clone();
        }
        let title = match (replacement.origin.text(), replacement.text.as_str()) {
            ("", new) => format!("Insert {new}"),
            (old, "") => format!("Remove {old}"),
            (_, new) => format!("Change to {new}"),
        };
        let edit = TextEdit::new(range, replacement.text);
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: printable(&title).into_owned(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![convert(workspace, finding, source)]),
            edit: Some(WorkspaceEdit::new([(uri, vec![edit])].into())),
            is_preferred: Some(true),
            ..CodeAction::default()
        }))
    };
    Some(findings.into_iter().filter_map(action).collect())
}
