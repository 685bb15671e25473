//! Specialisation modulo a prime, where algebraic strata such as 4a^3 + 27 = 0 have points too.

use super::family::Family;
use super::strata::stratify;
use crate::algebra::extensions::rational_functions::Fraction;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{collect, evaluate, rational_image};
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::singularity::cohomology::dual_over;
use crate::syntax::read_for_tests;

const PRIME: u32 = 307;

/// A point of the plane of parameters, modulo the prime.
struct Point {
    field: SmallField,
    parameters: [u32; 2],
}

impl Point {
    fn value(&self, polynomial: &Polynomial) -> u32 {
        evaluate(&self.field, &rational_image(&self.field, polynomial.terms()), &self.parameters)
    }

    fn member(&self, generator: &Polynomial) -> Terms<u32> {
        let term = |(monomial, c): (Monomial, u32)| {
            let (x, a) = monomial.split_at(2);
            (x.into(), evaluate(&self.field, &[(a.into(), c)], &self.parameters))
        };
        collect(&self.field, rational_image(&self.field, generator.terms()).into_iter().map(term))
    }

    fn substitute(&self, formula: &[(Monomial, Fraction)]) -> Terms<u32> {
        let value = |c: &Fraction| {
            let inverse = self.field.inverse(&self.value(&c.denominator));
            self.field.mul(&self.value(&c.numerator), &inverse)
        };
        formula.iter().map(|(m, c)| (m.clone(), value(c))).filter(|(_, c)| *c != 0).collect()
    }
}

/// Each point must lie in one stratum, and the first few in each must have its answer. Returns the
/// number of points in each.
fn check_every_point(generators: Vec<Polynomial>, order: &Order) -> Vec<usize> {
    let field = SmallField::new(PRIME);
    let budget = Budget::unlimited();
    let family = Family {
        generators,
        reduce: Vec::new(),
        order: order.clone(),
        parameters: 2,
        equations: Vec::new(),
        excluded: read_for_tests("a,b", &["1"]),
    };
    let strata = stratify(&family, Proof::IfCheap, &budget).unwrap().value.strata;
    let images = |list: &[Polynomial]| -> Vec<_> {
        list.iter().map(|g| rational_image(&field, g.terms())).collect()
    };
    let equations: Vec<_> = strata.iter().map(|stratum| images(&stratum.set.equations)).collect();
    let excluded: Vec<_> = strata.iter().map(|stratum| images(&stratum.set.excluded)).collect();
    let mut visits = vec![0; strata.len()];
    for parameters in (0..PRIME * PRIME).map(|at| [at / PRIME, at % PRIME]) {
        let vanish =
            |list: &[Terms<u32>]| list.iter().all(|g| evaluate(&field, g, &parameters) == 0);
        let holds = |&at: &usize| vanish(&equations[at]) && !vanish(&excluded[at]);
        let holding: Vec<usize> = (0..strata.len()).filter(holds).collect();
        let [at] = holding[..] else { panic!("{parameters:?} lies in {holding:?}") };
        visits[at] += 1;
        if visits[at] > 20 {
            continue;
        }
        let point = Point { field, parameters };
        let member = family.generators.iter().map(|g| point.member(g)).collect();
        let expected = dual_over(&field, member, order, &budget).unwrap();
        let formulas = strata[at].formulas.as_ref();
        let found = formulas.map(|f| f.basis.iter().map(|g| point.substitute(g)).collect());
        let expected = expected.map(|dual| dual.basis(&field));
        assert_eq!(found, expected, "{:?} at {parameters:?}", family.generators);
    }
    visits
}

#[test]
fn every_point_modulo_a_prime_lies_in_one_stratum_whose_answer_is_its_own() {
    for f in [
        "x^3+a*x*y^3+b*y^4+x*y^4",
        "x^3+a*x^2*y^2+y^6+b*y^7",
        "x^3+a*x*y^2+b*y^3+y^5",
        "x^4+(a^2+b^2)*x^2*y^2+y^4+a*x^5",
    ] {
        let f = read_for_tests("x,y,a,b", &[f]).remove(0);
        let visits = check_every_point(f.gradient(2), &Order::dual_deglex(2));
        assert!(visits.iter().filter(|&&count| count == 0).count() <= 1, "{visits:?}");
    }
}

#[test]
fn so_it_does_where_the_strata_are_curves_of_high_degree() {
    let f = read_for_tests("x,y,a,b", &["x^6+y^6+a*x^4*y^2+b*x^3*y^3+x^2*y^4"]).remove(0);
    let visits = check_every_point(f.gradient(2), &Order::dual_deglex(2));
    assert!(visits.iter().filter(|&&count| count > 100).count() >= 4, "{visits:?}");
}
