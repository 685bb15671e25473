//! The global b-function as the first relation among the normal forms of powers of t dt (Noro, "An
//! efficient modular algorithm for computing the global b-function"). It needs no second Gröbner
//! basis, and wins where those normal forms stay short.

use super::routes::initial_forms;
use super::setting::Setting;
use crate::algebra::monomial::Monomial;
use crate::algebra::roots::{RootField, Roots};
use crate::algebra::univariate::to_dense;
use crate::budget::Budget;
use crate::error::Result;
use crate::groebner::minimal_polynomial;

pub fn global_roots<F: RootField>(field: &F, setting: &Setting, budget: &Budget) -> Result<Roots> {
    let (ring, forms) = initial_forms(field, setting, budget)?;
    let euler =
        Monomial::one(ring.variables()).times_variable(setting.s()).times_variable(setting.s() + 1);
    let relation = minimal_polynomial(field, &ring, &forms, &[(euler, field.one())], budget)?;
    let roots = field.rational_roots(&to_dense(field, &relation, 0))?;
    Ok(roots.into_iter().map(|(root, multiplicity)| (-1 - root, multiplicity)).collect())
}
