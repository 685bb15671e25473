//! The algebraic numbers of a request: declared names, and square roots.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::expand::{Excess, Expander, Sum};
use crate::algebra::coefficients::{NumberField, flattened, specialised};
use crate::algebra::fields::field::{Field, bit_size};
use crate::algebra::flint::factor;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::{Proof, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result, abridge};
use crate::syntax::limits::{MAX_FIELD_DEGREE, MAX_MINIMAL_POLYNOMIAL_BITS, MAX_RADICAND};

const FIELD: &str = "algebraic_numbers";
/// For an inverse, or for the test that the numbers generate a field.
const MAX_FIELD_WORK: u64 = 500_000_000;
/// So many units of a budget are one step of expansion.
const WORK_PER_STEP: f64 = 30.0;

#[derive(Clone)]
pub struct Generator {
    /// A declared name, or one such as `sqrt(-3)`.
    pub name: String,
    /// Monic, in one variable.
    pub minimal_polynomial: Polynomial,
}

/// In a polynomial, the generators are the last variables.
#[derive(Clone, Default)]
pub struct Numbers {
    pub generators: Vec<Generator>,
    /// Those of the last generators, which are square roots. No product of them is a square.
    radicands: Vec<Integer>,
}

/// The -3 of `sqrt(-3)`.
pub fn radicand_of(name: &str) -> Option<&str> {
    name.strip_prefix("sqrt(")?.strip_suffix(')')
}

/// The integer with no square factor that differs from the rational by a square. It is not zero.
fn square_free_part(radicand: &Rational) -> Integer {
    let mut rest = Integer::from(radicand.numer() * radicand.denom());
    let mut part = Integer::from(rest.signum_ref());
    rest.abs_mut();
    // What has no factor up to its cube root is a square, or has no square factor.
    for divisor in (2u32..).take_while(|&divisor| u64::from(divisor).pow(3) <= MAX_RADICAND) {
        if rest == 1 {
            break;
        }
        let mut is_odd = false;
        while rest.is_divisible_u(divisor) {
            rest /= divisor;
            is_odd = !is_odd;
        }
        part *= if is_odd { divisor } else { 1 };
    }
    if rest.is_perfect_square() { part } else { part * rest }
}

/// The declared numbers by name, then the square roots by name, however a request lists them.
pub fn generator_sequence(a: &str, b: &str) -> std::cmp::Ordering {
    let rank = |name| (radicand_of(name).is_some(), name);
    rank(a).cmp(&rank(b))
}

impl Numbers {
    pub fn names(&self) -> Vec<String> {
        self.generators.iter().map(|generator| generator.name.clone()).collect()
    }

    pub fn field(&self) -> NumberField {
        NumberField::generated_by(
            self.generators.iter().map(|generator| &generator.minimal_polynomial),
        )
    }

    fn add(&mut self, name: String, minimal_polynomial: Polynomial) -> Result<()> {
        self.generators.push(Generator { name, minimal_polynomial });
        let degrees =
            self.generators.iter().map(|generator| generator.minimal_polynomial.degree().max(2));
        if degrees.product::<u64>() > MAX_FIELD_DEGREE {
            let why = format!("the number field's degree is above the limit of {MAX_FIELD_DEGREE}");
            return Err(Error::too_large(why).in_field(FIELD));
        }
        Ok(())
    }

    /// All the names must be declared before any square root is adjoined.
    pub fn declare(&mut self, name: &str, polynomial: &Polynomial) -> Result<()> {
        let Some((_, leading)) = polynomial.terms().last().filter(|_| polynomial.degree() > 0)
        else {
            return Err(Error::invalid_field(
                FIELD,
                format!("the polynomial of `{name}` is a constant"),
            ));
        };
        let monic = polynomial.scaled(&leading.clone().recip());
        if monic.terms().iter().any(|(_, c)| bit_size(c) > MAX_MINIMAL_POLYNOMIAL_BITS) {
            let why = format!(
                "a coefficient has more than the limit of {MAX_MINIMAL_POLYNOMIAL_BITS} bits"
            );
            return Err(Error::too_large(why).in_field(FIELD));
        }
        self.add(name.to_owned(), monic)?;
        if !is_irreducible(polynomial)? {
            let why = format!(
                "the polynomial of `{name}` is reducible, so it does not say which number is meant: give one of its factors"
            );
            return Err(Error::invalid_field(FIELD, why));
        }
        Ok(())
    }

