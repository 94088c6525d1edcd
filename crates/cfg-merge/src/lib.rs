#![doc = include_str!("../README.md")]

mod data;
mod directive;
mod event;
mod fold;
mod folding;
mod history;
mod identity;
mod rules;
mod step;
mod strategy;

pub use cfg_tree::{
    Code, Diagnostic, Key, Kind, Label, Members, Node, Object, Origin, Report, Severity, Source,
    Step,
};
pub use event::Reason;
pub use history::{Decision, Explanation, History};
pub use rules::Rules;
pub use step::FoldStep;
pub use strategy::{CustomStrategy, Sides, Strategy};
