use rand::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

/// Normal forms from Arnold's tables, with their types and modalities.
const NORMAL_FORMS: [(&str, &str, u64); 20] = [
    ("x^2+y^6", "A5", 0),
    ("x^2*y+y^5", "D6", 0),
    ("x^3+x*y^3", "E7", 0),
    ("x^4+3*x^2*y^2+y^4", "X9", 1),
    ("x^3+x^2*y^2+y^6", "J10", 1),
    ("x^4+x^2*y^2+y^7", "T2,4,7", 1),
    ("x^3+x*y^5+y^8", "E13", 1),
    ("x^3*y+y^5+x*y^4", "Z11", 1),
    ("x^4+x*y^4+y^6", "W13", 1),
    ("x^3+x^2*y^3+y^10", "J3,1", 2),
    ("x^3*y+x^2*y^3+y^9", "Z1,2", 2),
    ("x^4+x^2*y^3+y^7", "W1,1", 2),
    ("(x^2+y^3)^2+x*y^5", "W#1,1", 2),
    ("x^4+x*y^5", "W17", 2),
    ("x^3+y^3+z^3+x*y*z", "P8", 1),
    ("x^3+y^4+z^5+x*y*z", "T3,4,5", 1),
    ("x^3+y*z^2+x*y^3", "Q11", 1),
    ("x^2*z+y*z^2+x*y^3", "S12", 1),
    ("x^3+y^3+z^4", "U12", 1),
    ("x^3+y^3+z^5", "U16", 2),
];

fn number(value: &Value) -> u64 {
    value.as_u64().unwrap_or_else(|| panic!("{value} is no number"))
}

/// Triangular at first order, so invertible.
fn random_coordinates(random: &mut StdRng, variables: usize) -> Vec<String> {
    let mut image = |i: usize| {
        let later = NAMES[i + 1..variables].iter();
        let linear: String =
            later.map(|name| format!("+({})*{name}", random.random_range(-2..3))).collect();
        let [a, b] = [0; 2].map(|_| NAMES[random.random_range(0..variables)]);
        format!("{}{linear}+{a}*{b}", NAMES[i])
    };
    (0..variables).map(&mut image).collect()
}

#[test]
fn the_type_survives_changes_of_coordinates_and_added_squares() {
    for ((form, name, modality), mut random) in NORMAL_FORMS.into_iter().zip(seeded(20)) {
        let (stabilised, variables) = match form.contains('z') {
            true => (format!("{form}+w^2"), 4),
            false => (format!("{form}-z^2"), 3),
        };
        let changed = substitute(form, &random_coordinates(&mut random, variables - 1));
        let both = substitute(&stabilised, &random_coordinates(&mut random, variables));
        for f in [form.to_owned(), changed, both] {
            let found = compute("invariants", json!({"f": f, "details": false}));
            assert_eq!(
                (&found["type"], &found["modality"]),
                (&json!(name), &json!(modality)),
                "{f}"
            );
        }
    }
}

#[test]
fn nothing_above_modality_two_is_named() {
    for f in ["x^5+y^5", "x^3+y^12", "x^4+y^8", "x^4+y^4+z^4", "x^3+y^3+z^6", "x^3+y^3+z^3+w^3"] {
        let found = compute("invariants", json!({"f": f}));
        assert!(found["type"].is_null() && found["modality"].is_null(), "{f}: {found}");
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Delta and the branches of the factors x^a + c y^b are known, and so are their intersections.
#[test]
fn branches_and_delta_are_those_of_the_factors() {
    for mut random in seeded(25) {
        let factors: Vec<(u64, u64)> = (0..random.random_range(1..4))
            .map(|_| (random.random_range(1..4), random.random_range(2..6)))
            .collect();
        let texts =
            factors.iter().zip([2, -3, 5]).map(|((a, b), c)| format!("(x^{a}+({c})*y^{b})"));
        let f = substitute(&texts.collect::<Vec<_>>().join("*"), &["x+y^2".into(), "y+x".into()]);
        let branches: u64 = factors.iter().map(|&(a, b)| gcd(a, b)).sum();
        let own: u64 = factors.iter().map(|&(a, b)| ((a - 1) * (b - 1) + gcd(a, b) - 1) / 2).sum();
        let meeting = |(i, &(a, b)): (usize, &(u64, u64))| {
            factors[..i].iter().map(|&(c, d)| (a * d).min(b * c)).sum::<u64>()
        };
        let delta = own + factors.iter().enumerate().map(meeting).sum::<u64>();
        let found = compute("invariants", json!({"f": f, "details": true}));
        assert_eq!((number(&found["branches"]), number(&found["delta"])), (branches, delta), "{f}");
        assert_eq!(2 * delta + 1, number(&found["milnor_number"]) + branches, "{f}");
    }
}

#[test]
fn the_local_tjurina_numbers_add_up_to_the_global_one() {
    for mut random in seeded(12) {
        let [a, b, c] = [0; 3].map(|_| random.random_range(1..6));
        let curves =
            [format!("y^2-(x^2-{a})^3"), format!("x^2+y^2-{b}"), format!("y-x^2+{c}"), "y".into()];
        let factors: Vec<String> =
            curves.choose_multiple(&mut random, 2).map(|curve| format!("({curve})")).collect();
        let f = factors.join("*");
        let found = compute("singularities", json!({"f": f}));
        let tjurina_ideal = format!("ring r = 0,(x,y),dp; poly f = {f}; ideal I = f, jacob(f);");
        let components = compute("primary-decomposition", json!({"f": tjurina_ideal}));
        let parts = list(&components["components"]);
        let points = |part: &Value| number(&part["points"]);
        let length = |part: &Value| points(part) * number(&part["multiplicity"]);
        assert_eq!(
            number(&found["total_tjurina_number"]),
            parts.iter().map(length).sum::<u64>(),
            "{f}"
        );
        assert_eq!(number(&found["total_count"]), parts.iter().map(points).sum::<u64>(), "{f}");
    }
}

#[test]
fn each_singular_point_has_the_invariants_that_are_found_there() {
    let f = "y^2-(x^2-2)^3*(x^2+3)^4";
    let found = compute("singularities", json!({"f": f}));
    assert_eq!(found["summary"], "2 A3 + 2 A2");
    assert_eq!(
        found["points"][1]["approximations"],
        json!([["1.414213562", "0"], ["-1.414213562", "0"]])
    );
    for (orbit, x) in list(&found["points"]).iter().zip(["sqrt(-3)", "-sqrt(2)"]) {
        let there = compute("invariants", json!({"f": f, "point": [x, "0"]}));
        for field in ["type", "milnor_number", "tjurina_number", "branches", "determinacy"] {
            assert_eq!(orbit[field], there[field], "{field} at {x}");
        }
    }
}

#[test]
fn the_summary_counts_what_is_alike() {
    for (f, summary) in [
        ("x^2+y^2-1", "smooth"),
        ("x^5+y^5", "(mu = 16)"),
        ("x*y*z", "3 loci of dimension 1 (transversally A1)"),
        ("(y^2-x^3)*(y-1)*(x-5)^3", "a locus of dimension 1 (transversally A2) + A2 + 3 A1"),
    ] {
        assert_eq!(compute("singularities", json!({"f": f}))["summary"], summary);
    }
}
