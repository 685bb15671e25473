use rand::prelude::*;

use super::ideal::Ideal;
use super::ring::PolynomialRing;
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
