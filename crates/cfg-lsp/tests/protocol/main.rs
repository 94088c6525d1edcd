//! The server, as its clients see it.

mod client;
mod diagnostics;
mod navigation;
mod robustness;
mod watching;
