//! `file:` URIs and paths.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, percent_encode, utf8_percent_encode,
};

/// More than a URI needs, so that one is also safe as the target of a Markdown link.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

/// What no URI's path may hold.
const ILLEGAL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// `uri` with the escapes that some clients leave out, as around the `[id]` of a route's folder.
pub(crate) fn mended(uri: &str) -> String {
    utf8_percent_encode(uri, ILLEGAL).to_string()
}

/// The absolute path that `uri` names, if it names a file of this machine.
pub(crate) fn to_path(uri: &str) -> Option<PathBuf> {
    let (scheme, rest) = uri.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let rest = rest.split(['?', '#']).next()?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let host = if host.eq_ignore_ascii_case("localhost") { "" } else { host };
    let path = native_path(host, percent_decode_str(path).collect())?;
    if path.is_absolute() { Some(path) } else { None }
}

/// The URI of an absolute path.
pub(crate) fn of_path(path: &Path) -> Option<Uri> {
    if !path.is_absolute() {
        return None;
    }
    format!("file:{}", percent_encode(&host_and_path(path), ESCAPED)).parse().ok()
}

#[cfg(unix)]
fn native_path(host: &str, path: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    if host.is_empty() { Some(std::ffi::OsString::from_vec(path).into()) } else { None }
}

#[cfg(unix)]
fn host_and_path(path: &Path) -> Vec<u8> {
    [b"//", path.as_os_str().as_encoded_bytes()].concat()
}

#[cfg(not(unix))]
fn native_path(host: &str, path: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(path).ok()?.replace('/', "\\");
    Some(match host {
        "" => path.strip_prefix('\\')?.into(),
        _ => format!(r"\\{host}{path}").into(),
    })
}

#[cfg(not(unix))]
fn host_and_path(path: &Path) -> Vec<u8> {
    let path = path.to_string_lossy().replace('\\', "/").replacen("//?/UNC/", "//", 1);
    let path = path.strip_prefix("//?/").unwrap_or(&path);
    if path.starts_with("//") { path.into() } else { format!("///{path}").into() }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_of_a_local_file_is_its_path() {
        for uri in ["file:///a%20b/c", "FILE:/a b/c", "file://localhost/a%20b/c#L1"] {
            assert_eq!(to_path(uri), Some("/a b/c".into()), "{uri}");
        }
    }

    #[test]
    fn other_uris_have_no_path() {
        for uri in ["untitled:/a", "git:///a", "file://host/a", "file:a", "file://", "/a", ""] {
            assert_eq!(to_path(uri), None, "{uri}");
        }
    }

    #[test]
    fn any_path_survives_the_round_trip() {
        use std::os::unix::ffi::OsStrExt;
        let path = Path::new(std::ffi::OsStr::from_bytes(b"/[id]/(a) 100%#?\\\xff\xc3\xa9.json"));
        assert_eq!(to_path(of_path(path).unwrap().as_str()).as_deref(), Some(path));
    }
}
