//! The general method over Q: a `Descent` through the roots, with relations from Ann f^s or from the
//! graph. The ideals tend to have small coefficients, so they are lifted only if two primes do not
//! give the same fractions.

use rug::{Integer, Rational};

use super::descent::{Descent, candidates};
use super::graph::{FilteredDelta, GraphAlgebra};
use super::ladder::{Jump, Ladder, MultiplierIdeals};
use super::subject::Subject;
use super::weights::Weights;
use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Generators, Ring};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::image;
use crate::algebra::roots::{RootField, Roots};
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;
use crate::singularity::bfunction::Hypersurface;

/// Up to this much work, the graph is the quicker way for a polynomial too.
const GRAPH_WORK: u64 = 2_000_000;

/// The jumps below the bound, which is at most Skoda's exponent.
pub fn general(
    subject: &Subject,
    bound: &Rational,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<MultiplierIdeals> {
    if subject.as_principal().is_none() {
        return by_graph(subject, bound, ring, budget);
    }
    match budget.within(GRAPH_WORK, |budget| by_graph(subject, bound, ring, budget))? {
        Some(found) => Ok(found),
        None => by_annihilator(subject, bound, ring, budget),
    }
}

pub fn by_graph(
    subject: &Subject,
    bound: &Rational,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<MultiplierIdeals> {
    let weights = Weights::new(&subject.generators, subject.variables, budget)?;
    let relations = Relations::Graph(GraphAlgebra::new(&weights));
    if !subject.is_local() || weights.is_homogeneous {
        let Found { roots, jumps } =
            Method::new(subject, relations, bound).solve(ring.verifier(), budget)?;
        let jumps = seen_at_point(subject, jumps, ring, budget)?;
        return Ok(MultiplierIdeals { jumps, threshold: threshold_of(&roots) });
    }
    // The roots are the global ones, so only the first jump at the point tells the threshold.
    let highest = Rational::from(subject.skoda_exponent());
    let found = Method::new(subject, relations, &highest).solve(ring.verifier(), budget)?;
    let jumps = seen_at_point(subject, found.jumps, ring, budget)?;
    Ok(MultiplierIdeals::below(bound, jumps, subject))
}

/// For a polynomial.
pub fn by_annihilator(
    subject: &Subject,
    bound: &Rational,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<MultiplierIdeals> {
    let Subject { ref generators, variables, .. } = *subject;
    let verifier = ring.verifier();
    let hypersurface = Hypersurface::new(generators[0].clone(), variables, None, budget)?;
    let origin = subject.point();
    let roots = hypersurface.b_function(origin.as_deref(), verifier.proof(), budget)?;
    verifier.include(roots.verification);
    let threshold = threshold_of(&roots.value);
    if candidates(&roots.value, bound).is_empty() {
        return Ok(MultiplierIdeals { jumps: Vec::new(), threshold });
    }
    let annihilator = hypersurface.annihilator(verifier.proof(), budget)?;
    verifier.include(annihilator.verification);
    let integral = |operator| Polynomial::from_iter(operator).integral();
    let relations = Relations::Annihilator {
        operators: annihilator.value.into_iter().map(integral).collect(),
        weyl: Weights::new(generators, variables, budget)?.weyl_algebra(&[]),
        roots: roots.value,
    };
    let found = Method::new(subject, relations, bound).solve(verifier, budget)?;
    Ok(MultiplierIdeals { jumps: seen_at_point(subject, found.jumps, ring, budget)?, threshold })
}

fn threshold_of(roots: &Roots) -> Option<Rational> {
    roots.first().map(|(largest, _)| -largest.clone())
}

/// The jumps that the subject's point sees, which are all of them if it has none.
fn seen_at_point(
    subject: &Subject,
    jumps: Vec<Jump<Generators<Rationals>>>,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<Vec<Jump>> {
    let mut ladder = Ladder::new(subject, Vec::new(), ring, budget)?;
    for Jump { value, ideal } in jumps {
        ladder.offer(value, Ideal::from_reduced(ideal))?;
    }
    Ok(ladder.jumps)
}

enum Relations {
    Graph(GraphAlgebra),
    /// The operators have s for a last variable.
    Annihilator {
        operators: Vec<Terms<Integer>>,
        weyl: Ring,
        roots: Roots,
    },
}

struct Method<'a> {
    ideal: Vec<Terms<Integer>>,
    relations: Relations,
    bound: &'a Rational,
}

#[derive(PartialEq)]
struct Found<C = Rational> {
    roots: Roots,
    jumps: Vec<Jump<Vec<Terms<C>>>>,
}

impl<'a> Method<'a> {
    fn new(subject: &Subject, relations: Relations, bound: &'a Rational) -> Self {
        let ideal = subject.generators.iter().map(|g| g.primitive().integral()).collect();
        Self { ideal, relations, bound }
    }

    fn solve(&self, verifier: &Verifier, budget: &Budget) -> Result<Found> {
        let modular = |budget: &Budget| {
            let at_prime = || self.guess(&SmallField::random(), budget);
            let (first, second) = parallel::join(at_prime, at_prime);
            let (first, second) = (first?, second?);
            if first.roots != second.roots {
                return Ok(None);
            } else if first == second {
                return Ok(Some(first));
            }
            let lifted = lift(&WithRoots { method: self, roots: &first.roots }, budget)?;
            Ok(Some(Found { jumps: Jump::from_image(lifted), ..first }))
        };
        verifier.agreed_or_exact(budget, modular, |_, budget| self.guess(&Rationals, budget))
    }

    /// Modulo a prime, with the simplest fraction for each residue.
    fn guess<F: RootField>(&self, field: &F, budget: &Budget) -> Result<Found> {
        let Found { roots, jumps } = self.descend(field, &|delta| delta.roots(), budget)?;
        let over_rationals = |terms: Terms<F::Elem>| {
            terms.into_iter().map(|(monomial, c)| (monomial, field.guess_fraction(&c))).collect()
        };
        let guess = |Jump { value, ideal }: Jump<Generators<F>>| Jump {
            value,
            ideal: ideal.into_iter().map(over_rationals).collect(),
        };
        Ok(Found { roots, jumps: jumps.into_iter().map(guess).collect() })
    }

    fn descend<F: Field>(
        &self,
        field: &F,
        find_roots: &dyn Fn(&FilteredDelta<F>) -> Result<Roots>,
        budget: &Budget,
    ) -> Result<Found<F::Elem>> {
        let ideal: Generators<F> = self.ideal.iter().map(|g| image(field, g)).collect();
        match &self.relations {
            Relations::Annihilator { operators, weyl, roots } => {
                let mut descent = Descent::new(field, &ideal, weyl, budget);
                descent.follow_annihilator(operators, &candidates(roots, self.bound))?;
                Ok(Found { roots: roots.clone(), jumps: descent.into_jumps() })
            }
            Relations::Graph(algebra) => {
                let delta = FilteredDelta::new(field, algebra, &ideal, budget)?;
                let roots = find_roots(&delta)?;
                let mut descent = Descent::new(field, &ideal, &algebra.weyl, budget);
                descent.follow_graph(&delta, &candidates(&roots, self.bound))?;
                Ok(Found { roots, jumps: descent.into_jumps() })
            }
        }
    }
}

/// The descent through roots that are known, for lifting.
struct WithRoots<'a> {
    method: &'a Method<'a>,
    roots: &'a Roots,
}

impl Computation for WithRoots<'_> {
    type Shape = Vec<Jump<usize>>;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Self::Shape, F::Elem>> {
        let found = self.method.descend(field, &|_| Ok(self.roots.clone()), budget)?;
        Ok(Jump::into_image(found.jumps))
    }
}
