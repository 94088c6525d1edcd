//! What lies over and under the layers.

use cfg_env::Environment;
use cfg_extends::Extends;
use cfg_fold::{Extras, Folded, Pipeline, PipelineBuilder};
use cfg_read::Reader;
use cfg_tree::{Code, Key, Node, Report};
use serde_json::{Value, json};

fn folded(pipeline: PipelineBuilder, value: Value, extras: &Extras<'_>) -> (Folded, Vec<Code>) {
    let (reader, pipeline) = (Reader::new(), pipeline.build().unwrap());
    let (files, mut report) = (reader.snapshot(), Report::partial());
    let layers = Extends::new().layers_of_value(&files, value.into(), "/app").unwrap();
    let mut folded = Folded::new(layers);
    pipeline.fold_layers(&mut folded, &files, &mut report).unwrap();
    pipeline.complete(&mut folded, &files, extras, &mut report).unwrap();
    (folded, report.diagnostics().iter().map(|each| each.code()).collect())
}

#[test]
fn each_source_lies_over_the_one_before() {
    let pipeline = Pipeline::builder()
        .defaults(json!({"a": 0, "b": 0, "c": 0, "d": 0, "e": 0}))
        .environment(Environment::from_iter([("X_D", "3"), ("X_E", "3"), ("X_NEW_KEY", "3")]))
        .env_prefix("X")
        .flags(["e=4".parse().unwrap()])
        .drop_key("gone");
    let (first, declared) = (Node::from(json!({"b": 1, "c": 1})), |_: &[Key]| vec!["newKey"]);
    let mut extras = Extras::default();
    extras.defaults = Some(&first);
    extras.declared_keys = Some(&declared);
    let (folded, codes) = folded(pipeline, json!({"c": 2, "d": 2, "gone": 2}), &extras);
    assert_eq!(
        folded.tree().to_value(),
        json!({"a": 0, "b": 1, "c": 2, "d": 3, "e": 4, "newKey": 3})
    );
    assert_eq!(folded.history().explain("/e").unwrap().overrides, [Node::from(3), Node::from(0)]);
    assert!(codes.is_empty() && !folded.is_incomplete());
}

#[test]
fn a_variable_that_is_left_out_makes_the_tree_incomplete() {
    let environment = Environment::from_iter([("X_AB", "1")]);
    let pipeline = Pipeline::builder().environment(environment).env_prefix("X");
    let (folded, codes) = folded(pipeline, json!({"ab": 0, "a-b": 0}), &Extras::default());
    assert_eq!(codes, [Code::Variable]);
    assert!(folded.is_incomplete());
}

#[test]
fn variables_need_an_environment() {
    assert_eq!(Pipeline::builder().expand_env(true).build().unwrap_err().code(), Code::Spec);
}
