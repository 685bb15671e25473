//! Ring declarations, as Singular, Macaulay2, Sage, OSCAR, Magma, SymPy and LaTeX write them.

use hashbrown::HashMap;

use super::fault::Fault;
use super::names::{check_declared, too_many_variables};
use super::ring_names::{names, names_in_item, sage_names};
use super::ring_order::{RingOrder, singular_order};
use super::token::{
    Bracketed, Kind, Token, bracketed, find, nested_too_deeply, split, unbracketed,
};
use crate::runtime::error::abridge;
use crate::syntax::limits::MAX_VARIABLES;

/// A polynomial over Q has the same answers over each of these.
const CHARACTERISTIC_ZERO: [&str; 14] = [
    "QQ",
    "RR",
    "CC",
    "QQbar",
    "AA",
    "Rationals",
    "RationalField",
    "RealField",
    "ComplexField",
    "rational_field",
    "real",
    "complex",
    "Reals",
    "Complexes",
];
const INTEGERS: [&str; 4] = ["ZZ", "Integers", "IntegerRing", "integer"];
const FINITE_FIELDS: [&str; 6] = ["GF", "FF", "FiniteField", "GaloisField", "finite_field", "Zmod"];
const NUMBER_FIELDS: [&str; 7] = [
    "NumberField",
    "number_field",
    "QuadraticField",
    "quadratic_field",
    "CyclotomicField",
    "cyclotomic_field",
    "toField",
];
const FRACTION_FIELDS: [&str; 5] =
    ["frac", "Frac", "FractionField", "fraction_field", "FieldOfFractions"];
const CONSTRUCTORS: [&str; 8] = [
    "PolynomialRing",
    "polynomial_ring",
    "LocalPolynomialRing",
    "graded_polynomial_ring",
    "PowerSeriesRing",
    "FunctionField",
    "RationalFunctionField",
    "ring",
];

/// A polynomial ring. A field is one with no variables.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ring {
    pub variables: Vec<String>,
    pub parameters: Vec<String>,
    pub order: Option<RingOrder>,
    /// If it is not 0. Nothing says yet that it is prime.
    pub characteristic: Option<u64>,
    /// Singular's `minpoly`, which makes the one parameter an algebraic number.
    pub minimal_polynomial: Option<String>,
    /// What was declared in place of a field of characteristic 0, and is taken for Q.
    pub taken_for_rationals: Option<String>,
}

impl Ring {
    /// As the coefficients of another ring.
    fn into_coefficients(self) -> Self {
        let parameters = [self.parameters, self.variables].concat();
        Self { parameters, variables: Vec::new(), order: None, ..self }
    }

    fn unknown_field(name: &str) -> Self {
        Self { taken_for_rationals: Some(abridge(name, 20)), ..Self::default() }
    }

    fn checked(self, at: usize) -> Result<Self, Fault> {
        let names = [&self.parameters[..], &self.variables].concat();
        self.check_size(at)?;
        let unreadable =
            || Fault::invalid(at, "the ring's variables cannot be read: name each once");
        let mut parameters = check_declared("", &names).map_err(|_| unreadable())?;
        let variables = parameters.split_off(self.parameters.len());
        if variables.is_empty() {
            return Err(unreadable());
        }
        Ok(Self { variables, parameters, ..self })
    }

    fn check_size(&self, at: usize) -> Result<(), Fault> {
        if self.parameters.len() + self.variables.len() > MAX_VARIABLES {
            return Err(Fault::too_large(at, too_many_variables()));
        }
        Ok(())
    }

    fn apply_option(&mut self, option: &Token, value: &[Token]) -> Result<(), Fault> {
        let value = unbracketed(value);
        match option.word().unwrap_or_default() {
            "names" => self.variables = names(value)?,
            "MonomialOrder" | "order" | "ordering" | "internal_ordering" => {
                self.order = Some(match names_in_item(value).as_deref() {
                    Some([word]) => RingOrder::named(word),
                    _ => RingOrder::Other,
                });
            }
            "Degrees" | "Weights" | "weights" => self.order = Some(RingOrder::Other),
            "WeylAlgebra" | "SkewCommutative" | "Inverses" => {
                return Err(Fault::invalid(
                    option.at,
                    "only a commutative polynomial ring is read",
                ));
            }
            // The rest choose an implementation.
            _ => {}
        }
        Ok(())
    }
}

/// The field of the `101` in `ZZ/101` or `GF(101)`.
fn prime_field(tokens: &[Token], at: usize) -> Result<Ring, Fault> {
    let characteristic = match unbracketed(tokens) {
        [Token { kind: Kind::Number(value), .. }] if *value.denom() == 1 => value.numer().to_u64(),
        _ => None,
    };
    let why = "this ring's characteristic cannot be read: write a prime in digits";
    Ok(Ring {
        characteristic: Some(characteristic.ok_or_else(|| Fault::invalid(at, why))?),
        ..Ring::default()
    })
}

