//! Taking a path apart, more quickly than the standard library does.

#[cfg(unix)]
use std::ffi::OsStr;
#[cfg(unix)]
use std::os::unix::ffi::OsStrExt;
#[cfg(unix)]
use std::path::Component;
use std::path::Path;

/// The rest of `path`, if it is `folder` or starts with it.
#[cfg(unix)]
pub(crate) fn below<'p>(path: &'p Path, folder: &Path) -> Option<&'p Path> {
    match path.as_os_str().as_bytes().strip_prefix(folder.as_os_str().as_bytes())? {
        [b'/', b'/', ..] => None,
        [b'/', rest @ ..] | rest @ [] => Some(OsStr::from_bytes(rest).as_ref()),
        _ => None,
    }
}

#[cfg(not(unix))]
pub(crate) fn below<'p>(path: &'p Path, folder: &Path) -> Option<&'p Path> {
    path.strip_prefix(folder).ok()
}

/// As [`Path::components`], which is several times slower, but with a `.` for each empty name.
#[cfg(unix)]
pub(crate) fn components(path: &Path) -> Components<'_> {
    let rest = path.as_os_str().as_encoded_bytes();
    Components { rest, is_at_root: rest.starts_with(b"/") }
}

#[cfg(unix)]
pub(crate) struct Components<'a> {
    rest: &'a [u8],
    is_at_root: bool,
}

#[cfg(unix)]
impl<'a> Components<'a> {
    pub(crate) fn as_path(&self) -> &'a Path {
        OsStr::from_bytes(self.rest).as_ref()
    }
}

#[cfg(unix)]
impl<'a> Iterator for Components<'a> {
    type Item = Component<'a>;

    #[inline]
    fn next(&mut self) -> Option<Component<'a>> {
        if std::mem::take(&mut self.is_at_root) {
            return Some(Component::RootDir);
        }
        self.rest.first()?;
        let (name, after) = self.rest.split_at(first_slash(self.rest));
        self.rest = after.get(1..).unwrap_or_default();
        Some(match name {
            b"" | b"." => Component::CurDir,
            b".." => Component::ParentDir,
            name => Component::Normal(OsStr::from_bytes(name)),
        })
    }
}

/// The position of the first `/`, or the length. It tests eight bytes at a time.
#[cfg(unix)]
#[inline]
fn first_slash(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, tail) = bytes.as_chunks();
    for (index, word) in words.iter().enumerate() {
        // A slash becomes a zero, and the lowest zero is the first byte whose top bit this sets.
        let word = u64::from_le_bytes(*word) ^ (ONES * u64::from(b'/'));
        let zeros = word.wrapping_sub(ONES) & !word & (ONES << 7);
        if zeros != 0 {
            return index * 8 + zeros.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().position(|&byte| byte == b'/').unwrap_or(tail.len())
}

#[cfg(not(unix))]
pub(crate) fn components(path: &Path) -> std::path::Components<'_> {
    path.components()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn the_first_slash_is_found_at_any_position_among_any_bytes() {
        for other in (0..=u8::MAX).filter(|&byte| byte != b'/') {
            for position in 0..20 {
                let mut bytes = vec![other; position];
                assert_eq!(first_slash(&bytes), position);
                bytes.extend([b'/', other, b'/', other, other, other, other, other]);
                assert_eq!(first_slash(&bytes), position);
            }
        }
    }
}
