//! Each short cut against the general method, and each route against the others.

use rand::prelude::*;
use rug::Rational;

use super::content::Near;
use super::driver::{Driver, Method, vanishes_at};
use super::factors::{Scope, find_factors, roots_of, with_minus_one};
use super::fourier::global_b_function;
use super::general::{Entrant, Reach, at_two_primes, b_function_modulo, weyl_entrants};
use super::hypersurface::Hypersurface;
use super::initial_ideal::InitialIdeal;
use super::routes::{Plan, Route};
use super::strata::{Locus, stratify};
use super::sums::summands;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::groebner_basis;
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::roots::{RootField, Roots};
use crate::algebra::verification::{Proof, Verification};
use crate::runtime::budget::Budget;
use crate::syntax::read_for_tests;

fn field() -> SmallField {
    SmallField::new(2_147_483_647)
}

fn read(variables: &str, f: &str) -> Hypersurface {
    let f = read_for_tests(variables, &[f]).remove(0);
    Hypersurface::new(f, variables.split(',').count(), None, &Budget::unlimited()).unwrap()
}

/// f must vanish at the point.
fn by_weyl_algebra(hypersurface: &Hypersurface, point: Option<&[Rational]>) -> Roots {
    let scope = point.map_or(Scope::Global, Scope::At);
    let entrants = weyl_entrants(hypersurface);
    let found = at_two_primes(hypersurface, &entrants, scope, &Budget::unlimited());
    with_minus_one(&roots_of(&found.unwrap().unwrap().factors))
}

type Strata = Vec<(Vec<Polynomial>, Vec<Polynomial>, Roots)>;

fn strata_of(hypersurface: &Hypersurface, loci: &[Locus]) -> Strata {
    let budget = Budget::unlimited();
    let ring = PolynomialRing::new(hypersurface.weights.clone(), Proof::IfCheap, &budget);
    let strata = stratify(&ring, loci).unwrap().strata.into_iter();
    strata.map(|stratum| (stratum.set.equations, stratum.set.excluded, stratum.roots)).collect()
}

fn strata_by(hypersurface: &Hypersurface, entrants: &[Entrant]) -> Strata {
    let budget = Budget::unlimited();
    let ring = PolynomialRing::new(hypersurface.weights.clone(), Proof::IfCheap, &budget);
    let found = at_two_primes(hypersurface, entrants, Scope::Everywhere, &budget).unwrap().unwrap();
    let mut loci = found.loci(&ring, &budget).unwrap();
    let zeros = ring.ideal(std::slice::from_ref(&hypersurface.f)).unwrap();
    loci.push(Locus { components: ring.minimal_primes(&zeros).unwrap(), roots: vec![(-1).into()] });
    strata_of(hypersurface, &loci)
}

/// A product of a power of a variable or binomial, and a binomial.
fn random_product(random: &mut StdRng, names: &[&str]) -> String {
    let mut monomial = |degree: usize| {
        (0..degree).map(|_| *names.choose(random).unwrap()).collect::<Vec<_>>().join("*")
    };
    let first = format!("{}+2*{}", monomial(1), monomial(2));
    let second = format!("{}-3*{}", monomial(2), monomial(3));
    format!("({first})^{}*({second})", random.random_range(1..3))
}

#[test]
fn the_fourier_transform_agrees_with_the_weyl_algebra() {
    let chosen = [
        // The slices have the root -3/2, and f has not.
        "x*y*(x+y)*(x+y*z)",
        // These need operators of order two, the removal of torsion, or slices of each size.
        "y^2*(x^3+y^4+x*y^3)",
        "(x^3+y^5)*(x+y)^2",
        "x*y*z*(x+y+z)",
        "(x^2-y^2*z)^2",
        "x^2*y^3*z^4",
        "x^3+y^3+z*x^2*y^2",
        "(x-1)^2*(y^2-x^3)",
        "x^2+y^2*(z^2-2)^3",
    ];
    let drawn = (0..24).map(|seed| {
        random_product(&mut StdRng::seed_from_u64(seed), &["x", "y", "z"][..2 + seed as usize % 2])
    });
    for f in chosen.into_iter().map(String::from).chain(drawn) {
        let hypersurface = read("x,y,z", &f);
        let expected = strata_by(&hypersurface, &weyl_entrants(&hypersurface));
        assert_eq!(strata_by(&hypersurface, &[Entrant::Fourier]), expected, "{f}");
        let global =
            at_two_primes(&hypersurface, &[Entrant::Fourier], Scope::Global, &Budget::unlimited());
        let global = with_minus_one(&roots_of(&global.unwrap().unwrap().factors));
        assert_eq!(global, by_weyl_algebra(&hypersurface, None), "{f}");
    }
}