fn algebraic_coefficients(at: usize) -> Fault {
    let why = "this number field cannot be read: declare the ring over QQ, and its numbers in `algebraic_numbers`";
    Fault::invalid(at, why)
}

pub fn quotient_ring(at: usize) -> Fault {
    Fault::invalid(at, "a quotient ring cannot be read: add its relations to the generators")
}

/// Reads the part of `ring r = (0,a), (x,y), ds` after the `=`.
pub fn singular_ring(tokens: &[Token], at: usize, known: &Rings) -> Result<Ring, Fault> {
    let [field, variables, order] = split(tokens, &Kind::Comma)[..] else {
        let why = "a ring is declared as `ring r = 0, (x,y), ds;`";
        return known.read(&[], tokens)?.ok_or_else(|| Fault::invalid(at, why));
    };
    let field = split(unbracketed(field), &Kind::Comma);
    let mut ring = match field[0] {
        [zero] if zero.small_number() == Some(0) => Ring::default(),
        number @ [Token { kind: Kind::Number(_), .. }, ..] => prime_field(number, at)?,
        [name] if field.len() > 1 && name.is_word_among(&INTEGERS) => {
            prime_field(field[1], name.at)?
        }
        other => known.coefficients(other, 0)?,
    };
    // After these come a precision, the name of the imaginary unit, or a modulus.
    if !field[0].iter().any(|token| token.is_word_among(&["real", "complex", "integer"])) {
        for parameter in &field[1..] {
            ring.parameters.extend(names(parameter)?);
            ring.check_size(at)?;
        }
    }
    ring.variables = names(unbracketed(variables))?;
    ring.order = Some(singular_order(unbracketed(order)));
    ring.checked(at)
}

/// The rings and fields that a snippet has named so far.
#[derive(Default)]
pub struct Rings(HashMap<String, Ring>);

/// Rings are built on one another no deeper than this.
const MAX_TOWER: usize = 8;

