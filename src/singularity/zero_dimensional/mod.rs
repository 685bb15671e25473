//! Systems with finitely many zeros: their primary decomposition, the holonomic system of the class
//! [1/(f_1...f_n)], and its Grothendieck residues (Tajima and Nakamura).

mod classes;
mod component;
mod operators;
mod residue_class;

use rug::Rational;

pub use self::component::Question;
use self::component::{AtComponent, Counts};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::translated;
use crate::algebra::verification::Proof;
use crate::algebra::verification::{Verification, exact_or_lifted};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::runtime::parallel;
use crate::singularity::cohomology::{self, LocalIdeal};

/// Below this much work, exact arithmetic is about as quick as lifting.
const EXACT_WORK: u64 = 5_000_000;

pub struct Component {
    pub prime: Ideal,
    pub counts: Counts,
    /// As the `Question` lists them.
    pub polynomials: Vec<Terms<Rational>>,
}

/// The answer for each prime over Q, or for the point alone.
pub fn components(
    generators: &[Polynomial],
    variables: usize,
    point: Option<&[Rational]>,
    question: Question,
    proof: Proof,
    budget: &Budget,
) -> Result<(Vec<Component>, Verification)> {
    let ring = PolynomialRing::new(vec![1; variables], proof, budget);
    let primes = match point {
        Some(point) => prime_of_point(generators, point, &ring, budget)?.into_iter().collect(),
        None => all_primes(generators, &ring, budget)?,
    };
    let solve = |prime: Ideal| {
        let computation = AtComponent { generators, prime: &prime, variables, question };
        let (image, verification) = exact_or_lifted(&computation, proof, EXACT_WORK, budget)?;
        Ok((Component { prime, counts: image.shape, polynomials: image.polynomials }, verification))
    };
    let (mut components, verifications): (Vec<_>, Vec<_>) =
        parallel::map(primes.into_iter(), solve)?.into_iter().unzip();
    components.sort_by_key(|Component { counts, .. }| {
        (std::cmp::Reverse(counts.multiplicities[0]), counts.points)
    });
    Ok((components, verifications.into_iter().fold(ring.verification(), Verification::min)))
}

fn all_primes(
    generators: &[Polynomial],
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<Vec<Ideal>> {
    budget.report("finding the zeros", 0, None);
    let ideal = ring.ideal(generators)?;
    if let Some(dimension @ 1..) = ring.dimension(&ideal)? {
        let detail = format!(
            "the generators have infinitely many common zeros, in a set of dimension {dimension}; `point` picks an isolated one"
        );
        return Err(Error::new(ErrorCode::NotZeroDimensional, detail));
    }
    ring.minimal_primes(&ideal)
}

/// `None` if the point is no zero.
fn prime_of_point(
    generators: &[Polynomial],
    point: &[Rational],
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<Option<Ideal>> {
    let n = point.len();
    let centred: Vec<_> =
        generators.iter().map(|g| translated(g, point, budget)).collect::<Result<_>>()?;
    let local = cohomology::solve(
        &LocalIdeal::new(n, &centred),
        &Order::dual_deglex(n),
        cohomology::Question::Staircase,
        Proof::IfCheap,
        budget,
    )?;
    let linear =
        |i: usize| Polynomial::variable(n, i).minus(&Polynomial::constant(n, point[i].clone()));
    (!local.standard_monomials.is_empty())
        .then(|| ring.ideal(&(0..n).map(linear).collect::<Vec<_>>()))
        .transpose()
}
