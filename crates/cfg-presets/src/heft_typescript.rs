//! The config of Heft's TypeScript plugin.

use cfg_loader::{Loader, LoaderBuilder, PathMethod, Rules, Strategy};

/// A loader of `config/typescript.json`: `staticAssetsToCopy` merges, so that its lists append, and
/// each `outFolderName` of `additionalModuleKindsToEmit` starts at the project's root.
///
/// ```
/// let loader = cfg_presets::heft_typescript().build()?;
/// loader.set_overlay("base.json", r#"{"staticAssetsToCopy": {"fileExtensions": [".css"]}}"#);
/// loader.set_overlay(
///     "app/config/typescript.json",
///     r#"{"extends": "../../base.json", "staticAssetsToCopy": {"fileExtensions": [".svg"]}}"#,
/// );
/// let config = loader.load_project("app")?.to_value();
/// assert_eq!(config["staticAssetsToCopy"]["fileExtensions"], serde_json::json!([".css", ".svg"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn heft_typescript() -> LoaderBuilder {
    Loader::builder()
        .project_file("config/typescript.json")
        .rules(Rules::heft().property("staticAssetsToCopy", Strategy::Merge))
        .path("$.additionalModuleKindsToEmit.*.outFolderName", PathMethod::RelativeToProjectRoot)
}
