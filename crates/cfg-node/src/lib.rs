//! The native half of the npm package `cfg-loader`. Only the JavaScript in `js/lib` calls it, and
//! `js/lib/native.d.ts` declares what it exports.
//!
//! A call through Node-API costs about as much as parsing a hundred bytes of JSON. So a value
//! crosses whole, as JSON text, and all else about it stays here, in a `Tree`, until
//! JavaScript asks.

// napi registers no function in a test build, which `--all-targets` makes.
#![cfg_attr(test, allow(dead_code))]

mod callbacks;
mod engine;
mod explanation;
mod failure;
mod options;
mod returned;
mod task;
mod tree;
mod tsconfigs;
mod watching;
