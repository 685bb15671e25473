//! Spectral pairs, multiplier ideals and the b-functions of ideals.

use std::collections::{BTreeMap, BTreeSet};

use rand::prelude::*;
use rug::Rational;
use serde_json::{Value, json};

use crate::support::{
    compute, grid, list, polynomials, random_singularity, seeded, substitute, text,
};

fn rational(value: &Value) -> Rational {
    value.as_str().unwrap().parse().unwrap()
}

fn count(value: &Value) -> i64 {
    value.as_i64().unwrap()
}

fn roots(request: Value) -> Vec<Rational> {
    list(&compute("b-function", request)["roots"]).iter().map(|r| rational(&r["root"])).collect()
}

/// Each jumping number with its ideal's colength.
fn colengths(request: Value) -> Vec<(Rational, Option<i64>)> {
    let jump = |jump: &Value| (rational(&jump["value"]), jump["colength"].as_i64());
    list(&compute("multiplier-ideals", request)["jumps"]).iter().map(jump).collect()
}

/// Between them they take the weights, the resolution and the lattice.
fn isolated_singularities() -> Vec<String> {
    let chosen = [
        "(x^2+y^3)*(x^3+y^2)",
        "((x+y)^2+y^3)*((x-y)^3+x^4)",
        "(y^2-x^3)^2-4*x^5*y-x^7",
        "(x^2+y^2)^2*x^2+y^7+x^8",
        "x^5+y^5+z^5+(x+y)*y*z^2",
        "x^7+y^7+z^7+x^2*y^2*z^2",
        "x^7+x^2*y^2*(x+y)^2+y^7+(z+x*y)^2",
    ];
    let drawn = seeded(4).map(|mut random| text(&random_singularity(&mut random, 2).0));
    chosen.into_iter().map(String::from).chain(drawn).collect()
}

fn variables_in(f: &str) -> i64 {
    2 + i64::from(f.contains('z'))
}

#[test]
fn spectral_pairs_have_their_symmetries_and_add_up() {
    for f in isolated_singularities() {
        let n = variables_in(&f);
        let found = compute("spectrum", json!({"f": f}));
        let pair = |pair: &Value| {
            ((rational(&pair["value"]), count(&pair["weight"])), count(&pair["multiplicity"]))
        };
        let pairs: BTreeMap<_, _> = list(&found["spectral_pairs"]).iter().map(pair).collect();
        for ((value, weight), multiplicity) in &pairs {
            let dual = (n - 2 - value.clone(), 2 * (n - 1) - weight);
            let conjugate = (2 * n - 3 - weight - value.clone(), *weight);
            assert_eq!([pairs.get(&dual), pairs.get(&conjugate)], [Some(multiplicity); 2], "{f}");
        }
        let invariants = compute("invariants", json!({"f": f}));
        let sum = |field: &str, of: fn(&Value) -> i64| {
            json!(list(&found[field]).iter().map(of).sum::<i64>())
        };
        let multiplicity = |item: &Value| count(&item["multiplicity"]);
        let dimension = |block: &Value| count(&block["size"]) * count(&block["count"]);
        assert_eq!(sum("spectral_pairs", multiplicity), invariants["milnor_number"], "{f}");
        assert_eq!(sum("jordan_blocks", dimension), invariants["milnor_number"], "{f}");
        assert_eq!(sum("tjurina_spectrum", multiplicity), invariants["tjurina_number"], "{f}");
        assert!(n == 3 || found["geometric_genus"] == invariants["delta"], "{f}");
    }
}

#[test]
fn jumps_below_one_are_roots_and_spectral_numbers_plus_one() {
    for f in isolated_singularities() {
        let request = json!({"f": f, "point": vec![0; variables_in(&f) as usize]});
        let spectrum = compute("spectrum", request.clone());
        let mut colength = 0;
        let jump = |number: &Value| {
            colength += count(&number["multiplicity"]);
            (rational(&number["value"]) + 1u32, Some(colength))
        };
        let expected = list(&spectrum["spectrum"]).iter().map(jump).take_while(|(c, _)| *c < 1);
        let jumps = colengths(request.clone());
        assert_eq!(jumps, expected.collect::<Vec<_>>(), "{f}");
        assert_eq!(jumps[0].0, rational(&spectrum["minimal_exponent"]), "{f}");
        let roots = roots(request);
        assert!(jumps.iter().all(|(c, _)| roots.contains(&-c.clone())), "{f}");
    }
}

/// The least c for which x^a y^b dx dy lies on c times the Newton polygon. Every pair of generators and
/// every axis is tried for an edge's direction.
fn howald_exponent(generators: &[[i64; 2]], monomial: &[i64]) -> Rational {
    let between =
        |p: &[i64; 2]| generators.iter().map(|q| [q[1] - p[1], p[0] - q[0]]).collect::<Vec<_>>();
    let normals = generators.iter().flat_map(between).chain([[1, 0], [0, 1]]);
    let exponent = |[v, w]: [i64; 2]| {
        let degree = generators.iter().map(|[a, b]| v * a + w * b).min().unwrap();
        let weight = v * (monomial[0] + 1) + w * (monomial[1] + 1);
        (v >= 0 && w >= 0 && degree > 0).then(|| Rational::from((weight, degree)))
    };
    normals.filter_map(exponent).min().unwrap()
}

