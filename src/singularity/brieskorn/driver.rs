//! The invariants over Q. They are small numbers, so they are found modulo primes with no lifting.

use rug::Rational;

use super::germ::{Germ, least_milnor_number};
use super::invariants;
use super::resolution::DualGraph;
use super::spectra::{Spectra, numbers_of};
use super::tjurina::missing_on_curve;
use super::weights::find_weights;
use crate::algebra::fields::field::Rationals;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::image;
use crate::algebra::roots::Roots;
use crate::algebra::verification::{Proof, Verified, Verifier, at_two_primes};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::cohomology::{LocalIdeal, Question, Solution, solve};
use crate::singularity::jets::splitting::Hessian;

/// Beyond this, the series of the splitting lemma are so long that f is better left as it is.
const SPLITTING_WORK: u64 = 200_000_000;

/// The roots of the local b-function at the origin, divided by s + 1. Fails with `not_isolated` if
/// the critical point is not.
pub fn reduced_roots(
    f: &Polynomial,
    variables: usize,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Roots> {
    let Some(point) = CriticalPoint::new(f, variables, verifier, budget)? else {
        return Ok(Vec::new());
    };
    let roots =
        point.by_lattice(invariants::reduced_roots, invariants::reduced_roots, verifier, budget)?;
    // Each square takes 1/2 from the roots (Saito, "On microlocal b-function", theorem 0.8).
    let shift = Rational::from((point.squares, 2));
    Ok(roots.into_iter().map(|(root, multiplicity)| (root - &shift, multiplicity)).collect())
}

/// The same, modulo a prime, for a critical point that is known to be isolated.
pub fn reduced_roots_modulo(
    field: &SmallField,
    f: Terms<u32>,
    variables: usize,
    budget: &Budget,
) -> Result<Roots> {
    invariants::reduced_roots(&Germ::new(field, f, &vec![1; variables], budget)?)
}

/// The spectrum of the critical point at the origin, with its finer forms.
pub fn spectrum(
    f: &Polynomial,
    variables: usize,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Spectra>> {
    let verifier = Verifier::new(proof);
    let Some(point) = CriticalPoint::new(f, variables, &verifier, budget)? else {
        return Ok(verifier.conclude(Spectra::default()));
    };
    let spectra = match point.dual_graph(budget)? {
        Some(graph) => point.spectra_of_curve(&graph, &verifier, budget)?,
        None => {
            point.by_lattice(invariants::spectrum, invariants::spectrum, &verifier, budget)?.spectra
        }
    };
    Ok(verifier.conclude(spectra.with_squares(point.squares)))
}

/// What is left of a germ when squares are split off.
struct Residual {
    g: Polynomial,
    /// At least one is left.
    variables: usize,
}

/// The origin must be a critical point, and f must be determined by its jet of this degree.
fn split(f: &Polynomial, variables: usize, determinacy: u64, budget: &Budget) -> Result<Residual> {
    let level: Terms<Rational> =
        f.terms().iter().filter(|(monomial, _)| !monomial.is_one()).cloned().collect();
    let hessian = Hessian::new(&Rationals, &level, variables, budget)?;
    if hessian.corank() == 0 {
        return Ok(Residual {
            g: Polynomial::term(Monomial::power(1, 0, 2), 1.into()),
            variables: 1,
        });
    }
    let g = hessian.residual(&Rationals, &level, determinacy, budget)?.into_iter().collect();
    Ok(Residual { g, variables: hessian.corank() })
}

/// An isolated critical point, as that of f plus a sum of squares in other variables.
pub(super) struct CriticalPoint {
    f: Polynomial,
    weights: Vec<u32>,
    milnor_number: usize,
    pub squares: usize,
}

impl CriticalPoint {
    /// `None` if the origin is no critical point, and an error if it is not isolated.
    pub fn new(
        f: &Polynomial,
        variables: usize,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let jacobian = LocalIdeal::new(variables, &f.gradient(variables));
        let order = Order::dual_deglex(variables);
        let staircase = |proof| solve(&jacobian, &order, Question::Staircase, proof, budget);
        let mut algebra: Solution = staircase(Proof::IfCheap)?;
        let milnor_number = algebra.standard_monomials.len();
        if milnor_number == 0 {
            return Ok(None);
        }
        let weights = find_weights(f, variables, budget)?;
        let whole = Self { f: f.clone(), weights, milnor_number, squares: 0 };
        let has_quadratic_part = f.terms().iter().any(|(monomial, _)| monomial.degree() == 2);
        if whole.is_semi_quasi_homogeneous() || variables <= 2 || !has_quadratic_part {
            return Ok(Some(whole));
        }

        if verifier.proof() == Proof::Required {
            algebra = staircase(Proof::Required)?;
        }
        // The Jacobian ideal holds the monomials above this degree, so f is determined by its jet of
        // two degrees more (Greuel, Lossen and Shustin, theorem I.2.23).
        let top = algebra.standard_monomials.iter().map(Monomial::degree).max().unwrap_or(0);
        let residual =
            budget.within(SPLITTING_WORK, |budget| split(f, variables, top + 2, budget))?;
        let Some(Residual { g, variables: corank }) = residual else { return Ok(Some(whole)) };
        verifier.include(algebra.verification);
        let weights = find_weights(&g, corank, budget)?;
        Ok(Some(Self { f: g, weights, milnor_number, squares: variables - corank }))
    }

    fn is_semi_quasi_homogeneous(&self) -> bool {
        least_milnor_number(self.f.terms(), &self.weights)
            .is_some_and(|mu| mu == self.milnor_number)
    }

    /// For a plane curve whose weights do not give the spectrum at once.
    pub fn dual_graph(&self, budget: &Budget) -> Result<Option<DualGraph>> {
        if self.weights.len() != 2 || self.is_semi_quasi_homogeneous() {
            return Ok(None);
        }
        DualGraph::of(&self.f, budget)
    }

    /// Only the Tjurina spectrum depends on more than the graph.
    fn spectra_of_curve(
        &self,
        graph: &DualGraph,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<Spectra> {
        let chains = graph.chains(budget)?;
        let curvettes = &graph.curvettes(budget)?;
        let missing = self.by_lattice(
            |germ| missing_on_curve(germ, curvettes),
            |germ| missing_on_curve(germ, curvettes),
            verifier,
            budget,
        )?;
        let mut tjurina = numbers_of(&chains);
        for (number, count) in missing {
            let left = tjurina.remove(&number).and_then(|all| all.checked_sub(count));
            let left = left.ok_or_else(|| Error::internal("the ideal of f has a stray number"))?;
            tjurina.extend((left > 0).then_some((number, left)));
        }
        Ok(Spectra::new(2, chains, tjurina.into_iter().collect()))
    }

    /// The two functions are one invariant, over the two fields.
    fn by_lattice<T: PartialEq + Send>(
        &self,
        modular: impl Fn(&Germ<SmallField>) -> Result<T> + Sync,
        exact: impl Fn(&Germ<Rationals>) -> Result<T>,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<T> {
        let f = self.f.integral();
        let weights = &self.weights;
        verifier.agreed_or_exact(
            budget,
            |budget| {
                at_two_primes(|field| {
                    modular(&Germ::new(field, image(field, &f), weights, budget)?)
                })
            },
            |_, budget| exact(&Germ::new(&Rationals, image(&Rationals, &f), weights, budget)?),
        )
    }
}
