use std::cell::Cell;
use std::path::Path;

use cfg_read::{Memo, Reader, Snapshot};

use crate::{dependencies_of, listed, reader_of, value};

#[test]
fn a_fork_and_its_original_do_not_see_each_others_changes() {
    let (_, reader) = reader_of(&[("/d/a.json", "1"), ("/d/b.json", "1")]);
    reader.set_overlay("/d/b.json", "2");
    value(&reader, "/d/a.json");
    let fork = reader.fork();
    fork.set_overlay("/d/a.json", "3");
    fork.set_overlay("/d/new/c.json", "4");
    reader.remove_overlay("/d/b.json");
    let all = |reader| {
        ["/d/a.json", "/d/b.json", "/d/new/c.json"]
            .map(|path| value(reader, path).unwrap_or_default())
    };
    assert_eq!([all(&fork), all(&reader)], [["3", "2", "4"], ["1", "1", ""]]);
    assert_eq!(listed(&fork, "/d").unwrap(), "a.json b.json new/");
    assert_eq!(listed(&reader, "/d").unwrap(), "a.json b.json");
}

#[test]
fn an_old_snapshot_leaves_nothing_stale_for_a_new_one() {
    let (_, reader) = reader_of(&[("/d/a.json", "1")]);
    let old = reader.snapshot();
    reader.set_overlay("/d/e/b.json", "2");
    assert!(!old.is_file("/d/e/b.json".as_ref()));
    assert_eq!(old.entries("/d".as_ref()).unwrap().unwrap().len(), 1);
    assert_eq!(value(&reader, "/d/e/b.json").unwrap(), "2");
    assert_eq!(listed(&reader, "/d").unwrap(), "a.json e/");
}

#[test]
fn work_is_current_until_a_change_affects_it() {
    let (_, reader) = reader_of(&[("/a.json", "1")]);
    let read = || dependencies_of(&reader, |files| files.is_file("/a.json".as_ref()));
    let (old, first) = (reader.snapshot(), read());
    for count in 0..1000 {
        reader.set_overlay("/other.json", &count.to_string());
    }
    assert!(reader.snapshot().is_current(&first) && old.is_current(&first));
    reader.set_overlay("/a.json", "2");
    let second = read();
    assert!(!reader.snapshot().is_current(&first) && old.is_current(&first));
    assert!(reader.snapshot().is_current(&second) && !old.is_current(&second));
    assert!(!reader.fork().snapshot().is_current(&second));
    reader.clear();
    assert!(!reader.snapshot().is_current(&second));
    assert!(reader.snapshot().is_current(&old.into_dependencies()), "it looked at nothing");
}

#[test]
fn a_change_still_counts_when_many_others_have_followed() {
    let (_, reader) = reader_of(&[]);
    let dependencies = dependencies_of(&reader, |files| files.is_file("/a.json".as_ref()));
    reader.set_overlay("/a.json", "1");
    for count in 0..1000 {
        reader.invalidate(format!("/{count}"));
    }
    assert!(!reader.snapshot().is_current(&dependencies));
}

/// Each file holds a number, then the names of the files whose sums are added to it.
fn sum(memo: &Memo<String, u64>, files: &Snapshot<'_>, runs: &Cell<u32>, name: &str) -> u64 {
    memo.get_or_compute(files, name, || {
        runs.set(runs.get() + 1);
        let source = files.text(&Path::new("/").join(name)).unwrap().unwrap();
        let words = source.text().split(' ');
        words.map(|word| word.parse().unwrap_or_else(|_| sum(memo, files, runs, word))).sum()
    })
}

#[test]
fn a_memo_repeats_only_the_work_that_a_change_affects() {
    let (_, reader) = reader_of(&[("/a", "1 b c"), ("/b", "10"), ("/c", "100")]);
    let (memo, runs) = (Memo::default(), Cell::new(0));
    let total = || (sum(&memo, &reader.snapshot(), &runs, "a"), runs.take());
    assert_eq!([total(), total()], [(111, 3), (111, 0)]);
    reader.set_overlay("/b", "20");
    assert_eq!([total(), total()], [(121, 2), (121, 0)]);
    let dependencies = dependencies_of(&reader, |files| sum(&memo, files, &runs, "a"));
    assert_eq!(dependencies.files(), ["/a", "/b", "/c"].map(Path::new));
    memo.clear();
    assert_eq!(total(), (121, 3));
}

#[test]
fn work_that_is_shared_by_exponentially_many_ways_is_checked_once() {
    let reader = Reader::builder().file_system(cfg_read::MemoryFileSystem::new()).build();
    for level in 0..50 {
        let text = if level == 0 { "1".to_owned() } else { format!("a{0} b{0}", level - 1) };
        reader.set_overlay(format!("/a{level}"), &text);
        reader.set_overlay(format!("/b{level}"), &text);
    }
    let memo = Memo::default();
    let dependencies = dependencies_of(&reader, |files| sum(&memo, files, &Cell::new(0), "a49"));
    assert_eq!(dependencies.files().len(), 99);
    assert!(!reader.invalidate("/other").affect(&dependencies));
}
