//! The reference cases, whose answers come from Singular and the papers.

use serde_json::{Value, json};

use crate::server::{Server, with};

/// An expanded polynomial's terms, sorted.
fn terms(polynomial: &Value) -> Vec<String> {
    let signed = polynomial.as_str().unwrap().replace('-', "+-");
    let mut terms: Vec<String> =
        signed.split('+').filter(|term| !term.is_empty()).map(String::from).collect();
    terms.sort();
    terms
}

fn check(cases: &str, options: Value) {
    let server = Server::start();
    for case in serde_json::from_str::<Vec<Value>>(cases).unwrap() {
        let reply = server
            .post(case["kind"].as_str().unwrap(), &with(case["request"].clone(), options.clone()));
        for (field, expected) in case["expect"].as_object().unwrap() {
            let label = format!("{} {} {field}: {reply}", case["kind"], case["name"]);
            match field.as_str() {
                "error" => assert_eq!(&reply["code"], expected, "{label}"),
                "variables" => assert_eq!(&reply["input"][field], expected, "{label}"),
                "basis" | "standard_monomials" | "normal_forms" => {
                    let [found, expected] = [&reply["result"][field], expected].map(|list| {
                        let mut list: Vec<_> =
                            list.as_array().expect(&label).iter().map(terms).collect();
                        if field != "normal_forms" {
                            list.sort();
                        }
                        list
                    });
                    assert_eq!(found, expected, "{label}");
                }
                _ => assert_eq!(&reply["result"][field], expected, "{label}"),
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
fn pasted_input() {
    check(include_str!("../cases/input.json"), json!({}));
}
