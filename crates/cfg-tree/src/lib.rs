#![doc = include_str!("../README.md")]

mod code;
mod convert;
mod deserialize;
mod diagnostic;
mod node;
mod object;
mod pointer;
#[cfg(feature = "render")]
mod render;
mod source;
mod text;

pub use code::Code;
pub use diagnostic::{Diagnostic, Label, Severity};
pub use node::{Kind, Node};
pub use object::{Key, Members, Object};
pub use pointer::Step;
#[cfg(feature = "render")]
pub use render::Renderer;
pub use source::{Origin, Source};
pub use text::{nearest, printable};
