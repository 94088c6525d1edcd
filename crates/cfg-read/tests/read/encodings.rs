use crate::outcome;

/// Each has a comment with a `?`, and the value `é😀`.
const SAMPLES: &[(&str, &str)] = &[
    ("a.json", "{ // ?\n名: 'é😀',\nb: 1}\n"),
    #[cfg(feature = "yaml")]
    ("a.yaml", "名: 'é😀' # ?\nb: 1\n"),
    #[cfg(feature = "toml")]
    ("a.toml", "'名' = 'é😀' # ?\nb = 1\n"),
];

const VALUE: &str = r#"{"名":"é😀","b":1}"#;

#[test]
fn every_way_of_saving_gives_the_same_value() {
    for (name, sample) in SAMPLES {
        for (mark, ending, space) in [
            ("", "\n", " "),
            ("\u{feff}", "\r\n", " "),
            ("", "\r", "\u{a0}"),
            ("\u{feff}", "\n", "\u{202f}"),
        ] {
            let text = mark.to_owned() + &sample.replace('\n', ending).replace(' ', space);
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(outcome(name, bytes), VALUE, "{text:?} as {bytes:x?}");
            }
        }
    }
}

#[test]
fn a_legacy_byte_is_harmless_only_in_a_comment() {
    let spoiled = |text: &str, at: char| {
        let (before, after) = text.split_once(at).unwrap();
        [before.as_bytes(), b"\xe9", after.as_bytes()].concat()
    };
    for (name, sample) in SAMPLES {
        for sample in [(*sample).to_owned(), sample.replace(' ', &"\u{202f}".repeat(9))] {
            assert_eq!(outcome(name, spoiled(&sample, '?')), VALUE, "{sample}");
            for at in ['é', '名', '1'] {
                let outcome = outcome(name, spoiled(&sample, at));
                assert!(outcome.starts_with("encoding@"), "{sample} at {at}: {outcome}");
            }
        }
    }
}

#[test]
fn flaws_are_placed() {
    let cases: &[(&str, &[u8], &str)] = &[
        ("a.json", b"{\r\na: 'caf\xe9'}", "encoding@2:8"),
        ("a.json", b"\xff\xfe'\0\0\xd8'\0", "encoding@1:2"),
        ("a.json", b"\xff\xfe\0\0{\0\0\0", "encoding@1:1"),
        ("a.json", b"'\xef\xbf\xbd' // \xe9", "\"\u{fffd}\""),
        #[cfg(feature = "yaml")]
        ("a.yaml", b"a:\xa01\nb: 2", "encoding@1:3"),
    ];
    for (name, bytes, expected) in cases {
        assert_eq!(outcome(name, bytes), *expected, "{bytes:x?}");
    }
}
