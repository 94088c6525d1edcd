//! The presets, by name.

use std::fmt;
use std::path::Path;

use cfg_loader::LoaderBuilder;

/// A kind of config that a [`Catalog`](crate::Catalog) knows. It displays as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Preset {
    /// See [`heft`](cfg_presets::heft()).
    Heft,
    /// See [`heft_typescript`](cfg_presets::heft_typescript()).
    HeftTypescript,
    /// See [`prettier`](cfg_presets::prettier()).
    Prettier,
    /// See [`rush_project`](cfg_presets::rush_project()).
    RushProject,
    /// See [`tsconfig`](cfg_presets::tsconfig()).
    Tsconfig,
}

impl Preset {
    /// All of them, by name.
    pub const ALL: &[Self] =
        &[Self::Heft, Self::HeftTypescript, Self::Prettier, Self::RushProject, Self::Tsconfig];

    /// The preset that a file's name alone tells, wherever it lies: `tsconfig*.json`,
    /// `jsconfig*.json` and `heft.json`.
    ///
    /// ```
    /// use cfg_check::Preset;
    /// assert_eq!(Preset::of_file_name("web/tsconfig.app.json"), Some(Preset::Tsconfig));
    /// assert_eq!(Preset::of_file_name("typescript.json"), None);
    /// ```
    pub fn of_file_name(file: impl AsRef<Path>) -> Option<Self> {
        let name = file.as_ref().file_name()?.as_encoded_bytes();
        if is_tsconfig_name(name) {
            Some(Self::Tsconfig)
        } else if name == b"heft.json" {
            Some(Self::Heft)
        } else {
            None
        }
    }

    /// Its name in records, and for `cfgx --preset`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Heft => "heft",
            Self::HeftTypescript => "heft-typescript",
            Self::Prettier => "prettier",
            Self::RushProject => "rush-project",
            Self::Tsconfig => "tsconfig",
        }
    }

    /// Its settings.
    pub fn builder(self) -> LoaderBuilder {
        match self {
            Self::Heft => cfg_presets::heft(),
            Self::HeftTypescript => cfg_presets::heft_typescript(),
            Self::Prettier => cfg_presets::prettier(),
            Self::RushProject => cfg_presets::rush_project(),
            Self::Tsconfig => cfg_presets::tsconfig(),
        }
    }
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

pub(crate) fn is_tsconfig_name(name: &[u8]) -> bool {
    (name.starts_with(b"tsconfig") || name.starts_with(b"jsconfig")) && name.ends_with(b".json")
}
