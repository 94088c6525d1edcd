#![doc = include_str!("../README.md")]

mod data;
mod directive;
mod fold;
mod history;
mod rules;
mod strategy;

pub use cfg_tree::{
    Code, Diagnostic, Key, Kind, Label, Members, Node, Object, Origin, Severity, Source, Step,
};
pub use history::{Decision, Explanation, History, Reason};
pub use rules::Rules;
pub use strategy::{CustomStrategy, Sides, Strategy};
