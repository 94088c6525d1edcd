//! What lists of layers share, and when they stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cfg_extends::Extends;
use cfg_fold::{Folded, Pipeline};
use cfg_read::{MemoryFileSystem, Reader};
use cfg_resolve::Anchors;
use cfg_tree::Report;

struct Bench {
    disk: MemoryFileSystem,
    reader: Reader,
    pipeline: Pipeline,
    runs: Arc<AtomicUsize>,
}

impl Bench {
    /// `/0.json` extends nothing, and each later file the one before. `work` runs on each layer.
    fn chain(length: usize, work: fn(&Anchors<'_>)) -> Self {
        let disk = MemoryFileSystem::new();
        disk.write("/0.json", "{}");
        for at in 1..length {
            disk.write(format!("/{at}.json"), format!("{{extends: './{}'}}", at - 1));
        }
        let reader = Reader::builder().file_system(disk.clone()).build();
        let runs = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&runs);
        let pipeline = Pipeline::builder().prepare(move |layer, anchors, _| {
            counter.fetch_add(1, Relaxed);
            work(anchors);
            Ok(layer)
        });
        Self { disk, reader, pipeline: pipeline.build().unwrap(), runs }
    }

    /// How many layers of `file` had to be worked on.
    fn runs(&self, file: &str) -> usize {
        let files = self.reader.snapshot();
        let layers = Extends::new().layers(&files, file).unwrap().unwrap();
        let mut folded = Folded::new(layers).sharing_entry(true);
        self.pipeline.fold_layers(&mut folded, &files, &mut Report::strict()).unwrap();
        self.runs.swap(0, Relaxed)
    }
}

#[test]
fn a_change_repeats_the_work_from_that_layer_on() {
    let bench = Bench::chain(4, |_| {});
    assert_eq!(
        [bench.runs("/2.json"), bench.runs("/3.json")],
        [3, 2],
        "a parent is not folded as an entry is"
    );
    bench.reader.invalidate("/2.json");
    assert_eq!([bench.runs("/3.json"), bench.runs("/3.json")], [2, 0]);
    bench.pipeline.clear();
    assert_eq!(bench.runs("/3.json"), 4);
}

#[test]
fn work_is_repeated_when_what_it_looked_at_changes() {
    let bench = Bench::chain(2, |anchors| _ = anchors.disk().is_file("/extra".as_ref()));
    assert_eq!([bench.runs("/1.json"), bench.runs("/1.json")], [2, 0]);
    bench.reader.invalidate("/unrelated");
    assert_eq!(bench.runs("/1.json"), 0);
    bench.disk.write("/extra", "");
    bench.reader.invalidate("/extra");
    assert_eq!(bench.runs("/1.json"), 2);
}

#[test]
fn work_that_asks_about_the_load_is_not_kept() {
    let bench = Bench::chain(2, |anchors| _ = anchors.entry_folder());
    assert_eq!([bench.runs("/1.json"), bench.runs("/1.json")], [2, 2]);
}

#[test]
fn a_long_list_never_grows_the_cache_past_its_limit() {
    let bench = Bench::chain(40, |_| {});
    assert_eq!([(); 4].map(|()| bench.runs("/39.json")), [40, 24, 24, 24]);
}

#[test]
fn a_file_in_another_real_folder_is_shared_only_by_work_that_did_not_ask_for_that() {
    let works: [(fn(&Anchors<'_>), _); 2] = [(|_| {}, 0), (|anchors| _ = anchors.real_folder(), 1)];
    for (work, repeated) in works {
        let bench = Bench::chain(1, work);
        bench.disk.link("/other/0.json", "/0.json");
        assert_eq!([bench.runs("/0.json"), bench.runs("/other/0.json")], [1, repeated]);
    }
}
