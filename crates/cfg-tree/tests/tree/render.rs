//! Drawings.

use cfg_tree::{Code, Diagnostic, Renderer, Source};

#[test]
fn a_long_line_is_trimmed_and_escaped_but_keeps_its_column() {
    let text = format!("{}\x1b[2Jbad{}", "é".repeat(5000), "y".repeat(5000));
    let start = text.find("bad").unwrap();
    let error =
        Diagnostic::error(Code::Custom, "no").at(&Source::new("f", text).origin(start..start + 3));
    let drawing = Renderer::new().render(&error);
    assert!(drawing.contains("--> f:1:5005\n") && drawing.contains(r"\u001b[2Jbad"), "{drawing}");
    assert!(drawing.len() < 500 && !drawing.contains('\x1b'), "{drawing}");
    let column = |line: usize, mark: &str| {
        drawing.lines().nth(line)?.split_once(mark).map(|(head, _)| head.chars().count())
    };
    assert_eq!(column(3, "bad").unwrap(), column(4, "^^^").unwrap());
}

#[test]
fn a_named_source_is_drawn_without_a_line_and_column() {
    let error = Diagnostic::error(Code::Variable, "no")
        .at(&Source::named("$PORT", "[80]").origin(1..3))
        .with_label(&Source::new("/p/a.json", "{port: 1}").origin(7..8), "it replaces this");
    let expected = "\
error[variable]: no
 --> $PORT
  |
1 | [80]
  |  ^^
  |
 ::: a.json:1:8
  |
1 | {port: 1}
  |        - it replaces this";
    assert_eq!(Renderer::new().relative_to("/p").render(&error), expected);
}

#[test]
fn a_named_source_with_no_text_is_only_named() {
    let error =
        Diagnostic::error(Code::Schema, "no").at(&Source::named("defaults", "").origin(0..0));
    assert_eq!(Renderer::new().render(&error), "error[schema]: no\n--> defaults");
}

#[test]
fn every_range_of_an_awkward_text_is_drawn_at_its_own_place() {
    let source = Source::new("f", "\té\r\n\n😀\u{202e}\r");
    for start in 0..=source.text().len() {
        for end in start..=source.text().len() {
            let origin = source.origin(start..end);
            let drawing = Renderer::new().render_origin("here", &origin);
            assert!(drawing.contains(&format!("--> {origin}\n")), "{start}..{end}: {drawing}");
        }
    }
}

#[test]
fn a_long_chain_is_cut_in_the_middle() {
    let link = |number: u8| Source::new(format!("{number}"), "").origin(0..0);
    let error = Diagnostic::error(Code::Io, "no").in_file("z").with_chain((0..10).map(link));
    let chain = "0:1 -> 1:1 -> 2:1 -> 3:1 -> (2 more) -> 6:1 -> 7:1 -> 8:1 -> 9:1 -> z";
    assert!(Renderer::new().render(&error).ends_with(chain));
}
