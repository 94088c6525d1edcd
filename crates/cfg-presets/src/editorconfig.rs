//! `.editorconfig` files, as a cascade of configs that hold nothing but overrides.
//!
//! ```text
//! root = true             {"root": true, "sections": [
//! [*.md]                      {"files": "**/*.md", "properties": {"indent_size": 2}}
//! indent_size = 2         ]}
//! ```
//!
//! So the loader's own search, globs and fold do the rest. Where readers of the format differ, this
//! one follows Prettier's.

use cfg_loader::array::{Overrides, RelativeTo};
use cfg_loader::{
    Anchors, Code, Diagnostic, Key, Loader, LoaderBuilder, Node, Object, Origin, Report, Rules,
    Source, Strategy,
};

const ROOT: &str = "root";
const SECTIONS: &str = "sections";
const PROPERTIES: &str = "properties";
/// Holds the first line that cannot be read, in a file that has nothing else.
const MALFORMED: &str = "malformed";

/// A loader whose `load_for` gives a file's properties. Its reader needs [`parse`].
pub(crate) fn loader() -> LoaderBuilder {
    Loader::builder()
        .search_places([".editorconfig"])
        .search_stops_at([".git", ".hg"])
        .root_key(ROOT)
        .rules(Rules::new().property(SECTIONS, Strategy::Append))
        .overrides(Overrides::at(SECTIONS).values_at(PROPERTIES).relative_to(RelativeTo::File))
        .prepare_and_report(warn_if_malformed)
}

fn warn_if_malformed(
    layer: Node,
    _: &Anchors<'_>,
    report: &mut Report,
) -> Result<Node, Diagnostic> {
    let Some(line) = layer.get(MALFORMED) else { return Ok(layer) };
    let warning =
        Diagnostic::warning(Code::Syntax, "this line makes Prettier ignore the whole file");
    report.add(warning.at(line.origin()).with_help("write a `[section]` or `key = value`"))?;
    Ok(Object::new().into())
}

pub(crate) fn parse(source: &Source) -> Result<Node, Diagnostic> {
    let text = source.text();
    let place = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        source.origin(start..start + part.len())
    };
    // By header. One that is repeated continues its first section, in that one's position.
    let mut sections = Object::new();
    let (mut header, mut is_root) = (None, false);
    for line in text.lines().map(str::trim) {
        let name = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let pair = line.split_once('=').map(|(key, value)| (key.trim(), value.trim()));
        match (line.chars().next(), name, pair) {
            (None | Some('#' | ';'), ..) => {}
            (_, Some(name), _) => {
                if !sections.contains_key(name) {
                    sections.insert(name, Node::from(Object::new()).at(place(line)));
                }
                header = Some(name);
            }
            (Some('['), ..) | (.., None) => {
                return Ok(Object::from_iter([(MALFORMED, Node::null().at(place(line)))]).into());
            }
            (.., Some((key, value))) => {
                let (name, section) =
                    (key.to_lowercase(), header.and_then(|it| sections.get_mut(it)));
                if let Some(properties) = section.and_then(Node::as_object_mut) {
                    let value = property(&name, value).at(place(value));
                    properties.insert(Key::from(name).at(place(key)), value);
                } else if name == ROOT {
                    is_root = !matches!(value, "false" | "0" | "");
                }
            }
        }
    }
    let sections = sections.iter().filter_map(|(name, properties)| {
        let origin: Option<Origin> = properties.origin().cloned();
        let files = Node::from(glob(name.as_str())?).at(origin.clone());
        let section = Object::from_iter([("files", files), (PROPERTIES, properties.clone())]);
        Some(Node::from(section).at(origin))
    });
    Ok(Object::from_iter([(ROOT, is_root.into()), (SECTIONS, sections.collect::<Node>())]).into())
}

fn property(name: &str, text: &str) -> Node {
    let quoted = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    match (text.parse::<u32>(), quoted) {
        (Ok(number), _) if number.to_string() == text => number.into(),
        (_, Some(quoted)) => quoted.into(),
        _ if matches!(name, "end_of_line" | "indent_size" | "indent_style") => {
            text.to_lowercase().into()
        }
        _ => text.into(),
    }
}

/// A section's header in the spelling of overrides, unless it can match nothing. Here `**` crosses
/// folders even within a name, and a leading `!` is plain text.
fn glob(header: &str) -> Option<String> {
    if header.trim_matches('/').is_empty()
        || header.split('/').any(|name| matches!(name, "." | ".."))
    {
        return None;
    }
    let start = if header.contains('/') { "./" } else { "**/" };
    let names = header.strip_prefix('/').unwrap_or(header).split('/').map(|name| match name {
        "**" => name.to_owned(),
        _ => name.replace("**", "{*,*/**/*}"),
    });
    Some(start.to_owned() + &Vec::from_iter(names).join("/"))
}
