//! A command-line tool's whole configuration, in one struct. Try
//! `ACME_SERVER__PORT=81 cargo run --example whole_tool -- --line-width 100`.
#![expect(clippy::print_stdout, reason = "it is a command")]

use cfg_loader::{Assignment, Environment, Loader};
use clap::Parser;

#[derive(Parser)]
struct Args {
    #[arg(long)]
    line_width: Option<u32>,
    /// Any setting, as in server.port=81
    #[arg(long)]
    set: Vec<Assignment>,
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Settings {
    line_width: u32,
    server: Server,
}

#[derive(serde::Deserialize)]
struct Server {
    port: u16,
}

fn main() -> anyhow::Result<()> {
    let args = Args::parse();
    let loader = Loader::builder()
        .defaults(serde_json::json!({"lineWidth": 80, "server": {"port": 80}}))
        .user_file("acme/config.json")
        .search_places([".acmerc", "package.json#/acme"])
        .env_prefix("ACME")
        .environment(Environment::of_process())
        .flags(args.set)
        .flags(args.line_width.map(|width| Assignment::new("--line-width", "lineWidth", width)))
        .build()?;
    let settings: Settings = loader.load(".")?.deserialize()?;
    println!("width {}, port {}", settings.line_width, settings.server.port);
    Ok(())
}
