//! `load-layers cfg-loader|figment FILE` prints the seconds that one load of defaults, a JSON file
//! and `ACME_` variables into a struct takes, after checking that both crates give the same struct.
//!
//! Each load builds its loader, and reads the file and the environment, as a tool does at start-up.

use std::env;

use anyhow::{Result, bail, ensure};
use cfg_loader::{Environment, Loader, Rules, Strategy};
use figment::Figment;
use figment::providers::{Env, Format, Json, Serialized};
use serde::{Deserialize, Serialize};
use xtask_peers::seconds_per_call;

#[derive(Debug, Default, Deserialize, PartialEq, Serialize)]
struct Settings {
    name: String,
    width: u32,
    verbose: bool,
    plugins: Vec<String>,
    server: Server,
}

#[derive(Debug, Default, Deserialize, PartialEq, Serialize)]
struct Server {
    host: String,
    port: u16,
    workers: u32,
}

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [who, file] = &arguments[..] else { bail!("usage: load-layers cfg-loader|figment FILE") };
    ensure!(ours(file)? == theirs(file)?, "cfg-loader and Figment disagree");

    let seconds = match who.as_str() {
        "cfg-loader" => seconds_per_call(|| ours(file)),
        "figment" => seconds_per_call(|| theirs(file)),
        _ => bail!("`{who}` is neither `cfg-loader` nor `figment`"),
    };
    println!("{seconds}");
    Ok(())
}

fn ours(file: &str) -> Result<Settings> {
    let loader = Loader::builder()
        .rules(Rules::new().objects(Strategy::Merge))
        .defaults(serde_json::to_value(Settings::default())?)
        .env_prefix("ACME")
        .environment(Environment::of_process())
        .build()?;
    Ok(loader.load_file(file)?.deserialize()?)
}

fn theirs(file: &str) -> Result<Settings> {
    let figment = Figment::from(Serialized::defaults(Settings::default()))
        .merge(Json::file_exact(file))
        .merge(Env::prefixed("ACME_").split("__"));
    Ok(figment.extract()?)
}
