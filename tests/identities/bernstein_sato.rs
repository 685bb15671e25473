use rand::prelude::*;
use rug::Rational;
use serde_json::{Value, json};

use crate::support::*;

const IDEAL: &str = "bernstein-sato-ideal";
const STRATIFICATION: &str = "bernstein-sato-stratification";

fn exponents(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("s{number}")).collect()
}

fn basis_in(generators: &[String], variables: &[String], order: &str) -> Vec<String> {
    let request = json!({"generators": generators, "variables": variables, "order": order, "scope": "global"});
    texts(&compute("groebner-basis", request)["basis"])
}

/// The reduced basis of an ideal in so many exponents, sorted as text.
fn reduced(generators: &[String], count: usize) -> Vec<String> {
    let mut basis = basis_in(generators, &exponents(count), "degrevlex");
    basis.sort();
    basis
}

/// A result's generators, sorted as text. Its factored ones must be the same.
fn generators(ideal: &Value, count: usize) -> Vec<String> {
    let mut generators = texts(&ideal["generators"]);
    for (expanded, factored) in generators.iter().zip(texts(&ideal["factored"])) {
        let names = ['a', 'b', 'c', 'd', 'e', 'f'];
        let value = |text: &str| {
            let renamed =
                (1..).zip(names).fold(text.to_owned(), |text, (number, name): (u8, _)| {
                    text.replace(&format!("s{number}"), &name.to_string())
                });
            evaluate(&renamed, &Vec::from_iter(names.into_iter().zip([3, 17, 101, 59, 7, 43])))
        };
        assert_eq!(value(expanded), value(&factored));
    }
    generators.sort();
    assert_eq!(generators, reduced(&generators, count));
    generators
}

fn ideal(factors: &[impl AsRef<str>], variables: usize, point: Option<&[i64]>) -> Vec<String> {
    let factors: Vec<&str> = factors.iter().map(AsRef::as_ref).collect();
    let request = json!({"factors": factors, "variables": NAMES[..variables], "point": point});
    generators(&compute(IDEAL, request), factors.len())
}

fn intersection(a: &[String], b: &[String], count: usize) -> Vec<String> {
    let tagged =
        a.iter().map(|g| format!("t*({g})")).chain(b.iter().map(|g| format!("(1-t)*({g})")));
    let variables = [vec!["t".to_owned()], exponents(count)].concat();
    let mut basis = basis_in(&Vec::from_iter(tagged), &variables, "lex");
    basis.retain(|element| !element.contains('t'));
    reduced(&basis, count)
}

fn vanishes_at(polynomial: &Value, point: &[i64]) -> bool {
    let values: Vec<(char, i64)> = "xyzw".chars().zip(point.iter().copied()).collect();
    evaluate(polynomial.as_str().unwrap(), &values) == 0
}

/// Two or three curves through points of the grid. They may coincide, or be products.
fn random_curves(random: &mut StdRng) -> Vec<String> {
    const CURVES: [&str; 9] =
        ["x", "y", "x+y", "x-1", "y-x^2", "x*y", "x^2", "y*(x-1)", "x^2+y^2-1"];
    (0..random.random_range(2..4)).map(|_| (*CURVES.choose(random).unwrap()).into()).collect()
}

#[test]
fn the_reference_cases_have_the_peers_answers() {
    let cases: Value = serde_json::from_str(include_str!("../cases/bernstein-sato.json")).unwrap();
    for (case, prove) in list(&cases).iter().flat_map(|case| [(case, false), (case, true)]) {
        let slow_proofs = ["two-cusps", "briancon-maynadier-at-the-origin"];
        if prove && slow_proofs.iter().any(|&name| case["name"] == name) {
            continue;
        }
        let mut request = case["request"].clone();
        request["prove"] = prove.into();
        let count = list(&request["factors"]).len();
        let found = compute(case["kind"].as_str().unwrap(), request);
        assert!(!prove || found["verification"] == "proved");
        let check = |found: &Value, expected: &Value| {
            let expected = reduced(&texts(&expected["generators"]), count);
            assert_eq!(generators(found, count), expected, "{}", case["name"]);
        };
        let Some(samples) = case["expect"].get("samples") else {
            check(&found, &case["expect"]);
            continue;
        };
        for sample in list(samples) {
            let point: Vec<i64> = serde_json::from_value(sample["at"].clone()).unwrap();
            check(stratum_at(&found["strata"], |equation| vanishes_at(equation, &point)), sample);
        }
    }
}

#[test]
fn one_factor_gives_the_b_function() {
    for f in ["x^2-y^3", "x^2-y^2*z", "x*y*(x+y)*(x+y*z)", "x^2*(y^2-x^3-x^2)"] {
        let b = compute("b-function", json!({"f": f}))["b"].as_str().unwrap().replace('s', "s1");
        assert_eq!(ideal(&[f], 3, None), reduced(std::slice::from_ref(&b), 1), "{f}");
        // Twice the same factor goes the way of several, and has the exponent s1 + s2.
        let square = compute("b-function", json!({"f": format!("({f})^2")}));
        let b = square["b"].as_str().unwrap().replace('s', "(s1+s2)/2");
        assert_eq!(ideal(&[f, f], 3, None), reduced(&[b], 2), "{f}");
    }
}

