//! One edit, in each format and dialect. The input is a pointer, a value (or nothing, to unset), a
//! file's text and its parent's, parted by `§`.

#![no_main]

use cfg_edit::{Editor, parse_value};
use cfg_fuzz::check_diagnostic;
use cfg_loader::{Key, Loader, MemoryFileSystem, Node, Rules, Step};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut parts = input.split('§');
    let [pointer, value, text, parent] = [(); 4].map(|()| parts.next().unwrap_or_default());
    for file in ["/app/a.json", "/app/a.yaml", "/app/a.toml", "/app/.arc"] {
        for rules in [Rules::heft(), Rules::new()] {
            let loader = |bytes: &[u8]| {
                let disk = MemoryFileSystem::new();
                disk.write(file, bytes);
                disk.write("/app/b.json", parent);
                let builder = Loader::builder().rules(rules.clone());
                builder.reader(|it| it.file_system(disk).max_alias_nodes(1000)).build().unwrap()
            };
            let original = loader(text.as_bytes());
            let Ok(before) = original.load(file) else { break };
            let editor = Editor::new(&original, file);
            let edit = match value {
                "" => editor.unset(pointer),
                value => editor.set(pointer, parse_value(value)),
            };
            let edit = match edit {
                Ok(edit) => edit,
                Err(error) => {
                    error.errors().iter().take(2).for_each(check_diagnostic);
                    continue;
                }
            };
            let mut bytes = text.as_bytes().to_vec();
            for change in edit.replacements().iter().rev() {
                let new = change.origin.source().encoding().encode(change.text.as_str());
                bytes.splice(change.origin.range_on_disk(), new);
            }
            assert_eq!(bytes, edit.bytes());
            let after = loader(&bytes).load(file).expect("an edited config loads");
            assert_eq!(after.tree(), edit.config().tree());
            check_the_rest(
                before.tree(),
                after.tree(),
                &Key::parse_path(pointer),
                value.is_empty(),
            );
        }
    }
});

/// All that is not on the way to `keys` is as it was.
fn check_the_rest(before: &Node, after: &Node, keys: &[Key], is_unset: bool) {
    let [key, rest @ ..] = keys else { return };
    let mut moved = 0;
    for (step, old) in before.children() {
        let is_on_the_way = step.to_string() == key.as_str();
        let new = match step {
            Step::Index(_) if is_on_the_way && rest.is_empty() && is_unset => {
                moved = 1;
                continue;
            }
            Step::Index(index) => after.as_array().and_then(|list| list.get(index - moved)),
            name => after.get(&name.to_string()),
        };
        match new {
            Some(new) if is_on_the_way => check_the_rest(old, new, rest, is_unset),
            _ => assert!(is_on_the_way || new == Some(old)),
        }
    }
    for name in after.as_object().into_iter().flat_map(|object| object.keys()) {
        assert!(name == key || before.get(name.as_str()).is_some());
    }
}
