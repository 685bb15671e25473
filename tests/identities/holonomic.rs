use rand::prelude::*;
use rug::Rational;
use serde_json::{Value, json};

use crate::support::*;

/// Two curves of degrees 4 and 3 with no common point at infinity, and some multiple common points.
fn random_system(random: &mut StdRng) -> [Polynomial; 2] {
    let mut lower =
        |below: i64| text(&random_terms(random, 2, 4, 3, |e| e.iter().sum::<i64>() < below));
    let texts = [format!("(x^2+{})^2", lower(2)), format!("y^3+y*{}+x^2", lower(2))];
    texts.map(|text| expand(&text))
}

fn residues(system: &[Polynomial], numerator: &str) -> Value {
    compute(
        "residue",
        json!({"generators": system.iter().map(text).collect::<Vec<_>>(), "numerator": numerator}),
    )
}

#[test]
fn residues_obey_their_identities() {
    for mut random in seeded(25) {
        let system = random_system(&mut random);
        let d = |i: usize, j: usize| text(&derivative(&system[i], j));
        let of_jacobian =
            residues(&system, &format!("{}*{}-{}*{}", d(0, 0), d(1, 1), d(0, 1), d(1, 0)));
        assert!(
            list(&of_jacobian["components"])
                .iter()
                .all(|part| part["residue"] == part["multiplicity"].to_string().as_str())
        );
        assert_eq!(of_jacobian["total"], "12");

        let [g, h] = [(); 2].map(|()| text(&random_terms(&mut random, 2, 5, 3, |_| true)));
        let of_member =
            residues(&system, &format!("{g}*{}+{h}*{}", text(&system[0]), text(&system[1])));
        assert!(list(&of_member["components"]).iter().all(|part| part["residue"] == "0"));
        // Euler and Jacobi: below the Jacobian's degree, 5, the total is zero.
        assert_eq!(residues(&system, &g)["total"], "0");
        assert_eq!(residues(&system, "x^3*y^2")["total"], "1");
    }
}

#[test]
fn in_one_variable_residues_are_those_of_the_partial_fractions() {
    for mut random in seeded(20) {
        let [a, b, c, d] = [(); 4].map(|()| random.random_range(1..9));
        // a/(x-1) + b/(x-1)^2 + (c x + d)/(x^2+1), whose residue at a root x is (c - d x)/2.
        let numerator = format!("({a}*(x-1)+{b})*(x^2+1)+({c}*x+{d})*(x-1)^2");
        let found = compute(
            "residue",
            json!({"generators": ["(x-1)^2*(x^2+1)"], "numerator": numerator, "format": "terms"}),
        );
        let residue = |at: usize| polynomial(&found["components"][at]["residue"]);
        assert_eq!(residue(0), Polynomial::from([(vec![0], a.into())]));
        assert_eq!(
            residue(1),
            Polynomial::from([(vec![0], (c, 2).into()), (vec![1], (-d, 2).into())])
        );
    }
}

/// x^a dx^b on the class with the poles l + 1.
fn apply(operator: &Polynomial, class: &Polynomial) -> Polynomial {
    let mut image = Polynomial::new();
    for ((exponents, c), (poles, d)) in
        operator.iter().flat_map(|term| class.iter().map(move |other| (term, other)))
    {
        let (a, b) = exponents.split_at(poles.len());
        let target: Vec<i64> = (0..poles.len()).map(|i| poles[i] + b[i] - a[i]).collect();
        let factors = (0..poles.len()).flat_map(|i| (1..=b[i]).map(move |k| -(poles[i] + k)));
        *image.entry(target).or_default() +=
            factors.fold(Rational::from(c * d), |value, factor| value * factor);
    }
    image.retain(|poles, c| *c != 0 && poles.iter().all(|&pole| pole >= 0));
    image
}

#[test]
fn operators_kill_the_class_and_order_one_suffices_exactly_when_milnor_equals_tjurina() {
    let mut seen = [0, 0];
    for mut random in seeded(30) {
        let f = text(&random_singularity(&mut random, 2).0);
        let found =
            compute("holonomic-system", json!({"f": f, "point": [0, 0], "format": "terms"}));
        let component = &found["components"][0];
        let class = polynomial(&component["class"]);
        assert!(
            polynomials(&component["generators"])
                .iter()
                .all(|operator| apply(operator, &class).is_empty())
        );
        assert_eq!(
            apply(
                &polynomial(&component["class_operator"]),
                &Polynomial::from([(vec![0, 0], 1.into())])
            ),
            class
        );
        let is_first_order = list(&component["multiplicities_by_order"]).len() == 2;
        assert_eq!(
            compute("invariants", json!({"f": f}))["quasi_homogeneous"],
            is_first_order,
            "{f}"
        );
        seen[usize::from(is_first_order)] += 1;
    }
    assert!(seen[0] > 2 && seen[1] > 2, "{seen:?}");
}

#[test]
fn max_order_stops_early_and_a_point_need_only_be_isolated() {
    let found = compute("holonomic-system", json!({"f": "x^3+y^7+x*y^5", "max_order": 1}));
    let origin = &found["components"][0];
    assert_eq!(
        (&origin["multiplicities_by_order"], &origin["complete"]),
        (&json!([12, 2]), &json!(false))
    );

    let generators = ["x*(x+y-1)", "y^2*(x+y-1)"];
    let code = |request: Value| locoh::compute("primary-decomposition", &request).unwrap_err().code;
    assert_eq!(code(json!({"generators": generators})), locoh::ErrorCode::NotZeroDimensional);
    assert_eq!(
        code(json!({"generators": generators, "point": [1, 0]})),
        locoh::ErrorCode::NotIsolated
    );
    let at = |point: [i32; 2]| {
        compute("primary-decomposition", json!({"generators": generators, "point": point}))["components"].take()
    };
    assert_eq!((&at([0, 0])[0]["primary"], at([5, 5])), (&json!(["x", "y^2"]), json!([])));
}

#[test]
fn points_that_no_coordinate_separates_are_told_apart() {
    let found = compute(
        "primary-decomposition",
        json!({"generators": ["(x^2-2)^2", "y^2-2", "(x^2-2)*(x-y)"]}),
    );
    let row = |part: &Value| {
        json!([part["prime"], part["primary"], part["points"], part["multiplicity"]])
    };
    let expected = json!([
        [["x-y", "y^2-2"], ["y^2-2", "x^2-2*x*y+2"], 2, 2],
        [["x+y", "y^2-2"], ["x+y", "y^2-2"], 2, 1]
    ]);
    assert_eq!(list(&found["components"]).iter().map(row).collect::<Value>(), expected);
}

#[test]
fn katsuras_system_splits_into_two_rational_points_and_one_orbit() {
    const N: i32 = 7;
    let u = |i: i32| if i.abs() <= N { format!("u{}", i.abs()) } else { "0".into() };
    let sum = |term: &dyn Fn(i32) -> String| (-N..=N).map(term).collect::<Vec<_>>().join("+");
    let mut generators = vec![format!("{}-1", sum(&u))];
    generators.extend((0..N).map(|m| format!("{}-{}", sum(&|i| u(i) + "*" + &u(m - i)), u(m))));
    let found = compute("primary-decomposition", json!({"generators": generators}));
    let size = |part: &Value| json!([part["points"], part["multiplicity"]]);
    let sizes: Value = list(&found["components"]).iter().map(size).collect();
    assert_eq!(sizes, json!([[1, 1], [1, 1], [126, 1]]));
}
