use locoh::ErrorCode;
use rand::prelude::*;
use rug::Integer;
use serde_json::{Value, json};

use crate::support::*;

/// Its coefficients hold `a`.
fn random_germ(random: &mut StdRng) -> String {
    let (f, _) = random_singularity(random, 2);
    substitute(&text(&f), &["x+(1+a)*y^2".into(), "a*y+x".into()])
}

#[test]
fn conjugate_inputs_give_conjugate_answers() {
    for mut random in seeded(8) {
        let f = random_germ(&mut random);
        let with = |number: &str| f.replace('a', number);
        let basis = compute("standard-basis", json!({"f": with("sqrt(2)")}));
        let conjugate = |g: &Value| g.as_str().unwrap().replace("sqrt(2)", "(-sqrt(2))");
        let conjugates: Vec<String> = list(&basis["basis"]).iter().map(conjugate).collect();
        let expected = compute(
            "standard-basis",
            json!({"generators": conjugates, "algebraic_numbers": "sqrt(2)"}),
        );
        assert_eq!(
            compute("standard-basis", json!({"f": with("(-sqrt(2))")}))["basis"],
            expected["basis"],
            "{f}"
        );
    }
}

#[test]
fn coordinates_over_a_number_field_change_no_invariant() {
    for mut random in seeded(6) {
        let f = text(&random_singularity(&mut random, 2).0);
        let changed = substitute(&f, &["x-a+(1+a)*y^2".into(), "a*y+x-a".into()]);
        let there =
            json!({"f": changed, "point": ["a", "0"], "algebraic_numbers": {"a": "a^3-a-1"}});
        for kind in ["invariants", "spectrum", "b-function"] {
            let [mut found, mut expected] = [there.clone(), json!({"f": f, "point": [0, 0]})]
                .map(|request| compute(kind, request));
            found["verification"].take();
            expected["verification"].take();
            assert_eq!(found, expected, "{kind} {f}");
        }
    }
}

#[test]
fn a_b_function_with_singular_curves_survives_coordinates_over_a_number_field() {
    for (f, point) in [
        ("x^2-y^2*z", json!(null)),
        ("x^2*(y^2-x^3)*(z-1)", json!([0, 0, 0])),
        ("x*y*(x+y)*(x+z*y)", json!([0, 0, 0])),
    ] {
        let changed = substitute(f, &["x+sqrt(2)*y".into(), "sqrt(3)*y".into(), "z".into()]);
        let [found, expected] =
            [&changed[..], f].map(|f| compute("b-function", json!({"f": f, "point": point})));
        assert_eq!(found["roots"], expected["roots"], "{f}");
    }
}

#[test]
fn modulo_a_large_prime_the_basis_is_the_image_of_the_rational_one() {
    let prime = Integer::from((1u64 << 61) - 1);
    for mut random in seeded(15) {
        let f = text(&random_singularity(&mut random, 2).0);
        let request = |characteristic: u64| json!({"f": f, "ideal": "tjurina", "format": "terms", "characteristic": characteristic});
        let [rational, modular] = [0, prime.to_u64().unwrap()]
            .map(|p| polynomials(&compute("standard-basis", request(p))["basis"]));
        assert_eq!(rational.len(), modular.len());
        for (g, image) in rational.iter().zip(&modular) {
            assert!(g.keys().eq(image.keys()), "{f}");
            assert!(
                g.values()
                    .zip(image.values())
                    .all(|(c, d)| (c.clone() - d).numer().is_divisible(&prime)),
                "{f}"
            );
        }
    }
}

#[test]
fn a_multiple_of_the_characteristic_is_zero() {
    let multiplicity = |generators: &str| {
        compute("standard-basis", json!({"generators": generators, "characteristic": 5}))["multiplicity"].clone()
    };
    assert_eq!(multiplicity("5*x, x^3, y"), 3);
    assert_eq!(multiplicity("5*x+10*y, x^2, y^2"), 4);
    // The derivative in x is lost, so only the Tjurina ideal has an isolated zero.
    let found = compute("invariants", json!({"f": "x^5+y^2", "characteristic": 5}));
    assert_eq!(
        (&found["milnor_number"], &found["tjurina_number"], &found["type"]),
        (&json!(null), &json!(5), &json!(null))
    );
}

#[test]
fn a_field_that_is_unclear_or_not_taken_is_refused() {
    for (kind, request, cause) in [
        ("invariants", json!({"f": "x^2+y^3/5", "characteristic": 5}), "division by 5"),
        (
            "invariants",
            json!({"f": "x^2+y^3", "point": ["1/5", "0"], "characteristic": 5}),
            "division by 5",
        ),
        (
            "invariants",
            json!({"f": "x^2+sqrt(2)*y^3", "characteristic": 5}),
            "characteristic 0 only",
        ),
        (
            "invariants",
            json!({"f": "ring r=7,(x,y),ds; poly f=x2+y3;", "characteristic": 5}),
            "the ring's is 7",
        ),
        ("invariants", json!({"f": "x^2+y^3", "characteristic": 1}), "neither"),
        (
            "invariants",
            json!({"f": "x^2+a*y^3+sqrt(2)*y^4", "algebraic_numbers": "a^2-2"}),
            "how these numbers are related",
        ),
        ("spectrum", json!({"f": "ring r=7,(x,y),ds; poly f=x2+y3;"}), "characteristic 0 only"),
        ("spectrum", json!({"f": "x^2+sqrt(2)*y^3", "prove": true}), "rational coefficients"),
        ("b-function", json!({"f": "x^2+sqrt(2)*y^3", "operator": true}), "rational coefficients"),
        ("residue", json!({"generators": "x^2-sqrt(2)"}), "rationals only"),
    ] {
        let error = locoh::compute(kind, &request).unwrap_err();
        assert!(
            error.code == ErrorCode::InvalidRequest && error.to_string().contains(cause),
            "{request}: {error}"
        );
    }
}

#[test]
fn a_number_may_have_the_exponents_name() {
    let found = compute("b-function", json!({"f": "x^2+s*y^3", "algebraic_numbers": "s^2-2"}));
    assert_eq!(found["b"], "(ss+5/6)*(ss+1)*(ss+7/6)");
    assert_eq!(found["symbols"], json!({"s": "ss"}));
}

#[test]
fn a_number_that_is_not_taken_is_blamed_on_the_field_that_holds_it() {
    for (kind, request, field) in [
        ("multiplier-ideals", json!({"f": "x^2-y^3", "point": ["0", "sqrt(2)"]}), "point"),
        ("residue", json!({"generators": ["x", "y"], "numerator": "sqrt(2)"}), "numerator"),
        ("residue", json!({"generators": ["x", "y-sqrt(2)"]}), "generators"),
    ] {
        let error = locoh::compute(kind, &request).unwrap_err();
        assert_eq!(error.field.as_deref(), Some(field), "{error}");
    }
}
