//! A global order in the form that the Gröbner engine takes.

use crate::algebra::groebner::Ring;
use crate::algebra::polynomials::order::{Order, TieBreak};

fn with_tie_break(ring: Ring, order: &Order) -> Ring {
    debug_assert!(!order.is_local() && order.tie_break() != TieBreak::NegLex);
    if order.tie_break() == TieBreak::RevLex {
        return ring;
    }
    (0..order.variables()).fold(ring, |ring, variable| ring.then_by(|i| (i == variable).into()))
}

pub fn ring_of(order: &Order) -> Ring {
    if order.is_graded() {
        return with_tie_break(Ring::graded(order.weights().to_vec()), order);
    }
    let before_all = |ring: Ring, variable| ring.eliminating(|i| i == variable);
    (0..order.variables()).rev().fold(Ring::degrevlex(order.variables()), before_all)
}

/// With one more variable. Monomials of one total degree compare as they do without it.
pub fn homogeneous_ring_of(order: &Order) -> Ring {
    let variables = order.variables();
    let ring = Ring::degrevlex(variables + 1)
        .with_sequence([variables].into_iter().chain(0..variables))
        .then_by(|i| order.weights().get(i).copied().unwrap_or(0));
    with_tie_break(ring, order)
}
