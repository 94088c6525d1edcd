//! A counter on the terminal, for a batch that turns out to be slow.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use crate::terminal::is_capable;

const PATIENCE: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

pub(crate) struct Progress {
    done: usize,
    /// A walk does not know it.
    total: Option<usize>,
    next_tick: Instant,
    is_terminal: bool,
    is_drawn: bool,
}

impl Progress {
    pub(crate) fn new(total: usize) -> Self {
        let mut progress = Self::without_total();
        progress.total = Some(total);
        progress
    }

    pub(crate) fn without_total() -> Self {
        let is_terminal = is_capable(&io::stderr());
        Self {
            done: 0,
            total: None,
            next_tick: Instant::now() + PATIENCE,
            is_terminal,
            is_drawn: false,
        }
    }

    /// Counts one input. Now and then it flushes `output`, so that a slow batch streams.
    pub(crate) fn advance(&mut self, output: &mut impl Write) -> io::Result<()> {
        self.done += 1;
        let now = Instant::now();
        if now < self.next_tick {
            return Ok(());
        }
        self.next_tick = now + INTERVAL;
        output.flush()?;
        self.draw();
        Ok(())
    }

    /// Sets the count, for a caller that keeps its own pace.
    pub(crate) fn show(&mut self, done: usize) {
        self.done = done;
        if Instant::now() >= self.next_tick {
            self.draw();
        }
    }

    fn draw(&mut self) {
        if self.is_terminal {
            let total = self.total.map(|total| format!(" of {total}")).unwrap_or_default();
            let _ = write!(io::stderr(), "\rloaded {}{total}", self.done);
            self.is_drawn = true;
        }
    }

    /// Clears the line for other output.
    pub(crate) fn hide(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            let _ = io::stderr().write_all(b"\r\x1b[K");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.hide();
    }
}
