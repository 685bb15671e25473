//! The declarations are what every display relies on, so they must be true of the JSON.

use serde_json::{Value, json};

use super::declare::{Input, Output, ResultField};
use super::fields::common::Ceilings;
use super::kinds::{KINDS, compute};
use super::request::batch::{self, Entry};
use super::request::template::Template;
use super::task::Kind;

fn examples(kind: &Kind) -> impl Iterator<Item = Value> {
    let requests = kind.gallery.iter().map(|(_, request)| *request).chain([kind.example]);
    requests.map(|request| serde_json::from_str(request).unwrap())
}

fn assert_declared(object: &Value, fields: &[ResultField]) {
    let is_rational =
        |value: &Value| value.as_str().is_some_and(|text| text.parse::<rug::Rational>().is_ok());
    let is_repeated = |item: &Value| {
        is_rational(item.as_object().unwrap().values().next().unwrap())
            && item["multiplicity"].is_u64()
    };
    for (name, value) in object.as_object().unwrap().iter().filter(|(_, value)| !value.is_null()) {
        let field = fields.iter().find(|field| field.name == name).expect(name);
        let all = |test: &dyn Fn(&Value) -> bool| {
            value.as_array().is_some_and(|list| list.iter().all(test))
        };
        let is_part = |part: &Value| {
            assert_declared(part, &field.fields);
            true
        };
        let fits = match field.role {
            Output::Count => value.is_u64(),
            Output::Counts => all(&Value::is_i64),
            Output::Places => all(&Value::is_u64),
            Output::Truth => value.is_boolean(),
            Output::Truths => all(&Value::is_boolean),
            Output::Rational => is_rational(value),
            Output::Rationals | Output::Eigenvalues => all(&is_repeated),
            Output::SpectralPairs => all(&|pair| is_repeated(pair) && pair["weight"].is_u64()),
            Output::JordanBlocks => all(&|block| {
                is_rational(&block["turns"]) && block["size"].is_u64() && block["count"].is_u64()
            }),
            Output::Word
            | Output::Polynomial
            | Output::PolynomialInT
            | Output::Series
            | Output::BFunction
            | Output::Operator
            | Output::Verification => value.is_string(),
            Output::Decimals => all(&Value::is_array),
            Output::Polynomials
            | Output::PolynomialsInT
            | Output::PolynomialsInS
            | Output::Operators
            | Output::Equations
            | Output::Excluded => all(&Value::is_string),
            Output::Symbols => {
                value.as_object().is_some_and(|names| names.values().all(Value::is_string))
            }
            Output::Part => is_part(value),
            Output::Parts => field.each.is_some() && all(&is_part),
        };
        assert!(fits, "{name} is no {:?}: {value}", field.role);
    }
}

/// The OpenAPI document would describe one of them as the other.
#[test]
fn no_two_schemas_share_a_name() {
    let mut schemas = Vec::new();
    KINDS.iter().for_each(|kind| drop((kind.add_schemas)(&mut schemas)));
    for (name, schema) in &schemas {
        assert!(schemas.iter().all(|(other, its)| other != name || its == schema), "{name}");
    }
}

#[test]
fn every_field_of_every_result_has_the_shape_of_its_role() {
    for kind in KINDS {
        for request in examples(kind) {
            assert_declared(&compute(kind.name, &request).unwrap(), &(kind.result_fields)());
        }
    }
}

fn understood(kind: &str, request: Value) -> (Value, Vec<String>) {
    let prepared =
        Kind::named(kind).unwrap().prepare(request.to_string().as_bytes(), Ceilings::NONE);
    let prepared = prepared.unwrap_or_else(|error| panic!("{request}: {error}"));
    (serde_json::from_str(&prepared.input).unwrap(), prepared.notes)
}

#[test]
fn every_choice_is_accepted_and_the_first_is_the_default() {
    for kind in KINDS {
        for field in (kind.request_fields)() {
            let mut request: Value = serde_json::from_str(kind.example).unwrap();
            assert!(field.role == Input::Group || !field.description.is_empty(), "{}", field.name);
            // Which ideal is a question about f, so an example's first generator stands in for it.
            if field.name == "ideal" && request["f"].is_null() {
                request["f"] = request["generators"].take()[0].take();
            }
            for (place, choice) in field.choices.iter().enumerate() {
                request[field.name] = if place == 0 { Value::Null } else { choice.value.into() };
                assert_eq!(understood(kind.name, request.clone()).0[field.name], choice.value);
            }
        }
    }
}

