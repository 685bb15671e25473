//! Cuts words into names: `xy` into `x` and `y`, and Singular's `x3` into `x^3`.
//!
//! With declared variables, a word must split into them in exactly one way. Without, a word is split
//! or kept whole only on evidence from the rest of the request.

use std::collections::BTreeSet;

use hashbrown::HashSet;
use rug::{Integer, Rational};

use super::fault::Fault;
use super::lexer::{integer, meaningless, tokenize};
use super::token::{Gap, Kind, Token, bracketed, find};
use super::words::{COORDINATE_LETTERS, bare_index, is_greek, natural_key, segments};
use crate::runtime::error::{Error, Result, abridge};
use crate::syntax::limits::{MAX_NAME_LENGTH, MAX_RADICAND, MAX_VARIABLES};

/// Functions that give back the polynomial that they are given.
pub const REWRITINGS: [&str; 6] = ["expand", "Expand", "factor", "Factor", "simplify", "Simplify"];
pub const DERIVATIVES: [&str; 3] = ["diff", "derivative", "Derivative"];

const FUNCTIONS: [&str; 20] = [
    "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan", "exp", "log",
    "ln", "sqrt", "abs", "det", "diff", "jacob", "ideal", "pow",
];

/// Names that may as well be constants that are not rational.
const CONSTANTS: [&str; 4] = ["i", "I", "pi", "Pi"];

/// The declared variables in their plain spelling.
pub fn check_declared(field: &str, declared: &[String]) -> Result<Vec<String>> {
    if declared.len() > MAX_VARIABLES {
        return Err(Error::too_large(too_many_variables()).in_field(field));
    }
    let mut names: Vec<String> = Vec::new();
    for given in declared {
        let refuse =
            |why: &str| Error::invalid_field(field, format!("`{}` {why}", abridge(given, 40)));
        // In a declaration, Singular's `x(1)` can only be a name.
        let indexed = given.replace("_(", "(").replace('(', "[").replace(')', "]");
        let tokens = tokenize(&indexed, None).unwrap_or_default();
        let [Token { kind: Kind::Word(name), .. }, _] = &tokens[..] else {
            return Err(refuse("is not a name: a letter, then letters, digits or underscores"));
        };
        if name.len() > MAX_NAME_LENGTH {
            return Err(Error::too_large(too_long()).in_field(field));
        } else if names.contains(name) {
            return Err(refuse("is there twice, as a variable or a parameter"));
        }
        names.push(name.clone());
    }
    Ok(names)
}

pub fn too_many_variables() -> String {
    format!("there are more than the limit of {MAX_VARIABLES} variables")
}

pub fn too_long() -> String {
    format!("a name is longer than the limit of {MAX_NAME_LENGTH} characters")
}

/// A name within a word, and its exponent in the short notation.
#[derive(Clone)]
struct Piece<'w> {
    name: &'w str,
    exponent: &'w str,
}

/// What the user calls the names that a text may use.
#[derive(Clone, Copy, Default)]
pub enum Called {
    #[default]
    Variables,
    Parameters,
}

pub struct Resolver {
    declared: Option<Vec<String>>,
    called: Called,
    parameters: Vec<String>,
    found: BTreeSet<String>,
    /// Words that stand for one name beyond doubt.
    whole_names: HashSet<String>,
    /// Whether some word shows that digits after a letter are indices, not exponents.
    digits_are_indices: bool,
}

/// Whether the word that these tokens begin with could not be in Singular's short notation, which has
/// no `x1`, `x2^3` or `x2*x3`.
fn shows_an_index(word: &str, following: &[Token]) -> bool {
    let pieces = segments(word);
    let mut indices = pieces.iter().filter_map(|piece| bare_index(piece));
    if indices.any(|index| index == "1" || index.starts_with('0')) {
        return true;
    }
    bare_index(word).is_some()
        && match following {
            [Token { kind: Kind::Power, .. }, ..] => true,
            [Token { kind: Kind::Times, .. }, Token { kind: Kind::Word(other), .. }, ..] => {
                other[..1] == word[..1] && bare_index(other).is_some()
            }
            _ => false,
        }
}

/// The tokens inside the brackets that directly follow a word.
fn arguments(following: &[Token]) -> Option<&[Token]> {
    let open = following.first().filter(|token| matches!(token.kind, Kind::Open('(' | '[')))?;
    following.get(1..open.span)
}

/// A number, or in brackets a fraction with a sign.
fn radicand(argument: &[Token], at: usize) -> Result<Rational, Fault> {
    let inside = bracketed(argument).map_or(argument, |group| group.inside);
    let kinds: Vec<&Kind> = inside.iter().take(5).map(|token| &token.kind).collect();
    let magnitude = kinds.strip_prefix(&[&Kind::Minus]).unwrap_or(&kinds);
    let value = match magnitude {
        [Kind::Number(value)] => value.clone(),
        [Kind::Number(above), Kind::Divide, Kind::Number(below)] if *below != 0 => {
            Rational::from(above / below)
        }
        _ => {
            let why = "only the square root of a rational number is read: declare any other in `algebraic_numbers`";
            return Err(Fault::invalid(at, why));
        }
    };
    if Integer::from(value.numer() * value.denom()) > MAX_RADICAND {
        return Err(Fault::too_large(
            at,
            format!("a radicand is above the limit of {MAX_RADICAND}"),
        ));
    }
    Ok(if magnitude.len() < kinds.len() { -value } else { value })
}

