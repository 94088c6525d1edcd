//! After any edit, the merged config differs at the pointer and nowhere else, and the bytes outside
//! the edit are the same. `EDIT_CASES` in the environment asks for more cases.

use cfg_edit::{Edit, Editor};
use cfg_loader::{Loader, LoaderBuilder, Rules, Strategy};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::loader_of;
use crate::random_text::{KEYS, Typist, object, value};

fn dialect(number: u64) -> LoaderBuilder {
    Loader::builder().rules(match number % 3 {
        0 => Rules::heft(),
        1 => Rules::heft().arrays(Strategy::Replace).objects(Strategy::Combine),
        _ => Rules::new().null_deletes(true),
    })
}

#[test]
fn json5() {
    check_many("json");
}

#[test]
fn yaml() {
    check_many("yaml");
}

#[test]
fn toml() {
    check_many("toml");
}

pub(crate) fn case_count() -> u64 {
    std::env::var("EDIT_CASES").map_or(300, |count| count.parse().unwrap())
}

fn check_many(extension: &str) {
    let name = format!("c.{extension}");
    for seed in 0..case_count() {
        let mut random = Rng::with_seed(seed);
        let parent = if random.bool() { Value::from(object(&mut random, 2)) } else { json!({}) };
        let mut child = Value::from(object(&mut random, 3));
        child["extends"] = json!("./b.json");
        let (parent, text) = (parent.to_string(), Typist::file(&mut random, extension, &child));
        let load = |text: &str| loader_of(dialect(seed), &[("b.json", &parent), (&name, text)]);
        let (loader, file) = (load(&text), format!("/app/{name}"));
        let mut expected =
            loader.load(&file).unwrap_or_else(|it| panic!("{it}\n{text}")).to_value();

        let mut pointer = String::new();
        let new = if random.usize(..3) > 0 { Some(value(&mut random, 2)) } else { None };
        let old = change(&mut random, &mut expected, &mut pointer, new.clone());
        let case = format!("seed {seed}: {pointer} = {new:?} over {parent} in\n{text}");
        let editor = Editor::new(&loader, &file);
        let edit =
            match new.clone().map_or_else(|| editor.unset(&pointer), |it| editor.set(&pointer, it))
            {
                Ok(edit) => edit,
                Err(error) if new.is_none() && error.to_string().contains("TOML has no `null`") => {
                    continue;
                }
                Err(error) if error.to_string().contains("holds only tables") => continue,
                Err(error) => panic!("{error}\n{case}"),
            };
        let edited = str::from_utf8(edit.bytes()).unwrap();
        let case = format!("{case}\nbecame\n{edited}");
        assert_eq!(load(edited).load(&file).unwrap().to_value(), expected, "{case}");
        assert_eq!(spliced(&text, &edit), edited, "{case}");
        if text.contains("\r\n") {
            assert_eq!(edited.matches('\n').count(), edited.matches("\r\n").count(), "{case}");
        }
        // A value that is only added displaces no text but for a bare `{}` or the like.
        if old.is_none() {
            let comments = |text: &str| text.matches("> it's [a], b").count();
            assert_eq!(comments(edited), comments(&text), "{case}");
        }
        let is_scalar =
            |it: &Option<Value>| it.as_ref().is_some_and(|it| !it.is_array() && !it.is_object());
        if is_scalar(&old) && is_scalar(&new) && old != new && parent == "{}" {
            let before = loader.load(&file).unwrap();
            let places: Vec<_> = edit.replacements().iter().map(|it| &it.origin).collect();
            assert_eq!(places, [before.pointer(&pointer).unwrap().origin().unwrap()], "{case}");
        }
    }
}

/// Puts `new` somewhere in the container `holder`, spells the way in `pointer`, and gives what was
/// there.
pub(crate) fn change(
    random: &mut Rng,
    holder: &mut Value,
    pointer: &mut String,
    new: Option<Value>,
) -> Option<Value> {
    let key = match &*holder {
        Value::Array(list) => random.usize(..=list.len()).to_string(),
        Value::Object(object) if !object.is_empty() && random.usize(..5) > 0 => {
            object.keys().nth(random.usize(..object.len())).unwrap().clone()
        }
        _ => random.choice(KEYS).unwrap().to_owned(),
    };
    let step = format!("/{}", key.replace('/', "~1"));
    *pointer += &step;
    let old = holder.pointer(&step).cloned();
    if old.as_ref().is_some_and(|it| it.is_array() || it.is_object()) && random.usize(..4) > 0 {
        return change(random, holder.pointer_mut(&step).unwrap(), pointer, new);
    }
    match (holder, new) {
        (Value::Array(list), new) => {
            let index = key.parse().unwrap();
            list.splice(index..list.len().min(index + 1), new);
        }
        (holder, Some(new)) => holder[key] = new,
        (holder, None) => return holder.as_object_mut().unwrap().remove(&key),
    }
    old
}

fn spliced(text: &str, edit: &Edit) -> String {
    let mut text = text.to_owned();
    for change in edit.replacements().iter().rev() {
        text.replace_range(change.origin.range_on_disk(), change.text.as_str());
    }
    text
}
