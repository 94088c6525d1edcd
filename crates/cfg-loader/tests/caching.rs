//! Batches, what loads share, and what an invalidation drops.

use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use cfg_loader::{
    Batch, Code, FileKind, FileSystem, Loader, LoaderBuilder, MemoryFileSystem, Node,
};
use serde_json::json;

/// Files in memory that tell which were opened.
#[derive(Clone, Default)]
struct Spy {
    disk: MemoryFileSystem,
    opened: Arc<Mutex<Vec<PathBuf>>>,
}

impl FileSystem for Spy {
    fn probe(&self, path: &Path) -> io::Result<FileKind> {
        self.disk.probe(path)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        self.opened.lock().unwrap().push(path.into());
        self.disk.open(path)
    }
}

impl Spy {
    /// Projects that each reach one base through a link of their own.
    fn monorepo(count: usize) -> (Self, Vec<String>) {
        let spy = Self::default();
        spy.disk.write("/base/b.json", r#"{"l": ["base"], "dir": "x"}"#);
        let projects: Vec<String> = (0..count).map(|index| format!("/p{index}")).collect();
        for project in &projects {
            spy.disk.link(format!("{project}/link"), "../base");
            spy.disk.write(
                format!("{project}/t.json"),
                json!({"extends": "./link/b", "l": [project]}).to_string(),
            );
        }
        (spy, projects)
    }

    fn builder(&self) -> LoaderBuilder {
        Loader::builder().project_file("t.json").reader(|reader| reader.file_system(self.clone()))
    }

    fn take_opened(&self) -> Vec<PathBuf> {
        std::mem::take(&mut self.opened.lock().unwrap())
    }
}

#[test]
fn a_base_behind_many_links_is_read_once() {
    let (spy, projects) = Spy::monorepo(200);
    let results = spy.builder().build().unwrap().load_projects(&projects);
    for (project, result) in projects.iter().zip(results) {
        assert_eq!(result.unwrap().to_value(), json!({"l": ["base", project], "dir": "x"}));
    }
    assert_eq!(spy.take_opened().iter().filter(|path| path.ends_with("b.json")).count(), 1);
}

#[test]
fn a_base_is_prepared_once_until_it_is_invalidated() {
    let (spy, projects) = Spy::monorepo(20);
    let count = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&count);
    let loader = spy.builder().prepare(move |layer, anchors| {
        counter.fetch_add(usize::from(anchors.real_folder().ends_with("base")), Ordering::Relaxed);
        Ok(layer)
    });
    let loader = loader.build().unwrap();
    let load_all = || {
        projects.iter().for_each(|project| drop(loader.load_project(project).unwrap()));
        (count.load(Ordering::Relaxed), spy.take_opened().len())
    };
    assert_eq!(load_all(), (1, 21));
    loader.invalidate("/p3/t.json");
    assert_eq!(load_all(), (1, 1));
    loader.invalidate("/p3/link/b.json");
    assert_eq!(load_all(), (2, 1));
    loader.clear();
    assert_eq!(load_all(), (3, 21));
}

#[test]
fn work_that_depends_on_the_way_or_the_project_is_not_shared() {
    let (spy, projects) = Spy::monorepo(10);
    for by_project in [false, true] {
        let loader = spy.builder().map_values(move |value, _, anchors| {
            let folder =
                || if by_project { anchors.project_folder().unwrap() } else { anchors.folder() };
            Ok((value.as_str() == Some("x")).then(|| folder().to_str().unwrap().into()))
        });
        let loader = loader.build().unwrap();
        for project in projects.iter().chain(&projects) {
            let config = loader.load_project(project).unwrap();
            assert!(
                Path::new(config.pointer("/dir").and_then(Node::as_str).unwrap())
                    .starts_with(project)
            );
        }
    }
}

