//! A result, field by field, in plain text or LaTeX.

use serde_json::Value;

use super::strings;

/// Fields that only repeat others, or serve programs.
const OMITTED: [&str; 6] = [
    "roots",
    "monomial_classes",
    "other_classes",
    "in_closure_of",
    "excluded",
    "standard_monomials",
];

enum Entry {
    /// A label and a number or a word.
    Plain(String, String),
    Formulas(String, Vec<String>),
    Group(String, Vec<Entry>),
}

fn label(field: &str) -> String {
    let words = match field {
        "b" => return "b-function".into(),
        "global" => "global",
        "groebner_basis" => "Gröbner basis",
        "quasi_homogeneous" => "quasi-homogeneous",
        "strata" => "stratum",
        "components" => "component",
        "by_multiplicity" => "level set",
        other => &other.replace('_', " "),
    };
    words[..1].to_uppercase() + &words[1..]
}

fn set(object: &Value, is_latex: bool) -> String {
    let zeros = |field: &str| match strings(&object[field]).join(", ") {
        none if none.is_empty() => {
            if is_latex { r"\text{all points}" } else { "all points" }.to_owned()
        }
        all if is_latex => format!(r"V\left({all}\right)"),
        all => format!("V({all})"),
    };
    match strings(&object["excluded"])[..] {
        ["1"] => zeros("equations"),
        _ => format!(
            "{} {} {}",
            zeros("equations"),
            if is_latex { r"\setminus" } else { "minus" },
            zeros("excluded")
        ),
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::Bool(truth) => if *truth { "yes" } else { "no" }.into(),
        Value::String(word) => word.clone(),
        Value::Array(list) => list.iter().map(plain).collect::<Vec<_>>().join(", "),
        // A number with its multiplicity.
        Value::Object(fields) => match &fields.values().map(plain).collect::<Vec<_>>()[..] {
            [number, multiplicity] if multiplicity != "1" => {
                format!("{number} ({multiplicity} times)")
            }
            parts => parts.first().cloned().unwrap_or_default(),
        },
        other => other.to_string(),
    }
}

fn entries(object: &Value, is_latex: bool) -> Vec<Entry> {
    let mut found = Vec::new();
    for (field, value) in object.as_object().into_iter().flatten() {
        let name = label(field);
        match (field.as_str(), value) {
            _ if OMITTED.contains(&field.as_str()) || value.is_null() => {}
            ("equations", _) => {
                found.push(Entry::Formulas("Set".into(), vec![set(object, is_latex)]))
            }
            ("symbols", Value::Object(names)) => {
                found.extend(names.iter().map(|(usual, new)| {
                    Entry::Formulas(
                        format!("Name for {}", usual.replace('_', " ")),
                        vec![plain(new)],
                    )
                }));
            }
            ("verification" | "spectrum" | "monodromy_eigenvalues", _) => {
                found.push(Entry::Plain(name, plain(value)))
            }
            (_, Value::Object(_)) => found.push(Entry::Group(name, entries(value, is_latex))),
            (_, Value::Array(list)) if list.first().is_some_and(Value::is_object) => {
                found.extend((1..).zip(list).map(|(number, part)| {
                    Entry::Group(format!("{name} {number}"), entries(part, is_latex))
                }));
            }
            (_, Value::Array(list)) if list.iter().all(Value::is_string) => {
                found.push(Entry::Formulas(name, list.iter().map(plain).collect()))
            }
            (_, Value::String(formula)) => found.push(Entry::Formulas(name, vec![formula.clone()])),
            _ => found.push(Entry::Plain(name, plain(value))),
        }
    }
    found
}

pub fn text(result: &Value) -> String {
    fn write(entries: &[Entry], indent: &str) -> String {
        let line = |entry: &Entry| match entry {
            Entry::Plain(label, value) => format!("{indent}{label}: {value}\n"),
            Entry::Formulas(label, formulas) if formulas.len() <= 1 => {
                format!("{indent}{label}: {}\n", formulas.first().map_or("none", String::as_str))
            }
            Entry::Formulas(label, formulas) => {
                format!("{indent}{label}:\n{indent}  {}\n", formulas.join(&format!("\n{indent}  ")))
            }
            Entry::Group(label, inner) => {
                format!("{indent}{label}:\n{}", write(inner, &format!("{indent}  ")))
            }
        };
        entries.iter().map(line).collect()
    }
    write(&entries(result, false), "")
}

pub fn latex(result: &Value) -> String {
    fn write(entries: &[Entry], indent: &str) -> String {
        let item = |entry: &Entry| match entry {
            Entry::Plain(label, value) => {
                format!("{indent}\\item {label}: {}\n", value.replace('-', "$-$"))
            }
            Entry::Formulas(label, formulas) if formulas.is_empty() => {
                format!("{indent}\\item {label}: none\n")
            }
            Entry::Formulas(label, formulas) => format!(
                "{indent}\\item {label}: ${}$\n",
                formulas.join(&format!("$,\n{indent}  $"))
            ),
            Entry::Group(label, inner) => {
                format!("{indent}\\item {label}:\n{}", write(inner, &format!("{indent}  ")))
            }
        };
        format!(
            "{indent}\\begin{{itemize}}\n{}{indent}\\end{{itemize}}\n",
            entries.iter().map(item).collect::<String>()
        )
    }
    write(&entries(result, true), "")
}
