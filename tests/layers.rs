//! Imports run down the layers, and never in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// From the bottom.
const LAYERS: [&str; 8] =
    ["runtime", "algebra", "syntax", "singularity", "tasks", "export", "service", "cli"];

type Module = Vec<String>;

/// The source of each module that has a file, without its tests and comments.
fn read_modules(folder: &Path, module: &[String], sources: &mut BTreeMap<Module, String>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let child = [module, std::slice::from_ref(&name)].concat();
        if name == "tests" {
        } else if path.is_dir() {
            read_modules(&path, &child, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") && !module.is_empty()
        {
            let source = std::fs::read_to_string(&path).unwrap();
            let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let lines: Vec<&str> =
                code.lines().filter(|line| !line.trim().starts_with("//")).collect();
            sources.insert(if name == "mod" { module.to_vec() } else { child }, lines.join("\n"));
        }
    }
}

/// The paths that a text such as `a::{b, c::d}` begins with.
fn expand(text: &str) -> Vec<Module> {
    let length =
        text.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap_or(text.len());
    let (prefix, rest) = text.split_at(length);
    let path: Module =
        prefix.split("::").filter(|part| !part.is_empty()).map(String::from).collect();
    if !prefix.ends_with("::") || !rest.starts_with('{') {
        return vec![path];
    }
    let (mut depth, mut paths) = (0, Vec::new());
    for (at, character) in rest.char_indices() {
        depth += i32::from(character == '{') - i32::from(character == '}');
        if depth == 0 {
            break;
        } else if depth == 1 && "{,".contains(character) {
            let tails =
                expand(rest[at + 1..].trim_start()).into_iter().filter(|tail| !tail.is_empty());
            paths.extend(tails.map(|tail| [path.clone(), tail].concat()));
        }
    }
    paths
}

/// For each file, the files that it names.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut sources = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut sources);
    let imported_by = |(module, source): (&Module, &String)| {
        let starts = ["crate::", "super::", "self::"]
            .into_iter()
            .flat_map(|root| source.match_indices(root));
        // In a macro, `$crate` is named where it is used.
        let paths = starts
            .filter(|(at, _)| !source[..*at].ends_with([':', '$']))
            .flat_map(|(at, _)| expand(&source[at..]));
        let file = |path: Module| {
            let mut absolute = module.clone();
            for part in path {
                match part.as_str() {
                    "crate" => absolute.clear(),
                    "super" => drop(absolute.pop()),
                    "self" => {}
                    _ => absolute.push(part),
                }
            }
            (1..=absolute.len())
                .rev()
                .map(|length| absolute[..length].to_vec())
                .find(|file| sources.contains_key(file))
        };
        (module.clone(), paths.filter_map(file).filter(|file| file != module).collect())
    };
    sources.iter().map(imported_by).collect()
}

#[test]
fn no_layer_imports_from_one_above_it() {
    let height = |module: &Module| {
        LAYERS.iter().position(|layer| *layer == module[0]).expect("a folder of src is no layer")
    };
    let imports = imports();
    assert!(
        imports[&vec!["tasks".to_owned(), "task".into()]]
            .contains(&vec!["runtime".to_owned(), "budget".into()])
    );
    for (module, imported) in &imports {
        for other in imported {
            assert!(height(other) <= height(module), "{module:?} imports {other:?}");
        }
    }
}

/// What is left after taking away, again and again, whatever imports nothing or is imported by nothing.
fn circles(mut imports: BTreeMap<Module, BTreeSet<Module>>) -> Vec<String> {
    loop {
        let before = imports.clone();
        imports
            .values_mut()
            .for_each(|imported| imported.retain(|other| before.contains_key(other)));
        imports.retain(|module, imported| {
            !imported.is_empty() && before.values().any(|others| others.contains(module))
        });
        if imports == before {
            let names = |modules: &BTreeSet<Module>| {
                modules.iter().map(|module| module.join("::")).collect::<Vec<_>>().join(", ")
            };
            return imports
                .iter()
                .map(|(module, imported)| format!("{} -> {}", module.join("::"), names(imported)))
                .collect();
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let found = circles(imports());
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_circle_would_be_found() {
    let module = |name: &str| vec![name.to_owned()];
    let edges =
        [("a", "b"), ("b", "c"), ("c", "b")].map(|(from, to)| (module(from), [module(to)].into()));
    assert_eq!(circles(edges.into()), ["b -> c", "c -> b"]);
    assert_eq!(expand("super::{a, b::{c, d}}; x").len(), 3);
}
