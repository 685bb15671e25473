//! The roots of the reduced b-function, and which of them occur on the same sets.
//!
//! The roots are small numbers, so an outline is found modulo primes and needs no lifting.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rug::Rational;

use super::hypersurface::Setting;
use super::routes::{Presentation, Route};
use super::supports::{nonempty_supports, origin_support, support_ring};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, is_in_radical};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{evaluate, fraction, multiply};
use crate::algebra::roots::RootField;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;

const LOW_POWERS: usize = 3;

/// What is to be known of the supports.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// Only that they are not empty.
    Global,
    /// Only those through the point.
    At(&'a [Rational]),
    /// Which have the same zeros.
    Everywhere,
}

/// The set where `root` has a multiplicity above `exceeds` in the reduced local b-function.
#[derive(Clone, Debug, PartialEq)]
pub struct Support {
    pub root: Rational,
    pub exceeds: u32,
    /// With `Scope::Everywhere`, the number of the simplest support that has the same zeros.
    pub same_as: usize,
    /// Its ideal, unless that has to be lifted.
    pub equations: Option<Vec<Polynomial>>,
}

/// Descending by root.
pub type Outline = Vec<Support>;

/// What two primes' outlines agree on. Equations that differ had coefficients too large for one prime.
pub fn agreement(mut first: Outline, mut second: Outline) -> Option<Outline> {
    for (a, b) in first.iter_mut().zip(&mut second).filter(|(a, b)| a.equations != b.equations) {
        (a.equations, b.equations) = (None, None);
    }
    (first == second).then_some(first)
}

pub fn outline<F: RootField>(
    field: &F,
    setting: &Setting,
    presentation: &Presentation<F::Elem>,
    scope: Scope,
    budget: &Budget,
) -> Result<Outline> {
    let roots = field.roots(&presentation.candidates.multiple)?.into_iter();
    let mut candidates: Vec<_> = roots.map(|root| (root.value, root.multiplicity)).collect();
    let elsewhere = candidates.len();
    // A bound of 0 marks a root that can occur only at the origin.
    let mut names: Vec<Rational> = candidates
        .iter()
        .map(|(value, _)| field.guess_root(value, setting.expected_roots()))
        .collect();
    for root in &presentation.candidates.at_origin {
        let value = fraction(field, root);
        match candidates[..elsewhere].iter().position(|(other, _)| *other == value) {
            Some(at) => candidates[at].1 += 1,
            None => {
                candidates.push((value, 0));
                names.push(root.clone());
            }
        }
    }
    let mut candidates: Vec<_> = names.into_iter().zip(candidates).collect();
    candidates.sort_by(|a, b| b.0.cmp(&a.0));
    let done = AtomicU64::new(0);
    let ideals = parallel::map(candidates.iter(), |candidate| {
        budget.report(
            "checking the roots",
            done.fetch_add(1, Relaxed),
            Some(candidates.len() as u64),
        );
        match candidate {
            (root, (_, 0)) => {
                origin_support(field, setting, &presentation.generators, root, budget)
                    .map(Vec::from_iter)
            }
            (_, candidate) => {
                nonempty_supports(field, setting, &presentation.generators, candidate, budget)
            }
        }
    })?;
    let mut found: Vec<(Support, Generators<F>)> = Vec::new();
    for ((root, _), ideals) in candidates.iter().zip(ideals) {
        for (exceeds, ideal) in (0..).zip(ideals) {
            if let Scope::At(point) = scope {
                let point: Vec<_> =
                    point.iter().map(|coordinate| fraction(field, coordinate)).collect();
                if !ideal.iter().all(|terms| field.is_zero(&evaluate(field, terms, &point))) {
                    continue;
                }
            }
            let over_q = |terms: &Terms<F::Elem>| {
                terms.iter().map(|(m, c)| (m.clone(), field.guess_fraction(c))).collect()
            };
            let equations = Some(ideal.iter().map(over_q).collect());
            found.push((
                Support { root: root.clone(), exceeds, same_as: found.len(), equations },
                ideal,
            ));
        }
    }
    if let Scope::Everywhere = scope {
        budget.report("comparing the roots' supports", 0, None);
        group(field, setting, &mut found, budget)?;
    }
    Ok(found.into_iter().map(|(support, _)| support).collect())
}

fn group<F: Field>(
    field: &F,
    setting: &Setting,
    found: &mut [(Support, Generators<F>)],
    budget: &Budget,
) -> Result<()> {
    let ring = support_ring(setting);
    let mut by_size: Vec<usize> = (0..found.len()).collect();
    by_size
        .sort_by_key(|&at| found[at].1.iter().map(|terms| ring.degree(&terms[0].0)).sum::<u64>());
    let vanishes_on = |ideal: &[Terms<F::Elem>], polynomials: &[Terms<F::Elem>]| {
        let mut basis = Basis::from_reduced(field, &ring, ideal, budget)?;
        for remainder in basis.normal_forms(polynomials)? {
            // A low power nearly always settles it, and costs far less than a new basis.
            let mut power = remainder.clone();
            for _ in 0..LOW_POWERS {
                if !power.is_empty() {
                    power = basis.normal_form(multiply(field, &power, &remainder, budget)?)?;
                }
            }
            if !power.is_empty() && !is_in_radical(field, &ring, ideal, &remainder, budget)? {
                return Ok(false);
            }
        }
        Result::<bool>::Ok(true)
    };
    let mut simplest: Vec<usize> = Vec::new();
    'next: for at in by_size {
        for &earlier in &simplest {
            let (a, b) = (&found[earlier].1, &found[at].1);
            if vanishes_on(a, b)? && vanishes_on(b, a)? {
                found[at].0.same_as = earlier;
                continue 'next;
            }
        }
        simplest.push(at);
    }
    Ok(())
}

/// A route and an order of the variables.
#[derive(Clone)]
pub struct Plan {
    pub route: Route,
    pub setting: Setting,
}
