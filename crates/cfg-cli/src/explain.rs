//! `explain`.

use std::io::{self, Write};
use std::path::PathBuf;

use cfg_loader::{
    Decision, Explanation, History, Key, Node, Origin, Reason, Renderer, Step, nearest, printable,
};
use clap::ArgGroup;

use crate::blame::{Blame, brief};
use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::matching::{ArrayArgs, FileHistory};
use crate::options::{DialectArgs, Subject};
use crate::records::{self, Entry};
use crate::terminal::Terminal;
use crate::tsconfig::implied::Implied;

#[derive(Debug, clap::Args)]
#[command(group = ArgGroup::new("of-array").args(["at", "expand_extends"]).multiple(true).requires("array"))]
pub(crate) struct ExplainArgs {
    /// A config file or a project folder
    pub(crate) path: PathBuf,
    /// One value, as in /compilerOptions/strict or compilerOptions.strict
    pub(crate) pointer: Option<String>,
    #[command(flatten)]
    pub(crate) subject: Subject,
    /// Report every error, and explain all that can still be known
    #[arg(long, conflicts_with = "array")]
    pub(crate) partial: bool,
    /// With --for: take the source file's config from the config array in this file
    #[arg(long, value_name = "CONFIG", requires = "for_file")]
    pub(crate) array: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) array_args: ArrayArgs,
    #[command(flatten)]
    pub(crate) dialect: DialectArgs,
    /// Write for people, or a JSON array with an entry for each value
    #[arg(long, default_value = "human")]
    pub(crate) format: ExplainFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum ExplainFormat {
    Human,
    Json,
}

pub(crate) fn run(args: &ExplainArgs, terminal: &mut Terminal) -> Result<(), Failure> {
    let folder = terminal.working_folder().to_owned();
    if let Some(array) = &args.array {
        let file = FileHistory::load(array, &args.path, &args.array_args, &args.dialect, terminal)?;
        let Some(file) = file else { return Ok(()) };
        let blame = Blame::new(&file.history, [], &folder);
        return explain(&file.history, &blame, |out| file.write_entries(out), args, terminal);
    }
    let loaders = Loaders::new(&args.dialect, &folder)?;
    let load = if args.partial { Loaders::load_partial } else { Loaders::load };
    let config = load(&loaders, &args.path, args.subject).into_config(terminal)?;
    let implied = match &args.pointer {
        Some(pointer) if loaders.is_tsconfig(&args.path, args.subject) => {
            Implied::at(&config, pointer)
        }
        _ => None,
    };
    match (implied, args.format) {
        (Some(implied), ExplainFormat::Json) if !implied.has_history => {
            return Ok(implied.write_json(terminal)?);
        }
        (Some(implied), ExplainFormat::Human) => {
            implied.write(terminal)?;
            if !implied.has_history {
                return Ok(());
            }
        }
        _ => {}
    }
    let files = config.layers().iter().filter_map(|layer| layer.real_file());
    let blame = Blame::new(config.history(), files, &folder);
    explain(config.history(), &blame, |out| blame.write_layers(&config, out), args, terminal)?;
    if args.format == ExplainFormat::Human && !config.overrides().is_empty() {
        blame.write_overrides(config.overrides(), terminal)?;
    }
    Ok(())
}

/// The JSON Pointer that `text` spells, perhaps with dots.
pub(crate) fn pointer_of(text: &str) -> String {
    Step::pointer(Key::parse_path(text).iter().map(|key| Step::Key(key.as_str())))
}

fn explain(
    history: &History,
    blame: &Blame<'_>,
    write_layers: impl FnOnce(&mut Terminal) -> io::Result<()>,
    args: &ExplainArgs,
    terminal: &mut Terminal,
) -> Result<(), Failure> {
    let given = args.pointer.as_deref().unwrap_or_default();
    let pointer = &pointer_of(given);
    let Some(explanation) = history.explain(pointer) else {
        let help = replaced_above(history, pointer, &terminal.renderer())
            .or_else(|| Some(format!("did you mean `{}`?", nearest_pointer(history, given)?)));
        terminal.complain(&format!("the config has nothing at `{pointer}`"), help.as_deref());
        return Ok(());
    };
    if args.format == ExplainFormat::Json {
        let entries: io::Result<Vec<_>> = at_or_below(history, &explanation)
            .iter()
            .map(|each| records::json(&Entry::from(each)))
            .collect();
        return Ok(writeln!(terminal, "[{}]", entries?.join(",\n "))?);
    }
    if pointer.is_empty() {
        write_layers(terminal)?;
    } else {
        write_history(&explanation, terminal)?;
    }
    if pointer.is_empty() || explanation.value.children().next().is_some() {
        writeln!(terminal)?;
        blame.write_values(pointer, &explanation.value, terminal)?;
        blame.write_deletions(&at_or_below(history, &explanation), terminal)?;
    }
    Ok(())
}

