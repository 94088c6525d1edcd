//! Decides which files a linter handles, and with which rules.
//!
//! `cargo run -p cfg-array --example linter_files -- FOLDER` walks a folder, by default the working
//! one.

use std::error::Error;
use std::io::{self, Write};
use std::{env, fs};

use cfg_array::{ConfigArray, KeyRule, Rules, Strategy};
use serde_json::json;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = env::args_os().nth(1).unwrap_or_else(|| ".".into());
    let array = ConfigArray::builder(folder)
        .rules(Rules::new().property("rules", Strategy::Merge))
        .key("rules", KeyRule::new().required(true))
        .build(json!([
            {"ignores": ["**/.*/", "**/{node_modules,target}/"]},
            {"files": ["**/*.rs"], "rules": {"line-length": 100, "no-unwrap": true}},
            {"files": ["**/*.md"], "rules": {"line-length": 120}},
            // A pattern that ends in `/**` adjusts the files above without bringing in others.
            {"name": "tests", "files": ["**/tests/**"], "rules": {"no-unwrap": false}},
        ]))?;

    let mut folders = vec![array.base().to_owned()];
    while let Some(folder) = folders.pop() {
        for child in fs::read_dir(folder)? {
            let child = child?;
            let path = child.path();
            if child.file_type()?.is_dir() {
                // Nothing below an ignored folder can be taken back, so it need not be read.
                if !array.is_folder_ignored(&path) {
                    folders.push(path);
                }
            } else if let Some(config) = array.config(&path)? {
                writeln!(io::stdout(), "{}: {config}", path.strip_prefix(array.base())?.display())?;
            }
        }
    }
    Ok(())
}
