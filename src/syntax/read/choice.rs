//! Chooses a snippet's subject among its statements that give polynomials.

use super::expression::{Expression, Scope};
use super::fault::{Expected, Fault};
use super::token::{Kind, Token};
use crate::runtime::error::abridge;

/// A note lists no more names.
const MAX_LISTED: usize = 6;

pub struct Definition {
    pub name: String,
    pub at: usize,
    /// The `x` and `y` of `f(x,y) =`.
    pub arguments: Vec<String>,
    /// A fault counts only if the subject needs the definition.
    pub value: Result<Expression, Fault>,
}

/// A statement that gives polynomials.
pub enum Candidate {
    /// The numbers of the definitions that it makes. Several have commas between them.
    Definitions(Vec<usize>),
    Bare {
        value: Result<Expression, Fault>,
        is_equation: bool,
    },
}

pub fn needed_by<'e>(
    roots: impl Iterator<Item = &'e Expression>,
    definitions: &[Definition],
) -> Vec<bool> {
    let mut needed = vec![false; definitions.len()];
    for root in roots {
        root.visit_definitions(&mut |number| needed[number] = true);
    }
    for (number, definition) in definitions.iter().enumerate().rev() {
        if let (true, Ok(value)) = (needed[number], &definition.value) {
            value.visit_definitions(&mut |earlier| needed[earlier] = true);
        }
    }
    needed
}

pub fn listed(names: &[String]) -> String {
    let shown = names.iter().take(MAX_LISTED).map(|name| format!("`{}`", abridge(name, 20)));
    let more = (names.len() > MAX_LISTED).then(|| "…".to_owned());
    shown.chain(more).collect::<Vec<_>>().join(", ")
}

pub struct Chooser<'a> {
    pub expected: Expected,
    pub scope: &'a Scope<'a>,
    pub definitions: &'a [Definition],
}

impl Chooser<'_> {
    /// Each candidate comes with its offset, and `end` is that of the text's end.
    pub fn subject(
        &self,
        candidates: Vec<(Candidate, usize)>,
        end: usize,
        notes: &mut Vec<String>,
    ) -> Result<Expression, Fault> {
        let mut statements: Vec<Vec<usize>> = Vec::new();
        let mut bare = Vec::new();
        let mut are_equations = true;
        let mut first_bare_at = None;
        for (candidate, at) in candidates {
            match (candidate, first_bare_at) {
                (Candidate::Definitions(_), Some(earlier)) => {
                    let why = "this stands before a definition, and is no part of it: remove it, or give it a name";
                    return Err(Fault::invalid(earlier, why));
                }
                (Candidate::Definitions(numbers), None) => statements.push(numbers),
                (Candidate::Bare { value, is_equation }, _) => {
                    are_equations &= is_equation;
                    if !bare.is_empty() && !are_equations && self.expected != Expected::List {
                        let why = "this may be a new polynomial or go on with the last: put a comma between generators, or an operator between parts";
                        return Err(Fault::invalid(at, why));
                    }
                    first_bare_at.get_or_insert(at);
                    bare.push(value?);
                }
            }
        }
        let mut items = match first_bare_at {
            Some(at) => self.checked_against_definitions(bare, &statements, at)?,
            None => {
                let chosen = match self.expected {
                    Expected::List if !self.ends_with_list(&statements) => statements.concat(),
                    _ => statements.last().cloned().unwrap_or_default(),
                };
                let chosen = if chosen.len() > 1 { self.unused(chosen) } else { chosen };
                chosen.into_iter().map(|number| self.reference(number)).collect()
            }
        };
        let needed = needed_by(items.iter(), self.definitions);
        let left_out = statements.concat().into_iter().filter(|&number| !needed[number]);
        let left_out: Vec<String> = left_out.map(|n| self.definitions[n].name.clone()).collect();
        if !left_out.is_empty() {
            notes.push(format!(
                "The last definition is the subject, and it does not use {}. To ask about several polynomials, list them with commas.",
                listed(&left_out)
            ));
        }
        match items.len() {
            0 => Err(Fault::invalid(end, "there is no polynomial here")),
            1 => Ok(items.remove(0)),
            _ => Ok(Expression::List(items)),
        }
    }

    fn ends_with_list(&self, statements: &[Vec<usize>]) -> bool {
        let last = statements.last().and_then(|numbers| numbers.last());
        last.is_some_and(|&number| self.reference(number).is_list())
    }

    /// After `f = (x+y)`, a line `(x-y)` may go on with the product. One that uses `f` cannot.
    fn checked_against_definitions(
        &self,
        bare: Vec<Expression>,
        statements: &[Vec<usize>],
        at: usize,
    ) -> Result<Vec<Expression>, Fault> {
        let last = statements.last().and_then(|numbers| numbers.last());
        let needed = needed_by(bare.iter(), self.definitions);
        if last.is_some_and(|&last| !needed[last]) && !bare[0].is_list() {
            let why = "this may go on with the definition before it, or be the subject: join them with an operator, or give it a name";
            return Err(Fault::invalid(at, why));
        }
        Ok(bare)
    }

    fn reference(&self, number: usize) -> Expression {
        let Definition { at, value, .. } = &self.definitions[number];
        if value.as_ref().is_ok_and(Expression::is_list) {
            return Expression::DefinedList(number);
        }
        Expression::Polynomial(
            [Kind::Defined(number), Kind::End].map(|k| Token::new(k, *at)).into(),
        )
    }

    /// Those of the definitions that no later one uses or replaces.
    fn unused(&self, numbers: Vec<usize>) -> Vec<usize> {
        let values =
            self.definitions.iter().filter_map(|definition| definition.value.as_ref().ok());
        let used = needed_by(values, self.definitions);
        let is_current =
            |number: usize| self.scope.bindings[&self.definitions[number].name].number == number;
        numbers.into_iter().filter(|&number| !used[number] && is_current(number)).collect()
    }
}
