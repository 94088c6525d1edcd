//! The pattern for one name of a path, matched in the cheapest way that fits it.

use cfg_tree::Diagnostic;

use super::automaton::Automaton;
use super::chain::Chain;
use super::syntax::{self, Term, Unit};

/// The compiled text between two slashes of a glob.
pub(crate) struct NamePattern {
    strategy: Strategy,
    prefix: String,
    suffix: String,
    letters: Letters,
}

/// The ASCII letters of a text, and the few signs that lie between them, as a set. A name that
/// lacks one of a pattern's cannot match it, which one instruction can tell.
#[derive(Clone, Copy, Default)]
pub(crate) struct Letters(u64);

impl Letters {
    pub(crate) fn of(text: &str) -> Self {
        let bit = |byte: u8| u64::from(byte / 64 == 1) << (byte % 64);
        Self(text.bytes().fold(0, |set, byte| set | bit(byte)))
    }

    pub(crate) fn include(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }
}

/// Nearly all real patterns are of the first three kinds, which do not allocate.
enum Strategy {
    /// `src`.
    Literal(String),
    /// `*.js`, or `*` with an empty suffix.
    Suffix(String),
    /// `*.test.*` or `*.?([cm])js`.
    Chains(Vec<Chain>),
    /// Anything that repeats or negates.
    Automaton(Automaton),
}

impl NamePattern {
    pub(crate) fn new(text: &str) -> Result<Self, Diagnostic> {
        let terms = syntax::parse(text)?;
        let prefix = terms.iter().map_while(plain_character).collect();
        let reversed: Vec<char> = terms.iter().rev().map_while(plain_character).collect();
        let letters = Letters::of(&String::from_iter(terms.iter().filter_map(plain_character)));
        let strategy = if let Some(literal) = plain_text(&terms) {
            Strategy::Literal(literal)
        } else if let [Term::Star, rest @ ..] = terms.as_slice()
            && let Some(suffix) = plain_text(rest)
        {
            Strategy::Suffix(suffix)
        } else if let Some(chains) = Chain::spell_out(&terms) {
            Strategy::Chains(chains)
        } else {
            Strategy::Automaton(Automaton::new(terms))
        };
        Ok(Self { strategy, prefix, suffix: reversed.iter().rev().collect(), letters })
    }

    /// `*`.
    pub(crate) fn any() -> Self {
        Self {
            strategy: Strategy::Suffix(String::new()),
            prefix: String::new(),
            suffix: String::new(),
            letters: Letters::default(),
        }
    }

    pub(crate) fn matches(&self, name: &str) -> bool {
        match &self.strategy {
            Strategy::Literal(literal) => name == literal,
            Strategy::Suffix(suffix) => ends_with(name, suffix),
            Strategy::Chains(chains) => chains.iter().any(|chain| chain.matches(name)),
            Strategy::Automaton(automaton) => automaton.matches(name),
        }
    }

    /// The one name that it matches, if it has no wildcards.
    pub(crate) fn literal(&self) -> Option<&str> {
        if let Strategy::Literal(literal) = &self.strategy { Some(literal) } else { None }
    }

    /// The letters that every name that it matches has.
    pub(crate) fn letters(&self) -> Letters {
        self.letters
    }

    /// The text that every name that it matches starts with.
    pub(crate) fn prefix(&self) -> &str {
        &self.prefix
    }

    /// The text that every name that it matches ends with.
    pub(crate) fn suffix(&self) -> &str {
        &self.suffix
    }
}

/// The last byte or two settle most tests, which makes this faster than the standard method's
/// call to `memcmp`.
fn ends_with(name: &str, suffix: &str) -> bool {
    name.len() >= suffix.len() && name.bytes().rev().zip(suffix.bytes().rev()).all(|(a, b)| a == b)
}

fn plain_text(terms: &[Term]) -> Option<String> {
    terms.iter().map(plain_character).collect()
}

fn plain_character(term: &Term) -> Option<char> {
    if let Term::One(Unit::Char(character)) = term { Some(*character) } else { None }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::syntax::Operator;
    use super::*;

    /// The meaning of a pattern, in exponential time.
    fn by_definition(terms: &[Term], name: &[char]) -> bool {
        let Some((term, others)) = terms.split_first() else { return name.is_empty() };
        (0..=name.len())
            .any(|cut| covers(term, &name[..cut]) && by_definition(others, &name[cut..]))
    }

    fn covers(term: &Term, run: &[char]) -> bool {
        let (operator, alternatives) = match term {
            Term::One(unit) => return matches!(run, [character] if unit.matches(*character)),
            Term::Star => return true,
            Term::Group(operator, alternatives) => (operator, alternatives),
        };
        let once = |run| alternatives.iter().any(|terms| by_definition(terms, run));
        let repeated = || (1..run.len()).any(|cut| once(&run[..cut]) && covers(term, &run[cut..]));
        match operator {
            Operator::Once => once(run),
            Operator::Not => !once(run),
            Operator::Optional => run.is_empty() || once(run),
            Operator::OneOrMore => once(run) || repeated(),
            Operator::ZeroOrMore => run.is_empty() || once(run) || repeated(),
        }
    }

    fn random_text(rng: &mut Rng, pieces: &[&str], longest: usize) -> String {
        (0..rng.usize(1..=longest)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
    }

    #[test]
    fn every_strategy_agrees_with_the_automaton_and_the_definition() {
        let pieces: Vec<&str> =
            r"a a b é . * * ? [ab] [!a] @( ?( *( +( !( ) ) ) | @(a|b*) ?(é) !(a) +(a|) \ [ ]"
                .split(' ')
                .collect();
        let mut rng = Rng::with_seed(1);
        let mut matched_by_strategy = [0; 4];
        for _ in 0..4000 {
            let text = random_text(&mut rng, &pieces, 6);
            let pattern = NamePattern::new(&text).unwrap();
            let terms = syntax::parse(&text).unwrap();
            let automaton = Automaton::new(syntax::parse(&text).unwrap());
            for _ in 0..12 {
                let name = random_text(&mut rng, &["a", "a", "b", "é", "."], 5);
                let expected = by_definition(&terms, &Vec::from_iter(name.chars()));
                assert_eq!(automaton.matches(&name), expected, "automaton: {text} on {name}");
                assert_eq!(pattern.matches(&name), expected, "{text} on {name}");
                let has_its_fixed_parts = Letters::of(&name).include(pattern.letters())
                    && name.starts_with(pattern.prefix())
                    && name.ends_with(pattern.suffix());
                assert!(has_its_fixed_parts || !expected, "{text} on {name}");
                let strategy = match pattern.strategy {
                    Strategy::Literal(_) => 0,
                    Strategy::Suffix(_) => 1,
                    Strategy::Chains(_) => 2,
                    Strategy::Automaton(_) => 3,
                };
                matched_by_strategy[strategy] += usize::from(expected);
            }
        }
        assert!(matched_by_strategy.iter().all(|&count| count > 50), "{matched_by_strategy:?}");
    }
}
