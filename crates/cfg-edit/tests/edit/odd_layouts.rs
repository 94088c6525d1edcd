//! Texts that nobody would type, made by damaging some that use all of each syntax. If one still
//! loads, an edit of it is refused or is right.

use cfg_edit::Editor;
use cfg_loader::{Loader, Rules};
use fastrand::Rng;

use crate::loader_of;
use crate::properties::{case_count, change};
use crate::random_text::value;

const TEXTS: [(&str, &str); 5] = [
    ("c.json", "{ /* é */ a: [1 , 2,\n], 'b' // c\n : {a: 1\n, a: {}, }, é: [ /* */ ] }"),
    (
        "c.yaml",
        "a: &x\n  b: |+ # c\n    t\n\n  é:\n  - &y !!str 1\n  - ? a\n    : *y\nb:\n  <<: *x\n  a:\n7: *x",
    ),
    ("c.yaml", "--- &r\n&k a: [a: 1, {b, é: }, &z [ ], *z,\n ]\n"),
    ("c.yaml", "a:\n- - x\n    y\n  -\n- >-\n  t\n-\n  # c\n  b: 'it''s'\n...\n"),
    (
        "c.toml",
        "a.b = '''x''''\né = { a.b = [1, # c\n], b = {} }\n[b.a]\n[[7]]\na = 2020-01-02\n[7.b]\n[b]\n[[7]]",
    ),
];
const PIECES: [&str; 14] =
    [" ", "\n", "\n\n", "\t", "\r\n", ",", " # c", "/**/", "é", "\u{a0}", "- ", "&x ", "*x", "'"];

#[test]
fn an_edit_is_refused_or_right() {
    let (count, mut made) = (5 * case_count(), 0);
    for seed in 0..count {
        let mut random = Rng::with_seed(seed);
        let (name, text) = random.choice(TEXTS).unwrap();
        let mut text = text.to_owned();
        for _ in 0..random.usize(..3) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.ceil_char_boundary(start + random.usize(..3));
            text.replace_range(start..end, random.choice(PIECES).unwrap());
        }
        let load = |text: &str| loader_of(Loader::builder().rules(Rules::new()), &[(name, text)]);
        let (loader, file) = (load(&text), format!("/app/{name}"));
        let Ok(before) = loader.load(&file) else { continue };
        let (mut expected, mut pointer) = (before.to_value(), String::new());
        let new = if random.bool() { Some(value(&mut random, 1)) } else { None };
        change(&mut random, &mut expected, &mut pointer, new.clone());
        let editor = Editor::new(&loader, &file);
        let edit = new.map_or_else(|| editor.unset(&pointer), |new| editor.set(&pointer, new));
        if let Ok(edit) = edit {
            let after = load(str::from_utf8(edit.bytes()).unwrap()).load(&file).unwrap();
            assert_eq!(after.to_value(), expected, "seed {seed}: {pointer} in {text:?}");
            made += 1;
        }
    }
    assert!(made > count / 4, "only {made} edits were made");
}
