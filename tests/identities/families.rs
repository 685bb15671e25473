//! The b-function along a family, against those of its members.

use rand::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

const PARAMETERS: [char; 4] = ['a', 'b', 'c', 'd'];

fn parameters_of(f: &str) -> Vec<char> {
    PARAMETERS.into_iter().filter(|&name| f.contains(name)).collect()
}

fn family(f: &str, options: Value) -> Value {
    let mut request = json!({"f": f, "parameters": parameters_of(f)});
    request.as_object_mut().unwrap().extend(options.as_object().unwrap().clone());
    compute("parametric-b-function", request)
}

/// Null for zero.
fn roots_of_member(f: &str, values: &[(char, i64)]) -> Value {
    let with_value =
        |f: String, (name, value): &(char, i64)| f.replace(*name, &format!("({value})"));
    let f = values.iter().fold(f.to_owned(), with_value);
    let request = json!({"f": f, "variables": ["x", "y", "z"], "point": ["0", "0", "0"]});
    match locoh::compute("b-function", &request) {
        Ok(result) => result["roots"].clone(),
        Err(error) if error.detail.contains("it is zero") => Value::Null,
        Err(error) => panic!("{request}: {error}"),
    }
}

fn multiplicity(roots: &Value, root: &Value) -> u64 {
    let found = roots.as_array().into_iter().flatten().find(|entry| entry["root"] == *root);
    found.map_or(0, |entry| entry["multiplicity"].as_u64().unwrap())
}

/// At each point, the stratum has the member's roots, and just their loci hold the point.
fn check_at(f: &str, found: &Value, points: &[Vec<i64>]) {
    for point in points {
        let values: Vec<(char, i64)> = parameters_of(f).into_iter().zip(point.clone()).collect();
        let vanishes = |text: &Value| evaluate(text.as_str().unwrap(), &values) == 0;
        let roots = roots_of_member(f, &values);
        assert_eq!(stratum_at(&found["strata"], vanishes)["roots"], roots, "{f} at {point:?}");
        let holds_point = |set: &&Value| {
            list(&set["equations"]).iter().all(vanishes)
                && !list(&set["excluded"]).iter().all(vanishes)
        };
        for locus in list(&found["loci"]) {
            let is_alike = |other: &&Value| {
                other["root"] == locus["root"] && other["multiplicity"] == locus["multiplicity"]
            };
            let sets = list(&found["loci"]).iter().filter(is_alike).filter(holds_point).count();
            let occurs =
                multiplicity(&roots, &locus["root"]) >= locus["multiplicity"].as_u64().unwrap();
            assert_eq!(sets, usize::from(occurs), "{f} at {point:?}: {locus}");
        }
    }
}

/// Small integers fall on strata of every dimension, and large ones on the generic stratum.
fn check(f: &str) -> Value {
    let found = family(f, json!({}));
    let count = parameters_of(f).len();
    let mut points = if count > 2 { grid(count, -1..=1) } else { grid(count, -2..=2) };
    points.push([1009, -577, 313, 89][..count].to_vec());
    check_at(f, &found, &points);
    found
}

fn sets(parts: &Value) -> Value {
    list(parts).iter().map(|part| json!([part["equations"], part["excluded"]])).collect()
}

#[test]
fn katos_table_has_its_curved_stratum() {
    let f = "x^7+y^5+a*x^3*y^3+b*x^5*y^2+c*x^4*y^3+d*x^5*y^3";
    let found = check(f);
    assert_eq!(list(&found["strata"]).len(), 7);
    assert_eq!(sets(&found["strata"])[0], json!([[], ["a*(6*a^4-175*b)"]]));
    check_at(f, &found, &[vec![35, 51450, 3, 4]]);
    let locus = list(&found["loci"]).iter().find(|locus| locus["root"] == "-51/35").unwrap();
    assert_eq!(locus["equations"], json!(["6*a^4-175*b"]));
}

#[test]
fn semi_quasi_homogeneous_families_specialise() {
    for f in [
        "x^6+y^6+a*x^4*y^3+b*x^3*y^4+c*x^4*y^4",
        "x^5*y+y^8+a*x^4*y^3+b*x^2*y^6+c*x^3*y^5",
        "x^4+y^4+z^5+a*x^2*y*z^2+b*x*y^2*z^2+c*x^2*y^2*z",
        "x^4+a*x^2*y^3+b*x^2*y^4+y^6",
    ] {
        check(f);
    }
}

#[test]
fn degenerate_families_specialise() {
    for f in [
        "(y^2-x^3)^2+a*x^5*y+b*x^4*y^2",
        "(y^2-x^3)^3+x^7*y^2+a*x^9*y",
        "(x^2-y^3)*(x^3-y^2)+a*x^2*y^2+b*x^3*y^3",
        "x^4+y^4+z^4+a*x*y*z+b*x^2*y^2*z^2",
        "x^3+y^4+a*x^2+b*x*y+c*y^2",
    ] {
        check(f);
    }
}

