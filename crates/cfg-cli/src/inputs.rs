//! The paths to work on: the arguments, then the lines of `--paths-from`.

use std::io::Read;
use std::path::{Path, PathBuf};

use cfg_loader::{Code, Diagnostic};

pub(crate) struct Inputs<'a> {
    arguments: &'a [PathBuf],
    list: String,
}

impl<'a> Inputs<'a> {
    pub(crate) fn read(arguments: &'a [PathBuf], list: Option<&Path>) -> Result<Self, Diagnostic> {
        Ok(Self { arguments, list: list.map(read_list).transpose()?.unwrap_or_default() })
    }

    /// Empty lines are skipped.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        let lines = self.list.trim_start_matches('\u{feff}').split('\n');
        let listed = lines.filter(|line| !line.is_empty()).map(Path::new);
        self.arguments.iter().map(PathBuf::as_path).chain(listed)
    }
}

fn read_list(file: &Path) -> Result<String, Diagnostic> {
    let mut bytes = Vec::new();
    let outcome = match file == Path::new("-") {
        true => std::io::stdin().read_to_end(&mut bytes).map(drop),
        false => std::fs::read(file).map(|all| bytes = all),
    };
    let fault = |code, why: String| {
        Diagnostic::error(
            code,
            format!("cannot read the list of paths `{}`: {why}", file.display()),
        )
    };
    outcome.map_err(|error| fault(Code::Io, error.to_string()))?;
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16(&units)
            .map_err(|_| fault(Code::Encoding, "it is not valid UTF-16".into()))
    };
    // Windows PowerShell's `>` writes UTF-16.
    let text = match bytes[..] {
        [0xFF, 0xFE, ..] => utf16(u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] => utf16(u16::from_be_bytes)?,
        _ => String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = valid.split(|&byte| byte == b'\n').count();
            fault(Code::Encoding, format!("line {line} is not valid UTF-8"))
        })?,
    };
    if text.as_bytes().contains(&0) {
        return Err(fault(Code::Encoding, "it has NUL characters".into())
            .with_help("write one path a line, as UTF-8"));
    }
    Ok(if text.as_bytes().contains(&b'\r') { text.replace('\r', "\n") } else { text })
}
