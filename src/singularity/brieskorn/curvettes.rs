//! Curves along which a germ's orders tell the multiplier ideals that it lies in.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::resolution::{Divisor, DualGraph};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// A smooth curve across a divisor. A germ's order along the divisor is its least order along enough
/// of these.
pub struct Curvette {
    /// x and y in one parameter, with their terms ascending.
    pub parametrisation: [Terms<Integer>; 2],
    log_discrepancy: u64,
    multiplicity: u64,
}

impl Curvette {
    /// For each order from 0, the c at which germs of that order leave the multiplier ideal, if c < 1.
    pub fn exponents(&self) -> impl Iterator<Item = Rational> {
        (self.log_discrepancy..self.multiplicity).map(|order| (order, self.multiplicity).into())
    }
}

impl DualGraph {
    /// Enough of them to tell the multiplier ideals below 1.
    ///
    /// A divisor that meets the rest only twice or once adds no condition, since orders are concave
    /// along a chain. A germ of order k along a divisor meets it at most k / `curvette_order` times.
    pub fn curvettes(&self, budget: &Budget) -> Result<Vec<Curvette>> {
        let mut curvettes = Vec::new();
        for divisor in &self.divisors {
            let Divisor { multiplicity, log_discrepancy, curvette_order, .. } = *divisor;
            if divisor.neighbours.len() as u64 + divisor.branches > 2
                && let Some(highest_order) = multiplicity.checked_sub(log_discrepancy + 1)
            {
                for crossing in 1..=highest_order / curvette_order + 1 {
                    let parametrisation =
                        divisor.parametrisation(crossing, highest_order, budget)?;
                    curvettes.push(Curvette { parametrisation, log_discrepancy, multiplicity });
                }
            }
        }
        Ok(curvettes)
    }
}

impl Divisor {
    /// Of the line on which the chart's second coordinate is `crossing`, up to an order. The parameter
    /// is scaled so that the coefficients are integers, which have an image in every field.
    fn parametrisation(
        &self,
        crossing: u64,
        order: u64,
        budget: &Budget,
    ) -> Result<[Terms<Integer>; 2]> {
        let terms = self.chart.iter().flat_map(Polynomial::terms);
        budget.spend(cost::RATIONAL * terms.count())?;
        let series = self.chart.each_ref().map(|coordinate| -> Polynomial {
            let low = coordinate.terms().iter().filter(|(m, _)| u64::from(m[0]) <= order);
            low.map(|(m, c)| (m.resized(1), c.clone() * Integer::from(crossing).pow(m[1])))
                .collect()
        });
        let mut scale = Integer::from(1);
        for (power, c) in series.iter().flat_map(Polynomial::terms) {
            if !scale.clone().pow(power[0]).is_divisible(c.denom()) {
                scale = scale.lcm(c.denom());
            }
        }
        let scaled = |(power, c): &(Monomial, Rational)| {
            (power.clone(), scale.clone().pow(power[0]) * c.numer() / c.denom())
        };
        Ok(series.map(|series| series.terms().iter().map(scaled).collect()))
    }
}
