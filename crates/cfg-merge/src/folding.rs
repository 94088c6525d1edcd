//! The ways to run a fold.

use cfg_tree::{Diagnostic, Node, Report};
use serde_json::Value;

use crate::data::Data;
use crate::fold::Fold;
use crate::history::History;
use crate::rules::Rules;
use crate::step::FoldStep;

impl Rules {
    /// Folds two trees.
    ///
    /// # Errors
    ///
    /// As [`fold`](Self::fold).
    pub fn merge(&self, parent: &Node, child: &Node) -> Result<Node, Diagnostic> {
        self.fold([parent, child])
    }

    /// Folds two plain values.
    ///
    /// # Errors
    ///
    /// As [`fold`](Self::fold). The error names a JSON Pointer, since there are no files.
    pub fn merge_values(&self, parent: &Value, child: &Value) -> Result<Value, Diagnostic> {
        self.fold_values([parent, child])
    }

    /// Folds layers, the first into an empty object.
    ///
    /// # Errors
    ///
    /// `not-object` for a layer that is none, `directive` for a bad directive, `merge-type` for a
    /// strategy that does not fit the values, or a custom strategy's error.
    pub fn fold<'a>(&self, layers: impl IntoIterator<Item = &'a Node>) -> Result<Node, Diagnostic> {
        Fold::new(self).layers(Node::empty_object(), layers)
    }

    /// Folds plain values, the first into an empty object.
    ///
    /// # Errors
    ///
    /// As [`fold`](Self::fold).
    pub fn fold_values<'a>(
        &self,
        layers: impl IntoIterator<Item = &'a Value>,
    ) -> Result<Value, Diagnostic> {
        Fold::new(self).layers(Value::empty_object(), layers)
    }

    /// Continues a fold: adds `layer` to an earlier result, which is reused where no clone of it
    /// is held.
    ///
    /// # Errors
    ///
    /// As [`fold`](Self::fold).
    pub fn fold_onto(&self, folded: Node, layer: &Node) -> Result<Node, Diagnostic> {
        Fold::new(self).layers(folded, [layer])
    }

    /// Folds layers, and records what each did.
    ///
    /// # Errors
    ///
    /// As [`fold`](Self::fold).
    pub fn history<'a>(
        &self,
        layers: impl IntoIterator<Item = &'a Node>,
    ) -> Result<History, Diagnostic> {
        let mut events = Vec::new();
        let result = Fold::new(self).recording(&mut events).layers(Node::empty_object(), layers)?;
        Ok(History::new(result, events, Vec::new()))
    }

    /// Continues a fold by one step.
    ///
    /// With a partial `report` it goes on past errors. Where a strategy does not fit or fails, or a
    /// directive is wrong, the child's value is kept whole. A layer that is no object, and a value
    /// that cannot be set, are left out.
    ///
    /// ```
    /// use cfg_merge::{Code, FoldStep, Report, Rules, Strategy};
    /// use serde_json::json;
    ///
    /// let rules = Rules::new().property("list", Strategy::Append);
    /// let layer = FoldStep::Layer(json!({"list": "b", "level": 2}).into());
    /// let mut report = Report::partial();
    /// let folded = rules.apply(json!({"list": ["a"]}).into(), &layer, &mut report)?;
    /// assert_eq!(folded.to_value(), json!({"list": "b", "level": 2}));
    /// assert_eq!(report.diagnostics()[0].code(), Code::MergeType);
    /// # Ok::<(), cfg_merge::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the report is strict: as [`fold`](Self::fold), or `variable` for a [`FoldStep::Set`] that
    /// leads through a scalar, to an element that an array lacks, or more than 128 keys deep.
    pub fn apply(
        &self,
        mut folded: Node,
        step: &FoldStep,
        report: &mut Report,
    ) -> Result<Node, Diagnostic> {
        Fold::new(self).reporting_to(report).step(&mut folded, step)?;
        Ok(folded)
    }

    /// Takes the steps from an empty object, and records what each did. It goes on past errors as
    /// [`apply`](Self::apply) can, and [`History::errors`] has them. Custom
    /// strategies are called as in any other fold.
    pub fn replay<'a>(&self, steps: impl IntoIterator<Item = &'a FoldStep>) -> History {
        let (mut folded, mut events) = (Node::empty_object(), Vec::new());
        let mut report = Report::partial();
        let mut fold = Fold::new(self).recording(&mut events).reporting_to(&mut report);
        let outcome = steps.into_iter().try_for_each(|step| fold.step(&mut folded, step));
        let errors = report.into_diagnostics().into_iter().chain(outcome.err()).collect();
        History::new(folded, events, errors)
    }
}
