//! `merge-values cfg-merge|figment PARENT CHILD` prints the seconds that one deep merge of two JSON
//! files' values takes, after checking that both crates give the same result.
//!
//! Each starts from values already in its own form, leaves them intact, and drops the result.

use std::{env, fs};

use anyhow::{Result, bail, ensure};
use cfg_merge::{Rules, Strategy};
use figment::Figment;
use figment::providers::Serialized;
use serde_json::Value;
use xtask_peers::seconds_per_call;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [who, parent, child] = &arguments[..] else {
        bail!("usage: merge-values cfg-merge|figment PARENT CHILD")
    };
    let parent: Value = serde_json::from_slice(&fs::read(parent)?)?;
    let child: Value = serde_json::from_slice(&fs::read(child)?)?;

    let rules = Rules::heft().objects(Strategy::Merge);
    let ours = || rules.merge_values(&parent, &child);
    let [earlier, later] =
        [&parent, &child].map(|value| Figment::from(Serialized::defaults(value)));
    let theirs = || earlier.clone().admerge(&later);
    ensure!(ours()? == theirs().extract::<Value>()?, "cfg-merge and Figment disagree");

    let seconds = match who.as_str() {
        "cfg-merge" => seconds_per_call(ours),
        "figment" => seconds_per_call(theirs),
        _ => bail!("`{who}` is neither `cfg-merge` nor `figment`"),
    };
    println!("{seconds}");
    Ok(())
}