    /// Adds the square root as a generator, unless it is a product of those that there are.
    pub fn adjoin_square_root(&mut self, radicand: &Rational) -> Result<()> {
        if *radicand == 0 || self.square_root(radicand, self.generators.len()).is_some() {
            return Ok(());
        }
        let radicand = square_free_part(radicand);
        let terms = [
            (Monomial::power(1, 0, 2), 1.into()),
            (Monomial::one(1), Rational::from(-radicand.clone())),
        ];
        self.add(format!("sqrt({radicand})"), terms.into_iter().collect())?;
        self.radicands.push(radicand);
        Ok(())
    }

    pub fn sort(&mut self) {
        self.generators.sort_by(|a, b| generator_sequence(&a.name, &b.name));
        self.radicands.sort_by_key(|radicand| format!("sqrt({radicand})"));
    }

    /// The principal square root, in a ring of so many variables, if it is a multiple of a product of
    /// the square roots among the generators.
    pub fn square_root(&self, radicand: &Rational, variables: usize) -> Option<Polynomial> {
        let count = self.radicands.len();
        (0..1usize << count).find_map(|subset| {
            let chosen =
                || self.radicands.iter().enumerate().filter(move |(i, _)| subset >> i & 1 == 1);
            let square = radicand.clone() / chosen().map(|(_, factor)| factor).product::<Integer>();
            if !square.numer().is_perfect_square() || !square.denom().is_perfect_square() {
                return None;
            }
            let (above, below) = square.into_numer_denom();
            // Each pair of imaginary factors makes a sign.
            let imaginary_factors = chosen().filter(|(_, factor)| **factor < 0).count();
            let sign = if imaginary_factors / 2 % 2 == 0 { 1 } else { -1 };
            let monomial = chosen().fold(Monomial::one(variables), |product, (i, _)| {
                product.times_variable(variables - count + i)
            });
            Some(Polynomial::term(monomial, Rational::from((above.sqrt() * sign, below.sqrt()))))
        })
    }

    /// Numbers that are each well named can still leave open how they are related, as `a^2-2` does
    /// beside `sqrt(2)`. They do not if a primitive element's polynomial is irreducible.
    pub fn check_independent(&self, expander: &mut Expander) -> Result<()> {
        if self.generators.len() < 2 || self.generators.len() == self.radicands.len() {
            return Ok(());
        }
        let primitive = |budget: &Budget| {
            self.field().primitive_element(
                &NumberField::default(),
                &Verifier::new(Proof::IfCheap),
                budget,
            )
        };
        let primitive =
            bounded(expander, primitive).map_err(|why| Error::too_large(why).in_field(FIELD))?;
        if is_irreducible(&primitive.minimal_polynomial)? {
            return Ok(());
        }
        let names = abridge(&self.names().join(", "), 80);
        let why = format!(
            "the polynomials of {names} leave open how these numbers are related: write them in one number"
        );
        Err(Error::invalid_field(FIELD, why))
    }

    /// With each generator below the degree of its minimal polynomial.
    pub fn reduced(
        &self,
        mut polynomial: Polynomial,
        expander: &mut Expander,
    ) -> Result<Polynomial, Excess> {
        let first = expander.variables() - self.generators.len();
        for (variable, generator) in (first..).zip(&self.generators) {
            if u64::from(polynomial.degree_in(variable)) >= generator.minimal_polynomial.degree() {
                polynomial =
                    remainder(polynomial, variable, &generator.minimal_polynomial, expander)?;
            }
        }
        Ok(polynomial)
    }