/// The leaves and deletions within one value. This explains the whole config to find them.
fn at_or_below(history: &History, top: &Explanation) -> Vec<Explanation> {
    let mut found = history.explain_all();
    found.retain(|each| {
        let rest = each.pointer.strip_prefix(&top.pointer);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    });
    if found.is_empty() && !top.pointer.is_empty() {
        // It went with an object above it that was deleted.
        found.push(top.clone());
    }
    found
}

fn place(renderer: &Renderer, origin: &Origin) -> String {
    if let Some(name) = origin.source().name() {
        return printable(name).into_owned();
    }
    format!("{}:{}", renderer.path(origin.file()), origin.line())
}

/// One value's history, newest first, with source lines.
fn write_history(explanation: &Explanation, terminal: &mut Terminal) -> io::Result<()> {
    let renderer = terminal.renderer();
    let excerpt = |heading: String, node: &Node| {
        let written = node.original().map(|original| format!(", written as {}", brief(original)));
        let heading = heading + &written.unwrap_or_default();
        match node.origin() {
            Some(origin) => renderer.render_origin(&heading, origin),
            None => printable(&heading).into_owned(),
        }
    };
    let Explanation { pointer, value, deleted, overrides, decisions, .. } = explanation;
    let state = match value.as_str() {
        _ if *deleted => "deleted".to_owned(),
        Some(_) => value.to_string(),
        None => brief(value),
    };
    writeln!(terminal, "{}", excerpt(format!("{pointer} is {state}"), value))?;
    for earlier in overrides {
        writeln!(terminal, "{}", excerpt(format!("it overrides {}", brief(earlier)), earlier))?;
    }
    if !decisions.is_empty() {
        writeln!(terminal, "strategies, newest first:")?;
    }
    let place = |origin| place(&renderer, origin);
    for Decision { pointer: at, origin, strategy, reason, .. } in decisions {
        let source = match reason {
            Reason::Directive(origin) => {
                format!("the directive at {}", origin.as_ref().map(place).unwrap_or_default())
            }
            Reason::Default => "default".to_owned(),
            _ => "the tool's rule".to_owned(),
        };
        let layer = origin.as_ref().map(place).unwrap_or_default();
        writeln!(terminal, "  {layer}: `{strategy}` at {}, by {source}", printable(at))?;
    }
    Ok(())
}

/// Tells of a value that a layer did set, but which went with a container above it.
fn replaced_above(history: &History, pointer: &str, renderer: &Renderer) -> Option<String> {
    pointer.rmatch_indices('/').find_map(|(slash, _)| {
        let (above, below) = pointer.split_at(slash);
        let container = history.explain(above)?;
        let lost =
            container.overrides.iter().find_map(|earlier| earlier.pointer(below))?.origin()?;
        let place = place(renderer, lost);
        Some(format!("{place} sets it, but a later layer replaced all of `{above}`; explain that"))
    })
}

/// Mends each step of a pointer that may be misspelled, dotted, or lack its start.
fn nearest_pointer(history: &History, pointer: &str) -> Option<String> {
    let separator = if pointer.contains('/') { '/' } else { '.' };
    let names: Vec<String> = pointer
        .split(separator)
        .filter(|name| !name.is_empty())
        .map(|name| name.replace("~1", "/").replace("~0", "~"))
        .collect();
    let mut node = history.result();
    let mut steps = Vec::new();
    for name in &names {
        let labels: Vec<String> = node.children().map(|(step, _)| step.to_string()).collect();
        let known = labels.iter().map(String::as_str);
        let near = known.clone().find(|label| label == name).or_else(|| nearest(name, known));
        let Some((step, child)) =
            node.children().find(|(step, _)| Some(&*step.to_string()) == near)
        else {
            break;
        };
        steps.push(step);
        node = child;
    }
    let elsewhere = || key_anywhere(history.result(), names.last()?);
    let mended = (!steps.is_empty()).then(|| Step::pointer(steps.iter().copied()));
    if steps.len() == names.len() { mended } else { elsewhere().or(mended) }
}

fn key_anywhere(node: &Node, name: &str) -> Option<String> {
    let keys = node.as_object().into_iter().flatten().map(|(key, _)| key.as_str());
    nearest(name, keys).map(|key| Step::pointer([Step::Key(key)])).or_else(|| {
        node.children()
            .find_map(|(step, child)| Some(Step::pointer([step]) + &key_anywhere(child, name)?))
    })
}