#[test]
fn strata_hold_the_local_ideals_and_the_global_one_is_their_intersection() {
    let not_principal = vec!["z".to_owned(), "x^4+y^4+2*z*x^2*y^2".to_owned()];
    let curves = seeded(10).map(|mut random| (random_curves(&mut random), 2));
    for (factors, variables) in curves.chain([(not_principal, 3)]) {
        let count = factors.len();
        let found =
            compute(STRATIFICATION, json!({"factors": factors, "variables": NAMES[..variables]}));
        let mut local: Vec<_> =
            list(&found["strata"]).iter().map(|s| generators(s, count)).collect();
        let common = local.iter().cloned().reduce(|a, b| intersection(&a, &b, count)).unwrap();
        assert_eq!(generators(&found["global"], count), common, "{factors:?}");
        assert_eq!(ideal(&factors, variables, None), common, "{factors:?}");
        local.sort();
        assert!(local.windows(2).all(|pair| pair[0] != pair[1]), "{factors:?}");
        let points = if variables == 2 { grid(2, -1..=1) } else { vec![vec![0, 0, 1]] };
        for point in points {
            let stratum = stratum_at(&found["strata"], |equation| vanishes_at(equation, &point));
            let there = ideal(&factors, variables, Some(&point));
            assert_eq!(generators(stratum, count), there, "{factors:?} at {point:?}");
        }
    }
}

/// Two primes cannot agree on such equations, so they are lifted.
#[test]
fn strata_may_have_large_coefficients() {
    let far = 1_234_567_890_123;
    let found = compute(STRATIFICATION, json!({"factors": [format!("y-(x-{far})^2"), "y"]}));
    let near = compute(STRATIFICATION, json!({"factors": ["y-x^2", "y"]}));
    assert_eq!(list(&found["strata"]).len(), 4);
    for (x, y) in [(0, 0), (1, 0), (1, 1), (0, 1)] {
        let moved = stratum_at(&found["strata"], |equation| vanishes_at(equation, &[x + far, y]));
        let stratum = stratum_at(&near["strata"], |equation| vanishes_at(equation, &[x, y]));
        assert_eq!(moved["generators"], stratum["generators"]);
    }
}

#[test]
fn equal_exponents_give_multiples_of_the_products_b_function() {
    for mut random in seeded(20).skip(10) {
        let factors = random_curves(&mut random);
        let product = format!("({})", factors.join(")*("));
        let b =
            compute("b-function", json!({"f": product}))["b"].as_str().unwrap().replace('s', "s1");
        let mut sum = ideal(&factors, 2, None);
        sum.iter_mut().for_each(|g| *g = g.replace("s2", "s1").replace("s3", "s1"));
        sum.push(b.clone());
        assert_eq!(reduced(&sum, 1), reduced(&[b], 1), "{factors:?}");
    }
}

#[test]
fn normal_crossings_follow_their_formula() {
    for mut random in seeded(6) {
        let mut power = || random.random_range(0..3);
        let [a, b, c, d] = [1 + power(), power(), power(), 1 + power()];
        let along = |m: i32, n: i32| (1..=m + n).map(move |k| format!("({m}*s1+{n}*s2+{k})"));
        let formula = Vec::from_iter(along(a, c).chain(along(b, d))).join("*");
        // The second are coordinates too, but only elimination finds that out.
        for y in ["y", "(y-x^2)"] {
            let factors = [format!("x^{a}*{y}^{b}"), format!("x^{c}*{y}^{d}")];
            for point in [None, Some(&[0, 0][..])] {
                assert_eq!(ideal(&factors, 2, point), reduced(std::slice::from_ref(&formula), 2));
            }
        }
    }
}

/// Maisonobe, "Idéal de Bernstein d'un arrangement central générique d'hyperplans".
#[test]
fn generic_arrangements_follow_their_formula() {
    for (planes, n) in [
        (&["x", "y", "2*x-3*y"][..], 2),
        (&["x", "y", "x+y", "x-2*y"], 2),
        (&["x", "y", "z", "x+2*y-z"], 3),
    ] {
        let p = planes.len();
        let sum = exponents(p).join("+");
        let own = exponents(p).into_iter().map(|s| format!("({s}+1)"));
        let common = (n..=2 * p - 2).map(|k| format!("({sum}+{k})"));
        let formula = Vec::from_iter(own.chain(common)).join("*");
        assert_eq!(ideal(planes, n, None), reduced(&[formula], p));
    }
}

#[test]
fn factors_in_separate_variables_multiply() {
    let first = ideal(&["x^2+y^3", "y"], 2, None)[0].replace("s2", "s3");
    let second = ideal(&["x*y"], 2, None)[0].replace("s1", "s2");
    let product = reduced(&[format!("({first})*({second})")], 3);
    assert_eq!(ideal(&["x^2+y^3", "z*w", "y"], 4, None), product);
    // After this change of coordinates, only elimination finds it out.
    assert_eq!(ideal(&["x^2+y^3", "(z+x*y)*w", "y"], 4, None), product);
}

