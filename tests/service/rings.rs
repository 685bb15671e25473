//! Local rings and global bases beside Singular's, and how their scope is asked for.

use rand::prelude::*;
use serde_json::{Value, json};

use crate::exports::{export, singular};
use crate::server::{Server, with};

fn generators(random: &mut StdRng, count: usize, lowest_degree: usize) -> Vec<String> {
    let mut term = |_| {
        let degree = random.random_range(lowest_degree..=3);
        let factors: String =
            (0..degree).map(|_| *["*x", "*y", "*z"].choose(random).unwrap()).collect();
        format!("+{}{factors}", random.random_range(1..7))
    };
    (0..count).map(|_| (0..3).map(&mut term).collect()).collect()
}

/// Each job's export, and then a condition on it, must print 1.
fn assert_in_singular(kind: &str, requests: Vec<Value>, condition: &str) {
    let server = Server::start();
    for request in requests {
        let job = server.post(kind, &with(request, json!({"variables": ["x", "y", "z"]})));
        let script = export(&server, &job, "singular") + condition;
        assert_eq!(singular(&script), "1", "{script}");
    }
}

#[test]
fn singular_finds_the_same_leading_ideal_in_every_local_order() {
    let mut random = StdRng::seed_from_u64(1);
    let request = |round: usize| {
        json!({
            "generators": generators(&mut random, 2, 2),
            "order": (["dualdeglex", "negdegrevlex", "negdeglex", "neglex"][round % 4]),
            "weights": (round >= 12).then_some([3, 1, 2]),
            "characteristic": ([0, 7, 32003][round % 3]),
        })
    };
    let condition = "ideal S = std(I); ideal L = std(lead(StandardBasis));
        size(reduce(lead(S), L)) + size(reduce(L, std(lead(S)))) == 0
        && size(L) == size(StandardBasis) && dim(S) == Dimension;";
    assert_in_singular("local-ring", (0..16).map(request).collect(), condition);
}

#[test]
fn singular_finds_the_same_reduced_basis_in_every_global_order() {
    let mut random = StdRng::seed_from_u64(2);
    let request = |round: usize| {
        let mut generators = generators(&mut random, 2 + round % 2, 0);
        generators[0] += if round >= 15 { "+sqrt(2)*x" } else { "" };
        json!({
            "generators": generators,
            "scope": "global",
            "order": (["degrevlex", "deglex", "lex"][round % 3]),
            "weights": (9..15).contains(&round).then_some([3, 1, 2]),
            "characteristic": if round < 6 { 32003 } else { 0 },
        })
    };
    let condition = "option(redSB); matrix(simplify(std(I), 1)) == matrix(Basis);";
    assert_in_singular("groebner-basis", (0..18).map(request).collect(), condition);
}

#[test]
fn the_whole_ideal_has_no_point_and_is_offered_where_it_may_be_meant() {
    let server = Server::start();
    let post = |request: Value| server.post("groebner-basis", &request);
    let offers = |job: &Value| job["notes"].to_string().contains("scope: global");
    let pasted = "ring r = 0, (y, x), lp; ideal i = x^2-x, y-x^3;";

    let whole = post(json!({"f": pasted, "scope": "global"}));
    assert_eq!(whole["result"]["basis"], json!(["x^2-x", "y-x"]));
    assert_eq!((&whole["input"]["order"], whole["input"].get("point")), (&json!("lex"), None));
    assert!(!offers(&whole) && !export(&server, &whole, "text").contains("Point"));

    let at_origin = post(json!({"f": pasted}));
    assert_eq!(at_origin["result"]["basis"], json!(["x", "y"]));
    assert!(offers(&at_origin) && at_origin["result"].get("dimension").is_none());
    assert!(!offers(&post(json!({"f": pasted, "point": [1, 1]}))));
    assert!(!offers(&post(json!({"f": "x^2+y^3"}))));

    let refusal = post(json!({"f": pasted, "scope": "global", "point": [0, 0]}));
    assert_eq!((&refusal["code"], &refusal["field"]), (&json!("invalid_request"), &json!("point")));
}

#[test]
fn a_point_that_is_not_isolated_is_sent_to_the_local_ring() {
    let server = Server::start();
    for request in [json!({"f": "x^2-y^2*z"}), json!({"generators": ["x*y"]})] {
        let failure = server.post("standard-basis", &request);
        assert!(failure["notes"].to_string().contains("`local-ring`"), "{failure}");
        assert_eq!(server.post("local-ring", &request)["result"]["dimension"], 1);
    }
}
