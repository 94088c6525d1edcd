//! oxc_resolver's tsconfig loader, on the paths that a file lists.
//!
//! `resolve-tsconfig time FILE` prints the seconds that they take, and `resolve-tsconfig show FILE`
//! a record for each.

use std::time::Instant;
use std::{env, fs, hint};

use anyhow::{Result, bail};
use oxc_resolver::{ResolveOptions, Resolver};
use serde_json::json;

// cfgx's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [mode, list] = &arguments[..] else { bail!("usage: resolve-tsconfig time|show FILE") };
    let (folder, list) = (env::current_dir()?, fs::read_to_string(list)?);

    let started = Instant::now();
    let resolver = Resolver::new(ResolveOptions::default());
    for input in list.lines() {
        let config = hint::black_box(resolver.resolve_tsconfig(folder.join(input))?);
        if mode == "show" {
            let options = &config.compiler_options;
            let config = json!({
                "compilerOptions": {
                    "declarationDir": options.declaration_dir,
                    "jsx": options.jsx,
                    "module": options.module,
                    "outDir": options.out_dir,
                    "strict": options.strict,
                    "target": options.target,
                },
                "include": config.include,
                "exclude": config.exclude,
            });
            println!("{}", json!({"input": input, "config": config}));
        }
    }
    if mode == "time" {
        println!("{}", started.elapsed().as_secs_f64());
    }
    Ok(())
}
