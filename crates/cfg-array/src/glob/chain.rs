//! Names made of single characters and stars, which match without allocating.

use std::str::Chars;

use super::syntax::{Operator, Term, Unit};

/// Trying more chains than this in turn gains little on the automaton.
const MAX_CHAINS: usize = 16;

/// The runs of units between stars. There is always at least one, which may be empty.
#[derive(Clone)]
pub(super) struct Chain(Vec<Vec<Unit>>);

impl Chain {
    /// A few chains that together mean `terms`, if there are such: `*.?(m)js` is `*.js` or
    /// `*.mjs`.
    pub(super) fn spell_out(terms: &[Term]) -> Option<Vec<Chain>> {
        extend(vec![Chain(vec![Vec::new()])], terms)
    }

    pub(super) fn matches(&self, name: &str) -> bool {
        let mut rest = name.chars();
        match self.0.as_slice() {
            [head, middle @ .., tail] => {
                // The end goes first, since most names differ in their extensions.
                tail.iter().rev().all(|unit| rest.next_back().is_some_and(|c| unit.matches(c)))
                    && take(head, &mut rest)
                    && middle.iter().all(|run| skip_past(run, &mut rest))
            }
            [whole] => take(whole, &mut rest) && rest.next().is_none(),
            [] => false,
        }
    }
}

fn extend(mut chains: Vec<Chain>, terms: &[Term]) -> Option<Vec<Chain>> {
    for term in terms {
        match term {
            Term::One(unit) => {
                let runs = chains.iter_mut().filter_map(|chain| chain.0.last_mut());
                runs.for_each(|run| run.push(unit.clone()));
            }
            Term::Star => chains.iter_mut().for_each(|chain| chain.0.push(Vec::new())),
            Term::Group(Operator::Once, alternatives) if alternatives.len() == 1 => {
                chains = extend(chains, &alternatives[0])?;
            }
            Term::Group(operator @ (Operator::Once | Operator::Optional), alternatives) => {
                let skippable = *operator == Operator::Optional;
                let mut branched = if skippable { chains.clone() } else { Vec::new() };
                for alternative in alternatives {
                    branched.extend(extend(chains.clone(), alternative)?);
                    if branched.len() > MAX_CHAINS {
                        return None;
                    }
                }
                chains = branched;
            }
            Term::Group(..) => return None,
        }
    }
    Some(chains)
}

fn take(run: &[Unit], rest: &mut Chars<'_>) -> bool {
    run.iter().all(|unit| rest.next().is_some_and(|character| unit.matches(character)))
}

/// The first occurrence is as good as any, because a star follows it.
fn skip_past(run: &[Unit], rest: &mut Chars<'_>) -> bool {
    let Some((first, others)) = run.split_first() else { return true };
    while rest.any(|character| first.matches(character)) {
        let mut attempt = rest.clone();
        if take(others, &mut attempt) {
            *rest = attempt;
            return true;
        }
    }
    false
}
