//! After any change followed by `invalidate`, a load equals a fresh loader's; and a load whose
//! dependencies do not name the change is not changed by it.

#![cfg(all(feature = "paths", feature = "rig", feature = "schema"))]

use cfg_loader::{Config, Dependencies, LoadError, Loader, MemoryFileSystem, PathMethod};
use fastrand::Rng;
use serde_json::json;

const PROJECTS: [&str; 2] = ["/r/p", "/r/q"];
const CONFIGS: [&str; 7] = [
    "/r/p/config/t.json",
    "/r/q/config/t.json",
    "/r/shared/base.json",
    "/r/rigs/one/profiles/default/config/t.json",
    "/r/rigs/two/profiles/default/config/t.json",
    "/r/node_modules/a-rig/profiles/default/config/t.json",
    "/r/node_modules/base/index.json",
];
const MANIFESTS: [&str; 7] = [
    "/r/package.json",
    "/r/p/package.json",
    "/r/rigs/one/package.json",
    "/r/rigs/two/package.json",
    "/r/node_modules/a-rig/package.json",
    "/r/node_modules/tool/package.json",
    "/r/rigs/node_modules/tool/package.json",
];
const LINKS: [&str; 2] = ["/r/p/node_modules/a-rig", "/r/q/node_modules/a-rig"];
const RIGS: [&str; 2] = ["/r/p/config/rig.json", "/r/q/config/rig.json"];
const FOLDERS: [&str; 4] = ["/r/p/config", "/r/shared", "/r/rigs/one", "/r/rigs/node_modules"];
const PARENTS: [&str; 4] = ["/r/shared/base", "base", "a-rig/profiles/default/config/t.json", ""];

/// Makes one change, and gives its path.
fn change(disk: &MemoryFileSystem, rng: &mut Rng, may_delete: bool) -> &'static str {
    let number = rng.u16(..);
    let (path, text) = match rng.u8(..if may_delete { 12 } else { 9 }) {
        0..=3 => {
            let index = rng.usize(..CONFIGS.len());
            let parents = if index < 2 || rng.u8(..9) == 0 { &PARENTS[..] } else { &PARENTS[3..] };
            let mut config = json!({"extends": rng.choice(parents), "l": [number]});
            config[rng.choice(["out", "root", "package", "none"]).unwrap()] = json!("tool");
            (CONFIGS[index], if rng.u8(..20) == 0 { json!([]) } else { config })
        }
        4 | 5 => {
            (rng.choice(MANIFESTS).unwrap(), json!({"name": rng.choice(["tool", "other", ""])}))
        }
        6 => (rng.choice(RIGS).unwrap(), json!({"rigPackageName": "a-rig"})),
        7 => ("/r/part.json", json!({"maxItems": rng.u8(1..9)})),
        8 => {
            let link = rng.choice(LINKS).unwrap();
            disk.link(link, rng.choice(["../../rigs/one", "/r/rigs/two"]).unwrap());
            return link;
        }
        _ => {
            let path =
                rng.choice([&CONFIGS[..], &MANIFESTS, &LINKS, &RIGS, &FOLDERS].concat()).unwrap();
            disk.remove(path);
            return path;
        }
    };
    disk.write(path, text.to_string());
    path
}

fn loader(disk: &MemoryFileSystem) -> Loader {
    let builder = Loader::builder()
        .reader(|reader| reader.file_system(disk.clone()))
        .project_file("config/t.json")
        .path("$.out", PathMethod::RelativeToFile)
        .path("$.root", PathMethod::RelativeToProjectRoot)
        .path("$.package", PathMethod::ResolvePackage)
        .schema_file("/r/schema.json");
    builder.build().unwrap()
}

fn outcome(result: Result<Config, LoadError>) -> (String, Dependencies) {
    match result {
        Ok(config) => (format!("{config:?}"), config.dependencies().clone()),
        Err(error) => {
            let places: Vec<_> =
                error.errors().iter().map(|each| (each.code(), each.origin())).collect();
            (format!("{places:?}"), error.dependencies().clone())
        }
    }
}

#[test]
fn an_invalidated_loader_equals_a_fresh_one() {
    let (mut loaded, mut changed) = (0, 0);
    for seed in 0..60 {
        let (rng, disk) = (&mut Rng::with_seed(seed), MemoryFileSystem::new());
        disk.write("/r/schema.json", r#"{"properties": {"l": {"$ref": "part.json"}}}"#);
        disk.write("/r/part.json", "{}");
        for _ in 0..40 {
            change(&disk, rng, false);
        }
        let watched = loader(&disk);
        let mut before = PROJECTS.map(|project| outcome(watched.load_project(project)));
        for step in 0..40 {
            let path = change(&disk, rng, true);
            let changes = watched.invalidate(path);
            let fresh = loader(&disk);
            for (project, before) in PROJECTS.iter().zip(&mut before) {
                let context = format!("seed {seed}, step {step}: {project} after {path}");
                let (now, expected) =
                    (outcome(watched.load_project(project)), outcome(fresh.load_project(project)));
                assert_eq!(now.0, expected.0, "{context}");
                assert_eq!(
                    (now.1.files(), now.1.absent()),
                    (expected.1.files(), expected.1.absent()),
                    "{context}"
                );
                assert!(
                    now.0 == before.0
                        || (changes.affect(&before.1) && before.1.is_affected_by(path)),
                    "{context}"
                );
                loaded += usize::from(now.0.starts_with("Config"));
                changed += usize::from(now.0 != before.0);
                *before = now;
            }
        }
    }
    assert!(loaded > 1500 && changed > 500, "{loaded} loaded, {changed} changed");
}
