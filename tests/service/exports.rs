use std::io::Write;
use std::process::{Command, Stdio};

use reqwest::Method;
use serde_json::{Value, json};

use crate::command_line::shell;
use crate::server::{E12, Server, job_path};

pub fn export(server: &Server, job: &Value, system: &str) -> String {
    let path = format!("{}/export/{system}", job_path(job));
    server.request(Method::GET, &path).send().unwrap().error_for_status().unwrap().text().unwrap()
}

fn run(program: &str, flags: &[&str], script: &str) -> String {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(script.as_bytes()).unwrap();
    let mut command = Command::new(program);
    let output = command.args(flags).arg(file.path()).stdin(Stdio::null()).output();
    let output = output.expect("scripts/setup --test installs Singular and Macaulay2");
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap().trim().to_owned()
}

pub fn singular(script: &str) -> String {
    run("Singular", &["-q"], &format!("{script}\nquit;"))
}

/// A job, and for Singular and Macaulay2 a condition that holds if its export has the answer.
struct Claim {
    kind: &'static str,
    request: Value,
    singular: &'static str,
    macaulay2: &'static str,
}

fn claims() -> Vec<Claim> {
    let claim = |kind, request, singular, macaulay2| Claim { kind, request, singular, macaulay2 };
    vec![
        claim(
            "invariants",
            json!({"f": "(x-1)^3+y^7+(x-1)*y^5", "point": [1, 0]}),
            "MilnorNumber == vdim(std(I)) && TjurinaNumber == vdim(std(I+f)) && !QuasiHomogeneous",
            "MilnorNumber == sum HilbertFunction and TjurinaNumber == degree ideal(I | {f, x^9, y^9}) and Order0 == 3",
        ),
        claim(
            "standard-basis",
            json!({"f": "zeta^3+pi^4+x^2+x_1^2+lambda^2", "variables": "zeta pi x x_1 lambda"}),
            "vdim(std(I)) == Multiplicity && size(reduce(Basis, std(I))) == 0",
            "ideal Basis == ideal I and ideal Basis == ideal(zeta0^2, pi0^3, x, x1, lambda)",
        ),
        claim(
            "standard-basis",
            json!({"generators": "x_1^40000, deg, f_2", "variables": "deg f_2 x_1", "order": "neglex"}),
            "size(reduce(I, std(Basis))) == 0 && Multiplicity == 40000",
            "set Basis === set {x_1^40000, deg0, f_2}",
        ),
        claim(
            "singularities",
            json!({"f": "y^2-(t^2-sqrt(2))^3"}),
            r#"Type1 == "A2" && MinimalPolynomial1 == tt0^2-root2; setring R; vdim(std(I+f)) == TotalTjurinaNumber && size(reduce(I+f, std(Prime1))) == 0"#,
            r#"Summary == "2 A2" and MinimalPolynomial1 == tt0^2-root2 and f % ideal Prime1 == 0"#,
        ),
        claim(
            "standard-basis",
            json!({"f": "x^2+2*sqrt(-2)*x*y-2*y^2+a*y^4", "algebraic_numbers": "a^3-5"}),
            "vdim(std(I)) == 3 && size(reduce(Basis, std(I))) == 0 && a^3 == 5 && rootminus2^2 == -2",
            "Multiplicity == 3 and a^3 == 5 and rootminus2^2 == -2 and (x+rootminus2*y) % ideal Basis == 0",
        ),
        claim(
            "groebner-basis",
            json!({"f": "x^3+y^4", "ideal": "tjurina", "characteristic": 3}),
            "char(R) == 3 && vdim(std(I)) == Multiplicity",
            "char R == 3 and ideal I == ideal Basis",
        ),
        claim(
            "cohomology",
            json!({"f": "X^3+X*Y^3", "notation": "cech"}),
            "size(Basis) == vdim(std(I)) && Basis[6] == Y^3-1/3*X^2",
            "#Basis == 7 and Basis#5 == Y^3-1/3*X^2 and ring Basis#0 === R",
        ),
        claim(
            "groebner-basis",
            json!({"generators": "x^2-y^3, x*y", "weights": [2, 1]}),
            "size(reduce(Basis, std(I))) == 0 && size(reduce(I, std(Basis))) == 0",
            "set Basis === set flatten entries gens gb ideal I",
        ),
        claim(
            "normal-form",
            json!({"f": E12, "reduce": ["x*y^5", "x^4"]}),
            "reduce(ToReduce[1]-NormalForms[1], std(I)) == 0 && NormalForms[1] != 0 && Members[2]",
            "NormalForms == {-7/5*y^7, 0_R} and Members == {false, true}",
        ),
        claim(
            "local-ring",
            json!({"generators": "x^2, x*y, x*z+y^3", "order": "negdegrevlex", "reduce": ["y^4", "y^3"]}),
            "dim(std(I)) == Dimension && mult(std(I)) == Multiplicity && HilbertNumerator[4] == 1 && Members[1]",
            "ideal TangentCone == ideal(x^2, x*y, x*z, y^4) and sum HilbertNumerator == Multiplicity",
        ),
        claim(
            "spectrum",
            json!({"f": "x^2+y^3"}),
            "Spectrum[1][1] == -1/6 && MonodromyEigenvaluesInTurns[2][1] == 5/6",
            "Spectrum == {{-1/6, 1}, {1/6, 1}} and MilnorNumber == 2",
        ),
        claim(
            "spectrum",
            json!({"f": "x^5+x^2*y^2+y^5"}),
            "SpectralPairs[1][2] == 2 && JordanBlocksInTurns[4][1] == 1/2 && MinimalExponent == 1/2",
            "SpectralPairs#0 == {-1/2, 2, 1} and JordanBlocksInTurns#3 == {1/2, 2, 1}",
        ),
        claim(
            "multiplier-ideals",
            json!({"f": "(x-1)^2-y^3", "below": 2}),
            "Value3 == 11/6 && size(reduce(f*Ideal1, std(Ideal3))) == 0 && vdim(std(Ideal1)) == 1",
            "Value3 == 11/6 and ideal Ideal3 == f * ideal Ideal1 and Colength1 == 1",
        ),
        claim(
            "parametric-b-function",
            json!({"f": "s*x^2+a*y^3", "parameters": ["a", "s"], "exclude": ["a-1"]}),
            "B1 == (ss+1)*(ss+5/6)*(ss+7/6) && RootLoci1 == -1/3; setring P; EquationsLoci1[1] == s && AssumedExcluded[1] == a-1",
            "all(Roots1, root -> sub(B1, R_2 => root#0) == 0) and ring EquationsLoci1#0 === P and dim ideal EquationsLoci1 == DimensionLoci1",
        ),
        claim(
            "b-function",
            json!({"generators": "x*y, y*z, x*z"}),
            "B == (s+3/2)*(s+2)^2 && size(I) == 3",
            "B == (s+3/2)*(s+2)^2 and LogCanonicalThreshold == 3/2",
        ),
        claim(
            "parametric-stratification",
            json!({"f": "x^2*y+a*x*y^3+y^6", "parameters": ["a"], "assume": {"excluded": ["a-1"]}}),
            "size(reduce(StandardBasis1, std(I))) == 0 && vdim(std(I)) == Multiplicity1; setring P; Equations2[1] == a && dim(std(Equations2)) == 0",
            "all(StandardBasis1, g -> ring g === R) and ring Equations2#0 === P and dim ideal Equations2 == Dimension2",
        ),
        claim(
            "b-function",
            json!({"f": "s^2-p^3", "operator": true}),
            "size(Operator) > 1; setring R; B == (ss+1)*(ss+5/6)*(ss+7/6) && LogCanonicalThreshold == 5/6",
            "ring Operator === D and all(Roots, root -> sub(B, R_2 => root#0) == 0) and #Roots == 3",
        ),
        claim(
            "b-function-stratification",
            json!({"f": "x^2-y^2*z"}),
            "dim(std(Equations1)) == Dimension1 + 1 && B1 == B && deg(B) == 3",
            "ideal Equations1 == ideal(x, y, z) and B == (s+1)^2*(s+3/2)",
        ),
        claim(
            "annihilator",
            json!({"f": "o^2-y^3"}),
            "reduce(3*y^2*do+2*o*dy, std(Generators)) == 0 && do*o == o*do+1",
            "(3*y^2*do0+2*o*dy) % ideal Generators == 0",
        ),
        claim(
            "annihilator",
            json!({"factors": ["x", "x", "x+s1"]}),
            "reduce(x*dx+s1*ds1-ss1-s2-s3, std(Generators)) == 0; setring R; F[2] == x && size(F) == 3",
            "(x*dx+s1*ds1-ss1-s2-s3) % ideal Generators == 0 and #F == 3",
        ),
        claim(
            "b-function-stratification",
            json!({"f": "x*y", "operator": true}),
            "Operator11 == dx*dy; setring R; Denominator11 == 1 && B1 == (s+1)^2",
            "Operator11 == dx*dy and Denominator11 == 1",
        ),
        claim(
            "bernstein-sato-ideal",
            json!({"factors": ["x", "y", "x+y"]}),
            "Generators[1] == Factored[1] && size(Hyperplanes) == 6 && F[3] == x+y",
            "Generators == Factored and product Hyperplanes == Generators#0 and F#2 == x+y",
        ),
        claim(
            "bernstein-sato-stratification",
            json!({"factors": ["x", "y"]}),
            "Generators1[1] == (s1+1)*(s2+1) && Generators[1] == Generators1[1] && Generators4[1] == 1",
            "ideal Equations1 == ideal(x, y) and Factored1 == {(s1+1)*(s2+1)}",
        ),
        claim(
            "holonomic-system",
            json!({"generators": "x^2, y"}),
            "reduce(x*dx+2, std(Generators1)) == 0 && Multiplicity1 == 2",
            "(x*dx+2) % ideal Generators1 == 0 and Complete1",
        ),
        claim(
            "primary-decomposition",
            json!({"generators": "x^2*(x-1), y"}),
            "size(reduce(intersect(Primary1, Primary2), std(I))) == 0 && vdim(std(Prime1)) == Points1",
            "intersect(ideal Primary1, ideal Primary2) == ideal I",
        ),
        claim(
            "residue",
            json!({"generators": "3*x^2-3", "numerator": "x"}),
            "Total == 1/3 && Residue1 + Residue2 == Total",
            "Total == 1/3 and Residue1 + Residue2 == Total",
        ),
    ]
}

