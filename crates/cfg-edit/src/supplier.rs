//! What gave a merged config one of its values.

use cfg_loader::{Config, Layer, Node, Origin, Strategy};

use crate::route::{Segment, follow, pointer};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Supplier {
    Default,
    Layer,
    /// One of the per-file overrides.
    Override,
    /// A variable or a flag.
    Assignment,
}

impl Supplier {
    pub(crate) fn of(config: &Config, value: &Node) -> Self {
        value.origin().map_or(Supplier::Layer, |origin| Self::at(config, origin))
    }

    fn at(config: &Config, origin: &Origin) -> Self {
        let (source, start) = (origin.source(), origin.range().start);
        let mut overrides = config.overrides().iter().filter_map(Node::origin);
        let mut layers = config.layers().iter().map(Layer::written).filter_map(Node::origin);
        if source.name().is_some_and(|name| name.starts_with('$') || name.starts_with("--")) {
            Supplier::Assignment
        } else if overrides.any(|it| it.source() == source && it.range().contains(&start)) {
            Supplier::Override
        } else if layers.any(|it| it.source() == source) {
            Supplier::Layer
        } else {
            Supplier::Default
        }
    }

    /// Whether it wins over whatever the layers say.
    pub(crate) fn is_on_top(self) -> bool {
        matches!(self, Supplier::Override | Supplier::Assignment)
    }
}

/// The layers' own value at `route`, which an override, a variable or a flag hides.
pub(crate) fn hidden_value(config: &Config, route: &[Segment]) -> Option<Node> {
    let explanation = config.explain(&pointer(route))?;
    let mut displaced = explanation.overrides.into_iter();
    let value = displaced.find(|value| Supplier::of(config, value) == Supplier::Layer)?;

    // It may have been gone already: a later layer replaced its container, or deleted it.
    let source = value.origin().map(Origin::source);
    let replacements =
        explanation.decisions.iter().filter(|it| matches!(it.strategy, Strategy::Replace));
    let mut places = replacements.filter_map(|decision| decision.origin.as_ref());
    let newest = places.find(|place| Supplier::at(config, place) == Supplier::Layer);
    let layers = config.layers().iter().rev().map(Layer::written);
    let mut later = layers.take_while(|layer| layer.origin().map(Origin::source) != source);
    let deletes = |layer| {
        (1..=route.len()).any(|end| follow(layer, &route[..end]).is_some_and(Node::is_null))
    };
    let is_gone = newest.is_some_and(|place| Some(place.source()) != source) || later.any(deletes);
    if is_gone { None } else { Some(value) }
}
