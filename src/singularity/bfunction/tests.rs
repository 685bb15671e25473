//! Each short cut against the general method, and each route against the others.

use rug::Rational;

use super::content::Near;
use super::driver::{Driver, Method, vanishes_at, with_minus_one};
use super::factors::{Scope, find_factors, roots_of};
use super::hypersurface::Hypersurface;
use super::initial_ideal::InitialIdeal;
use super::routes::{Plan, Route};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::groebner_basis;
use crate::algebra::roots::RootField;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::syntax::read_for_tests;

fn field() -> SmallField {
    SmallField::new(2_147_483_647)
}

fn read(variables: &str, f: &str) -> Hypersurface {
    let f = read_for_tests(variables, &[f]).remove(0);
    Hypersurface::new(f, variables.split(',').count(), None, &Budget::unlimited()).unwrap()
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
        ("x,y,z", "x^2*z+y^3+z^4"),
        ("x,y,z", "x^3+y^3+z^4+x*y*z"),
    ] {
        let hypersurface = read(variables, f);
        let driver = Driver::new(&hypersurface, Proof::IfCheap, &budget);
        let origin = vec![Rational::new(); hypersurface.n];
        let is_zero = |origin: &&[Rational]| vanishes_at(&hypersurface.f, origin);
        for point in [None, Some(&origin[..]).filter(is_zero)] {
            let short_cut = driver.b_function(point).unwrap();
            assert!(matches!(short_cut.method, Method::BrieskornLattice), "{f}");
            let general = driver.general(point.map_or(Scope::Global, Scope::At)).unwrap();
            assert_eq!(short_cut.value, with_minus_one(&general.value), "{f}");
        }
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
