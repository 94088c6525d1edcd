//! The mistakes that the compiler finds in a config.
//!
//! They are warnings, since a newer compiler may know the option. As in the compiler, names, types
//! and values are checked in every layer, and patterns and `paths` only where they take effect.

use cfg_loader::{Anchors, Code, Diagnostic, Key, Node, join, nearest};

use crate::declaration::{Section, Type};
use crate::pattern::{Fault, List, MOST_NAMES, Pattern};
use crate::spelling::{
    is_relative, is_rooted, referenced_file, slashed, starts_with_config_dir, with_slashes,
};
use crate::table::{COMPILER, TYPE_ACQUISITION, WATCH};

const SECTIONS: [&Section; 3] = [&COMPILER, &WATCH, &TYPE_ACQUISITION];

/// The mistakes in one layer, as it is written.
pub(crate) fn in_layer(layer: &Node) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    // Beside `compilerOptions`, a key with an option's name is taken for another tool's.
    let mut seeks_stray_option = layer.get(COMPILER.key).is_none();
    for (key, value) in layer.as_object().into_iter().flatten() {
        let name = key.as_str();
        if let Some(section) = SECTIONS.into_iter().find(|section| section.key == name) {
            check_section(section, value, &mut found);
        } else if let Some(expected) = top_level_type(name) {
            check_value(name, expected, value, &mut found);
        } else if name == "excludes" {
            let unknown = warning("unknown key `excludes`").at(key.origin());
            found.push(unknown.with_suggestion(Some("exclude")));
        } else if seeks_stray_option
            && COMPILER.get(name).is_some_and(|option| !option.is_shared_with_build)
        {
            seeks_stray_option = false;
            let stray =
                warning(format!("`{name}` has no effect at the top level")).at(key.origin());
            found.push(stray.with_help("move it into `compilerOptions`"));
        }
    }
    found
}

/// The references of the entry file that lead to no config.
pub(crate) fn in_references(layer: &Node, anchors: &Anchors<'_>) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for reference in layer.get("references").and_then(Node::as_array).into_iter().flatten() {
        let Some(written) = reference.get("path").and_then(Node::as_str) else { continue };
        let file = referenced_file(join(anchors.folder(), &*with_slashes(written)));
        if !anchors.disk().is_file(&file) {
            let gone = warning(format!("cannot find the referenced project `{written}`"));
            found.push(
                gone.at(reference.origin())
                    .with_note(format!("`{}` does not exist", file.display())),
            );
        }
    }
    found
}

/// The mistakes in the patterns and the `paths` of a merged config.
pub(crate) fn in_result(tree: &Node, found: &mut Vec<Diagnostic>) {
    let watched = |name| tree.get(WATCH.key).and_then(|options| options.get(name));
    for (patterns, list) in [
        (tree.get("include"), List::Include),
        (tree.get("exclude"), List::Exclude),
        (watched("excludeDirectories"), List::Exclude),
        (watched("excludeFiles"), List::Exclude),
    ] {
        let patterns = patterns.and_then(Node::as_array).into_iter().flatten();
        found.extend(patterns.filter_map(|pattern| faulty_pattern(pattern, list)));
    }
    let Some(options) = tree.get(COMPILER.key) else { return };
    let has_base_url = options.get("baseUrl").and_then(Node::as_str).is_some();
    for (alias, targets) in options.get("paths").and_then(Node::as_object).into_iter().flatten() {
        check_alias(alias, targets, has_base_url, found);
    }
}

fn top_level_type(name: &str) -> Option<Type> {
    match name {
        "files" | "include" | "exclude" => Some(Type::List(&Type::Text)),
        "references" => Some(Type::List(&Type::Object)),
        "compileOnSave" => Some(Type::Boolean),
        _ => None,
    }
}

fn check_section(section: &Section, options: &Node, found: &mut Vec<Diagnostic>) {
    // A section that is merged has an error for this.
    if section.key == TYPE_ACQUISITION.key {
        check_value(section.key, Type::Object, options, found);
    }
    for (key, value) in options.as_object().into_iter().flatten() {
        match section.get(key.as_str()) {
            Some(option) if option.is_command_line_only => {
                let refused = warning(format!("`{key}` can only be given on the command line"));
                found.push(refused.at(key.origin()).with_help(format!("run `tsc --{key}`")));
            }
            Some(option) => check_value(option.name, option.expected, value, found),
            None => found.push(unknown_option(section, key)),
        }
    }
}

