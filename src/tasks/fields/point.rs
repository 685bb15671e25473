//! A point's entries, which are either all named or in the sequence of the variables.

use super::common::Common;
use crate::runtime::error::{Error, Result, abridge};
use crate::syntax::limits::MAX_VARIABLES;
use crate::syntax::{Expected, Source, check_names};

/// The name and the value of `y=0`, or of Mathematica's `y -> 0`.
fn named(entry: &str) -> Option<(&str, &str)> {
    [":=", "==", "=>", "->", "=", ":"].into_iter().find_map(|sign| entry.split_once(sign))
}

/// The entries' values. Any beyond the limit on variables are refused by `places`.
pub fn sources(entries: &[String]) -> Vec<Source<'_>> {
    let source = |(place, entry): (usize, _)| Source {
        field: format!("point[{place}]"),
        text: named(entry).map_or(entry, |(_, value)| value),
        expected: Expected::Polynomial,
    };
    entries.iter().take(MAX_VARIABLES).map(String::as_str).enumerate().map(source).collect()
}

/// For each variable, the place of its entry.
pub fn places(entries: &[String], common: &Common) -> Result<Vec<usize>> {
    let variables = common.variables();
    if !entries.iter().any(|entry| named(entry).is_some()) {
        common.check_one_per_variable("point", entries.len())?;
        return Ok((0..entries.len()).collect());
    }
    let mut places = vec![None; variables.len()];
    for (place, entry) in entries.iter().enumerate() {
        let refuse = |why: String| Error::invalid_field(&format!("point[{place}]"), why);
        let (name, _) = named(entry).ok_or_else(|| refuse("name every entry, or none".into()))?;
        let shown = abridge(name.trim(), 40);
        let plain = check_names("point", &[name.to_owned()]).unwrap_or_default();
        let Some(variable) = variables.iter().position(|variable| plain.contains(variable)) else {
            return Err(refuse(format!(
                "`{shown}` is not among the variables ({})",
                variables.join(", ")
            )));
        };
        if places[variable].replace(place).is_some() {
            return Err(refuse(format!("`{shown}` is given twice")));
        }
    }
    let missing = |name| Error::invalid_field("point", format!("it has no entry for `{name}`"));
    places
        .into_iter()
        .zip(variables)
        .map(|(place, name)| place.ok_or_else(|| missing(name)))
        .collect()
}
