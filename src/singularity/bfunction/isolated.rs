//! The short cut for isolated singular points, through their Brieskorn lattices.

use rug::Integer;

use super::strata::Locus;
use super::weights::find_weights;
use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::flint::roots_modulo;
use crate::algebra::groebner::{Basis, Ring, eliminate, independent_variables};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms, clear_denominators};
use crate::algebra::polynomials::terms::{image, shifted, translated};
use crate::algebra::roots::{RootField, Roots};
use crate::algebra::verification::Proof;
use crate::algebra::verification::{Verification, settle};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::brieskorn::Germ;
use crate::singularity::cohomology::{LocalIdeal, Question, solve};

#[derive(Clone, Copy)]
pub enum Invariant {
    ReducedRoots,
    Spectrum,
}

/// Two primes must agree on the guessed fractions that the numbers rest on, too.
#[derive(PartialEq)]
struct Found {
    numbers: Roots,
    guesses: Roots,
}

fn compute<F: RootField>(
    field: &F,
    f: Terms<F::Elem>,
    weights: &[u32],
    invariant: Invariant,
    budget: &Budget,
) -> Result<Found> {
    let germ = Germ::new(field, f, weights, budget)?
        .ok_or_else(|| Error::internal("the singular point is not isolated"))?;
    match invariant {
        Invariant::ReducedRoots => {
            Ok(Found { numbers: germ.reduced_roots()?, guesses: Vec::new() })
        }
        Invariant::Spectrum => germ.spectrum().map(|(numbers, guesses)| Found { numbers, guesses }),
    }
}

fn integral(polynomial: &Polynomial) -> Terms<Integer> {
    clear_denominators(polynomial.terms()).0
}

/// An invariant of the critical point at the origin. Fails with `not_isolated` if it is not.
pub fn at_origin(
    f: &Polynomial,
    variables: usize,
    invariant: Invariant,
    proof: Proof,
    budget: &Budget,
) -> Result<(Roots, Verification)> {
    let gradient: Vec<_> = (0..variables).map(|i| f.derivative(i)).collect();
    let order = crate::algebra::polynomials::order::Order::dual_deglex(variables);
    if solve(
        &LocalIdeal::new(variables, &gradient),
        &order,
        Question::Staircase,
        Proof::IfCheap,
        budget,
    )?
    .standard_monomials
    .is_empty()
    {
        return Ok((Vec::new(), Verification::Proved));
    }
    let (weights, f) = (find_weights(f, variables, budget)?, integral(f));
    settle(
        proof,
        budget,
        |field, budget| compute(field, image(field, &f), &weights, invariant, budget),
        |budget| compute(&Rationals, image(&Rationals, &f), &weights, invariant, budget),
    )
    .map(|(found, verification)| (found.numbers, verification))
}

/// The loci of the reduced b-function if the singular points are finitely many. A proof is made this
/// way only if they are all rational.
pub fn finite_loci(
    f: &Polynomial,
    ring: &PolynomialRing,
    proof: Proof,
    budget: &Budget,
) -> Result<Option<(Vec<Locus>, Verification)>> {
    budget.report("finding the singular points", 0, None);
    let n = ring.variables();
    let equations: Vec<Polynomial> = (0..n).map(|i| f.derivative(i)).chain([f.clone()]).collect();
    let field = SmallField::random();
    let images: Vec<_> = equations.iter().map(|g| image(&field, &integral(g))).collect();
    let leads = Basis::complete(&field, ring.order(), &images, budget)?.leads();
    if independent_variables(n, &leads.iter().collect::<Vec<_>>(), budget)?
        .is_some_and(|free| free.contains(&true))
    {
        return Ok(None);
    }
    let (mut loci, mut verification) = (Vec::new(), Verification::Proved);
    for prime in ring.minimal_primes(&ring.ideal(&equations)?)? {
        let (roots, its_verification) = match ring.rational_point(&prime) {
            Some(point) => at_origin(
                &translated(f, &point, budget)?,
                n,
                Invariant::ReducedRoots,
                proof,
                budget,
            )?,
            None if proof == Proof::Required || ring.dimension(&prime)? != Some(0) => {
                return Ok(None);
            }
            None => {
                let [first, second] = [(); 2].map(|()| at_algebraic_point(f, &prime, n, budget));
                if first != second {
                    return budget.check().map(|()| None);
                }
                (first?, Verification::Modular)
            }
        };
        verification = verification.min(its_verification);
        let roots = roots
            .into_iter()
            .flat_map(|(root, multiplicity)| std::iter::repeat_n(root, multiplicity as usize));
        loci.push(Locus { components: vec![prime], roots: roots.collect() });
    }
    Ok(Some((loci, verification)))
}

/// Conjugate points have one b-function. This finds it at a prime where one of them is rational,
/// which is at least one prime in their number.
fn at_algebraic_point(f: &Polynomial, prime: &Ideal, n: usize, budget: &Budget) -> Result<Roots> {
    'primes: loop {
        let field = SmallField::random();
        let mut equations: Vec<_> =
            prime.generators().iter().map(|g| image(&field, &integral(g))).collect();
        let mut germ = image(&field, &integral(f));
        for variable in 0..n {
            let eliminant =
                eliminate(&field, &Ring::degrevlex(n), &equations, |i| i != variable, budget)?;
            let Some(eliminant) = eliminant.first() else { continue 'primes };
            let dense =
                crate::algebra::polynomials::univariate::to_dense(&field, eliminant, variable);
            let Some(&(root, _)) = roots_modulo(field.prime(), &dense).first() else {
                continue 'primes;
            };
            let linear = [
                (Monomial::one(n).times_variable(variable), 1),
                (Monomial::one(n), field.neg(&root)),
            ];
            equations.push(linear.into_iter().filter(|term| term.1 != 0).collect());
            germ = shifted(&field, &germ, variable, &root, budget)?;
        }
        return Ok(compute(&field, germ, &vec![1; n], Invariant::ReducedRoots, budget)?.numbers);
    }
}
