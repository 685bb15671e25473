use std::collections::BTreeMap;

use rand::prelude::*;
use rug::Rational;
use serde_json::{Value, json};

use crate::support::*;

type Roots = BTreeMap<Rational, u64>;

fn roots(of: &Value) -> Roots {
    let root = |root: &Value| {
        (root["root"].as_str().unwrap().parse().unwrap(), root["multiplicity"].as_u64().unwrap())
    };
    list(&of["roots"]).iter().map(root).collect()
}

fn counted(all: impl IntoIterator<Item = Rational>) -> Roots {
    let mut roots = Roots::new();
    all.into_iter().for_each(|root| *roots.entry(root).or_default() += 1);
    roots
}

/// A product of two binomials, which is singular where they meet.
fn random_product(random: &mut StdRng, variables: usize) -> String {
    let mut factor = || {
        format!(
            "({}+{})",
            NAMES[random.random_range(0..variables)],
            text(&random_terms(random, variables, 1, 3, |e| e.iter().sum::<i64>() == 2))
        )
    };
    format!("{}*{}^{}", factor(), factor(), 1 + variables % 2)
}

#[test]
fn strata_hold_the_local_b_functions_and_the_global_one_is_their_lcm() {
    for (round, mut random) in seeded(12).enumerate() {
        let variables = 2 + round % 2;
        let (f, names) = (random_product(&mut random, variables), &NAMES[..variables]);
        let found = compute(
            "b-function-stratification",
            json!({"f": f, "variables": names, "format": "terms"}),
        );
        let mut lcm = Roots::new();
        for (root, multiplicity) in list(&found["strata"]).iter().flat_map(roots) {
            assert!(root < 0 && root > -(variables as i64));
            lcm.entry(root)
                .and_modify(|highest| *highest = multiplicity.max(*highest))
                .or_insert(multiplicity);
        }
        assert!(lcm.contains_key(&Rational::from(-1)));
        assert_eq!(roots(&compute("b-function", json!({"f": f, "variables": names}))), lcm, "{f}");
        for point in grid(variables, -1..=1) {
            let stratum = stratum_at(&found["strata"], |equation| {
                value_at(&polynomial(equation), &point) == 0
            });
            let local = compute("b-function", json!({"f": f, "variables": names, "point": point}));
            assert_eq!(roots(stratum), roots(&local), "{f} at {point:?}");
        }
    }
}

#[test]
fn a_linear_change_of_coordinates_changes_nothing() {
    for (f, mut random) in ["x^2-y^2*z", "x^3-y^2*z^2", "x*y*z*(x+y)", "x^2+y^3+z^4", "x^2*y^3"]
        .into_iter()
        .zip(seeded(5))
    {
        let mut c = || random.random_range(1..5);
        let changed = substitute(
            f,
            &[format!("x+{}*y+{}", c(), c()), format!("y-{}*z", c()), format!("{}*z", c())],
        );
        let [before, after] = [f, &changed]
            .map(|f| roots(&compute("b-function", json!({"f": f, "variables": NAMES[..3]}))));
        assert_eq!(before, after, "{changed}");
    }
}

#[test]
fn monomials_and_quadrics_have_their_closed_formulas() {
    for mut random in seeded(8) {
        let powers: Vec<i64> = (0..3).map(|_| random.random_range(1..5)).collect();
        let expected = counted(
            powers.iter().flat_map(|&power| (1..=power).map(move |k| Rational::from((-k, power)))),
        );
        assert_eq!(
            roots(&compute(
                "b-function",
                json!({"f": text(&Polynomial::from([(powers, 1.into())]))})
            )),
            expected
        );
    }
    for rank in 1..=4 {
        let f: Vec<String> = NAMES[..rank].iter().map(|name| format!("{name}^2")).collect();
        let found = compute("b-function", json!({"f": f.join("-"), "variables": NAMES}));
        assert_eq!(
            roots(&found),
            counted([Rational::from(-1), Rational::from((-(rank as i64), 2))])
        );
    }
}

