//! The grammar of one name of a glob.

use std::sync::Arc;

use cfg_tree::Diagnostic;

use super::class::{Bracket, Class, ClassReader};
use super::{MAX_NESTING, too_deep};

pub(super) enum Term {
    One(Unit),
    Star,
    /// An extglob and its alternatives.
    Group(Operator, Vec<Vec<Term>>),
}

/// What matches exactly one character.
#[derive(Clone)]
pub(super) enum Unit {
    Char(char),
    Any,
    Class(Arc<Class>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Once,
    Optional,
    ZeroOrMore,
    OneOrMore,
    Not,
}

impl Unit {
    pub(super) fn matches(&self, character: char) -> bool {
        match self {
            Unit::Char(own) => *own == character,
            Unit::Any => true,
            Unit::Class(class) => class.contains(character),
        }
    }
}

impl Operator {
    fn of(mark: char) -> Option<Self> {
        Some(match mark {
            '@' => Operator::Once,
            '?' => Operator::Optional,
            '*' => Operator::ZeroOrMore,
            '+' => Operator::OneOrMore,
            '!' => Operator::Not,
            _ => return None,
        })
    }
}

/// Any text is a pattern: what is not well formed stands for itself.
pub(super) fn parse(name: &str) -> Result<Vec<Term>, Diagnostic> {
    if matches!(name, "@()" | "?()" | "*()" | "+()") {
        return Ok(name.chars().map(literal).collect());
    }
    let mut terms = Vec::new();
    // For each open extglob: the terms before it, and its finished alternatives.
    let mut open = Vec::new();
    for token in tokens(name) {
        match token {
            Token::Term(term) => terms.push(term),
            Token::Open { mark, operator: None } => terms.extend([mark, '('].map(literal)),
            Token::Open { .. } if open.len() == MAX_NESTING => return Err(too_deep("extglobs")),
            Token::Open { operator: Some(operator), .. } => {
                open.push((std::mem::take(&mut terms), operator, Vec::new()));
            }
            Token::Bar => match open.last_mut() {
                Some((.., alternatives)) => alternatives.push(std::mem::take(&mut terms)),
                None => terms.push(literal('|')),
            },
            Token::Close => match open.pop() {
                Some((before, operator, mut alternatives)) => {
                    alternatives.push(std::mem::replace(&mut terms, before));
                    terms.push(Term::Group(operator, alternatives));
                }
                None => terms.push(literal(')')),
            },
        }
    }
    Ok(terms)
}

enum Token {
    Term(Term),
    /// A mark and `(`. It has an operator only if something closes it.
    Open {
        mark: char,
        operator: Option<Operator>,
    },
    Bar,
    Close,
}

fn tokens(name: &str) -> Vec<Token> {
    let text: Vec<char> = name.chars().collect();
    let mut classes = ClassReader::new(&text);
    let mut tokens = Vec::new();
    let mut unclosed = Vec::new();
    let mut at = 0;
    loop {
        let (token, next) = match text[at..] {
            [] => return tokens,
            ['\\', escaped, ..] => (Token::Term(literal(escaped)), at + 2),
            ['[', ..] => match classes.read(at + 1) {
                Bracket::Class(class, next) => (Token::Term(one_of(class)), next),
                Bracket::Text => (Token::Term(literal('[')), at + 1),
                Bracket::Impossible => return vec![Token::Term(one_of(Class::default()))],
            },
            [mark, '(', ..] if Operator::of(mark).is_some() => {
                unclosed.push(tokens.len());
                (Token::Open { mark, operator: None }, at + 2)
            }
            [')', ..] => {
                let opener = unclosed.pop().map(|index| &mut tokens[index]);
                if let Some(Token::Open { mark, operator }) = opener {
                    *operator = Operator::of(*mark);
                }
                (Token::Close, at + 1)
            }
            ['|', ..] => (Token::Bar, at + 1),
            ['*', ..] => (Token::Term(Term::Star), at + 1),
            ['?', ..] => (Token::Term(Term::One(Unit::Any)), at + 1),
            [character, ..] => (Token::Term(literal(character)), at + 1),
        };
        tokens.push(token);
        at = next;
    }
}

fn literal(character: char) -> Term {
    Term::One(Unit::Char(character))
}

fn one_of(class: Class) -> Term {
    Term::One(Unit::Class(Arc::new(class)))
}
