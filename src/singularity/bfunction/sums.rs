//! Sums f(x) + g(y) in separate variables, where some vector field takes g to itself.
//!
//! The reduced roots add, and a sum's multiplicity is the greatest m + m' - 1 (Saito, "On microlocal
//! b-function", theorem 0.8). That holds globally too: g vanishes at its critical points, so the
//! singular points of the sum are the pairs of those of f and g.

use rug::Rational;

use super::hypersurface::Hypersurface;
use crate::algebra::fields::field::Rationals;
use crate::algebra::linear::span::Span;
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::roots::{Roots, lcm_of_roots};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

pub struct Summand {
    pub hypersurface: Hypersurface,
    /// Their numbers in the sum.
    variables: Vec<usize>,
}

impl Summand {
    fn new(terms: &Polynomial, variables: Vec<usize>, budget: &Budget) -> Result<Self> {
        let f = terms.map_monomials(|monomial| variables.iter().map(|&i| monomial[i]).collect());
        Ok(Self { hypersurface: Hypersurface::new(f, variables.len(), None, budget)?, variables })
    }

    pub fn project(&self, point: &[Rational]) -> Vec<Rational> {
        self.variables.iter().map(|&i| point[i].clone()).collect()
    }
}

/// f and g, if there are such. Every variable must occur.
pub fn summands(sum: &Hypersurface, budget: &Budget) -> Result<Option<[Summand; 2]>> {
    let group_of = linked_variables(sum, budget)?;
    for group in (0..sum.n).filter(|&i| group_of[i] == i) {
        let (inside, outside): (Vec<usize>, Vec<usize>) =
            (0..sum.n).partition(|&i| group_of[i] == group);
        if outside.is_empty() {
            break;
        }
        let is_inside = |monomial: &Monomial| inside.iter().any(|&i| monomial[i] > 0);
        let g: Polynomial = sum.f.terms().iter().filter(|(m, _)| is_inside(m)).cloned().collect();
        if has_euler_field(&g, budget)? {
            let f = sum.f.minus(&g);
            return Ok(Some([
                Summand::new(&f, outside, budget)?,
                Summand::new(&g, inside, budget)?,
            ]));
        }
    }
    Ok(None)
}

/// For each variable, one that stands for all those to which a chain of terms links it.
fn linked_variables(hypersurface: &Hypersurface, budget: &Budget) -> Result<Vec<usize>> {
    let mut group_of: Vec<usize> = (0..hypersurface.n).collect();
    for monomial in monomials(hypersurface.f.terms()) {
        budget.spend(hypersurface.n * hypersurface.n)?;
        let groups: Vec<usize> = monomial.support().map(|i| group_of[i]).collect();
        for group in group_of.iter_mut().filter(|group| groups.contains(group)) {
            *group = groups[0];
        }
    }
    Ok(group_of)
}

/// Whether some weights, of any sign, give every term the degree 1.
fn has_euler_field(g: &Polynomial, budget: &Budget) -> Result<bool> {
    let mut exponents = Span::new(&Rationals, budget);
    let mut with_degree = Span::new(&Rationals, budget);
    for monomial in monomials(g.terms()) {
        let mut vector: Vec<_> =
            monomial.support().map(|i| (i as u32, monomial[i].into())).collect();
        exponents.insert(&vector)?;
        vector.push((monomial.len() as u32, 1.into()));
        with_degree.insert(&vector)?;
    }
    Ok(exponents.dimension() == with_degree.dimension())
}

/// The sum's reduced roots, from those of f and g.
pub fn add_roots(first: &Roots, second: &Roots, budget: &Budget) -> Result<Roots> {
    let mut sums = Roots::new();
    let mut distinct = 0;
    for (a, m) in first {
        budget.spend((cost::RATIONAL + cost::SORT_KEY) * second.len())?;
        sums.extend(second.iter().map(|(b, n)| (Rational::from(a + b), m + n - 1)));
        // Many sums coincide, so the list is kept short.
        if sums.len() > 2 * distinct {
            sums = lcm_of_roots(&[sums]);
            distinct = sums.len();
        }
    }
    Ok(lcm_of_roots(&[sums]))
}
