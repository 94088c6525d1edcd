//! Configs that are JavaScript or TypeScript, evaluated by `node`.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use cfg_tree::{Code, Diagnostic, Encoding, Node, Origin, Source};

use super::json5;
use crate::Document;
use crate::limits::Limits;

const EVALUATOR: &str = include_str!("script.cjs");
const IMPORT_HOOKS: &str = include_str!("script_imports.cjs");

pub(super) fn evaluate(source: &Source, limits: &Limits) -> Result<Document, Diagnostic> {
    evaluate_with_imports(source, limits).0
}

/// Also gives the paths, present or absent, on which the script's imports rest, at any depth.
pub(crate) fn evaluate_with_imports(
    source: &Source,
    limits: &Limits,
) -> (Result<Document, Diagnostic>, Vec<PathBuf>) {
    let start = source.origin(0..0);
    if source.encoding() != Encoding::Utf8 {
        let error = Diagnostic::error(Code::Encoding, "Node.js cannot run a script that is UTF-16");
        return (Err(error.at(&start).with_help("save the file as UTF-8")), Vec::new());
    }
    // All goes through files in here, so nothing that the script prints can corrupt it.
    let folder = match tempfile::tempdir() {
        Ok(folder) => folder,
        Err(error) => return (Err(cannot_run(error).at(&start)), Vec::new()),
    };
    let report = run(folder.path(), source.file(), limits).map_err(|error| error.at(&start));
    let imports = fs::read_to_string(folder.path().join("imports")).unwrap_or_default();
    let imports = imports.split_terminator('\0').map(PathBuf::from).collect();
    (report.and_then(|report| document(source, report, limits)), imports)
}

/// The values have no places of their own, so all are placed at the script's start.
fn document(source: &Source, report: String, limits: &Limits) -> Result<Document, Diagnostic> {
    let start = source.origin(0..0);
    // The report wraps the export in one more object.
    let roomier = Limits { depth: limits.depth.saturating_add(1), ..limits.clone() };
    let report = match json5::parse(&Source::new(source.file(), report), &roomier) {
        Ok(report) => report.root()?.clone(),
        Err(error) if error.code() == Code::Limit => return Err(limits.too_deep().at(&start)),
        Err(error) => {
            return Err(
                failure(format!("its export is not JSON data: {}", error.message())).at(&start)
            );
        }
    };
    if let Some(value) = report.get("value") {
        return Ok(Document::new(source.clone(), Some(value.clone().all_at(&start)), Vec::new()));
    }
    let line = report.get("line").and_then(Node::as_number).and_then(|line| line.as_u64());
    let origin = line.map_or(start, |line| line_of(source, line as usize));
    let error = failure(report.get("error").and_then(Node::as_str).unwrap_or_default()).at(&origin);
    if report.get("needsNewerNode").and_then(Node::as_bool) == Some(true) {
        return Err(error.with_help("use Node.js 22.18 or later, or write it in JavaScript"));
    }
    Err(error)
}

/// Runs `node` on the evaluator, in the empty `folder`, and gives its report.
fn run(folder: &Path, script: &Path, limits: &Limits) -> Result<String, Diagnostic> {
    for (name, content) in [
        ("evaluate.cjs", EVALUATOR),
        ("script_imports.cjs", IMPORT_HOOKS),
        ("script", &script.to_string_lossy()),
        ("report", ""),
    ] {
        fs::write(folder.join(name), content).map_err(cannot_run)?;
    }
    let mut node = Command::new("node")
        .arg(folder.join("evaluate.cjs"))
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => failure("`node` is not on the PATH")
                .with_help("install Node.js, or write the config as JSON"),
            _ => cannot_run(error),
        })?;
    let status = wait(&mut node, limits.script_time).map_err(cannot_run)?.ok_or_else(|| {
        failure(format!("it ran for longer than the limit of {:?}", limits.script_time))
    })?;
    let text = read_text(&folder.join("report"), limits).map_err(cannot_run)?;
    match text.len() as u64 {
        0 => {
            Err(failure(format!("`node` ended before the script had exported a value ({status})")))
        }
        size if size > limits.file_size => Err(limits.too_large()),
        _ => Ok(text),
    }
}

/// At most a byte more than the size limit.
fn read_text(path: &Path, limits: &Limits) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits.file_size + 1).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Gives `None`, having killed the process, if it outlives `time`.
fn wait(child: &mut Child, time: Duration) -> io::Result<Option<ExitStatus>> {
    let start = Instant::now();
    while start.elapsed() < time {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(Duration::from_millis(2).max(start.elapsed() / 20));
    }
    child.kill()?;
    child.wait()?;
    Ok(None)
}

fn cannot_run(error: io::Error) -> Diagnostic {
    failure(format!("`node` could not be run: {error}"))
}

fn failure(why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::Script, format!("the script failed: {why}"))
}

fn line_of(source: &Source, line: usize) -> Origin {
    let mut lines = source.text().split_inclusive('\n');
    let start: usize = lines.by_ref().take(line.saturating_sub(1)).map(str::len).sum();
    let text = lines.next().unwrap_or_default();
    source.origin(start + text.len() - text.trim_start().len()..start + text.trim_end().len())
}
