//! Heft's own config file.

use cfg_loader::{Loader, LoaderBuilder, PathMethod, Rules, Strategy};

/// A loader of `config/heft.json`: arrays append, objects merge, and each `pluginPackage` becomes
/// its package's folder.
pub fn heft() -> LoaderBuilder {
    Loader::builder()
        .project_file("config/heft.json")
        .rules(Rules::heft().objects(Strategy::Merge))
        .path("$.heftPlugins.*.pluginPackage", PathMethod::ResolvePackage)
        .path("$.phasesByName.*.tasksByName.*.taskPlugin.pluginPackage", PathMethod::ResolvePackage)
}