#[test]
fn members_may_be_anything() {
    for f in [
        "a*x^3+b*x^2*y+c*x*y^2+d*y^3",
        "(a-1)*(x^2+y^3)+a*b*y+b*(b-1)",
        "x^2+a*y^2*z+b*y^3+c*y^2*z^2",
        "x*y*z*(x+a*y+b*z)",
        "x^2*y*(x+y)*(x+a*y)",
    ] {
        check(f);
    }
}

#[test]
fn random_families_specialise() {
    for mut random in seeded(12) {
        let coefficients = ["a", "b", "(a-b)", "(a*b-1)", "(a^2-b)", "(a+1)"];
        let mut term = |degree: u32| {
            let power = random.random_range(0..=degree);
            format!("{}*x^{power}*y^{}", coefficients.choose(&mut random).unwrap(), degree - power)
        };
        check(&format!("x^4+{}+{}+{}", term(3), term(4), term(5)));
    }
}

/// Mixed coordinates hide the weights, so that the lattice takes the place of the periods.
#[test]
fn the_strata_do_not_depend_on_the_coordinates() {
    for f in ["x^3+y^10+a*x*y^7+b*x*y^8", "x^5+y^6+a*x^3*y^3+b*x^2*y^4+c*x^3*y^4"] {
        let [plain, mixed] = [f, &f.replace('x', "(x+y)")].map(|f| family(f, json!({})));
        let table = |found: &Value| {
            let row = |stratum: &Value| format!("{} {}", stratum["dimension"], stratum["b"]);
            let mut rows: Vec<String> = list(&found["strata"]).iter().map(row).collect();
            rows.sort();
            rows
        };
        assert_eq!(table(&plain), table(&mixed), "{f}");
    }
}

/// With a proof, an algebraic member that is not reduced goes through the Weyl algebra.
#[test]
fn algebraic_members_are_like_their_rational_forms() {
    for (f, rational) in [
        ("x^3+a*x^2*y^2+y^6+y^7", "(x-y^2)^2*(x+y^2/2)+y^7"),
        ("x^3+a*x^2*y^2+y^6", "(x-y^2)^2*(x+y^2/2)"),
    ] {
        for prove in [false, true] {
            let found = family(f, json!({"prove": prove}));
            assert_eq!(sets(&found["strata"]), json!([[[], ["4*a^3+27"]], [["4*a^3+27"], ["1"]]]));
            assert_eq!(found["strata"][1]["roots"], roots_of_member(rational, &[]));
            assert!(!prove || found["verification"] == "proved");
        }
    }
}

#[test]
fn a_proof_changes_nothing() {
    for f in ["(y^2-x^3)^2+x^5*y+a*x^4*y^2", "x^3+y^4+z^5+a*x*y*z", "x^2-y^2*z^2+a*y^2*z"] {
        let proved = family(f, json!({"prove": true}));
        assert_eq!(proved["verification"], "proved");
        assert_eq!(proved["strata"], family(f, json!({}))["strata"]);
    }
}

#[test]
fn a_set_that_is_no_difference_takes_several() {
    // The root -1 is double for the node, simple for the cusp, and double again for D4.
    let found = check("x^3+y^3+a*x*y+a*y^2+b*y^2");
    let is_double = |locus: &&Value| locus["root"] == "-1" && locus["multiplicity"] == 2;
    let double: Value = list(&found["loci"]).iter().filter(is_double).cloned().collect();
    assert_eq!(sets(&double), json!([[[], ["a"]], [["b", "a"], ["1"]]]));
}

#[test]
fn the_point_and_the_assumptions_are_honoured() {
    let f = "x^3+y^10+a*x*y^7+b*x*y^8";
    let moved = family(&f.replace('x', "(x-2)"), json!({"point": ["2", "0"]}));
    assert_eq!(moved["strata"], family(f, json!({}))["strata"]);
    let strata = |options| sets(&family(f, options)["strata"]);
    assert_eq!(strata(json!({"exclude": ["a"]})), json!([[[], ["a"]]]));
    assert_eq!(
        strata(json!({"assume_zero": ["a"], "exclude": ["a", "b"]})),
        json!([[["a"], ["b"]]])
    );
    assert_eq!(strata(json!({"assume_zero": ["a", "a-1"]})), json!([]));
    assert_eq!(family(f, json!({"exclude": ["a"]}))["loci"], json!([]));
}

#[test]
fn in_closure_of_follows_the_dimensions() {
    let found = family("a*x^2+b*x*y+c*y^2", json!({}));
    let above: Value = list(&found["strata"]).iter().map(|s| s["in_closure_of"].clone()).collect();
    assert_eq!(above, json!([[], [0], [0, 1]]));
    assert_eq!(found["strata"][2]["b"], Value::Null);
}
