//! Joining paths as text.

use cfg_lexical::{PathStyle, is_normal};

#[test]
fn a_windows_path_starts_from_its_own_root_or_the_folders() {
    for (folder, path, expected) in [
        (r"C:\a\b", r"..\c/.\d\", "C:/a/c/d"),
        (r"C:\a", r"..\..\..", "C:/"),
        (r"C:\a", r"\b", "C:/b"),
        (r"C:\a", "c:b", "C:/a/b"),
        (r"C:\a", "D:b", "D:/b"),
        (r"C:\a", r"\\?\D:\b", "D:/b"),
        (r"C:\a", r"\\?\UNC\host\share\b", "//host/share/b"),
        (r"\\host\share\a", r"..\..", "//host/share/"),
        (r"\\host\share\a", r"\b", "//host/share/b"),
        (r"C:\a", r"\\.\pipe\b\..\..", "//./pipe/"),
    ] {
        assert_eq!(PathStyle::Windows.join(folder, path), expected, "{folder} + {path}");
    }
}

#[test]
fn a_path_is_absolute_in_one_style_or_none() {
    let styles = ["/a", r"C:\a", "c:/", r"\\host\share", "C:a", r"\a", "a", ""].map(PathStyle::of);
    let (posix, windows) = (Some(PathStyle::Posix), Some(PathStyle::Windows));
    assert_eq!(styles, [posix, windows, windows, windows, None, None, None, None]);
}

#[test]
fn a_normal_path_has_only_names() {
    assert!(["a", ".a/..b", "a./b"].into_iter().all(is_normal));
    assert!(!["", ".", "/a", "a/", "a//b", "a/../b", "./a"].into_iter().any(is_normal));
}