#[test]
fn a_points_entries_go_by_their_names() {
    for point in [
        json!(["y=0", "x=1"]),
        json!("y = 0, x = 1"),
        json!("{y -> 0, x -> 1}"),
        json!("(1, 0)"),
        json!("1; 0"),
    ] {
        let request = json!({"f": "(x-1)^2+y^3", "point": point});
        assert_eq!(understood("invariants", request.clone()).0["point"], json!(["1", "0"]));
        assert_eq!(compute("invariants", &request).unwrap()["milnor_number"], 2);
        assert_eq!(understood("b-function", request).0["point"], json!(["1", "0"]));
    }
    for point in [
        json!(["q=1", "r=0"]),
        json!(["x=1", "x=0"]),
        json!(["y=0", "1"]),
        json!(["x=1"]),
        json!("0,5; 0"),
    ] {
        let error =
            compute("invariants", &json!({"f": "(x-1)^2+y^3", "point": point})).unwrap_err();
        assert!(error.field.unwrap().starts_with("point"), "{point}");
    }
}

#[test]
fn quasi_homogeneity_is_that_of_the_level_set() {
    for (f, is_quasi_homogeneous) in [("x^2+y^3+1", true), ("x^4+y^5+x^2*y^3+1", false)] {
        let result = compute("invariants", &json!({"f": f})).unwrap();
        assert_eq!(
            (&result["quasi_homogeneous"], &result["tjurina_number"]),
            (&json!(is_quasi_homogeneous), &json!(0))
        );
    }
}

#[test]
fn a_declared_ring_is_honoured_or_refused_or_noted() {
    let snippet = |ring: &str| format!("ring r = {ring}; poly f = x2+y3;");
    let (input, notes) = understood("standard-basis", json!({"f": snippet("0,(y,x),ws(2,3)")}));
    assert_eq!(
        json!([input["variables"], input["order"], input["weights"], notes]),
        json!([["y", "x"], "negdegrevlex", [2, 3], []])
    );
    let (input, _) =
        understood("parametric-stratification", json!({"f": snippet("(0,a),(x,y),lp")}));
    assert_eq!(json!([input["parameters"], input["order"]]), json!([["a"], "lex"]));
    assert!(
        compute("invariants", &json!({"f": snippet("(0,a),(x,y),ds")}))
            .unwrap_err()
            .detail
            .contains("parameters")
    );
    for (kind, request) in [
        ("standard-basis", json!({"f": snippet("0,(x,y),dp")})),
        ("standard-basis", json!({"f": snippet("0,(x,y),ds"), "order": "neglex"})),
        ("standard-basis", json!({"f": snippet("0,(x,y),ds"), "variables": "y, x"})),
        ("invariants", json!({"f": snippet("0,(x,y),dp")})),
        ("b-function", json!({"f": snippet("0,(x,y),ds")})),
    ] {
        let (_, notes) = understood(kind, request);
        assert!(notes.len() == 1 && notes[0].contains("ring's order"), "{kind}: {notes:?}");
    }
}

#[test]
fn the_usual_slips_get_a_note_and_a_plain_question_gets_none() {
    for (kind, request, words) in [
        ("invariants", json!({"f": "x+y^2"}), "not singular"),
        ("spectrum", json!({"f": "x^2+y^3+7"}), "f is 7 there"),
        ("b-function", json!({"f": "x^2-y^3", "point": [1, 1]}), "not singular"),
        ("invariants", json!({"f": "x^3+a*x*y^5+y^7"}), "`a` is taken for a variable"),
        ("b-function", json!({"f": "x^3+t*x*y^5+y^7"}), "`t` is taken for a variable"),
        ("parametric-b-function", json!({"f": "a*x^2+b*y^2", "parameters": "a"}), "List every"),
        ("invariants", json!({"f": "x^2+y^3", "variables": "x y z"}), "does not depend on `z`"),
        ("standard-basis", json!({"generators": "x, y-1"}), "generator 2"),
    ] {
        let (_, notes) = understood(kind, request);
        assert!(notes.len() == 1 && notes[0].contains(words), "{kind}: {notes:?}");
    }
    for (kind, request) in [
        ("invariants", json!({"f": "x^2+y^3+z^4+t^5"})),
        ("invariants", json!({"f": "a^2+b^3"})),
        ("parametric-stratification", json!({"f": "x^2+(a-1)*y+y^3", "parameters": "a"})),
    ] {
        assert_eq!(understood(kind, request).1, [""; 0]);
    }
}

