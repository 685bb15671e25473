//! The resolution of a plane curve or of an ideal of the plane, by blowing up rational points.

use rug::Rational;

use crate::algebra::fields::field::Rationals;
use crate::algebra::flint::factor;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::shifted;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// An ideal is resolved as the product of so many general members. That has at c < 1 the multiplier
/// ideal which the ideal has at so many times c.
pub const GENERAL_MEMBERS: u64 = 2;

/// An exceptional curve.
pub struct Divisor {
    /// The order of f along it.
    pub multiplicity: u64,
    /// The order of dx dy along it, plus 1.
    pub log_discrepancy: u64,
    /// The order along it of the image of a curve that crosses it at a general point.
    pub curvette_order: u64,
    /// x and y, in a chart where it is the zeros of the first coordinate.
    pub chart: [Polynomial; 2],
    /// The numbers of the divisors that meet it.
    pub neighbours: Vec<usize>,
    /// How many branches of the curve meet it.
    pub branches: u64,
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

#[derive(Default)]
pub struct DualGraph {
    pub(super) divisors: Vec<Divisor>,
}

impl DualGraph {
    /// f must have an isolated singular point at the origin. It is `None` if a point has to be
    /// blown up that is not rational.
    pub fn of(f: &Polynomial, budget: &Budget) -> Result<Option<Self>> {
        let curve = f.terms().iter().filter(|(monomial, _)| !monomial.is_one()).cloned().collect();
        Self::resolving(vec![curve], budget)
    }

    /// The graph of the product of `GENERAL_MEMBERS` of an ideal that vanishes at the origin, but only
    /// for its `curvettes`. It is `None` too if the origin is no isolated zero.
    pub fn of_ideal(generators: &[Polynomial], budget: &Budget) -> Result<Option<Self>> {
        debug_assert!(generators.len() > 1);
        if common_factors(generators)?.iter().any(|(factor, _)| factor.order() > Some(0)) {
            return Ok(None);
        }
        let mut graph = Self::resolving(generators.to_vec(), budget)?;
        for divisor in graph.iter_mut().flat_map(|graph| &mut graph.divisors) {
            divisor.multiplicity *= GENERAL_MEMBERS;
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

    /// Adds a divisor, and gives the curve's points on it that may need more. It is `None` if one of
    /// those is not rational.
    fn blow_up(&mut self, point: &Point, budget: &Budget) -> Result<Option<Vec<Point>>> {
        let terms = point.transform.iter().flat_map(Polynomial::terms).count();
        budget.spend(cost::FACTORING * point.transform.len() + cost::RATIONAL * terms)?;
        let new = self.divisors.len();
        self.divisors.push(self.divisor_over(point));

        // The first chart has all the new divisor's points but the origin of the second.
        let transforms = [0, 1].map(|axis| point.transform_in(axis));
        let others = self.points_off_axes(new, &transforms[0], budget)?;
        let Some(others) = others else { return Ok(None) };
        let mut points = Vec::new();
        for (axis, transform) in transforms.into_iter().enumerate() {
            // In each chart, the new divisor is one axis, and the other axis is what it was.
            let mut axes = point.axes;
            axes[axis] = Some(new);
            let old = axes[1 - axis];
            if transform.iter().all(|g| g.order() > Some(0)) {
                let mutual_order =
                    old.map_or(0, |old| self.divisors[old].curvette_order + point.mutual_order);
                points.push(Point { transform, axes, mutual_order, chart: point.chart_in(axis) });
            } else if let Some(old) = old {
                self.divisors[old].neighbours.push(new);
                self.divisors[new].neighbours.push(old);
            }
        }
        points.extend(others);
        Ok(Some(points))
    }

    /// It has no neighbours or branches yet.
    fn divisor_over(&self, point: &Point) -> Divisor {
        let through = |of: fn(&Divisor) -> u64| -> u64 {
            point.axes.iter().flatten().map(|&old| of(&self.divisors[old])).sum()
        };
        Divisor {
            multiplicity: point.order() + through(|old| old.multiplicity),
            log_discrepancy: 2 + through(|old| old.log_discrepancy - 1),
            curvette_order: 1 + through(|old| old.curvette_order) + 2 * point.mutual_order,
            chart: point.chart_in(0),
            neighbours: Vec::new(),
            branches: 0,
        }
    }

    /// Where the transform meets a divisor in its chart, away from the origin. Branches that cross it
    /// transversally are counted, and the other points are returned, if they are rational.
    fn points_off_axes(
        &mut self,
        number: usize,
        transform: &[Polynomial],
        budget: &Budget,
    ) -> Result<Option<Vec<Point>>> {
        let divisor = &mut self.divisors[number];
        let on_divisor =
            |g: &Polynomial| g.terms().iter().filter(|(m, _)| m[0] == 0).cloned().collect();
        let restrictions: Vec<Polynomial> = transform.iter().map(on_divisor).collect();
        let fixed = common_factors(&restrictions)?;
        // An ideal's general members have further branches, where the restrictions differ.
        let highest = restrictions.iter().map(Polynomial::degree).max().unwrap_or(0);
        let degrees = fixed.iter().map(|(tangents, count)| tangents.degree() * *count as u64);
        divisor.branches += GENERAL_MEMBERS * (highest - degrees.sum::<u64>());

        let is_curve = transform.len() == 1;
        let mut points = Vec::new();
        for (tangents, count) in fixed {
            match tangents.terms() {
                [_origin] => {}
                _ if is_curve && count == 1 => divisor.branches += tangents.degree(),
                [(_, constant), (_, leading)] if tangents.degree() == 1 => {
                    let slope = -Rational::from(constant / leading);
                    let centred = |polynomial: &Polynomial| -> Result<Polynomial> {
                        let terms = shifted(&Rationals, polynomial.terms(), 1, &slope, budget)?;
                        Ok(terms.into_iter().collect())
                    };
                    let [x, y] = &divisor.chart;
                    points.push(Point {
                        transform: transform.iter().map(centred).collect::<Result<_>>()?,
                        axes: [Some(number), None],
                        mutual_order: 0,
                        chart: [centred(x)?, centred(y)?],
                    });
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(points))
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

impl Point {
    /// The transform's multiplicity here.
    fn order(&self) -> u64 {
        self.transform.iter().filter_map(Polynomial::order).min().expect("the curve is not zero")
    }

    /// x and y, in the chart of the blow-up where this coordinate vanishes on the new divisor.
    fn chart_in(&self, axis: usize) -> [Polynomial; 2] {
        let pulled_back = |m: &Monomial| m.with_exponent(axis, m.degree() as u32);
        self.chart.each_ref().map(|coordinate| coordinate.map_monomials(pulled_back))
    }

    /// The transform in that chart.
    fn transform_in(&self, axis: usize) -> Vec<Polynomial> {
        let order = self.order();
        let divided = |m: &Monomial| m.with_exponent(axis, (m.degree() - order) as u32);
        self.transform.iter().map(|g| g.map_monomials(divided)).collect()
    }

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
