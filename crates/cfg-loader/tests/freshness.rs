//! After any run of writes, deletions, links, overlays and invalidations, on a disk that heeds case
//! or ignores it, a load equals a fresh loader's. And a result that the changes do not affect is
//! unchanged.

#![cfg(all(feature = "paths", feature = "rig"))]

use std::collections::BTreeMap;
use std::path::Path;

use cfg_loader::{Changes, Dependencies, Loader, MemoryFileSystem, PathMethod, Snapshot};
use fastrand::Rng;
use serde_json::json;

const SEEDS: u64 = 30;
const PROJECTS: [&str; 3] = ["/r/p", "/r/q", "/r/alias"];
const CONFIGS: [&str; 6] = [
    "/r/p/config/t.json",
    "/r/q/config/t.json",
    "/r/shared/base.json",
    "/r/rigs/one/profiles/default/config/t.json",
    "/r/rigs/two/profiles/default/config/t.json",
    "/r/node_modules/a-rig/profiles/default/config/t.json",
];
const MANIFESTS: [&str; 5] = [
    "/r/p/package.json",
    "/r/rigs/one/package.json",
    "/r/rigs/two/package.json",
    "/r/node_modules/a-rig/package.json",
    "/r/node_modules/tool/package.json",
];
const RIGS: [&str; 2] = ["/r/p/config/rig.json", "/r/q/config/rig.json"];
/// Each makes a folder of a name that a load seeks as a file.
const INTRUDERS: [&str; 3] =
    ["/r/p/config/t.json/x", "/r/shared/base.json/x", "/r/q/config/rig.json/x"];
const LINKS: [(&str, [&str; 3]); 3] = [
    ("/r/p/node_modules/a-rig", ["../../rigs/one", "/r/rigs/two", "a-rig"]),
    (
        "/r/q/node_modules/a-rig",
        ["../../rigs/one", "/r/p/node_modules/a-rig", "../config/../../rigs/two"],
    ),
    ("/r/alias", ["p", "q", "nowhere"]),
];
const FOLDERS: [&str; 5] = ["/r", "/r/p/config", "/r/shared", "/r/rigs/one", "/r/node_modules"];
const PARENTS: [&str; 3] = ["/r/shared/base.json", "a-rig/profiles/default/config/t.json", ""];

/// A disk and overlays that change at random, and a loader that is told of each change.
struct World {
    rng: Rng,
    ignores_case: bool,
    disk: MemoryFileSystem,
    overlays: BTreeMap<&'static str, String>,
    loader: Loader,
}

impl World {
    fn new(seed: u64, ignores_case: bool) -> Self {
        let disk =
            if ignores_case { MemoryFileSystem::ignoring_case() } else { MemoryFileSystem::new() };
        let (rng, loader) = (Rng::with_seed(seed), loader(&disk));
        let mut world = Self { rng, ignores_case, disk, overlays: BTreeMap::new(), loader };
        for _ in 0..25 {
            let (path, text) = world.some_file();
            world.write(path, &text);
        }
        world
    }

