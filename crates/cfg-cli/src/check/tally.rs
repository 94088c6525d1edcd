//! Each fault once, with the inputs that it hit.

use std::collections::HashMap;
use std::path::Path;

use cfg_loader::Diagnostic;

use crate::batch::identity;

const EXAMPLES: usize = 3;

/// An error in a shared base is kept once, in the order in which it was first met.
#[derive(Default)]
pub(super) struct Tally {
    faults: Vec<Fault>,
    positions: HashMap<String, usize>,
}

struct Fault {
    diagnostic: Diagnostic,
    count: usize,
    examples: Vec<String>,
}

impl Tally {
    pub(super) fn add(&mut self, input: &Path, diagnostic: &Diagnostic) {
        let position = *self.positions.entry(identity(diagnostic)).or_insert_with(|| {
            let diagnostic = diagnostic.clone();
            self.faults.push(Fault { diagnostic, count: 0, examples: Vec::new() });
            self.faults.len() - 1
        });
        let fault = &mut self.faults[position];
        fault.count += 1;
        if fault.count <= EXAMPLES {
            fault.examples.push(format!("`{}`", input.display()));
        }
    }

    /// One that several inputs have gains a note, which calls them by the plural `noun`.
    pub(super) fn into_diagnostics(self, noun: &str) -> Vec<Diagnostic> {
        let counted = |Fault { diagnostic, count, examples }| {
            if count == 1 {
                return diagnostic;
            }
            let more = if count > EXAMPLES { ", ..." } else { "" };
            diagnostic
                .with_note(format!("this affects {count} {noun}: {}{more}", examples.join(", ")))
        };
        self.faults.into_iter().map(counted).collect()
    }
}
