//! `lsp`.

use std::path::Path;

use cfg_check::{Catalog, Findings};
use cfg_loader::{Code, Config, Diagnostic, Node, Snapshot};
use cfg_lsp::{Checked, Server};

use crate::dialect::Loaders;
use crate::failure::Failure;
use crate::options::DialectArgs;
use crate::terminal::Terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct LspArgs {
    /// Talk on standard input and output, as it always does; some editors pass this
    #[arg(long)]
    stdio: bool,
    #[command(flatten)]
    dialect: DialectArgs,
}

pub(crate) fn run(args: &LspArgs, terminal: &Terminal) -> Result<(), Failure> {
    let loaders = Loaders::new(&args.dialect, terminal.working_folder())?;
    let (catalog, main) = (loaders.catalog()?, loaders.main().clone());
    let DialectArgs { preset, spec, rules, schema, .. } = &args.dialect;
    let is_chosen = preset.is_some() || spec.is_some() || rules.is_some() || schema.is_some();
    let takes_any = is_chosen && main.project_file().is_none() && main.search_places().is_empty();

    Server::with_reader(main.reader().clone(), move |file, files| check(&catalog, file, files))
        .fallback(move |file, files| {
            // With `--allow-js`, reading a script to see whether it is a config would run it.
            let is_config = is_data(&file.to_string_lossy())
                && (takes_any || extends_a_file(file, files, is_chosen));
            if is_config { Some(main.partial().load_file(file).into()) } else { None }
        })
        .info("cfgx", env!("CARGO_PKG_VERSION"))
        .serve_stdio()
        .map_err(|error| Diagnostic::error(Code::Io, error.to_string()).into())
}

/// Checks a file whose name tells what it is. A `rig.json` starts several configs.
fn check(catalog: &Catalog, file: &Path, files: &Snapshot<'_>) -> Option<Checked> {
    let real = files.real_path(file);
    let (mut first, mut diagnostics) = (None, Vec::new());
    for input in catalog.inputs_of(file) {
        let Findings { config, errors, warnings, dependencies, .. } = catalog.load(&input);
        files.depend_on(&dependencies);
        let Some(config) = config else { continue };
        // What is wrong with a project's own config is no concern of its `rig.json`.
        let starts_here = config.is_from_rig() || starts_at(&config, real);
        let found = errors.into_iter().chain(warnings);
        diagnostics.extend(found.filter(|each| starts_here || each.file() == real));
        first.get_or_insert(config);
    }
    Some(Checked::new(first?, diagnostics))
}

fn starts_at(config: &Config, real: Option<&Path>) -> bool {
    config.entry().real_file().is_none_or(|entry| Some(entry) == real)
}

/// Whether a file with an unknown name looks like a config. An editor sends every JSON
/// file, and other tools have `extends` too, with names such as `eslint:recommended`.
fn extends_a_file(file: &Path, files: &Snapshot<'_>, is_chosen: bool) -> bool {
    let names_a_file = |parent: &Node| parent.as_str().is_some_and(is_data);
    let Ok(Some(document)) = files.read_partial(file) else { return false };
    let Some(extends) = document.section("/extends") else { return false };
    // The default rules would merge a tsconfig wrongly.
    let fits = is_chosen || document.section("/compilerOptions").is_none();
    fits && extends.as_array().unwrap_or(std::slice::from_ref(extends)).iter().all(names_a_file)
}

fn is_data(name: &str) -> bool {
    [".json", ".jsonc", ".json5", ".yaml", ".yml", ".toml"].iter().any(|it| name.ends_with(it))
}