#[test]
fn an_ideal_that_is_not_principal_has_residual_zeros() {
    let found = compute(IDEAL, json!({"factors": "z, x^4+y^4+2*z*x^2*y^2", "point": "0,0,0"}));
    assert_eq!(found["hyperplanes"], json!(["s1+1", "2*s2+1", "4*s2+3", "s2+1", "4*s2+5"]));
    assert_eq!(found["residual_zeros"], json!([{"prime": ["s2+3/2", "s1+2"]}]));
}

/// P applied to the product of the factors' powers, for natural exponents.
fn apply(operator: &Polynomial, factors: &[(&str, i64)], exponents: &[i64]) -> Polynomial {
    let times = |a: &Polynomial, b: &Polynomial| {
        let mut product = Polynomial::new();
        for ((m, c), (n, d)) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
            *product.entry(vec![m[0] + n[0], m[1] + n[1]]).or_default() += Rational::from(c * d);
        }
        product
    };
    let copies = factors.iter().flat_map(|&(f, power)| vec![expand(f); power as usize]);
    let function = copies.reduce(|a, b| times(&a, &b)).unwrap();
    let mut sum = Polynomial::new();
    for (monomial, c) in operator {
        let variables = (0..2).flat_map(|i| vec![i; monomial[2 + i] as usize]);
        let derived = variables.fold(function.clone(), |g, i| derivative(&g, i));
        let c = value_at(&Polynomial::from([(monomial[4..].to_vec(), c.clone())]), exponents);
        for (m, d) in times(&Polynomial::from([(monomial[..2].to_vec(), c)]), &derived) {
            *sum.entry(m).or_default() += d;
        }
    }
    sum.retain(|_, c| *c != 0);
    sum
}

#[test]
fn the_annihilator_of_several_factors_kills_their_powers() {
    let fixed = vec!["x^3+y^2".to_owned(), "x^2+y^3".to_owned()];
    for factors in seeded(6).map(|mut random| random_curves(&mut random)).chain([fixed]) {
        let request = |prove| json!({"factors": factors, "variables": "x y", "format": "terms", "prove": prove});
        let [found, proved] = [false, true].map(|prove| compute("annihilator", request(prove)));
        // A proof eliminates, while the favourite route takes syzygies.
        assert_eq!(found["generators"], proved["generators"], "{factors:?}");
        assert!(list(&found["generators"]).len() >= 2);
        let exponents = &[3, 2, 4][..factors.len()];
        let powers: Vec<_> =
            factors.iter().map(String::as_str).zip(exponents.iter().copied()).collect();
        for operator in polynomials(&found["generators"]) {
            assert_eq!(apply(&operator, &powers, exponents), Polynomial::new(), "{factors:?}");
        }
    }
    let [one, listed] = [json!({"f": "x^2-y^3"}), json!({"factors": ["x^2-y^3"]})]
        .map(|request| compute("annihilator", request)["generators"].to_string());
    assert_eq!(one.replace('s', "s1"), listed);
}

#[test]
fn each_stratum_has_an_operator_at_each_of_its_points() {
    for f in ["3*x^2-3*y^3", "x*y*(x-1)*(y+1)", "y^2*(y-x^2+1)", "x*(x^2+y^2-1)^2", "5"] {
        let request = json!({"f": f, "variables": "x y", "operator": true, "format": "terms"});
        let found = compute("b-function-stratification", request);
        for point in grid(2, -1..=1) {
            let is_zero = |terms: &Value| value_at(&polynomial(terms), &point) == 0;
            let stratum = stratum_at(&found["strata"], is_zero);
            let usable = list(&stratum["operators"]).iter().find(|e| !is_zero(&e["denominator"]));
            let equation = usable.unwrap_or_else(|| panic!("{f} at {point:?}"));
            // At s = 2, and at a point where nothing vanishes.
            let left = apply(&polynomial(&equation["operator"]), &[(f, 3)], &[2]);
            let value = value_at(&expand(f), &[5, 7]);
            let right = value_at(&polynomial(&equation["denominator"]), &[5, 7])
                * value_at(&polynomial(&stratum["b"]), &[2])
                * value.square();
            assert_eq!(value_at(&left, &[5, 7]), right, "{f} at {point:?}");
        }
    }
}

#[test]
fn constants_have_no_say_and_bad_lists_are_refused() {
    assert_eq!(ideal(&["3", "x", "1/2"], 1, None), ["s2+1"]);
    assert_eq!(ideal(&["3", "4"], 1, None), ["1"]);
    let clash = compute(IDEAL, json!({"factors": ["s1", "s2^2"]}));
    assert_eq!(clash["factored"], json!(["(ss1+1)*(ss2+1/2)*(ss2+1)"]));
    for factors in [json!([]), json!(["x", "0"]), json!(null), json!(vec!["x"; 200])] {
        for kind in [IDEAL, STRATIFICATION] {
            let error = locoh::compute(kind, &json!({"factors": factors})).unwrap_err();
            assert_eq!(error.field.as_deref(), Some("factors"), "{factors}");
        }
    }
}
