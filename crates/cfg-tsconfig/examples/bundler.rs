//! All that a bundler asks of tsconfigs: how to compile a source file, where its imports may lead,
//! and what to watch.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cfg_tsconfig::cfg_loader::MemoryFileSystem;
use cfg_tsconfig::{Jsx, Tsconfigs, tsconfig};

fn main() -> Result<()> {
    let disk = MemoryFileSystem::new();
    disk.write(
        "/repo/base.json",
        r#"{"compilerOptions": {"jsx": "react-jsx", "paths": {"@ui/*": ["./ui/src/*", "./ui/gen/*"]}}}"#,
    );
    disk.write("/repo/web/tsconfig.json", r#"{"files": [], "references": [{"path": "app.json"}]}"#);
    disk.write("/repo/web/app.json", r#"{"extends": "../base.json", "include": ["src"]}"#);

    // For the real disk this is `Tsconfigs::new()`. Make one, and give each thread a clone.
    let loader = tsconfig().reader(|reader| reader.file_system(disk.clone())).build()?;
    let tsconfigs = Tsconfigs::from(loader);

    // Which config applies? A broken one still answers, so show its errors.
    let ownership = tsconfigs.ownership("/repo/web/src/main.tsx");
    ensure!(ownership.warnings().is_empty(), "{}", ownership.warnings()[0]);
    let config = ownership.owner().context("no tsconfig takes this file")?;
    assert!(config.file().ends_with("web/app.json"));

    // How is the file compiled? Each option knows the line that decided it.
    let options = config.options();
    let jsx = options.jsx().context("`jsx` is not set")?;
    assert_eq!(jsx.value, Jsx::ReactJsx);
    assert!(jsx.origin().is_some_and(|origin| origin.file().ends_with("base.json")));
    assert!(options.flag("useDefineForClassFields").is_some_and(|flag| flag.value));

    // Where may `import "@ui/button"` lead? Try your extensions on each, then look for a package.
    let candidates = config.import_candidates("@ui/button");
    assert_eq!(candidates, ["/repo/ui/src/button", "/repo/ui/gen/button"].map(PathBuf::from));

    // What must be watched? A config that appears nearer to the file matters too.
    let dependencies = ownership.dependencies();
    let watched: BTreeSet<&Path> =
        dependencies.files().into_iter().chain(dependencies.absent()).collect();
    assert!(watched.iter().any(|path| path.ends_with("base.json")));

    // On each event of the watcher, ask again for just the answers that it affects.
    disk.write("/repo/README.md", "");
    assert!(!tsconfigs.invalidate("/repo/README.md").affect(dependencies));
    disk.write("/repo/web/src/tsconfig.json", "{}");
    assert!(tsconfigs.invalidate("/repo/web/src/tsconfig.json").affect(dependencies));
    let ownership = tsconfigs.ownership("/repo/web/src/main.tsx");
    assert!(ownership.owner().is_some_and(|config| config.file().ends_with("src/tsconfig.json")));
    Ok(())
}
