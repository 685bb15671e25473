//! Recursive descent from tokens to an expanded polynomial.
//!
//! ```text
//! sum     = product {sign product}
//! product = signed {("*" | "/") signed | power}
//! signed  = {sign} power
//! power   = atom ["^" {sign} atom]
//! atom    = number | name | "(" sum ")" | "\frac" atom atom
//! ```

use rug::Rational;

use super::Fault;
use super::expand::{Excess, Expander, Sum, exponent_excess};
use super::lexer::{Gap, Kind, Token};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::syntax::limits::{MAX_EXPONENT, MAX_NESTING};

type Parsed = Result<Polynomial, Fault>;

struct Parser<'a> {
    /// What is left; the final `End` is never taken.
    tokens: &'a [Token],
    variables: &'a [String],
    expander: &'a mut Expander,
    depth: usize,
}

pub fn parse(tokens: &[Token], variables: &[String], expander: &mut Expander) -> Parsed {
    let mut parser = Parser { tokens, variables, expander, depth: 0 };
    let polynomial = parser.sum()?;
    if parser.peek().kind != Kind::End {
        return Err(parser.unexpected());
    }
    parser.expander.keep(&polynomial).map_err(excess_at(0))?;
    Ok(polynomial)
}

fn excess_at(at: usize) -> impl Fn(Excess) -> Fault {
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
            Kind::Close(_) if self.depth == 0 => "this bracket closes nothing",
            Kind::Comma => {
                "a comma is neither a decimal point nor a separator here: write 1.5, and list several polynomials as separate strings"
            }
            Kind::Equals => "an equation is not a polynomial: move its terms to one side",
            Kind::Stop => "the statement ends here, but the text goes on",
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
            let Token { kind, at, gap } = self.peek();
            let factor = match kind {
                Kind::Times | Kind::Divide => {
                    self.eat(kind);
                    after_division = *kind == Kind::Divide;
                    let factor = self.signed(Self::power)?;
                    if after_division { self.reciprocal(&factor, *at)? } else { factor }
                }
                Kind::Name(_) | Kind::Open(_) | Kind::Fraction | Kind::Number(_) => {
                    let factor = self.power()?;
                    let is_constant = factor.as_constant().is_some();
                    let doubt = match kind {
                        _ if *gap == Gap::LineBreak => Some(
                            "a new line may start a new polynomial or go on with a product: join the lines with an operator",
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

    fn reciprocal(&self, divisor: &Polynomial, at: usize) -> Parsed {
        match divisor.as_constant() {
            Some(value) if value == 0 => Err(Fault::invalid(at, "this divides by zero")),
            Some(value) => Ok(self.constant(value.recip())),
            None => Err(Fault::invalid(at, "a polynomial can be divided only by a number")),
        }
    }

    fn constant(&self, value: Rational) -> Polynomial {
        Polynomial::constant(self.variables.len(), value)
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
        let base = self.atom()?;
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
        if !matches!(kind, Kind::Number(_) | Kind::Name(_) | Kind::Open(_) | Kind::Fraction) {
            return Err(self.unexpected());
        }
        self.tokens = &self.tokens[1..];
        match kind {
            Kind::Number(value) => Ok(self.constant(value.clone())),
            Kind::Name(name) => {
                let monomial: Monomial =
                    self.variables.iter().map(|v| u32::from(v == name)).collect();
                Ok(Polynomial::term(monomial, 1.into()))
            }
            _ if self.depth == MAX_NESTING => Err(Fault::too_large(
                *at,
                format!("brackets are nested deeper than the limit of {MAX_NESTING}"),
            )),
            _ => {
                self.depth += 1;
                let inner = if let Kind::Open(bracket) = kind {
                    self.bracketed(*bracket, *at)
                } else {
                    self.fraction(*at)
                };
                self.depth -= 1;
                inner
            }
        }
    }

    fn bracketed(&mut self, bracket: char, at: usize) -> Parsed {
        let inner = self.sum()?;
        if self.eat(&Kind::Close(bracket)) {
            return Ok(inner);
        }
        Err(match self.peek().kind {
            Kind::End => Fault::invalid(at, "this bracket is never closed"),
            Kind::Close(_) => {
                Fault::invalid(self.peek().at, format!("this bracket does not match `{bracket}`"))
            }
            _ => self.unexpected(),
        })
    }

    fn fraction(&mut self, at: usize) -> Parsed {
        let (numerator, denominator) = (self.atom()?, self.atom()?);
        let reciprocal = self.reciprocal(&denominator, at)?;
        self.expander.multiply(&numerator, &reciprocal).map_err(excess_at(at))
    }
}
