//! TOML's headers and `key = value` lines.
//!
//! A table need not be in one place: `a.x = 1`, then `[b]`, then `[a.y]` all but surround `b` with
//! `a`. So the text is cut into statements, and a table owns those in which one of its values or
//! headers starts. Removing it removes them, and what is new goes after the last that fits.

use std::ops::Range;

use cfg_loader::Node;

use super::scan::Text;
use super::splice::Splice;
use super::style::Style;
use crate::route::{Segment, follow, has_children, span};

/// How a value below the root is written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// After an `=`, or within such a value.
    Value,
    /// Under `[a]`, or as one `[[a]]`.
    Table,
    /// As every `[[a]]`.
    Tables,
    /// Only as the start of a longer key, as `a` is in `a.b = 1` and `[a.b]`.
    Implied,
}

pub(super) fn form(node: &Node) -> Form {
    let first = node.origin().and_then(|origin| origin.text().chars().next());
    match (node.as_object(), node.as_array(), first) {
        (Some(_), _, Some('{')) => Form::Value,
        (Some(_), _, Some('[')) => Form::Table,
        (Some(_), ..) => Form::Implied,
        (_, Some([element, ..]), _) if form(element) == Form::Table => Form::Tables,
        _ => Form::Value,
    }
}

pub(super) struct Sections<'a> {
    text: Text<'a>,
    root: &'a Node,
    style: &'a Style<'a>,
    /// Each header and each `key = value`, in order, less those that were removed.
    statements: Vec<Range<usize>>,
    /// Where the first removed statement was.
    vacancy: Option<Range<usize>>,
}

impl<'a> Sections<'a> {
    pub(super) fn new(text: Text<'a>, root: &'a Node, style: &'a Style<'a>) -> Self {
        let (mut statements, mut at) = (Vec::new(), text.skip_blanks(0));
        while at < text.all.len() {
            let end = text.item_end(at, &['\n']);
            statements.push(at..end);
            at = text.skip_blanks(end);
        }
        Self { text, root, style, statements, vacancy: None }
    }

    /// Removes the statements of `node`. A section goes with the comments in it.
    pub(super) fn remove(&mut self, node: &Node) -> Vec<Splice> {
        let owned = self.owned(node);
        let mut runs: Vec<Range<usize>> = Vec::new();
        for (position, &index) in owned.iter().enumerate() {
            let statement = self.statements[index].clone();
            let is_next = position > 0 && owned[position - 1] + 1 == index;
            match runs.last_mut() {
                Some(run) if is_next && self.is_gap_owned(run, &statement) => {
                    run.end = statement.end
                }
                _ => runs.push(statement),
            }
        }
        self.vacancy = runs.first().cloned();
        let statements = std::mem::take(&mut self.statements).into_iter().enumerate();
        let kept = statements.filter(|(index, _)| owned.binary_search(index).is_err());
        self.statements = kept.map(|(_, statement)| statement).collect();
        runs.into_iter().map(|run| self.text.delete_lines(run)).collect()
    }

    fn is_gap_owned(&self, run: &Range<usize>, next: &Range<usize>) -> bool {
        self.is_header(run)
            || self.text.all[self.text.line_end(run.end)..next.start].trim().is_empty()
    }

