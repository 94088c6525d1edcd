//! Merges two plain `serde_json` values.

use std::io::Write;

use cfg_merge::{Rules, Strategy};
use serde_json::json;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let defaults =
        json!({"plugins": ["lint"], "server": {"port": 80, "tls": true}, "banner": "hi"});
    let user = json!({"plugins": ["minify"], "server": {"port": 8080}, "banner": null});

    let merged = Rules::heft().objects(Strategy::Merge).merge_values(&defaults, &user)?;

    assert_eq!(
        merged,
        json!({"plugins": ["lint", "minify"], "server": {"port": 8080, "tls": true}})
    );
    Ok(writeln!(std::io::stdout(), "{merged:#}")?)
}
