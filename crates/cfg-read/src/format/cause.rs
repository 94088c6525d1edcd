//! The likely cause of a syntax error, where a parser would only name the symptom.

use cfg_tree::{Code, Diagnostic, Source};

pub(super) const CURLY_QUOTES: [char; 7] = ['“', '”', '‘', '’', '„', '«', '»'];

/// Better errors than `errors`, if the text shows a well-known accident.
pub(super) fn explained(errors: &[Diagnostic], source: &Source) -> Vec<Diagnostic> {
    let is_syntax = |error: &Diagnostic| error.code() == Code::Syntax;
    if let Some(first) = errors.iter().position(is_syntax)
        && let Some(cause) = merge_conflict(source).or_else(|| code_fence(source))
    {
        // It accounts for all that the parser stumbled on.
        let mut others: Vec<_> = errors.iter().filter(|it| !is_syntax(it)).cloned().collect();
        others.insert(first, cause);
        return others;
    }
    errors.iter().cloned().map(|it| if is_syntax(&it) { curly_quote(it) } else { it }).collect()
}

fn curly_quote(error: Diagnostic) -> Diagnostic {
    let Some(origin) = error.origin() else { return error };
    let (source, start) = (origin.source(), origin.range().start);
    match source.text()[start..].chars().next() {
        Some(quote) if CURLY_QUOTES.contains(&quote) => {
            Diagnostic::error(Code::Syntax, format!("`{quote}` is a curly quote"))
                .at(&source.origin(start..start + quote.len_utf8()))
                .with_help("write straight quotes (`\"`); word processors and chat tools curl them")
        }
        _ => error,
    }
}

fn merge_conflict(source: &Source) -> Option<Diagnostic> {
    const MARKERS: [&str; 2] = ["<<<<<<<", ">>>>>>>"];
    let mut start = 0;
    for line in source.text().split_inclusive('\n') {
        if MARKERS.iter().any(|marker| line.starts_with(marker)) {
            return Some(
                Diagnostic::error(Code::Syntax, "the file has an unresolved merge conflict")
                    .at(&source.origin(start..start + line.trim_end().len()))
                    .with_help("keep one side, and remove the conflict markers"),
            );
        }
        start += line.len();
    }
    None
}

fn code_fence(source: &Source) -> Option<Diagnostic> {
    let text = source.text().trim_start();
    let start = source.text().len() - text.len();
    text.starts_with("```").then(|| {
        Diagnostic::error(Code::Syntax, "the file starts with a Markdown code fence")
            .at(&source.origin(start..start + 3))
            .with_help("remove this line, and the closing fence")
    })
}

pub(super) const BACKSLASH_HELP: &str =
    r"a backslash starts an escape; in a Windows path, write `\\` or `/`";

/// Whether a string in its quotes starts as a Windows path does: `C:\`, `.\`, `..\` or `\\host\`.
pub(super) fn is_windows_path(written: &str) -> bool {
    let body = written.trim_start_matches(['"', '\'']);
    let is_host = |name: &str| name.len() > 1 && name.bytes().all(|b| b.is_ascii_alphanumeric());
    matches!(body.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z', b':', b'\\', ..])
        || body.starts_with(r".\")
        || body.starts_with(r"..\")
        || (body.strip_prefix(r"\\").and_then(|rest| rest.split_once('\\')))
            .is_some_and(|(name, _)| is_host(name))
}

/// Warns of an escape that was probably meant as a backslash. `written` is a string in its
/// quotes, in a format in which backslashes escape.
pub(super) fn lost_backslash(source: &Source, start: usize, written: &str) -> Option<Diagnostic> {
    let is_windows_path = is_windows_path(written);
    let mut characters = written.char_indices();
    while let Some((at, _)) = characters.find(|&(_, character)| character == '\\') {
        let (_, escaped) = characters.next()?;
        let message = match escaped {
            '\\' | '/' | '"' | '\'' | '\n' | '\u{2028}' | '\u{2029}' => continue,
            // Programs write these in paths too, and no folder's name looks like one.
            'u' => continue,
            'b' | 'f' | 'n' | 'r' | 't' | 'v' | '0' | 'x' if !is_windows_path => continue,
            _ => format!("`\\{escaped}` is read as an escape, so its backslash is lost"),
        };
        let origin = source.origin(start + at..start + at + 1 + escaped.len_utf8());
        let help = r"for a backslash write `\\`; in a path, `/` works too";
        return Some(Diagnostic::warning(Code::LostBackslash, message).at(&origin).with_help(help));
    }
    None
}
