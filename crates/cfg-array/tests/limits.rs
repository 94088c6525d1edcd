//! Hostile patterns. An exponential matcher would never finish these.

use cfg_array::{Code, ConfigArray, Diagnostic, Entries, Entry, Node, Status};

fn build(glob: &str) -> Result<ConfigArray, Diagnostic> {
    ConfigArray::builder("/p").build(Entry::new().with_files([glob]))
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

#[track_caller]
fn past_limit(built: Result<ConfigArray, Diagnostic>, limit: &str) {
    let error = built.unwrap_err();
    assert_eq!(error.code(), Code::Limit);
    assert!(error.message().contains(limit), "{error}");
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn braces_are_counted_before_they_expand() {
    assert_eq!(build("{1..10000}").unwrap().status("10000"), Status::Matched);
    for glob in ["{0..10000}", &"{a,b}".repeat(500), "{-9223372036854775808..9223372036854775807}"]
    {
        past_limit(build(glob), "10000 patterns");
    }
    past_limit(build(&format!("{{1..9999}}{}", "a".repeat(100_000))), "bytes");
}

#[test]
fn the_brace_limit_is_a_setting() {
    let builder = |limit| ConfigArray::builder("/p").max_expansions(limit);
    let entry = Entry::new().with_files(["{a,b}{c,{d,e}}"]);
    past_limit(builder(5).build(entry.clone()), "5 patterns");
    assert_eq!(builder(6).build(entry).unwrap().status("be"), Status::Matched);
}

#[test]
fn deep_globs_match_or_are_refused() {
    on_a_small_stack(|| {
        for (open, close) in [("{b,", "}"), ("@(", ")"), ("?(", ")"), ("+(", ")"), ("!(", ")")] {
            let glob = |depth| format!("x{}", nested(open, "a", close, depth));
            assert_eq!(build(&glob(128)).unwrap().status("xa"), Status::Matched, "{open}");
            past_limit(build(&glob(129)), "128");
            past_limit(build(&glob(50_000)), "128");
        }
    });
}

#[test]
fn long_malformed_globs_are_text() {
    on_a_small_stack(|| {
        let unclosed = ["{", "{a,", "@(", "[", "[a-", "a/"].map(|piece| piece.repeat(50_000) + "x");
        for glob in unclosed.iter().chain([&nested("{", "a", "}", 50_000)]) {
            assert_eq!(build(glob).unwrap().status(glob), Status::Matched, "{}", &glob[..6]);
        }
        let zeros = "0".repeat(70_000);
        let padded = build(&format!("{{{zeros}1..2}}")).unwrap();
        assert_eq!(padded.status(zeros + "2"), Status::Matched);
    });
}

#[test]
fn deep_arrays_and_endless_functions_are_refused() {
    fn endless() -> Entries {
        Entries::new().then_call(|()| Ok(endless()))
    }
    on_a_small_stack(|| {
        let deep = |depth| (1..depth).fold(Node::from(Vec::new()), |inner, _| vec![inner].into());
        let builder = ConfigArray::builder("/p");
        assert!(builder.build(deep(128)).unwrap().entries().is_empty());
        past_limit(builder.build(deep(129)), "128");
        past_limit(builder.build(endless()), "128");
        past_limit(builder.max_depth(100_000).build(endless()), "100000");
    });
}

#[test]
fn matching_is_polynomial() {
    let name = "a".repeat(100);
    for glob in [
        "*a".repeat(40) + "b*",
        "?(a)".repeat(60) + "b",
        "+(a|aa|*)".repeat(20) + "b",
        nested("*(", "a*", ")", 40) + "b",
        format!("*{}b", nested("!(*", "a", ")", 12)),
    ] {
        assert_eq!(build(&glob).unwrap().status(&name), Status::Unconfigured, "{glob}");
    }
    let globstars = build(&("**/a/".repeat(40) + "b")).unwrap();
    assert_eq!(globstars.status("a/".repeat(200) + "c"), Status::Unconfigured);
    assert_eq!(globstars.status("a/".repeat(200) + "b"), Status::Matched);
}

#[test]
fn a_negation_may_span_a_long_name() {
    let array = build("x!(*b)y").unwrap();
    for length in [61, 62, 63, 64, 200] {
        let run = "a".repeat(length);
        assert_eq!(array.status(format!("x{run}y")), Status::Matched);
        assert_eq!(array.status(format!("x{run}by")), Status::Unconfigured);
    }
}
