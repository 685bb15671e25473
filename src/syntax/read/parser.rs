//! Recursive descent from tokens to an expanded polynomial.
//!
//! ```text
//! sum     = product {sign product}
//! product = signed {("*" | "/") signed | power}
//! signed  = {sign} power
//! power   = atom {".diff(" sum ")"} ["^" {sign} atom]
//! atom    = number | name | "(" sum ")" | "\frac" atom atom | ("diff" | "Rational") "(" sum "," sum ")"
//! ```

use rug::Rational;

use super::expand::{Excess, Expander, Sum, exponent_excess};
use super::fault::Fault;
use super::numbers::Numbers;
use super::token::{Gap, Kind, Token, nested_too_deeply};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::syntax::limits::{MAX_EXPONENT, MAX_NESTING};

type Parsed = Result<Polynomial, Fault>;

/// What the names in an expression stand for.
#[derive(Clone, Copy)]
pub struct Meanings<'a> {
    pub variables: &'a [String],
    /// By the number of the definition. A polynomial is a list of one.
    pub defined: &'a [Vec<Polynomial>],
    pub numbers: &'a Numbers,
}

struct Parser<'a> {
    /// What is left; the final `End` is never taken.
    tokens: &'a [Token],
    meanings: Meanings<'a>,
    expander: &'a mut Expander,
    depth: usize,
}

pub fn parse(tokens: &[Token], meanings: Meanings, expander: &mut Expander) -> Parsed {
    let mut parser = Parser { tokens, meanings, expander, depth: 0 };
    let polynomial = parser.sum()?;
    if parser.peek().kind != Kind::End {
        return Err(parser.unexpected());
    }
    let polynomial = meanings.numbers.reduced(polynomial, parser.expander).map_err(excess_at(0))?;
    parser.expander.keep(&polynomial).map_err(excess_at(0))?;
    Ok(polynomial)
}

fn begins_atom(kind: &Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Number(_)
            | SquareRootOf(_)
            | Variable(_)
            | Defined(_)
            | Open(_)
            | Fraction
            | Derivative
            | Quotient
    )
}

