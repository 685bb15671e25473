use std::collections::BTreeMap;

use rand::prelude::*;
use rug::{Integer, Rational};

use super::f4::groebner_basis;
use super::operations::*;
use super::ring::{Ring, Selection};
use crate::algebra::fields::field::Rationals;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::monomial::{Monomial, divides, lcm, quotient as divide};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::fraction;
use crate::runtime::budget::Budget;
use crate::syntax::read_for_tests;

/// The product by Leibniz's formula, with nothing of the engine in it.
fn product(ring: &Ring, left: &Monomial, right: &[(Monomial, Rational)]) -> Terms<Rational> {
    let mut terms: Vec<_> =
        right.iter().map(|(m, c)| (left.times(m), m.clone(), c.clone())).collect();
    for rule in &ring.commutators {
        let expand = |(product, right, c): &(Monomial, Monomial, Rational)| {
            let (d, x) = (left[rule.operator], right[rule.variable]);
            let term = |k: u32| {
                let ways = Integer::from(d).binomial(k)
                    * Integer::from(x).binomial(k)
                    * Integer::from(Integer::factorial(k));
                let lowered = product.with_exponent(rule.operator, product[rule.operator] - k);
                (
                    lowered.with_exponent(rule.variable, product[rule.variable] - k),
                    right.clone(),
                    ways * c.clone(),
                )
            };
            (0..=d.min(x)).map(term).collect::<Vec<_>>()
        };
        terms = terms.iter().flat_map(expand).collect();
    }
    terms.into_iter().map(|(monomial, _, c)| (monomial, c)).collect::<Polynomial>().into_terms()
}

fn reduces_to_zero(ring: &Ring, terms: Terms<Rational>, basis: &[Terms<Rational>]) -> bool {
    let mut rest: BTreeMap<Vec<u32>, (Monomial, Rational)> = BTreeMap::new();
    let mut adding = (terms, Rational::from(1));
    loop {
        for (monomial, c) in adding.0 {
            rest.entry(ring.key(&monomial)).or_insert((monomial, 0.into())).1 += c * &adding.1;
        }
        rest.retain(|_, term| term.1 != 0);
        let Some((lead, c)) = rest.values().next_back() else { return true };
        let Some(reducer) = basis.iter().find(|g| divides(&g[0].0, lead)) else { return false };
        adding = (product(ring, &divide(lead, &reducer[0].0), reducer), -c.clone());
    }
}

#[test]
fn every_s_pair_and_generator_reduces_to_zero() {
    let (mut random, budget) = (StdRng::seed_from_u64(6), Budget::unlimited());
    let mut proper = [0, 0];
    for round in 0..400 {
        let weights = (0..4).map(|_| random.random_range(1..3)).collect();
        let mut sequence = [0, 1, 2, 3];
        sequence.shuffle(&mut random);
        let selection = if random.random() { Selection::Sugar } else { Selection::Normal };
        let mut ring = Ring::graded(weights).with_sequence(sequence).with_selection(selection);
        if round % 2 == 1 {
            ring = ring.with_derivative(2, 0).with_derivative(3, 1);
        }
        if round % 3 == 0 {
            ring = ring.eliminating(|variable| variable == 2);
        }
        let mut generator = |_| {
            let mut term = |_| {
                (
                    (0..4).map(|_| random.random_range(0..5) / 2).collect(),
                    random.random_range(1..4).into(),
                )
            };
            (0..2).map(&mut term).collect::<Polynomial>().into_terms()
        };
        let generators: Vec<_> = (0..3 - round % 2).map(&mut generator).collect();
        let attempt = |budget: &Budget| groebner_basis(&Rationals, &ring, &generators, budget);
        let Some(basis) = budget.within(300_000, attempt).unwrap() else { continue };
        proper[round % 2] += usize::from(basis.len() > 1);
        assert!(generators.iter().all(|g| reduces_to_zero(&ring, g.clone(), &basis)));
        for (i, a) in basis.iter().enumerate() {
            for b in &basis[..i] {
                let multiple = |g: &Terms<Rational>| {
                    product(&ring, &divide(&lcm(&a[0].0, &b[0].0), &g[0].0), g)
                };
                let difference =
                    multiple(a).into_iter().chain(multiple(b).into_iter().map(|(m, c)| (m, -c)));
                assert!(reduces_to_zero(&ring, difference.collect(), &basis), "{generators:?}");
            }
        }
        // The vector kernel gives the image of the exact basis.
        let field = SmallField::new(2_147_483_647);
        let image = |all: &[Terms<Rational>]| -> Vec<Terms<u32>> {
            all.iter()
                .map(|g| g.iter().map(|(m, c)| (m.clone(), fraction(&field, c))).collect())
                .collect()
        };
        assert_eq!(
            groebner_basis(&field, &ring, &image(&generators), &budget).unwrap(),
            image(&basis)
        );
    }
    assert!(proper[0] > 100 && proper[1] > 30, "{proper:?}");
}

#[test]
fn operations_on_ideals() {
    let (ring, budget) = (Ring::degrevlex(3), Budget::unlimited());
    let read = |texts: &[&str]| -> Vec<_> {
        read_for_tests("x,y,z", texts).into_iter().map(Polynomial::into_terms).collect()
    };
    let basis = |texts: &[&str]| groebner_basis(&Rationals, &ring, &read(texts), &budget);
    let (ideal, y) = (read(&["x*y^2", "y^3*(z-1)"]), read(&["y"]).remove(0));
    assert_eq!(quotient(&Rationals, &ring, &ideal, &y, &budget), basis(&["x*y", "y^2*(z-1)"]));
    assert_eq!(saturation(&Rationals, &ring, &ideal, &y, &budget), basis(&["x", "z-1"]));
    assert_eq!(
        saturation(&Rationals, &ring, &ideal, &read(&["x+z^2-1"])[0], &budget),
        basis(&["x*y^2", "y^3"])
    );
    assert_eq!(
        intersection(&Rationals, &ring, [&read(&["x", "y"]), &read(&["x", "z-1"])], &budget),
        basis(&["x", "y*z-y"])
    );
    assert_eq!(
        eliminate(&Rationals, &ring, &read(&["y-x^2", "z-x^3"]), |i| i == 0, &budget),
        basis(&["y^3-z^2"])
    );
    assert_eq!(
        is_in_radical(&Rationals, &ring, &ideal, &read(&["y*(x+z-1)"])[0], &budget),
        Ok(true)
    );
    assert_eq!(is_in_radical(&Rationals, &ring, &ideal, &y, &budget), Ok(false));
    assert_eq!(
        is_origin_isolated(&Rationals, 3, &read(&["x*(z-1)", "y*(z-1)", "z*(z-1)"]), &budget),
        Ok(true)
    );
    assert_eq!(
        is_origin_isolated(&Rationals, 3, &read(&["x-y^2", "(y-z^2)*(1+x)"]), &budget),
        Ok(false)
    );
}
