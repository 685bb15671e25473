//! The weights, the splitting lemma and the resolution, against the lattice of the germ as it is.

use rand::prelude::*;

use super::driver::{CriticalPoint, reduced_roots, spectrum};
use super::germ::Germ;
use super::invariants;
use super::weights::find_weights;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::terms::image;
use crate::algebra::verification::{Proof, Verifier};
use crate::runtime::budget::Budget;
use crate::syntax::read_for_tests;

/// Compares both invariants, and gives the point as the driver prepares it.
fn compare(variables: &str, text: &str) -> CriticalPoint {
    let field = SmallField::new(2_147_483_647);
    let budget = Budget::unlimited();
    let verifier = Verifier::new(Proof::IfCheap);
    let n = variables.split(',').count();
    let f = read_for_tests(variables, &[text]).remove(0);
    let weights = find_weights(&f, n, &budget).unwrap();
    let germ = Germ::new(&field, image(&field, &f.integral()), &weights, &budget).unwrap();
    let spectra = spectrum(&f, n, Proof::IfCheap, &budget).unwrap().value;
    assert_eq!(spectra, invariants::spectrum_of_lattice(&germ).unwrap().spectra, "{text}");
    let roots = reduced_roots(&f, n, &verifier, &budget).unwrap();
    assert_eq!(roots, invariants::reduced_roots(&germ).unwrap(), "{text}");
    CriticalPoint::new(&f, n, &verifier, &budget).unwrap().unwrap()
}

#[test]
fn the_resolution_gives_the_spectrum_of_the_lattice() {
    let chosen = [
        "(x^2+y^3)*(x^3+y^2)",
        "(y^2-x^3)^2-4*x^5*y-x^7",
        "x*y*((x+y)^2+y^5)+1",
        "(x^2+y^2)*((x-y)^2+x^3)",
        "(x^3+y^5+x*y^4)*(x^5+y^3+x^2*y^2)",
        "((2*y-x^2)^2-3*x^5)^2+x^8*y^2*(2*y-x^2)",
    ];
    let drawn = (0..12).map(|seed| {
        let mut random = StdRng::seed_from_u64(seed);
        let [a, b, c] = [(); 3].map(|()| random.random_range(2..5));
        format!("((x+{a}*y)^2+y^{})*((y-{b}*x^2)^2+x^{})", b + 1, c + 3)
    });
    for f in chosen.into_iter().map(String::from).chain(drawn) {
        let graph = compare("x,y", &f).dual_graph(&Budget::unlimited()).unwrap();
        assert!(graph.is_some(), "{f}");
    }
    let irrational = compare("x,y", "(x^2+y^2)^2+x^5");
    assert!(irrational.dual_graph(&Budget::unlimited()).unwrap().is_none());
}

#[test]
fn the_weights_give_the_spectrum_of_the_lattice() {
    for f in ["x^3+y^7+x*y^5", "x^6+y^7+x^4*y^3+x^3*y^5", "x^5+y^5+x^3*y^3", "(x+y^2)^3+y^5"] {
        compare("x,y", f);
    }
    compare("x,y,z", "x^3+y^4+z^5+x*y^2*z+y^2*z^3");
}

#[test]
fn squares_split_off() {
    for seed in 0..4 {
        let c = StdRng::seed_from_u64(seed).random_range(1..9);
        for (f, squares) in [
            (format!("x^3+y^4+(z+{c}*y+x*y)^2"), 1),
            (format!("x^3+y^7+x*y^5+(z+{c}*y^2)^2"), 1),
            (format!("(x+z^2)*(y+{c}*z^2)+z^5+x^3"), 2),
            (format!("x^4+x^2*y^2+y^5+z^2+{c}*z*x*y"), 1),
        ] {
            assert_eq!(compare("x,y,z", &f).squares, squares, "{f}");
        }
    }
}
