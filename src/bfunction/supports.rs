//! Where each root occurs, and how often: the paper's ideals I_{i,j}, up to their radicals.
//!
//! With r = s - root, the root's multiplicity in the reduced local b-function at a point exceeds j
//! exactly when r^j is not zero there in D[s]/J. By Nakayama's lemma that can be seen modulo any
//! higher power of r, where the other roots' parts are gone and the basis is small.

use rug::Rational;

use super::setting::{Setting, variable};
use crate::algebra::field::{Field, Rationals, inverse_mod};
use crate::algebra::flint::{factor, roots_modulo};
use crate::algebra::monomial::Monomial;
use crate::algebra::polynomial::Terms;
use crate::algebra::small_field::SmallField;
use crate::algebra::terms::{fraction, resized, shifted};
use crate::budget::Budget;
use crate::error::Result;
use crate::groebner::{Generators, Ring, eliminate, groebner_basis, quotient};

/// A field in which the roots that could be rational can be found.
pub trait RootField: Field<Elem: Send + Sync> + Sync {
    /// With their multiplicities. Modulo a prime, each is the simplest fraction with its residue.
    fn rational_roots(&self, dense: &[Self::Elem]) -> Result<Vec<(Rational, u32)>>;
}

impl RootField for Rationals {
    fn rational_roots(&self, dense: &[Rational]) -> Result<Vec<(Rational, u32)>> {
        let polynomial =
            (0..).zip(dense).map(|(e, c)| (Monomial::from(&[e][..]), c.clone())).collect();
        let linear = factor(&polynomial)?.into_iter().filter(|(factor, _)| factor.degree() == 1);
        let root = |terms: &[(Monomial, Rational)]| {
            if let [low, high] = terms { -Rational::from(&low.1 / &high.1) } else { 0.into() }
        };
        Ok(linear.map(|(factor, power)| (root(factor.terms()), power as u32)).collect())
    }
}

impl RootField for SmallField {
    fn rational_roots(&self, dense: &[u32]) -> Result<Vec<(Rational, u32)>> {
        let roots = roots_modulo(self.prime(), dense).into_iter();
        Ok(roots
            .map(|(root, power)| (simplest_fraction(root.into(), self.prime().into()), power))
            .collect())
    }
}

fn simplest_fraction(residue: i64, prime: i64) -> Rational {
    let (mut previous, mut current) = ((prime, 0), (residue, 1));
    let mut best = current;
    while current.0 != 0 {
        if (current.0 * current.1).abs() < (best.0 * best.1).abs() {
            best = current;
        }
        let step = previous.0 / current.0;
        (previous, current) =
            (current, (previous.0 - step * current.0, previous.1 - step * current.1));
    }
    debug_assert_eq!(
        (best.0 * inverse_mod(best.1.rem_euclid(prime) as u64, prime as u64) as i64)
            .rem_euclid(prime),
        residue
    );
    best.into()
}

/// K[x], in which supports have their reduced bases.
pub fn support_ring(setting: &Setting) -> Ring {
    Ring::graded(setting.weights.clone())
}

/// For j from 0 to `count - 1`, the ideal of where the root's multiplicity exceeds j.
pub fn supports<F: Field>(
    field: &F,
    setting: &Setting,
    generators: &[Terms<F::Elem>],
    root: &Rational,
    count: u32,
    budget: &Budget,
) -> Result<Vec<Generators<F>>> {
    let (n, s, root) = (setting.n, setting.s(), fraction(field, root));
    let power = |size: usize, exponent| {
        vec![(Monomial::one(size).with_exponent(size - 1, exponent), field.one())]
    };
    let mut system = vec![power(s + 1, count)];
    for generator in generators {
        budget.spend(64 * generator.len())?;
        system.push(
            shifted(field, generator, s, &root)
                .into_iter()
                .filter(|term| term.0[s] < count)
                .collect(),
        );
    }
    let mut ring = setting.operators();
    // A light r leaves the order in dx to decide.
    (ring.grading[s], ring.order[0][s]) = (1, 1);
    let commutative = eliminate(field, &ring, &system, |i| setting.is_derivative(i), budget)?;
    let drop_derivatives = |terms: &Terms<F::Elem>| {
        crate::algebra::terms::relabel(terms, |m| m.resized(n + 1).with_exponent(n, m[s]))
    };
    let mut ideal: Generators<F> = commutative.iter().map(drop_derivatives).collect();
    let with_r = support_ring(setting).extended(1, 1);
    let mut ideals = Vec::new();
    for j in 0..count {
        if j > 0 {
            ideal = quotient(field, &with_r, &ideal, &[variable(field, n + 1, n)], budget)?;
        }
        let at_root = |terms: &Terms<F::Elem>| {
            resized(&terms.iter().filter(|term| term.0[n] == 0).cloned().collect::<Vec<_>>(), n)
        };
        ideals.push(groebner_basis(
            field,
            &support_ring(setting),
            &ideal.iter().map(at_root).collect::<Vec<_>>(),
            budget,
        )?);
    }
    Ok(ideals)
}

/// The supports that are not empty, given a bound on the root's multiplicity.
pub fn nonempty_supports<F: Field>(
    field: &F,
    setting: &Setting,
    generators: &[Terms<F::Elem>],
    (root, bound): &(Rational, u32),
    budget: &Budget,
) -> Result<Vec<Generators<F>>> {
    let mut count = (*bound).min(2);
    loop {
        let mut ideals = supports(field, setting, generators, root, count, budget)?;
        ideals.retain(|ideal| !ideal.first().is_some_and(|terms| terms[0].0.is_one()));
        if ideals.len() < count as usize || count == *bound {
            return Ok(ideals);
        }
        count += 1;
    }
}
