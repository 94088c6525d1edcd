//! `set` and `unset`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use cfg_edit::{Edit, EditError, Editor, parse_value};
use cfg_loader::printable;

use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::options::{DialectArgs, Subject};
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct SetArgs {
    #[command(flatten)]
    edit: EditArgs,
    /// JSON5 if it parses as such, and else a string
    #[arg(allow_hyphen_values = true)]
    value: String,
}

#[derive(Debug, clap::Args)]
pub(crate) struct EditArgs {
    /// A config file or a project folder
    path: PathBuf,
    /// A JSON Pointer or a dotted path into the merged config; in a list, - is the end
    pointer: String,
    /// Change the file that wrote the value, in place of the entry file
    #[arg(long)]
    at_origin: bool,
    /// Print the diff, and write nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    dialect: DialectArgs,
}

pub(crate) fn set(args: &SetArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let edit = editor(&args.edit, terminal)?.set(&args.edit.pointer, parse_value(&args.value))?;
    finish(&edit, &args.edit, terminal)
}

pub(crate) fn unset(args: &EditArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let edit = editor(args, terminal)?.unset(&args.pointer)?;
    finish(&edit, args, terminal)
}

fn editor(args: &EditArgs, terminal: &Terminal) -> Result<Editor, Failure> {
    let loaders = Loaders::new(&args.dialect, terminal.working_folder())?;
    let path = terminal.working_folder().join(&args.path);
    let editor = if !args.subject.is_source {
        Editor::new(loaders.loader_of(&path, args.subject).map_err(|(_, error)| error)?, path)
    } else if let Some(owners) = loaders.owners()? {
        let loaded = loaders.load_partial(&args.path, args.subject);
        let Some(owner) = &loaded.config else {
            return Err(Failure::Diagnostics(loaded.into_diagnostics()));
        };
        Editor::new(owners.loader(), owner.entry().file())
    } else {
        Editor::for_source(loaders.main(), path)
    };
    Ok(editor.at_origin(args.at_origin))
}

fn finish(edit: &Edit, args: &EditArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    edit.config().warnings().iter().for_each(|warning| terminal.report(warning));
    for error in edit.remaining_errors() {
        terminal
            .report(&error.clone().into_warning().with_note("the config had this fault before"));
    }
    if terminal.exit_code() != ExitCode::SUCCESS {
        terminal.complain("warnings are denied, so nothing was written", None);
        return Ok(());
    }
    let name = terminal.renderer().path(edit.file());
    if args.dry_run {
        return edit
            .diff(&name)
            .split_inclusive('\n')
            .try_for_each(|line| print_line(line, terminal));
    }
    edit.write()?;
    if edit.is_empty() {
        return Ok(writeln!(terminal, "nothing to change")?);
    }
    let verb = if edit.creates_file() { "created" } else { "changed" };
    Ok(writeln!(terminal, "{verb} {name}")?)
}

/// Keeps tabs, the line's end and a byte-order mark, which `patch` needs and which steer no terminal.
fn print_line(line: &str, terminal: &mut Terminal) -> Result<(), Failure> {
    const KEPT: [char; 2] = ['\t', '\u{feff}'];
    let content = line.strip_suffix("\r\n").or(line.strip_suffix('\n')).unwrap_or(line);
    for piece in content.split_inclusive(KEPT) {
        let text = piece.trim_end_matches(KEPT);
        write!(terminal, "{}{}", printable(text), &piece[text.len()..])?;
    }
    Ok(write!(terminal, "{}", &line[content.len()..])?)
}

impl From<EditError> for Failure {
    fn from(error: EditError) -> Self {
        Self::Diagnostics(error.errors().to_vec())
    }
}
