//! What rig packages and profiles may be called.

use cfg_tree::{Code, Diagnostic};

pub(crate) fn check_package(name: &str) -> Result<(), Diagnostic> {
    let is_word = |word: &str| {
        !word.is_empty()
            && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
    };
    let is_npm_name = match name.strip_prefix('@').and_then(|scoped| scoped.split_once('/')) {
        Some((scope, bare)) => is_word(scope) && is_word(bare),
        None => is_word(name),
    };
    let problem = match name {
        _ if !is_npm_name => "is not the name of an npm package",
        _ if name.ends_with("-rig") || name.ends_with("-rig-test") => return Ok(()),
        _ => "must end in `-rig` to be a rig",
    };
    Err(Diagnostic::error(Code::Rig, format!("`{name}` {problem}"))
        .with_help("a rig's name is like `@org/web-rig`"))
}

pub(crate) fn check_profile(name: &str) -> Result<(), Diagnostic> {
    let is_word = |word: &str| {
        !word.is_empty()
            && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'.'))
    };
    if name.split('-').all(is_word) && !matches!(name, "." | "..") {
        return Ok(());
    }
    Err(Diagnostic::error(Code::Rig, format!("`{name}` is not the name of a profile"))
        .with_help("write lower-case words joined by hyphens, such as `web-app`"))
}
