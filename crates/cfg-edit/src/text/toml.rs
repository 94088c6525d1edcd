//! One difference, in TOML. Within a value it is a matter of [`Brackets`], and else of
//! [`Sections`].

use cfg_loader::{Diagnostic, Node};

use super::brackets::Brackets;
use super::difference::{Difference, Operation};
use super::scan::Text;
use super::splice::Splice;
use super::style::Style;
use super::toml_sections::{Form, Sections, form};
use crate::error::refusal;
use crate::route::{Segment, follow, pointer, span};

/// Refuses a new value that TOML cannot hold.
pub(super) fn check(root: &Node, wanted: &Node, difference: &Difference) -> Result<(), Diagnostic> {
    fn fault(value: &Node) -> Option<&'static str> {
        match value.as_number() {
            _ if value.is_null() => Some("`null`"),
            Some(number) if !number.is_i64() && !number.is_f64() => Some("integer that large"),
            _ => value.children().find_map(|(_, child)| fault(child)),
        }
    }
    let route = difference.route();
    // It could, but only with all of the tables written again, inline and without their comments.
    if let Some(tables) = follow(root, &difference.holder).filter(|it| form(it) == Form::Tables)
        && let Some(list) = follow(wanted, &difference.holder).and_then(Node::as_array)
        && (1..list.len()).contains(&list.iter().filter(|it| it.as_object().is_some()).count())
    {
        let name = pointer(&difference.holder);
        return Err(refusal(format!(
            "cannot write `{name}`: a list of `[[tables]]` holds only tables"
        ))
        .at(tables.origin())
        .with_help("give each element as an object"));
    }
    match follow(wanted, &route).and_then(fault) {
        Some(what) if difference.operation != Operation::Remove => {
            Err(refusal(format!("cannot write `{}`: TOML has no {what}", pointer(&route)))
                .with_help("give it another value, or write this file as JSON or YAML"))
        }
        _ => Ok(()),
    }
}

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
    let (holder, new) = (follow(root, route)?, follow(wanted, route)?);
    let style = Style::new(text, root, holder, None);
    if !route.is_empty() && form(holder) == Form::Value {
        let brackets = Brackets::at(text, span(holder).start)?;
        if brackets.is_bare() {
            return replace(text, root, wanted, route);
        }
        return brackets.change(&style, (holder, new), segment, operation);
    }
    let is_list = form(holder) == Form::Tables;
    let is_emptied = *operation == Operation::Remove && holder.children().count() == 1;
    // Nothing would be left to imply it, or a header cannot stand for the new element.
    let needs_other_form = !route.is_empty()
        && ((is_emptied && (is_list || form(holder) == Form::Implied))
            || (is_list && new.children().any(|(_, element)| element.as_object().is_none())));
    if needs_other_form || enclosing_value(root, route).is_some() {
        return replace(text, root, wanted, route);
    }
    let mut sections = Sections::new(text, root, &style);
    match operation {
        Operation::Insert { before } => {
            Some(vec![sections.insert(route, segment, segment.child(new)?, before.as_deref())?])
        }
        _ => Some(sections.remove(segment.child(holder)?)),
    }
}

fn replace(text: Text<'_>, root: &Node, wanted: &Node, route: &[Segment]) -> Option<Vec<Splice>> {
    let (segment, holder_route) = route.split_last()?;
    let (holder, new) = (follow(root, holder_route)?, follow(wanted, route)?);
    let old = segment.child(holder)?;
    let style = Style::new(text, root, holder, Some(old));
    let enclosing = enclosing_value(root, holder_route);
    if form(old) == Form::Value {
        let range = span(old);
        let indent = if enclosing.is_none() { Some(text.indent(range.start)) } else { None };
        let value = match new.as_str() {
            Some(date) if is_like_date(&text.all[range.clone()], old, date) => date.to_owned(),
            _ => style.value(new, indent),
        };
        return Some(vec![Splice::replace(range, value)]);
    }
    // An inline table with dotted keys is written again whole, if that loses no comment.
    if enclosing
        .is_some_and(|it| text.all[span(it)].contains('\n') && text.all[span(holder)].contains('#'))
    {
        return None;
    }
    if enclosing.is_some() || (form(holder) == Form::Tables && new.as_object().is_none()) {
        return replace(text, root, wanted, holder_route);
    }
    let mut sections = Sections::new(text, root, &style);
    let mut splices = sections.remove(old);
    let insertion = sections.insert(holder_route, segment, new, None)?;
    if !insertion.range.is_empty() {
        splices.retain(|removal| !removal.range.contains(&insertion.range.start));
    }
    splices.push(insertion);
    Some(splices)
}

/// The outermost array or inline table at or above `route`.
fn enclosing_value<'a>(root: &'a Node, route: &[Segment]) -> Option<&'a Node> {
    let mut on_the_way = (1..=route.len()).filter_map(|depth| follow(root, &route[..depth]));
    on_the_way.find(|node| form(node) == Form::Value)
}

/// Whether `old` is a date or a time, which the tree holds as a string, and `new` has its shape.
fn is_like_date(written: &str, old: &Node, new: &str) -> bool {
    let shape = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "0");
    old.as_str() == Some(written) && shape(written) == shape(new)
}