    /// `path` in a spelling that the disk takes for it.
    fn spelled(&mut self, path: &str) -> String {
        let names = path.split('/').map(|name| {
            if self.ignores_case && self.rng.u8(..3) == 0 {
                name.to_uppercase()
            } else {
                name.into()
            }
        });
        names.collect::<Vec<_>>().join("/")
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn some_file(&mut self) -> (&'static str, String) {
        let (path, content) = match self.rng.u8(..6) {
            0 => (self.pick(&RIGS), json!({"rigPackageName": "a-rig"})),
            1 | 2 => (self.pick(&MANIFESTS), json!({"name": self.pick(&["tool", "other"])})),
            _ => {
                let index = self.rng.usize(..CONFIGS.len());
                let parent = if index < 2 { self.pick(&PARENTS) } else { "" };
                let mut config = json!({"extends": parent, "list": [self.rng.u16(..)]});
                config[self.pick(&["out", "package", "none"])] = json!("tool");
                (CONFIGS[index], config)
            }
        };
        (path, content.to_string())
    }

    /// As on a real disk, a file cannot be a folder too. The result is the path that changed.
    fn write(&mut self, path: &'static str, text: &str) -> &'static str {
        let changed = path.strip_suffix("/x").unwrap_or(path);
        self.disk.remove(changed);
        let spelled = self.spelled(path);
        self.disk.write(spelled, text);
        changed
    }

    /// Changes the disk, and gives the path that a watcher would report.
    fn change_disk(&mut self) -> &'static str {
        match self.rng.u8(..12) {
            0..=5 => {
                let (path, text) = self.some_file();
                self.write(path, &text)
            }
            6 => {
                let path = self.pick(&INTRUDERS);
                self.write(path, "")
            }
            7 | 8 => {
                let (link, targets) = self.pick(&LINKS);
                let target = self.pick(&targets);
                let (spelled, target) = (self.spelled(link), self.spelled(target));
                self.disk.link(spelled, target);
                link
            }
            _ => {
                let links = LINKS.map(|(link, _)| link);
                let path =
                    self.pick(&[&CONFIGS[..], &MANIFESTS, &RIGS, &FOLDERS[1..], &links].concat());
                self.disk.remove(path);
                path
            }
        }
    }

    fn step(&mut self) -> Vec<Changes> {
        match self.rng.u8(..5) {
            0 => {
                let (path, text) = self.some_file();
                let spelled = self.spelled(path);
                let changes = self.loader.set_overlay(spelled, &text);
                self.overlays.insert(path, text);
                vec![changes]
            }
            1 => {
                let path = self.rng.choice(self.overlays.keys().copied()).unwrap_or(CONFIGS[0]);
                self.overlays.remove(path);
                let spelled = self.spelled(path);
                vec![self.loader.remove_overlay(spelled)]
            }
            _ => {
                let mut paths: Vec<_> =
                    (0..self.rng.u8(1..4)).map(|_| self.change_disk()).collect();
                // A watcher reports late and in any order, and loads go on meanwhile.
                self.rng.shuffle(&mut paths);
                let tell = |path| {
                    if self.rng.bool() {
                        let project = self.pick(&PROJECTS);
                        let project = self.spelled(project);
                        let _ = self.loader.load_project(project);
                    }
                    let spelled = self.spelled(path);
                    self.loader.invalidate(spelled)
                };
                paths.into_iter().map(tell).collect()
            }
        }
    }

    fn fresh_loader(&self) -> Loader {
        let fresh = loader(&self.disk);
        for (path, text) in &self.overlays {
            fresh.set_overlay(path, text);
        }
        fresh
    }
}

fn loader(disk: &MemoryFileSystem) -> Loader {
    let builder = Loader::builder()
        .reader(|reader| reader.file_system(disk.clone()))
        .project_file("config/t.json")
        .path("$.out", PathMethod::RelativeToFile)
        .path("$.package", PathMethod::ResolvePackage);
    builder.build().unwrap()
}

/// One answer of a loader, and what it rests on.
struct Outcome {
    question: &'static str,
    answer: String,
    dependencies: Dependencies,
}

fn outcomes(loader: &Loader, ignores_case: bool) -> Vec<Outcome> {
    let loads = PROJECTS.map(|project| match loader.load_project(project) {
        Ok(config) => (project, format!("loaded {config:?}"), config.dependencies().clone()),
        Err(error) => {
            let places = error.errors().iter().map(|each| (each.code(), each.origin()));
            (project, format!("{:?}", places.collect::<Vec<_>>()), error.dependencies().clone())
        }
    });
    let listings = FOLDERS.map(|folder| {
        let files = loader.snapshot();
        (folder, listing(&files, folder, ignores_case), files.into_dependencies())
    });
    // A name that only an overlay has is spelled as the overlay first was, which a fresh loader
    // cannot know.
    let comparable = |answer: String| if ignores_case { answer.to_lowercase() } else { answer };
    let outcome = |(question, answer, dependencies)| Outcome {
        question,
        answer: comparable(answer),
        dependencies,
    };
    loads.into_iter().chain(listings).map(outcome).collect()
}

fn listing(files: &Snapshot<'_>, folder: &str, ignores_case: bool) -> String {
    let entries = files.entries(Path::new(folder)).unwrap().unwrap_or_default();
    let mut entries: Vec<_> = entries.iter().map(|entry| format!("{entry:?}")).collect();
    if ignores_case {
        entries.sort_by_key(|entry| entry.to_lowercase());
    }
    entries.join(" ")
}

fn check(ignores_case: bool) {
    let (mut loaded, mut changed, mut spared) = (0, 0, 0);
    for seed in 0..SEEDS {
        let mut world = World::new(seed, ignores_case);
        let mut before = outcomes(&world.loader, ignores_case);
        for step in 0..30 {
            // A load that is under way shares the cache, and goes on adding to it.
            let held = world.loader.clone();
            let under_way = held.snapshot();
            let changes = world.step();
            for path in CONFIGS.iter().chain(&MANIFESTS).chain(&FOLDERS) {
                if world.rng.u8(..4) == 0 {
                    let path = world.spelled(path);
                    let _ = (under_way.read(path.as_ref()), under_way.entries(path.as_ref()));
                }
            }
            let now = outcomes(&world.loader, ignores_case);
            let fresh = outcomes(&world.fresh_loader(), ignores_case);
            for ((before, now), fresh) in before.iter().zip(&now).zip(&fresh) {
                let context = format!("seed {seed}, step {step}: {}", now.question);
                assert_eq!(now.answer, fresh.answer, "{context}");
                let is_affected = changes.iter().any(|each| each.affect(&before.dependencies));
                assert!(is_affected || now.answer == before.answer, "{context}");
                assert_eq!(
                    world.loader.snapshot().is_current(&before.dependencies),
                    !is_affected,
                    "{context}"
                );
                if !ignores_case {
                    assert_eq!(now.dependencies.files(), fresh.dependencies.files(), "{context}");
                }
                loaded += u64::from(now.answer.starts_with("loaded"));
                changed += u64::from(now.answer != before.answer);
                spared += u64::from(!is_affected);
            }
            before = now;
        }
    }
    // Or the test would prove little.
    assert!(
        loaded > 20 * SEEDS && changed > 20 * SEEDS && spared > 100 * SEEDS,
        "{loaded} loaded, {changed} changed, {spared} spared"
    );
}

#[test]
fn a_loader_stays_fresh_where_case_matters() {
    check(false);
}

#[test]
fn a_loader_stays_fresh_where_case_is_ignored() {
    check(true);
}

#[test]
fn a_project_does_not_depend_on_the_link_of_another_that_shares_its_rig() {
    let disk = MemoryFileSystem::new();
    disk.write("/r/rigs/one/package.json", "{}");
    disk.write("/r/node_modules/tool/package.json", "{}");
    disk.write(CONFIGS[3], r#"{"package": "tool"}"#);
    for (rig, (link, _)) in RIGS.iter().zip(LINKS) {
        disk.write(rig, r#"{"rigPackageName": "a-rig"}"#);
        disk.link(link, "../../rigs/one");
    }
    let loader = loader(&disk);
    let [first, second] = ["/r/p", "/r/q"].map(|project| loader.load_project(project).unwrap());
    let changes = loader.invalidate("/r/p/node_modules");
    assert!(changes.affect(first.dependencies()));
    assert!(!changes.affect(second.dependencies()), "{:?}", second.dependencies().files());
}
