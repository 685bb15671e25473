//! For homogeneous f, the roots whose part of D[s]/J lives at the origin alone.
//!
//! Such a part is a sum of delta modules, so it is zero exactly when its quotient by the derivatives
//! is. That quotient is K[x] modulo the transposed operators' images, and Euler's operator confines
//! it to one degree. This linear algebra replaces the costliest part of a Gröbner basis.

use hashbrown::HashMap;
use rug::{Integer, Rational};

use super::hypersurface::Setting;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::Accumulator;
use crate::algebra::polynomials::monomial::{Monomial, divides, quotient};
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::{evaluate, fraction};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

impl Setting {
    fn volume(&self) -> u64 {
        self.weights.iter().map(|&weight| u64::from(weight)).sum()
    }

    /// If leading monomials show that the module lives at the origin, the roots that it can have.
    pub fn roots_at_origin(
        &self,
        leads: &[Monomial],
        budget: &Budget,
    ) -> Result<Option<Vec<Rational>>> {
        let in_x = leads.iter().filter(|lead| lead[self.n..].iter().all(|&e| e == 0));
        let corners: Vec<Monomial> = in_x.map(|lead| lead.resized(self.n)).collect();
        let staircase = Staircase { variables: self.n, corners: &corners };
        if !self.is_homogeneous || !staircase.is_finite() {
            return Ok(None);
        }
        let mut degrees: Vec<u64> = staircase
            .monomials(budget)?
            .iter()
            .map(|m| weighted_degree(m, &self.weights))
            .collect();
        degrees.sort_unstable();
        degrees.dedup();
        Ok(Some(
            degrees
                .iter()
                .map(|degree| -Rational::from((degree + self.volume(), self.degree)))
                .collect(),
        ))
    }

    fn monomials_of_degree(&self, degree: i64, budget: &Budget) -> Result<Vec<Monomial>> {
        let (mut monomials, last) = (Vec::new(), self.n - 1);
        let Ok(degree) = u64::try_from(degree) else { return Ok(monomials) };
        let others =
            Staircase { variables: self.n, corners: &[Monomial::one(self.n).times_variable(last)] };
        others.visit_below(&self.weights, degree + 1, budget, &mut |monomial| {
            let (rest, weight) =
                (degree - weighted_degree(monomial, &self.weights), u64::from(self.weights[last]));
            monomials.extend(
                (rest % weight == 0).then(|| monomial.with_exponent(last, (rest / weight) as u32)),
            );
            true
        })?;
        Ok(monomials)
    }

    /// Whether a root occurs, given that it can occur only at the origin.
    pub fn occurs_at_origin<F: Field>(
        &self,
        field: &F,
        generators: &[Terms<F::Elem>],
        root: &Rational,
        budget: &Budget,
    ) -> Result<bool> {
        let degree = -Rational::from(root * self.degree) - self.volume();
        let Some(degree) = degree
            .numer()
            .to_i64()
            .filter(|_| *degree.denom() == 1 && *root > -(self.n as i64) - 1)
        else {
            return Ok(false);
        };
        let (n, s, value) = (self.n, self.s(), [fraction(field, root)]);
        let index: HashMap<Monomial, u32> =
            self.monomials_of_degree(degree, budget)?.into_iter().zip(0..).collect();
        let (mut span, mut work, mut rank) = (Span::new(field, budget), Accumulator::new(field), 0);
        for generator in generators.iter().filter(|generator| !generator.is_empty()) {
            let weight = |part: &[u32]| weighted_degree(part, &self.weights) as i64;
            let at_root = |(monomial, c): &(Monomial, F::Elem)| {
                evaluate(field, &[(monomial[s..].into(), c.clone())], &value)
            };
            let coefficients: Vec<F::Elem> = generator.iter().map(at_root).collect();
            for argument in self.monomials_of_degree(
                degree - weight(&generator[0].0[..n]) + weight(&generator[0].0[n..s]),
                budget,
            )? {
                if rank == index.len() {
                    return Ok(false);
                }
                budget.spend(32 * generator.len())?;
                for ((monomial, _), c) in generator.iter().zip(&coefficients) {
                    let (product, derivatives) = (argument.times(&monomial[..n]), &monomial[n..s]);
                    if divides(derivatives, &product) {
                        let falling =
                            product.iter().zip(derivatives).flat_map(|(&e, &d)| e + 1 - d..=e);
                        let factor =
                            falling.fold(Integer::from(1), |factor, e| factor * -i64::from(e));
                        work.add_multiple(
                            c,
                            &[(index[&quotient(&product, derivatives)], field.integer(&factor))],
                        );
                    }
                }
                rank += usize::from(span.insert(&work.drain())?);
            }
        }
        Ok(rank < index.len())
    }
}
