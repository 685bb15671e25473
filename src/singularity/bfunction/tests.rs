//! Each short cut against the general algorithm, and each route against the others.

use super::factors::outline;
use super::routes::Route;
use super::*;
use crate::algebra::fields::small_field::SmallField;
use crate::syntax::read_for_tests;

fn setting(variables: &str, f: &str) -> (Polynomial, Setting) {
    let f = read_for_tests(variables, &[f]).remove(0);
    let weights = find_weights(&f, variables.split(',').count(), &Budget::unlimited()).unwrap();
    (f.clone(), Setting::new(&f, weights).unwrap())
}

#[test]
fn the_brieskorn_lattice_agrees_with_the_general_algorithm() {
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
        let (polynomial, setting) = setting(variables, f);
        let origin = vec![Rational::new(); setting.n];
        for point in [None, Some(&origin[..]).filter(|origin| vanishes_at(&polynomial, origin))] {
            let short = b_function(
                &polynomial,
                &setting,
                point,
                crate::algebra::verification::Proof::IfCheap,
                &budget,
            )
            .unwrap()
            .0;
            assert_eq!(
                short,
                general_b_function(
                    &setting,
                    point,
                    crate::algebra::verification::Proof::IfCheap,
                    &budget
                )
                .unwrap()
                .0,
                "{f}"
            );
        }
    }
}

#[test]
fn all_routes_agree_with_and_without_the_short_cut_at_the_origin() {
    let (field, budget) = (SmallField::new(2_147_483_647), Budget::unlimited());
    for f in [
        "x^3-y^2*z^2",
        "x^2*y^3*z",
        "x*y*z*(x+y+z)",
        "x*y*(x+y)*(x+y*z)",
        "(x^2-y^2*z)^2",
        "x^3+y^4+z^2*x",
    ] {
        let (_, setting) = setting("x,y,z", f);
        let plain = Setting { is_homogeneous: false, ..setting.reversed() };
        let roots = |setting: &Setting, route: Route| {
            let presentation = route.present(&field, setting, &budget).unwrap();
            let supports = outline(&field, setting, &presentation, Scope::Global, &budget).unwrap();
            with_minus_one(count_roots(supports.into_iter().map(|support| support.root).collect()))
        };
        let expected =
            with_minus_one(initial_ideal::reduced_roots(&field, &setting, &budget).unwrap());
        for route in [Route::Syzygies(1), Route::InitialIdeal, Route::Elimination] {
            assert_eq!(roots(&setting, route), expected, "{f} by {route:?}");
        }
        assert_eq!(roots(&plain, Route::Syzygies(1)), expected, "{f}");
    }
}

#[test]
fn the_annihilator_from_syzygies_is_the_one_from_elimination() {
    let (field, budget) = (SmallField::new(2_147_483_647), Budget::unlimited());
    // First-order operators are too few for the last.
    for f in ["x^3-y^2*z^2", "x*y*z*(x+y+z)", "x*y*(x+y)*(x+y*z)"] {
        let (_, setting) = setting("x,y,z", f);
        let basis = |route: Route| {
            let generators = route.generators(&field, &setting, None, &budget).unwrap();
            crate::algebra::groebner::groebner_basis(
                &field,
                &setting.operators(),
                &generators,
                &budget,
            )
            .unwrap()
        };
        assert_eq!(
            basis(Route::Syzygies(1).present(&field, &setting, &budget).unwrap().route),
            basis(Route::Elimination),
            "{f}"
        );
    }
}
