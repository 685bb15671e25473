use rand::prelude::*;

use super::calculation::{Calculation, Operation, integral};
use super::ideal::Ideal;
use super::ring::PolynomialRing;
use crate::algebra::fields::field::Rationals;
use crate::algebra::fields::primes::random_prime;
use crate::algebra::groebner::Ring;
use crate::algebra::lifting::{Computation, lift_with};
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::syntax::read_for_tests;

#[test]
fn minimal_primes_recover_the_primes_that_an_ideal_was_made_from() {
    let budget = Budget::unlimited();
    let ring = PolynomialRing::new(vec![1; 3], Proof::IfCheap, &budget);
    // None contains another. The last two need a linear form, as no coordinate separates their points.
    let primes: Vec<Ideal> = [
        &["x^2+y^2+z^2-1"][..],
        &["x-y^2", "z-y^3"],
        &["x*z-y^2", "x^3-y*z", "z^2-x^2*y"],
        &["x^2+1", "y-2"],
        &["x^2-2", "y-x", "z-5"],
        &["x^2-2", "y+x", "z-5"],
        &["x^2-3", "y^2-2", "z-7"],
    ]
    .iter()
    .map(|texts| ring.ideal(&read_for_tests("x,y,z", texts)).unwrap())
    .collect();
    let mut random = StdRng::seed_from_u64(7);
    for _ in 0..25 {
        let chosen: Vec<&Ideal> = primes.choose_multiple(&mut random, 3).collect();
        let first = chosen[0].generators();
        let rest = ring.intersection(&chosen[1..]).unwrap().generators();
        let squares =
            first.iter().enumerate().map(|(i, g)| if i == 0 { g.times(g) } else { g.clone() });
        let products: Vec<_> = squares.flat_map(|g| rest.iter().map(move |h| g.times(h))).collect();
        let found = ring.minimal_primes(&ring.ideal(&products).unwrap()).unwrap();
        let mut expected: Vec<Ideal> = chosen.into_iter().cloned().collect();
        expected.sort();
        assert_eq!(found, expected);
    }
    let split = ring.ideal(&read_for_tests("x,y,z", &["x^2-2", "y^2-2", "z-5"])).unwrap();
    assert_eq!(ring.minimal_primes(&split).unwrap().len(), 2);
}

#[test]
fn linkage_finds_the_components_that_the_general_method_finds() {
    let budget = Budget::unlimited();
    let ring = PolynomialRing::new(vec![1; 3], Proof::IfCheap, &budget);
    for (surface, other, at_least) in [
        // Tangent along a twisted cubic, and with further curves in common.
        ("(y-x^2)*(z+1)+z-x^3", "(z-x^3)^2+y*(y-x^2)^2", 2),
        // Each projection contracts a line.
        ("x*y*z^2+x*z+y*z+x*y", "x*y*z", 3),
        // Each projection is two to one.
        ("x^4+y^2+z^2-3", "x^2+y^4-z^2", 1),
        ("x^4+y^4+z^4-1", "(x^4+y^4+z^4-1)*x", 1),
        ("x^4+y^4+z^4-1", "x^4+y^4+z^4-2", 0),
    ] {
        let prime = ring.ideal(&read_for_tests("x,y,z", &[surface])).unwrap();
        let other = read_for_tests("x,y,z", &[other]);
        let expected = ring.minimal_primes(&ring.sum(&prime, &other).unwrap()).unwrap();
        assert_eq!(ring.components_within(&prime, &other).unwrap(), expected, "{surface}");
        assert!(expected.len() >= at_least, "{surface}");
    }
}

#[test]
fn a_traced_run_in_lanes_lifts_the_exact_basis() {
    let budget = Budget::unlimited();
    let katsura =
        ["w+2*x+2*y+2*z-1", "w^2+2*x^2+2*y^2+2*z^2-w", "2*w*x+2*x*y+2*y*z-x", "x^2+2*w*y+2*x*z-y"];
    let generators = integral(&read_for_tests("w,x,y,z", &katsura));
    let ring = &Ring::degrevlex(4);
    let calculation = Calculation { ring, generators, operation: Operation::Basis };
    let exact = calculation.run(&Rationals, &budget).unwrap();
    for tape_room in [0, usize::MAX] {
        assert_eq!(lift_with(&calculation, &mut random_prime, tape_room, &budget).unwrap(), exact);
    }
}
