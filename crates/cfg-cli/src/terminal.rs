//! Standard output and error, and the manners of writing to them.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use cfg_loader::{Diagnostic, Renderer, Severity, printable};

/// People read no more of one file's errors, or of its warnings. The rest are counted.
const MOST_PER_FILE: usize = 60;

/// Writing to it writes buffered standard output.
#[derive(Debug)]
pub(crate) struct Terminal {
    output: BufWriter<Stdout>,
    working_folder: PathBuf,
    has_failed: bool,
    denies_warnings: bool,
    /// How many diagnostics each file has had, by the word for their severity.
    counts: BTreeMap<(PathBuf, &'static str), usize>,
}

impl Terminal {
    pub(crate) fn new(denies_warnings: bool) -> Self {
        Self {
            output: BufWriter::with_capacity(1 << 16, io::stdout()),
            working_folder: std::env::current_dir().unwrap_or_default(),
            has_failed: false,
            denies_warnings,
            counts: BTreeMap::new(),
        }
    }

    pub(crate) fn working_folder(&self) -> &Path {
        &self.working_folder
    }

    /// A renderer for what goes to standard output.
    pub(crate) fn renderer(&self) -> Renderer {
        Renderer::new().relative_to(&self.working_folder).color(wants_color(&io::stdout()))
    }

    /// Draws a diagnostic on standard error. An error makes the exit status 1.
    pub(crate) fn report(&mut self, diagnostic: &Diagnostic) {
        let is_error = diagnostic.severity() == Severity::Error;
        self.has_failed |= is_error || self.denies_warnings;
        if let Some(file) = diagnostic.file() {
            let kind = if is_error { "error" } else { "warning" };
            let count = self.counts.entry((file.to_owned(), kind)).or_default();
            *count += 1;
            if *count > MOST_PER_FILE {
                return;
            }
        }
        let drawing = self.renderer().color(wants_color(&io::stderr())).render(diagnostic);
        self.write_error(&format!("{drawing}\n\n"));
    }

    /// Says how many diagnostics [`report`](Self::report) has left out.
    pub(crate) fn count_the_rest(&mut self) {
        for ((file, kind), count) in std::mem::take(&mut self.counts) {
            if let Some(rest @ 1..) = count.checked_sub(MOST_PER_FILE) {
                let (file, plural) =
                    (self.renderer().path(&file), if rest == 1 { "" } else { "s" });
                self.write_error(&format!(
                    "note: `{file}` has {rest} more {kind}{plural}; `--format jsonl` lists all\n\n"
                ));
            }
        }
    }

    /// Counts a warning that a record has told of.
    pub(crate) fn note_a_warning(&mut self) {
        self.has_failed |= self.denies_warnings;
    }

    /// Reports an error that is about the command itself, and no file.
    pub(crate) fn complain(&mut self, message: &str, help: Option<&str>) {
        self.has_failed = true;
        let help = help.map(|help| format!("  = help: {}\n", printable(help))).unwrap_or_default();
        self.write_error(&format!("error: {}\n{help}", printable(message)));
    }

    /// Makes the exit status 1, for a failure that a record has told of.
    pub(crate) fn fail(&mut self) {
        self.has_failed = true;
    }

    pub(crate) fn exit_code(&self) -> ExitCode {
        ExitCode::from(u8::from(self.has_failed))
    }

    /// Writes to standard error. Any text from a user's files must be printable already.
    pub(crate) fn write_error(&mut self, text: &str) {
        // Flushed first to keep the two streams in order. A failure there recurs at the next
        // write, and there is nowhere to tell of one here.
        let _ = self.output.flush();
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

/// Whether escape sequences may be sent to a stream.
pub(crate) fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub(crate) fn wants_color(stream: &impl IsTerminal) -> bool {
    is_capable(stream) && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