#[test]
fn threads_that_meet_in_a_cycle_give_the_same_results_at_any_count() {
    let spy = Spy::default();
    let files: Vec<String> = (0..60).map(|index| format!("/c{index}.json")).collect();
    for (index, file) in files.iter().enumerate() {
        spy.disk.write(file, json!({"extends": files[(index + 1) % files.len()]}).to_string());
    }
    let run = |jobs| {
        let loader = spy.builder().build().unwrap();
        let mut errors = Vec::new();
        let work = |file: &String| loader.load_file(file).unwrap_err().errors()[0].clone();
        let batch = Batch::new().jobs(NonZeroUsize::new(jobs).unwrap());
        let taken = batch.try_for_each(&files, work, |error| {
            errors.push(error);
            Ok::<_, ()>(())
        });
        taken.map(|()| errors).unwrap()
    };
    let alone = run(1);
    assert!(alone.len() == 60 && alone.iter().all(|error| error.code() == Code::ExtendsCycle));
    assert_eq!(run(2), alone);
    assert_eq!(run(16), alone);
}

#[test]
fn a_batch_stops_at_the_takers_error() {
    let inputs: Vec<usize> = (0..1000).collect();
    let mut taken = Vec::new();
    let outcome = Batch::new().try_for_each(
        &inputs,
        |&input| input,
        |result| {
            taken.push(result);
            if result == 100 { Err("enough") } else { Ok(()) }
        },
    );
    assert_eq!((outcome, &taken[..]), (Err("enough"), &inputs[..=100]));
}

#[test]
fn an_overlay_stands_in_for_a_file_that_need_not_exist() {
    let (spy, _) = Spy::monorepo(2);
    let loader = spy.builder().build().unwrap();
    let dir =
        |project| loader.load_project(project).map(|config| config.to_value()["dir"].clone()).ok();
    assert_eq!((dir("/p1"), dir("/new/p")), (Some(json!("x")), None));
    loader.set_overlay("/p0/link/b.json", "{dir: 'unsaved'}");
    loader.set_overlay("/new/p/t.json", "{extends: '/base/b.json'}");
    loader.clear();
    assert_eq!((dir("/p1"), dir("/new/p")), (Some(json!("unsaved")), Some(json!("unsaved"))));
    loader.remove_overlay("/base/b.json");
    loader.remove_overlay("/new/p/t.json");
    assert_eq!((dir("/p1"), dir("/new/p")), (Some(json!("x")), None));
}

#[test]
fn a_failed_load_lists_what_could_mend_it() {
    let (spy, _) = Spy::monorepo(1);
    spy.disk.remove("/base/b.json");
    let error = spy.builder().build().unwrap().load_file("/p0/t.json").unwrap_err();
    assert_eq!(error.dependencies().files(), ["/p0/link", "/p0/t.json"].map(Path::new));
    assert!(error.dependencies().absent().contains(&Path::new("/base/b.json")));
}

#[test]
fn changes_are_told_however_the_path_is_spelled() {
    let (spy, _) = Spy::monorepo(2);
    let loader = spy.builder().build().unwrap();
    let config = loader.load_project("/p0").unwrap();
    assert!(loader.invalidate("/p1/link/b.json").affect(config.dependencies()));
    assert!(!loader.invalidate("/p1/t.json").affect(config.dependencies()));
    let missing = loader.read("/p0/link/array.json").unwrap_err();
    assert!(
        missing.is_missing()
            && loader.invalidate("/base/array.json").affect(missing.dependencies())
    );
}

#[test]
fn an_overlay_is_removed_by_its_name_after_a_link_has_moved() {
    let (spy, _) = Spy::monorepo(2);
    let loader = spy.builder().build().unwrap();
    loader.set_overlay("/p0/link/b.json", "{dir: 'unsaved'}");
    assert_eq!(loader.load_project("/p1").unwrap().to_value()["dir"], "unsaved");
    spy.disk.link("/p0/link", "/elsewhere");
    loader.remove_overlay("/p0/link/b.json");
    assert_eq!(loader.load_project("/p1").unwrap().to_value()["dir"], "x");
}
