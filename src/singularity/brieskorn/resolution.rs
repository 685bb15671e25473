//! The spectral pairs of a plane curve, exactly, from the dual graph of its resolution (Steenbrink, "Mixed
//! Hodge structure on the vanishing cohomology"; Schrauwen, Steenbrink and Stevens, "Spectral pairs
//! and the topology of curve singularities").

use std::collections::BTreeMap;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::spectra::Chain;
use crate::algebra::fields::field::Rationals;
use crate::algebra::flint::factor;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::shifted;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// An exceptional curve.
struct Divisor {
    /// The order of f along it.
    multiplicity: u64,
    /// The order of dx dy along it, plus 1.
    log_discrepancy: u64,
    /// The order along it of the image of a curve that crosses it at a general point.
    curvette_order: u64,
    /// x and y, in a chart where it is the zeros of the first coordinate.
    chart: [Polynomial; 2],
    /// The numbers of the divisors that meet it.
    neighbours: Vec<usize>,
    /// How many branches of the curve meet it.
    branches: u64,
}

/// An infinitely near point of the curve, at the origin of a chart.
struct Point {
    /// The curve's strict transform, or generators of an ideal's weak transform.
    transform: Vec<Polynomial>,
    /// For each coordinate, the divisor on which it vanishes.
    axes: [Option<usize>; 2],
    /// If there are two, the order along either of a curvette of the other; else 0.
    mutual_order: u64,
    /// x and y there.
    chart: [Polynomial; 2],
}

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

#[derive(Default)]
pub struct DualGraph {
    divisors: Vec<Divisor>,
}

impl DualGraph {
    /// f must have an isolated singular point at the origin. It is `None` if a point has to be
    /// blown up that is not rational.
    pub fn of(f: &Polynomial, budget: &Budget) -> Result<Option<Self>> {
        let curve = f.terms().iter().filter(|(monomial, _)| !monomial.is_one()).cloned().collect();
        Self::resolving(vec![curve], budget)
    }

    /// The graph of the product of two general members of an ideal that vanishes at the origin, but
    /// only for its `curvettes`. It is `None` too if the origin is no isolated zero.
    pub fn of_ideal(generators: &[Polynomial], budget: &Budget) -> Result<Option<Self>> {
        debug_assert!(generators.len() > 1);
        if common_factors(generators)?.iter().any(|(factor, _)| factor.order() > Some(0)) {
            return Ok(None);
        }
        let mut graph = Self::resolving(generators.to_vec(), budget)?;
        for divisor in graph.iter_mut().flat_map(|graph| &mut graph.divisors) {
            divisor.multiplicity *= 2;
        }
        Ok(graph)
    }

