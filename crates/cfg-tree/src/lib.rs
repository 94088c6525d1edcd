#![doc = include_str!("../README.md")]

mod code;
mod convert;
mod deserialize;
mod diagnostic;
mod encoding;
mod find;
mod key;
mod kind;
mod node;
mod object;
mod pointer;
mod position;
#[cfg(feature = "render")]
mod render;
mod replacement;
mod report;
mod source;
mod text;

pub use code::Code;
pub use deserialize::Located;
pub use diagnostic::{Diagnostic, Label, Severity};
pub use encoding::Encoding;
pub use find::Occurrence;
pub use key::Key;
pub use kind::Kind;
pub use node::Node;
pub use object::{Members, Object};
pub use pointer::Step;
pub use position::{ColumnUnit, Position};
#[cfg(feature = "render")]
pub use render::Renderer;
pub use replacement::Replacement;
pub use report::Report;
pub use source::{Origin, Source};
pub use text::{nearest, printable};
