//! Syzygies in the polynomial ring, found a few at a time. They generate those in the local ring.

use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Ring};
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{relabel, tagged};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The free module whose first component holds a combination of the polynomials, and whose others
/// hold its cofactors.
pub fn module_for<E>(variables: usize, polynomials: &[Terms<E>]) -> Ring {
    let degree = |terms: &Terms<E>| monomials(terms).map(Monomial::degree).max().unwrap_or(0);
    let degrees = polynomials.iter().map(|terms| degree(terms) as u32);
    Ring::degrevlex(variables).free_module(&Vec::from_iter([0].into_iter().chain(degrees)), 1)
}

pub struct Syzygies<'a, F: Field> {
    module: &'a Ring,
    basis: Basis<'a, F>,
    budget: &'a Budget,
}

impl<'a, F: Field> Syzygies<'a, F> {
    /// Of the polynomials, modulo an ideal. The budget must serve nothing else.
    pub fn new(
        field: &'a F,
        module: &'a Ring,
        polynomials: &[Terms<F::Elem>],
        modulo: &[Terms<F::Elem>],
        budget: &'a Budget,
    ) -> Result<Self> {
        let size = module.variables();
        let mut vectors = Vec::new();
        for (number, terms) in (1..).zip(polynomials) {
            let mut vector = tagged(terms, size, module.component(0));
            vector.push((Monomial::variable(size, module.component(number)), field.one()));
            vectors.push(vector);
        }
        for number in 0..=polynomials.len() {
            vectors.extend(modulo.iter().map(|g| tagged(g, size, module.component(number))));
        }
        Ok(Self { module, basis: Basis::new(field, module, &vectors, budget)?, budget })
    }

    pub fn are_all_found(&self) -> bool {
        self.basis.next_sugar().is_none()
    }

    /// Goes on until it has found some more, or done so much work in all. A monomial's last entry
    /// is the number of the polynomial that it multiplies.
    pub fn more(&mut self, work: u64) -> Result<Vec<Terms<F::Elem>>> {
        let module = self.module;
        let variables = module.component(0);
        let numbered = |monomial: &Monomial| {
            let number = module.component_of(monomial).expect("a term has a component") - 1;
            monomial.resized(variables + 1).with_exponent(variables, number as u32)
        };
        let mark = self.basis.mark();
        while self.budget.work_done() < work && self.basis.step()? {
            let found = self.basis.found_since(mark, |lead| module.component_of(lead) != Some(0));
            if !found.is_empty() {
                return Ok(found.iter().map(|vector| relabel(vector, numbered)).collect());
            }
        }
        Ok(Vec::new())
    }
}
