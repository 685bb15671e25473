//! The global b-function as the first relation among the normal forms of powers of t dt (Noro, "An
//! efficient modular algorithm for computing the global b-function"). It needs no second Gröbner
//! basis, and wins where those normal forms stay short.

use super::hypersurface::Setting;
use super::routes::initial_forms;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Generators, Ring, minimal_polynomial};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::terms::shifted;
use crate::algebra::polynomials::univariate::{divide, to_dense};
use crate::algebra::roots::{RootField, Roots};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// b(s)/(s+1), from the result of `initial_forms`.
pub fn reduced_b_function<F: Field>(
    field: &F,
    setting: &Setting,
    (ring, forms): &(Ring, Generators<F>),
    budget: &Budget,
) -> Result<Vec<F::Elem>> {
    // The minimal polynomial of -t dt, which is s + 1.
    let euler =
        Monomial::one(ring.variables()).times_variable(setting.s()).times_variable(setting.s() + 1);
    let relation = minimal_polynomial(field, ring, forms, &[(euler, field.minus_one())], budget)?;
    let b = to_dense(field, &shifted(field, &relation, 0, &field.one(), budget)?, 0);
    Ok(divide(field, &b, &[field.one(), field.one()]).0)
}

/// The roots of b(s)/(s+1), descending.
pub fn reduced_roots<F: RootField>(field: &F, setting: &Setting, budget: &Budget) -> Result<Roots> {
    let b = reduced_b_function(field, setting, &initial_forms(field, setting, budget)?, budget)?;
    field.guess_roots(&b, setting.expected_roots())
}
