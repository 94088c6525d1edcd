//! From a load's diagnostics to the places at which an editor shows them.
//!
//! A fault shows where it is, and on each `extends` value on the way there. If `app.json` extends
//! `web.json`, which extends a broken `base.json`, one diagnostic gives three findings. A fault that
//! no `extends` leads to, as in a schema or a rig, shows at the start of the config instead.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cfg_loader::{Config, Diagnostic, Origin, Severity, printable};
use lsp_types::{DiagnosticSeverity, Range};

use crate::client::{Client, file_of};

/// One diagnostic at one of its places.
pub(crate) struct Finding {
    pub(crate) diagnostic: Diagnostic,
    pub(crate) range: Range,
    /// Whether the fault itself is in another file.
    pub(crate) is_elsewhere: bool,
}

/// The findings of one load, by the real path of their file.
pub(crate) type Findings = BTreeMap<PathBuf, Vec<Finding>>;

/// The findings of the config whose real path is `entry`.
pub(crate) fn findings(
    config: &Config,
    diagnostics: &[Diagnostic],
    entry: &Path,
    client: &Client,
) -> Findings {
    let mut findings = Findings::new();
    for diagnostic in diagnostics {
        let mut add = |file: &Path, origin: Option<&Origin>, is_elsewhere| {
            let range = origin.map(|origin| client.range(&first_line(origin))).unwrap_or_default();
            let finding = Finding { diagnostic: diagnostic.clone(), range, is_elsewhere };
            findings.entry(file.to_owned()).or_default().push(finding);
        };
        let mut files = Vec::new();
        match (diagnostic.origin().and_then(file_of), diagnostic.file()) {
            (Some(file), _) => {
                add(file, diagnostic.origin(), false);
                files.push(file);
            }
            (None, Some(file)) if is_layer(config, file) => {
                add(file, None, false);
                files.push(file);
            }
            _ => {}
        }
        // From the fault outwards, since with inline parents a file has several links.
        for link in diagnostic.chain().iter().rev() {
            if let Some(file) = file_of(link).filter(|file| !files.contains(file)) {
                add(file, Some(link), true);
                files.push(file);
            }
        }
        if !files.contains(&entry) {
            add(entry, None, diagnostic.file() != Some(entry));
        }
    }
    findings
}

fn is_layer(config: &Config, file: &Path) -> bool {
    config.layers().iter().any(|layer| layer.real_file() == Some(file))
}

/// A fault of an object would otherwise underline all of it, and hide the faults inside.
fn first_line(origin: &Origin) -> Origin {
    let line = origin.text().lines().next().unwrap_or_default();
    let start = origin.range().start;
    origin.source().origin(start..start + line.len())
}

impl Finding {
    /// What is wrong and what to do, with the place of a fault that is elsewhere.
    pub(crate) fn message(&self, client: &Client) -> String {
        let diagnostic = &self.diagnostic;
        let mut message = match (diagnostic.origin(), diagnostic.file()) {
            (Some(origin), _) if self.is_elsewhere => format!("in {}: ", client.place(origin)),
            (None, Some(file)) if self.is_elsewhere => format!("in {}: ", client.name(file)),
            _ => String::new(),
        };
        message += &printable(diagnostic.message());
        for note in diagnostic.notes() {
            message += &format!("\nnote: {}", printable(note));
        }
        if let Some(help) = diagnostic.help() {
            message += &format!("\nhelp: {}", printable(help));
        }
        message
    }

    pub(crate) fn severity(&self) -> DiagnosticSeverity {
        match self.diagnostic.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            _ => DiagnosticSeverity::WARNING,
        }
    }
}
