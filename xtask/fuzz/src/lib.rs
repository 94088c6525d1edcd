//! What must hold of any input, for the fuzz targets to assert.

use cfg_loader::{Diagnostic, Node, Reader, Renderer};

/// Parses `bytes` in the format that `name` implies, strictly and partially, and the two agree. An
/// error has a place and can be drawn. A tree is placed throughout, and means the same when it is
/// written as JSON and read again.
pub fn check_format(name: &str, bytes: &[u8]) {
    let reader = Reader::builder().max_alias_nodes(10_000).build();
    let strict = reader.parse(name, bytes);
    if let Err(error) = &strict {
        assert!(error.origin().is_some(), "{error}");
        check_diagnostic(error);
    }
    let document = match reader.parse_partial(name, bytes) {
        Ok(document) => document,
        Err(error) => return assert_eq!(strict.err(), Some(error)),
    };
    assert_eq!(document.errors().first(), strict.as_ref().err());
    if let Ok(strict) = &strict {
        assert_eq!((strict.root(), strict.warnings()), (document.root(), document.warnings()));
    }
    assert!(document.errors().iter().all(|error| error.origin().is_some()));
    document.errors().iter().skip(1).take(2).for_each(check_diagnostic);
    document.warnings().iter().take(3).for_each(check_diagnostic);
    let Ok(root) = document.root() else { return };
    reader.check_depth(root).expect("what is kept is within the limit");
    check_places(root);
    let again = reader.parse("again.json", root.to_string()).expect("JSON is JSON5");
    assert_eq!(again.root(), Ok(root));
}

fn check_places(node: &Node) {
    let origin = node.origin().expect("every value has a place");
    assert!(origin.source().bytes().get(origin.range_on_disk()).is_some(), "{origin}");
    assert!(node.as_object().into_iter().flatten().all(|(key, _)| key.origin().is_some()));
    node.children().for_each(|(_, child)| check_places(child));
}

/// A drawn diagnostic shows its code, and no character that could steer a terminal.
pub fn check_diagnostic(diagnostic: &Diagnostic) {
    let drawn = Renderer::new().render(diagnostic);
    assert!(drawn.contains(diagnostic.code().as_str()), "{drawn}");
    assert!(!drawn.contains(|c: char| c.is_control() && c != '\n'), "{drawn:?}");
}
