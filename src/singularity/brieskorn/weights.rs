//! Weights for which f is homogeneous, or else for which as much of its lowest part as possible is.

use rug::{Integer, Rational};

use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// Larger weights come from coincidences, and only spread a computation over more degrees.
const MAX_WEIGHT: u32 = 10_000;
/// How many steps the search for a positive solution may take.
const PROJECTIONS: usize = 200;
/// An entry of a projection: two products, a quotient and a difference.
const PROJECTION_COST: usize = 4 * cost::RATIONAL;

/// A polynomial with the monomials that f has in its first so many variables. Weights depend on no more.
pub fn support_in(f: &Polynomial, variables: usize) -> Polynomial {
    monomials(f.terms()).map(|monomial| (monomial.resized(variables), 1.into())).collect()
}

/// They are positive, and all 1 if no others are found.
pub fn find_weights(f: &Polynomial, variables: usize, budget: &Budget) -> Result<Vec<u32>> {
    let mut support: Vec<&Monomial> = monomials(f.terms()).filter(|m| !m.is_one()).collect();
    // The vertices of the Newton polyhedron tend to come first.
    support
        .sort_by_key(|monomial| (monomial.degree(), monomial.iter().filter(|&&e| e > 0).count()));
    let mut weights = vec![1; variables];
    let Some((first, others)) = support.split_first() else { return Ok(weights) };
    // Each says that a monomial has the degree of the first. They are mutually orthogonal.
    let mut equations: Vec<Vec<Rational>> = Vec::new();
    for monomial in others {
        if equations.len() + 1 == variables {
            break;
        }
        budget.spend(cost::RATIONAL * variables * (1 + equations.len()))?;
        let difference =
            monomial.iter().zip(first.iter()).map(|(&a, &b)| (i64::from(a) - i64::from(b)).into());
        let equation = project(difference.collect(), &equations);
        if equation.iter().any(|entry| *entry != 0) {
            equations.push(equation);
            match positive_solution(&equations, variables, budget)? {
                Some(solution) => weights = solution,
                None => drop(equations.pop()),
            }
        }
    }
    Ok(weights)
}

/// The part of the vector that is orthogonal to these mutually orthogonal ones.
fn project(mut vector: Vec<Rational>, orthogonal: &[Vec<Rational>]) -> Vec<Rational> {
    let dot = |a: &[Rational], b: &[Rational]| {
        a.iter().zip(b).map(|(a, b)| Rational::from(a * b)).sum::<Rational>()
    };
    for direction in orthogonal {
        let share = dot(&vector, direction) / dot(direction, direction);
        vector
            .iter_mut()
            .zip(direction)
            .for_each(|(entry, d)| *entry -= Rational::from(&share * d));
    }
    vector
}

/// The perceptron algorithm: project a positive vector, and raise it where the projection is not.
fn positive_solution(
    equations: &[Vec<Rational>],
    variables: usize,
    budget: &Budget,
) -> Result<Option<Vec<u32>>> {
    let mut guess = vec![Rational::from(1); variables];
    let is_unique = equations.len() + 1 == variables;
    let attempts = if is_unique { 1 } else { PROJECTIONS };
    for _ in 0..attempts {
        budget.spend(PROJECTION_COST * variables * equations.len())?;
        let solution = project(guess.clone(), equations);
        match solution.iter().position(|entry| *entry <= 0) {
            Some(low) => guess[low] += 1,
            None => return Ok(as_small_integers(solution)),
        }
    }
    Ok(None)
}

/// The multiple with coprime integer entries, unless one is too large for a weight.
fn as_small_integers(vector: Vec<Rational>) -> Option<Vec<u32>> {
    let denominator = vector.iter().fold(Integer::from(1), |lcm, entry| lcm.lcm(entry.denom()));
    let content = vector.iter().fold(Integer::new(), |gcd, entry| gcd.gcd(entry.numer()));
    let scale = Rational::from((denominator, content));
    let weight = |entry: Rational| (entry * &scale).numer().to_u32().filter(|&w| w <= MAX_WEIGHT);
    vector.into_iter().map(weight).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::read_for_tests;

    #[test]
    fn weights_are_found_for_the_whole_or_for_the_principal_part() {
        for (f, weights) in [
            ("4*y^2*z^3-16*x*z^4+27*y^4-144*x*y^2*z+128*x^2*z^2-256*x^3", [4, 3, 2]),
            ("x^3-y^2*z^2", [4, 3, 3]),
            ("x^5+y^6+x*y^5+z^2", [6, 5, 15]),
            ("x+x^2+y*z*x", [1, 1, 1]),
        ] {
            let f = read_for_tests("x,y,z", &[f]).remove(0);
            assert_eq!(find_weights(&f, 3, &Budget::unlimited()).unwrap(), weights);
        }
    }
}
