use locoh::ErrorCode;
use rand::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

/// Compares the family with its members, at every small integer point. Those fall on strata of
/// every dimension, because the families' coefficients are small.
fn check_by_specialising(f: &str, options: Value) {
    let with = |mut request: Value| {
        request.as_object_mut().unwrap().extend(options.as_object().unwrap().clone());
        request
    };
    let is_global = options["order"] == "lex";
    let family = compute(
        "parametric-stratification",
        with(
            json!({"f": f, "variables": ["x", "y"], "parameters": ["a", "b"], "reduce": ["x*y^2+a*x^2"]}),
        ),
    );
    for point in grid(2, -2..=2) {
        let values = [('a', point[0]), ('b', point[1]), ('x', 1_000_003), ('y', 998_244_353)];
        let at = |text: &Value| evaluate(text.as_str().unwrap(), &values);
        let all_at =
            |texts: &Value| texts.as_array().map(|texts| texts.iter().map(at).collect::<Vec<_>>());
        let stratum = stratum_at(&family["strata"], |equation| at(equation) == 0);
        let level = stratum_at(&family["by_multiplicity"], |equation| at(equation) == 0);
        assert_eq!(level["multiplicity"], stratum["multiplicity"]);

        let special = |text: &str| {
            text.replace('a', &format!("({})", point[0])).replace('b', &format!("({})", point[1]))
        };
        let mut member = with(json!({"f": special(f), "variables": ["x", "y"]}));
        let local = [("standard-basis", "standard_basis"), ("cohomology", "cohomology_basis")];
        for (kind, field) in
            if is_global { &[("groebner-basis", "groebner_basis")][..] } else { &local }
        {
            let expected = locoh::compute(kind, &member).unwrap_or_else(|error| {
                assert_eq!(error.code, ErrorCode::NotIsolated, "{kind} {member}: {error}");
                Value::Null
            });
            assert_eq!(stratum["isolated"], !expected.is_null(), "{f} at {point:?}");
            assert_eq!(all_at(&stratum[field]), all_at(&expected["basis"]), "{f} at {point:?}");
        }
        if stratum["isolated"] == true && !is_global {
            member["reduce"] = json!([special("x*y^2+a*x^2")]);
            let expected = compute("normal-form", member);
            assert_eq!(all_at(&stratum["normal_forms"]), all_at(&expected["normal_forms"]));
            assert_eq!(stratum["members"], expected["members"]);
        }
    }
}

#[test]
fn the_papers_family_specialises_in_every_order() {
    for order in ["dualdeglex", "negdeglex", "neglex", "lex"] {
        check_by_specialising("x^3+a*x*y^3+b*y^4+x*y^4", json!({"order": order}));
    }
    let found = compute(
        "parametric-stratification",
        json!({"f": "x^3+axy^3+by^4+xy^4", "parameters": ["a", "b"]}),
    );
    let row = |stratum: &Value| {
        json!([stratum["equations"], stratum["excluded"], stratum["multiplicity"]])
    };
    assert_eq!(
        list(&found["strata"]).iter().map(row).collect::<Value>(),
        json!([[[], ["b"], 6], [["b"], ["a"], 7], [["b", "a"], ["1"], 10]])
    );
}

#[test]
fn random_families_specialise() {
    for mut random in seeded(16) {
        let coefficients = ["a", "b", "(a-b)", "(a*b-1)", "(a^2-b)", "(a+1)", "1"];
        let mut term = |degree: u32| {
            let power = random.random_range(0..=degree);
            format!("{}*x^{power}*y^{}", coefficients.choose(&mut random).unwrap(), degree - power)
        };
        let f = format!("x^4+{}+{}+{}+{}", term(3), term(3), term(4), term(5));
        check_by_specialising(&f, json!({"ideal": (["jacobian", "tjurina"].choose(&mut random))}));
    }
}

#[test]
fn an_algebraic_stratum_has_the_answer_of_a_rational_member_that_is_isomorphic_to_it() {
    // Where 4a^3 + 27 = 0, scaling the variables gives the cubic (x - y^2)^2 (x + y^2/2).
    let found = compute(
        "parametric-stratification",
        json!({"f": "x^3+a*x^2*y^2+y^6+y^7", "parameters": ["a"]}),
    );
    let special = list(&found["strata"])
        .iter()
        .find(|stratum| stratum["equations"] == json!(["4*a^3+27"]))
        .unwrap();
    assert_eq!(
        special["multiplicity"],
        compute("invariants", json!({"f": "(x-y^2)^2*(x+y^2/2)+y^7"}))["milnor_number"]
    );
}

#[test]
fn assumptions_restrict_the_parameters() {
    let strata = |assume: Value| {
        let found = compute(
            "parametric-stratification",
            json!({"f": "x^3+a*x*y^3+b*y^4+x*y^4", "parameters": ["a", "b"], "assume": assume}),
        );
        list(&found["strata"])
            .iter()
            .map(|stratum| {
                json!([stratum["equations"], stratum["excluded"], stratum["multiplicity"]])
            })
            .collect::<Value>()
    };
    assert_eq!(strata(json!({"excluded": ["a*b"]})), json!([[[], ["a*b"], 6]]));
    assert_eq!(strata(json!({"equations": ["b-a^2"], "excluded": ["a"]}))[0][2], 6);
    assert_eq!(
        strata(json!({"equations": ["b"], "excluded": ["a", "b"]})),
        json!([[["b"], ["a"], 7]])
    );
    assert_eq!(strata(json!({"equations": ["a", "a-1"]})), json!([]));
}
