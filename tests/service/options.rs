//! The shapes of results, and the options that the reference cases leave out.

use reqwest::Method;
use serde_json::{Value, json};

use crate::server::{E12, Server};

#[test]
fn the_papers_running_example_has_the_papers_lists() {
    let result = Server::start().result("cohomology", &json!({"f": "x^3+y^6+x^2*y^2"}));
    assert_eq!(result["monomial_classes"], json!(["1", "y", "x", "y^2", "x*y", "y^3", "y^4"]));
    let others = ["x*y^2-2/3*x^2", "y^5+9/2*x*y^3-3*x^2*y", "y^6+9/2*x*y^4-3*x^2*y^2+2*x^3"];
    assert_eq!(result["other_classes"], json!(others));
    assert_eq!(result["head_terms"], json!(["x*y^2", "y^5", "y^6"]));
    assert_eq!(result["lower_terms"], json!(["x^2", "x^2*y", "x^3", "x*y^3", "x^2*y^2", "x*y^4"]));
    assert_eq!(result["corners"], json!(["x^2", "x*y^3", "y^7"]));
    assert_eq!(result["verification"], "proved");
}

#[test]
fn formats_and_notations() {
    let server = Server::start();
    let class = |format: &str, notation: &str| {
        let request = json!({"f": "x^3+x*y^3", "format": format, "notation": notation});
        server.result("cohomology", &request)["basis"][5].take()
    };
    assert_eq!(class("text", "polynomial"), "y^3-1/3*x^2");
    assert_eq!(class("latex", "polynomial"), r"y^{3} - \frac{1}{3} x^{2}");
    assert_eq!(class("text", "cech"), "(1/(x*y^4))-1/3*(1/(x^3*y))");
    assert_eq!(
        class("latex", "cech"),
        r"\left[\frac{1}{x y^{4}}\right] - \frac{1}{3} \left[\frac{1}{x^{3} y}\right]"
    );
    assert_eq!(
        class("terms", "polynomial")[1],
        json!({"exponents": [2, 0], "coefficient": "-1/3"})
    );
    assert_eq!(class("terms", "cech")[1], json!({"exponents": [-3, -1], "coefficient": "-1/3"}));
}

#[test]
fn weights_change_the_leading_terms() {
    let server = Server::start();
    let basis = |kind: &str, weights: [u32; 2]| {
        server.result(kind, &json!({"generators": ["x^2-y^3", "x*y"], "weights": weights}))["basis"]
            .take()
    };
    assert_eq!(basis("standard-basis", [1, 1]), json!(["x*y", "x^2-y^3", "y^4"]));
    assert_eq!(basis("standard-basis", [2, 1]), json!(["y^3-x^2", "x*y", "x^3"]));
    assert_eq!(basis("groebner-basis", [1, 1]), json!(["x*y", "y^3-x^2", "x^3"]));
    assert_eq!(basis("groebner-basis", [2, 1]), json!(["x*y", "y^4", "x^2-y^3"]));
}

#[test]
fn invariants_of_a_suspended_w12() {
    let result = Server::start().result("invariants", &json!({"f": "x^4+y^5+x^2*y^3+z^2"}));
    assert_eq!((&result["order"], &result["corank"]), (&json!(2), &json!(2)));
    assert_eq!(result["hilbert_function"], json!([1, 2, 3, 3, 2, 1]));
}

#[test]
fn the_input_is_echoed_as_a_request_for_the_same_answer() {
    let server = Server::start();
    let body = r#"{"f": "f = (x-1)³+(10y-1.00000000000000000001)²;", "point": [1, 0.100000000000000000001]}"#;
    let job: Value = server
        .request(Method::POST, "/v1/standard-basis")
        .body(body)
        .send()
        .unwrap()
        .json()
        .unwrap();
    assert_eq!(job["input"]["point"], json!(["1", "100000000000000000001/1000000000000000000000"]));
    assert_eq!(
        (&job["input"]["order"], &job["input"]["ideal"]),
        (&json!("dualdeglex"), &json!("jacobian"))
    );
    assert_eq!(job["result"]["basis"], json!(["y", "x^2"]));
    let again = server.post("standard-basis", &job["input"]);
    assert_eq!((&again["input"], &again["cached"]), (&job["input"], &json!(true)));
}

#[test]
fn the_body_is_json_whatever_its_type_and_encoding() {
    let server = Server::start();
    let text = json!({"f": E12}).to_string();
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let bodies: [Vec<u8>; 5] = [
        text.clone().into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
    ];
    for body in bodies {
        let request = server.request(Method::POST, "/v1/standard-basis?wait=200").body(body);
        let reply =
            request.header("content-type", "application/x-www-form-urlencoded").send().unwrap();
        assert_eq!(
            reply.json::<Value>().unwrap()["result"]["basis"],
            json!(["x^2+1/3*y^5", "x*y^4+7/5*y^6", "y^8"])
        );
    }
}

#[test]
fn several_exclusions_get_a_note_that_only_common_zeros_go() {
    let server = Server::start();
    for kind in ["parametric-stratification", "parametric-b-function"] {
        let notes = |excluded: Value| {
            let mut request = json!({"f": "x^3+a*x^2", "parameters": ["a"]});
            match kind {
                "parametric-b-function" => request["exclude"] = excluded,
                _ => request["assume"] = json!({"excluded": excluded}),
            }
            server.post(kind, &request)["notes"].to_string()
        };
        assert!(notes(json!(["a", "a-1"])).contains("common zeros"));
        assert!(!notes(json!(["a*(a-1)"])).contains("common zeros"));
    }
}
