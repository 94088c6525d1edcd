//! Prints the compiler options that apply to a source file, each with the place that set it.
//!
//! `cargo run --example read_tsconfig -- path/to/main.ts`

use std::io::Write;

const SAMPLE: &str = "fixtures/monorepo/apps/web/src/main.ts";

fn main() -> anyhow::Result<()> {
    let source_file = std::env::args_os().nth(1).unwrap_or(SAMPLE.into());
    let config = cfg_presets::tsconfig().build()?.load_nearest(source_file)?;

    for (option, value) in
        config.pointer("/compilerOptions").into_iter().flat_map(|node| node.children())
    {
        let place = value.origin().map(ToString::to_string).unwrap_or_default();
        writeln!(std::io::stdout(), "{option} = {value}  ({place})")?;
    }
    Ok(())
}
