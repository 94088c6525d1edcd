//! The project's chores, run as `cargo xtask`.

#![allow(clippy::print_stderr, clippy::print_stdout)]

mod bench;
mod fixtures;
mod npm;
mod npm_package;
mod options;
mod process;
mod verify_install;
mod verify_npm;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

use workspace::Workspace;

/// The project's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Regenerate the cases' expected results with the reference packages, then the snapshots
    Fixtures(fixtures::Options),
    /// Measure cfgx beside its peers, and print a Markdown table
    Bench(bench::Options),
    /// Regenerate the table of tsconfig options from the pinned compiler
    Options(options::Options),
    /// Build the npm package in target/npm/cfg-loader
    Npm(npm_package::Options),
    /// Package the crates and the npm package, then install and depend on them outside the checkout
    VerifyInstall,
}

fn main() -> ExitCode {
    let task = Task::parse();
    let outcome = Workspace::find().and_then(|workspace| match task {
        Task::Fixtures(options) => fixtures::run(&workspace, &options),
        Task::Bench(options) => bench::run(&workspace, &options),
        Task::Options(options) => options::run(&workspace, &options),
        Task::Npm(options) => npm_package::run(&workspace, &options),
        Task::VerifyInstall => verify_install::run(&workspace),
    });
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
