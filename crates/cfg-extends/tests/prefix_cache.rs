//! What lists of layers share, and when they stop.

use cfg_extends::{Extends, PrefixCache, SnapshotDisk};
use cfg_read::{MemoryFileSystem, Reader};
use cfg_resolve::Anchors;

struct Bench {
    disk: MemoryFileSystem,
    reader: Reader,
    cache: PrefixCache<()>,
}

impl Bench {
    /// `/0.json` extends nothing, and each later file the one before.
    fn chain(length: usize) -> Self {
        let disk = MemoryFileSystem::new();
        disk.write("/0.json", "{}");
        for at in 1..length {
            disk.write(format!("/{at}.json"), format!("{{extends: './{}'}}", at - 1));
        }
        let reader = Reader::builder().file_system(disk.clone()).build();
        Self { disk, reader, cache: PrefixCache::default() }
    }

    /// How many layers of `file` had to be worked on.
    fn runs(&self, file: &str, work: impl Fn(&Anchors<'_>)) -> usize {
        let files = self.reader.snapshot();
        let (disk, mut cursor, mut runs) = (SnapshotDisk::new(&files), self.cache.cursor(), 0);
        for layer in Extends::new().layers(&files, file).unwrap().unwrap() {
            let anchors = Anchors::new(&disk, layer.file(), layer.folder());
            let counted = || {
                runs += 1;
                work(&anchors);
                Ok::<_, ()>(())
            };
            cursor.advance(&files, &layer, &anchors, counted).unwrap();
        }
        runs
    }
}

#[test]
fn a_change_repeats_the_work_from_that_layer_on() {
    let bench = Bench::chain(4);
    assert_eq!([bench.runs("/2.json", |_| {}), bench.runs("/3.json", |_| {})], [3, 1]);
    bench.reader.invalidate("/2.json");
    assert_eq!([bench.runs("/3.json", |_| {}), bench.runs("/3.json", |_| {})], [2, 0]);
}

#[test]
fn work_is_repeated_when_what_it_looked_at_changes() {
    let bench = Bench::chain(2);
    let look = |anchors: &Anchors<'_>| _ = anchors.disk().is_file("/extra".as_ref());
    assert_eq!([bench.runs("/1.json", look), bench.runs("/1.json", look)], [2, 0]);
    bench.reader.invalidate("/unrelated");
    assert_eq!(bench.runs("/1.json", look), 0);
    bench.disk.write("/extra", "");
    bench.reader.invalidate("/extra");
    assert_eq!(bench.runs("/1.json", look), 2);
}

#[test]
fn work_that_asks_about_the_load_is_not_kept() {
    let bench = Bench::chain(2);
    let ask = |anchors: &Anchors<'_>| _ = anchors.entry_folder();
    assert_eq!([bench.runs("/1.json", ask), bench.runs("/1.json", ask)], [2, 2]);
}

#[test]
fn a_long_list_never_grows_the_cache_past_its_limit() {
    let bench = Bench::chain(40);
    assert_eq!([(); 4].map(|()| bench.runs("/39.json", |_| {})), [40, 24, 24, 24]);
}
