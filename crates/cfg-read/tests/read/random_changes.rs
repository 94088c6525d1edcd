//! Files, folders, links and overlays take each other's places at random, among so few names that
//! they collide all the time. Each answer must be that of an empty cache.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::path::Path;

use cfg_read::{Changes, Dependencies, FileKind, FileSystem, MemoryFileSystem, Reader, Snapshot};
use fastrand::Rng;

struct World {
    rng: Rng,
    disk: MemoryFileSystem,
    reader: Reader,
    uses_overlays: bool,
}

impl World {
    fn path(&mut self, names: &[&str]) -> String {
        let mut path = String::new();
        for _ in 0..self.rng.u8(1..4) {
            let name = self.rng.choice(names).unwrap();
            let is_capital = self.disk.ignores_case() && self.rng.bool();
            path +=
                &format!("/{}", if is_capital { name.to_uppercase() } else { name.to_string() });
        }
        path
    }

    /// Removes what is at `path`, and any file or link above it. Gives the highest path removed.
    fn make_room<'a>(&self, path: &'a Path) -> &'a Path {
        let is_in_the_way =
            |above: &&Path| self.disk.probe(above).is_ok_and(|it| it != FileKind::Folder);
        let removed = path.ancestors().find(is_in_the_way).unwrap_or(path);
        self.disk.remove(removed);
        removed
    }

    fn step(&mut self) -> Vec<Changes> {
        let path = self.path(&["a", "b", "c"]);
        let text = self.rng.u16(..).to_string();
        let choice = self.rng.u8(if self.uses_overlays { 0..8 } else { 3..8 });
        match choice {
            0 => return vec![self.reader.set_overlay(&path, &text)],
            1 | 2 => return vec![self.reader.remove_overlay(&path)],
            _ => {}
        }
        let mut changes = vec![self.reader.invalidate(self.make_room(path.as_ref()))];
        match choice {
            3 => return changes,
            4 => {
                let target = self.path(&["a", "b", "c", ".."]);
                self.disk.link(&path, &target[self.rng.usize(..2)..]);
            }
            _ => self.disk.write(&path, text),
        }
        changes.push(self.reader.invalidate(&path));
        changes
    }
}

/// A folder that an overlay implies keeps its spelling when the disk gains or loses one of that
/// name, so with overlays, spellings are not compared.
fn ask(
    files: &Snapshot<'_>,
    question: u8,
    path: &str,
    any_spelling: bool,
) -> (String, Dependencies) {
    let path = Path::new(path);
    let shown = |answer: &dyn Debug| {
        let text = format!("{answer:?}");
        if any_spelling { text.to_lowercase() } else { text }
    };
    files.track(|| match question {
        0 => shown(&files.text(path).map(|found| found.map(|it| it.text().to_owned())).ok()),
        1 => shown(&files.real_path(path)),
        2 => shown(&files.is_folder(path)),
        _ => {
            let entries = files.entries(path).ok().flatten();
            shown(&entries.map(|all| all.iter().map(|it| shown(it)).collect::<BTreeSet<_>>()))
        }
    })
}

fn check(new_disk: fn() -> MemoryFileSystem) {
    for seed in 0..24 {
        let disk = new_disk();
        let reader = Reader::builder().file_system(disk.clone()).build();
        let uses_overlays = seed % 4 != 0;
        let mut world =
            World { rng: Rng::with_seed(seed), disk, reader: reader.clone(), uses_overlays };
        let ask =
            |files: &Snapshot<'_>, question, path: &str| ask(files, question, path, uses_overlays);
        let mut asked: Vec<(u8, String, String, Dependencies)> = Vec::new();
        for step in 0..40 {
            let (old, fork) = (reader.snapshot(), reader.fork());
            fork.set_overlay(world.path(&["a", "b", "c"]), "only the fork has this");
            let changes = world.step();
            let (files, emptied) = (reader.snapshot(), reader.fork());
            emptied.clear();
            asked.retain(|(.., rest_on)| !changes.iter().any(|each| each.affect(rest_on)));
            for _ in 0..4 {
                let (question, path) =
                    (world.rng.u8(..4), world.path(&["a", "b", "c", "a", "b", ".."]));
                ask(&old, question, &path);
                ask(&fork.snapshot(), question, &path);
                let (answer, dependencies) = ask(&files, question, &path);
                asked.push((question, path, answer, dependencies));
            }
            for (question, path, answer, _) in &asked {
                let expected = ask(&emptied.snapshot(), *question, path).0;
                let context = format!("seed {seed}, step {step}: question {question} of {path}");
                assert_eq!(ask(&files, *question, path).0, expected, "{context}");
                assert_eq!(*answer, expected, "{context}, which no change affected");
            }
        }
    }
}

#[test]
fn where_case_matters() {
    check(MemoryFileSystem::new);
}

#[test]
fn where_case_is_ignored() {
    check(MemoryFileSystem::ignoring_case);
}