fn monomial_texts(generators: &[[i64; 2]]) -> Vec<String> {
    generators.iter().map(|[a, b]| format!("x^{a}*y^{b}")).collect()
}

#[test]
fn monomial_ideals_follow_howalds_theorem() {
    for mut random in seeded(12) {
        let mut draw = |low: [i64; 2]| low.map(|low| random.random_range(low..6));
        let generators = [draw([1, 0]), draw([0, 1]), draw([1, 1])];
        let request = json!({"generators": monomial_texts(&generators), "format": "terms"});
        let found = compute("multiplier-ideals", request);
        let exponents = grid(2, 0..=16).into_iter().map(|m| (howald_exponent(&generators, &m), m));
        let exponents: Vec<(Rational, Vec<i64>)> = exponents.collect();
        let expected: BTreeSet<&Rational> =
            exponents.iter().map(|(c, _)| c).filter(|c| **c < 3).collect();
        let values: Vec<Rational> =
            list(&found["jumps"]).iter().map(|j| rational(&j["value"])).collect();
        assert!(values.iter().eq(expected), "{generators:?}");
        for (value, jump) in values.iter().zip(list(&found["jumps"])) {
            let corners: Vec<_> =
                polynomials(&jump["ideal"]).into_iter().flat_map(BTreeMap::into_keys).collect();
            for (exponent, m) in &exponents {
                let is_member = corners.iter().any(|corner| corner[0] <= m[0] && corner[1] <= m[1]);
                assert_eq!(is_member, exponent > value, "{generators:?} {value} {m:?}");
            }
        }
    }
}

/// In the new coordinates, Howald's theorem does not apply.
#[test]
fn an_ideals_jumps_and_roots_survive_a_change_of_coordinates() {
    let ideals: [&[[i64; 2]]; 4] =
        [&[[2, 0], [0, 3]], &[[3, 0], [1, 1], [0, 4]], &[[2, 1], [0, 3]], &[[2, 3]]];
    for (generators, mut random) in ideals.into_iter().zip(seeded(4)) {
        let before = monomial_texts(generators);
        let images = [format!("x-1+{}*y", random.random_range(1..9)), "y".into()];
        let after: Vec<String> = before.iter().map(|g| substitute(g, &images)).collect();
        let jumps = colengths(json!({"generators": before, "below": 3}));
        assert_eq!(jumps, colengths(json!({"generators": after, "below": 3})));
        assert_eq!(jumps, colengths(json!({"generators": after, "below": 3, "point": [1, 0]})));
        let found = roots(json!({"generators": after}));
        assert_eq!(found, roots(json!({"generators": before})));
        // Budur, Mustață and Saito: the jumps are roots up to the threshold plus 1.
        assert_eq!(found[0], -jumps[0].0.clone());
        let mut first = jumps.iter().filter(|(c, _)| *c < jumps[0].0.clone() + 1u32);
        assert!(first.all(|(c, _)| found.contains(&-c.clone())), "{before:?}");
    }
}

#[test]
fn a_point_sees_only_its_own_component() {
    let generators = ["(x+y)^2*(x+y-1)", "y^3"];
    let at = |point: [i64; 2]| json!({"generators": generators, "point": point});
    assert_eq!(colengths(at([0, 0])), colengths(json!({"generators": ["x^2", "y^3"]})));
    assert_eq!(colengths(at([1, 0])), colengths(json!({"generators": ["x", "y^3"]})));
    assert_eq!(roots(at([1, 0])), roots(json!({"generators": ["x", "y^3"]})));
    assert!(roots(at([2, 0])).is_empty());
    assert!(compute("multiplier-ideals", at([2, 0]))["log_canonical_threshold"].is_null());
}

#[test]
fn the_bound_is_a_positive_rational_and_does_not_hide_the_threshold() {
    let cusp = |below: Value| json!({"f": "x^2+y^3", "below": below});
    for (below, jumps) in
        [(json!("5/6"), 0), (json!(0.84), 1), (json!(" 11 / 6"), 2), (json!(2), 3)]
    {
        let found = compute("multiplier-ideals", cusp(below));
        assert_eq!(list(&found["jumps"]).len(), jumps);
        assert_eq!(found["log_canonical_threshold"], "5/6");
    }
    for below in ["0", "-1.5", "1/0", "1 1/2", "x", "", ".", "1001"] {
        let error = locoh::compute("multiplier-ideals", &cusp(below.into())).unwrap_err();
        assert!(error.to_string().contains("below"), "{below}: {error}");
    }
}
