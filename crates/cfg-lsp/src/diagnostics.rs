//! Publishing diagnostics.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use cfg_loader::{Origin, printable};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, NumberOrString, PublishDiagnosticsParams, Range,
};

use crate::client::file_of;
use crate::finding::Finding;
use crate::uri;
use crate::workspace::Workspace;

/// What the client shows, by real path: for each URI of the file, the last that was published.
#[derive(Default)]
pub(crate) struct Published(BTreeMap<PathBuf, Vec<PublishDiagnosticsParams>>);

impl Published {
    /// What to publish for a file whose findings may have changed. Each version of an open file is
    /// answered, even if its diagnostics are as before.
    pub(crate) fn update(
        &mut self,
        workspace: &Workspace,
        real: &Path,
        source: &str,
    ) -> Vec<PublishDiagnosticsParams> {
        let old = self.0.remove(real).unwrap_or_default();
        let new = wanted(workspace, real, source);
        let gone = old.iter().filter(|old| !new.iter().any(|new| new.uri == old.uri));
        let cleared = gone.map(|old| PublishDiagnosticsParams::new(old.uri.clone(), vec![], None));
        let updates = cleared.chain(new.iter().filter(|new| !old.contains(new)).cloned()).collect();
        if !new.is_empty() {
            self.0.insert(real.to_owned(), new);
        }
        updates
    }
}

fn wanted(workspace: &Workspace, real: &Path, source: &str) -> Vec<PublishDiagnosticsParams> {
    let open: Vec<_> = workspace.open_at(real).collect();
    let mut findings = distinct_findings(workspace, real);
    // A closed file shows its own faults, but not those that only pass through it.
    findings.retain(|finding| !finding.is_elsewhere || !open.is_empty());
    let diagnostics: Vec<_> = findings.iter().map(|it| convert(workspace, it, source)).collect();
    let params = |uri, version| PublishDiagnosticsParams::new(uri, diagnostics.clone(), version);
    if open.is_empty() && !diagnostics.is_empty() {
        return Vec::from_iter(uri::of_path(real).map(|uri| params(uri, None)));
    }
    open.iter().map(|document| params(document.uri.clone(), Some(document.version))).collect()
}

/// The findings in a file, each once however many configs inherit it.
pub(crate) fn distinct_findings<'a>(workspace: &'a Workspace, real: &Path) -> Vec<&'a Finding> {
    let mut seen = BTreeSet::new();
    let mut findings = workspace.findings_in(real);
    findings.retain(|Finding { diagnostic, range, .. }| {
        let fault = (diagnostic.file(), diagnostic.origin().map(|origin| origin.range().start));
        seen.insert((range.start, range.end, diagnostic.message(), fault))
    });
    findings
}

pub(crate) fn convert(workspace: &Workspace, finding: &Finding, source: &str) -> Diagnostic {
    let (client, diagnostic) = (&workspace.client, &finding.diagnostic);
    let locate = |origin: &Origin| workspace.location(file_of(origin)?, client.range(origin));
    let fault = match (diagnostic.origin(), diagnostic.file()) {
        (Some(origin), _) if finding.is_elsewhere => locate(origin),
        (None, Some(file)) if finding.is_elsewhere => workspace.location(file, Range::default()),
        _ => None,
    };
    let labels = diagnostic.labels().iter().map(|label| (locate(&label.origin), &*label.message));
    let related: Vec<_> = std::iter::once((fault, diagnostic.message()))
        .chain(labels)
        .filter_map(|(location, message)| {
            let message = printable(message).into_owned();
            Some(DiagnosticRelatedInformation { location: location?, message })
        })
        .collect();
    Diagnostic {
        range: finding.range,
        severity: Some(finding.severity()),
        code: Some(NumberOrString::String(diagnostic.code().as_str().into())),
        source: Some(source.into()),
        message: finding.message(client),
        related_information: if related.is_empty() { None } else { Some(related) },
        ..Diagnostic::default()
    }
}
