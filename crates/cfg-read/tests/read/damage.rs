//! Valid files, damaged at random: a partial read agrees with a strict one, and keeps what it should.

use cfg_read::Reader;
use cfg_tree::{Node, Origin};
use fastrand::Rng;

/// A file's name, and its text in parts. The middle ones are its members, `m0`, `m1` and so on.
const SAMPLES: &[(&str, &[&str])] = &[
    (
        "a.json",
        &[
            "{ // é\n",
            "\"m0\": \"a\\tb\",\n",
            "m1: [1.5, 'x', {c: null}], /* c */\n",
            "\"m2\": {\n  \"d\": true,\n  \"e\": [[], -0x1F]\n},\n",
            "\"m3\": \"😀\"\n",
            "}\n",
        ],
    ),
    #[cfg(feature = "toml")]
    (
        "a.toml",
        &[
            "# é\n",
            "m0 = \"a\\tb\"\n",
            "m1 = [\n  1.5,\n  'x', # c\n  {c = 07:32:00},\n]\n",
            "m2.d = \"\"\"\n😀\"\"\"\n",
            "[[m3]]\ne = {f = true}\n",
            "",
        ],
    ),
    #[cfg(feature = "yaml")]
    (
        "a.yaml",
        &[
            "# é\n",
            "m0: &a \"a\\ud83d\\ude00\"\n",
            "m1: [1.5, 'x', {c: *a}] # c\n",
            "m2:\n  d: |\n    😀\n  e:\n  - !!str 1\n  - f: g\n",
            "m3: x\n",
            "",
        ],
    ),
];

/// Cuts the text short, removes a little, or adds something, at `at`.
fn damage(text: &mut String, at: usize, random: &mut Rng) {
    const PIECES: &str = "{ } [ ] , : = \" ' \\ \n # / * - . & ! | ? x 0 é \u{a0} \t \"\"\" /*";
    match random.u8(..4) {
        0 => text.truncate(at),
        1 => text.replace_range(at..text.floor_char_boundary(at + random.usize(1..5)), ""),
        _ => text.insert_str(at, random.choice(Vec::from_iter(PIECES.split(' '))).unwrap()),
    }
}

fn check_places(node: &Node, text: &str) {
    let is_true = |origin: Option<&Origin>| origin.is_some_and(|it| it.source().text() == text);
    assert!(is_true(node.origin()), "{node} in {text:?}");
    assert!(node.as_object().into_iter().flatten().all(|(key, _)| is_true(key.origin())));
    node.children().for_each(|(_, child)| check_places(child, text));
}

#[test]
fn a_partial_read_is_the_strict_read_with_more_to_say() {
    let reader = Reader::new();
    for (name, parts) in SAMPLES {
        for seed in 0..500 {
            let (mut random, mut text) = (Rng::with_seed(seed), parts.concat());
            for _ in 0..random.usize(1..4) {
                let at = text.floor_char_boundary(random.usize(..=text.len()));
                damage(&mut text, at, &mut random);
            }
            let strict = reader.parse(name, &*text);
            let partial = match reader.parse_partial(name, &*text) {
                Ok(partial) => partial,
                Err(error) => {
                    assert_eq!(strict.err(), Some(error), "{text:?}");
                    continue;
                }
            };
            assert_eq!(partial.errors().first(), strict.as_ref().err(), "{text:?}");
            assert!(partial.errors().iter().all(|error| error.origin().is_some()), "{text:?}");
            if let Ok(strict) = strict {
                assert_eq!(strict.root(), partial.root(), "{text:?}");
            }
            partial.root().into_iter().for_each(|root| check_places(root, &text));
        }
    }
}

#[test]
fn the_members_before_the_damage_are_kept() {
    let reader = Reader::new();
    for (name, parts) in SAMPLES {
        let whole = reader.parse(name, parts.concat()).unwrap();
        for seed in 0..500 {
            let (mut random, mut text) = (Rng::with_seed(seed), parts.concat());
            let damaged = random.usize(2..parts.len() - 1);
            // Its first letters are spared, or what is left could go on with the member before.
            let within = random.usize(2..parts[damaged].len());
            let at = text.floor_char_boundary(parts[..damaged].concat().len() + within);
            damage(&mut text, at, &mut random);
            let partial = reader.parse_partial(name, &*text).expect(&text);
            for key in (0..damaged - 1).map(|index| format!("m{index}")) {
                let (kept, written) = (partial.root().unwrap(), whole.root().unwrap());
                assert_eq!(kept.get(&key), written.get(&key), "{key} of {text:?}");
            }
        }
    }
}
