//! Where each root occurs, and how often: the paper's ideals I_{i,j}, up to their radicals.
//!
//! With r = s - root, the root's multiplicity in the reduced local b-function at a point exceeds j
//! exactly when r^j is not zero there in D[s]/J. By Nakayama's lemma that can be seen modulo any
//! higher power of r, where the other roots' parts are gone and the basis is small.

use rug::Rational;

use super::hypersurface::{Setting, variable};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, Ring, groebner_basis, quotient};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{fraction, resized, shifted};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// K[x], in which supports have their reduced bases.
pub fn support_ring(setting: &Setting) -> Ring {
    Ring::graded(setting.weights.clone())
}

/// For j from 0 to `count - 1`, the ideal of where the root's multiplicity exceeds j.
pub fn supports<F: Field>(
    field: &F,
    setting: &Setting,
    generators: &[Terms<F::Elem>],
    value: &F::Elem,
    count: u32,
    budget: &Budget,
) -> Result<Vec<Generators<F>>> {
    let (n, s) = (setting.n, setting.s());
    let power = |size: usize, exponent| {
        vec![(Monomial::one(size).with_exponent(size - 1, exponent), field.one())]
    };
    let mut system = vec![power(s + 1, count)];
    for generator in generators {
        system.push(
            shifted(field, generator, s, value, budget)?
                .into_iter()
                .filter(|term| term.0[s] < count)
                .collect(),
        );
    }
    let mut ring = setting.operators();
    // A light r leaves the order in dx to decide.
    (ring.grading[s], ring.order[0][s]) = (1, 1);
    let ring = ring.eliminating(|i| setting.is_derivative(i));
    let mut basis = Basis::new(field, &ring, &system, budget)?;
    while basis.step()? {
        if setting.is_homogeneous
            && let Some(possible) = setting.roots_at_origin(&basis.leads(), budget)?
        {
            let mut ideals = vec![vec![power(n, 0)]; count as usize];
            // The root is told by its residue: a guessed fraction could be another number.
            let negated = field.neg(value);
            let is_it = |root: &&Rational| {
                field.is_zero(&field.mul_add(&fraction(field, root), &field.one(), &negated))
            };
            if let Some(root) = possible.iter().find(is_it) {
                ideals.splice(..0, origin_support(field, setting, generators, root, budget)?);
            }
            ideals.truncate(count as usize);
            return Ok(ideals);
        }
    }
    let commutative = basis.reduced(|lead| lead[n..s].iter().all(|&e| e == 0))?;
    let drop_derivatives = |terms: &Terms<F::Elem>| {
        crate::algebra::polynomials::terms::relabel(terms, |m| {
            m.resized(n + 1).with_exponent(n, m[s])
        })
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
    (root, bound): &(F::Elem, u32),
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

/// The maximal ideal, if a root that can occur only at the origin does. It is simple there, since
/// Euler's operator is diagonal on delta modules.
pub fn origin_support<F: Field>(
    field: &F,
    setting: &Setting,
    generators: &[Terms<F::Elem>],
    root: &Rational,
    budget: &Budget,
) -> Result<Option<Generators<F>>> {
    let maximal: Generators<F> =
        (0..setting.n).map(|i| vec![variable(field, setting.n, i)]).collect();
    Ok(setting.occurs_at_origin(field, generators, root, budget)?.then_some(maximal))
}
