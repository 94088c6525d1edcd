//! The paths to work on: the arguments, then the lines of `--paths-from`.

use std::borrow::Cow;
use std::io::Read;
use std::path::{Path, PathBuf};

use cfg_loader::{Code, Diagnostic, Source, decode_text};
use memchr::{memchr, memchr_iter};

/// A lookup is too little work to hand to a thread, so paths go in blocks of about this size.
/// With larger ones, mimalloc gives each thread megabytes for the blocks' output.
pub(crate) const BLOCK_BYTES: usize = 20_000;

pub(crate) struct Inputs<'a> {
    arguments: &'a [PathBuf],
    list: Option<Source>,
}

impl<'a> Inputs<'a> {
    pub(crate) fn read(arguments: &'a [PathBuf], list: Option<&Path>) -> Result<Self, Diagnostic> {
        Ok(Self { arguments, list: list.map(read_list).transpose()? })
    }

    pub(crate) fn paths(&self) -> Vec<&Path> {
        // Counted first, since a list that grows leaves large blocks behind.
        let mut paths = Vec::with_capacity(self.whole().paths().count());
        paths.extend(self.whole().paths());
        paths
    }

    /// The paths in blocks, so that threads can share the splitting of lines.
    pub(crate) fn blocks(&self) -> Vec<Block<'_>> {
        let Block { mut arguments, mut lines } = self.whole();
        let mut blocks = Vec::new();
        while !(arguments.is_empty() && lines.is_empty()) {
            let least = lines.ceil_char_boundary(BLOCK_BYTES);
            let end = lines[least..].find('\n').map_or(lines.len(), |at| least + at + 1);
            blocks.push(Block { arguments, lines: &lines[..end] });
            (arguments, lines) = (&[], &lines[end..]);
        }
        blocks
    }

    fn whole(&self) -> Block<'_> {
        Block { arguments: self.arguments, lines: self.list.as_ref().map_or("", Source::text) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    arguments: &'a [PathBuf],
    lines: &'a str,
}

impl<'a> Block<'a> {
    /// Empty lines are skipped.
    pub(crate) fn paths(self) -> impl Iterator<Item = &'a Path> {
        self.arguments.iter().map(PathBuf::as_path).chain(self.listed().map(Path::new))
    }

    /// Each path with its text, which for a line of the list costs nothing.
    pub(crate) fn paths_with_text(self) -> impl Iterator<Item = (&'a Path, Cow<'a, str>)> {
        let arguments = self.arguments.iter().map(|path| (&**path, path.to_string_lossy()));
        arguments.chain(self.listed().map(|line| (line.as_ref(), line.into())))
    }

    fn listed(self) -> impl Iterator<Item = &'a str> {
        let mut start = 0;
        let ends = memchr_iter(b'\n', self.lines.as_bytes()).chain([self.lines.len()]);
        let lines = ends.map(move |end| &self.lines[std::mem::replace(&mut start, end + 1)..end]);
        lines.filter(|line| !line.is_empty())
    }
}

fn read_list(file: &Path) -> Result<Source, Diagnostic> {
    let mut bytes = Vec::new();
    let opened: std::io::Result<Box<dyn Read>> = match file.to_str() {
        Some("-") => Ok(Box::new(std::io::stdin())),
        _ => std::fs::File::open(file).map(|file| Box::new(file) as _),
    };
    let fault = |code, why: &str| {
        let message = format!("cannot read the list of paths `{}`: {why}", file.display());
        Diagnostic::error(code, message)
    };
    let read = opened.and_then(|mut list| list.read_to_end(&mut bytes));
    read.map_err(|error| fault(Code::Io, &error.to_string()))?;
    let has_nuls = || {
        fault(Code::Encoding, "it has NUL characters").with_help("write one path a line, as UTF-8")
    };
    // Windows PowerShell's `>` writes UTF-16, which has a mark or many zeros. What `find -print0`
    // writes has neither, but could pass for it.
    if !matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
        && memchr(0, &bytes).is_some()
        && bytes.iter().filter(|&&byte| byte == 0).count() < bytes.len() / 3
    {
        return Err(has_nuls());
    }
    let list = decode_text(file, bytes)?;
    if memchr(0, list.text().as_bytes()).is_some() {
        return Err(has_nuls());
    }
    Ok(list)
}