#[test]
fn every_kinds_export_loads_in_singular_and_macaulay2_and_holds_the_answer() {
    let server = Server::start();
    let mut claims = claims();
    for (kind, request) in server.examples() {
        let kind = claims.iter().find(|claim| claim.kind == kind).expect(&kind).kind;
        claims.push(Claim { kind, request, singular: "1", macaulay2: "true" });
    }
    // Macaulay2 takes seconds to start, so one process runs all the scripts.
    let mut macaulay2 = String::new();
    for (number, claim) in claims.iter().enumerate() {
        let job = server.post(claim.kind, &claim.request);
        let script = export(&server, &job, "singular") + claim.singular + ";";
        let output = singular(&script);
        assert!(!output.is_empty() && output.lines().all(|line| line == "1"), "{script}\n{output}");
        let script = json!(export(&server, &job, "macaulay2") + claim.macaulay2);
        macaulay2 += &format!("clearAll(); print({number}, value {script});\n");
    }
    let expected: Vec<String> =
        (0..claims.len()).map(|number| format!("({number}, true)")).collect();
    assert_eq!(run("M2", &["--script"], &macaulay2), expected.join("\n"));
}

#[test]
fn sage_and_asir_get_names_that_they_can_read() {
    let server = Server::start();
    let job =
        server.post("invariants", &json!({"f": "X^2+x^3+lambda^2", "variables": "X x lambda"}));
    let asir = export(&server, &job, "asir");
    assert!(
        asir.contains("/* x0 stands for X,") && asir.contains("F = x^3+x0^2+lambda^2$"),
        "{asir}"
    );
    assert!(asir.contains("MilnorNumber = 2$") && asir.ends_with("end$\n"), "{asir}");
    let sage = export(&server, &job, "sage");
    assert!(sage.contains("R.<X,x,lambda0>") && sage.contains("f = x^3+X^2+lambda0^2\n"), "{sage}");
}

