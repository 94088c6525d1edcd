//! Laws of the fold, on seeded random layers.

use cfg_merge::{FoldStep, Node, Report, Rules, Strategy};
use fastrand::Rng;
use serde_json::{Map, Value, json};

const SEEDS: u64 = 2000;

fn object(rng: &mut Rng, depth: usize) -> Value {
    let mut map = Map::new();
    for key in ["list", "map", "a/b", "any"] {
        let kind = match key {
            _ if rng.u8(..3) == 0 => continue,
            _ if rng.u8(..8) == 0 => 0,
            "list" => 1,
            "any" => rng.u8(1..4),
            _ => 2,
        };
        let value = match kind {
            0 => Value::Null,
            1 if depth < 3 => (0..rng.u8(..3)).map(|_| object(rng, 3)).collect(),
            2 if depth < 3 => object(rng, depth + 1),
            _ => json!(rng.u32(..)),
        };
        if (value.is_array() || value.is_object()) && rng.u8(..6) == 0 {
            let fitting = if value.is_array() { "append" } else { "merge" };
            map.insert(
                format!("${key}.inheritanceType"),
                json!(if rng.bool() { fitting } else { "replace" }),
            );
        }
        map.insert(key.to_owned(), value);
    }
    map.into()
}

/// Runs `law` on each case whose fold succeeds, having checked that trees and values agree.
fn for_each_fold(law: impl Fn(&Rules, &[Node], &Node)) {
    let mut folded = 0;
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let keep_parent = Strategy::custom(|sides| Ok(sides.parent.clone()));
        let any = [Strategy::Replace, Strategy::Combine, Strategy::Ignore, keep_parent];
        let rules = (if rng.bool() { Rules::heft() } else { Rules::new() })
            .objects(rng.choice([Strategy::Merge, Strategy::Replace, Strategy::Combine]).unwrap())
            .property("map", rng.choice(any.clone()).unwrap())
            .nested_property(["map", "any"], rng.choice(any).unwrap())
            .merge_into_empty(rng.bool());
        let values: Vec<Value> = (0..rng.u8(1..5)).map(|_| object(rng, 0)).collect();
        let trees: Vec<Node> = values.iter().map(Node::from).collect();
        let result = rules.fold(&trees);
        assert_eq!(
            result.clone().map(|tree| tree.to_value()),
            rules.fold_values(&values),
            "seed {seed}"
        );
        if let Ok(result) = result {
            law(&rules, &trees, &result);
            folded += 1;
        }
    }
    assert!(folded > SEEDS / 2, "only {folded} cases folded");
}

#[test]
fn an_empty_layer_changes_nothing() {
    let empty = Node::from(json!({}));
    for_each_fold(|rules, layers, result| {
        let padded = layers.iter().flat_map(|layer| [&empty, layer, &empty]);
        assert_eq!(rules.fold(padded).unwrap().to_string(), result.to_string());
    });
}

#[test]
fn a_fold_can_be_continued() {
    for_each_fold(|rules, layers, result| {
        let (last, earlier) = layers.split_last().unwrap();
        let earlier = rules.fold(earlier).unwrap();
        let before = earlier.to_string();
        assert_eq!(rules.fold_onto(earlier.clone(), last).unwrap().to_string(), result.to_string());
        assert_eq!(earlier.to_string(), before);
    });
}

#[test]
fn history_agrees_with_the_fold() {
    fn leaves(node: &Node) -> usize {
        node.children().map(|(_, child)| leaves(child)).sum::<usize>().max(1)
    }
    for_each_fold(|rules, layers, result| {
        let history = rules.history(layers).unwrap();
        assert_eq!(history.result().to_string(), result.to_string());
        let all = history.explain_all();
        for each in &all {
            assert_eq!(result.pointer(&each.pointer), (!each.deleted).then_some(&each.value));
            assert!(!each.overrides.iter().any(|earlier| earlier.is_same(&each.value)));
        }
        let expected: usize = result.children().map(|(_, child)| leaves(child)).sum();
        assert_eq!(all.iter().filter(|each| !each.deleted).count(), expected);
    });
}

#[test]
fn a_partial_fold_is_the_strict_one_until_its_first_error() {
    let mut failed = 0;
    for seed in 0..SEEDS / 4 {
        let rng = &mut Rng::with_seed(seed);
        let strategies = [Strategy::Merge, Strategy::Union, Strategy::merge_by("any")];
        let rules = Rules::heft().property("any", rng.choice(strategies).unwrap());
        let layers: Vec<Node> = (0..4).map(|_| object(rng, 0).into()).collect();
        let steps: Vec<FoldStep> = layers.iter().cloned().map(FoldStep::Layer).collect();
        let mut report = Report::partial();
        let partial = steps.iter().fold(Node::from(json!({})), |folded, step| {
            rules.apply(folded, step, &mut report).unwrap()
        });
        let errors = report.into_diagnostics();
        let history = rules.replay(&steps);
        assert_eq!((history.result(), history.errors()), (&partial, &errors[..]), "seed {seed}");
        assert_eq!(rules.fold(&layers), errors.first().cloned().map_or(Ok(partial), Err));
        failed += u64::from(!errors.is_empty());
    }
    assert!((50..SEEDS / 4 - 50).contains(&failed), "{failed}");
}
