//! The paths to work on: the arguments, then the lines of `--paths-from`.

use std::io::Read;
use std::path::{Path, PathBuf};

use cfg_loader::{Code, Diagnostic, Source, decode_text};

/// A lookup is too little work to hand to a thread, so paths go in blocks of about this size.
pub(crate) const BLOCK_BYTES: usize = 40_000;

pub(crate) struct Inputs<'a> {
    arguments: &'a [PathBuf],
    list: Option<Source>,
}

impl<'a> Inputs<'a> {
    pub(crate) fn read(arguments: &'a [PathBuf], list: Option<&Path>) -> Result<Self, Diagnostic> {
        Ok(Self { arguments, list: list.map(read_list).transpose()? })
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.whole().paths()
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
        let listed = self.lines.split('\n').filter(|line| !line.is_empty()).map(Path::new);
        self.arguments.iter().map(PathBuf::as_path).chain(listed)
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
        && bytes.contains(&0)
        && bytes.iter().filter(|&&byte| byte == 0).count() < bytes.len() / 3
    {
        return Err(has_nuls());
    }
    let list = decode_text(file, bytes)?;
    if list.text().contains('\0') {
        return Err(has_nuls());
    }
    Ok(list)
}
