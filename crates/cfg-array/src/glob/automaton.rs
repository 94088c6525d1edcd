//! The matcher that handles every name pattern.
//!
//! It follows all readings of the pattern at once, so it never backtracks. `!(…)` has no such
//! form: its alternatives are a program of their own, run once from each position that needs it,
//! and the outer program resumes wherever that run did not end.

use std::collections::BTreeMap;

use super::syntax::{Operator, Term, Unit};

/// The programs of the negations, inner ones first, and last the pattern's own.
pub(super) struct Automaton(Vec<Program>);

struct Program {
    states: Vec<State>,
    start: usize,
}

enum State {
    Accept,
    Take { unit: Unit, next: usize },
    Fork(Vec<usize>),
    Not { program: usize, next: usize },
}

/// Each program's first state.
const ACCEPT: usize = 0;

impl Automaton {
    pub(super) fn new(terms: Vec<Term>) -> Self {
        let mut automaton = Self(Vec::new());
        automaton.add_program(vec![terms]);
        automaton
    }

    pub(super) fn matches(&self, name: &str) -> bool {
        let name: Vec<char> = name.chars().collect();
        let mut search = Search { programs: &self.0, name: &name, known: BTreeMap::new() };
        search.run(self.0.len() - 1, 0).contains(name.len())
    }

    fn add_program(&mut self, alternatives: Vec<Vec<Term>>) -> usize {
        let mut states = vec![State::Accept];
        let starts = self.add_alternatives(&mut states, alternatives, ACCEPT);
        let start = push(&mut states, State::Fork(starts));
        push(&mut self.0, Program { states, start })
    }

    /// Adds states that lead on to `next`, and returns the first of each alternative.
    fn add_alternatives(
        &mut self,
        states: &mut Vec<State>,
        alternatives: Vec<Vec<Term>>,
        next: usize,
    ) -> Vec<usize> {
        let mut starts = Vec::new();
        for terms in alternatives {
            let mut start = next;
            for term in terms.into_iter().rev() {
                start = self.add_term(states, term, start);
            }
            starts.push(start);
        }
        starts
    }

    fn add_term(&mut self, states: &mut Vec<State>, term: Term, next: usize) -> usize {
        let (operator, alternatives) = match term {
            Term::One(unit) => return push(states, State::Take { unit, next }),
            Term::Star => (Operator::ZeroOrMore, vec![vec![Term::One(Unit::Any)]]),
            Term::Group(Operator::Not, alternatives) => {
                return push(states, State::Not { program: self.add_program(alternatives), next });
            }
            Term::Group(operator, alternatives) => (operator, alternatives),
        };
        let exit = push(states, State::Fork(vec![next]));
        let mut starts = self.add_alternatives(states, alternatives, exit);
        if matches!(operator, Operator::Optional | Operator::ZeroOrMore) {
            starts.push(next);
        }
        let entry = push(states, State::Fork(starts));
        if matches!(operator, Operator::ZeroOrMore | Operator::OneOrMore) {
            states[exit] = State::Fork(vec![entry, next]);
        }
        entry
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}

struct Search<'a> {
    programs: &'a [Program],
    name: &'a [char],
    /// The runs of nested negations, by program and start. Repeating them would take time
    /// exponential in the nesting.
    known: BTreeMap<(usize, usize), Positions>,
}

impl Search<'_> {
    /// The positions at which a match that begins at `start` can end.
    fn run(&mut self, program: usize, start: usize) -> Positions {
        let Program { states, start: first } = &self.programs[program];
        let is_outermost = program + 1 == self.programs.len();
        let mut ends = Positions::new(self.name.len());
        let mut resumptions = BTreeMap::<usize, Positions>::new();
        let mut seen_at = vec![None; states.len()];
        let (mut now, mut later) = (vec![*first], Vec::new());
        for at in start..=self.name.len() {
            now.extend(
                resumptions.iter().filter(|(_, when)| when.contains(at)).map(|(next, _)| next),
            );
            while let Some(state) = now.pop() {
                if seen_at[state].replace(at) == Some(at) {
                    continue;
                }
                match &states[state] {
                    State::Accept => ends.insert(at),
                    State::Fork(targets) => now.extend(targets),
                    State::Take { unit, next } => {
                        if self.name.get(at).is_some_and(|&character| unit.matches(character)) {
                            later.push(*next);
                        }
                    }
                    &State::Not { program, next } => {
                        let known = self.known.remove(&(program, at));
                        let refused = known.unwrap_or_else(|| self.run(program, at));
                        if !refused.contains(at) {
                            now.push(next);
                        }
                        let when = resumptions.entry(next);
                        when.or_insert_with(|| Positions::new(self.name.len()))
                            .insert_all_but(&refused);
                        // The outermost program runs once, so it never asks twice.
                        if !is_outermost {
                            self.known.insert((program, at), refused);
                        }
                    }
                }
            }
            if later.is_empty() && resumptions.is_empty() {
                break;
            }
            std::mem::swap(&mut now, &mut later);
        }
        ends
    }
}

/// A set of the positions before, between and after a name's characters.
struct Positions(Vec<u64>);

impl Positions {
    fn new(name_length: usize) -> Self {
        Self(vec![0; name_length / 64 + 1])
    }

    fn contains(&self, position: usize) -> bool {
        self.0[position / 64] & (1 << (position % 64)) != 0
    }

    fn insert(&mut self, position: usize) {
        self.0[position / 64] |= 1 << (position % 64);
    }

    /// This also adds positions that the run has passed, which it never looks at again.
    fn insert_all_but(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= !other);
    }
}
