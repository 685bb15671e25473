//! The spectrum of a plane curve, exactly, from the dual graph of its resolution (Steenbrink, "Mixed
//! Hodge structure on the vanishing cohomology"; Schrauwen, Steenbrink and Stevens, "Spectral pairs
//! and the topology of curve singularities").

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use crate::algebra::fields::field::Rationals;
use crate::algebra::flint::factor;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::shifted;
use crate::algebra::roots::Roots;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// An exceptional curve.
struct Divisor {
    /// The order of f along it.
    multiplicity: u64,
    /// The numbers of the divisors that meet it.
    neighbours: Vec<usize>,
    /// How many branches of the curve meet it.
    branches: u64,
}

/// An infinitely near point of the curve, at the origin of a chart.
struct Point {
    strict_transform: Polynomial,
    /// For each coordinate, the divisor on which it vanishes.
    axes: [Option<usize>; 2],
}

#[derive(Default)]
pub struct DualGraph {
    divisors: Vec<Divisor>,
}

impl DualGraph {
    /// f must have an isolated singular point at the origin. It is `None` if a point has to be
    /// blown up that is not rational.
    pub fn of(f: &Polynomial, budget: &Budget) -> Result<Option<Self>> {
        let curve = f.terms().iter().filter(|(monomial, _)| !monomial.is_one()).cloned().collect();
        let mut graph = Self::default();
        let mut waiting = vec![Point { strict_transform: curve, axes: [None; 2] }];
        while let Some(point) = waiting.pop() {
            budget.report("blowing up", graph.divisors.len() as u64, None);
            if let Some(divisor) = point.only_crossed_divisor() {
                graph.divisors[divisor].branches += 1;
                continue;
            }
            let Some(points) = graph.blow_up(&point, budget)? else { return Ok(None) };
            waiting.extend(points);
        }
        Ok(Some(graph))
    }

    /// Adds a divisor, and gives the curve's points on it that may need more.
    fn blow_up(&mut self, point: &Point, budget: &Budget) -> Result<Option<Vec<Point>>> {
        let curve = &point.strict_transform;
        let order = curve.order().expect("the curve is not zero") as u32;
        budget.spend(cost::FACTORING + cost::RATIONAL * curve.terms().len())?;
        let through = point.axes.iter().flatten().map(|&old| self.divisors[old].multiplicity);
        let multiplicity = u64::from(order) + through.sum::<u64>();
        let new = self.divisors.len();
        self.divisors.push(Divisor { multiplicity, neighbours: Vec::new(), branches: 0 });

        // In each chart, the new divisor is one axis, and the other axis is what it was.
        let charts = [0, 1]
            .map(|axis| curve.map_monomials(|m| m.with_exponent(axis, m.degree() as u32 - order)));
        let mut points = Vec::new();
        for (axis, chart) in charts.iter().enumerate() {
            let mut axes = point.axes;
            axes[axis] = Some(new);
            if chart.order() > Some(0) {
                points.push(Point { strict_transform: chart.clone(), axes });
            } else if let Some(old) = axes[1 - axis] {
                self.divisors[old].neighbours.push(new);
                self.divisors[new].neighbours.push(old);
            }
        }
        let [chart, _] = charts;
        let on_divisor = chart.terms().iter().filter(|(m, _)| m[0] == 0).cloned().collect();
        for (tangents, count) in factor(&on_divisor)? {
            match tangents.terms() {
                [_origin] => {}
                _ if count == 1 => self.divisors[new].branches += tangents.degree(),
                [(_, constant), (_, leading)] if tangents.degree() == 1 => {
                    let slope = -Rational::from(constant / leading);
                    let centred = shifted(&Rationals, chart.terms(), 1, &slope, budget)?;
                    let strict_transform = centred.into_iter().collect();
                    points.push(Point { strict_transform, axes: [Some(new), None] });
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(points))
    }

    /// Ascending, between -1 and 1.
    ///
    /// For 0 < a < 1, take the divisors whose multiplicity times a is an integer. The number a - 1
    /// occurs as often as the fractional parts of a times their neighbours' multiplicities add up to,
    /// less the number of connected components of their union. A branch has multiplicity 1.
    pub fn spectrum(&self, budget: &Budget) -> Result<Roots> {
        let mut counts: BTreeMap<Rational, i64> = BTreeMap::new();
        for (number, divisor) in self.divisors.iter().enumerate() {
            let m = u128::from(divisor.multiplicity);
            let around =
                || divisor.neighbours.iter().map(|&other| self.divisors[other].multiplicity);
            for k in 1..m {
                budget.spend(cost::ROW)?;
                let remainders: u128 = around().map(|other| k * u128::from(other) % m).sum();
                let fractional_parts = (remainders + k * u128::from(divisor.branches)) / m;
                // A forest has a component for each vertex, less one for each edge.
                let edges = divisor.neighbours.iter().zip(around());
                let inner_edges = edges
                    .filter(|(other, order)| **other < number && k * u128::from(*order) % m == 0);
                let count = fractional_parts as i64 - 1 + inner_edges.count() as i64;
                if count != 0 {
                    let a = Rational::from((Integer::from(k), Integer::from(m)));
                    *counts.entry(a).or_default() += count;
                }
            }
        }
        let mut spectrum: Roots = Vec::new();
        for (a, count) in counts.into_iter().filter(|(_, count)| *count != 0) {
            spectrum.push((a - 1u32, u32::try_from(count).expect("a dimension is not negative")));
        }
        let positive: Roots =
            spectrum.iter().rev().map(|(a, count)| (-a.clone(), *count)).collect();
        let branches: u64 = self.divisors.iter().map(|divisor| divisor.branches).sum();
        if branches > 1 {
            spectrum.push((Rational::new(), branches as u32 - 1));
        }
        spectrum.extend(positive);
        Ok(spectrum)
    }
}

impl Point {
    /// The divisor, if there is just one here and a smooth branch crosses it transversally.
    fn only_crossed_divisor(&self) -> Option<usize> {
        let (divisor, along) = match self.axes {
            [Some(divisor), None] => (divisor, 1),
            [None, Some(divisor)] => (divisor, 0),
            _ => return None,
        };
        let linear = Monomial::variable(2, along);
        self.strict_transform.terms().iter().any(|(m, _)| *m == linear).then_some(divisor)
    }
}
