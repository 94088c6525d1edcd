//! Any text as a JSONPath selector.

#![no_main]

use cfg_loader::{Loader, MemoryFileSystem, PathMethod};
use serde_json::json;

libfuzzer_sys::fuzz_target!(|selector: &str| {
    let builder = Loader::builder().reader(|reader| reader.file_system(MemoryFileSystem::new()));
    let loader = match builder.path(selector, PathMethod::RelativeToFile).build() {
        Ok(loader) => loader,
        Err(error) => return cfg_fuzz::check_diagnostic(&error),
    };
    let value = json!({"a": ["x", {"b": "y", "n": 1.5}, [], null], "a-b": {"é": "z", "": true}});
    match loader.load_value(value, "/app") {
        Ok(config) => assert_eq!(config.pointer("/a/1/n").unwrap().to_string(), "1.5"),
        Err(error) => error.errors().iter().for_each(cfg_fuzz::check_diagnostic),
    }
});
