//! The global b-function as the first relation among the normal forms of powers of t dt (Noro, "An
//! efficient modular algorithm for computing the global b-function"). It needs no second Gröbner
//! basis, and wins where those normal forms stay short.

use hashbrown::HashMap;

use super::routes::initial_forms;
use super::setting::Setting;
use crate::algebra::linear::first_relation;
use crate::algebra::monomial::Monomial;
use crate::algebra::roots::{RootField, Roots};
use crate::budget::Budget;
use crate::error::Result;
use crate::groebner::Basis;

pub fn global_roots<F: RootField>(field: &F, setting: &Setting, budget: &Budget) -> Result<Roots> {
    let (ring, forms) = initial_forms(field, setting, budget)?;
    let mut basis = Basis::from_reduced(field, &ring, &forms, budget)?;
    let one = Monomial::one(ring.variables());
    let euler = one.times_variable(setting.s()).times_variable(setting.s() + 1);
    let (mut power, mut index) = (vec![(one, field.one())], HashMap::new());
    let next = || {
        let reduced = basis.normal_form(std::mem::take(&mut power))?;
        power = basis.multiply(&euler, &reduced)?;
        let mut vector = Vec::new();
        for (monomial, c) in reduced {
            let fresh = index.len() as u32;
            vector.push((*index.entry(monomial).or_insert(fresh), c));
        }
        vector.sort_unstable_by_key(|(at, _)| *at);
        Ok(vector)
    };
    let roots = field.rational_roots(&first_relation(field, next, budget)?)?;
    Ok(roots.into_iter().map(|(root, multiplicity)| (-1 - root, multiplicity)).collect())
}
