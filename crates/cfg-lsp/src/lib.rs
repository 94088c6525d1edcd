#![doc = include_str!("../README.md")]

mod checked;
mod client;
mod cursor;
mod definition;
mod diagnostics;
mod finding;
mod fixes;
mod hover;
mod markup;
mod server;
mod session;
mod transport;
mod uri;
mod watchers;
mod workspace;

pub use cfg_loader;
pub use checked::Checked;
pub use server::Server;