#[test]
fn products_in_separate_variables_agree_with_the_general_method() {
    let budget = Budget::unlimited();
    let chosen =
        ["(x^2+y^3)*(z^2+w^3)", "(x+z)^2+(y-z)^3", "x^2*(x+y)^2*(z+w+1)^3", "x*y*(x+y)*(x+z)^2"];
    let drawn = (0..6).map(|seed| {
        let product = random_product(&mut StdRng::seed_from_u64(seed), &["x", "y"]);
        format!("{product}*(z-{seed}*x)^2")
    });
    for f in chosen.into_iter().map(String::from).chain(drawn) {
        let hypersurface = read("x,y,z,w", &f);
        let driver = Driver::new(&hypersurface, Proof::IfCheap, &budget);
        for point in [None, Some(&vec![Rational::new(); 4][..])] {
            let short_cut = driver.b_function(point).unwrap();
            assert!(matches!(short_cut.method, Method::Decomposition), "{f}");
            assert_eq!(short_cut.value, by_weyl_algebra(&hypersurface, point), "{f}");
        }
        let loci = driver.loci().unwrap();
        assert!(matches!(loci.method, Method::Decomposition), "{f}");
        let expected = strata_by(&hypersurface, &weyl_entrants(&hypersurface));
        assert_eq!(strata_of(&hypersurface, &loci.value), expected, "{f}");
    }
}

#[test]
fn sums_in_separate_variables_agree_with_the_general_method() {
    let budget = Budget::unlimited();
    let chosen = [
        "x^2*y^2+z^3*w^3",
        "x^3+y^2*z+w^4",
        "x^2*(y-1)^2+z*w^2",
        "x^2*y+x+z^2*w",
        "(x^2-1)^2+y^2*z*w",
    ];
    let drawn = (0..6).map(|seed| {
        let product = random_product(&mut StdRng::seed_from_u64(seed), &["x", "y"]);
        format!("{product}+z^2*w^{}", 1 + seed % 2)
    });
    let origin = vec![Rational::new(); 4];
    let mut short_cuts = 0;
    for f in chosen.into_iter().map(String::from).chain(drawn) {
        let hypersurface = read("x,y,z,w", &f);
        let driver = Driver::new(&hypersurface, Proof::IfCheap, &budget);
        let is_singular = hypersurface.singular_locus().iter().all(|g| vanishes_at(g, &origin));
        for point in [None, is_singular.then_some(&origin[..])] {
            let found = driver.b_function(point).unwrap();
            short_cuts += usize::from(matches!(found.method, Method::Sum));
            let scope = point.map_or(Scope::Global, Scope::At);
            let general = at_two_primes(&hypersurface, &[Entrant::Fourier], scope, &budget);
            let general = with_minus_one(&roots_of(&general.unwrap().unwrap().factors));
            assert_eq!(found.value, general, "{f}");
        }
    }
    assert!(short_cuts >= 18, "{short_cuts}");
    // Neither summand has an Euler field, and the sum is singular where they are not zero.
    let hypersurface = read("x,y,z", "x^2*y^2+1+z^4-2*z^2+x^3*y^3");
    assert!(summands(&hypersurface, &budget).unwrap().is_none());
}

#[test]
fn residues_alone_give_the_b_function_over_q() {
    let budget = Budget::unlimited();
    let origin = vec![Rational::new(); 2];
    for f in ["(x-1)^3*(y^2-x^3)", "(x-2*y)^2*(x^2-y^3)", "x*y-1", "x-y^2"] {
        let hypersurface = read("x,y", f);
        let residues = hypersurface.f_in(&field(), 2);
        for (place, point) in [(Reach::Global, None), (Reach::Origin, Some(&origin[..]))] {
            let expected = hypersurface.b_function(point, Proof::IfCheap, &budget).unwrap().value;
            assert_eq!(
                b_function_modulo(&field(), &residues, 2, place, &budget).unwrap(),
                expected,
                "{f}"
            );
        }
    }
}

#[test]
fn progress_names_the_roots_found_so_far() {
    let hypersurface = read("x,y,z", "x^3-y^2*z^2");
    let budget = Budget::unlimited();
    global_b_function(&field(), &hypersurface, &0.into(), &budget).unwrap();
    assert_eq!(budget.progress().stage, "going through the slices; roots so far: -5/6, -1, -7/6");

    let plan = Plan { route: Route::SYZYGIES, hypersurface: hypersurface.clone() };
    let presentation = plan.present(&field(), &budget).unwrap();
    find_factors(&field(), &hypersurface, &presentation, Scope::Global, &budget).unwrap();
    assert_eq!(budget.progress().stage, "checking the roots; roots so far: -5/6, -7/6, -4/3, -5/3");
}

