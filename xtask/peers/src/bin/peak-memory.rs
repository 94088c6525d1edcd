//! `peak-memory COMMAND...` prints the most bytes that the command held in memory.
//!
//! On Linux a child's figure starts at its parent's, so the parent must be as small as this one.

use std::env;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

fn main() -> Result<()> {
    let mut arguments = env::args_os().skip(1);
    let mut command = Command::new(arguments.next().context("no command")?);
    command.args(arguments).stdout(Stdio::null()).stderr(Stdio::null());
    let used = command.spawn()?.wait4()?;
    ensure!(used.status.success(), "{command:?} ended with {}", used.status);
    ensure!(used.rusage.maxrss > 0, "this system does not report peak memory");
    println!("{}", used.rusage.maxrss);
    Ok(())
}
