//! Minimal primes over Q (Gianni, Trager and Zacharias, "Gröbner bases and primary decomposition of
//! polynomial ideals", sections 7 and 8), with factoring tried first.

use std::collections::BTreeSet;

use rand::prelude::*;
use rug::Rational;

use super::calculation::Operation;
use super::fibre::GenericFibre;
use super::ideal::Ideal;
use super::ring::PolynomialRing;
use super::split::Split;
use crate::algebra::flint::factor;
use crate::algebra::groebner::IndependentSet;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// The primes whose zeros lie in no other's, sorted.
pub fn maximal_varieties(ring: &PolynomialRing, primes: Vec<Ideal>) -> Result<Vec<Ideal>> {
    let primes = Vec::from_iter(BTreeSet::from_iter(primes));
    let mut maximal = Vec::new();
    for (at, prime) in primes.iter().enumerate() {
        if !ring.lies_in_any(prime, &primes[..at])?
            && !ring.lies_in_any(prime, &primes[at + 1..])?
        {
            maximal.push(prime.clone());
        }
    }
    Ok(maximal)
}

impl PolynomialRing<'_> {
    /// Sorted, so that the result depends on the zeros alone.
    pub fn minimal_primes(&self, ideal: &Ideal) -> Result<Vec<Ideal>> {
        self.complete_split(Split::among(vec![ideal.clone()]), 0)
    }

    /// The minimal primes of the whole, of which none is known to have a lower dimension than this.
    pub(super) fn complete_split(
        &self,
        split: Split,
        least_dimension: usize,
    ) -> Result<Vec<Ideal>> {
        let Split { mut primes, undecided: mut waiting } = split;
        let mut seen = BTreeSet::new();
        while let Some(ideal) = waiting.pop() {
            if ideal.is_unit()
                || self.dimension(&ideal)? < Some(least_dimension)
                || !seen.insert(ideal.clone())
                || self.lies_in_any(&ideal, &primes)?
            {
                continue;
            }
            let split = self.split(ideal)?;
            primes.extend(split.primes);
            waiting.extend(split.undecided);
        }
        maximal_varieties(self, primes)
    }

    /// One step: the ideal is found to be prime, or is replaced by larger ones.
    fn split(&self, ideal: Ideal) -> Result<Split> {
        let set = self.free_variables(&ideal)?;
        // No component lies on the zeros of this. It keeps a cone's vertex out of the sums.
        let mut nonzero = self.one();
        if self.is_homogeneous(&ideal) && ideal.nonlinear_elements() > 1 {
            let Some(last) = set.free().next_back() else {
                return self.ideal_of_origin().map(Split::prime);
            };
            nonzero = self.variable(last);
            if let Some(split) = self.split_off_hypersurface(&ideal, &nonzero)? {
                return Ok(split);
            }
        }
        if let Some(split) = self.split_by_a_generator(&ideal, &nonzero)? {
            return Ok(split);
        }
        // What is left of an irreducible hypersurface, once the linear elements have done their work.
        if ideal.nonlinear_elements() <= 1 {
            return Ok(Split::prime(ideal));
        }
        self.split_over_free_variables(&ideal, &set)
    }

    /// Parts what lies on the polynomial's zeros from the rest, unless nothing does.
    fn split_off_hypersurface(
        &self,
        ideal: &Ideal,
        equation: &Polynomial,
    ) -> Result<Option<Split>> {
        let away = self.saturation(&ideal.generators(), equation)?;
        if away == *ideal {
            return Ok(None);
        }
        Ok(Some(Split::among(vec![self.sum(ideal, std::slice::from_ref(equation))?, away])))
    }

    /// By the factors of the first generator that has several.
    fn split_by_a_generator(&self, ideal: &Ideal, nonzero: &Polynomial) -> Result<Option<Split>> {
        let generators = ideal.generators();
        // One that leads with a variable has it nowhere else, and so is irreducible.
        let with_leads = generators.iter().zip(ideal.leading_monomials());
        for (generator, _) in with_leads.filter(|(_, lead)| lead.degree() > 1) {
            if let Some(factors) = self.proper_factors(generator)? {
                let part =
                    |factor| self.saturation(&[&generators[..], &[factor]].concat(), nonzero);
                let parts = factors.into_iter().map(part).collect::<Result<_>>()?;
                return Ok(Some(Split::among(parts)));
            }
        }
        Ok(None)
    }

    /// The components on which the free variables are independent come from the generic fibre. All
    /// others lie on the zeros of its denominators.
    fn split_over_free_variables(&self, ideal: &Ideal, set: &IndependentSet) -> Result<Split> {
        let fibre = self.generic_fibre(ideal, set)?;
        let mut contraction = ideal.clone();
        for denominator in &fibre.denominators {
            contraction = self.saturation(&contraction.generators(), denominator)?;
        }
        let mut others = Vec::new();
        if contraction != *ideal {
            for denominator in &fibre.denominators {
                let part = self.sum(ideal, std::slice::from_ref(denominator))?;
                if !self.includes(&part, &contraction)? {
                    others.push(part);
                }
            }
        }
        let mut split = if self.has_a_field_for_a_fibre(&fibre, set)? {
            Split::prime(contraction)
        } else {
            self.split_fibre(contraction, set, fibre.degree)?
        };
        split.undecided.splice(..0, others);
        Ok(split)
    }

    /// If a special fibre is a field, so is the generic one, whose eliminants can be far larger. By
    /// Hilbert's irreducibility theorem, the converse holds for most special fibres.
    fn has_a_field_for_a_fibre(&self, fibre: &GenericFibre, set: &IndependentSet) -> Result<bool> {
        if set.dimension() == 0 || fibre.degree == 1 {
            return Ok(fibre.degree == 1);
        }
        let special = self.special_fibre(fibre, set)?;
        Ok(self.minimal_primes(&special)? == [special])
    }

    /// Factors the eliminants of linear forms. One that is irreducible, and has the fibre's degree,
    /// shows that the fibre is a field.
    fn split_fibre(&self, ideal: Ideal, set: &IndependentSet, degree: u64) -> Result<Split> {
        for form in linear_forms(self.variables(), set) {
            let eliminant = self.eliminant(&ideal, set, &form)?;
            if let Some(factors) = self.proper_factors(&eliminant)? {
                if set.dimension() == 0 {
                    return self.split_points(&ideal, &form, &factors);
                }
                return self.split_by_eliminant(&ideal, &form, &factors);
            }
            if u64::from(eliminant.degree_in(self.variables())) == degree {
                break;
            }
        }
        Ok(Split::prime(ideal))
    }

    /// Finitely many zeros, by the factors of a form's eliminant. A part that has no more zeros than
    /// its factor has roots is the field that the factor defines.
    fn split_points(
        &self,
        ideal: &Ideal,
        form: &Polynomial,
        factors: &[Polynomial],
    ) -> Result<Split> {
        let generators = ideal.generators();
        let mut split = Split::default();
        for factor in factors {
            let polynomial = factor.map_monomials(|m| m[self.variables()..].into()).integral();
            let operation = Operation::SumWithValue { element: form.integral(), polynomial };
            let part = self.ideal_from(&generators, operation)?;
            if self.degree(&part)? == factor.degree() {
                split.primes.push(part);
            } else {
                split.undecided.push(part);
            }
        }
        Ok(split)
    }

    /// An unmixed ideal, by the smallest factor of a form's eliminant: the components on which that
    /// vanishes, and the others. A plain sum would also hold the places where it meets the others.
    fn split_by_eliminant(
        &self,
        ideal: &Ideal,
        form: &Polynomial,
        factors: &[Polynomial],
    ) -> Result<Split> {
        let n = self.variables();
        let equation = factors[0].substitute(n, &form.resized(n + 1), self.budget)?.resized(n);
        let mut parts = vec![self.unmixed_part_on(ideal, &equation)?];
        if factors.len() > 1 {
            parts.push(self.saturation(&ideal.generators(), &equation)?);
        }
        Ok(Split::among(parts))
    }

    /// The distinct irreducible factors, unless the polynomial is irreducible.
    fn proper_factors(&self, polynomial: &Polynomial) -> Result<Option<Vec<Polynomial>>> {
        self.budget.spend(cost::FACTORING)?;
        let factors = factor(polynomial)?;
        let is_irreducible = matches!(factors[..], [(_, 1)]);
        Ok((!is_irreducible).then(|| factors.into_iter().map(|(factor, _)| factor).collect()))
    }
}

/// The dependent variables, whose eliminants show whether a fibre is radical, and then ever more
/// general combinations of them, one of which will separate its points.
fn linear_forms(variables: usize, set: &IndependentSet) -> impl Iterator<Item = Polynomial> {
    let dependent: Vec<usize> = set.dependent().rev().collect();
    let coordinates =
        dependent.clone().into_iter().map(move |i| Polynomial::variable(variables, i));
    let mut random = StdRng::seed_from_u64(0);
    let combinations = (dependent.len()..).map(move |attempt| {
        let mut coefficient = || Rational::from(random.random_range(0..2 * attempt));
        dependent.iter().map(|&i| (Monomial::variable(variables, i), coefficient())).collect()
    });
    coordinates.chain(combinations)
}
