//! A file, folder or link in a case, and how it is written to disk.

use std::path::{Component, Path};
use std::{fs, io};

use anyhow::{Context, Result, ensure};

use super::folder::ROOT;

/// The words after a file's name that say how it is saved.
const SAVED_AS: [&str; 6] = ["bom", "cr", "crlf", "latin-1", "utf-16be", "utf-16le"];

#[derive(Debug)]
pub(super) struct Entry {
    pub(super) path: String,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    File { text: String, saved_as: Vec<String> },
    Folder,
    Link { target: String },
}

impl Entry {
    pub(super) fn parse(header: &str) -> Result<Self> {
        let mut path = header.trim();
        let kind = if let Some((name, target)) = path.split_once(" -> ") {
            path = name;
            Kind::Link { target: inside(target)? }
        } else if path.ends_with('/') {
            Kind::Folder
        } else {
            let mut saved_as = Vec::new();
            while let Some((rest, word)) = path.rsplit_once(' ')
                && SAVED_AS.contains(&word)
            {
                saved_as.push(word.to_owned());
                path = rest;
            }
            Kind::File { text: String::new(), saved_as }
        };
        Ok(Self { path: inside(path)?, kind })
    }

    pub(super) fn push_line(&mut self, line: &str) -> Result<()> {
        match &mut self.kind {
            Kind::File { text, .. } => text.extend([line, "\n"]),
            _ => ensure!(line.is_empty(), "`{}` is not a file, so it holds no text", self.path),
        }
        Ok(())
    }

    pub(super) fn is_link(&self) -> bool {
        matches!(self.kind, Kind::Link { .. })
    }

    pub(super) fn write(&self, root: &Path) -> Result<()> {
        let path = root.join(&self.path);
        fs::create_dir_all(path.parent().unwrap_or(root))?;
        match &self.kind {
            Kind::Folder => fs::create_dir_all(path)?,
            Kind::Link { target } => link(&root.join(target), &path)?,
            Kind::File { text, saved_as } => {
                // Blank lines set entries apart, and are no part of the file.
                let mut text = text.trim_end_matches('\n').to_owned();
                if !text.is_empty() {
                    text.push('\n');
                }
                let root = root.to_string_lossy().replace('\\', "/");
                fs::write(path, encode(text.replace(ROOT, &root), saved_as)?)?;
            }
        }
        Ok(())
    }
}

fn inside(path: &str) -> Result<String> {
    let plain = Path::new(path).components().all(|step| matches!(step, Component::Normal(_)));
    ensure!(plain && !path.is_empty(), "`{path}` must be a plain path from the case's root");
    Ok(path.to_owned())
}

fn encode(mut text: String, saved_as: &[String]) -> Result<Vec<u8>> {
    let has = |word: &str| saved_as.iter().any(|each| each == word);
    if has("crlf") {
        text = text.replace('\n', "\r\n");
    } else if has("cr") {
        text = text.replace('\n', "\r");
    }
    if has("bom") {
        text.insert(0, '\u{feff}');
    }
    Ok(if has("utf-16le") {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if has("utf-16be") {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else if has("latin-1") {
        text.chars().map(u8::try_from).collect::<Result<_, _>>().context("not Latin-1")?
    } else {
        text.into_bytes()
    })
}

/// Makes a symbolic link at `path`. On Windows the target must exist first, to tell its kind.
///
/// # Errors
///
/// If the system refuses, as Windows does outside Developer Mode.
pub fn link(target: &Path, path: &Path) -> io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(target, path);
    #[cfg(windows)]
    {
        use std::os::windows::fs::{symlink_dir, symlink_file};
        let target: std::path::PathBuf = target.components().collect();
        let is_folder = path.parent().unwrap_or(path).join(&target).is_dir();
        if is_folder { symlink_dir(target, path) } else { symlink_file(target, path) }
    }
}
