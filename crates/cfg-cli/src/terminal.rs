//! Standard output and error, and the manners of writing to them.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use cfg_loader::{Diagnostic, Renderer, Severity, printable};

/// Writing to it writes buffered standard output.
#[derive(Debug)]
pub(crate) struct Terminal {
    output: BufWriter<Stdout>,
    working_folder: PathBuf,
    has_failed: bool,
}

impl Terminal {
    pub(crate) fn new() -> Self {
        Self {
            output: BufWriter::with_capacity(1 << 16, io::stdout()),
            working_folder: std::env::current_dir().unwrap_or_default(),
            has_failed: false,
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
        self.has_failed |= diagnostic.severity() == Severity::Error;
        let drawing = self.renderer().color(wants_color(&io::stderr())).render(diagnostic);
        self.write_error(&format!("{drawing}\n\n"));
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

    fn write_error(&mut self, text: &str) {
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
