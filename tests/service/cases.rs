//! The reference cases, whose answers come from Singular and the papers.

use serde_json::{Value, json};

use crate::server::{Server, with};

/// Lists that the peers give in sequences of their own. In any other list, the sequence counts.
const SETS: [&str; 8] = [
    "basis",
    "ideal",
    "standard_monomials",
    "generators",
    "prime",
    "primary",
    "strata",
    "components",
];

/// A form in which the sequence of terms does not count, nor that of a set's entries.
fn canonical(field: &str, value: &Value) -> Value {
    let sorted = |mut list: Vec<Value>| {
        list.sort_by_key(Value::to_string);
        Value::Array(list)
    };
    match value {
        Value::String(text) => {
            let signed = text.replace('-', "+-");
            sorted(signed.split('+').filter(|term| !term.is_empty()).map(Value::from).collect())
        }
        Value::Array(list) => {
            let entries = list.iter().map(|entry| canonical("", entry)).collect();
            if SETS.contains(&field) { sorted(entries) } else { Value::Array(entries) }
        }
        Value::Object(fields) => {
            fields.iter().map(|(name, value)| (name.clone(), canonical(name, value))).collect()
        }
        other => other.clone(),
    }
}

/// Keeps only those fields of a list's objects that the expected ones have.
fn trimmed(found: &Value, expected: &Value) -> Value {
    let Some(fields) = expected[0].as_object() else { return found.clone() };
    let trim = |object: &Value| {
        fields.keys().map(|name| (name.clone(), object[name].clone())).collect::<Value>()
    };
    found.as_array().unwrap().iter().map(trim).collect()
}

/// How many singular points there are of each type.
fn types(result: &Value) -> Value {
    let mut counts = json!({});
    for orbit in result["points"].as_array().unwrap() {
        let count = &mut counts[orbit["type"].as_str().unwrap()];
        *count = json!(count.as_u64().unwrap_or(0) + orbit["count"].as_u64().unwrap());
    }
    counts
}

fn loci(found: &Value) -> Value {
    let pair = |locus: &Value| json!([locus["dimension"], locus["transversal_type"]]);
    let mut pairs: Vec<Value> = found.as_array().unwrap().iter().map(pair).collect();
    pairs.sort_by_key(Value::to_string);
    pairs.into()
}

fn check(cases: &str, options: Value) {
    let server = Server::start();
    for case in serde_json::from_str::<Vec<Value>>(cases).unwrap() {
        let reply = server
            .post(case["kind"].as_str().unwrap(), &with(case["request"].clone(), options.clone()));
        for (field, expected) in case["expect"].as_object().unwrap() {
            let (label, found) = (
                format!("{} {} {field}: {reply}", case["kind"], case["name"]),
                &reply["result"][field],
            );
            match field.as_str() {
                "error" => assert_eq!(&reply["code"], expected, "{label}"),
                "types" => assert_eq!(&types(&reply["result"]), expected, "{label}"),
                "loci" => assert_eq!(&loci(found), expected, "{label}"),
                "variables" => assert_eq!(&reply["input"][field], expected, "{label}"),
                _ => assert_eq!(
                    canonical(field, &trimmed(found, expected)),
                    canonical(field, expected),
                    "{label}"
                ),
            }
        }
        if options["prove"] == true && reply["status"] == "succeeded" {
            assert_eq!(reply["result"]["verification"], "proved");
        }
    }
}

#[test]
fn local_jobs() {
    check(include_str!("../cases/local.json"), json!({"cache": false}));
}

#[test]
fn local_jobs_with_proof() {
    check(include_str!("../cases/local.json"), json!({"prove": true}));
}

#[test]
fn local_rings_and_global_bases() {
    for prove in [false, true] {
        check(include_str!("../cases/local-rings.json"), json!({"prove": prove}));
    }
}

#[test]
fn pasted_input() {
    check(include_str!("../cases/input.json"), json!({}));
}

#[test]
fn pasted_snippets() {
    check(include_str!("../cases/pasted.json"), json!({}));
}

#[test]
fn b_functions_and_spectra() {
    check(include_str!("../cases/b-function.json"), json!({}));
}

#[test]
fn b_functions_and_spectra_with_proof() {
    check(include_str!("../cases/b-function.json"), json!({"prove": true}));
}

#[test]
fn monodromy_and_multiplier_ideals() {
    check(include_str!("../cases/multiplier-ideals.json"), json!({}));
}

#[test]
fn monodromy_and_multiplier_ideals_with_proof() {
    check(include_str!("../cases/multiplier-ideals.json"), json!({"prove": true}));
}

#[test]
fn arnolds_types_and_complete_intersections() {
    check(include_str!("../cases/types.json"), json!({}));
}

#[test]
fn singular_points() {
    check(include_str!("../cases/singularities.json"), json!({}));
}

#[test]
fn number_fields_and_prime_fields() {
    check(include_str!("../cases/fields.json"), json!({}));
}

#[test]
fn holonomic_systems() {
    check(include_str!("../cases/holonomic.json"), json!({}));
}