pub fn excess_at(at: usize) -> impl Fn(Excess) -> Fault {
    move |why| Fault::too_large(at, why)
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a Token {
        &self.tokens[0]
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek().kind == *kind;
        self.tokens = &self.tokens[usize::from(found)..];
        found
    }

    fn unexpected(&self) -> Fault {
        let why = match self.peek().kind {
            Kind::End => "the text ends where a term should follow",
            Kind::Comma => {
                "a comma within a polynomial is no decimal point: write 1.5, or list whole polynomials"
            }
            Kind::Equals | Kind::Defines | Kind::DoubleEquals => {
                "an equation has two sides: keep one `=`, outside all brackets"
            }
            Kind::Stop | Kind::Colon | Kind::Semicolon => {
                "the statement ends here, but the text goes on"
            }
            Kind::Dot => "nothing is executed: write the polynomial itself, and `*` for a product",
            _ => "a number, a name or an opening bracket should come here",
        };
        Fault::invalid(self.peek().at, why)
    }

    fn sum(&mut self) -> Parsed {
        let mut term = self.product()?;
        let is_sign = |token: &Token| matches!(token.kind, Kind::Plus | Kind::Minus);
        if !is_sign(self.peek()) {
            return Ok(term);
        }
        let mut sum = Sum::default();
        loop {
            self.expander.add(&mut sum, term).map_err(excess_at(self.peek().at))?;
            if !is_sign(self.peek()) {
                return Ok(self.expander.total(sum));
            }
            term = self.product()?;
        }
    }

    fn product(&mut self) -> Parsed {
        let mut after_number = matches!(
            self.tokens.iter().find(|t| !matches!(t.kind, Kind::Plus | Kind::Minus)),
            Some(Token { kind: Kind::Number(_), .. })
        );
        let mut product = self.signed(Self::power)?;
        let mut after_division = false;
        loop {
            let Token { kind, at, gap, .. } = self.peek();
            let factor = match kind {
                Kind::Times | Kind::Divide => {
                    self.eat(kind);
                    after_division = *kind == Kind::Divide;
                    let factor = self.signed(Self::power)?;
                    if after_division { self.reciprocal(&factor, *at)? } else { factor }
                }
                _ if begins_atom(kind) => {
                    let factor = self.power()?;
                    let is_constant = self.meanings.numbers.holds(&factor);
                    let doubt = match kind {
                        _ if *gap == Gap::LineBreak => Some(
                            "a new line may start a new polynomial or go on with a product: put a comma or an operator before it",
                        ),
                        _ if *gap == Gap::Column => Some(
                            "this may be a table's next column or a factor: write `*`, or remove the other columns",
                        ),
                        Kind::Number(_) => Some(
                            "this number may be a factor, an exponent or more digits: write `*` or `^` before it",
                        ),
                        Kind::Fraction if after_number && is_constant => Some(
                            "this may be a mixed number or a product: write `+` or `*` before it",
                        ),
                        _ if after_division && is_constant => Some(
                            "this factor may be above or below the line: write `*`, or bracket the divisor",
                        ),
                        _ => None,
                    };
                    if let Some(why) = doubt {
                        return Err(Fault::invalid(*at, why));
                    }
                    factor
                }
                _ => return Ok(product),
            };
            after_number = false;
            product = self.expander.multiply(&product, &factor).map_err(excess_at(*at))?;
        }
    }

    fn reciprocal(&mut self, divisor: &Polynomial, at: usize) -> Parsed {
        let numbers = self.meanings.numbers;
        if !numbers.holds(divisor) {
            return Err(Fault::invalid(at, "a polynomial can be divided only by a number"));
        }
        let divisor = numbers.reduced(divisor.clone(), self.expander).map_err(excess_at(at))?;
        match divisor.as_constant() {
            Some(value) if value == 0 => Err(Fault::invalid(at, "this divides by zero")),
            Some(value) => Ok(self.constant(value.recip())),
            None => numbers.inverse(&divisor, self.expander).map_err(excess_at(at)),
        }
    }

    fn constant(&self, value: Rational) -> Polynomial {
        Polynomial::constant(self.meanings.variables.len(), value)
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Parsed) -> Parsed {
        let (at, mut is_negative) = (self.peek().at, false);
        loop {
            if self.eat(&Kind::Minus) {
                is_negative = !is_negative;
            } else if !self.eat(&Kind::Plus) {
                let value = operand(self)?;
                return if is_negative {
                    self.expander.negate(value).map_err(excess_at(at))
                } else {
                    Ok(value)
                };
            }
        }
    }

    fn power(&mut self) -> Parsed {
        let mut base = self.atom()?;
        while let [Token { kind: Kind::Dot, .. }, Token { kind: Kind::Derivative, at, .. }, ..] =
            self.tokens
        {
            self.tokens = &self.tokens[2..];
            let variable = self.atom()?;
            base = self.derivative(&base, &variable, *at)?;
        }
        let at = self.peek().at;
        if !self.eat(&Kind::Power) {
            return Ok(base);
        }
        let exponent_at = self.peek().at;
        let exponent =
            self.signed(Self::atom)?.as_constant().filter(|e| *e.denom() == 1 && *e >= 0);
        let Some(exponent) = exponent else {
            return Err(Fault::invalid(
                exponent_at,
                "an exponent must be a whole number, 0 or more",
            ));
        };
        if self.peek().kind == Kind::Power {
            return Err(Fault::invalid(
                self.peek().at,
                "a power of a power reads in two ways: add brackets",
            ));
        }
        let exponent = exponent.numer().to_u32().filter(|&exponent| exponent <= MAX_EXPONENT);
        let exponent = exponent.ok_or_else(exponent_excess).map_err(excess_at(exponent_at))?;
        self.expander.power(&base, exponent).map_err(excess_at(at))
    }

    fn atom(&mut self) -> Parsed {
        let Token { kind, at, .. } = self.peek();
        if !begins_atom(kind) {
            return Err(self.unexpected());
        }
        self.tokens = &self.tokens[1..];
        match kind {
            Kind::Number(value) => Ok(self.constant(value.clone())),
            Kind::SquareRootOf(radicand) => {
                let root =
                    self.meanings.numbers.square_root(radicand, self.meanings.variables.len());
                Ok(root.expect("every square root has been adjoined"))
            }
            Kind::Variable(name) => {
                let exponents = self.meanings.variables.iter().map(|v| u32::from(v == name));
                Ok(Polynomial::term(exponents.collect::<Monomial>(), 1.into()))
            }
            Kind::Defined(number) => {
                let polynomial = &self.meanings.defined[*number][0];
                self.expander.traverse(polynomial).map_err(excess_at(*at))?;
                Ok(polynomial.clone())
            }
            _ if self.depth == MAX_NESTING => Err(nested_too_deeply(*at)),
            _ => {
                self.depth += 1;
                let inner = self.compound(kind, *at);
                self.depth -= 1;
                inner
            }
        }
    }

    /// An atom with others inside it, after its first token.
    fn compound(&mut self, first: &Kind, at: usize) -> Parsed {
        match first {
            Kind::Open(bracket) => self.sum_before(&Kind::Close(*bracket)),
            Kind::Fraction => {
                let numerator = self.atom()?;
                let denominator = self.atom()?;
                self.quotient(&numerator, &denominator, at)
            }
            Kind::Quotient => {
                let [numerator, denominator] = self.two_arguments()?;
                self.quotient(&numerator, &denominator, at)
            }
            _ => match self.two_arguments()? {
                // Macaulay2 puts the variable first. If both are variables, it comes to the same.
                [variable, f] if as_variable(&f).is_none() => self.derivative(&f, &variable, at),
                [f, variable] => self.derivative(&f, &variable, at),
            },
        }
    }

    fn sum_before(&mut self, end: &Kind) -> Parsed {
        let sum = self.sum()?;
        if self.eat(end) { Ok(sum) } else { Err(self.unexpected()) }
    }

    fn two_arguments(&mut self) -> Result<[Polynomial; 2], Fault> {
        let Token { kind, at, .. } = self.peek();
        let Kind::Open(bracket) = kind else { return Err(self.unexpected()) };
        self.eat(kind);
        let first = self.sum()?;
        if self.eat(&Kind::Comma) {
            let second = self.sum()?;
            if self.eat(&Kind::Close(*bracket)) {
                return Ok([first, second]);
            }
        }
        Err(Fault::invalid(*at, "this is read only with two arguments"))
    }

    fn quotient(&mut self, numerator: &Polynomial, denominator: &Polynomial, at: usize) -> Parsed {
        let reciprocal = self.reciprocal(denominator, at)?;
        self.expander.multiply(numerator, &reciprocal).map_err(excess_at(at))
    }

    fn derivative(&mut self, f: &Polynomial, variable: &Polynomial, at: usize) -> Parsed {
        let Some(variable) =
            as_variable(variable).filter(|_| !self.meanings.numbers.holds(variable))
        else {
            return Err(Fault::invalid(at, "a derivative is taken in one variable"));
        };
        self.expander.traverse(f).map_err(excess_at(at))?;
        Ok(f.derivative(variable))
    }
}

/// The number of the variable that the polynomial is.
fn as_variable(polynomial: &Polynomial) -> Option<usize> {
    let [(monomial, coefficient)] = polynomial.terms() else { return None };
    let is_variable = monomial.degree() == 1 && *coefficient == 1;
    monomial.iter().position(|&exponent| exponent == 1).filter(|_| is_variable)
}
