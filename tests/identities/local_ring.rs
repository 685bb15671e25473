use rand::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

const VARIABLES: [&str; 3] = ["x", "y", "z"];
const HIDDEN_CURVE: &str = "(x+y^2+z^5)^2*(1+z)+(y-z^3+x^4)^3";

/// It is not zero, and has terms of these degrees.
fn sparse(random: &mut StdRng, terms: usize, degrees: std::ops::RangeInclusive<i64>) -> String {
    loop {
        let found = random_terms(random, 3, terms, 3, |e| degrees.contains(&e.iter().sum::<i64>()));
        if found.len() == terms {
            return text(&found);
        }
    }
}

/// A complete intersection, a determinantal curve, or a surface and a curve: never an isolated point.
fn random_ideal(random: &mut StdRng) -> Vec<String> {
    let [a, b, c, d, e, f] = [(); 6].map(|()| sparse(random, 2, 1..=3));
    match random.random_range(0..3) {
        0 => vec![format!("{a}*{b}+{c}*x^2"), format!("{a}*{d}+{e}*y*z")],
        1 => {
            vec![format!("{a}*{e}-{b}*{d}"), format!("{a}*{f}-{c}*{d}"), format!("{b}*{f}-{c}*{e}")]
        }
        _ => vec![format!("{a}*{b}"), format!("{a}*{c}")],
    }
}

fn ask(kind: &str, generators: &[String], options: Value) -> Value {
    let mut request = options;
    request["variables"] = json!(VARIABLES);
    request["generators"] = json!(generators);
    let mut result = compute(kind, request);
    result["verification"].take();
    result
}

/// The dimension modulo the ideal and the `power` of the maximal ideal, by local cohomology.
fn length_modulo(generators: &[String], power: i64) -> i64 {
    let exponents = grid(3, 0..=power).into_iter().filter(|e| e.iter().sum::<i64>() == power);
    let monomials = exponents.map(|e| format!("x^{}*y^{}*z^{}", e[0], e[1], e[2]));
    let generators: Vec<String> = generators.iter().cloned().chain(monomials).collect();
    let result = ask("normal-form", &generators, json!({"reduce": ["x"]}));
    result["multiplicity"].as_i64().unwrap()
}

/// The same, from the Hilbert series.
fn length_in_series(ring: &Value, power: usize) -> i64 {
    let mut series: Vec<i64> = serde_json::from_value(ring["hilbert_numerator"].clone()).unwrap();
    series.resize(power, 0);
    for _ in 0..=ring["dimension"].as_u64().unwrap() {
        (1..power).for_each(|k| series[k] += series[k - 1]);
    }
    series[power - 1]
}

#[test]
fn the_hilbert_series_gives_the_lengths_that_local_cohomology_finds() {
    for mut random in seeded(24) {
        let generators = random_ideal(&mut random);
        let ring = ask("local-ring", &generators, json!({}));
        let power = list(&ring["hilbert_numerator"]).len() + 4;
        let length = length_modulo(&generators, power as i64);
        assert_eq!(length_in_series(&ring, power), length, "{generators:?}");
        let cone = ask("local-ring", &texts(&ring["tangent_cone"]), json!({}));
        assert_eq!(cone["hilbert_series"], ring["hilbert_series"]);
    }
}

#[test]
fn the_tangent_cone_survives_units_and_coordinates_that_agree_to_first_order() {
    for mut random in seeded(12) {
        let generators = random_ideal(&mut random);
        let mut images = VARIABLES.map(String::from);
        images[random.random_range(0..3)] += &format!("+{}", sparse(&mut random, 1, 2..=2));
        let disguise = |g: &String| {
            format!("({})*(1+{})", substitute(g, &images), sparse(&mut random, 1, 1..=1))
        };
        let disguised: Vec<String> = generators.iter().map(disguise).collect();
        let found = ask("local-ring", &disguised, json!({}));
        let expected = ask("local-ring", &generators, json!({}));
        assert_eq!(found["tangent_cone"], expected["tangent_cone"], "{disguised:?}");
    }
}

#[test]
fn in_every_order_the_basis_generates_the_ideal_and_is_its_own_basis() {
    let leads = |ring: &Value| -> Vec<Value> {
        list(&ring["standard_basis"]).iter().map(|terms| terms[0]["exponents"].clone()).collect()
    };
    for (round, mut random) in seeded(16).enumerate() {
        let generators = random_ideal(&mut random);
        let order = ["dualdeglex", "negdegrevlex", "negdeglex", "neglex"][round % 4];
        let weights = (round >= 12).then(|| [(); 3].map(|()| random.random_range(1..4)));
        let mut options = json!({"order": order, "weights": weights, "format": "terms"});
        let ring = ask("local-ring", &generators, options.clone());
        let basis: Vec<String> = polynomials(&ring["standard_basis"]).iter().map(text).collect();
        options["reduce"] = json!(generators);
        let again = ask("local-ring", &basis, options);
        assert_eq!(leads(&again), leads(&ring), "{generators:?}");
        assert_eq!(again["tangent_cone"], ring["tangent_cone"]);
        assert_eq!(again["members"], json!(vec![true; generators.len()]));
    }
}

