//! Configs that are JavaScript, evaluated by `node`.

use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use cfg_tree::{Code, Diagnostic, Node, Object, Origin, Source};

use super::json5;
use crate::Document;
use crate::limits::Limits;

const EVALUATOR: &str = include_str!("script.cjs");

pub(crate) fn evaluate_with_imports(
    source: &Source,
    limits: &Limits,
) -> (Result<Document, Diagnostic>, Vec<std::path::PathBuf>) {
    (evaluate(source, limits), Vec::new())
}

/// The values have no places of their own, so all are placed at the script's start.
pub(super) fn evaluate(source: &Source, limits: &Limits) -> Result<Document, Diagnostic> {
    let start = source.origin(0..0);
    let report = run(source.file(), limits).map_err(|error| error.at(&start))?;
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
        return Ok(Document::new(source.clone(), Some(placed(value, &start)), Vec::new()));
    }
    let line = report.get("line").and_then(Node::as_number).and_then(|line| line.as_u64());
    let origin = line.map_or(start, |line| line_of(source, line as usize));
    Err(failure(report.get("error").and_then(Node::as_str).unwrap_or_default()).at(&origin))
}

/// The report comes through a file, so nothing that the script prints can corrupt it.
fn run(script: &Path, limits: &Limits) -> Result<String, Diagnostic> {
    let broke = |error: io::Error| failure(format!("`node` could not be run: {error}"));
    let report = tempfile::NamedTempFile::new().map_err(broke)?;
    let mut node = Command::new("node")
        .args(["--input-type=commonjs", "-e", EVALUATOR, "--"])
        .args([script, report.path()])
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => failure("`node` is not on the PATH")
                .with_help("install Node.js, or write the config as JSON"),
            _ => broke(error),
        })?;
    let status = wait(&mut node, limits.script_time).map_err(broke)?.ok_or_else(|| {
        failure(format!("it ran for longer than the limit of {:?}", limits.script_time))
    })?;
    let mut text = String::new();
    report.take(limits.file_size + 1).read_to_string(&mut text).map_err(broke)?;
    match text.len() as u64 {
        0 => {
            Err(failure(format!("`node` ended before the script had exported a value ({status})")))
        }
        size if size > limits.file_size => Err(limits.too_large()),
        _ => Ok(text),
    }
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

fn failure(why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::Script, format!("the script failed: {why}"))
}

fn line_of(source: &Source, line: usize) -> Origin {
    let mut lines = source.text().split_inclusive('\n');
    let start: usize = lines.by_ref().take(line.saturating_sub(1)).map(str::len).sum();
    let text = lines.next().unwrap_or_default();
    source.origin(start + text.len() - text.trim_start().len()..start + text.trim_end().len())
}

fn placed(node: &Node, origin: &Origin) -> Node {
    let node = match (node.as_array(), node.as_object()) {
        (Some(elements), _) => elements.iter().map(|element| placed(element, origin)).collect(),
        (_, Some(object)) => (object.iter())
            .map(|(key, value)| (key.clone().at(origin.clone()), placed(value, origin)))
            .collect::<Object>()
            .into(),
        _ => node.clone(),
    };
    node.at(origin.clone())
}