/// Each row as its line, its name and its text, or `!` if it is refused.
fn rows(text: &str) -> String {
    let template = Template { kind: Kind::named("standard-basis").ok(), ..Template::default() };
    let row = |Entry { label, request }: Entry| {
        let text = request.map_or("!".into(), |_| label.text.unwrap_or_default());
        format!("{}|{}|{text}", label.line, label.name.unwrap_or_default())
    };
    batch::read(text.as_bytes(), &template, 100)
        .unwrap()
        .into_iter()
        .map(row)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn a_table_is_read_as_spreadsheets_save_it() {
    let mut wrong = Vec::new();
    for (text, expected) in [
        (
            "A_2\tx^3+y^2\nD_4^+\tx^2*y+y^3\nE6\tx^3+y^4",
            "1|A_2|x^3+y^2 2|D_4^+|x^2*y+y^3 3|E6|x^3+y^4",
        ),
        ("x^3+y^2\tcusp\t2", "1|cusp|x^3+y^2"),
        (
            "name,f\r\nA2,x^3+y^2\r\n,\r\n\r\n\"T2,3,7\",\"x^2, y\"\r\n",
            "2|A2|x^3+y^2 5|T2,3,7|x^2, y",
        ),
        ("\u{feff}sep=;\nMy germs;;\n;;\nType;Polynomial f;Polynomial\nA1;;x*y", "5|A1|x*y"),
        ("Title\n\nmu;Polynomial (expanded);Name\n1; \"xy\" ;node;", "4|node|xy"),
        ("Typ;Gleichung\nA2;x^3+y^2\n7;x^4+y^2", "2|A2|x^3+y^2 3|7|x^4+y^2"),
        ("Simple germs\nA_2, x^3+y^2", "2|A_2|x^3+y^2"),
        ("f\nx^2, y\n\"x^3\"", "2||x^2, y 3||x^3"),
        ("name,f\nA,\"x^2 +\ny^3\"\nB,x,y\nC,", "2|A|x^2 +\ny^3 4|B|! 5|C|!"),
        ("```\nA_2\tx^3+y^2\nD_4\t\n```", "2|A_2|x^3+y^2 3||!"),
        // These are no tables.
        (
            "x^2+y^3, x*y\nx, y^2\nalpha, alpha*beta",
            "1||x^2+y^3, x*y 2||x, y^2 3||alpha, alpha*beta",
        ),
        ("ring r=0,(a,b,c),ds; poly f=a2+b3+c4;", "1||ring r=0,(a,b,c),ds; poly f=a2+b3+c4;"),
        ("x^2 +\ty^3\n\tx^4;", "1||x^2 +\ty^3 2||x^4;"),
        // These read in two ways.
        ("x^2\ty^3", "1||!"),
        ("1,x^2+y^3\nf1,x^2\nA,x^2,y^3", "1||! 2||! 3||!"),
    ] {
        if rows(text) != expected {
            wrong.push((text, rows(text)));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_column_named_after_a_field_sets_it_and_an_empty_batch_is_refused() {
    let template = Template { kind: Kind::named("standard-basis").ok(), ..Template::default() };
    let read = |text: &str| batch::read(text.as_bytes(), &template, 100);
    let body = |text: &str| {
        serde_json::from_str::<Value>(&read(text).unwrap().remove(0).request.unwrap().body).unwrap()
    };
    assert_eq!(body("f;Point;mu\nx^2;1, 0;2"), json!({"f": "x^2", "point": "1, 0"}));
    assert_eq!(body("name,generators\nA,x^2"), json!({"generators": "x^2"}));
    for empty in ["", "\n\n", "# nothing", "[]", "name,f\n,"] {
        assert!(read(empty).is_err(), "{empty}");
    }
}

#[test]
fn a_column_named_after_a_flag_does_what_the_flag_does() {
    let kind = Kind::named("parametric-stratification").ok();
    let template = Template { kind, ..Template::default() };
    let table = "f;Assume zero;exclude;no-cache\na*x^2+b*y^2;b-1;a;yes";
    let request = batch::read(table.as_bytes(), &template, 100).unwrap().remove(0).request.unwrap();
    let assume = json!({"equations": "b-1", "excluded": "a"});
    assert_eq!(
        serde_json::from_str::<Value>(&request.body).unwrap(),
        json!({"f": "a*x^2+b*y^2", "assume": assume, "cache": false})
    );
}

#[test]
fn a_condition_is_about_the_parameters() {
    let request = json!({"f": "a*x^2", "parameters": "a", "assume_zero": "x"});
    let error = compute("parametric-b-function", &request).unwrap_err();
    assert!(error.detail.contains("`x` is not among the parameters (a)"), "{error}");
}

#[test]
fn the_default_bound_on_jumps_is_one_that_can_be_asked_for() {
    let (input, _) = understood("multiplier-ideals", json!({"generators": vec!["x"; 1001]}));
    assert_eq!(understood("multiplier-ideals", input.clone()).0, input);
}
