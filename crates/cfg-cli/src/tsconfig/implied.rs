//! `explain` of a compiler option whose value nobody wrote.

use std::io::{self, Write};

use cfg_loader::{Config, Key, Node, Step, printable};
use cfg_tsconfig::{Cause, CompilerOptions, Setting};
use serde::Serialize;

use crate::records::{self, Place};
use crate::terminal::Terminal;

/// An option that is implied, or has its default value.
pub(crate) struct Implied<'a> {
    pointer: String,
    setting: Setting<'a, Node>,
    /// Whether a layer wrote or unset it, to no effect.
    pub(crate) has_history: bool,
}

/// As an entry of `explain --format json`. Its place is that of the option that implies it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry<'a> {
    pointer: &'a str,
    value: &'a Node,
    #[serde(flatten)]
    place: Option<Place<'a>>,
    overrides: [(); 0],
    #[serde(skip_serializing_if = "Option::is_none")]
    implied_by: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    default: bool,
}

impl<'a> Implied<'a> {
    /// The option at a pointer or dotted path of a tsconfig, unless the compiler uses a written
    /// value for it, or none.
    pub(crate) fn at(config: &'a Config, pointer: &str) -> Option<Self> {
        let keys = Key::parse_path(pointer);
        let [section, name] = &keys[..] else { return None };
        if section.as_str() != "compilerOptions" {
            return None;
        }
        let setting = CompilerOptions::of(config).get(name.as_str())?;
        if matches!(setting.cause, Cause::Written(_)) {
            return None;
        }
        let pointer = Step::pointer(keys.iter().map(|key| Step::Key(key.as_str())));
        let has_history = config.explain(&pointer).is_some();
        Some(Self { pointer, setting, has_history })
    }

    pub(crate) fn write_json(&self, terminal: &mut Terminal) -> io::Result<()> {
        let implied_by = match self.setting.cause {
            Cause::Implied { option, .. } => Some(option),
            _ => None,
        };
        let entry = Entry {
            pointer: &self.pointer,
            value: &self.setting.value,
            place: self.setting.origin().map(Place::from),
            overrides: [],
            implied_by,
            default: implied_by.is_none(),
        };
        writeln!(terminal, "[{}]", records::json(&entry)?)
    }

    pub(crate) fn write(&self, terminal: &mut Terminal) -> io::Result<()> {
        let why = match self.setting.cause {
            Cause::Implied { option, written: Some(value), .. } => {
                format!("since `{option}` is {value}")
            }
            Cause::Implied { option, .. } => format!("since `{option}` is not set"),
            _ => "by default".to_owned(),
        };
        let heading = format!("{} is {} to the compiler, {why}", self.pointer, self.setting.value);
        let text = match self.setting.origin() {
            Some(origin) => terminal.renderer().render_origin(&heading, origin),
            None => printable(&heading).into_owned(),
        };
        writeln!(terminal, "{text}")
    }
}
