//! Cuts words into names: `xy` into `x` and `y`, and Singular's `x3` into `x^3`.
//!
//! With declared variables, a word must split into them in exactly one way. Without, a word is split
//! or kept whole only on evidence from the rest of the request.

use std::collections::BTreeSet;

use hashbrown::HashSet;

use super::Fault;
use super::lexer::{Gap, Kind, Token, integer, tokenize};
use super::statement::Statement;
use crate::runtime::error::{Error, Result, abridge};
use crate::syntax::characters::GREEK;
use crate::syntax::limits::{MAX_NAME_LENGTH, MAX_VARIABLES};

/// Letters so usual as coordinates that a run of distinct ones is a product.
pub const COORDINATE_LETTERS: &str = "xyzwuvt";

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
        let tokens = tokenize(given, None).unwrap_or_default();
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

fn too_many_variables() -> String {
    format!("there are more than the limit of {MAX_VARIABLES} variables")
}

fn too_long() -> String {
    format!("a name is longer than the limit of {MAX_NAME_LENGTH} characters")
}

/// A name within a word, and its exponent in the short notation.
#[derive(Clone)]
struct Piece<'w> {
    name: &'w str,
    exponent: &'w str,
}

pub struct Resolver {
    declared: Option<Vec<String>>,
    parameters: Vec<String>,
    found: BTreeSet<String>,
    /// Words that stand for one name beyond doubt.
    whole_names: HashSet<String>,
    /// Whether some word shows that digits after a letter are indices, not exponents.
    digits_are_indices: bool,
}

impl Resolver {
    pub fn new(
        declared: Option<Vec<String>>,
        parameters: &[String],
        statements: &[Statement],
    ) -> Self {
        let mut whole_names: HashSet<String> = parameters.iter().cloned().collect();
        let mut digits_are_indices = false;
        for statement in statements.iter().filter(|_| declared.is_none()) {
            whole_names.extend(statement.arguments.iter().map(|(name, _)| name.clone()));
            for (at, token) in statement.body.iter().enumerate() {
                let Kind::Word(word) = &token.kind else { continue };
                let pieces = segments(word);
                if word.len() == 1 {
                    whole_names.insert(word.clone());
                }
                // The short notation has no `x1`, `x2^3` or `x2*x3`.
                let next = |ahead: usize| statement.body.get(at + ahead).map(|token| &token.kind);
                let is_times_same_letter = next(1) == Some(&Kind::Times)
                    && matches!(next(2), Some(Kind::Word(other))
                        if other[..1] == word[..1] && !bare_index(other).is_empty());
                digits_are_indices |= pieces
                    .iter()
                    .map(|piece| bare_index(piece))
                    .any(|index| index == "1" || index.starts_with('0'))
                    || pieces.len() == 1
                        && !bare_index(word).is_empty()
                        && (next(1) == Some(&Kind::Power) || is_times_same_letter);
            }
        }
        Self {
            declared,
            parameters: parameters.to_vec(),
            found: BTreeSet::new(),
            whole_names,
            digits_are_indices,
        }
    }

    /// The statement's tokens, with names in place of words.
    pub fn resolve(&mut self, statement: Statement) -> Result<Vec<Token>, Fault> {
        for (name, at) in &statement.arguments {
            self.note(name, *at)?;
        }
        let mut resolved = Vec::with_capacity(statement.body.len());
        for (index, token) in statement.body.iter().enumerate() {
            let Token { kind: Kind::Word(word), at, mut gap } = token.clone() else {
                resolved.push(token.clone());
                continue;
            };
            let pieces = match &self.declared {
                Some(declared) => split_declared(&word, declared),
                None => self.split_undeclared(&word),
            };
            let pieces = pieces.map_err(|why| Fault::invalid(at, why))?;
            self.refuse_application(&word, at, &statement.body[index + 1..])?;
            for Piece { name, exponent } in pieces {
                self.note(name, at)?;
                let mut push = |kind| {
                    resolved.push(Token { kind, at, gap: std::mem::replace(&mut gap, Gap::None) })
                };
                push(Kind::Name(name.to_owned()));
                if !exponent.is_empty() {
                    push(Kind::Power);
                    push(Kind::Number(integer(exponent, at)?.into()));
                }
            }
        }
        Ok(resolved)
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

    fn note(&mut self, name: &str, at: usize) -> Result<(), Fault> {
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
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('_');
        let is_greek = GREEK.iter().any(|(_, name)| *name == stem);
        let whole = |name| Piece { name, exponent: "" };
        if FUNCTIONS.contains(&word.to_ascii_lowercase().as_str()) {
            return Err(not_a_polynomial(word));
        } else if CONSTANTS.contains(&word) && !self.parameters.iter().any(|name| name == word) {
            return Err(format!(
                "`{word}` may be a variable or a constant that is not rational: for a variable, list it in `variables`"
            ));
        } else if is_greek || self.whole_names.contains(word) {
            return Ok(vec![whole(word)]);
        }
        let names = segments(word);
        let is_indexed =
            |name: &str| !bare_index(name).is_empty() && !self.whole_names.contains(name);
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

/// The digits of a name such as `x12`; empty for any other.
fn bare_index(name: &str) -> &str {
    Some(&name[1..])
        .filter(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
        .unwrap_or_default()
}

/// Cuts before every letter, except within a subscript that begins with one.
pub fn segments(word: &str) -> Vec<&str> {
    let bytes = word.as_bytes();
    let mut starts = vec![0];
    let mut in_subscript = false;
    for at in 1..bytes.len() {
        if bytes[at].is_ascii_alphabetic() {
            in_subscript |= bytes[at - 1] == b'_';
            // In `x_ay_b` the letter before the second underscore starts a name.
            let heads_name = bytes[at - 1] != b'_' && bytes.get(at + 1) == Some(&b'_');
            if !in_subscript || heads_name {
                starts.push(at);
            }
        }
    }
    starts.push(bytes.len());
    starts.windows(2).map(|ends| &word[ends[0]..ends[1]]).collect()
}

/// The one way to write the word as a run of declared names.
fn split_declared<'w>(word: &'w str, declared: &[String]) -> Result<Vec<Piece<'w>>, String> {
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
    match splits[0].0 {
        0 => {
            return Err(format!(
                "`{shown}` is not among the variables ({})",
                abridge(&declared.join(", "), 80)
            ));
        }
        1 => {}
        _ => {
            return Err(format!(
                "`{shown}` splits into variables in two ways: write `*` between them"
            ));
        }
    }
    let mut at = 0;
    let next =
        || splits[at].1.take().inspect(|piece| at += piece.name.len() + piece.exponent.len());
    Ok(std::iter::from_fn(next).collect())
}

/// Sorts runs of digits by their value, so that `u2` comes before `u10`.
fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| {
        if !run[0].is_ascii_digit() {
            return (0, run.to_ascii_lowercase());
        }
        let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
        (digits.len(), digits)
    };
    runs.map(key).collect()
}
