//! A path on the first line, a `files` glob on the second, and global `ignores` on the others.

#![no_main]

use cfg_loader::array::{ConfigArray, Status};
use serde_json::json;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let lines: Vec<&str> = text.split('\n').collect();
    let [path, files, ignores @ ..] = &lines[..] else { return };
    let entries = json!([{"ignores": ignores}, {"files": [files], "level": 1}]);
    let array = match ConfigArray::builder("/app").max_expansions(200).build(entries) {
        Ok(array) => array,
        Err(error) => return cfg_fuzz::check_diagnostic(&error),
    };
    array.warnings().iter().for_each(cfg_fuzz::check_diagnostic);
    let status = array.status(path);
    assert_eq!(array.status(path), status, "the cached answer differs");
    assert_eq!(array.config(path).unwrap().is_some(), status == Status::Matched);
    // The base itself is ignored with no pattern to blame.
    let is_base = cfg_loader::join(array.base(), path) == array.base();
    if !is_base && matches!(status, Status::Matched | Status::Ignored) {
        assert!(!array.why(path).is_empty());
    }
});
