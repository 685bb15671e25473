//! How a monomial of the Jacobian ideal's leading ideal is rewritten in the Brieskorn lattice.

use crate::algebra::fields::field::Field;
use crate::algebra::groebner::Ring;
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, derivative, negated, relabel};

/// An element of a standard basis of the Jacobian ideal: `corner` is `replacement` plus the sum of
/// the cofactors times the partial derivatives.
pub struct Rule<E> {
    pub corner: Monomial,
    pub replacement: Terms<E>,
    pub cofactors: Vec<Terms<E>>,
}

impl<E: Clone> Rule<E> {
    /// From a monic vector that holds a member of the ideal, and then its n cofactors. The module's
    /// variables after the first n are set to 1.
    pub fn of_vector<F: Field<Elem = E>>(
        field: &F,
        module: &Ring,
        n: usize,
        vector: &[(Monomial, E)],
    ) -> Self {
        let part = |number: usize| {
            let component = module.component(number);
            let terms = vector.tail().iter().filter(|(monomial, _)| monomial[component] == 1);
            collect(field, terms.map(|(monomial, c)| (monomial.resized(n), c.clone())))
        };
        Self {
            corner: vector.leading_monomial().resized(n),
            replacement: negated(field, &part(0)),
            cofactors: (1..=n).map(part).collect(),
        }
    }

    /// The one with the shortest replacement, of those that apply. `None` for a standard monomial.
    pub fn shortest_for<'r>(rules: &'r [Self], monomial: &Monomial) -> Option<&'r Self> {
        let dividing = rules.iter().filter(|rule| divides(&rule.corner, monomial));
        dividing.min_by_key(|rule| rule.replacement.len())
    }

    /// What `shift` times the corner leaves at the next power of σ, by g f_i = σ dg/dx_i. There is a
    /// summand for each variable.
    pub fn carries<F: Field<Elem = E>>(
        &self,
        field: &F,
        shift: &Monomial,
    ) -> impl Iterator<Item = Terms<E>> {
        self.cofactors.iter().enumerate().map(move |(i, cofactor)| {
            derivative(field, &relabel(cofactor, |term| term.times(shift)), i)
        })
    }
}
