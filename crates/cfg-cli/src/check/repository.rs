//! `check` of every config below some folders.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use cfg_check::{Check, Note, Preset, Survey, Unreadable};
use cfg_loader::{Code, Diagnostic, Severity};
use serde::Serialize;

use super::output::Format;
use super::summary::summary;
use super::tally::Tally;
use crate::failure::Failure;
use crate::progress::Progress;
use crate::records::{self, Record};
use crate::terminal::Terminal;

/// Nobody reads more of the names that are odd in one way.
const MOST_NAMES: usize = 5;

/// One config, or one folder that could not be read.
struct Entry<'a> {
    path: &'a Path,
    preset: Option<Preset>,
    errors: &'a [Diagnostic],
    warnings: &'a [Diagnostic],
    notes: &'a [Note],
}

#[derive(Serialize)]
struct NoteRecord {
    code: &'static str,
    message: String,
}

#[derive(Serialize)]
struct EntryRecord<'a> {
    #[serde(flatten)]
    record: Record<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<NoteRecord>,
}

pub(super) fn run(
    check: &Check,
    folders: &[&Path],
    format: Format,
    terminal: &mut Terminal,
) -> Result<(), Failure> {
    let mut progress = Progress::without_total();
    // The process is about to end, and freeing costs time.
    let survey = ManuallyDrop::new(check.run_with_progress(folders, |count| progress.show(count))?);
    drop(progress);

    let working_folder = terminal.working_folder().to_owned();
    let entries = entries(&survey, &working_folder);
    let mut tally = Tally::default();
    for entry in &entries {
        if format == Format::Jsonl {
            write_record(entry, terminal)?;
        } else {
            entry.warnings.iter().chain(entry.errors).for_each(|each| tally.add(entry.path, each));
        }
    }
    let faults = tally.into_diagnostics("configs");
    format.faults(&faults, terminal)?;
    note_names(&survey.broken_links, "is a broken link", format, terminal)?;
    note_names(&survey.not_utf8, "has a name that is not UTF-8", format, terminal)?;
    if entries.is_empty() {
        let help = "ignored files and `node_modules` are skipped; name a file to check it anyway";
        return Err(Diagnostic::error(Code::Io, "found no config to check").with_help(help).into());
    }
    let warnings = faults.iter().filter(|fault| fault.severity() == Severity::Warning).count();
    Ok(format.summary(&summary(&survey, warnings), terminal)?)
}

fn entries<'a>(survey: &'a Survey, working_folder: &Path) -> Vec<Entry<'a>> {
    let configs = survey.configs.iter().map(|config| Entry {
        path: config.input.path(),
        preset: config.input.preset(),
        errors: &config.errors,
        warnings: &config.warnings,
        notes: &config.notes,
    });
    let folders = survey.unreadable.iter().map(|Unreadable { path, error, .. }| Entry {
        path,
        preset: None,
        errors: std::slice::from_ref(error),
        warnings: &[],
        notes: &[],
    });
    let mut entries: Vec<_> = configs.chain(folders).collect();
    entries.sort_by_key(|entry| entry.path.as_os_str());
    for entry in &mut entries {
        entry.path = shown(entry.path, working_folder);
    }
    entries
}

fn shown<'a>(path: &'a Path, working_folder: &Path) -> &'a Path {
    match path.strip_prefix(working_folder) {
        Ok(below) if below.as_os_str().is_empty() => Path::new("."),
        Ok(below) => below,
        Err(_) => path,
    }
}

fn write_record(entry: &Entry<'_>, terminal: &mut Terminal) -> io::Result<()> {
    let &Entry { path, preset, errors, warnings, notes } = entry;
    if !errors.is_empty() {
        terminal.fail();
    }
    if !warnings.is_empty() {
        terminal.note_a_warning();
    }
    let status = if errors.is_empty() { "ok" } else { "error" };
    let note = |note: &Note| NoteRecord { code: note.code(), message: note.to_string() };
    let preset = preset.map(Preset::name);
    let record = Record { preset, errors, warnings, ..Record::new(path, status) };
    let line = records::json(&EntryRecord { record, notes: notes.iter().map(note).collect() })?;
    writeln!(terminal, "{line}")
}

fn note_names(
    paths: &[PathBuf],
    what: &str,
    format: Format,
    terminal: &mut Terminal,
) -> io::Result<()> {
    for (index, path) in paths.iter().take(MOST_NAMES).enumerate() {
        let mut note = format!("`{}` {what}", shown(path, terminal.working_folder()).display());
        if index + 1 == MOST_NAMES && paths.len() > MOST_NAMES {
            note += &format!(", like {} more", paths.len() - MOST_NAMES);
        }
        format.note(&note, terminal)?;
    }
    Ok(())
}
