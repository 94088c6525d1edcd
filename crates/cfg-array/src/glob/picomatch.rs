//! Globs as picomatch reads them, which is how Prettier does, rewritten in minimatch's syntax.
//!
//! | Written | Rewritten | Because in picomatch |
//! | --- | --- | --- |
//! | `*.(js\|ts)` | `*.@(js\|ts)` | bare parentheses are a group |
//! | `[id].js` | `@([id]\|\[id\]).js` | a plain class also matches its own text |
//! | `[!a]` | `@([\!a]\|\[\!a\])` | only `^` negates a class |
//! | `!(a).js` | `!(@(a)*\|!(*.js))` | `!(a)` is a `*` that must not start with `a` |
//! | `src/**` | itself, and `src` | a closing globstar may match nothing |
//! | `**.js` | `**/*.js` | this one form crosses folders, unless negated |

/// The globs that together mean `glob`, whose braces are already expanded.
pub(super) fn translate(glob: &str, negated: bool) -> Vec<String> {
    if !negated
        && let Some(extension) = glob.strip_prefix("**")
        && is_extension(extension)
    {
        return vec![format!("**/*{extension}")];
    }
    let last = glob.matches('/').count();
    let names = glob.split('/').enumerate();
    let names: Vec<String> =
        names.map(|(index, name)| negation(&groups_and_classes(name), index == last)).collect();
    let translated = names.join("/");
    let folder = translated.trim_end_matches("/**");
    if folder.len() < translated.len() && !folder.ends_with('*') {
        vec![folder.to_owned(), translated]
    } else {
        vec![translated]
    }
}

fn is_extension(text: &str) -> bool {
    let is_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.');
    text.len() > 1 && text.starts_with('.') && text.chars().all(is_word)
}

fn groups_and_classes(name: &str) -> String {
    let mut rewritten = String::with_capacity(name.len());
    let (last_bracket, last_parenthesis) = (name.rfind(']'), name.rfind(')'));
    let mut follows_operator = false;
    let mut characters = name.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => {
                rewritten.push('\\');
                rewritten.extend(characters.next().map(|(_, escaped)| escaped));
            }
            // The first member may itself be a `]`.
            '[' if last_bracket > Some(at + 1) => {
                let mut members = String::from_iter(characters.next().map(|(_, first)| first));
                members.extend(characters.by_ref().map(|(_, c)| c).take_while(|&c| c != ']'));
                rewritten += &class(&members);
            }
            '(' if !follows_operator && last_parenthesis > Some(at) => rewritten += "@(",
            _ => rewritten.push(character),
        }
        follows_operator = matches!(character, '@' | '?' | '*' | '+' | '!');
    }
    rewritten
}

fn class(members: &str) -> String {
    let escape = if members.starts_with('!') { "\\" } else { "" };
    if members.contains(|c| r"-*+?.^${}(|)[]\".contains(c)) {
        format!("[{escape}{members}]")
    } else {
        format!(r"@([{escape}{members}]|\[{escape}{members}\])")
    }
}

/// Rewrites a name's first `!(…)`. At the very end of a glob, the two dialects agree on it.
fn negation(name: &str, is_last: bool) -> String {
    let Some((before, group)) = name.split_once("!(") else { return name.to_owned() };
    let Some((refused, rest)) = split_at_closing_parenthesis(group) else { return name.to_owned() };
    if rest.is_empty() && is_last {
        return name.to_owned();
    }
    // In `!(*.d).ts`, the extension counts as part of what is refused.
    let is_one_extension = is_last && rest.rfind('.') == Some(0);
    let extension = if refused.contains('*') && is_one_extension { rest } else { "" };
    format!("{before}!(@({refused}){extension}*|!(*{rest}))")
}

fn split_at_closing_parenthesis(text: &str) -> Option<(&str, &str)> {
    let mut depth = 0_usize;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'(' => depth += 1,
            b')' if depth == 0 => return Some((&text[..at], &text[at + 1..])),
            b')' => depth -= 1,
            _ => {}
        }
    }
    None
}