impl Resolver {
    pub fn new(declared: Option<Vec<String>>, called: Called, parameters: &[String]) -> Self {
        Self {
            declared,
            called,
            parameters: parameters.to_vec(),
            found: BTreeSet::new(),
            whole_names: parameters.iter().cloned().collect(),
            digits_are_indices: false,
        }
    }

    /// Takes note of a word that is one name beyond doubt.
    pub fn learn_name(&mut self, name: &str) {
        self.whole_names.insert(name.to_owned());
    }

    /// Gathers the evidence in a polynomial. All of it must be in before anything is resolved.
    pub fn learn_from(&mut self, tokens: &[Token]) {
        for (place, token) in tokens.iter().enumerate().filter(|_| self.declared.is_none()) {
            let Some(word) = token.word() else { continue };
            if word.len() == 1 {
                self.whole_names.insert(word.to_owned());
            }
            self.digits_are_indices |= shows_an_index(word, &tokens[place + 1..]);
        }
    }

    /// The tokens, with variables and operations in place of words.
    pub fn resolve(&mut self, tokens: &[Token]) -> Result<Vec<Token>, Fault> {
        let mut resolved = Vec::with_capacity(tokens.len());
        let mut places = 0..tokens.len();
        while let Some(place) = places.next() {
            let token = &tokens[place];
            match &token.kind {
                Kind::SquareRoot => {
                    let argument = &tokens[place + 1..][..=tokens[place + 1].span];
                    let kind = Kind::SquareRootOf(radicand(argument, token.at)?);
                    resolved.push(Token { kind, ..token.clone() });
                    places.nth(argument.len() - 1);
                }
                Kind::Word(word) => {
                    self.resolve_word(word, token, &tokens[place + 1..], &mut resolved)?
                }
                Kind::Unreadable(fault) => return Err(*fault.clone()),
                Kind::Open('<') => return Err(meaningless('<', token.at)),
                Kind::Close('<') => return Err(meaningless('>', token.at)),
                Kind::Bar => return Err(meaningless('|', token.at)),
                Kind::Quoted(_) => {
                    let why = "quotation marks and primes have no meaning in a polynomial";
                    return Err(Fault::invalid(token.at, why));
                }
                _ => resolved.push(token.clone()),
            }
        }
        Ok(resolved)
    }

    fn resolve_word(
        &mut self,
        word: &str,
        token: &Token,
        following: &[Token],
        resolved: &mut Vec<Token>,
    ) -> Result<(), Fault> {
        let mut gap = token.gap;
        let mut push = |kind| {
            let gap = std::mem::replace(&mut gap, Gap::None);
            resolved.push(Token { gap, ..Token::new(kind, token.at) });
        };
        let is_declared = self.declared.iter().flatten().any(|name| name == word);
        if let Some(arguments) = arguments(following).filter(|_| !is_declared) {
            let has_several = find(arguments, &[Kind::Comma]).is_some();
            if REWRITINGS.contains(&word) {
                return Ok(());
            } else if DERIVATIVES.contains(&word) || word == "D" && has_several {
                push(Kind::Derivative);
                return Ok(());
            } else if word == "Rational" {
                push(Kind::Quotient);
                return Ok(());
            }
        }
        let pieces = match &self.declared {
            Some(declared) => split_declared(word, declared, self.called),
            None => self.split_undeclared(word),
        };
        let is_called = word.len() > 2 && arguments(following).is_some();
        let pieces = pieces.map_err(|why| {
            Fault::invalid(token.at, if is_called { not_executed(word) } else { why })
        })?;
        self.refuse_application(word, token.at, following)?;
        for Piece { name, exponent } in pieces {
            self.admit(name, token.at)?;
            push(Kind::Variable(name.to_owned()));
            if !exponent.is_empty() {
                push(Kind::Power);
                push(Kind::Number(integer(exponent, token.at)?.into()));
            }
        }
        Ok(())
    }

    pub fn into_variables(self) -> Vec<String> {
        let parameters = &self.parameters[..];
        self.declared.unwrap_or_else(|| {
            let mut names: Vec<String> =
                self.found.into_iter().filter(|name| !parameters.contains(name)).collect();
            names.sort_by_cached_key(|name| natural_key(name));
            [&names, parameters].concat()
        })
    }

    /// Counts a name among the variables, unless those are declared.
    pub fn admit(&mut self, name: &str, at: usize) -> Result<(), Fault> {
        if self.declared.is_some() || self.found.contains(name) {
            return Ok(());
        }
        if name.len() > MAX_NAME_LENGTH {
            return Err(Fault::too_large(at, too_long()));
        } else if self.found.len() == MAX_VARIABLES {
            return Err(Fault::too_large(at, too_many_variables()));
        }
        self.found.insert(name.to_owned());
        Ok(())
    }

