//! One file's config under an array, for `explain --array`.

use std::io::{self, Write};
use std::path::Path;

use cfg_loader::array::{ConfigArray, Effect, History};
use cfg_loader::{Renderer, join, printable};

use super::source::{self, ArrayArgs};
use crate::failure::Failure;
use crate::options::DialectArgs;
use crate::terminal::Terminal;

pub(crate) struct FileHistory {
    pub(crate) history: History,
    /// A line for each entry that applies.
    entries: Vec<String>,
}

impl FileHistory {
    /// If `file` has no config, this complains and gives none.
    pub(crate) fn load(
        config: &Path,
        file: &Path,
        args: &ArrayArgs,
        dialect: &DialectArgs,
        terminal: &mut Terminal,
    ) -> Result<Option<Self>, Failure> {
        let DialectArgs { preset, spec, schema, assignments, .. } = dialect;
        let loads =
            preset.is_some() || spec.is_some() || schema.is_some() || !assignments.is_empty();
        if loads && args.at.is_none() {
            let message = "`--preset`, `--spec`, `--schema` and `--set` do nothing to a bare array";
            terminal
                .complain(message, Some("with `--at POINTER`, they load the config that holds it"));
            return Ok(None);
        }
        let array = source::load(config, args, dialect, terminal)?;
        let path = join(terminal.working_folder(), file);
        let lookup = array.lookup(&path);
        let Some(history) = lookup.history()? else {
            let message = format!("`{}` has no config: it is {}", file.display(), lookup.status());
            terminal.complain(&message, Some("`cfgx match --why` tells why"));
            return Ok(None);
        };
        Ok(Some(Self { history, entries: applied_entries(&array, &path, &terminal.renderer()) }))
    }

    pub(crate) fn write_entries(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "Entries, each over the one before:")?;
        self.entries.iter().try_for_each(|line| writeln!(out, "  {}", printable(line)))
    }
}

fn applied_entries(array: &ConfigArray, file: &Path, renderer: &Renderer) -> Vec<String> {
    let causes = array.why(file);
    let applied =
        causes.iter().filter(|cause| matches!(cause.effect, Effect::Matches | Effect::Adds));
    applied.map(|cause| super::answer::placed(renderer, cause.origin(), cause)).collect()
}
