//! From a snippet whose names are resolved to the polynomials of its subject.

use super::expand::{Effort, Expander};
use super::expression::Expression;
use super::fault::{Expected, Fault};
use super::numbers::Numbers;
use super::parser::{Meanings, excess_at, parse};
use super::snippet::Snippet;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::syntax::limits::MAX_POLYNOMIALS;

/// What a text comes to.
#[derive(Debug)]
pub enum Subject {
    Polynomial(Polynomial),
    List(Vec<Polynomial>),
}

impl Subject {
    pub fn into_polynomials(self) -> Vec<Polynomial> {
        match self {
            Self::Polynomial(polynomial) => vec![polynomial],
            Self::List(list) => list,
        }
    }

    pub fn polynomials(&self) -> &[Polynomial] {
        match self {
            Self::Polynomial(polynomial) => std::slice::from_ref(polynomial),
            Self::List(list) => list,
        }
    }

    pub fn polynomials_mut(&mut self) -> &mut [Polynomial] {
        match self {
            Self::Polynomial(polynomial) => std::slice::from_mut(polynomial),
            Self::List(list) => list,
        }
    }
}

/// In all the lists of a request, those of its definitions included. A list can double with each.
const MAX_LISTED_POLYNOMIALS: usize = 10 * MAX_POLYNOMIALS;

pub struct Evaluator<'a> {
    /// The variables, the parameters and the numbers' generators.
    names: &'a [String],
    variables: usize,
    numbers: &'a Numbers,
    pub expander: Expander,
    polynomials_left: usize,
}

impl<'a> Evaluator<'a> {
    /// The first so many of the `names` are the `variables`.
    pub fn new(
        names: &'a [String],
        variables: usize,
        numbers: &'a Numbers,
        effort: Effort,
    ) -> Self {
        let expander = Expander::new(names.len(), effort);
        Self { names, variables, numbers, expander, polynomials_left: MAX_LISTED_POLYNOMIALS }
    }

    pub fn subject(&mut self, snippet: &Snippet, expected: Expected) -> Result<Subject, Fault> {
        let at = snippet.subject_at;
        let mut defined = Vec::new();
        for (definition, is_needed) in snippet.definitions.iter().zip(snippet.needed()) {
            let mut polynomials = Vec::new();
            if let (true, Ok(value)) = (is_needed, &definition.value) {
                self.evaluate(value, &defined, definition.at, &mut polynomials)?;
            }
            defined.push(polynomials);
        }
        let subject = snippet.subject.as_ref().map_err(Fault::clone)?;
        let mut polynomials = Vec::new();
        self.evaluate(subject, &defined, at, &mut polynomials)?;
        match (expected, subject.is_list()) {
            (Expected::Polynomial, true) => Err(Fault::invalid(
                at,
                "this is an ideal or a list, and here one polynomial is needed: end the text with it",
            )),
            (Expected::List, _) | (_, true) => Ok(Subject::List(polynomials)),
            (_, false) => Ok(Subject::Polynomial(polynomials.remove(0))),
        }
    }

    /// Appends the expression's polynomials.
    fn evaluate(
        &mut self,
        expression: &Expression,
        defined: &[Vec<Polynomial>],
        at: usize,
        list: &mut Vec<Polynomial>,
    ) -> Result<(), Fault> {
        match expression {
            Expression::Polynomial(tokens) => {
                let meanings = Meanings { variables: self.names, defined, numbers: self.numbers };
                let polynomial = parse(tokens, meanings, &mut self.expander)?;
                self.append(polynomial, at, list)
            }
            Expression::List(items) => {
                items.iter().try_for_each(|item| self.evaluate(item, defined, at, list))
            }
            Expression::DefinedList(number) => defined[*number].iter().try_for_each(|polynomial| {
                self.charge_for(polynomial, at)?;
                self.append(polynomial.clone(), at, list)
            }),
            Expression::Jacobian(f, at) => {
                let mut arguments = Vec::new();
                self.evaluate(f, defined, *at, &mut arguments)?;
                let [f] = &arguments[..] else {
                    return Err(Fault::invalid(*at, "only one polynomial's derivatives are read"));
                };
                (0..self.variables).try_for_each(|variable| {
                    self.charge_for(f, *at)?;
                    self.append(f.derivative(variable), *at, list)
                })
            }
        }
    }

    fn charge_for(&mut self, copied: &Polynomial, at: usize) -> Result<(), Fault> {
        self.expander.traverse(copied).map_err(excess_at(at))?;
        self.expander.keep(copied).map_err(excess_at(at))
    }

    fn append(
        &mut self,
        polynomial: Polynomial,
        at: usize,
        list: &mut Vec<Polynomial>,
    ) -> Result<(), Fault> {
        if list.len() == MAX_POLYNOMIALS || self.polynomials_left == 0 {
            let why = format!("there are more than the limit of {MAX_POLYNOMIALS} polynomials");
            return Err(Fault::too_large(at, why));
        }
        self.polynomials_left -= 1;
        list.push(polynomial);
        Ok(())
    }
}
