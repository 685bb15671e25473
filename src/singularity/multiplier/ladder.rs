//! The descending sequence of multiplier ideals.

use rug::Rational;

use super::subject::{Subject, vanishes_at_origin};
use super::weights::Weights;
use crate::algebra::fields::field::bit_size;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::lifting::Image;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::error::{ErrorCode, Result};
use crate::singularity::cohomology::{LocalIdeal, Question, solve};

/// About what a term takes besides its monomial and digits, with its copies on the way out.
const TERM_BYTES: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub struct Jump<I = Ideal> {
    pub value: Rational,
    /// The multiplier ideal there, in `degrevlex`.
    pub ideal: I,
}

impl<C> Jump<Vec<Terms<C>>> {
    /// In the form in which they can be lifted, with the size of each basis for its shape.
    pub fn into_image(jumps: Vec<Self>) -> Image<Vec<Jump<usize>>, C> {
        let size = |jump: &Self| Jump { value: jump.value.clone(), ideal: jump.ideal.len() };
        let shape = jumps.iter().map(size).collect();
        Image { shape, polynomials: jumps.into_iter().flat_map(|jump| jump.ideal).collect() }
    }

    pub fn from_image(image: Image<Vec<Jump<usize>>, C>) -> Vec<Self> {
        let mut polynomials = image.polynomials.into_iter();
        let jump = |Jump { value, ideal: size }| Self {
            value,
            ideal: polynomials.by_ref().take(size).collect(),
        };
        image.shape.into_iter().map(jump).collect()
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct MultiplierIdeals {
    /// Ascending.
    pub jumps: Vec<Jump>,
    /// The least jumping number, whether it is listed or not. The unit ideal has none.
    pub threshold: Option<Rational>,
}

impl MultiplierIdeals {
    /// From all the jumps below Skoda's exponent, which the threshold cannot exceed. The subject must
    /// not be the unit ideal.
    pub fn below(bound: &Rational, mut jumps: Vec<Jump>, subject: &Subject) -> Self {
        let highest = Rational::from(subject.skoda_exponent());
        debug_assert!(*bound <= highest);
        let threshold = Some(jumps.first().map_or(highest, |first| first.value.clone()));
        jumps.retain(|jump| jump.value < *bound);
        Self { jumps, threshold }
    }
}

/// Counts a jump against the job's memory.
pub fn account_for(ideal: &Ideal, memory: &mut Reservation) -> Result<()> {
    let bytes = |(m, c): &(Monomial, Rational)| TERM_BYTES + Monomial::bytes(m.len()) + bit_size(c);
    memory.grow(TERM_BYTES + ideal.basis().iter().flatten().map(bytes).sum::<usize>())
}

/// The jumps so far.
pub struct Ladder<'a> {
    subject: &'a Subject,
    pub jumps: Vec<Jump>,
    unit: Ideal,
    /// Whether the ideals may have components that miss the point that is asked about.
    must_localise: bool,
    ring: &'a PolynomialRing<'a>,
    budget: &'a Budget,
    memory: Reservation,
}

impl<'a> Ladder<'a> {
    pub fn new(
        subject: &'a Subject,
        jumps: Vec<Jump>,
        ring: &'a PolynomialRing<'a>,
        budget: &'a Budget,
    ) -> Result<Self> {
        let must_localise = subject.is_local()
            && !Weights::new(&subject.generators, subject.variables, budget)?.is_homogeneous;
        let unit = ring.ideal(&[ring.one()])?;
        Ok(Self { subject, jumps, unit, must_localise, ring, budget, memory: budget.reservation() })
    }

    fn last(&self) -> &Ideal {
        self.jumps.last().map_or(&self.unit, |jump| &jump.ideal)
    }

    /// Generators of a J(a^(c-1)). The jumps up to c - 1 must be known.
    fn skoda_product(&self, c: &Rational) -> Result<Vec<Polynomial>> {
        let before = Rational::from(c - 1);
        let passed = &self.jumps[..self.jumps.partition_point(|jump| jump.value <= before)];
        let mut products = Vec::new();
        for g in passed.last().map_or(&self.unit, |jump| &jump.ideal).generators() {
            for f in &self.subject.generators {
                products.push(f.times_within(&g, self.budget)?);
            }
        }
        Ok(products)
    }

    /// Takes the multiplier ideal at the next number that may be a jump.
    pub fn offer(&mut self, value: Rational, mut ideal: Ideal) -> Result<()> {
        if self.must_localise && ideal != *self.last() {
            if self.equals_last_at_origin(&ideal)? {
                return Ok(());
            }
            ideal = self.isolated_component(ideal)?;
        }
        if ideal == *self.last() { Ok(()) } else { self.push(value, ideal) }
    }

    fn push(&mut self, value: Rational, ideal: Ideal) -> Result<()> {
        account_for(&ideal, &mut self.memory)?;
        self.jumps.push(Jump { value, ideal });
        Ok(())
    }

    /// At the origin, the ideal must lie in the last one.
    fn equals_last_at_origin(&self, ideal: &Ideal) -> Result<bool> {
        for g in self.last().generators() {
            if self.ring.quotient(ideal, &g)?.generators().iter().all(vanishes_at_origin) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The primary component at the origin if that is an isolated zero, and else the whole ideal.
    fn isolated_component(&self, ideal: Ideal) -> Result<Ideal> {
        let variables = self.subject.variables;
        let verifier = self.ring.verifier();
        let local = LocalIdeal::new(variables, &ideal.generators());
        let order = Order::degrevlex(variables);
        match solve(&local, &order, Question::Basis, verifier.proof(), self.budget) {
            Err(error) if error.code == ErrorCode::NotIsolated => Ok(ideal),
            solution => {
                let solution = solution?;
                verifier.include(solution.verification);
                Ok(Ideal::from_reduced(solution.polynomials))
            }
        }
    }

    /// All the jumps below Skoda's exponent must be there. Each later one is 1 more than another.
    pub fn continue_below(&mut self, bound: &Rational) -> Result<()> {
        let mut value = Rational::from(self.subject.skoda_exponent());
        while value < *bound {
            self.budget.report("applying Skoda's theorem", self.jumps.len() as u64, None);
            let ideal = self.ring.ideal(&self.skoda_product(&value)?)?;
            let before = Rational::from(&value - 1);
            match self.subject.as_principal() {
                Some(_) => self.push(value, ideal)?,
                None => self.offer(value, ideal)?,
            }
            let next = self.jumps.partition_point(|jump| jump.value <= before);
            let Some(next) = self.jumps.get(next) else { break };
            value = Rational::from(&next.value + 1);
        }
        Ok(())
    }
}
