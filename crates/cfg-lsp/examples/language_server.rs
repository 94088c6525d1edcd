//! A language server for the `acme.json` files of a tool with a loader of its own.

use cfg_loader::Loader;
use cfg_lsp::Server;
use serde_json::json;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let schema = json!({
        "properties": {"level": {"enum": ["warn", "error"]}, "plugins": {"type": "array"}},
        "additionalProperties": false,
    });
    let loader = Loader::builder().schema(schema).build()?;
    let server = Server::new(loader, |file| file.ends_with("acme.json"));
    Ok(server.info("acme", "1.0.0").serve_stdio()?)
}
