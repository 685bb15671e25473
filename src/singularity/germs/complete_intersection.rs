//! The Milnor and Tjurina numbers of an isolated complete intersection singularity.

use std::collections::BTreeMap;

use super::staircase::standard_monomials;
use crate::algebra::coefficients::Coefficients;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, ErrorCode, Result};

/// The factors of random combinations grow by a bit at each attempt, up to so many.
const MAX_FACTOR_BITS: u32 = 30;

pub struct CompleteIntersection {
    /// It needs characteristic 0.
    pub milnor_number: Option<usize>,
    pub tjurina_number: usize,
}

/// At the origin, for no more equations than variables. Fails with `not_isolated` unless they define
/// such a singularity there, or a smooth point, or nothing.
pub fn complete_intersection(
    equations: &[Polynomial],
    variables: usize,
    coefficients: &Coefficients,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<CompleteIntersection> {
    let ring = LocalRing { variables, coefficients, verifier, budget };
    let singular_locus = [equations, &ring.maximal_minors(equations)?].concat();
    let length = ring.colength(variables, &singular_locus)?.ok_or_else(|| {
        let detail = "the generators do not define an isolated complete intersection singularity: \
                      their Jacobian matrix has less than full rank along a curve of their zeros";
        Error::new(ErrorCode::NotIsolated, detail)
    })?;
    let has_milnor_number = coefficients.number_field().is_some();
    if length == 0 {
        return Ok(CompleteIntersection {
            milnor_number: has_milnor_number.then_some(0),
            tjurina_number: 0,
        });
    }
    Ok(CompleteIntersection {
        milnor_number: has_milnor_number.then(|| ring.milnor_number(equations)).transpose()?,
        tjurina_number: ring.tjurina_number(equations, &singular_locus, length)?,
    })
}

struct LocalRing<'a> {
    variables: usize,
    coefficients: &'a Coefficients,
    verifier: &'a Verifier,
    budget: &'a Budget,
}

impl LocalRing<'_> {
    fn one(&self) -> Polynomial {
        Polynomial::constant(self.variables + self.coefficients.generators(), 1.into())
    }

    /// `None` if it is infinite.
    fn colength(&self, variables: usize, generators: &[Polynomial]) -> Result<Option<usize>> {
        let Self { coefficients, verifier, budget, .. } = *self;
        match standard_monomials(generators, variables, coefficients, verifier, budget) {
            Ok(monomials) => Ok(Some(monomials.len())),
            Err(error) if error.code == ErrorCode::NotIsolated => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Of the Jacobian matrix: the coefficients of df_1 ∧ ... ∧ df_k.
    fn maximal_minors(&self, equations: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let mut form: BTreeMap<Vec<usize>, Polynomial> = [(Vec::new(), self.one())].into();
        for equation in equations {
            let gradient = equation.gradient(self.variables);
            for (columns, minor) in std::mem::take(&mut form) {
                for (column, derivative) in
                    gradient.iter().enumerate().filter(|(_, d)| !d.is_zero())
                {
                    let Err(place) = columns.binary_search(&column) else { continue };
                    let product = minor.times_within(derivative, self.budget)?;
                    let sum = form
                        .entry([&columns[..place], &[column], &columns[place..]].concat())
                        .or_default();
                    let is_even = (columns.len() - place) % 2 == 0;
                    *sum = if is_even { sum.plus(&product) } else { sum.minus(&product) };
                }
            }
        }
        Ok(form.into_values().collect())
    }

    /// The formula holds whenever its terms are finite, which they are for generic combinations.
    fn milnor_number(&self, equations: &[Polynomial]) -> Result<usize> {
        for bits in 2.. {
            let combinations = random_combinations(equations, 1 << MAX_FACTOR_BITS.min(bits));
            if let Some(mu) = self.le_greuel(&combinations)? {
                return Ok(mu);
            }
        }
        unreachable!("the attempts never end")
    }

    /// mu(f_1, ..., f_k) + mu(f_1, ..., f_(k-1)) is the colength of f_1, ..., f_(k-1) and the maximal
    /// minors for f_1, ..., f_k (Lê, "Calculation of Milnor number of isolated singularity of complete
    /// intersection"; Greuel, "Der Gauß-Manin-Zusammenhang isolierter Singularitäten von vollständigen
    /// Durchschnitten").
    fn le_greuel(&self, equations: &[Polynomial]) -> Result<Option<usize>> {
        let mut mu = 0;
        for k in 1..=equations.len() {
            let critical = [&equations[..k - 1], &self.maximal_minors(&equations[..k])?].concat();
            let Some(length) = self.colength(self.variables, &critical)? else { return Ok(None) };
            mu = length - mu;
        }
        Ok(Some(mu))
    }

    /// The length of T^1, the cokernel of the Jacobian matrix on the germ. The singular locus's ideal
    /// kills it, so it is the part of degree 1 of an algebra in further variables e_1, ..., e_k whose part
    /// of degree 0 has the length that is given.
    fn tjurina_number(
        &self,
        equations: &[Polynomial],
        singular_locus: &[Polynomial],
        length: usize,
    ) -> Result<usize> {
        let k = equations.len();
        let times = |f: &Polynomial, basis_vector: &Monomial| {
            f.map_monomials(|monomial| {
                basis_vector.iter().chain(monomial.iter()).copied().collect()
            })
        };
        let mut generators: Vec<Polynomial> =
            singular_locus.iter().map(|g| times(g, &Monomial::one(k))).collect();
        for variable in 0..self.variables {
            let entries = equations
                .iter()
                .enumerate()
                .map(|(i, f)| times(&f.derivative(variable), &Monomial::variable(k, i)));
            generators.push(entries.flat_map(Polynomial::into_terms).collect());
        }
        for i in 0..k {
            let squares = (i..k).map(|j| Monomial::variable(k, i).times_variable(j));
            generators.extend(squares.map(|square| times(&self.one(), &square)));
        }
        let whole = self.colength(k + self.variables, &generators)?;
        Ok(whole.ok_or_else(|| Error::internal("T^1 has infinite length"))? - length)
    }
}

/// Each equation plus multiples of the later ones, by factors below the bound. They have the same ideal.
fn random_combinations(equations: &[Polynomial], bound: u32) -> Vec<Polynomial> {
    let multiple = |equation: &Polynomial| equation.scaled(&rand::random_range(1..bound).into());
    let combination = |first: usize| {
        let later = equations[first + 1..].iter().map(multiple);
        later.fold(equations[first].clone(), |sum, next| sum.plus(&next))
    };
    (0..equations.len()).map(combination).collect()
}
