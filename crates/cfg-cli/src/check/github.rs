//! Annotations for GitHub Actions.
//!
//! Each is one line that starts with our own command, and the runner reads one command a line. So
//! text with no line break in it cannot start another.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use cfg_loader::{Diagnostic, Severity, printable};

use crate::terminal::Terminal;

pub(super) fn annotate(diagnostic: &Diagnostic, terminal: &mut Terminal) -> io::Result<()> {
    let level = if diagnostic.severity() == Severity::Error {
        terminal.fail();
        "error"
    } else {
        terminal.note_a_warning();
        "warning"
    };
    let mut properties = format!("title=cfgx {}", diagnostic.code());
    if let Some(file) = diagnostic.file() {
        properties += &format!(",file={}", property(&in_checkout(file, terminal)));
        if let Some(origin) = diagnostic.origin() {
            properties += &format!(",line={},col={}", origin.line(), origin.column());
        }
    }
    let mut lines = vec![data(diagnostic.message())];
    lines.extend(diagnostic.notes().iter().map(|note| format!("note: {}", data(note))));
    lines.extend(diagnostic.help().map(|help| format!("help: {}", data(help))));
    writeln!(terminal, "::{level} {properties}::{}", lines.join("%0A"))
}

pub(super) fn notice(message: &str, terminal: &mut Terminal) -> io::Result<()> {
    writeln!(terminal, "::notice title=cfgx::{}", data(message))
}

/// GitHub wants a path from the top of the checkout, whichever folder a step runs in.
fn in_checkout(file: &Path, terminal: &Terminal) -> String {
    let checkout = std::env::var_os("GITHUB_WORKSPACE").map(PathBuf::from);
    let checkout = checkout.filter(|top| top.is_absolute() && file.starts_with(top));
    let top = checkout.as_deref().unwrap_or(terminal.working_folder());
    let path = file.strip_prefix(top).unwrap_or(file).to_string_lossy();
    path.replace(std::path::MAIN_SEPARATOR, "/")
}

fn data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
