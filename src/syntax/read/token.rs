//! Tokens, and ways to take a run of them apart without looking inside its brackets.

use rug::Rational;

use super::fault::Fault;
use crate::syntax::limits::MAX_NESTING;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(Rational),
    /// Letters, digits and underscores that `names` has yet to cut into names.
    Word(String),
    Variable(String),
    /// A name that the snippet defines, as the number of its definition.
    Defined(usize),
    /// What stands between quotation marks.
    Quoted(String),
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    /// LaTeX's `\frac`.
    Fraction,
    /// `diff`, under any of its names.
    Derivative,
    /// `sqrt`, `\sqrt` or `√`. Once its argument is read, it is a `SquareRootOf`.
    SquareRoot,
    SquareRootOf(Rational),
    /// SymPy's `Rational`.
    Quotient,
    /// Both hold the opening bracket.
    Open(char),
    Close(char),
    /// `=`
    Equals,
    /// `:=`
    Defines,
    /// `==`
    DoubleEquals,
    Comma,
    Semicolon,
    /// It ends a label, or a statement in Maple.
    Colon,
    /// What else ends a statement or a sentence: `$` or `.`.
    Stop,
    /// The `.` of `R.ideal`.
    Dot,
    /// `..`
    Range,
    /// `=>`
    Arrow,
    Bar,
    /// `∈` or `⊂`, before a ring.
    In,
    /// It counts only if it is reached, since a command that is passed over may hold anything.
    Unreadable(Box<Fault>),
    End,
}

/// What parts a token from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    /// A tab, `&` or `\quad`, which may part the columns of a table.
    Column,
    LineBreak,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// The offset of its first character.
    pub at: usize,
    pub gap: Gap,
    /// For a bracket, how many tokens away its partner is; 0 for any other token.
    pub span: usize,
}

impl Token {
    pub fn new(kind: Kind, at: usize) -> Self {
        Self { kind, at, gap: Gap::None, span: 0 }
    }

    pub fn word(&self) -> Option<&str> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    pub fn is_word_among(&self, words: &[&str]) -> bool {
        self.word().is_some_and(|word| words.contains(&word))
    }

    pub fn small_number(&self) -> Option<u32> {
        match &self.kind {
            Kind::Number(value) if *value.denom() == 1 => value.numer().to_u32(),
            _ => None,
        }
    }
}

pub fn nested_too_deeply(at: usize) -> Fault {
    Fault::too_large(at, format!("brackets are nested deeper than the limit of {MAX_NESTING}"))
}

/// Sets each bracket's `span`. A `<` or `>` may stay alone, since it can be a comparison.
pub fn pair_brackets(tokens: &mut [Token]) -> Result<(), Fault> {
    let mut open: Vec<(usize, char)> = Vec::new();
    for place in 0..tokens.len() {
        let at = tokens[place].at;
        match tokens[place].kind {
            Kind::Open(_) if open.len() == MAX_NESTING => return Err(nested_too_deeply(at)),
            Kind::Open(bracket) => open.push((place, bracket)),
            Kind::Close('<') if open.last().is_none_or(|(_, bracket)| *bracket != '<') => {}
            Kind::Close(bracket) => {
                while bracket != '<' && open.pop_if(|(_, last)| *last == '<').is_some() {}
                let Some((start, opening)) = open.pop() else {
                    return Err(Fault::invalid(at, "this bracket closes nothing"));
                };
                if opening != bracket {
                    let why = format!("this bracket does not match `{opening}`");
                    return Err(Fault::invalid(at, why));
                }
                tokens[start].span = place - start;
                tokens[place].span = place - start;
            }
            _ => {}
        }
    }
    match open.iter().rfind(|(_, bracket)| *bracket != '<') {
        Some(&(start, _)) => Err(Fault::invalid(tokens[start].at, "this bracket is never closed")),
        None => Ok(()),
    }
}

/// The places of the tokens outside all brackets. An opening bracket stands for its group.
pub fn top_level(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let next = |&place: &usize| Some(place + tokens.get(place)?.span + 1);
    std::iter::successors(Some(0), next).take_while(|&place| place < tokens.len())
}

/// The place of the first token of one of these kinds outside all brackets.
pub fn find(tokens: &[Token], kinds: &[Kind]) -> Option<usize> {
    top_level(tokens).find(|&place| kinds.contains(&tokens[place].kind))
}

/// The runs between the separators that are outside all brackets.
pub fn split<'t>(tokens: &'t [Token], separator: &Kind) -> Vec<&'t [Token]> {
    let mut runs = Vec::new();
    let mut start = 0;
    for place in top_level(tokens).filter(|&place| tokens[place].kind == *separator) {
        runs.push(&tokens[start..place]);
        start = place + 1;
    }
    runs.push(&tokens[start..]);
    runs
}

/// A run that ends in a pair of brackets, such as `ideal(x, y)`.
pub struct Bracketed<'t> {
    pub before: &'t [Token],
    pub bracket: char,
    pub inside: &'t [Token],
}

pub fn bracketed(tokens: &[Token]) -> Option<Bracketed<'_>> {
    let (last, rest) = tokens.split_last()?;
    let Kind::Close(bracket) = last.kind else { return None };
    let start = rest.len().checked_sub(last.span).filter(|_| last.span > 0)?;
    Some(Bracketed { before: &rest[..start], bracket, inside: &rest[start + 1..] })
}

/// Without the pair of brackets around them all, if there is one.
pub fn unbracketed(tokens: &[Token]) -> &[Token] {
    bracketed(tokens).filter(|group| group.before.is_empty()).map_or(tokens, |group| group.inside)
}
