//! Finds a reference that leads back to itself without stepping into the value, so that validating
//! by it could never end. Also measures how many schemas apply to one value.
//!
//! This is a depth-first search along references and keywords such as `allOf`. In
//! `{"allOf": [{"$ref": "#"}]}` it meets the root while still searching the root, which is a cycle.
//! In `{"items": {"$ref": "#"}}` it does not follow `items`, but starts a new search there later.
//!
//! What a `$dynamicRef` names depends on the way to it: it is the anchor of that name in the
//! outermost resource that was entered. So a schema is searched once for each *scope*, the list of
//! entered resources whose anchors could win. Most schemas have only the empty one.

use std::collections::{HashMap, HashSet};

use cfg_tree::{Code, Diagnostic, Node};

use crate::keywords::{for_parts_of_the_value, for_the_same_value};
use crate::references::{Address, Reference, References, address};

/// The validator recurses once for each schema that applies to one value.
const LONGEST_CHAIN: usize = 128;

/// `$ref`s that share their targets can double the schemas for one value at each step, and the
/// validator lists the errors of each.
const MOST_SCHEMAS: usize = 100_000;

/// Returns the length of the longest chain of schemas that apply to one value.
pub(crate) fn check(references: &References) -> Result<usize, Diagnostic> {
    let mut search = Search {
        references,
        scopes: Scopes::new(references),
        extents: HashMap::new(),
        searched: HashSet::new(),
        pending: Vec::new(),
    };
    let mut longest = 1;
    // The root is first. Schemas that it never uses are searched after all that it does.
    for schema in references.schemas() {
        if address(schema).is_some_and(|address| !search.searched.contains(&address)) {
            search.pending.push((schema, EMPTY_SCOPE));
        }
        while let Some((schema, scope)) = search.pending.pop() {
            longest = longest.max(search.extent(schema, scope, None, 0)?.height);
        }
    }
    Ok(longest)
}

/// The schemas that apply to a value because one does, that one included.
#[derive(Clone, Copy)]
struct Extent {
    height: usize,
    count: usize,
}

struct Search<'a> {
    references: &'a References,
    scopes: Scopes<'a>,
    /// `None` while a schema is being searched.
    extents: HashMap<(Address, Scope), Option<Extent>>,
    /// In any scope.
    searched: HashSet<Address>,
    /// The schemas for parts of values, where new searches start.
    pending: Vec<(&'a Node, Scope)>,
}

impl<'a> Search<'a> {
    /// `via` is the latest reference, which takes the blame.
    fn extent(
        &mut self,
        schema: &'a Node,
        scope: Scope,
        via: Option<&'a Reference>,
        depth: usize,
    ) -> Result<Extent, Diagnostic> {
        let mut extent = Extent { height: 1, count: 1 };
        let Some(address) = address(schema) else { return Ok(extent) };
        let blamed = via.map_or(schema, |via| &via.text);
        let limit = |what: &str, limit: usize| {
            Diagnostic::error(Code::Limit, format!("{what} than the limit of {limit}"))
                .at(blamed.origin())
        };
        let scope = self.scopes.entering(scope, schema);
        let known = self.extents.get(&(address, scope)).copied();
        if depth + known.flatten().map_or(1, |extent| extent.height) > LONGEST_CHAIN {
            return Err(limit("this chain of `$ref`s is longer", LONGEST_CHAIN));
        }
        if let Some(known) = known {
            return known.ok_or_else(|| {
                let keyword = via.map_or("$ref", |via| via.keyword);
                Diagnostic::error(Code::Schema, format!("the `{keyword}` {blamed} is circular"))
                    .at(blamed.origin())
                    .with_help("a schema may refer to itself only for a part of the value")
            });
        }
        if self.extents.len() > self.searched.len() + MOST_SCHEMAS {
            return Err(limit("dynamic anchors combine in more ways", MOST_SCHEMAS));
        }
        self.extents.insert((address, scope), None);
        self.searched.insert(address);
        self.pending.extend(for_parts_of_the_value(schema).map(|inner| (inner, scope)));

        let referred =
            self.references.made_by(schema).iter().filter_map(|reference| {
                Some((self.scopes.target(scope, reference)?, Some(reference)))
            });
        let applied: Vec<_> =
            referred.chain(for_the_same_value(schema).map(|inner| (inner, via))).collect();
        for (inner, via) in applied {
            let Extent { height, count } = self.extent(inner, scope, via, depth + 1)?;
            extent = Extent { height: extent.height.max(height + 1), count: extent.count + count };
            if extent.count > MOST_SCHEMAS {
                return Err(limit("more schemas apply to one value", MOST_SCHEMAS));
            }
        }
        self.extents.insert((address, scope), Some(extent));
        Ok(extent)
    }
}

/// An index into [`Scopes::entered`].
type Scope = usize;

const EMPTY_SCOPE: Scope = 0;

struct Scopes<'a> {
    references: &'a References,
    /// For each resource, its dynamic anchors that another resource has too. Only those can make a
    /// reference name different schemas.
    contested: Vec<Vec<&'a str>>,
    /// For each scope but the empty one, the scope that it extends and the resource that it adds.
    entered: Vec<Option<(Scope, usize)>>,
    after_entering: HashMap<(Scope, usize), Scope>,
}

impl<'a> Scopes<'a> {
    fn new(references: &'a References) -> Self {
        let anchors = || references.resources().iter().map(|each| each.dynamic_anchors.keys());
        let mut holders = HashMap::<&str, usize>::new();
        for name in anchors().flatten() {
            *holders.entry(name).or_default() += 1;
        }
        let contested = anchors()
            .map(|names| names.map(String::as_str).filter(|name| holders[name] > 1).collect())
            .collect();
        Self { references, contested, entered: vec![None], after_entering: HashMap::new() }
    }

    /// The scope within `schema`, when it is reached in `outer`.
    fn entering(&mut self, outer: Scope, schema: &Node) -> Scope {
        let Some(resource) = self.references.resource_of(schema) else { return outer };
        if let Some(&known) = self.after_entering.get(&(outer, resource)) {
            return known;
        }
        let mut scope = outer;
        if self.contested[resource].iter().any(|name| self.anchor(outer, name).is_none()) {
            scope = self.entered.len();
            self.entered.push(Some((outer, resource)));
        }
        self.after_entering.insert((outer, resource), scope);
        scope
    }

    fn target(&self, scope: Scope, reference: &'a Reference) -> Option<&'a Node> {
        let outermost = reference.dynamic_anchor.as_ref().and_then(|name| self.anchor(scope, name));
        outermost.or(reference.target.as_ref())
    }

    /// The outermost dynamic anchor of this name.
    fn anchor(&self, scope: Scope, name: &str) -> Option<&'a Node> {
        let resources = self.references.resources();
        std::iter::successors(self.entered[scope], |&(outer, _)| self.entered[outer])
            .filter_map(|(_, resource)| resources[resource].dynamic_anchors.get(name))
            .last()
    }
}
