//! A loader's schema, read through its reader so that watchers hear of it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cfg_read::Snapshot;
use cfg_schema::Schema;
use cfg_tree::{Code, Diagnostic, Node};

#[derive(Clone)]
pub(crate) enum SchemaSource {
    File(PathBuf),
    /// With the file from which its `$ref`s start.
    Value(Node, PathBuf),
}

pub(crate) struct CompiledSchema {
    pub(crate) schema: Result<Schema, Diagnostic>,
    pub(crate) files: Arc<[PathBuf]>,
}

impl SchemaSource {
    pub(crate) fn compile(&self, all: &Snapshot<'_>) -> CompiledSchema {
        let reader = all.reader();
        let reads = Arc::new(Mutex::new((Vec::new(), Vec::new())));
        let read = {
            let (reader, reads) = (reader.clone(), Arc::clone(&reads));
            move |path: &Path| {
                let snapshot = reader.snapshot();
                let document = snapshot.read(path);
                let (files, dependencies) =
                    &mut *reads.lock().unwrap_or_else(PoisonError::into_inner);
                dependencies.push(snapshot.into_dependencies());
                let Some(document) = document? else { return Ok(None) };
                files.push(document.source().file().to_owned());
                document.root().cloned().map(Some)
            }
        };
        let schema = match self {
            Self::Value(root, file) => {
                reader.check_depth(root).and_then(|()| Schema::with_files(root, file, read))
            }
            Self::File(file) => read(file).and_then(|root| {
                let message = format!("cannot find the schema `{}`", file.display());
                let root =
                    root.ok_or_else(|| Diagnostic::error(Code::Io, message).in_file(file))?;
                Schema::with_files(&root, file, read)
            }),
        };
        let (files, dependencies) = &*reads.lock().unwrap_or_else(PoisonError::into_inner);
        dependencies.iter().for_each(|each| all.depend_on(each));
        CompiledSchema { schema, files: files.as_slice().into() }
    }
}
