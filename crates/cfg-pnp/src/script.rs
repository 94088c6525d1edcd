//! The data in a `.pnp.cjs`, taken out of the script without running it.

/// What stands before the data: from Yarn 4 on, and before that, a string or an object.
const OPENINGS: [&str; 2] = ["const RAW_RUNTIME_STATE", "return hydrateRuntimeState("];

/// The data's JSON, which may be followed by more text, or `None` if the script holds none. The
/// JSON is padded to start on the line that it has in the script, so that errors name that line.
pub(crate) fn data(script: &str) -> Option<String> {
    let rest = OPENINGS.iter().find_map(|opening| {
        let rest = script.split_once(opening)?.1;
        let rest = rest.trim_start_matches(|c: char| c == '=' || c.is_whitespace());
        let rest = rest.strip_prefix("JSON.parse(").unwrap_or(rest);
        Some(rest).filter(|rest| rest.starts_with(['\'', '{']))
    })?;
    let mut json = "\n".repeat(script[..script.len() - rest.len()].matches('\n').count());
    match rest.strip_prefix('\'') {
        Some(string) => unquote(string, &mut json),
        None => drop_trailing_commas(rest, &mut json),
    }
    Some(json)
}

/// Appends a string up to its closing quote. Yarn escapes only `\`, `'` and the ends of lines.
fn unquote(mut rest: &str, json: &mut String) {
    while let Some(at) = rest.bytes().position(|byte| byte == b'\\' || byte == b'\'') {
        *json += &rest[..at];
        let mut after = rest[at..].chars();
        if after.next() == Some('\'') {
            return;
        }
        json.extend(after.next());
        rest = after.as_str();
    }
    *json += rest;
}

/// Appends an object as early Yarn 3 prints it: as JSON, but with a comma at the end of the line
/// before each closing bracket. No string spans lines, so such a comma is never in one.
fn drop_trailing_commas(object: &str, json: &mut String) {
    let mut lines = object.lines().peekable();
    while let Some(line) = lines.next() {
        let is_last = lines.peek().is_some_and(|next| next.trim_start().starts_with([']', '}']));
        json.extend([if is_last { line.trim_end_matches(',') } else { line }, "\n"]);
    }
}

#[cfg(test)]
mod tests {
    use super::data;

    #[test]
    fn each_release_of_yarn_has_its_own_spelling() {
        let cases = [
            (
                "// é\nconst RAW_RUNTIME_STATE =\n'{\\\n\"it\\'s\\\\\\\\\": 1}';",
                "\n\n{\n\"it's\\\\\": 1}",
            ),
            ("return hydrateRuntimeState(JSON.parse('{}'), {basePath});", "{}"),
            (
                "return hydrateRuntimeState({\n\"a\": [1,\n2],\n }, x);",
                "{\n\"a\": [1,\n2]\n }, x);\n",
            ),
        ];
        for (script, json) in cases {
            assert_eq!(data(script).as_deref(), Some(json));
        }
        assert_eq!(data("return hydrateRuntimeState(JSON.parse(fs.readFileSync(file)));"), None);
    }
}
