//! The invariants over Q. They are small numbers, so they are found modulo primes with no lifting.

use super::germ::Germ;
use super::invariants;
use super::weights::find_weights;
use crate::algebra::fields::field::Rationals;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::image;
use crate::algebra::roots::Roots;
use crate::algebra::verification::{Proof, Verified, Verifier, at_two_primes};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::{LocalIdeal, Question, solve};

/// The roots of the local b-function at the origin, divided by s + 1. Fails with `not_isolated` if
/// the critical point is not.
pub fn reduced_roots(
    f: &Polynomial,
    variables: usize,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Roots> {
    if !is_isolated_critical_point(f, variables, budget)? {
        return Ok(Vec::new());
    }
    over_q(f, variables, invariants::reduced_roots, invariants::reduced_roots, verifier, budget)
}

/// The same, modulo a prime, for a critical point that is known to be isolated.
pub fn reduced_roots_modulo(
    field: &SmallField,
    f: Terms<u32>,
    variables: usize,
    budget: &Budget,
) -> Result<Roots> {
    invariants::reduced_roots(&Germ::new(field, f, &vec![1; variables], budget)?)
}

/// The spectrum of the critical point at the origin: ascending, between -1 and n - 1.
pub fn spectrum(
    f: &Polynomial,
    variables: usize,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Roots>> {
    let verifier = Verifier::new(proof);
    if !is_isolated_critical_point(f, variables, budget)? {
        return Ok(verifier.conclude(Vec::new()));
    }
    let spectrum =
        over_q(f, variables, invariants::spectrum, invariants::spectrum, &verifier, budget)?;
    Ok(verifier.conclude(spectrum.numbers))
}

/// False if the origin is no critical point, and an error if it is not isolated.
fn is_isolated_critical_point(f: &Polynomial, variables: usize, budget: &Budget) -> Result<bool> {
    let jacobian = LocalIdeal::new(variables, &f.gradient(variables));
    let order = Order::dual_deglex(variables);
    let staircase = solve(&jacobian, &order, Question::Staircase, Proof::IfCheap, budget)?;
    Ok(!staircase.standard_monomials.is_empty())
}

fn over_q<T: PartialEq + Send>(
    f: &Polynomial,
    variables: usize,
    modular: fn(&Germ<SmallField>) -> Result<T>,
    exact: fn(&Germ<Rationals>) -> Result<T>,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<T> {
    let weights = find_weights(f, variables, budget)?;
    let f = f.integral();
    verifier.agreed_or_exact(
        budget,
        |budget| {
            at_two_primes(|field| modular(&Germ::new(field, image(field, &f), &weights, budget)?))
        },
        |_, budget| exact(&Germ::new(&Rationals, image(&Rationals, &f), &weights, budget)?),
    )
}