fn unknown_option(section: &Section, key: &Key) -> Diagnostic {
    let name = key.as_str();
    let unknown = warning(format!("unknown option `{name}` in `{}`", section.key)).at(key.origin());
    if top_level_type(name).is_some()
        || name == "extends"
        || SECTIONS.iter().any(|other| other.key == name)
    {
        unknown.with_help("move it to the top level")
    } else if let Some(home) = SECTIONS.iter().find(|other| other.get(name).is_some()) {
        unknown.with_help(format!("move it into `{}`", home.key))
    } else {
        unknown.with_suggestion(nearest(name, section.names()))
    }
}

fn check_value(name: &str, expected: Type, value: &Node, found: &mut Vec<Diagnostic>) {
    match (expected, value.as_array()) {
        (Type::List(element), Some(elements)) => {
            let wrong = elements.iter().filter(|each| !each.is_null() && !element.accepts(each));
            let subject = || format!("an element of `{name}`");
            found.extend(wrong.map(|each| wrong_value(&subject(), *element, each)));
        }
        _ if value.is_null() || expected.accepts(value) => {}
        _ => found.push(wrong_value(&format!("`{name}`"), expected, value)),
    }
}

fn wrong_value(subject: &str, expected: Type, value: &Node) -> Diagnostic {
    if let (Type::Choice(choices), Some(word)) = (expected, value.as_str()) {
        let unknown = warning(format!("unknown value `{word}` for {subject}")).at(value.origin());
        return match nearest(word, choices.iter().copied()) {
            // Of `lib`'s hundred values, a list would not help.
            None if choices.len() <= 20 => {
                unknown.with_help(format!("the values are `{}`", choices.join("`, `")))
            }
            near => unknown.with_suggestion(near),
        };
    }
    let message = format!("{subject} must be {}, not {}", expected.description(), value.kind());
    let wrong = warning(message).at(value.origin());
    let mended = match (expected, value.as_str()) {
        (Type::Boolean, Some(word @ ("true" | "false"))) => word.to_owned(),
        (Type::Number, Some(digits)) if let Ok(number) = digits.parse::<u32>() => {
            number.to_string()
        }
        (Type::List(element), Some(_)) if element.accepts(value) => format!("[{}]", written(value)),
        _ => return wrong,
    };
    rewrite_as(wrong, value, &mended)
}

fn faulty_pattern(pattern: &Node, list: List) -> Option<Diagnostic> {
    let text = slashed(pattern.as_str()?);
    if !Pattern::may_be_faulty(&text) {
        return None;
    }
    let fault = Pattern::new(&text, list).err()?;
    let text = written(pattern).as_str()?;
    let ignored =
        |why: &str| warning(format!("this pattern is ignored: {why}")).at(pattern.origin());
    Some(match fault {
        Fault::EndsInAnyDepth => {
            let mended = Node::from(format!("{}/*", text.trim_end_matches('/')));
            rewrite_as(ignored("`include` cannot end in `**`"), pattern, &mended.to_string())
        }
        Fault::ClimbsFromAnyDepth => ignored("`..` cannot follow `**`"),
        Fault::TooLong => {
            ignored(&format!("it has more than {MOST_NAMES} names from its first wildcard on"))
        }
    })
}

fn check_alias(alias: &Key, targets: &Node, has_base_url: bool, found: &mut Vec<Diagnostic>) {
    let has_many_stars = |text: &str| text.bytes().filter(|&byte| byte == b'*').count() > 1;
    if has_many_stars(alias.as_str()) {
        found.push(warning(format!("`{alias}` can have at most one `*`")).at(alias.origin()));
    }
    let Some(list) = targets.as_array() else {
        let subject = format!("the value of `{alias}` in `paths`");
        return found.push(wrong_value(&subject, Type::List(&Type::Text), targets));
    };
    if list.is_empty() {
        found.push(warning(format!("`{alias}` has no targets")).at(targets.origin()));
    }
    for target in list {
        let Some(text) = written(target).as_str() else {
            found.push(wrong_value(&format!("a target of `{alias}`"), Type::Text, target));
            continue;
        };
        if has_many_stars(text) {
            found.push(warning(format!("`{text}` can have at most one `*`")).at(target.origin()));
        }
        if !(has_base_url || is_relative(text) || is_rooted(text) || starts_with_config_dir(text)) {
            let bare = warning(format!("with no `baseUrl`, the target `{text}` must be relative"));
            let mended = Node::from(format!("./{text}")).to_string();
            found.push(rewrite_as(bare.at(target.origin()), target, &mended));
        }
    }
}

/// The value before its path was made absolute.
fn written(value: &Node) -> &Node {
    value.original().unwrap_or(value)
}

fn rewrite_as(diagnostic: Diagnostic, value: &Node, json: &str) -> Diagnostic {
    diagnostic.with_help(format!("write `{json}`")).with_replacement(value.origin(), json)
}

fn warning(message: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(Code::Tsconfig, message)
}
