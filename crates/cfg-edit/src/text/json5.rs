//! One difference, in JSON5.

use cfg_loader::Node;

use super::brackets::Brackets;
use super::difference::{Difference, Operation};
use super::scan::Text;
use super::splice::Splice;
use super::style::Style;
use crate::route::{Segment, follow, span};

pub(super) fn splices(
    text: Text<'_>,
    root: &Node,
    wanted: &Node,
    difference: &Difference,
) -> Option<Vec<Splice>> {
    let Difference { holder: route, segment, operation } = difference;
    if *operation == Operation::Replace {
        return replace(text, root, wanted, &difference.route());
    }
    let holder = follow(root, route)?;
    let brackets = Brackets::at(text, span(holder).start)?;
    if brackets.is_bare() {
        return replace(text, root, wanted, route);
    }
    let style = Style::new(text, root, holder, None);
    brackets.change(&style, (holder, follow(wanted, route)?), segment, operation)
}

/// The new value may take several lines if its container does.
fn replace(text: Text<'_>, root: &Node, wanted: &Node, route: &[Segment]) -> Option<Vec<Splice>> {
    let (old, new) = (follow(root, route)?, follow(wanted, route)?);
    let holder = follow(root, &route[..route.len().saturating_sub(1)])?;
    let is_tall = route.is_empty() || text.all[span(holder).start..span(old).start].contains('\n');
    let indent = if is_tall { Some(text.indent(span(old).start)) } else { None };
    let value = Style::new(text, root, holder, Some(old)).value(new, indent);
    Some(vec![Splice::replace(span(old), value)])
}
