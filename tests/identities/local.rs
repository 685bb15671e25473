use locoh::ErrorCode;
use rand::prelude::*;
use rug::Rational;
use serde_json::json;

use crate::support::*;

const LOCAL_ORDERS: [&str; 4] = ["dualdeglex", "negdegrevlex", "negdeglex", "neglex"];

#[test]
fn the_generators_kill_every_class() {
    for mut random in seeded(40) {
        let variables = random.random_range(2..4);
        let (f, milnor) = random_singularity(&mut random, variables);
        let request =
            json!({"f": text(&f), "order": LOCAL_ORDERS.choose(&mut random), "format": "terms"});
        let classes = polynomials(&compute("cohomology", request)["basis"]);
        assert_eq!(classes.len() as i64, milnor);
        for (class, variable) in
            classes.iter().flat_map(|class| (0..variables).map(move |i| (class, i)))
        {
            let mut image = Polynomial::new();
            for (monomial, c) in derivative(&f, variable) {
                for (pole, d) in class {
                    let lowered = pole.iter().zip(&monomial).map(|(p, m)| p - m).collect();
                    *image.entry(lowered).or_default() += Rational::from(&c * d);
                }
            }
            assert!(image.iter().all(|(pole, c)| *c == 0 || pole.iter().any(|&e| e < 0)));
        }
    }
}

#[test]
fn invariants_survive_a_change_of_coordinates_and_of_the_point() {
    for mut random in seeded(25) {
        let variables = random.random_range(2..4);
        let f = text(&random_singularity(&mut random, variables).0);
        // Unipotent at first order, so invertible.
        let mut image = |i: usize| {
            let is_allowed = |e: &[i64]| {
                e.iter().sum::<i64>() == 2
                    || e.iter().sum::<i64>() == 1 && e[..=i].iter().all(|&e| e == 0)
            };
            format!(
                "{}+{}",
                NAMES[i],
                text(&random_terms(&mut random, variables, 3, 2, is_allowed))
            )
        };
        let changed = substitute(&f, &(0..variables).map(&mut image).collect::<Vec<_>>());
        let moved = substitute(&changed, &["x-1/2".into(), "y+3".into(), "z".into()]);
        let mut expected = compute("invariants", json!({"f": f}));
        let mut found =
            compute("invariants", json!({"f": moved, "point": (["1/2", "-3", "0"][..variables])}));
        expected["verification"].take();
        found["verification"].take();
        assert_eq!(found, expected, "{changed}");
    }
}

#[test]
fn the_milnor_number_matches_the_milnor_orlik_formula() {
    for mut random in seeded(40) {
        // The chain x^a + x y^b + y z^c + ..., whose weights follow one from another.
        let (mut f, mut weight, mut formula) = (String::new(), Rational::new(), Rational::from(1));
        for i in 0..random.random_range(1..5) {
            let power = random.random_range(2..7);
            f += &format!("+{}*{}^{power}", if i == 0 { "1" } else { NAMES[i - 1] }, NAMES[i]);
            weight = (1 - weight) / power;
            formula *= weight.clone().recip() - 1;
        }
        let result = compute("invariants", json!({"f": f}));
        assert_eq!(result["milnor_number"].to_string(), formula.to_string(), "{f}");
        assert_eq!(result["quasi_homogeneous"], true);
    }
}

#[test]
fn the_normal_form_is_linear_idempotent_and_zero_on_the_ideal() {
    for mut random in seeded(40) {
        let variables = random.random_range(2..4);
        let (f, _) = random_singularity(&mut random, variables);
        let [g, h] = [(); 2].map(|()| text(&random_terms(&mut random, variables, 9, 5, |_| true)));
        let order = LOCAL_ORDERS.choose(&mut random);
        let reduce = |list: Vec<String>| {
            compute(
                "normal-form",
                json!({"f": text(&f), "order": order, "reduce": list, "format": "terms"}),
            )
        };
        let member = format!("{g}*{}+{h}*{}", text(&derivative(&f, 0)), text(&derivative(&f, 1)));
        let first = reduce(vec![g.clone(), h.clone(), format!("3*{g}-{h}/7"), member]);
        assert_eq!((&first["normal_forms"][3], &first["members"][3]), (&json!([]), &json!(true)));
        let forms = polynomials(&first["normal_forms"]);
        let mut combination: Polynomial =
            forms[0].iter().map(|(m, c)| (m.clone(), Rational::from(c * 3))).collect();
        for (monomial, c) in &forms[1] {
            *combination.entry(monomial.clone()).or_default() -= Rational::from(c / 7);
        }
        combination.retain(|_, c| *c != 0);
        assert_eq!(forms[2], combination);
        assert_eq!(reduce(forms.iter().map(text).collect())["normal_forms"], first["normal_forms"]);
    }
}

#[test]
fn a_groebner_basis_generates_the_same_local_ideal() {
    for mut random in seeded(20) {
        let f = text(&random_singularity(&mut random, 3).0);
        let order = ["degrevlex", "deglex", "lex"].choose(&mut random);
        let groebner = compute("groebner-basis", json!({"f": f, "order": order}));
        let again = compute("standard-basis", json!({"generators": groebner["basis"]}));
        assert_eq!(again["basis"], compute("standard-basis", json!({"f": f}))["basis"]);
    }
}

#[test]
fn a_curve_of_singular_points_is_found_in_any_coordinates() {
    for mut random in seeded(12) {
        let mut surface = |name: &str| {
            format!(
                "({name}+z^2+{})",
                text(&random_terms(&mut random, 3, 4, 2, |e| e.iter().sum::<i64>() > 1))
            )
        };
        let f = format!("{}^2*(1+z)+{}^3", surface("x"), surface("y"));
        let error = locoh::compute("invariants", &json!({"f": f})).unwrap_err();
        assert_eq!(error.code, ErrorCode::NotIsolated, "{f}");
    }
}
