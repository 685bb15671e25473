//! The splitting lemma: in suitable coordinates a germ is g + z_1^2 + ... + z_k^2, where g has no
//! quadratic part and none of the z (Greuel, Lossen and Shustin, "Introduction to singularities and
//! deformations", theorem I.2.47).

use rug::Rational;

use crate::algebra::fields::field::bit_size;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, TermSum};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// The germ g.
pub struct Residual {
    pub g: Polynomial,
    /// At least one is left.
    pub variables: usize,
}

pub fn has_quadratic_part(f: &Polynomial) -> bool {
    f.terms().iter().any(|(monomial, _)| monomial.degree() == 2)
}

/// The origin must be a critical point, and f must be determined by its jet of this degree.
pub fn split(
    f: &Polynomial,
    mut variables: usize,
    determinacy: u64,
    budget: &Budget,
) -> Result<Residual> {
    let mut g = jet(f, determinacy);
    while variables > 1 && has_quadratic_part(&g) {
        let z = make_square(&mut g, variables, budget)?;
        let critical = critical_section(&g, z, determinacy / 2, budget)?;
        g = substitute(&g, z, &critical, determinacy, budget)?
            .map_monomials(|m| (0..variables).filter(|&i| i != z).map(|i| m[i]).collect());
        variables -= 1;
    }
    Ok(Residual { g, variables })
}

/// With no constant term.
fn jet(f: &Polynomial, degree: u64) -> Polynomial {
    f.terms().iter().filter(|(m, _)| (1..=degree).contains(&m.degree())).cloned().collect()
}

fn coefficient<'a>(f: &'a Polynomial, monomial: &Monomial) -> Option<&'a Rational> {
    f.terms().iter().find(|(other, _)| other == monomial).map(|(_, c)| c)
}

/// A variable whose square occurs, after a shear if the quadratic part has only mixed terms.
fn make_square(f: &mut Polynomial, variables: usize, budget: &Budget) -> Result<usize> {
    let has_square = |&i: &usize| coefficient(f, &Monomial::power(variables, i, 2)).is_some();
    if let Some(z) = (0..variables).filter(has_square).min_by_key(|&i| f.degree_in(i)) {
        return Ok(z);
    }
    let (mixed, _) = f.terms().iter().find(|(m, _)| m.degree() == 2).expect("it has one");
    let pair: Vec<usize> = (0..variables).filter(|&i| mixed[i] == 1).collect();
    let sum =
        Polynomial::variable(variables, pair[0]).plus(&Polynomial::variable(variables, pair[1]));
    *f = f.substitute(pair[1], &sum, budget)?;
    Ok(pair[0])
}

/// The series z(x) on which df/dz vanishes, up to a degree. Its error enters f only squared.
fn critical_section(f: &Polynomial, z: usize, degree: u64, budget: &Budget) -> Result<Polynomial> {
    let slope = f.derivative(z);
    let variables = slope.terms()[0].0.len();
    let curvature = coefficient(&slope, &Monomial::variable(variables, z)).expect("z^2 occurs");
    let step = -curvature.clone().recip();
    let mut section = Polynomial::default();
    for precision in 1..=degree {
        section = section.plus(&substitute(&slope, z, &section, precision, budget)?.scaled(&step));
    }
    Ok(section)
}

/// With a series that has no constant term in the place of z, up to a degree.
fn substitute(
    f: &Polynomial,
    z: usize,
    series: &Polynomial,
    degree: u64,
    budget: &Budget,
) -> Result<Polynomial> {
    let mut result = Polynomial::default();
    for exponent in (0..=u64::from(f.degree_in(z)).min(degree)).rev() {
        // Horner's rule has yet to multiply by the series so many times.
        let wanted = degree - exponent;
        let mut sum = TermSum::default();
        for (a, c) in result.terms() {
            budget.spend(series.terms().len())?;
            for (b, d) in series.terms().iter().filter(|(b, _)| a.degree() + b.degree() <= wanted) {
                budget.spend(cost::RATIONAL + bit_size(c) + bit_size(d))?;
                sum.add(a.times(b), Rational::from(c * d));
            }
        }
        budget.spend(f.terms().len())?;
        for (monomial, c) in f.terms() {
            if u64::from(monomial[z]) == exponent && monomial.degree() <= degree {
                sum.add(monomial.with_exponent(z, 0), c.clone());
            }
        }
        result = sum.finish();
    }
    Ok(result)
}