#[test]
fn members_are_told_from_what_differs_in_a_high_degree() {
    let generators = ["(y-x^2)*(1+x+z)", "(z-x^3-y*z)*(1-y)"].map(String::from);
    let reduce = ["y-x^2", "y-x^2+x^40", "z-x^3-x^2*z", "z-x^3", "0", "1"];
    let ring = ask("local-ring", &generators, json!({"reduce": reduce}));
    assert_eq!(ring["members"], json!([true, false, true, false, true, false]));
}

#[test]
fn a_hidden_curve_has_one_local_ring_over_every_field() {
    let over_q = compute("local-ring", json!({"f": HIDDEN_CURVE, "reduce": [HIDDEN_CURVE]}));
    // The transversal type is A2, along a smooth curve.
    assert_eq!((&over_q["dimension"], &over_q["multiplicity"]), (&json!(1), &json!(2)));
    let scaled = HIDDEN_CURVE.replace('x', "(sqrt(2)*x)");
    for request in [
        json!({"f": HIDDEN_CURVE, "characteristic": 32003}),
        json!({"f": HIDDEN_CURVE, "characteristic": (1u64 << 61) - 1}),
        json!({"f": scaled}),
    ] {
        assert_eq!(compute("local-ring", request)["hilbert_series"], over_q["hilbert_series"]);
    }
}

#[test]
fn the_field_decides_whether_a_tangent_cone_needs_more() {
    let cone = |request: Value| compute("local-ring", request)["tangent_cone"].clone();
    let generators = ["x+y+z^2", "x+3*y"];
    assert_eq!(cone(json!({"generators": generators})), json!(["y", "x"]));
    assert_eq!(cone(json!({"generators": generators, "characteristic": 2})), json!(["x+y", "z^2"]));
    let generators = ["x+sqrt(2)*y+z^2", "sqrt(2)*x+2*y"];
    assert_eq!(cone(json!({"generators": generators})), json!(["x+sqrt(2)*y", "z^2"]));
}

#[test]
fn a_proof_gives_the_same_basis() {
    for mut random in seeded(8) {
        let generators = random_ideal(&mut random);
        let proved = ask("local-ring", &generators, json!({"prove": true}));
        assert_eq!(proved, ask("local-ring", &generators, json!({})), "{generators:?}");
    }
}

#[test]
fn the_zero_ideal_and_the_whole_ring() {
    let zero = ask("local-ring", &["0".into()], json!({"order": "neglex", "reduce": ["x"]}));
    assert_eq!((&zero["hilbert_series"], &zero["members"]), (&json!("1/(1-t)^3"), &json!([false])));
    let whole = ask("local-ring", &["1+x".into()], json!({"reduce": ["x"]}));
    assert_eq!((&whole["dimension"], &whole["multiplicity"]), (&Value::Null, &json!(0)));
    assert_eq!((&whole["standard_basis"], &whole["members"]), (&json!(["1"]), &json!([true])));
    let global = json!({"scope": "global", "order": "lex"});
    assert_eq!(ask("groebner-basis", &["0".into()], global.clone())["dimension"], 3);
    let whole = ask("groebner-basis", &["x".into(), "x+1".into()], global);
    assert_eq!((&whole["basis"], &whole["multiplicity"]), (&json!(["1"]), &json!(0)));
}

#[test]
fn a_global_basis_in_any_order_leads_back_to_the_one_in_degrevlex() {
    for (round, mut random) in seeded(24).enumerate() {
        let generators: Vec<_> =
            (0..2 + round % 2).map(|_| sparse(&mut random, 3, 0..=3)).collect();
        let characteristic = [0, 0, 7, 2_147_483_659u64][round / 6];
        let mut options = json!({"scope": "global", "characteristic": characteristic});
        let degrevlex = options.clone();
        options["order"] = json!(["lex", "deglex", "degrevlex"][round % 3]);
        options["weights"] = json!((round % 3 == 2).then_some([5, 1, 2]));
        let other = ask("groebner-basis", &generators, options.clone());
        let basis = texts(&other["basis"]);
        let expected = ask("groebner-basis", &generators, degrevlex.clone());
        assert_eq!(ask("groebner-basis", &basis, degrevlex), expected, "{generators:?}");
        assert_eq!(ask("groebner-basis", &basis, options), other);
        for invariant in ["dimension", "multiplicity"] {
            assert_eq!(other[invariant], expected[invariant]);
        }
    }
}
