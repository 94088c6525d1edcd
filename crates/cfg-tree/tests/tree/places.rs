//! Lines, columns and bytes on disk.

use cfg_tree::{ColumnUnit, Encoding, Position, Source};

const UNITS: [ColumnUnit; 3] = [ColumnUnit::Char, ColumnUnit::Utf8, ColumnUnit::Utf16];

#[test]
fn lines_end_three_ways_and_columns_count_characters() {
    let text = format!("a\r\nb\rc\n{}x", "é😀".repeat(300));
    let source = Source::new("f", text.clone());
    let place = |wanted| {
        let origin = source.origin(text.find(wanted).unwrap()..text.len());
        (origin.line(), origin.column())
    };
    assert_eq!(['a', 'b', 'c', 'x'].map(place), [(1, 1), (2, 1), (3, 1), (4, 601)]);
}

#[test]
fn a_range_is_cut_to_fit() {
    let source = Source::new("f", "aéb");
    assert_eq!(source.origin(2..99).text(), "éb");
    assert_eq!(source.origin(99..100).to_string(), "f:1:4");
    assert_eq!(source.origin(std::ops::Range { start: 3, end: 0 }).range(), 3..3);
}

#[test]
fn an_end_is_just_after_the_last_character() {
    let origin = Source::new("f", "é[\n😀]x").origin(2..9);
    assert_eq!(UNITS.map(|unit| origin.start(unit).column), [2, 3, 2]);
    assert_eq!(UNITS.map(|unit| origin.end(unit).column), [3, 6, 4]);
    assert_eq!(origin.end(ColumnUnit::Char).line, 2);
}

#[test]
fn a_position_is_cut_to_fit() {
    let source = Source::new("f", "a😀\r\n\nb");
    let offset = |line, column| source.offset(Position { line, column }, ColumnUnit::Utf16);
    assert_eq!([offset(0, 0), offset(1, 2), offset(1, 3), offset(1, 4)], [0, 1, 1, 5]);
    assert_eq!([offset(1, usize::MAX), offset(2, 9), offset(3, 9)], [5, 7, 9]);
    assert_eq!(offset(usize::MAX, 1), 9);
    assert_eq!(source.position(usize::MAX, ColumnUnit::Utf8), Position { line: 3, column: 2 });
    assert_eq!(Source::new("f", "").offset(Position { line: 1, column: 5 }, ColumnUnit::Char), 0);
}

/// Writes random files piece by piece, noting where each piece lands in every unit.
#[test]
fn every_place_is_found_in_every_unit_and_encoding() {
    // As stored, and as a parser is given it.
    const PIECES: [(&str, &str); 8] = [
        ("a", "a"),
        ("é", "é"),
        ("語", "語"),
        ("😀", "😀"),
        ("\u{a0}", " "),
        ("\n", "\n"),
        ("\r\n", "\n"),
        ("\r", "\n"),
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let encoding = [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be][random.usize(..3)];
        let mut bytes = encoding.encode(&"\u{feff}".repeat(random.usize(..3)));
        let (mut text, mut line, mut columns, mut last) = (String::new(), 1, [1; 3], "");
        let mut places = vec![(0, bytes.len(), line, columns)];
        let choices = if random.bool() { 5 } else { PIECES.len() };
        for _ in 0..random.usize(..500) {
            let (stored, read) = PIECES[random.usize(..choices)];
            if (last, stored) == ("\r", "\n") {
                continue;
            }
            last = stored;
            bytes.extend(encoding.encode(stored));
            text += read;
            if read == "\n" {
                (line, columns) = (line + 1, [1; 3]);
            } else {
                let sizes = [1, stored.len(), stored.encode_utf16().count()];
                columns = std::array::from_fn(|unit| columns[unit] + sizes[unit]);
            }
            places.push((text.len(), bytes.len(), line, columns));
        }
        let source = Source::decoded("f", text, encoding, bytes.clone());
        assert_eq!((source.bytes(), source.encoding()), (&bytes[..], encoding));
        for (offset, on_disk, line, columns) in places.into_iter().rev().step_by(7) {
            assert_eq!(source.origin(offset..offset).range_on_disk(), on_disk..on_disk);
            for (unit, column) in UNITS.into_iter().zip(columns) {
                assert_eq!(source.position(offset, unit), Position { line, column });
                assert_eq!(source.offset(Position { line, column }, unit), offset);
            }
        }
    }
}

#[test]
fn bytes_that_are_not_valid_keep_their_size_on_disk() {
    let bytes = b"\xE9\xF0\x9F\x98x\xFF";
    let source = Source::decoded("f", String::from_utf8_lossy(bytes), Encoding::Utf8, bytes);
    assert_eq!(source.origin(6..7).text(), "x");
    assert_eq!(source.origin(6..10).range_on_disk(), 4..6);

    let source = Source::decoded("f", "\u{fffd}x\u{fffd}", Encoding::Utf16Be, b"\xD8\0\0x!");
    assert_eq!(source.origin(3..7).range_on_disk(), 2..5);
}

#[test]
fn a_text_that_is_not_its_bytes_stays_within_them() {
    let source = Source::decoded("f", "x".repeat(600), Encoding::Utf16Le, b"abc");
    assert_eq!(source.origin(300..600).range_on_disk(), 3..3);
}

#[test]
fn a_plain_file_is_its_own_bytes() {
    let source = Source::new("f", "\u{feff}a\r\nb");
    assert_eq!(source.bytes(), source.text().as_bytes());
    assert_eq!(source.origin(6..7).range_on_disk(), 6..7);
    assert_eq!(source.position(3, ColumnUnit::Utf16), Position { line: 1, column: 2 });
}

#[test]
fn a_named_source_is_not_the_file_of_that_name() {
    let (named, file) = (Source::named("defaults", "1"), Source::new("defaults", "1"));
    assert_eq!((named.name(), file.name()), (Some("defaults"), None));
    assert_ne!(named, file);
    assert_eq!(file, Source::new("defaults", "1"));
    assert_eq!(Source::named("$A\x1b", "").origin(0..0).to_string(), r"$A\u001b");
}
