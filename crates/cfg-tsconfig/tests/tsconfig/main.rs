//! The library on files in memory. The cases under `fixtures/` compare it with the compiler.

mod flattening;
mod imports;
mod invalidation;
mod mistakes;
mod options;
mod owners;
mod sources;

use std::path::Path;

use cfg_tsconfig::cfg_loader::MemoryFileSystem;
use cfg_tsconfig::{Tsconfig, Tsconfigs};

struct Repository {
    disk: MemoryFileSystem,
    tsconfigs: Tsconfigs,
}

impl Repository {
    /// Holds these configs, and an empty file at each of the paths in `sources`.
    fn new(configs: &[(&str, &str)], sources: &str) -> Self {
        Self::on(MemoryFileSystem::new(), configs, sources)
    }

    fn on(disk: MemoryFileSystem, configs: &[(&str, &str)], sources: &str) -> Self {
        configs.iter().for_each(|(path, text)| disk.write(*path, text));
        sources.split_whitespace().for_each(|path| disk.write(path, ""));
        let builder = cfg_tsconfig::tsconfig().reader(|reader| reader.file_system(disk.clone()));
        Self { tsconfigs: builder.build().unwrap().into(), disk }
    }

    fn sources(&self, config: &str) -> String {
        let sources = self.tsconfigs.sources(&self.tsconfigs.load(config).unwrap());
        joined(sources.files())
    }

    /// The owner's path, or nothing. Each way to search must agree on it.
    fn owner(&self, file: &str) -> String {
        let (ownership, mut warnings) = (self.tsconfigs.ownership(file), Vec::new());
        let owner = ownership.owner().map(Tsconfig::file);
        let found = self.tsconfigs.owner_finder().find(file, &mut warnings);
        assert_eq!(found.as_ref().map(Tsconfig::file), owner);
        assert_eq!(warnings, ownership.warnings());
        let attempts = self.tsconfigs.attempts(file);
        let takers = attempts.iter().filter(|attempt| attempt.verdict.is_source());
        let taker = takers.min_by_key(|attempt| attempt.yields_to.is_some());
        assert_eq!(taker.map(|attempt| attempt.config.file()), owner);
        joined(owner)
    }
}

/// `/p/tsconfig.json` with this text, beside a `/base.json`.
fn config_with_base(text: &str, base: &str) -> Tsconfig {
    let repository = Repository::new(&[("/p/tsconfig.json", text), ("/base.json", base)], "");
    repository.tsconfigs.load("/p").unwrap()
}

fn config(text: &str) -> Tsconfig {
    config_with_base(text, "{}")
}

/// The paths with `/` for the host's separator, and spaces between them.
fn joined(paths: impl IntoIterator<Item: AsRef<Path>>) -> String {
    let texts = paths.into_iter().map(|path| path.as_ref().to_str().unwrap().replace('\\', "/"));
    texts.collect::<Vec<_>>().join(" ")
}
