//! Schemas whose files come from a reader, so that overlays count and watchers hear of them.

use std::path::Path;
use std::sync::mpsc;

use cfg_read::Snapshot;
use cfg_tree::{Code, Diagnostic, Node};

use crate::Schema;

impl Schema {
    /// Reads and compiles the schema at an absolute path. It and the files that it refers to become
    /// dependencies of `files`.
    ///
    /// # Errors
    ///
    /// `io` if it is missing, an error in reading it, or as [`with_files`](Self::with_files).
    pub fn read(files: &Snapshot<'_>, file: &Path) -> Result<Self, Diagnostic> {
        let document = files.read(file)?.ok_or_else(|| {
            let message = format!("cannot find the schema `{}`", file.display());
            Diagnostic::error(Code::Io, message).in_file(file)
        })?;
        compile(files, document.root()?, file, Some(document.source().file()))
    }

    /// As [`read`](Self::read), for a schema in memory whose `$ref`s start from `file`.
    ///
    /// # Errors
    ///
    /// `limit` if it nests deeper than the reader allows, or as [`with_files`](Self::with_files).
    pub fn read_references(
        files: &Snapshot<'_>,
        schema: &Node,
        file: &Path,
    ) -> Result<Self, Diagnostic> {
        files.reader().check_depth(schema)?;
        compile(files, schema, file, None)
    }
}

fn compile(
    files: &Snapshot<'_>,
    root: &Node,
    file: &Path,
    real_file: Option<&Path>,
) -> Result<Schema, Diagnostic> {
    // The compiler's callback cannot borrow `files`, which hears of its reads afterwards.
    let (sender, reads) = mpsc::channel();
    let reader = files.reader().clone();
    let schema = Schema::with_files(root, file, move |referenced| {
        let own = reader.snapshot();
        let document = own.read(referenced);
        let _ = sender.send((document.clone(), own.into_dependencies()));
        document?.map(|document| document.root().cloned()).transpose()
    });
    let mut read = Vec::from_iter(real_file.map(Path::to_owned));
    for (document, dependencies) in reads.try_iter() {
        files.depend_on(&dependencies);
        if let Ok(Some(document)) = document {
            read.push(document.source().file().to_owned());
        }
    }
    Ok(Schema { files: read.into(), ..schema? })
}
