//! Weights for which f is homogeneous, or else for which as much of its lowest part as possible is.

use rug::{Integer, Rational};

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// Larger weights come from coincidences, and only spread a computation over more degrees.
const MAX_WEIGHT: u32 = 10_000;
const PROJECTIONS: usize = 200;

pub fn find_weights(f: &Polynomial, variables: usize, budget: &Budget) -> Result<Vec<u32>> {
    let mut monomials: Vec<&Monomial> =
        f.terms().iter().map(|term| &term.0).filter(|m| !m.is_one()).collect();
    // The vertices of the Newton polyhedron tend to come first.
    monomials
        .sort_by_key(|monomial| (monomial.degree(), monomial.iter().filter(|&&e| e > 0).count()));
    let (mut weights, mut equations) = (vec![1; variables], Vec::<Vec<Rational>>::new());
    for monomial in monomials.iter().skip(1) {
        budget.spend(64 * variables * (1 + equations.len()))?;
        let difference = monomial
            .iter()
            .zip(monomials[0].iter())
            .map(|(&a, &b)| (i64::from(a) - i64::from(b)).into());
        let equation = project(difference.collect(), &equations);
        if equations.len() + 1 == variables {
            break;
        } else if equation.iter().any(|entry| *entry != 0) {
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
    for _ in 0..if equations.len() + 1 == variables { 1 } else { PROJECTIONS } {
        budget.spend(256 * variables * equations.len())?;
        let solution = project(guess.clone(), equations);
        let Some(low) = solution.iter().position(|entry| *entry <= 0) else {
            let denominator =
                solution.iter().fold(Integer::from(1), |lcm, entry| lcm.lcm(entry.denom()));
            let integers: Vec<Integer> = solution
                .into_iter()
                .map(|entry| (entry * &denominator).into_numer_denom().0)
                .collect();
            let content = integers.iter().fold(Integer::new(), |gcd, entry| gcd.gcd(entry));
            return Ok(integers
                .into_iter()
                .map(|entry| (entry / &content).to_u32().filter(|&w| w <= MAX_WEIGHT))
                .collect());
        };
        guess[low] += 1;
    }
    Ok(None)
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
