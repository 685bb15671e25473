//! An ideal of Q[s], with its generators as products.

use std::collections::BTreeMap;

use rug::Rational;

use crate::algebra::flint::factor;
use crate::algebra::groebner::Ring;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::roots::Roots;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// A product of powers of irreducible polynomials, each monic in `degrevlex`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Factored(BTreeMap<Polynomial, u32>);

/// In `degrevlex`. The polynomial is not zero.
fn leading_term(polynomial: &Polynomial) -> &(Monomial, Rational) {
    let variables = polynomial.terms().leading_monomial().len();
    let order = Ring::degrevlex(variables);
    let leading = polynomial.terms().iter().max_by_key(|(monomial, _)| order.key(monomial));
    leading.expect("it has a term")
}

fn monic(polynomial: &Polynomial) -> Polynomial {
    let (_, coefficient) = leading_term(polynomial);
    polynomial.scaled(&coefficient.clone().recip())
}

impl Factored {
    /// Up to a constant. The polynomial is not zero.
    pub(super) fn of(polynomial: &Polynomial) -> Result<Self> {
        let mut product = Self::default();
        for (irreducible, power) in factor(polynomial)? {
            product.multiply(&irreducible, power as u32);
        }
        Ok(product)
    }

    /// By a power of an irreducible polynomial, up to a constant.
    pub(super) fn multiply(&mut self, irreducible: &Polynomial, power: u32) {
        if power > 0 {
            *self.0.entry(monic(irreducible)).or_default() += power;
        }
    }

    /// Those with few terms first, and parallel hyperplanes side by side.
    pub fn powers(&self) -> Vec<(&Polynomial, u32)> {
        let mut powers: Vec<_> = self.0.iter().map(|(factor, &power)| (factor, power)).collect();
        powers.sort_by_cached_key(|&(factor, _)| {
            let (constant, varying): (Vec<_>, Vec<_>) =
                factor.terms().iter().rev().partition(|(monomial, _)| monomial.is_one());
            let support: Vec<Vec<usize>> =
                varying.iter().map(|(monomial, _)| monomial.support().collect()).collect();
            (factor.degree(), varying.len(), support, varying, constant)
        });
        powers
    }

    pub fn expanded(&self, exponents: usize, budget: &Budget) -> Result<Polynomial> {
        let mut product = Polynomial::constant(exponents, 1.into());
        for (factor, &power) in &self.0 {
            // With integer coefficients, no fraction has to be cancelled on the way.
            let factor = factor.primitive();
            for _ in 0..power {
                product = product.times_within(&factor, budget)?;
            }
        }
        Ok(monic(&product))
    }

    fn leading_monomial(&self, exponents: usize) -> Monomial {
        let mut lead = Monomial::one(exponents);
        for (factor, &power) in &self.0 {
            let (of_factor, _) = leading_term(factor);
            lead = (0..power).fold(lead, |lead, _| lead.times(of_factor));
        }
        lead
    }

    pub(super) fn degree(&self) -> u64 {
        self.0.iter().map(|(factor, &power)| factor.degree() * u64::from(power)).sum()
    }

    /// Divided by one of its factors.
    pub(super) fn without_one(&self, factor: &Polynomial) -> Self {
        self.with_powers(|other, power| power - u32::from(other == factor))
    }

    pub(super) fn power_of(&self, factor: &Polynomial) -> u32 {
        self.0.get(factor).copied().unwrap_or(0)
    }

    /// With each power replaced.
    fn with_powers(&self, new_power: impl Fn(&Polynomial, u32) -> u32) -> Self {
        let powers = self.0.iter().map(|(factor, &old)| (factor.clone(), new_power(factor, old)));
        Self(powers.filter(|&(_, power)| power > 0).collect())
    }
}

/// An ideal that is not zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BernsteinSatoIdeal {
    /// The number of variables s_j.
    pub exponents: usize,
    /// The reduced basis in `degrevlex`, ascending.
    pub generators: Vec<Factored>,
}

impl BernsteinSatoIdeal {
    pub(super) fn principal(generator: Factored, exponents: usize) -> Self {
        Self { exponents, generators: vec![generator] }
    }

    pub(super) fn unit(exponents: usize) -> Self {
        Self::principal(Factored::default(), exponents)
    }

    pub(super) fn of_roots(roots: &Roots) -> Self {
        let mut b = Factored::default();
        for (root, multiplicity) in roots {
            let factor = Polynomial::variable(1, 0).minus(&Polynomial::constant(1, root.clone()));
            b.multiply(&factor, *multiplicity);
        }
        Self::principal(b, 1)
    }

    /// From its reduced basis in `degrevlex`, ascending.
    pub(super) fn of_basis(basis: &[Polynomial], exponents: usize) -> Result<Self> {
        debug_assert!(basis.iter().all(|b| monomials(b.terms()).all(|m| m.len() == exponents)));
        Ok(Self { exponents, generators: basis.iter().map(Factored::of).collect::<Result<_>>()? })
    }

    /// The product with an ideal in exponents that do not occur in this one, and have these numbers
    /// here. They ascend, so the products of the generators are again a reduced basis.
    pub(super) fn times(&self, other: &Self, numbers: &[usize], budget: &Budget) -> Result<Self> {
        let exponents = self.exponents;
        let renumbered = |monomial: &Monomial| {
            let mut moved = Monomial::one(exponents);
            numbers.iter().zip(monomial.iter()).for_each(|(&number, &e)| moved[number] = e);
            moved
        };
        let mut generators = Vec::new();
        for own in &self.generators {
            for Factored(powers) in &other.generators {
                budget.spend(Monomial::bytes(exponents) * (own.0.len() + powers.len()))?;
                let mut product = own.clone();
                product.0.extend(powers.iter().map(|(g, &m)| (g.map_monomials(renumbered), m)));
                generators.push(product);
            }
        }
        let order = Ring::degrevlex(exponents);
        generators.sort_by_cached_key(|product| order.key(&product.leading_monomial(exponents)));
        Ok(Self { exponents, generators })
    }

    /// The least degree of an element.
    pub(super) fn degree(&self) -> u64 {
        self.generators[0].degree()
    }

    /// The generators' greatest common divisor. Its factors are linear (Sabbah, "Proximité
    /// évanescente II").
    pub fn common_divisor(&self) -> Factored {
        let least = |factor: &Polynomial, power: u32| {
            self.generators.iter().map(|other| other.power_of(factor)).fold(power, u32::min)
        };
        self.generators[0].with_powers(least)
    }

    /// The minimal primes of the ideal divided by its `common_divisor`. The ring is Q[s].
    pub fn residual_primes(&self, ring: &PolynomialRing, budget: &Budget) -> Result<Vec<Ideal>> {
        if self.generators.len() == 1 {
            return Ok(Vec::new());
        }
        let divisor = self.common_divisor();
        let cofactor = |generator: &Factored| {
            let cofactor = generator.with_powers(|factor, power| power - divisor.power_of(factor));
            cofactor.expanded(self.exponents, budget)
        };
        let cofactors: Vec<_> = self.generators.iter().map(cofactor).collect::<Result<_>>()?;
        ring.minimal_primes(&ring.ideal(&cofactors)?)
    }
}
