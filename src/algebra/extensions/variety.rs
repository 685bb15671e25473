//! Decides which polynomials vanish on an irreducible variety over Q.

use std::collections::BTreeMap;

use rug::Rational;

use crate::algebra::groebner::{IndependentSet, ModularPoint, Ring};
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::{divides, quotient};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

pub struct Variety {
    ring: Ring,
    /// The prime's reduced basis.
    basis: Vec<Terms<Rational>>,
    point: ModularPoint,
}

impl Variety {
    pub fn new(
        ring: &Ring,
        basis: &[Terms<Rational>],
        free: &IndependentSet,
        budget: &Budget,
    ) -> Result<Self> {
        let point = ModularPoint::on(ring, basis, free, budget)?;
        Ok(Self { ring: ring.clone(), basis: basis.to_vec(), point })
    }

    pub fn vanishes(&self, polynomial: &Polynomial) -> bool {
        self.point.value(polynomial) == 0 && self.remainder(polynomial).is_zero()
    }

    /// By the plain division algorithm, which cannot fail, as a field's operations must not.
    pub fn remainder(&self, polynomial: &Polynomial) -> Polynomial {
        let mut rest = BTreeMap::new();
        for (monomial, c) in polynomial.terms() {
            rest.insert(self.ring.key(monomial), (monomial.clone(), c.clone()));
        }
        let mut remainder = Vec::new();
        while let Some((_, (monomial, c))) = rest.pop_last() {
            let divisor = self.basis.iter().find(|g| divides(g.leading_monomial(), &monomial));
            let Some(divisor) = divisor.filter(|_| c != 0) else {
                remainder.push((monomial, c));
                continue;
            };
            let shift = quotient(&monomial, divisor.leading_monomial());
            for (term, d) in divisor.tail() {
                let product = shift.times(term);
                let (_, sum) =
                    rest.entry(self.ring.key(&product)).or_insert((product, Rational::new()));
                *sum -= Rational::from(&c * d);
            }
        }
        remainder.into_iter().collect()
    }
}
