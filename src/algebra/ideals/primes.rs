//! Minimal primes over Q (Gianni, Trager and Zacharias), with factoring tried first.

use std::collections::BTreeSet;

use rand::prelude::*;

use super::constructible::maximal_varieties;
use super::{Ideal, Operation, PolynomialRing};
use crate::algebra::flint::factor;
use crate::algebra::groebner::Ring;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::staircase::Staircase;
use crate::runtime::error::Result;

/// A prime whose zeros are among the ideal's, if one was found, and ideals that cover the rest.
type Split = (Option<Ideal>, Vec<Ideal>);

impl PolynomialRing<'_> {
    /// Sorted, so that the result depends on the zeros alone.
    pub fn minimal_primes(&self, ideal: &Ideal) -> Result<Vec<Ideal>> {
        let (mut primes, mut waiting, mut seen) =
            (Vec::<Ideal>::new(), vec![ideal.clone()], BTreeSet::new());
        'next: while let Some(ideal) = waiting.pop() {
            if ideal.is_unit() || !seen.insert(ideal.clone()) {
                continue;
            }
            for prime in &primes {
                if self.includes(&ideal, prime)? {
                    continue 'next;
                }
            }
            let (prime, rest) = self.split(ideal)?;
            primes.extend(prime);
            waiting.extend(rest);
        }
        maximal_varieties(self, primes)
    }

    /// Independent variables over which the prime's function field has a low degree.
    pub fn simplest_free_variables(&self, prime: &Ideal) -> Result<Vec<bool>> {
        let mut best = self.independent_variables(prime)?.unwrap_or_default();
        if prime.basis.iter().all(|terms| terms[0].0.degree() == 1) || !best.contains(&true) {
            return Ok(best);
        }
        let (size, mut lowest) = (
            |free: &[bool]| free.iter().filter(|&&is_free| is_free).count(),
            self.generic_fibre(prime, &best)?.0,
        );
        for variable in 0..self.variables() {
            let ring = self.ring.clone().eliminating(|i| i == variable);
            let free = self
                .independent_variables(&self.calculate(
                    &ring,
                    Operation::Basis,
                    &prime.generators(),
                )?)?
                .unwrap_or_default();
            let degree = if size(&free) == size(&best) {
                self.generic_fibre(prime, &free)?.0
            } else {
                u64::MAX
            };
            if degree < lowest {
                (best, lowest) = (free, degree);
            }
        }
        Ok(best)
    }

    fn graded_parts(&self, polynomial: &Polynomial) -> Vec<Polynomial> {
        let mut terms = polynomial.terms().to_vec();
        terms.sort_by_key(|(monomial, _)| self.ring.degree(monomial));
        let parts = terms.chunk_by(|a, b| self.ring.degree(&a.0) == self.ring.degree(&b.0));
        parts.map(|part| part.iter().cloned().collect()).collect()
    }

    /// The distinct irreducible factors, unless the polynomial is irreducible.
    fn proper_factors(&self, polynomial: &Polynomial) -> Result<Option<Vec<Polynomial>>> {
        self.budget.spend(1 << 14)?;
        let factors = factor(polynomial)?;
        Ok((!matches!(factors[..], [(_, 1)]))
            .then(|| factors.into_iter().map(|(factor, _)| factor).collect()))
    }

    fn is_homogeneous(&self, ideal: &Ideal) -> bool {
        ideal.basis.iter().all(|terms| {
            terms.iter().all(|term| self.ring.degree(&term.0) == self.ring.degree(&terms[0].0))
        })
    }

    /// The sum, without what it has on the divisor's zeros, where coefficients can be enormous.
    fn sum_away_from(
        &self,
        ideal: &Ideal,
        more: Vec<Polynomial>,
        divisor: &Polynomial,
    ) -> Result<Ideal> {
        self.calculate(
            &self.ring,
            Operation::Saturation,
            &[ideal.generators(), more, vec![divisor.clone()]].concat(),
        )
    }

    fn split(&self, ideal: Ideal) -> Result<Split> {
        let (n, free) = (self.variables(), self.independent_variables(&ideal)?.unwrap_or_default());
        // No component lies on the zeros of this. It keeps a cone's vertex out of the sums.
        let mut divisor = self.one();
        if self.is_homogeneous(&ideal)
            && ideal.basis.iter().filter(|terms| terms[0].0.degree() > 1).count() > 1
        {
            let Some(last) = free.iter().rposition(|&is_free| is_free) else {
                return Ok((
                    Some(
                        self.ideal(
                            &(0..n).map(|i| Polynomial::variable(n, i)).collect::<Vec<_>>(),
                        )?,
                    ),
                    Vec::new(),
                ));
            };
            divisor = Polynomial::variable(n, last);
            let saturated = self.saturation(&ideal, &divisor)?;
            if saturated != ideal {
                return Ok((None, vec![self.sum(&ideal, &[divisor])?, saturated]));
            }
        }
        for generator in ideal.generators() {
            if let Some(factors) = self.proper_factors(&generator)? {
                let parts = factors
                    .into_iter()
                    .map(|factor| self.sum_away_from(&ideal, vec![factor], &divisor));
                return Ok((None, parts.collect::<Result<_>>()?));
            }
        }
        // A generator that leads with a variable only eliminates it.
        if ideal.basis.iter().filter(|terms| terms[0].0.degree() > 1).count() <= 1 {
            return Ok((Some(ideal), Vec::new()));
        }
        let (degree, denominators) = self.generic_fibre(&ideal, &free)?;
        let mut top = ideal.clone();
        for denominator in &denominators {
            top = self.saturation(&top, denominator)?;
        }
        let mut rest =
            if top == ideal { Vec::new() } else { self.residual(&ideal, &top, denominators)? };
        let mut random = StdRng::seed_from_u64(0);
        let dependent: Vec<usize> = (0..self.variables()).rev().filter(|&i| !free[i]).collect();
        for attempt in 0..if degree == 1 { 0 } else { usize::MAX } {
            // The variables show whether it is radical, and then a random form whether it is prime.
            let mut coefficient = |i: usize| match dependent.get(attempt) {
                Some(&only) => usize::from(i == only),
                None => random.random_range(0..2 * attempt),
            };
            let monomial = |i| Monomial::one(self.variables()).times_variable(i);
            let form: Polynomial =
                dependent.iter().map(|&i| (monomial(i), coefficient(i).into())).collect();
            let eliminant = self.eliminant(&top, &free, &form)?;
            if let Some(factors) = self.proper_factors(&eliminant)? {
                let divisor = Polynomial::term(
                    free.iter().map(|&is_free| u32::from(is_free)).collect(),
                    1.into(),
                );
                for factor in factors {
                    let factor =
                        factor.substitute(n, &form.resized(n + 1), self.budget)?.resized(n);
                    // The components of a homogeneous ideal are homogeneous, whatever the form is.
                    let parts = if self.is_homogeneous(&top) {
                        self.graded_parts(&factor)
                    } else {
                        vec![factor]
                    };
                    rest.push(self.sum_away_from(&top, parts, &divisor)?);
                }
                return Ok((None, rest));
            } else if u64::from(eliminant.degree_in(self.variables())) == degree {
                break;
            }
        }
        Ok((Some(top), rest))
    }

    /// Ideals that cover the zeros outside those of `top`, all of which lie on the denominators.
    fn residual(
        &self,
        ideal: &Ideal,
        top: &Ideal,
        denominators: Vec<Polynomial>,
    ) -> Result<Vec<Ideal>> {
        let mut rest = Vec::new();
        for denominator in denominators {
            let part = self.sum(ideal, &[denominator])?;
            if !self.includes(&part, top)? {
                rest.push(part);
            }
        }
        Ok(rest)
    }

    /// Over the field of the free variables: the ideal's degree, and the irreducible polynomials
    /// that its basis has to divide by.
    fn generic_fibre(&self, ideal: &Ideal, free: &[bool]) -> Result<(u64, Vec<Polynomial>)> {
        let dependent: Vec<usize> = (0..self.variables()).filter(|&i| !free[i]).collect();
        let ring = self.ring.clone().with_block(|i| !free[i]);
        let in_block_order = || self.calculate(&ring, Operation::Basis, &ideal.generators());
        let basis =
            if free.contains(&true) { in_block_order()?.basis } else { ideal.basis.clone() };
        let part =
            |monomial: &Monomial| -> Monomial { dependent.iter().map(|&i| monomial[i]).collect() };
        let (mut corners, mut denominators) = (Vec::<Monomial>::new(), BTreeSet::new());
        for terms in &basis {
            let corner = part(&terms[0].0);
            if corners
                .iter()
                .any(|earlier| crate::algebra::polynomials::monomial::divides(earlier, &corner))
            {
                continue;
            }
            let leading = terms.iter().take_while(|(monomial, _)| part(monomial) == corner);
            let free_part = |monomial: &Monomial| {
                monomial.iter().zip(free).map(|(&e, &is_free)| e * u32::from(is_free)).collect()
            };
            let coefficient: Polynomial =
                leading.map(|(monomial, c)| (free_part(monomial), c.clone())).collect();
            denominators.extend(factor(&coefficient)?.into_iter().map(|(factor, _)| factor));
            corners.push(corner);
        }
        let degree =
            Staircase { variables: dependent.len(), corners: &corners }.size(self.budget)?;
        Ok((degree, denominators.into_iter().collect()))
    }

    /// The relation between the free variables and the form, which is the variable after the last.
    /// The ideal must be saturated with respect to the free variables.
    fn eliminant(&self, ideal: &Ideal, free: &[bool], form: &Polynomial) -> Result<Polynomial> {
        let n = self.variables();
        if !free.contains(&true) {
            // Its denominators would be cleared, so the form must have none.
            let system = [ideal.generators(), vec![form.clone()]].concat();
            let relation = self
                .calculate(&self.ring, Operation::MinimalPolynomial, &system)?
                .generators()
                .swap_remove(0);
            return Ok(relation
                .map_monomials(|monomial| Monomial::one(n + 1).with_exponent(n, monomial[0])));
        }
        let mut sequence: Vec<usize> = (0..=n).collect();
        sequence.sort_by_key(|&i| i == n || free[i]);
        let forward =
            |g: &Polynomial| g.map_monomials(|m| sequence.iter().map(|&i| m[i]).collect());
        let definition = Polynomial::variable(n + 1, n).minus(&form.resized(n + 1));
        let system: Vec<_> = ideal
            .generators()
            .iter()
            .map(|g| g.resized(n + 1))
            .chain([definition])
            .map(|g| forward(&g))
            .collect();
        let weight = form
            .terms()
            .iter()
            .map(|(monomial, _)| self.ring.degree(monomial) as u32)
            .max()
            .unwrap_or(1);
        let ring = Ring::graded(
            sequence.iter().map(|&i| self.ring.grading.get(i).copied().unwrap_or(weight)).collect(),
        );
        let count = free.iter().filter(|&&is_free| !is_free).count();
        let relation = self
            .calculate(&ring, Operation::Elimination(count), &system)?
            .generators()
            .swap_remove(0);
        let place = |i: usize| sequence.iter().position(|&at| at == i).unwrap_or(i);
        Ok(relation.map_monomials(|m| (0..=n).map(|i| m[place(i)]).collect()))
    }
}
