#![doc = include_str!("../README.md")]

mod data;
mod directive;
mod fold;
mod history;
mod rules;
mod strategy;

pub use cfg_tree::{Code, Diagnostic, Key, Kind, Node, Object, Origin, Source};
pub use history::{Decision, Explanation, History, Reason};
pub use rules::Rules;
pub use strategy::{CustomStrategy, Sides, Strategy};
