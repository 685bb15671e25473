//! The left ideal I = Ann f^s + (f), its quotients by polynomials in s, and their commutative parts.
//!
//! A basis of I in the graded order is small. Eliminating from it is not, since every element comes to
//! carry a product of linear forms. So as many of those as are known are divided out first.

use rug::Integer;

use super::factored::Factored;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Ring, Selection, groebner_basis, quotient_of_basis};
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{from_monomial, image, multiply, relabel};
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::content::Near;
use crate::singularity::bfunction::hypersurface::Hypersurface;
use crate::singularity::bfunction::routes::Plan;

/// Nothing is tried exactly here: the whole question has had its try over Q, if that was cheap.
const EXACT_WORK: u64 = 0;

/// The factors in D[s], each as often as it divides.
fn as_operators(b: &Factored, hypersurface: &Hypersurface) -> Vec<Terms<Integer>> {
    let before = Monomial::one(hypersurface.s());
    let in_place = |in_s: &Monomial| before.iter().chain(in_s.iter()).copied().collect();
    let copies = |(factor, power): (&Polynomial, u32)| {
        std::iter::repeat_n(factor.map_monomials(in_place).integral(), power as usize)
    };
    b.powers().into_iter().flat_map(copies).collect()
}

/// A multiple of b's normal form, modulo the reduced basis of I in the graded order.
pub fn remainder<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    basis: &[Terms<F::Elem>],
    b: &Factored,
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let ring = hypersurface.operators();
    let mut basis = Basis::from_reduced(field, &ring, basis, budget)?;
    let mut remainder = from_monomial(field, Monomial::one(ring.variables()));
    for factor in as_operators(b, hypersurface) {
        let product = multiply(field, &remainder, &image(field, &factor), budget)?;
        remainder = basis.normal_form(product)?;
    }
    Ok(remainder)
}

/// A commutative part of D[s].
#[derive(Clone, Copy)]
pub enum Subring {
    /// Q[x].
    Variables,
    /// Q[s], in `degrevlex`.
    Exponents,
    /// Q[x, s].
    Both,
}

impl Subring {
    /// The numbers of its variables in D[s].
    fn variables(self, hypersurface: &Hypersurface) -> Vec<usize> {
        match self {
            Self::Variables => (0..hypersurface.n).collect(),
            Self::Exponents => hypersurface.exponents().collect(),
            Self::Both => (0..hypersurface.n).chain(hypersurface.exponents()).collect(),
        }
    }

    /// D[s], in an order that eliminates the other variables.
    fn eliminating_ring(self, hypersurface: &Hypersurface) -> Ring {
        let kept = self.variables(hypersurface);
        let ring = hypersurface.operators();
        let grading = ring.grading().to_vec();
        match self {
            // This is the order of an operator, which the grading nearly follows.
            Self::Variables => ring.eliminating(|variable| !kept.contains(&variable)),
            Self::Exponents | Self::Both => ring
                .with_selection(Selection::Sugar)
                .first_by(|variable| if kept.contains(&variable) { 0 } else { grading[variable] }),
        }
    }
}

/// The values of s at which I is taken.
#[derive(Clone, Copy)]
pub enum Values {
    All,
    /// It sees the hyperplanes and nothing else.
    RandomLine,
}

impl Values {
    /// For a line, s_j - s_p + a_j for each j < p.
    fn equations(self, hypersurface: &Hypersurface) -> Vec<Terms<Integer>> {
        let size = hypersurface.operator_variables();
        let difference = |s: usize| {
            vec![
                (Monomial::variable(size, s), 1.into()),
                (Monomial::variable(size, size - 1), (-1).into()),
                (Monomial::one(size), rand::random::<i64>().into()),
            ]
        };
        match self {
            Self::All => Vec::new(),
            Self::RandomLine => (hypersurface.s()..size - 1).map(difference).collect(),
        }
    }
}

/// The parts of I : b in a subring, for several b, one after another. The shape is their sizes.
struct Contractions<'a> {
    plan: &'a Plan,
    /// In s. They are added to I.
    equations: Vec<Terms<Integer>>,
    divisors: &'a [Factored],
    subring: Subring,
}

impl Computation for Contractions<'_> {
    type Shape = Vec<usize>;

    const LEARNS_FIRST: bool = true;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Vec<usize>, F::Elem>> {
        let hypersurface = &self.plan.hypersurface;
        let graded = hypersurface.operators();
        let eliminating = self.subring.eliminating_ring(hypersurface);
        let kept = self.subring.variables(hypersurface);
        let is_kept = |lead: &Monomial| lead.support().all(|variable| kept.contains(&variable));
        let in_subring = |monomial: &Monomial| kept.iter().map(|&i| monomial[i]).collect();

        let mut generators = self.plan.annihilator(field, Near::EveryValue, budget)?;
        generators.push(hypersurface.f_in(field, graded.variables()));
        generators.extend(self.equations.iter().map(|equation| image(field, equation)));
        let basis = groebner_basis(field, &graded, &generators, budget)?;
        let mut parts = Vec::new();
        for (done, b) in (0..).zip(self.divisors) {
            budget.report("eliminating the derivatives", done, Some(self.divisors.len() as u64));
            let remainder = remainder(field, hypersurface, &basis, b, budget)?;
            let quotient = quotient_of_basis(field, &graded, &basis, &remainder, budget)?;
            let part = Basis::complete(field, &eliminating, &quotient, budget)?.reduced(is_kept)?;
            parts.push(part.iter().map(|terms| relabel(terms, in_subring)).collect());
        }
        Ok(Image::of_lists(parts))
    }
}

/// For each b, the reduced basis of the part of I : b in the subring.
pub fn contract(
    plan: &Plan,
    values: Values,
    divisors: &[Factored],
    subring: Subring,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Vec<Vec<Polynomial>>> {
    let equations = values.equations(&plan.hypersurface);
    let contractions = Contractions { plan, equations, divisors, subring };
    Ok(verifier.exact_or_lifted(&contractions, EXACT_WORK, budget)?.into_lists())
}
