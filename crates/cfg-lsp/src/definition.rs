//! Going to a parent, or to an overridden value.

use cfg_loader::{Layer, Origin};
use lsp_types::{GotoDefinitionResponse, Location, Range, TextDocumentPositionParams};

use crate::client::file_of;
use crate::cursor::{self, Setting, Subject};
use crate::workspace::Workspace;

/// The answer of the file's own config, or else of the first open config that extends it.
pub(crate) fn definition(
    workspace: &Workspace,
    params: &TextDocumentPositionParams,
) -> Option<GotoDefinitionResponse> {
    let file = &workspace.document(&params.text_document.uri)?.loaded.real;
    let locations = workspace.loads_of(file).into_iter().find_map(|loaded| {
        let config = loaded.config.as_ref()?;
        let locations = match cursor::at(config, file, params.position, &workspace.client)?.subject
        {
            Subject::Parents(parents) => {
                parents.into_iter().filter_map(|parent| start_of(workspace, parent)).collect()
            }
            Subject::Setting(setting) => {
                Vec::from_iter(overridden(&setting).and_then(|origin| locate(workspace, origin)))
            }
        };
        if locations.is_empty() { None } else { Some(locations) }
    });
    locations.map(GotoDefinitionResponse::Array)
}

/// The next older value in the history. Containers that were merged displaced nothing and are not
/// in it, so for those it is what an earlier layer has in the same place.
fn overridden<'a>(setting: &'a Setting<'_>) -> Option<&'a Origin> {
    let Setting { explanation, written, earlier } = setting;
    let history = std::iter::once(&explanation.value).chain(&explanation.overrides);
    let older = history.skip_while(|value| value.origin() != written.origin()).skip(1);
    let origins = older.chain(earlier.iter().copied()).filter_map(|value| value.origin());
    origins.into_iter().find(|origin| file_of(origin).is_some())
}

fn start_of(workspace: &Workspace, parent: &Layer) -> Option<Location> {
    match parent.written().origin() {
        Some(origin) => {
            let start = origin.range().start;
            locate(workspace, &origin.source().origin(start..start))
        }
        None => workspace.location(parent.file(), Range::default()),
    }
}

fn locate(workspace: &Workspace, origin: &Origin) -> Option<Location> {
    workspace.location(file_of(origin)?, workspace.client.range(origin))
}
