//! How much input is too much.

use cfg_tree::{Code, Diagnostic};

#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub(crate) file_size: u64,
    pub(crate) depth: usize,
    #[cfg(feature = "yaml")]
    pub(crate) alias_nodes: usize,
    #[cfg(feature = "script")]
    pub(crate) script_time: std::time::Duration,
}

const MIB: u64 = 1 << 20;

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_size: 32 * MIB,
            depth: 128,
            #[cfg(feature = "yaml")]
            alias_nodes: 1_000_000,
            #[cfg(feature = "script")]
            script_time: std::time::Duration::from_secs(30),
        }
    }
}

impl Limits {
    pub(crate) fn too_large(&self) -> Diagnostic {
        let limit = match self.file_size {
            size if size.is_multiple_of(MIB) => format!("{} MiB", size / MIB),
            size => format!("{size} bytes"),
        };
        Diagnostic::error(Code::Limit, format!("the file is larger than the limit of {limit}"))
    }

    pub(crate) fn too_deep(&self) -> Diagnostic {
        let message = format!("values are nested deeper than the limit of {}", self.depth);
        Diagnostic::error(Code::Limit, message)
    }
}