#[test]
fn the_papers_examples_have_their_strata() {
    let found = compute("b-function-stratification", json!({"f": "x^3-y^2*z^2"}));
    let row = |stratum: &Value| {
        json!([stratum["equations"], stratum["dimension"], stratum["b"], stratum["in_closure_of"]])
    };
    let expected = json!([
        [["z", "y", "x"], 0, "(s+5/6)^2*(s+1)*(s+7/6)^2*(s+4/3)*(s+5/3)", [1, 2, 3]],
        [["x", "y*z"], 1, "(s+5/6)*(s+1)*(s+7/6)", [2, 3]],
        [["y^2*z^2-x^3"], 2, "s+1", [3]],
        [[], 3, "1", []],
    ]);
    assert_eq!(list(&found["strata"]).iter().map(row).collect::<Value>(), expected);

    let cases: Value =
        serde_json::from_str(include_str!("../../benches/cases/b-function.json")).unwrap();
    let d4 = list(&cases).iter().find(|case| case["name"] == "D4-discriminant strata").unwrap();
    assert_eq!(
        list(&compute("b-function-stratification", d4["request"].clone())["strata"]).len(),
        7
    );
}

#[test]
fn variables_may_have_the_names_of_the_engines_symbols() {
    let found = compute(
        "b-function",
        json!({"f": "s^2+t*h+x*dx", "variables": ["s", "t", "h", "x", "dx"], "operator": true}),
    );
    assert_eq!(found["symbols"], json!({"dx": "dddx", "s": "ss"}));
    assert_eq!(found["b"], "(ss+1)*(ss+5/2)");
    assert_eq!(found["operator"], "1/4*ds^2+dt*dh+dddx*ddx");
}

#[test]
fn the_spectrum_is_symmetric_and_survives_a_change_of_coordinates() {
    for mut random in seeded(8) {
        let (f, milnor) = random_singularity(&mut random, 2);
        // The changed polynomial has no isolated principal part, and so takes the general way.
        let changed = substitute(&text(&f), &["x+y".into(), "y-2*x+x^2".into()]);
        let [before, after] = [text(&f), changed].map(|f| compute("spectrum", json!({"f": f})));
        assert_eq!(
            (&after["spectrum"], &after["milnor_number"]),
            (&before["spectrum"], &json!(milnor))
        );
        let value = |number: &Value| number["value"].as_str().unwrap().parse::<Rational>().unwrap();
        let numbers = list(&before["spectrum"]);
        assert!(numbers.iter().zip(numbers.iter().rev()).all(|(a, b)| value(a) + value(b) == 0));
    }
}

/// For y^2 (x^2 + y^k) with k odd, the forms y^j dx dy give the roots -(k + 2 j) / (2 k + 4).
#[test]
fn no_root_is_lost_for_its_large_denominator() {
    let found = roots(&compute("b-function", json!({"f": "x^2*y^2+y^7001"})));
    assert_eq!(found.len(), 7002);
    for j in 1..=7001 {
        assert!(found.contains_key(&Rational::from((-(6999 + 2 * j), 14002))), "{j}");
    }
}

#[test]
fn inputs_that_stall_a_groebner_basis_have_the_peers_answers() {
    let cases: Value = serde_json::from_str(include_str!("../cases/non-isolated.json")).unwrap();
    let numbers =
        |text: &Value| counted(text.as_str().unwrap().split(' ').map(|n| n.parse().unwrap()));
    for case in list(&cases) {
        let mut found = compute(case["kind"].as_str().unwrap(), case["request"].clone());
        if let Some(spectrum) = found.get("spectrum") {
            let as_root = |number: &Value| json!({"root": number["value"], "multiplicity": number["multiplicity"]});
            found = json!({"roots": list(spectrum).iter().map(as_root).collect::<Value>()});
        }
        match case.get("distinct") {
            Some(distinct) => assert!(roots(&found).keys().eq(numbers(distinct).keys()), "{case}"),
            None => assert_eq!(roots(&found), numbers(&case["numbers"]), "{}", case["name"]),
        }
    }
}

/// The forms x^(i-1) y^(j-1) dx dy have the weights (135 i + 127 j) / 17669, and the axes give 1/2.
#[test]
fn no_root_is_lost_among_many() {
    let found = roots(&compute("b-function", json!({"f": "x^2*y^2*(x^127+y^135)"})));
    let weights = (1..=129).flat_map(|i| (1..=137).map(move |j| (135 * i + 127 * j, 17669)));
    let expected = counted(weights.chain([(1, 2)]).map(|weight| -Rational::from(weight)));
    assert_eq!(found.len(), 17_670);
    assert!(found.keys().eq(expected.keys()));
}

#[test]
fn as_terms_a_b_function_is_the_product_of_its_factors() {
    let found = compute("b-function", json!({"f": "x^300*y^2", "format": "terms"}));
    let factors = (1..=300).map(|k| (k, 300)).chain([(1, 2), (1, 1)]);
    let at_three: Rational = factors.map(|fraction| Rational::from(fraction) + 3u32).product();
    assert_eq!(value_at(&polynomial(&found["b"]), &[3]), at_three);
}
