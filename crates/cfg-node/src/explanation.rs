//! A value's history, in the shape that `cfgx explain --format json` prints.

use cfg_loader::{Config, Decision, Explanation, Node, Object, Origin, Reason};

/// The JSON for the value at `pointer`, which may be `null`, or without one for every value.
pub(crate) fn explain(config: &Config, pointer: Option<&str>) -> String {
    let answer = match pointer {
        Some(pointer) => config.explain(pointer).as_ref().map(record).unwrap_or_default(),
        None => config.history().explain_all().iter().map(record).collect(),
    };
    answer.to_string()
}

fn record(explanation: &Explanation) -> Node {
    let mut record = Object::from_iter([("pointer", explanation.pointer.as_str())]);
    if explanation.deleted {
        record.insert("deleted", true);
        add_place(&mut record, explanation.value.origin());
    } else {
        record = with_value(record, &explanation.value);
    }
    let overrides = explanation.overrides.iter().map(|old| with_value(Object::new(), old));
    record.insert("overrides", overrides.collect::<Node>());
    record.extend(explanation.decisions.first().map(|newest| ("strategy", strategy(newest))));
    record.into()
}

fn with_value(mut record: Object, value: &Node) -> Object {
    record.insert("value", value);
    record.extend(value.original().map(|original| ("original", original)));
    add_place(&mut record, value.origin());
    record
}

fn strategy(decision: &Decision) -> Object {
    let mut record = Object::new();
    record.insert("name", decision.strategy.to_string());
    record.insert("pointer", decision.pointer.as_str());
    let source = match &decision.reason {
        Reason::Directive(origin) => {
            add_place(&mut record, origin.as_ref());
            "directive"
        }
        Reason::Rule => "rule",
        _ => "default",
    };
    record.insert("source", source);
    record
}

fn add_place(record: &mut Object, origin: Option<&Origin>) {
    if let Some(origin) = origin {
        record.insert("file", origin.file().to_string_lossy().as_ref());
        record.extend([("line", origin.line()), ("column", origin.column())]);
    }
}
