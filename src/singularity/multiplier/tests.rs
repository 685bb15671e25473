//! Each short cut, against the annihilator.

use rug::Rational;

use super::driver::{continued, multiplier_ideals};
use super::operators::by_annihilator;
use super::subject::Subject;
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::singularity::bfunction::Reach;
use crate::syntax::read_for_tests;

fn compare(variables: &str, generators: &[&str], reach: Reach, below: u32) {
    let budget = Budget::unlimited();
    let n = variables.split(',').count();
    let subject =
        Subject { generators: read_for_tests(variables, generators), variables: n, reach };
    let ring = PolynomialRing::new(vec![1; n], Proof::IfCheap, &budget);
    let below = Rational::from(below);
    let first = by_annihilator(&subject, &subject.skoda_exponent().into(), &ring, &budget).unwrap();
    let general = continued(first, &subject, &below, &ring, &budget).unwrap();
    let found = multiplier_ideals(&subject, &below, Proof::IfCheap, &budget).unwrap().value;
    assert!(!found.jumps.is_empty(), "{generators:?}");
    assert_eq!(found, general, "{generators:?}");
}

#[test]
fn newton_polyhedra() {
    compare("x,y", &["x^5", "x^2*y", "y^4"], Reach::Global, 3);
    compare("x,y,z", &["x^2*y", "y^2*z", "x*z^2"], Reach::Global, 3);
    compare("x,y", &["x^2+y^3", "x*y^2"], Reach::Origin, 3);
    compare("x,y,z", &["x^2*y^3+z^3*x"], Reach::Global, 2);
    compare("x,y", &["x^4+y^5+x^2*y^3"], Reach::Origin, 1);
}

#[test]
fn resolutions() {
    for f in ["(y-x^2)^3-2*x^7", "(x+2*y)^2*(x-y)^2+x^5", "((2*x-y)^2+x^3)*(x+y)*y"] {
        compare("x,y", &[f], Reach::Origin, 1);
    }
}

#[test]
fn lattices() {
    compare("x,y", &["(x^2+y^2)^2+x^5"], Reach::Origin, 1);
    compare("x,y,z", &["(x+y)^3+y^4+z^4"], Reach::Origin, 1);
    compare("x,y,z", &["(z+x)^2+(x+y^2)^3+y^7"], Reach::Origin, 1);
}

#[test]
fn several_points() {
    for f in ["(x^2-y^2)*(x^2-1)*(y^2-1)", "(x^2-2)^3+y^4", "(y-x)^3+(x^2+1)^2*(x-1)^4"] {
        compare("x,y", &[f], Reach::Global, 2);
    }
}

#[test]
fn powers_and_needless_parts() {
    compare("x,y,z", &["((x+z)^2-z^3)^2"], Reach::Global, 2);
    compare("x,y,z", &["x+y^2", "z^2", "z*(x+y^2)"], Reach::Global, 3);
}
