//! The server's settings, and its main loop.

use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{fmt, thread};

use cfg_loader::{Loader, Reader, Snapshot};
use lsp_types::ServerInfo;

use crate::checked::Checked;
use crate::session::Session;
use crate::transport::{self, Incoming, Output};
use crate::workspace::Loaders;

/// How many messages may wait while the server works. The client then waits too.
const QUEUE: usize = 64;

/// How long a silence counts as a pause in typing.
const PAUSE: Duration = Duration::from_millis(500);

/// A language server for the configs of one loader, or of several.
///
/// The unsaved text of each open file is an overlay in the loaders' reader. Each open config is
/// loaded partially, and again whenever something that it depends on changes. Any other open file
/// is checked through the open configs that extend it.
#[must_use]
pub struct Server {
    loaders: Loaders,
    info: ServerInfo,
}

impl Server {
    /// A server that [loads](cfg_loader::PartialLoader::load_file) each open file whose absolute
    /// path `is_config` accepts.
    pub fn new(loader: Loader, is_config: impl Fn(&Path) -> bool + Send + 'static) -> Self {
        Self::with_reader(loader.reader().clone(), move |file, _| {
            if is_config(file) { Some(loader.partial().load_file(file).into()) } else { None }
        })
    }

    /// A server that loads each open file as `load` does, which gives `None` for one that is no
    /// config. Its loaders must all be [built with](cfg_loader::LoaderBuilder::build_with) `reader`.
    ///
    /// If the choice rests on files, `load` should look at them through the snapshot, so that it is
    /// asked again when they change.
    ///
    /// ```
    /// use cfg_loader::{Loader, Reader};
    ///
    /// let reader = Reader::new();
    /// let build = Loader::builder().project_file("config/build.json").build_with(reader.clone())?;
    /// let lint = Loader::builder().build_with(reader.clone())?;
    /// let server = cfg_lsp::Server::with_reader(reader, move |file, _| {
    ///     if file.ends_with("config/build.json") {
    ///         Some(build.partial().load_project(file.parent()?.parent()?).into())
    ///     } else if file.ends_with("lint.json") {
    ///         Some(lint.partial().load_file(file).into())
    ///     } else {
    ///         None
    ///     }
    /// });
    /// # Ok::<(), cfg_loader::Diagnostic>(())
    /// ```
    pub fn with_reader(
        reader: Reader,
        load: impl Fn(&Path, &Snapshot<'_>) -> Option<Checked> + Send + 'static,
    ) -> Self {
        let loaders = Loaders { reader, load: Box::new(load), fallback: Box::new(|_, _| None) };
        let (name, version) = (env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION"));
        Self { loaders, info: ServerInfo { name: name.into(), version: Some(version.into()) } }
    }

    /// How to load an open file that is not known to be a config, but may be one. The result is
    /// used only while no open config extends the file: a parent alone may break the schema, and
    /// its child knows its dialect better.
    pub fn fallback(
        mut self,
        load: impl Fn(&Path, &Snapshot<'_>) -> Option<Checked> + Send + 'static,
    ) -> Self {
        self.loaders.fallback = Box::new(load);
        self
    }

    /// The tool's name and version. Editors show the name as the source of each diagnostic.
    pub fn info(mut self, name: impl Into<String>, version: impl Into<String>) -> Self {
        self.info = ServerInfo { name: name.into(), version: Some(version.into()) };
        self
    }

    /// [Serves](Self::serve) the client on standard input and output. The loaders' hooks must not
    /// print to standard output.
    ///
    /// # Errors
    ///
    /// As [`serve`](Self::serve).
    pub fn serve_stdio(self) -> io::Result<()> {
        self.serve(io::stdin(), io::stdout())
    }

    /// Serves one client, until it says `exit` or goes away. The work is done on this thread.
    /// Another reads `input`, and ends with `exit` or with the input.
    ///
    /// # Errors
    ///
    /// If the client says `exit` without `shutdown`, for which the protocol wants the exit status 1,
    /// or a stream fails other than by being closed.
    pub fn serve(self, input: impl Read + Send + 'static, output: impl Write) -> io::Result<()> {
        let (sender, messages) = std::sync::mpsc::sync_channel(QUEUE);
        thread::Builder::new()
            .name("lsp input".into())
            .spawn(move || transport::forward(input, &sender))?;
        let mut output = BufWriter::new(output);
        let mut session = Session::new(self.loaders, self.info, Output::new(&mut output));
        match run(&mut session, &messages) {
            Err(error) if is_closed(&error) => Ok(()),
            outcome => outcome,
        }
    }
}

/// Edits are only noted as they come, and loaded when no message waits. So a burst of keystrokes,
/// or of changes on disk, costs one load.
fn run(session: &mut Session<'_>, messages: &Receiver<io::Result<Incoming>>) -> io::Result<()> {
    loop {
        let patience = if session.awaits_a_pause() { PAUSE } else { Duration::MAX };
        let first = match messages.recv_timeout(patience) {
            Ok(message) => message,
            Err(RecvTimeoutError::Timeout) => {
                session.renew_watchers()?;
                continue;
            }
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        };
        for message in std::iter::once(first).chain(messages.try_iter()) {
            if session.handle(message?)?.is_break() {
                return Ok(());
            }
        }
        session.catch_up()?;
    }
}

fn is_closed(error: &io::Error) -> bool {
    use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset};
    matches!(error.kind(), BrokenPipe | ConnectionAborted | ConnectionReset)
}

impl fmt::Debug for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Server").field("name", &self.info.name).finish_non_exhaustive()
    }
}
