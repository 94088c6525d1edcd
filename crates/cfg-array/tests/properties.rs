//! Seeded random arrays.

use cfg_array::{ConfigArray, Effect, Entry, Status};
use fastrand::Rng;

const NAMES: [&str; 4] = ["a", "b", "ab", "c.js"];

fn join(rng: &mut Rng, pieces: &[&str], most: usize, separator: &str) -> String {
    let chosen = (0..rng.usize(1..=most)).map(|_| pieces[rng.usize(..pieces.len())]);
    chosen.collect::<Vec<_>>().join(separator)
}

fn globs(rng: &mut Rng) -> Vec<String> {
    let names = ["a", "a", "b", "c.js", "**", "**", "*", "a*", "*.js", "{a,b}", "+(a|b)"];
    let glob = |_| {
        let (mark, slash) = (["", "", "!"][rng.usize(..3)], ["", "", "", "/"][rng.usize(..4)]);
        format!("{mark}{}{slash}", join(rng, &names, 3, "/"))
    };
    (0..3).map(glob).collect()
}

fn entry(rng: &mut Rng) -> Entry {
    let entry = Entry::new().with_base_path([".", ".", "a", ".."][rng.usize(..4)]);
    match rng.usize(..4) {
        0 => entry.with_ignores(globs(rng)),
        1 => entry.with_files(globs(rng)).with_ignores(globs(rng)),
        _ => entry.with_files(globs(rng)),
    }
}

#[test]
fn cached_lookups_agree_with_explanations() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let entries: Vec<Entry> = (0..4).map(|_| entry(&mut rng)).collect();
        let array = ConfigArray::builder("/b/a").build(entries).unwrap();
        for _ in 0..40 {
            let path = join(&mut rng, &NAMES, 4, "/");
            let causes = array.why(&path);
            let any = |effect| causes.iter().any(|cause| cause.effect == effect);
            let applied = causes
                .iter()
                .filter(|cause| matches!(cause.effect, Effect::Matches | Effect::Adds));
            let expected = match (any(Effect::Ignores), any(Effect::Matches)) {
                (true, _) => (Status::Ignored, Vec::new()),
                (_, true) => (Status::Matched, applied.map(|cause| cause.index).collect()),
                _ => (Status::Unconfigured, Vec::new()),
            };
            let lookup = array.lookup(&path);
            assert_eq!(
                (lookup.status(), lookup.entries().to_vec()),
                expected,
                "{path} in {array:?}"
            );

            let ignored =
                array.why_folder(&path).iter().any(|cause| cause.effect == Effect::Ignores);
            assert_eq!(array.is_folder_ignored(&path), ignored, "{path}/ in {array:?}");
        }
    }
}

#[test]
fn a_pattern_that_is_warned_of_never_takes_anything_back() {
    let mut rng = Rng::with_seed(2);
    let mut warned = 0;
    for _ in 0..1000 {
        let entry = Entry::new().with_base_path([".", "..", "a"][rng.usize(..3)]);
        let entries =
            [Entry::new().with_ignores(globs(&mut rng)), entry.with_ignores(globs(&mut rng))];
        let array = ConfigArray::builder("/b/a").build(entries).unwrap();
        for warning in array.warnings() {
            warned += 1;
            for _ in 0..40 {
                let path = join(&mut rng, &NAMES, 4, "/");
                for cause in
                    array.why(&path).iter().filter(|cause| cause.effect == Effect::TakesBack)
                {
                    let title = format!("entry {}: `{}` ", cause.index, cause.pattern.unwrap());
                    assert!(!warning.message().starts_with(&title), "{path} in {array:?}");
                }
            }
        }
    }
    assert!(warned > 100, "{warned}");
}

#[test]
fn any_text_is_a_glob_and_matches_itself_once_escaped() {
    let pieces: Vec<&str> =
        r"a é 1 .. , - { } [ ] [: :] ( ) | ! ? * + @ \ $ # ^".split(' ').collect();
    let mut rng = Rng::with_seed(3);
    for _ in 0..3000 {
        let text = format!("x{}", join(&mut rng, &pieces, 10, ""));
        let escaped: String = text.chars().flat_map(|character| ['\\', character]).collect();
        let entries =
            [&escaped, &text, &text[1..]].map(|glob: &str| Entry::new().with_files([glob]));
        let array = ConfigArray::builder("/p").build(entries).unwrap();
        assert_eq!(array.lookup(&text).entries().first(), Some(&0), "{text}");
    }
}