    /// Adds `value` to the table, or the list of tables, at `route`. Where it can, it takes the place
    /// of what was removed.
    pub(super) fn insert(
        &self,
        route: &[Segment],
        segment: &Segment,
        value: &Node,
        before: Option<&str>,
    ) -> Option<Splice> {
        let holder = follow(self.root, route)?;
        let name = self.dotted(route);
        let own_name = self.dotted(&[route, std::slice::from_ref(segment)].concat());
        let vacant_section = self.vacancy.clone().filter(|it| self.is_header(it));
        let key = match (segment, vacant_section) {
            (Segment::Index(_), Some(vacant)) => {
                return Some(Splice::replace(vacant, self.table(&name, value, true).join("\n\n")));
            }
            (_, Some(vacant)) if value.as_object().is_some() || takes_headers(value) => {
                return Some(Splice::replace(vacant, self.tables(&own_name, value)));
            }
            (Segment::Key(key), _) => key,
            (Segment::Index(index), _) => return self.insert_table(holder, *index, &name, value),
        };
        // The nearest table that has a section of its own, and the `key = value` lines in that.
        let has_section =
            |&depth: &usize| follow(self.root, &route[..depth]).map(form) == Some(Form::Table);
        let depth = (1..=route.len()).rfind(has_section).unwrap_or(0);
        let first = match depth {
            0 => 0,
            _ => self.index_at(span(follow(self.root, &route[..depth])?).start)? + 1,
        };
        let count = self.statements[first..].iter().take_while(|it| !self.is_header(it)).count();
        let owned = self.owned(holder);
        let lines: Vec<_> = owned.iter().filter(|it| (first..first + count).contains(it)).collect();

        let is_implied = depth < route.len();
        let was_dotted = self.vacancy.as_ref().is_some_and(|it| !self.is_header(it));
        let is_dotted = is_implied && (!lines.is_empty() || was_dotted);
        let last_owned = owned.last().map(|&index| &self.statements[index]);
        if !is_dotted && takes_headers(value) && !prefers_inline_tables(holder) {
            return Some(self.add_sections(last_owned, &self.tables(&own_name, value)));
        }
        if is_implied && !is_dotted {
            let section = format!("[{name}]\n{}", self.style.item(Some(key), value, Some("")));
            return Some(self.add_sections(last_owned, &section));
        }

        let prefix = if is_dotted { self.dotted(&route[depth..]) + "." } else { String::new() };
        let line =
            |indent| format!("{indent}{prefix}{}", self.style.item(Some(key), value, Some(indent)));
        if let Some(vacant) = self.vacancy.clone().filter(|it| !self.is_header(it)) {
            return Some(Splice::replace(
                vacant.clone(),
                line(self.text.indent(vacant.start)).trim_start(),
            ));
        }
        let next = before.and_then(|key| self.owned(holder.get(key)?).first().copied());
        if let Some(next) = next.filter(|next| lines.contains(&next)) {
            let start = self.statements[next].start;
            return Some(Splice::insert(
                self.text.line_start(start),
                line(self.text.indent(start)) + "\n",
            ));
        }
        let last = lines.last().map(|&&index| index).or((first + count).checked_sub(1));
        Some(match last.map(|index| &self.statements[index]) {
            Some(last) => {
                let new = format!("\n{}", line(self.text.indent(last.start)));
                Splice::insert(self.text.line_end(last.end), new)
            }
            None => self.add_at_top(&line("")),
        })
    }

    fn insert_table(&self, list: &Node, index: usize, name: &str, table: &Node) -> Option<Splice> {
        let (list, new) = (list.as_array()?, self.table(name, table, true).join("\n\n"));
        match index.checked_sub(1) {
            Some(previous) => {
                let last = *self.owned(list.get(previous)?).last()?;
                Some(self.add_sections(Some(&self.statements[last]), &new))
            }
            None => {
                Some(Splice::insert(self.above_comments(span(list.first()?).start), new + "\n\n"))
            }
        }
    }

    /// Adds sections after the one that has the statement `after`, or with none, where the removed
    /// ones were.
    fn add_sections(&self, after: Option<&Range<usize>>, sections: &str) -> Splice {
        let from = after.or(self.vacancy.as_ref()).map_or(self.text.all.len(), |it| it.start);
        let next = self.statements.iter().position(|it| it.start > from && self.is_header(it));
        match self.statements[..next.unwrap_or(self.statements.len())].last() {
            Some(last) => Splice::insert(self.section_end(last.end), format!("\n\n{sections}")),
            None => self.add_at_top(sections),
        }
    }

    /// Adds lines before every statement.
    fn add_at_top(&self, lines: &str) -> Splice {
        match (&self.vacancy, self.statements.first()) {
            (Some(vacancy), first) if first.is_none_or(|first| vacancy.start < first.start) => {
                Splice::replace(vacancy.clone(), lines)
            }
            (_, Some(first)) => {
                Splice::insert(self.above_comments(first.start), format!("{lines}\n\n"))
            }
            (_, None) => self.text.append_lines(lines),
        }
    }

