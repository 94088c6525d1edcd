use cfg_read::{MemoryFileSystem, Reader};
use cfg_tree::{Code, Node};

use crate::brief;

/// A file's name, and its text at a given depth.
type Nesting = (&'static str, fn(usize) -> String);

const NESTINGS: &[Nesting] = &[
    ("a.json", |n| "[".repeat(n) + &"]".repeat(n)),
    ("a.json", |n| "{a:".repeat(n) + "1" + &"}".repeat(n)),
    #[cfg(feature = "yaml")]
    ("a.yaml", |n| "[".repeat(n) + &"]".repeat(n)),
    #[cfg(feature = "yaml")]
    ("a.yaml", |n| "{a: ".repeat(n) + "1" + &"}".repeat(n)),
    #[cfg(feature = "yaml")]
    ("a.yaml", |n| "- ".repeat(n) + "1"),
    #[cfg(feature = "yaml")]
    ("a.yaml", |n| (0..n.min(1000)).map(|level| " ".repeat(level) + "a:\n").collect()),
    #[cfg(feature = "yaml")]
    ("a.yaml", |n| format!("- &a [[1]]\n{}*a", "- ".repeat(n - 2))),
    #[cfg(feature = "toml")]
    ("a.toml", |n| format!("a = {}1.5{}", "[".repeat(n - 1), "]".repeat(n - 1))),
    #[cfg(feature = "toml")]
    ("a.toml", |n| format!("a = {}1{}", "{a = ".repeat(n - 1), "}".repeat(n - 1))),
    #[cfg(feature = "toml")]
    ("a.toml", |n| "a.".repeat(n - 1) + "a = 1.5"),
    #[cfg(feature = "toml")]
    ("a.toml", |n| format!("[[{}a]]", "a.".repeat(n - 3))),
    #[cfg(feature = "toml")]
    ("a.toml", |n| format!("[{}a]\n{}a = 1", "a.".repeat(99), "a.".repeat(n - 101))),
];

fn depth(node: &Node) -> usize {
    let is_container = node.as_array().is_some() || node.as_object().is_some();
    usize::from(is_container) + node.children().map(|(_, child)| depth(child)).max().unwrap_or(0)
}

#[test]
fn nesting_stops_at_128_within_a_small_stack() {
    let check = || {
        for (name, text) in NESTINGS {
            let document = Reader::new().parse(name, text(128)).unwrap();
            assert_eq!(depth(document.root().unwrap()), 128, "{}", text(128));
            for levels in [129, 230, 100_000] {
                let error = Reader::new().parse(name, text(levels)).unwrap_err();
                assert_eq!(error.code(), Code::Limit, "{error}");
                assert!(error.message().contains("128") && error.origin().is_some(), "{error}");
            }
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_custom_format_is_held_to_the_nesting_limit() {
    let reader = Reader::builder()
        .format("deep", |source| {
            Ok(source.text().chars().fold(Node::null(), |inner, _| vec![inner].into()))
        })
        .max_depth(2)
        .build();
    assert_eq!(reader.parse("a.DEEP", "..").unwrap().root().unwrap().to_string(), "[[null]]");
    assert_eq!(reader.parse("a.deep", "...").unwrap_err().code(), Code::Limit);
}

#[test]
fn size_is_limited() {
    let disk = MemoryFileSystem::new();
    disk.write("/fits.json", "[1]");
    disk.write("/large.json", "[10]");
    let reader = Reader::builder().file_system(disk).max_file_size(3).build();
    assert!(reader.snapshot().read("/fits.json".as_ref()).unwrap().is_some());
    let error = reader.snapshot().read("/large.json".as_ref()).unwrap_err();
    assert_eq!(brief(&error), "limit");
    assert!(error.message().contains("3 bytes"), "{error}");
}

#[cfg(feature = "yaml")]
#[test]
fn aliases_cannot_multiply_a_file() {
    let doubling = |level: usize| format!("- &a{} [*a{level}, *a{level}]\n", level + 1);
    let many = format!("- &a0 x\n{}", (0..80).map(doubling).collect::<String>());
    let long = format!("- &a {}\n{}", "x".repeat(1 << 18), "- *a\n".repeat(2000));
    for text in [many, long] {
        let error = Reader::new().parse("a.yaml", text).unwrap_err();
        assert!(error.message().contains("limit of 1000000"), "{error}");
    }
    let with_limit = |nodes| Reader::builder().max_alias_nodes(nodes).build();
    assert!(with_limit(6).parse("a.yaml", "[&a [1, 2], *a, *a]").is_ok());
    let error = with_limit(5).parse("a.yaml", "[&a [1, 2], *a, *a]").unwrap_err();
    assert_eq!(brief(&error), "limit@1:17");
}
