//! Finds a `$ref` that leads back to itself without stepping into the value, so that validating
//! by it could never end. A schema that recurses through `properties` or `items` is fine.

use std::collections::HashMap;

use cfg_tree::{Code, Diagnostic, Node};

use crate::documents::{Document, Documents};

/// The validator recurses once for each schema that applies to one value.
const LONGEST_CHAIN: usize = 128;

pub(crate) fn check(documents: &Documents) -> Result<(), Diagnostic> {
    let mut search = Search { documents, heights: HashMap::new() };
    for (document, holder, reference) in documents.references() {
        search.height(document, holder, reference, 0)?;
    }
    Ok(())
}

struct Search<'a> {
    documents: &'a Documents,
    /// `None` while a schema is being searched.
    heights: HashMap<*const Node, Option<usize>>,
}

impl<'a> Search<'a> {
    /// The longest chain of schemas, from `schema`, that apply to one value. `via` is the latest
    /// `$ref`.
    fn height(
        &mut self,
        document: &'a Document,
        schema: &'a Node,
        via: &'a Node,
        depth: usize,
    ) -> Result<usize, Diagnostic> {
        let known = self.heights.get(&std::ptr::from_ref(schema)).copied();
        if depth + known.flatten().unwrap_or(0) > LONGEST_CHAIN {
            let message =
                format!("this chain of `$ref`s is longer than the limit of {LONGEST_CHAIN}");
            return Err(Diagnostic::error(Code::Limit, message).at(via.origin()));
        }
        if let Some(known) = known {
            return known.ok_or_else(|| {
                Diagnostic::error(Code::Schema, format!("the `$ref` {via} is circular"))
                    .at(via.origin())
                    .with_help("a schema may refer to itself only for a part of the value")
            });
        }
        self.heights.insert(schema, None);
        let mut height = 0;
        if let Some(reference) = schema.get("$ref")
            && let Some(text) = reference.as_str()
            && let Some((document, target)) = self.documents.target(document, text)
        {
            height = 1 + self.height(document, target, reference, depth + 1)?;
        }
        for inner in for_the_same_value(schema) {
            height = height.max(1 + self.height(document, inner, via, depth + 1)?);
        }
        self.heights.insert(schema, Some(height));
        Ok(height)
    }
}

fn for_the_same_value(schema: &Node) -> impl Iterator<Item = &Node> {
    let groups = ["allOf", "anyOf", "oneOf", "dependencies", "dependentSchemas"];
    let grouped = groups.into_iter().filter_map(|key| schema.get(key)).flat_map(Node::children);
    let single = ["not", "if", "then", "else"].into_iter().filter_map(|key| schema.get(key));
    single.chain(grouped.map(|(_, inner)| inner))
}
