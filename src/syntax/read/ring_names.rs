//! The lists of names in a ring's declaration.

use super::fault::Fault;
use super::names::too_many_variables;
use super::token::{Kind, Token, split};
use crate::syntax::limits::MAX_VARIABLES;

/// The names in a list such as `x, y`, `"x", "y"`, `:x, :y`, `'x y'`, `x(1..3)` or `x_1..x_3`.
pub fn names(tokens: &[Token]) -> Result<Vec<String>, Fault> {
    let mut names = Vec::new();
    for item in split(tokens, &Kind::Comma).into_iter().filter(|item| !item.is_empty()) {
        let at = item[0].at;
        let why = "these names cannot be read: list them one by one";
        names.extend(names_in_item(item).ok_or_else(|| Fault::invalid(at, why))?);
        if names.len() > MAX_VARIABLES {
            return Err(Fault::too_large(at, too_many_variables()));
        }
    }
    Ok(names)
}

pub fn names_in_item(item: &[Token]) -> Option<Vec<String>> {
    use Kind::*;
    // Julia writes a symbol as `:x`.
    let item = if item.first()?.kind == Colon { &item[1..] } else { item };
    let kinds: Vec<&Kind> = item.iter().take(7).map(|token| &token.kind).collect();
    let numbered = |prefix: &str, first: &Token, last: &Token| {
        let indices = (first.small_number()?..=last.small_number()?).take(MAX_VARIABLES + 1);
        Some(indices.map(|index| format!("{prefix}_{index}")).collect())
    };
    match kinds[..] {
        [Word(name)] => Some(vec![name.clone()]),
        [Quoted(text)] => {
            let names = text.split([',', ' ']).filter(|name| !name.is_empty());
            Some(names.take(MAX_VARIABLES + 1).map(String::from).collect())
        }
        [Word(name), Open('('), _, Close(_)] => numbered(name, &item[2], &item[2]),
        [Word(name), Open('('), _, Range, _, Close(_)] => numbered(name, &item[2], &item[4]),
        [Word(name) | Quoted(name), Arrow, _, Colon, _] => numbered(name, &item[2], &item[4]),
        [Word(first), Range, Word(last)] => range(first, last),
        _ => None,
    }
}

/// Macaulay2's `a..d` and `x_1..x_3`.
fn range(first: &str, last: &str) -> Option<Vec<String>> {
    if let (Ok(first), Ok(last)) = (first.parse::<char>(), last.parse::<char>()) {
        return Some((first..=last).map(String::from).collect());
    }
    let prefix = first.trim_end_matches(|character: char| character.is_ascii_digit());
    let index = |name: &str| name.strip_prefix(prefix)?.parse::<u32>().ok();
    let indices = (index(first)?..=index(last)?).take(MAX_VARIABLES + 1);
    Some(indices.map(|index| format!("{prefix}{index}")).collect())
}

/// Sage takes `'xyz'` with the number 3 for x, y, z, and `'x'` for x0, x1, x2.
pub fn sage_names(word: &str, count: usize) -> Vec<String> {
    if word.len() == count {
        return word.chars().map(String::from).collect();
    }
    (0..count.min(MAX_VARIABLES + 1)).map(|index| format!("{word}{index}")).collect()
}
