//! The staircases from which Milnor and Tjurina numbers are read.

use crate::algebra::coefficients::Coefficients;
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::gradient;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::{Question, dual_over, solve_over};

/// By ascending degree. Fails with `not_isolated` if they are infinitely many.
pub fn standard_monomials(
    generators: &[Polynomial],
    variables: usize,
    coefficients: &Coefficients,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Vec<Monomial>> {
    let order = Order::dual_deglex(variables);
    let proof = verifier.proof();
    let found = solve_over(coefficients, generators, &order, Question::Staircase, proof, budget)?;
    verifier.include(found.verification);
    Ok(found.standard_monomials)
}

/// The dimensions of m^k/m^(k+1), from standard monomials in an order by degree.
pub fn hilbert_function(standard_monomials: &[Monomial]) -> Vec<usize> {
    standard_monomials.chunk_by(|a, b| a.degree() == b.degree()).map(<[_]>::len).collect()
}

/// That of the Milnor algebra; `None` if the point is not isolated.
pub fn milnor_hilbert_function<F: Field>(
    field: &F,
    f: &[(Monomial, F::Elem)],
    variables: usize,
    budget: &Budget,
) -> Result<Option<Vec<usize>>> {
    let mut jacobian = gradient(field, f, variables);
    jacobian.retain(|derivative| !derivative.is_empty());
    let dual = dual_over(field, jacobian, &Order::dual_deglex(variables), budget)?;
    dual.map(|dual| Ok(hilbert_function(&dual.standard_monomials(budget)?))).transpose()
}
