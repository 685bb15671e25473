//! The documents say what the server does.

use reqwest::Method;
use serde_json::Value;

use crate::server::Server;

#[test]
fn the_openapi_file_is_current() {
    let served =
        Server::start().request(Method::GET, "/openapi.json").send().unwrap().text().unwrap();
    let is_current = served == include_str!("../../api/openapi.json");
    assert!(is_current, "it is stale: run scripts/generate");
}

#[test]
fn every_reference_resolves_and_every_example_is_real() {
    let server = Server::start();
    let specification = server.get("/openapi.json");
    for reference in specification.to_string().split("\"$ref\":\"#").skip(1) {
        let pointer = reference.split('"').next().unwrap();
        assert!(specification.pointer(pointer).is_some(), "{pointer}");
    }
    let paths = specification["paths"].as_object().unwrap();
    let submissions: Vec<&Value> = paths
        .values()
        .filter_map(|item| item.get("post"))
        .filter(|post| post["tags"][0] == "Compute")
        .collect();
    assert!(submissions.len() >= 5);
    for post in submissions {
        let example = |of: &Value| of["content"]["application/json"]["example"].clone();
        let job =
            server.post(post["operationId"].as_str().unwrap(), &example(&post["requestBody"]));
        assert_eq!(job["result"], example(&post["responses"]["200"])["result"]);
    }
}

#[test]
fn the_api_browser_is_served_from_the_binary() {
    let server = Server::start();
    let text = |path: &str| {
        server
            .request(Method::GET, path)
            .send()
            .unwrap()
            .error_for_status()
            .unwrap()
            .text()
            .unwrap()
    };
    let page = text("/docs");
    assert!(page.contains("swagger-ui-bundle.js") && !page.contains("://"));
    assert!(text("/docs/swagger-ui-bundle.js").len() > 100_000);
    let settings = text("/docs/swagger-initializer.js");
    assert!(settings.contains("/openapi.json") && settings.contains(r#""validatorUrl": "none""#));
}

#[test]
fn the_readme_shows_real_output() {
    let readme = include_str!("../../README.md");
    let between =
        |start: &str, end: &str| readme.split_once(start).unwrap().1.split_once(end).unwrap().0;
    let request: Value = serde_json::from_str(between("/v1/standard-basis -d '", "'")).unwrap();
    let shown: Value = serde_json::from_str(between("```json", "```")).unwrap();
    let job = Server::start().post("standard-basis", &request);
    assert_eq!((&job["input"], &job["result"]), (&shown["input"], &shown["result"]));
}

/// The texts of a page's fenced blocks in one language.
fn blocks<'p>(page: &'p str, language: &str) -> Vec<&'p str> {
    page.split(&format!("```{language}\n"))
        .skip(1)
        .map(|rest| rest.split_once("```").unwrap().0)
        .collect()
}

#[test]
fn the_tutorial_shows_real_output() {
    let pages = [
        include_str!("../../docs/tutorial.md"),
        include_str!("../../docs/command-line.md"),
        include_str!("../../docs/singularities.md"),
        include_str!("../../docs/bernstein-sato.md"),
        include_str!("../../docs/multiplier-ideals.md"),
        include_str!("../../docs/families.md"),
    ];
    let sessions: Vec<&str> = pages.into_iter().flat_map(|page| blocks(page, "console")).collect();
    assert!(sessions.len() > 10);
    for session in sessions {
        let (command, shown) = session.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
        assert_eq!(crate::command_line::shell(command), shown, "{command}");
    }
}

#[test]
fn the_python_example_runs() {
    let (server, page) = (Server::start(), include_str!("../../docs/tutorial.md"));
    let script = blocks(page, "python")[0].replace("http://localhost:8080", &server.url);
    let run = |python: &str| {
        std::process::Command::new(python).args(["-c", &script]).env("no_proxy", "*").output().ok()
    };
    // The system's SymPy is out of sight of a Python that was installed apart from it.
    let output = ["python3", "/usr/bin/python3"]
        .into_iter()
        .filter_map(run)
        .find(|output| output.status.success());
    assert_eq!(
        String::from_utf8(output.expect("it needs SymPy").stdout).unwrap(),
        blocks(page, "text")[0]
    );
}