    /// Whether the polynomial has no variable but the generators.
    pub fn holds(&self, polynomial: &Polynomial) -> bool {
        let is_number =
            |monomial: &Monomial| monomial.is_free_of(0..monomial.len() - self.generators.len());
        polynomial.terms().iter().all(|(monomial, _)| is_number(monomial))
    }

    /// Of a reduced number that is not zero.
    pub fn inverse(
        &self,
        number: &Polynomial,
        expander: &mut Expander,
    ) -> Result<Polynomial, Excess> {
        let count = self.generators.len();
        let variables = expander.variables() - count;
        bounded(expander, |budget| {
            let field = self.field().exact(budget)?;
            let mut terms =
                specialised(&field, number.terms(), variables, field.generators(), budget)?;
            for (_, value) in &mut terms {
                *value = field.inverse_within(value, budget)?;
            }
            Ok(flattened(&field, &terms, count).into_iter().collect())
        })
    }

    /// With `variable + shift` in the variable's place, by Horner's rule.
    pub fn shifted(
        &self,
        polynomial: Polynomial,
        variable: usize,
        shift: &Polynomial,
        expander: &mut Expander,
    ) -> Result<Polynomial, Excess> {
        let replacement = Polynomial::variable(expander.variables(), variable).plus(shift);
        let top = polynomial.degree_in(variable);
        let mut coefficients = by_exponent(polynomial, variable, expander)?;
        let mut result = Polynomial::default();
        for exponent in (0..=top).rev() {
            let mut sum = coefficients.remove(&exponent).unwrap_or_default();
            let product = expander.multiply(&result, &replacement)?;
            expander.add(&mut sum, product)?;
            result = self.reduced(expander.total(sum), expander)?;
        }
        Ok(result)
    }
}

fn is_irreducible(polynomial: &Polynomial) -> Result<bool> {
    Ok(matches!(factor(polynomial)?[..], [(_, 1)]))
}

/// Runs a step of the engine, and charges its work to the reading.
fn bounded<T>(
    expander: &mut Expander,
    step: impl FnOnce(&Budget) -> Result<T>,
) -> Result<T, Excess> {
    let allowance = MAX_FIELD_WORK.min((expander.work_left() * WORK_PER_STEP) as u64);
    let budget = Budget::unlimited().part(allowance);
    let outcome = step(&budget);
    expander.spend(1.0 + budget.work_done() as f64 / WORK_PER_STEP)?;
    outcome.map_err(|_| "the arithmetic in this number field takes too long".to_owned())
}

/// The coefficient of each power of the variable.
fn by_exponent(
    polynomial: Polynomial,
    variable: usize,
    expander: &mut Expander,
) -> Result<BTreeMap<u32, Sum>, Excess> {
    let mut coefficients: BTreeMap<u32, Sum> = BTreeMap::new();
    for (monomial, c) in polynomial.into_terms() {
        let term = Polynomial::term(monomial.with_exponent(variable, 0), c);
        expander.add(coefficients.entry(monomial[variable]).or_default(), term)?;
    }
    Ok(coefficients)
}

/// Modulo a monic polynomial in one variable.
fn remainder(
    polynomial: Polynomial,
    variable: usize,
    modulus: &Polynomial,
    expander: &mut Expander,
) -> Result<Polynomial, Excess> {
    let degree = modulus.degree() as u32;
    let mut coefficients = by_exponent(polynomial, variable, expander)?;
    let mut remainder = Sum::default();
    while let Some((exponent, sum)) = coefficients.pop_last() {
        let coefficient = expander.total(sum);
        if exponent < degree {
            expander.add(
                &mut remainder,
                coefficient.map_monomials(|m| m.with_exponent(variable, exponent)),
            )?;
            continue;
        }
        for (power, c) in modulus.terms().iter().filter(|(power, _)| power[0] < degree) {
            let product = expander
                .multiply(&coefficient, &Polynomial::constant(expander.variables(), -c.clone()))?;
            expander.add(coefficients.entry(exponent - degree + power[0]).or_default(), product)?;
        }
    }
    Ok(expander.total(remainder))
}