impl Rings {
    pub fn insert(&mut self, name: &str, ring: Ring) {
        self.0.insert(name.to_owned(), ring);
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// The ring or field that `head = tokens` declares, if it declares one.
    pub fn read(&self, head: &[Token], tokens: &[Token]) -> Result<Option<Ring>, Fault> {
        // In `R.<x,y>`, `P<x,y>` and `R, (x,y)`, the names on the left are those in use.
        let has_names = |group: &Bracketed| {
            group.bracket == '<' || group.before.last().is_some_and(|t| t.kind == Kind::Comma)
        };
        let given = bracketed(head).filter(has_names).map(|group| names(group.inside));
        self.domain(tokens, given.transpose()?, 0)
    }

    /// The ring after `∈` or `⊂`, where any letter is a field.
    pub fn read_ambient(&self, tokens: &[Token], at: usize) -> Result<Ring, Fault> {
        let why = "only a polynomial ring, such as C[x,y], can follow here";
        let group = bracketed(tokens).ok_or_else(|| Fault::invalid(at, why))?;
        self.adjoin(self.coefficients(group.before, 0)?, group.inside, None, at)
    }

    fn domain(
        &self,
        tokens: &[Token],
        given: Option<Vec<String>>,
        height: usize,
    ) -> Result<Option<Ring>, Fault> {
        let Some(first) = tokens.first() else { return Ok(None) };
        if height > MAX_TOWER {
            return Ok(None);
        }
        let group = bracketed(tokens);
        if let Some(group) = group.as_ref().filter(|g| "[{".contains(g.bracket))
            && let Some(field) = self.coefficients_before(group, height)?
        {
            return self.adjoin(field, group.inside, given, first.at).map(Some);
        }
        if let Some(place) = find(tokens, &[Kind::Divide]) {
            return match self.domain(&tokens[..place], None, height + 1)? {
                Some(ring) if ring.variables.is_empty() => {
                    prime_field(&tokens[place + 1..], first.at).map(Some)
                }
                Some(_) => Err(quotient_ring(tokens[place].at)),
                None => Ok(None),
            };
        }
        match group {
            Some(Bracketed { before: [], inside, .. }) => self.domain(inside, given, height + 1),
            Some(Bracketed { before: [name], inside, .. }) if name.is_word_among(&CONSTRUCTORS) => {
                self.constructed(inside, given, first.at, height).map(Some)
            }
            Some(Bracketed {
                before: [ring @ .., Token { kind: Kind::Dot, .. }, method], ..
            }) if method.is_word_among(&FRACTION_FIELDS) => {
                Ok(self.domain(ring, given, height + 1)?.map(Ring::into_coefficients))
            }
            _ if first.is_word_among(&FRACTION_FIELDS) => {
                Ok(self.domain(&tokens[1..], given, height + 1)?.map(Ring::into_coefficients))
            }
            Some(Bracketed { before: [name], inside: size @ [_, ..], .. })
                if name.is_word_among(&INTEGERS) || name.is_word_among(&FINITE_FIELDS) =>
            {
                prime_field(size, name.at).map(Some)
            }
            Some(Bracketed { before: [name], .. }) => self.named_field(name),
            _ if first.is_word_among(&NUMBER_FIELDS) => Err(algebraic_coefficients(first.at)),
            _ if tokens.len() == 1 => {
                let known = first.word().and_then(|name| self.0.get(name));
                known.map_or_else(|| self.named_field(first), |ring| Ok(Some(ring.clone())))
            }
            _ => Ok(None),
        }
    }

    fn named_field(&self, name: &Token) -> Result<Option<Ring>, Fault> {
        let Some(word) = name.word() else { return Ok(None) };
        if FINITE_FIELDS.contains(&word) || word.starts_with("FF_") || word.starts_with("ZZ_") {
            prime_field(&[], name.at).map(Some)
        } else if NUMBER_FIELDS.contains(&word) {
            Err(algebraic_coefficients(name.at))
        } else if INTEGERS.contains(&word) {
            Ok(Some(Ring::unknown_field(word)))
        } else {
            Ok(CHARACTERISTIC_ZERO.contains(&word).then(Ring::default))
        }
    }

    /// The `QQ` of `QQ[x,y]`. An unknown name counts only before several names, since `k[x]` is a product.
    fn coefficients_before(&self, group: &Bracketed, height: usize) -> Result<Option<Ring>, Fault> {
        if let Some(ring) = self.domain(group.before, None, height + 1)? {
            return Ok(Some(ring.into_coefficients()));
        }
        let is_ring = matches!(group.before, [name] if name.is_word_among(&["k", "K", "kk", "Q", "C"]))
            && find(unbracketed(group.inside), &[Kind::Comma, Kind::Range]).is_some();
        is_ring.then(|| self.coefficients(group.before, height)).transpose()
    }

    /// Tokens that must be a ring's coefficients.
    fn coefficients(&self, tokens: &[Token], height: usize) -> Result<Ring, Fault> {
        let at = tokens.first().map_or(0, |token| token.at);
        if height > MAX_TOWER {
            return Err(nested_too_deeply(at));
        }
        match (self.domain(tokens, None, height + 1)?, tokens) {
            (Some(ring), _) => Ok(ring.into_coefficients()),
            (None, [name]) if name.is_word_among(&["Q", "R", "C"]) => Ok(Ring::default()),
            (None, [Token { kind: Kind::Word(name), .. }]) => Ok(Ring::unknown_field(name)),
            _ => Err(Fault::invalid(at, "this ring cannot be read: write QQ[x,y], or remove it")),
        }
    }

    /// The inside of `[x, y, MonomialOrder => Lex]`.
    fn adjoin(
        &self,
        mut ring: Ring,
        inside: &[Token],
        given: Option<Vec<String>>,
        at: usize,
    ) -> Result<Ring, Fault> {
        for item in split(unbracketed(inside), &Kind::Comma) {
            match item {
                [option, Token { kind: Kind::Arrow, .. }, value @ ..] => {
                    ring.apply_option(option, value)?
                }
                _ if given.is_none() => ring.variables.extend(names(item)?),
                _ => {}
            }
            ring.check_size(at)?;
        }
        ring.variables.extend(given.unwrap_or_default());
        ring.checked(at)
    }

    /// The arguments of `PolynomialRing(QQ, 2, 'x,y', order='lex')` and its kin.
    fn constructed(
        &self,
        inside: &[Token],
        given: Option<Vec<String>>,
        at: usize,
        height: usize,
    ) -> Result<Ring, Fault> {
        // Julia puts a semicolon before the options.
        let lists = split(inside, &Kind::Semicolon).into_iter();
        let mut arguments: Vec<_> = lists.flat_map(|list| split(list, &Kind::Comma)).collect();
        // SymPy's `ring` puts the names first.
        if let [[Token { kind: Kind::Quoted(_), .. }], _, ..] = &arguments[..] {
            arguments.swap(0, 1);
        }
        let mut ring = self.coefficients(arguments[0], height + 1)?;
        let mut count = None;
        for argument in &arguments[1..] {
            match argument {
                [number @ Token { kind: Kind::Number(_), .. }] => count = number.small_number(),
                [Token { kind: Kind::Quoted(word) | Kind::Word(word), .. }]
                    if word.len() > 2 && RingOrder::named(word) != RingOrder::Other =>
                {
                    ring.order = Some(RingOrder::named(word));
                }
                [option, Token { kind: Kind::Equals, .. }, value @ ..] => {
                    ring.apply_option(option, value)?
                }
                _ if given.is_some() && count.is_some() && !ring.variables.is_empty() => {}
                [Token { kind: Kind::Quoted(word), .. }, ..]
                    if given.is_some() && count.is_some() && word.starts_with("elim") =>
                {
                    ring.order = Some(RingOrder::Other);
                    break;
                }
                _ => ring.variables.extend(names(unbracketed(argument))?),
            }
            ring.check_size(at)?;
        }
        ring.variables = match (given, count, &ring.variables[..]) {
            (Some(given), ..) => given,
            (None, Some(count @ 2..), [word]) => sage_names(word, count as usize),
            _ => ring.variables,
        };
        ring.checked(at)
    }
}