    /// `x(1)` is an indexed name in Singular, and `g(x)` may be a function's value.
    fn refuse_application(&self, word: &str, at: usize, rest: &[Token]) -> Result<(), Fault> {
        let [Token { kind: Kind::Open('('), gap: Gap::None, .. }, inside, close, ..] = rest else {
            return Ok(());
        };
        let word = abridge(word, 20);
        let why = match (&inside.kind, &close.kind) {
            (Kind::Number(_), Kind::Close(_)) => {
                format!(
                    "`{word}(…)` may be a product or an indexed name: write `{word}*…` or `{word}_1`"
                )
            }
            (Kind::Word(_), Kind::Close(_) | Kind::Comma) if self.declared.is_none() => {
                format!(
                    "`{word}(…)` may be a product or a function's value: for the product, write `*`"
                )
            }
            _ => return Ok(()),
        };
        Err(Fault::invalid(at, why))
    }

    fn split_undeclared<'w>(&self, word: &'w str) -> Result<Vec<Piece<'w>>, String> {
        let shown = abridge(word, 20);
        let whole = |name| Piece { name, exponent: "" };
        if FUNCTIONS.contains(&word.to_ascii_lowercase().as_str()) {
            return Err(not_a_polynomial(word));
        } else if CONSTANTS.contains(&word) && !self.parameters.iter().any(|name| name == word) {
            return Err(format!(
                "`{word}` may be a variable or a constant: list a variable in `variables`, and write `sqrt(-1)` for the imaginary unit"
            ));
        } else if is_greek(word) || self.whole_names.contains(word) {
            return Ok(vec![whole(word)]);
        }
        let names = segments(word);
        let is_indexed =
            |name: &str| bare_index(name).is_some() && !self.whole_names.contains(name);
        if names.iter().any(|name| is_indexed(name)) && !self.digits_are_indices {
            return Err(format!(
                "the digits in `{shown}` may be indices or exponents: give `variables`, or write `^` or `_`"
            ));
        }
        let is_factor = |name: &&str| {
            name.len() > 1 || self.whole_names.contains(*name) || COORDINATE_LETTERS.contains(*name)
        };
        let are_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
        if names.len() > 1 && !(names.iter().all(is_factor) && are_distinct) {
            return Err(format!(
                "`{shown}` may be one name or a product: give `variables`, or write `*`"
            ));
        }
        Ok(names.into_iter().map(whole).collect())
    }
}

fn not_a_polynomial(function: &str) -> String {
    format!("`{function}` is a function, and only polynomials can be read")
}

fn not_executed(word: &str) -> String {
    let shown = abridge(word, 20);
    format!(
        "`{shown}` looks like a function, and nothing is executed: end the text with the polynomial or the ideal itself, and write `*` for a product"
    )
}

/// The one way to write the word as a run of declared names.
fn split_declared<'w>(
    word: &'w str,
    declared: &[String],
    called: Called,
) -> Result<Vec<Piece<'w>>, String> {
    if declared.iter().any(|name| name == word) {
        return Ok(vec![Piece { name: word, exponent: "" }]);
    } else if FUNCTIONS.contains(&word) {
        return Err(not_a_polynomial(word));
    }
    let allows_short = declared.iter().all(|name| !name.contains(|c: char| c.is_ascii_digit()));
    // For each suffix: in how many ways it splits, up to two, and the first piece of one.
    let mut splits: Vec<(u8, Option<Piece>)> = vec![(0, None); word.len() + 1];
    splits[word.len()].0 = 1;
    for start in (0..word.len()).rev() {
        for name in declared.iter().filter(|name| word[start..].starts_with(name.as_str())) {
            let (name, rest) = word[start..].split_at(name.len());
            let digits = if allows_short && name.len() == 1 {
                rest.bytes().take_while(u8::is_ascii_digit).count()
            } else {
                0
            };
            let ways = splits[start + name.len() + digits].0;
            if ways > 0 {
                splits[start] = (
                    (splits[start].0 + ways).min(2),
                    Some(Piece { name, exponent: &rest[..digits] }),
                );
            }
        }
    }
    let shown = abridge(word, 20);
    let names = match called {
        Called::Variables => "variables",
        Called::Parameters => "parameters",
    };
    match splits[0].0 {
        0 => {
            let list = abridge(&declared.join(", "), 80);
            return Err(format!("`{shown}` is not among the {names} ({list})"));
        }
        1 => {}
        _ => {
            return Err(format!(
                "`{shown}` splits into {names} in two ways: write `*` between them"
            ));
        }
    }
    let mut at = 0;
    let next =
        || splits[at].1.take().inspect(|piece| at += piece.name.len() + piece.exponent.len());
    Ok(std::iter::from_fn(next).collect())
}