#[test]
fn cones_over_isolated_singularities_agree_with_the_general_method() {
    let budget = Budget::unlimited();
    let chosen = ["x^3-y^2*z^2", "x^2-y^2*z", "z*(x^2+y^2+z^2)", "z*(y^2*z-x^3)"];
    let drawn = (0..4).map(|seed| {
        let mut random = StdRng::seed_from_u64(seed);
        let [a, b] = [(); 2].map(|()| random.random_range(2..5));
        format!("x*y*z*(x+y+z)*(x+{a}*y+{}*z)", b - 2)
    });
    for f in chosen.into_iter().map(String::from).chain(drawn) {
        let hypersurface = read("x,y,z", &f);
        let loci = Driver::new(&hypersurface, Proof::IfCheap, &budget).loci().unwrap();
        assert!(matches!(loci.method, Method::Cone), "{f}");
        let expected = strata_by(&hypersurface, &weyl_entrants(&hypersurface));
        assert_eq!(strata_of(&hypersurface, &loci.value), expected, "{f}");
    }
}

#[test]
fn the_brieskorn_lattice_agrees_with_the_general_method() {
    let budget = Budget::unlimited();
    for (variables, f) in [
        ("x,y", "x^3+y^7"),
        ("x,y", "x^4+y^5+x*y^4"),
        ("x,y", "x^4+x^2*y^2+y^5"),
        ("x,y", "y*((x+1)*x^3-y^2)"),
        ("x,y", "y^2-(x^2-2)^3*x^2"),
        ("x,y", "(x^2+1)^3+y^4"),
        ("x,y,z", "x^2*y+y^2*z+z^3"),
        ("x,y,z", "x^3+y^3+z^4+x*y*z"),
    ] {
        let hypersurface = read(variables, f);
        let driver = Driver::new(&hypersurface, Proof::IfCheap, &budget);
        let origin = vec![Rational::new(); hypersurface.n];
        let is_zero = |origin: &&[Rational]| vanishes_at(&hypersurface.f, origin);
        for point in [None, Some(&origin[..]).filter(is_zero)] {
            let short_cut = driver.b_function(point).unwrap();
            assert!(matches!(short_cut.method, Method::BrieskornLattice), "{f}");
            assert_eq!(short_cut.value, by_weyl_algebra(&hypersurface, point), "{f}");
        }
    }
}

#[test]
fn irrational_nodes_need_no_prime() {
    for (f, is_proved) in [("(x^2+y^2-3)*(y-x^3)", true), ("(x^2+1)^3+y^4", false)] {
        let found = read("x,y", f).b_function(None, Proof::IfCheap, &Budget::unlimited()).unwrap();
        assert_eq!(found.verification == Verification::Proved, is_proved, "{f}");
        assert_eq!(found.value == [((-1).into(), 2)], is_proved, "{f}");
    }
}

#[test]
fn all_routes_agree_with_and_without_the_short_cut_at_the_origin() {
    let field = field();
    let budget = Budget::unlimited();
    let mut short_cuts = 0;
    for f in [
        "x^3-y^2*z^2",
        "x^2*y^3*z",
        "x*y*z*(x+y+z)",
        "x*y*(x+y)*(x+y*z)",
        "(x^2-y^2*z)^2",
        "x^3+y^4+z^2*x",
    ] {
        let graded = read("x,y,z", f);
        let plain = Hypersurface { is_homogeneous: false, ..graded.reversed() };
        let ideal = InitialIdeal::new(&field, &graded, &budget).unwrap();
        let b = ideal.reduced_b_function(&budget).unwrap();
        let expected = field.guess_roots(&b, graded.expected_roots()).unwrap();
        for (hypersurface, route) in [
            (&graded, Route::SYZYGIES),
            (&graded, Route::InitialIdeal),
            (&graded, Route::Elimination),
            (&plain, Route::SYZYGIES),
        ] {
            let plan = Plan { route, hypersurface: hypersurface.clone() };
            let presentation = plan.present(&field, &budget).unwrap();
            let took_short_cut = !presentation.candidates.at_origin.is_empty();
            assert!(hypersurface.is_homogeneous || !took_short_cut, "{f}");
            short_cuts += usize::from(took_short_cut);
            let factors = find_factors(&field, hypersurface, &presentation, Scope::Global, &budget);
            assert_eq!(roots_of(&factors.unwrap()), expected, "{f} by {route:?}");
        }
    }
    assert!(short_cuts >= 4, "{short_cuts}");
}

#[test]
fn the_annihilator_from_syzygies_is_the_one_from_elimination() {
    let field = field();
    let budget = Budget::unlimited();
    // First-order operators are too few for the last.
    for f in ["x^3-y^2*z^2", "x*y*z*(x+y+z)", "x*y*(x+y)*(x+y*z)"] {
        let hypersurface = read("x,y,z", f);
        let plan = |route| Plan { route, hypersurface: hypersurface.clone() };
        let basis = |route: Route| {
            let generators = plan(route).annihilator(&field, Near::EveryValue, &budget).unwrap();
            groebner_basis(&field, &hypersurface.operators(), &generators, &budget).unwrap()
        };
        let enough = plan(Route::SYZYGIES).present(&field, &budget).unwrap().route;
        assert_eq!(basis(enough), basis(Route::Elimination), "{f}");
    }
}