#[test]
fn a_report_begins_with_the_question_and_gives_eigenvalues_as_they_are() {
    let server = Server::start();
    let job =
        server.post("spectrum", &json!({"f": "(x+1/2)^2+y^2+z_1^2+3", "point": "-1/2, 0, 0"}));
    let text = "\
Question: spectrum
  Variables: x, y, z_1
  Polynomial: x^2+y^2+z_1^2+x+13/4
  Point: (-1/2, 0, 0)
  Coordinates: shifted to the point, so the answer writes x for x+1/2
Note: The point is not on f = 0, since f is 3 there.
Milnor number: 1
Spectrum: 1/2
Monodromy eigenvalues: -1
Spectral pairs: (1/2, 2)
Jordan blocks: J1(-1)
Tjurina spectrum: 1/2
Minimal exponent: 3/2
Geometric genus: 0
Verification: proved
";
    assert_eq!(export(&server, &job, "text"), text);
    let latex = export(&server, &job, "latex");
    for line in [
        r"\item Variables: $x, y, z_{1}$",
        r"\item Point: $(-\frac{1}{2}, 0, 0)$",
        r"\item Monodromy eigenvalues: $-1$",
    ] {
        assert!(latex.contains(line), "{latex}");
    }
    let job = server.post("spectrum", &json!({"f": "x^3+y^3"}));
    assert!(
        export(&server, &job, "text")
            .contains("eigenvalues: 1 (2 times), exp(2*pi*i*1/3), exp(2*pi*i*2/3)\n")
    );
}

