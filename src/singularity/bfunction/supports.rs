//! Where one root occurs, and how often: the ideals I_{i,j} of Nishiyama and Noro (definition 4), up
//! to their radicals.
//!
//! With r = s - root, the root's multiplicity in the reduced local b-function at a point exceeds j
//! exactly when r^j is not zero there in D[s]/J. By Nakayama's lemma that can be seen modulo any
//! higher power of r, where the other roots' parts are gone and the basis is small.

use super::hypersurface::Hypersurface;
use super::origin::{EulerRoot, occurs_at_origin, possible_roots_at_origin};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, groebner_basis, quotient};
use crate::algebra::polynomials::leading::is_unit_basis;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{fraction, from_monomial, relabel, shifted};
use crate::algebra::roots::FieldRoot;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// Most roots are simple, and this is the least power of r that shows it.
const FIRST_POWER: u32 = 2;

/// The module D[s]/J.
pub struct Module<'a, F: Field> {
    pub field: &'a F,
    pub hypersurface: &'a Hypersurface,
    /// Of J.
    pub generators: &'a [Terms<F::Elem>],
    pub budget: &'a Budget,
}

impl<F: Field> Module<'_, F> {
    /// For j from 0, the ideal of where the root's multiplicity exceeds j, as long as there is such
    /// a place. The candidate's multiplicity is a bound.
    pub fn supports(&self, candidate: &FieldRoot<F::Elem>) -> Result<Vec<Generators<F>>> {
        let mut count = candidate.multiplicity.min(FIRST_POWER);
        loop {
            let ideals = self.first_supports(&candidate.value, count)?;
            if ideals.len() < count as usize || count == candidate.multiplicity {
                return Ok(ideals);
            }
            count += 1;
        }
    }

    /// At most `count` of them.
    pub fn first_supports(&self, root: &F::Elem, count: u32) -> Result<Vec<Generators<F>>> {
        let Self { field, hypersurface, budget, .. } = *self;
        let r = hypersurface.s();
        let derivatives = hypersurface.derivatives();
        // A light r leaves the order in dx to decide.
        let ring =
            hypersurface.operators().with_weight(r, 1).eliminating(|i| derivatives.contains(&i));
        let mut basis = Basis::new(field, &ring, &self.modulo_power_of_r(root, count)?, budget)?;
        while basis.step()? {
            if hypersurface.is_homogeneous
                && let Some(possible) =
                    possible_roots_at_origin(hypersurface, &basis.leads(), budget)?
            {
                return self.support_at_origin_among(&possible, root);
            }
        }
        let in_x_and_r = |monomial: &Monomial| {
            monomial.resized(hypersurface.n + 1).with_exponent(hypersurface.n, monomial[r])
        };
        let commutative = basis.reduced(|lead| lead.is_free_of(derivatives.clone()))?;
        let ideal = commutative.iter().map(|terms| relabel(terms, in_x_and_r)).collect();
        self.supports_of_powers(ideal, count)
    }

    /// J + (r^count), with r in the place of s.
    fn modulo_power_of_r(&self, root: &F::Elem, count: u32) -> Result<Generators<F>> {
        let r = self.hypersurface.s();
        let power = Monomial::power(self.hypersurface.operator_variables(), r, count);
        let mut system = vec![from_monomial(self.field, power)];
        for generator in self.generators {
            let mut in_r = shifted(self.field, generator, r, root, self.budget)?;
            in_r.retain(|(monomial, _)| monomial[r] < count);
            system.push(in_r);
        }
        Ok(system)
    }

    /// From an ideal I of K[x, r], the ideals (I : r^j) at r = 0.
    fn supports_of_powers(
        &self,
        mut ideal: Generators<F>,
        count: u32,
    ) -> Result<Vec<Generators<F>>> {
        let Self { field, hypersurface, budget, .. } = *self;
        let n = hypersurface.n;
        let ring = hypersurface.polynomials();
        let ring_with_r = ring.clone().extended(1, 1);
        let r = from_monomial(field, Monomial::variable(n + 1, n));
        let at_root = |terms: &Terms<F::Elem>| {
            let free_of_r = terms.iter().filter(|(monomial, _)| monomial[n] == 0);
            free_of_r.map(|(monomial, c)| (monomial.resized(n), c.clone())).collect()
        };
        let mut supports = Vec::new();
        for j in 0..count {
            if j > 0 {
                ideal = quotient(field, &ring_with_r, &ideal, &r, budget)?;
            }
            let generators: Generators<F> = ideal.iter().map(at_root).collect();
            let support = groebner_basis(field, &ring, &generators, budget)?;
            if is_unit_basis(&support) {
                break;
            }
            supports.push(support);
        }
        Ok(supports)
    }

    /// The root is told by its residue, since a guessed fraction could be another number.
    fn support_at_origin_among(
        &self,
        possible: &[EulerRoot],
        root: &F::Elem,
    ) -> Result<Vec<Generators<F>>> {
        let field = self.field;
        let is_it = |euler: &&EulerRoot| {
            field.is_zero(&field.mul_add(&field.minus_one(), root, &fraction(field, &euler.root)))
        };
        possible.iter().find(is_it).map_or(Ok(Vec::new()), |euler| self.support_at_origin(euler))
    }

    /// For a root that can occur only at the origin: the maximal ideal if it does, or else nothing.
    pub fn support_at_origin(&self, root: &EulerRoot) -> Result<Vec<Generators<F>>> {
        let Self { field, hypersurface, generators, budget } = *self;
        if !occurs_at_origin(field, hypersurface, generators, root, budget)? {
            return Ok(Vec::new());
        }
        Ok(vec![self.origin()])
    }

    pub fn origin(&self) -> Generators<F> {
        let n = self.hypersurface.n;
        (0..n).map(|i| from_monomial(self.field, Monomial::variable(n, i))).collect()
    }
}
