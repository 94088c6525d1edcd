//! What the compiler knows of an option: the types of the generated table.

use cfg_loader::{Kind, Node};

/// A top-level object of options, such as `compilerOptions`.
pub(crate) struct Section {
    pub(crate) key: &'static str,
    options: &'static [Declaration],
    /// A hash table of indices into `options`, since every key of every layer is looked up. A
    /// name whose slot is taken has the next free one.
    slots: [Option<u8>; SLOTS],
    /// The names of the options that hold paths, and then `None`.
    path_options: [Option<&'static str>; MOST_PATH_OPTIONS],
}

const SLOTS: usize = 512;
const MOST_PATH_OPTIONS: usize = 32;

pub(crate) struct Declaration {
    pub(crate) name: &'static str,
    pub(crate) expected: Type,
    pub(crate) is_command_line_only: bool,
    /// Whether `tsc --build` takes it too.
    pub(crate) is_shared_with_build: bool,
    pub(crate) is_on_by_default: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Type {
    Boolean,
    Number,
    Text,
    Path,
    Object,
    /// One of these words, in any letter case.
    Choice(&'static [&'static str]),
    List(&'static Type),
}

impl Section {
    pub(crate) const fn new(key: &'static str, options: &'static [Declaration]) -> Self {
        assert!(options.len() <= u8::MAX as usize);
        let (mut slots, mut index) = ([None; SLOTS], 0);
        let (mut path_options, mut paths) = ([None; MOST_PATH_OPTIONS], 0);
        while index < options.len() {
            if matches!(options[index].expected, Type::Path | Type::List(Type::Path)) {
                path_options[paths] = Some(options[index].name);
                paths += 1;
            }
            let mut slot = first_slot(options[index].name);
            while slots[slot].is_some() {
                slot = (slot + 1) % SLOTS;
            }
            slots[slot] = Some(index as u8);
            index += 1;
        }
        Self { key, options, slots, path_options }
    }

    pub(crate) fn path_options(&self) -> impl Iterator<Item = &'static str> {
        self.path_options.iter().map_while(|name| *name)
    }

    pub(crate) fn get(&self, name: &str) -> Option<&'static Declaration> {
        let mut slot = first_slot(name);
        loop {
            let option = &self.options[usize::from(self.slots[slot]?)];
            if option.name == name {
                return Some(option);
            }
            slot = (slot + 1) % SLOTS;
        }
    }

    /// The names that a config may hold.
    pub(crate) fn names(&self) -> impl Iterator<Item = &'static str> {
        let allowed = self.options.iter().filter(|option| !option.is_command_line_only);
        allowed.map(|option| option.name)
    }
}

const fn first_slot(name: &str) -> usize {
    match *name.as_bytes() {
        [first, .., last] => {
            (name.len() % SLOTS * 61 + first as usize * 17 + last as usize) % SLOTS
        }
        _ => 0,
    }
}

impl Declaration {
    pub(crate) const fn new(name: &'static str, expected: Type) -> Self {
        Self {
            name,
            expected,
            is_command_line_only: false,
            is_shared_with_build: false,
            is_on_by_default: false,
        }
    }

    pub(crate) const fn command_line_only(self) -> Self {
        Self { is_command_line_only: true, ..self }
    }

    pub(crate) const fn shared_with_build(self) -> Self {
        Self { is_shared_with_build: true, ..self }
    }

    pub(crate) const fn on_by_default(self) -> Self {
        Self { is_on_by_default: true, ..self }
    }
}

impl Type {
    /// Whether the value is of the right kind. Choices and elements are not looked at.
    pub(crate) fn fits(self, value: &Node) -> bool {
        matches!(
            (self, value.kind()),
            (Self::Boolean, Kind::Bool)
                | (Self::Number, Kind::Number)
                | (Self::Text | Self::Path | Self::Choice(_), Kind::String)
                // The compiler asks JavaScript's `typeof`, to which an array is an object.
                | (Self::Object, Kind::Object | Kind::Array)
                | (Self::List(_), Kind::Array)
        )
    }

    /// Whether the compiler takes the value. It treats any other as unset.
    pub(crate) fn accepts(self, value: &Node) -> bool {
        match (self, value.as_str()) {
            (Self::Choice(choices), Some(word)) => {
                choices.contains(&word) || choices.iter().any(|it| it.eq_ignore_ascii_case(word))
            }
            _ => self.fits(value),
        }
    }

    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Boolean => "a boolean",
            Self::Number => "a number",
            Self::Text | Self::Path | Self::Choice(_) => "a string",
            Self::Object => "an object",
            Self::List(_) => "an array",
        }
    }
}