#[test]
fn behind_a_tls_proxy_the_curl_export_is_encrypted_and_events_are_not_buffered() {
    let server = Server::start();
    let path = job_path(&server.post("invariants", &json!({"f": E12})));
    for headers in [
        &[("x-forwarded-proto", "https"), ("x-forwarded-host", "locoh.example")][..],
        &[("forwarded", r#"for=x;proto=https;host="locoh.example", proto=http"#)],
    ] {
        let request = server.request(Method::GET, &format!("{path}/export/curl"));
        let request =
            headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
        let command = request.send().unwrap().text().unwrap();
        assert!(command.starts_with("curl 'https://locoh.example/v1/invariants'"), "{command}");
    }
    let events = server.request(Method::GET, &format!("{path}/events")).send().unwrap();
    assert_eq!(events.headers()["x-accel-buffering"], "no");
}

#[test]
fn singular_finds_the_same_multiplicity_and_leading_terms_in_the_exported_ring() {
    let server = Server::start();
    let local = ["dualdeglex", "negdegrevlex", "negdeglex", "neglex"]
        .map(|order| ("standard-basis", order));
    for (kind, order) in local
        .into_iter()
        .chain(["degrevlex", "deglex", "lex"].map(|order| ("groebner-basis", order)))
    {
        for weights in [json!(null), json!([3, 1, 2])] {
            let request = json!({"f": "(x-1)^3+f^4+z^5+(x-1)*f*z", "variables": ["x", "f", "z"], "point": [1, 0, 0], "order": order, "weights": weights});
            let job = server.post(kind, &request);
            let ideal = if kind == "standard-basis" { "I" } else { "Basis" };
            let check = format!(
                "attrib(Basis, \"isSB\", 1); string(vdim(std({ideal})), \" \", vdim(Basis), \" \", size(reduce(I, Basis)));"
            );
            assert_eq!(
                singular(&(export(&server, &job, "singular") + &check)),
                "11 11 0",
                "{request}"
            );
            assert_eq!(job["result"]["multiplicity"], 11);
        }
    }
}

#[test]
fn the_curl_export_asks_the_same_question_and_a_job_shows_in_any_format() {
    let server = Server::start();
    let job = server.post("standard-basis", &json!({"f": E12}));
    let again: Value = serde_json::from_str(&shell(&export(&server, &job, "curl"))).unwrap();
    assert_eq!((&again["cached"], &again["result"]), (&json!(true), &job["result"]));
    let path = job_path(&job);
    assert_eq!(server.get(&format!("{path}?format=latex"))["result"]["basis"][2], "y^{8}");
    assert_eq!(server.get(&format!("{path}?result=false")).get("result"), None);
}
