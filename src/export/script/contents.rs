//! What a job gives a script to name: the fields of its result, and its symbols.

use serde_json::Value;

use super::names::camel_case;
use crate::export::job::{FinishedJob, items};
use crate::tasks::declare::{Input, Output, ResultField};
use crate::tasks::exponent_names;
use crate::tasks::request::numbers::NamedNumbers;

/// A field of the result or of one of its parts, with the name that it is to have.
pub struct Leaf<'j> {
    pub name: String,
    pub role: Output,
    pub value: &'j Value,
}

/// Parts are told apart by a number after the name: `Prime1`, `Prime2`.
pub fn leaves<'j>(fields: &[ResultField], object: &'j Value, suffix: &str) -> Vec<Leaf<'j>> {
    let mut found = Vec::new();
    let first_parts =
        fields.iter().find(|field| field.role == Output::Parts).map(|field| field.name);
    for field in fields.iter().filter(|field| !object[field.name].is_null()) {
        let value = &object[field.name];
        match field.role {
            Output::Part => found.extend(leaves(&field.fields, value, suffix)),
            Output::Parts => {
                let list = if first_parts == Some(field.name) {
                    String::new()
                } else {
                    camel_case(field.name)
                };
                for (number, part) in (1usize..).zip(items(value)) {
                    found.extend(leaves(&field.fields, part, &format!("{suffix}{list}{number}")));
                }
            }
            // No system's polynomial ring holds the eigenvalues themselves.
            role @ (Output::Eigenvalues | Output::JordanBlocks) => found.push(Leaf {
                name: format!("{}InTurns{suffix}", camel_case(field.name)),
                role,
                value,
            }),
            role => found.push(Leaf { name: camel_case(field.name) + suffix, role, value }),
        }
    }
    found
}

/// The job's symbols, under the job's names.
pub struct Symbols {
    pub variables: Vec<String>,
    pub parameters: Vec<String>,
    pub numbers: NamedNumbers,
    /// These three are empty where the result has no use for them.
    pub derivatives: Vec<String>,
    pub s: Vec<String>,
    pub t: Vec<String>,
}

impl Symbols {
    pub fn new(job: FinishedJob, leaves: &[Leaf]) -> Self {
        let has = |roles: &[Output]| leaves.iter().any(|leaf| roles.contains(&leaf.role));
        let replacements = leaves.iter().find(|leaf| leaf.role == Output::Symbols);
        let symbol = |usual: String| {
            let replacement = replacements.and_then(|leaf| leaf.value[&usual].as_str());
            replacement.map_or(usual, String::from)
        };
        let variables = job.understood().strings(Input::Variables);
        let derivatives = variables.iter().map(|name| symbol(format!("d{name}")));
        let has_operators = has(&[Output::Operator, Output::Operators]);
        let has_s = has(&[Output::BFunction]) || has_operators && job.kind.is_about_powers();
        let exponents = match job.understood().strings(Input::Factors).len() {
            0 => Vec::from_iter(has_s.then(|| "s".into())),
            factors => exponent_names(factors),
        };
        Self {
            derivatives: derivatives.filter(|_| has_operators).collect(),
            s: exponents.into_iter().map(symbol).collect(),
            t: has(&[Output::PolynomialsInT]).then(|| symbol("t".into())).into_iter().collect(),
            numbers: job.understood().numbers(),
            parameters: job.understood().strings(Input::Parameters),
            variables,
        }
    }

    pub fn all(&self) -> Vec<String> {
        [
            &self.variables[..],
            &self.parameters,
            &self.numbers.words,
            &self.derivatives,
            &self.s,
            &self.t,
        ]
        .concat()
    }
}
