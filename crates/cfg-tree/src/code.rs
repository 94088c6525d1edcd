//! The stable names of what can go wrong.

use std::fmt;

/// What kind of problem a [`Diagnostic`](crate::Diagnostic) reports. Programs may rely on codes,
/// whereas messages may be reworded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Code {
    /// A file is missing or cannot be read.
    Io,
    /// A file is neither UTF-8 nor UTF-16.
    Encoding,
    /// A file cannot be parsed.
    Syntax,
    /// A config's root is not an object.
    NotObject,
    /// A parent cannot be found.
    ExtendsNotFound,
    /// An `extends` value has the wrong form.
    ExtendsInvalid,
    /// A file extends itself, directly or not.
    ExtendsCycle,
    /// A `$name.inheritanceType` directive is wrong.
    Directive,
    /// A strategy does not fit the values.
    MergeType,
    /// A selector is wrong, or a selected value cannot be resolved.
    Path,
    /// `config/rig.json` is wrong, or its package or profile is missing.
    Rig,
    /// A config breaks its schema, or the schema is wrong.
    Schema,
    /// A caller's hook or validator refused a value.
    Custom,
    /// A config does not fit a Rust type.
    Deserialize,
    /// An entry of a config array is wrong.
    ArrayEntry,
    /// A loader's own description is wrong.
    Spec,
    /// A script config is not allowed, fails or hangs.
    Script,
    /// An input is past a limit.
    Limit,
    /// A warning: an object has a key twice.
    DuplicateKey,
    /// A warning: a backslash in a string was probably meant literally.
    LostBackslash,
    /// A warning: a pattern of a config array can never take effect.
    UnreachablePattern,
    /// A warning: the TypeScript compiler would find fault with a tsconfig.
    Tsconfig,
    /// A variable or a flag is unset, is not text, or cannot be placed.
    Variable,
    /// An edit was refused, and nothing was written.
    Edit,
}

impl Code {
    /// The name in records and on the terminal, such as `extends-cycle`.
    pub fn as_str(self) -> &'static str {
        match self {
            Code::Io => "io",
            Code::Encoding => "encoding",
            Code::Syntax => "syntax",
            Code::NotObject => "not-object",
            Code::ExtendsNotFound => "extends-not-found",
            Code::ExtendsInvalid => "extends-invalid",
            Code::ExtendsCycle => "extends-cycle",
            Code::Directive => "directive",
            Code::MergeType => "merge-type",
            Code::Path => "path",
            Code::Rig => "rig",
            Code::Schema => "schema",
            Code::Custom => "custom",
            Code::Deserialize => "deserialize",
            Code::ArrayEntry => "array-entry",
            Code::Spec => "spec",
            Code::Script => "script",
            Code::Limit => "limit",
            Code::DuplicateKey => "duplicate-key",
            Code::LostBackslash => "lost-backslash",
            Code::UnreachablePattern => "unreachable-pattern",
            Code::Tsconfig => "tsconfig",
            Code::Variable => "variable",
            Code::Edit => "edit",
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
