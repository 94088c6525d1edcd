//! `explain`.

use std::io::{self, Write};
use std::path::PathBuf;

use cfg_loader::{
    Config, Decision, Explanation, Node, Origin, Reason, Renderer, Step, nearest, printable,
};

use crate::blame::{Blame, brief};
use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::options::DialectArgs;
use crate::records::{self, Entry};
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct ExplainArgs {
    /// A config file or a project folder
    pub(crate) path: PathBuf,
    /// The JSON Pointer of one value, such as /compilerOptions/strict
    pub(crate) pointer: Option<String>,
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
    let config =
        Loaders::new(&args.dialect, terminal.working_folder())?.load_one(&args.path, terminal)?;
    let pointer = args.pointer.as_deref().unwrap_or_default();
    let Some(explanation) = config.explain(pointer) else {
        let help = replaced_above(&config, pointer, &terminal.renderer())
            .or_else(|| Some(format!("did you mean `{}`?", nearest_pointer(&config, pointer)?)));
        terminal.complain(&format!("the config has nothing at `{pointer}`"), help.as_deref());
        return Ok(());
    };
    if args.format == ExplainFormat::Json {
        let entries: io::Result<Vec<_>> = at_or_below(&config, &explanation)
            .iter()
            .map(|each| records::json(&Entry::from(each)))
            .collect();
        return Ok(writeln!(terminal, "[{}]", entries?.join(",\n "))?);
    }
    let blame = Blame::new(&config, terminal.working_folder());
    if pointer.is_empty() {
        blame.write_layers(terminal)?;
    } else {
        write_history(&explanation, terminal)?;
    }
    if pointer.is_empty() || explanation.value.children().next().is_some() {
        writeln!(terminal)?;
        blame.write_values(pointer, &explanation.value, terminal)?;
        blame.write_deletions(&at_or_below(&config, &explanation), terminal)?;
    }
    Ok(())
}

/// The leaves and deletions within one value. This explains the whole config to find them.
fn at_or_below(config: &Config, top: &Explanation) -> Vec<Explanation> {
    let mut found = config.history().explain_all();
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
fn replaced_above(config: &Config, pointer: &str, renderer: &Renderer) -> Option<String> {
    pointer.rmatch_indices('/').find_map(|(slash, _)| {
        let (above, below) = pointer.split_at(slash);
        let container = config.explain(above)?;
        let lost =
            container.overrides.iter().find_map(|earlier| earlier.pointer(below))?.origin()?;
        let place = place(renderer, lost);
        Some(format!("{place} sets it, but a later layer replaced all of `{above}`; explain that"))
    })
}

/// Mends each step of a pointer that may be misspelled, dotted, or lack its start.
fn nearest_pointer(config: &Config, pointer: &str) -> Option<String> {
    let separator = if pointer.contains('/') { '/' } else { '.' };
    let names: Vec<String> = pointer
        .split(separator)
        .filter(|name| !name.is_empty())
        .map(|name| name.replace("~1", "/").replace("~0", "~"))
        .collect();
    let mut node = config.tree();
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
    let elsewhere = || key_anywhere(config.tree(), names.last()?);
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