    /// The start of the comments directly above the statement at `start`, unless they open the file.
    fn above_comments(&self, start: usize) -> usize {
        let text = self.text;
        let own_line = text.line_start(start);
        let previous = self.statements.iter().rfind(|it| it.end < start).map_or(0, |it| it.end);
        let mut at = own_line;
        while at > 0
            && text.line_start(at - 1) >= previous
            && text.from(text.skip_spaces(text.line_start(at - 1))).starts_with('#')
        {
            at = text.line_start(at - 1);
        }
        if at == 0 { own_line } else { at }
    }

    /// The end of the line at `end`, or of comments directly below it that head no statement.
    fn section_end(&self, end: usize) -> usize {
        let text = self.text;
        let mut at = text.line_end(end);
        while at < text.all.len() && text.from(text.skip_spaces(at + 1)).starts_with('#') {
            at = text.line_end(at + 1);
        }
        if at == text.all.len() || text.ends_line(at + 1) { at } else { text.line_end(end) }
    }

    /// The sections of a table, or of a list of tables.
    fn tables(&self, name: &str, value: &Node) -> String {
        let sections = match value.as_array() {
            Some(list) => list.iter().flat_map(|table| self.table(name, table, true)).collect(),
            None => self.table(name, value, false),
        };
        sections.join("\n\n")
    }

    fn table(&self, name: &str, table: &Node, is_element: bool) -> Vec<String> {
        let members = table.as_object().into_iter().flatten();
        let (tables, values): (Vec<_>, Vec<_>) = members.partition(|(_, it)| takes_headers(it));
        let mut sections = Vec::new();
        if is_element || !values.is_empty() || tables.is_empty() {
            let mut section = if is_element { format!("[[{name}]]") } else { format!("[{name}]") };
            for (key, value) in values {
                section += &format!("\n{}", self.style.item(Some(key.as_str()), value, Some("")));
            }
            sections.push(section);
        }
        for (key, value) in tables {
            sections.push(self.tables(&format!("{name}.{}", self.style.key(key.as_str())), value));
        }
        sections
    }

    fn dotted(&self, route: &[Segment]) -> String {
        let keys = route.iter().filter_map(|segment| match segment {
            Segment::Key(key) => Some(self.style.key(key)),
            Segment::Index(_) => None,
        });
        keys.collect::<Vec<_>>().join(".")
    }

    /// The positions of the statements that write `node`, in order.
    fn owned(&self, node: &Node) -> Vec<usize> {
        if std::ptr::eq(node, self.root) {
            return (0..self.statements.len()).collect();
        }
        let mut owned = Vec::new();
        if matches!(form(node), Form::Value | Form::Table) {
            owned.extend(self.index_at(span(node).start));
        }
        if form(node) != Form::Value {
            owned.extend(node.children().flat_map(|(_, child)| self.owned(child)));
        }
        owned.sort_unstable();
        owned
    }

    fn index_at(&self, at: usize) -> Option<usize> {
        let index = self.statements.partition_point(|statement| statement.end <= at);
        if self.statements.get(index)?.contains(&at) { Some(index) } else { None }
    }

    fn is_header(&self, statement: &Range<usize>) -> bool {
        self.text.from(statement.start).starts_with('[')
    }
}

/// Whether `value` is a table with members, or a list of tables.
fn takes_headers(value: &Node) -> bool {
    has_children(value)
        && value.as_array().unwrap_or_default().iter().all(|it| it.as_object().is_some())
}

/// Whether some of the tables in `holder` are inline, and none has a header.
fn prefers_inline_tables(holder: &Node) -> bool {
    let tables = holder.children().filter(|(_, child)| takes_headers(child));
    let forms: Vec<_> = tables.map(|(_, child)| form(child)).collect();
    !forms.is_empty() && forms.iter().all(|&form| form == Form::Value)
}
