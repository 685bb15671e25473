//! Each short cut, against the general method, and the two forms of that against each other.

use rug::Rational;

use super::b_function;
use super::combination::Combination;
use super::driver::{continued, multiplier_ideals};
use super::operators::{by_annihilator, by_graph};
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
    let bound = subject.skoda_exponent().into();
    let method = if subject.as_principal().is_some() { by_annihilator } else { by_graph };
    let first = method(&subject, &bound, &ring, &budget).unwrap();
    let general = continued(first, &subject, &below, &ring, &budget).unwrap();
    let found = multiplier_ideals(&subject, &below, Proof::IfCheap, &budget).unwrap().value;
    assert!(!found.jumps.is_empty(), "{generators:?}");
    assert_eq!(found, general, "{generators:?}");
}

#[test]
fn newton_polyhedra() {
    compare("x,y", &["x^3", "x*y", "y^4"], Reach::Global, 3);
    compare("x,y,z", &["x*y", "y*z", "x*z"], Reach::Global, 3);
    compare("x,y", &["x^2+y^3", "x*y"], Reach::Origin, 3);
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
fn base_points_of_plane_ideals() {
    compare("x,y", &["(x+y)^2", "y^3"], Reach::Origin, 3);
    compare("x,y", &["(x-y)^2", "y^2*(y-1)"], Reach::Global, 2);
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

#[test]
fn a_polynomials_graph_agrees_with_its_annihilator() {
    let budget = Budget::unlimited();
    let ring = PolynomialRing::new(vec![1; 2], Proof::IfCheap, &budget);
    for (f, reach) in [("x^2*(x+y^2)^3", Reach::Global), ("x^2*y*(x-1)^3", Reach::Origin)] {
        let subject = Subject { generators: read_for_tests("x,y", &[f]), variables: 2, reach };
        let values = [by_graph, by_annihilator].map(|method| {
            let found = method(&subject, &1.into(), &ring, &budget).unwrap();
            found.jumps.into_iter().map(|jump| jump.value).collect::<Vec<_>>()
        });
        assert!(!values[0].is_empty() && values[0] == values[1], "{f}: {values:?}");
    }
}

#[test]
fn coefficients_that_are_too_large_for_one_prime() {
    compare("x,y", &["(1234567*x+7654321*y)^2*x^3"], Reach::Global, 1);
}

#[test]
fn an_ideals_graph_and_its_combination_have_one_b_function() {
    let budget = Budget::unlimited();
    let origin = [Rational::new(), Rational::new()];
    for texts in [&["x^2+y^3", "x*y"][..], &["x^2*(x-1)", "y^2"], &["x*y*(x-1)", "y^2*(x-1)^2"]] {
        let generators = read_for_tests("x,y", texts);
        for (reach, point) in [(Reach::Global, None), (Reach::Origin, Some(&origin[..]))] {
            let expected =
                Combination::new(&generators, 2).b_function(point, Proof::IfCheap, &budget);
            let subject = Subject { generators: generators.clone(), variables: 2, reach };
            let found = b_function::by_graph(&subject, Proof::IfCheap, &budget);
            assert_eq!(found.unwrap().value, expected.unwrap().value, "{texts:?}");
        }
    }
}
