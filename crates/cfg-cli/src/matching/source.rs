//! From the config file to its array.

use std::path::Path;

use cfg_loader::array::ConfigArray;
use cfg_loader::{Code, Diagnostic, Node, Rules, Step, join, nearest};
use cfg_presets::RuleTable;

use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::options::DialectArgs;
use crate::terminal::Terminal;

/// How to read a config array out of its file.
#[derive(Debug, clap::Args)]
pub(crate) struct ArrayArgs {
    /// Load the config with all that it extends, and take the array at this JSON Pointer
    #[arg(long, value_name = "POINTER")]
    pub(super) at: Option<String>,
    /// Expand each entry's `extends` as ESLint's defineConfig does
    #[arg(long)]
    expand_extends: bool,
}

/// Builds the array, and reports its warnings.
pub(super) fn load(
    config: &Path,
    args: &ArrayArgs,
    dialect: &DialectArgs,
    terminal: &mut Terminal,
) -> Result<ConfigArray, Failure> {
    let loaders = Loaders::new(dialect, terminal.working_folder())?;
    let rules = match &dialect.rules {
        Some(table) => table.parse::<RuleTable>()?.rules(),
        None => Rules::new(),
    };
    // With `--at`, the config may be named by its project's folder.
    let path = join(terminal.working_folder(), config);
    let base = if path.is_dir() { path } else { join(path, "..") };
    let builder = ConfigArray::builder(base).rules(rules).expand_extends(args.expand_extends);

    let (array, warnings) = if let Some(pointer) = &args.at {
        let config = loaders.load_one(config, terminal)?;
        let built = entries_at(config.tree(), pointer).and_then(|entries| builder.build(entries));
        let array = built.map_err(|error| config.trace(error))?;
        let warnings = array.warnings().into_iter().map(|warning| config.trace(warning)).collect();
        (array, warnings)
    } else {
        let (document, _) = loaders
            .main()
            .read(config)
            .map_err(|error| Failure::Diagnostics(error.errors().to_vec()))?;
        let array = builder.build(entries_at(document.root()?, "")?)?;
        let warnings = [document.warnings(), &array.warnings()].concat();
        (array, warnings)
    };
    warnings.iter().for_each(|warning| terminal.report(warning));
    Ok(array)
}

fn entries_at<'a>(root: &'a Node, pointer: &str) -> Result<&'a Node, Diagnostic> {
    let found = root.pointer(pointer);
    let message = match found {
        Some(entries) if entries.as_array().is_some() => return Ok(entries),
        Some(other) => format!("a config array must be an array, not {}", other.kind()),
        None => format!("the config has nothing at `{pointer}`"),
    };
    let error = Diagnostic::error(Code::ArrayEntry, message).at(found.unwrap_or(root).origin());
    let mut candidates = Vec::new();
    collect_arrays(root, "", &mut candidates);
    let candidates = candidates.iter().map(String::as_str);
    Err(match nearest(pointer, candidates.clone()).or(candidates.clone().next()) {
        Some(candidate) => error.with_help(format!("did you mean `--at {candidate}`?")),
        None => error,
    })
}

/// The pointers of the arrays that look like lists of entries.
fn collect_arrays(node: &Node, pointer: &str, found: &mut Vec<String>) {
    if let Some(elements) = node.as_array() {
        let has_patterns = |entry: &Node| entry.get("files").or(entry.get("ignores")).is_some();
        if elements.iter().any(has_patterns) {
            found.push(pointer.to_owned());
        }
        return;
    }
    for (step, child) in node.children() {
        collect_arrays(child, &format!("{pointer}{}", Step::pointer([step])), found);
    }
}