    fn resolving(transform: Vec<Polynomial>, budget: &Budget) -> Result<Option<Self>> {
        let mut graph = Self::default();
        let chart = [0, 1].map(|variable| Polynomial::variable(2, variable));
        let mut waiting = vec![Point { transform, axes: [None; 2], mutual_order: 0, chart }];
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
        let Point { transform, .. } = point;
        let order = transform.iter().filter_map(Polynomial::order).min();
        let order = order.expect("the curve is not zero") as u32;
        let terms = transform.iter().flat_map(Polynomial::terms).count();
        budget.spend(cost::FACTORING * transform.len() + cost::RATIONAL * terms)?;
        let through = |of: fn(&Divisor) -> u64| -> u64 {
            point.axes.iter().flatten().map(|&old| of(&self.divisors[old])).sum()
        };
        let blown_up = |axis: usize| {
            let pulled_back = |m: &Monomial| m.with_exponent(axis, m.degree() as u32);
            point.chart.each_ref().map(|coordinate| coordinate.map_monomials(pulled_back))
        };
        let divisor = Divisor {
            multiplicity: u64::from(order) + through(|old| old.multiplicity),
            log_discrepancy: 2 + through(|old| old.log_discrepancy - 1),
            curvette_order: 1 + through(|old| old.curvette_order) + 2 * point.mutual_order,
            chart: blown_up(0),
            neighbours: Vec::new(),
            branches: 0,
        };
        let new = self.divisors.len();
        self.divisors.push(divisor);

        // In each chart, the new divisor is one axis, and the other axis is what it was.
        let charts = [0, 1].map(|axis| -> Vec<Polynomial> {
            let divided = |m: &Monomial| m.with_exponent(axis, m.degree() as u32 - order);
            transform.iter().map(|g| g.map_monomials(divided)).collect()
        });
        let mut points = Vec::new();
        for (axis, chart) in charts.iter().enumerate() {
            let mut axes = point.axes;
            axes[axis] = Some(new);
            if chart.iter().all(|g| g.order() > Some(0)) {
                let mutual_order = axes[1 - axis]
                    .map_or(0, |old| self.divisors[old].curvette_order + point.mutual_order);
                points.push(Point {
                    transform: chart.clone(),
                    axes,
                    mutual_order,
                    chart: blown_up(axis),
                });
            } else if let Some(old) = axes[1 - axis] {
                self.divisors[old].neighbours.push(new);
                self.divisors[new].neighbours.push(old);
            }
        }
        let [chart, _] = charts;
        let on_divisor =
            |g: &Polynomial| g.terms().iter().filter(|(m, _)| m[0] == 0).cloned().collect();
        let restrictions: Vec<Polynomial> = chart.iter().map(on_divisor).collect();
        let fixed = common_factors(&restrictions)?;
        // An ideal's general members have further branches, where the restrictions differ.
        let highest = restrictions.iter().map(Polynomial::degree).max().unwrap_or(0);
        let degrees = fixed.iter().map(|(tangents, count)| tangents.degree() * *count as u64);
        self.divisors[new].branches += 2 * (highest - degrees.sum::<u64>());
        for (tangents, count) in fixed {
            match tangents.terms() {
                [_origin] => {}
                _ if count == 1 && chart.len() == 1 => {
                    self.divisors[new].branches += tangents.degree()
                }
                [(_, constant), (_, leading)] if tangents.degree() == 1 => {
                    let slope = -Rational::from(constant / leading);
                    let centred = |polynomial: &Polynomial| -> Result<Polynomial> {
                        let terms = shifted(&Rationals, polynomial.terms(), 1, &slope, budget)?;
                        Ok(terms.into_iter().collect())
                    };
                    let [x, y] = &self.divisors[new].chart;
                    points.push(Point {
                        transform: chart.iter().map(centred).collect::<Result<_>>()?,
                        axes: [Some(new), None],
                        mutual_order: 0,
                        chart: [centred(x)?, centred(y)?],
                    });
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(points))
    }

    /// For 0 < a < 1, take the divisors whose multiplicity times a is an integer. The number a - 1
    /// occurs as often as the fractional parts of a times their neighbours' multiplicities add up to,
    /// less the number of connected components of their union. A branch has multiplicity 1.
    ///
    /// The Jordan blocks of size 2 are the cycles in the dual graph of the semistable reduction. There
    /// is one for each edge within that union, less one for each divisor with all its edges in it.
    pub fn chains(&self, budget: &Budget) -> Result<Vec<Chain>> {
        #[derive(Default)]
        struct Counts {
            numbers: i64,
            cycles: i64,
        }
        let mut counts: BTreeMap<Rational, Counts> = BTreeMap::new();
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
                    .filter(|(other, order)| **other < number && k * u128::from(*order) % m == 0)
                    .count() as i64;
                let numbers = fractional_parts as i64 - 1 + inner_edges;
                let cycles = inner_edges - i64::from(fractional_parts == 0);
                if numbers != 0 || cycles != 0 {
                    let a = Rational::from((Integer::from(k), Integer::from(m)));
                    let counts = counts.entry(a).or_default();
                    counts.numbers += numbers;
                    counts.cycles += cycles;
                }
            }
        }
        let dimension = |count: i64| u32::try_from(count).expect("a dimension is not negative");
        let branches: u64 = self.divisors.iter().map(|divisor| divisor.branches).sum();
        let mut chains = vec![Chain { start: 0.into(), length: 1, count: branches as u32 - 1 }];
        for (a, Counts { numbers, cycles }) in counts {
            let start = a - 1u32;
            let count = dimension(numbers - cycles);
            chains.push(Chain { start: -start.clone(), length: 1, count });
            chains.push(Chain { start: start.clone(), length: 1, count });
            chains.push(Chain { start, length: 2, count: dimension(cycles) });
        }
        Ok(chains)
    }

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

/// The irreducible factors of the greatest common divisor, with their multiplicities.
fn common_factors(polynomials: &[Polynomial]) -> Result<Vec<(Polynomial, usize)>> {
    let mut common: Option<Vec<(Polynomial, usize)>> = None;
    for polynomial in polynomials.iter().filter(|polynomial| !polynomial.is_zero()) {
        let own = factor(polynomial)?;
        let shared = |(known, count): (Polynomial, usize)| {
            let same = own.iter().find(|(other, _)| other.primitive() == known.primitive())?;
            Some((known, count.min(same.1)))
        };
        common = Some(match common {
            Some(before) => before.into_iter().filter_map(shared).collect(),
            None => own,
        });
    }
    Ok(common.unwrap_or_default())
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

impl Point {
    /// The divisor, if there is just one here and a smooth branch crosses it transversally.
    fn only_crossed_divisor(&self) -> Option<usize> {
        let (divisor, along) = match self.axes {
            [Some(divisor), None] => (divisor, 1),
            [None, Some(divisor)] => (divisor, 0),
            _ => return None,
        };
        let linear = Monomial::variable(2, along);
        let [curve] = &self.transform[..] else { return None };
        curve.terms().iter().any(|(m, _)| *m == linear).then_some(divisor)
    }
}
