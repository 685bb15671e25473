//! LaTeX exports, compiled by pdfLaTeX with only the packages that they name.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::exports::export;
use crate::server::{E12, Server};

/// Sets the export in the narrowest of the standard classes' pages, and returns it.
fn compile(server: &Server, kind: &str, request: &Value) -> String {
    let job = server.post(kind, request);
    assert_eq!(job["status"], "succeeded", "{kind} {request}: {job}");
    let latex = export(server, &job, "latex");
    let (_, packages) = latex.lines().next().unwrap().split_once("It needs ").unwrap();
    let document = format!(
        "\\documentclass{{article}}\n{packages}\n\\begin{{document}}\n{latex}\\end{{document}}\n"
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("paper.tex"), document).unwrap();
    let output = Command::new("pdflatex")
        .args(["-draftmode", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"])
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .output()
        .expect("scripts/setup --test installs pdfLaTeX");
    let log = std::fs::read(folder.path().join("paper.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    let is_clean = !log.contains("Overfull") && !log.contains("Missing character");
    assert!(output.status.success() && is_clean, "{kind} {request}:\n{latex}\n{log}");
    assert!(
        latex.contains(r"\textbf{Question.}") && latex.contains(r"\item Variables:"),
        "{latex}"
    );
    latex
}

#[test]
fn every_kinds_examples_fit_the_page() {
    let server = Server::start();
    for (kind, request) in server.examples() {
        compile(&server, &kind, &request);
    }
    for kind in server.get("/kinds.json").as_array().unwrap() {
        for example in kind["examples"].as_array().unwrap() {
            compile(&server, kind["name"].as_str().unwrap(), &example["request"]);
        }
    }
}

#[test]
fn long_products_numbers_fractions_and_names_are_broken() {
    let server = Server::start();
    let names: Vec<String> = (1..=30).map(|index| format!("omega_{index}")).collect();
    let long_sum = "(1+a+b)^6";
    for (kind, request) in [
        ("b-function", json!({"f": E12})),
        ("b-function", json!({"f": names.join("*"), "point": vec![0; names.len()]})),
        ("spectrum", json!({"f": "x^11+y^12+x^4*y^5"})),
        ("standard-basis", json!({"f": "3^400*x^3+7^200*y^7+x*y^5"})),
        ("cohomology", json!({"f": "x^5+y^9+x^2*y^5+x^3*y^3", "notation": "cech"})),
        ("local-ring", json!({"generators": ["x^12", "y^12"], "variables": "x y z"})),
        (
            "invariants",
            json!({"f": "x^2+y^201+Ξ^2+a_long_name^2", "variables": "x y Ξ a_long_name"}),
        ),
        ("singularities", json!({"f": "y^2-(x^5-x-sqrt(2))^3"})),
        ("singularities", json!({"f": "(x^2+y^3)^2+x*y^5+a^2"})),
        ("residue", json!({"generators": ["x^2", "y^3-2"], "numerator": "x*y^2*5^90/7^80"})),
        (
            "parametric-stratification",
            json!({"f": format!("{long_sum}*x^3+(2+a)^9*x*y^5+y^7"), "parameters": "a b"}),
        ),
    ] {
        compile(&server, kind, &request);
    }
}

#[test]
fn breaking_a_formula_keeps_its_value() {
    let server = Server::start();
    let request =
        json!({"generators": ["x+3^90/7^50*y-(y+2)^9*y^2"], "scope": "global", "order": "lex"});
    let latex = compile(&server, "groebner-basis", &request);
    let (_, basis) = latex.split_once(r"\item Basis: $").unwrap();
    let (broken, _) = basis.split_once('$').unwrap();
    assert!(broken.contains(r"\bigl(") && broken.contains(r"\allowbreak"), "{broken}");
    let as_read: String = broken.replace(r"\allowbreak", "").split_whitespace().collect();
    let read_back = json!({"generators": [as_read], "scope": "global", "order": "lex"});
    assert_eq!(
        server.result("groebner-basis", &read_back),
        server.result("groebner-basis", &request)
    );
}

#[test]
fn strata_are_a_table_which_runs_over_pages_if_it_must() {
    let server = Server::start();
    let short = compile(&server, "b-function-stratification", &json!({"f": "x^2-y^3"}));
    assert!(short.contains(r"\usepackage{amsmath,array}"), "{short}");
    assert!(short.contains(r" & Set & Dim. & lct & b-function \\"), "{short}");
    assert!(short.contains(r"1 & $V\left(y, x\right)$ & 0 & $\frac{5}{6}$ &"), "{short}");
    let squares = "a*x^2+b*y^2+c*z^2+d*u^2+e*v^2+g*w^2+x^3+y^3+z^3+u^3+v^3+w^3";
    let family = json!({"f": squares, "parameters": "a b c d e g"});
    let long = compile(&server, "parametric-stratification", &family);
    assert!(long.contains(r"\begin{longtable}") && long.contains("\n64 & "), "{long}");
}

#[test]
fn types_are_typeset() {
    let latex = compile(&Server::start(), "invariants", &json!({"f": "(x^2+y^3)^2+x*y^5"}));
    assert!(latex.contains(r"\item Type: $W^{\#}_{1,1}$"), "{latex}");
}
