//! What must hold of any input, for the fuzz targets to assert.

use cfg_loader::{Diagnostic, Node, Reader, Renderer};

/// Parses `bytes` in the format that `name` implies. An error has a place and can be drawn. A tree
/// is placed throughout, and means the same when it is written as JSON and read again.
pub fn check_format(name: &str, bytes: &[u8]) {
    let reader = Reader::builder().max_alias_nodes(10_000).build();
    let document = match reader.parse(name, bytes) {
        Ok(document) => document,
        Err(error) => {
            assert!(error.origin().is_some(), "{error}");
            return check_diagnostic(&error);
        }
    };
    document.warnings().iter().take(3).for_each(check_diagnostic);
    let Ok(root) = document.root() else { return };
    check_places(root);
    let again = reader.parse("again.json", root.to_string()).expect("JSON is JSON5");
    assert_eq!(again.root(), Ok(root));
}

fn check_places(node: &Node) {
    assert!(node.origin().is_some_and(|origin| origin.column() > 0), "{node}");
    assert!(node.as_object().into_iter().flatten().all(|(key, _)| key.origin().is_some()));
    node.children().for_each(|(_, child)| check_places(child));
}

/// A drawn diagnostic shows its code, and no character that could steer a terminal.
pub fn check_diagnostic(diagnostic: &Diagnostic) {
    let drawn = Renderer::new().render(diagnostic);
    assert!(drawn.contains(diagnostic.code().as_str()), "{drawn}");
    assert!(!drawn.contains(|c: char| c.is_control() && c != '\n'), "{drawn:?}");
}
