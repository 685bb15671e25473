//! The number of branches of a plane curve, by blowing up until its tangents are distinct.

use crate::algebra::coefficients::{NumberField, flattened, specialised};
use crate::algebra::extensions::finite::{Element, Extension};
use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{relabel, shifted};
use crate::algebra::polynomials::univariate::{exact_quotient, repeated_part, to_dense};
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;
use crate::singularity::jets::series::order;

type Numbers = Extension<'static, Rationals>;
type Curve = Terms<Element<Rationals>>;

/// An infinitely near point of the curve, at the origin of a chart.
struct Point {
    curve: Curve,
    /// At least its Milnor number, so that the jet of one degree more determines the curve.
    milnor_bound: usize,
}

/// The origin must be an isolated singular point of f, or a smooth one.
pub fn branches(
    f: &Polynomial,
    numbers: &NumberField,
    milnor_number: usize,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<usize> {
    let field = numbers.exact(budget)?;
    let curve = specialised(&field, f.terms(), 2, field.generators(), budget)?;
    Resolution { numbers, field: &field, verifier, budget }
        .count(Point { curve, milnor_bound: milnor_number })
}

struct Resolution<'a> {
    numbers: &'a NumberField,
    field: &'a Numbers,
    verifier: &'a Verifier,
    budget: &'a Budget,
}

impl Resolution<'_> {
    fn count(&self, point: Point) -> Result<usize> {
        let mut branches = 0;
        let mut waiting = vec![point];
        while let Some(point) = waiting.pop() {
            branches += self.blow_up(point, &mut waiting)?;
        }
        Ok(branches)
    }

    /// Gives the number of branches that need no more blow-ups over this field.
    fn blow_up(
        &self,
        Point { mut curve, milnor_bound }: Point,
        waiting: &mut Vec<Point>,
    ) -> Result<usize> {
        let field = self.field;
        self.budget.spend(cost::ROW + cost::TERM * curve.len())?;
        curve.retain(|(monomial, _)| monomial.degree() <= milnor_bound as u64 + 1);
        let m = order(&curve).expect("the curve is determined by this jet") as usize;
        if m == 1 {
            return Ok(1);
        }
        // The Milnor numbers on the divisor add up to mu - m(m-1) + (the number of tangents) - 1.
        let milnor_bound = milnor_bound - (m - 1) * (m - 1);
        let chart = |axis: usize| {
            relabel(&curve, |monomial| {
                monomial.with_exponent(axis, (monomial.degree() - m as u64) as u32)
            })
        };
        let first_chart = chart(0);
        let on_divisor: Curve =
            first_chart.iter().filter(|(monomial, _)| monomial[0] == 0).cloned().collect();
        let slopes = to_dense(field, &on_divisor, 1);
        // The other chart holds the vertical tangent, if there is one.
        if slopes.len() <= m {
            waiting.push(Point { curve: chart(1), milnor_bound });
        }

        self.budget.spend(m * m * field.cost(&slopes[slopes.len() - 1]))?;
        let repeated = repeated_part(field, &slopes);
        // Its roots are the slopes of the multiple tangents, each once.
        let multiple = exact_quotient(field, &repeated, &repeated_part(field, &repeated));
        let simple_tangents = slopes.len() - repeated.len() - (multiple.len() - 1);
        let further = match &multiple[..] {
            [_] => 0,
            [constant, _] => {
                let curve = shifted(field, &first_chart, 1, &field.neg(constant), self.budget)?;
                waiting.push(Point { curve, milnor_bound });
                0
            }
            _ => self.at_each_root(&first_chart, &multiple, milnor_bound)?,
        };
        Ok(simple_tangents + further)
    }

    /// The branches through the points (0, t) for all the roots t. Conjugate points have equally many.
    fn at_each_root(
        &self,
        curve: &Curve,
        polynomial: &[Element<Rationals>],
        milnor_bound: usize,
    ) -> Result<usize> {
        let Self { numbers, verifier, budget, .. } = *self;
        let count = numbers.generators;
        let in_t: Curve =
            (0..).zip(polynomial).map(|(i, c)| (Monomial::power(1, 0, i), c.clone())).collect();
        let mut equations = numbers.relations_after(1);
        equations.push(flattened(self.field, &in_t, count).into_iter().collect());
        let ring = PolynomialRing::new(vec![1; 1 + count], verifier.proof(), budget);
        let primes = ring.minimal_primes(&ring.ideal(&equations)?)?;
        verifier.include(ring.verification());

        let curve = flattened(self.field, curve, count);
        let mut branches = 0;
        for prime in primes {
            let larger = NumberField { generators: 1 + count, relations: prime.generators() };
            let field = larger.exact(budget)?;
            let (root, old) = field.generators().split_at(1);
            let curve = specialised(&field, &curve, 2, old, budget)?;
            let curve = shifted(&field, &curve, 1, &root[0], budget)?;
            let resolution = Resolution { numbers: &larger, field: &field, verifier, budget };
            let conjugates = field.degree() / self.field.degree();
            branches += conjugates * resolution.count(Point { curve, milnor_bound })?;
        }
        Ok(branches)
    }
}
