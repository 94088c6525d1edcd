//! A lookup from a shared parent is kept between loads, for as long as it holds.

use std::path::{Path, PathBuf};

use cfg_extends::Extends;
use cfg_read::{MemoryFileSystem, Reader};

#[test]
fn a_kept_lookup_is_a_dependency_of_each_load_and_gives_way_to_a_nearer_package() {
    let disk = MemoryFileSystem::new();
    disk.write("/app/tool.json", r#"{"extends": "../shared/base.json"}"#);
    disk.write("/shared/base.json", r#"{"extends": "kit/a.json"}"#);
    disk.write("/node_modules/kit/a.json", "{}");
    let reader = Reader::builder().file_system(disk.clone()).build();
    let extends = Extends::new();
    let load = || {
        let files = reader.snapshot();
        let layers = extends.layers(&files, "/app/tool.json").unwrap().unwrap();
        (PathBuf::from(layers[0].file()), files.into_dependencies())
    };
    load();
    let (first, dependencies) = load();
    assert_eq!(first, Path::new("/node_modules/kit/a.json"));

    let nearer = "/shared/node_modules/kit/a.json";
    disk.write(nearer, "{}");
    assert!(reader.invalidate(nearer).affect(&dependencies));
    assert_eq!(load().0, Path::new(nearer));
}
