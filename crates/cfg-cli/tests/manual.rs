//! Runs each `console` block of the README and `docs/`, and compares what it shows with what
//! `cfgx` prints. `UPDATE_MANUAL=1` in the environment rewrites the blocks instead.
//!
//! A block runs in the repository's root, which it shows as `/repo`. One that starts with `$ cat`
//! runs in an empty folder instead, where each `$ cat` creates the file that it shows.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use cfg_loader::{Disk, NativeDisk};

const OPENING: &str = "```console\n";

#[test]
fn shown_output_is_real() -> Result<()> {
    let root = real(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."))?;
    let mut pages = vec![root.join("README.md")];
    for entry in fs::read_dir(root.join("docs"))? {
        pages.push(entry?.path());
    }
    let mut blocks = 0;
    for page in pages {
        let text = fs::read_to_string(&page)?;
        let mut parts = text.split(OPENING);
        let mut updated = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (shown, rest) = part.split_once("```").context("a block is never closed")?;
            let real =
                replay(shown, &root).with_context(|| format!("in {}:\n{shown}", page.display()))?;
            if real != shown && env::var_os("UPDATE_MANUAL").is_none() {
                bail!("{} shows:\n{shown}\nbut cfgx prints:\n{real}", page.display());
            }
            updated += &format!("{OPENING}{real}```{rest}");
            blocks += 1;
        }
        if updated != text {
            fs::write(&page, updated)?;
        }
    }
    assert!(blocks > 20, "only {blocks} blocks were found");
    Ok(())
}

fn replay(block: &str, repository: &Path) -> Result<String> {
    let scratch = tempfile::tempdir()?;
    let root = if block.starts_with("$ cat ") { real(scratch.path())? } else { repository.into() };
    let mut folder = root.clone();
    let mut transcript = String::new();
    for step in format!("\n{}", block.trim_end()).split("\n$ ").skip(1) {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let words = shlex::split(command).context("bad quoting")?;
        let output = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["cd", path] => {
                folder.push(path);
                String::new()
            }
            ["cat", file] if root != repository => {
                let file = folder.join(file);
                fs::create_dir_all(file.parent().context("no folder")?)?;
                fs::write(file, format!("{shown}\n"))?;
                shown.to_owned()
            }
            ["cfgx", ref arguments @ ..] | ["cargo", "run", "-q", "--", ref arguments @ ..] => {
                portable(&cfgx(arguments, &folder)?, &root)
            }
            _ => bail!("`{command}` cannot be replayed"),
        };
        transcript += format!("$ {command}\n{output}").trim_end();
        transcript += "\n";
    }
    Ok(transcript)
}

/// Both streams, in the order in which a terminal would show them.
fn cfgx(arguments: &[&str], folder: &Path) -> Result<String> {
    let (mut reader, writer) = std::io::pipe()?;
    let mut child = Command::new(env!("CARGO_BIN_EXE_cfgx"))
        .args(arguments)
        .current_dir(folder)
        .stdout(writer.try_clone()?)
        .stderr(writer)
        .spawn()?;
    let mut output = String::new();
    reader.read_to_string(&mut output)?;
    child.wait()?;
    Ok(output)
}

fn portable(output: &str, root: &Path) -> String {
    let root = root.display().to_string();
    if !cfg!(windows) {
        return output.replace(&root, "/repo");
    }
    // A backslash between two names is a separator. The manual's other ones follow a mark.
    let output = output.replace(&root.replace('\\', r"\\"), "/repo").replace(&root, "/repo");
    let mut portable = String::new();
    let mut characters = output.chars().peekable();
    while let Some(character) = characters.next() {
        if character == '\\' && portable.ends_with(|c: char| c.is_alphanumeric() || c == '.') {
            characters.next_if_eq(&'\\');
            portable.push('/');
        } else {
            portable.push(character);
        }
    }
    portable
}

fn real(path: &Path) -> Result<PathBuf> {
    Ok(NativeDisk::new().real_path(path).context("it does not exist")?.into_owned())
}
