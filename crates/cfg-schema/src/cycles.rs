//! Finds a `$ref` that leads back to itself without stepping into the value, so that validating
//! by it could never end. A schema that recurses through `properties` or `items` is fine.
//! Also measures how many schemas apply to one value.

use std::collections::HashMap;

use cfg_tree::{Code, Diagnostic, Node};

use crate::documents::{Document, Documents, for_the_same_value};

/// The validator recurses once for each schema that applies to one value.
const LONGEST_CHAIN: usize = 128;

/// `$ref`s that share their targets can double the schemas for one value at each step, and the
/// validator lists the errors of each.
const MOST_SCHEMAS: usize = 100_000;

/// Returns the length of the longest chain of schemas that apply to one value.
pub(crate) fn check(documents: &Documents) -> Result<usize, Diagnostic> {
    let mut search = Search { documents, extents: HashMap::new() };
    documents.schemas().into_iter().try_fold(1, |longest, (document, schema)| {
        Ok(search.extent(document, schema, schema, 0)?.height.max(longest))
    })
}

/// The schemas that apply to a value because one does, that one included.
#[derive(Clone, Copy)]
struct Extent {
    height: usize,
    count: usize,
}

struct Search<'a> {
    documents: &'a Documents,
    /// `None` while a schema is being searched.
    extents: HashMap<*const Node, Option<Extent>>,
}

impl<'a> Search<'a> {
    /// `via` is the latest `$ref`, which takes the blame.
    fn extent(
        &mut self,
        document: &'a Document,
        schema: &'a Node,
        via: &'a Node,
        depth: usize,
    ) -> Result<Extent, Diagnostic> {
        let known = self.extents.get(&std::ptr::from_ref(schema)).copied();
        if depth + known.flatten().map_or(1, |extent| extent.height) > LONGEST_CHAIN {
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
        self.extents.insert(schema, None);
        let referent = self.documents.referent(document, schema).zip(schema.get("$ref"));
        let inner = for_the_same_value(schema).map(|inner| ((document, inner), via));
        let mut extent = Extent { height: 1, count: 1 };
        for ((document, inner), via) in referent.into_iter().chain(inner) {
            let Extent { height, count } = self.extent(document, inner, via, depth + 1)?;
            extent = Extent { height: extent.height.max(height + 1), count: extent.count + count };
            if extent.count > MOST_SCHEMAS {
                let message =
                    format!("more schemas apply to one value than the limit of {MOST_SCHEMAS}");
                return Err(Diagnostic::error(Code::Limit, message).at(via.origin()));
            }
        }
        self.extents.insert(schema, Some(extent));
        Ok(extent)
    }
}
