//! The polynomials of one request, in one set of variables.

use hashbrown::HashSet;
use rug::Rational;

use super::expand::{Effort, Expander};
use super::expression::Expression;
use super::fault::{Expected, Fault, Source};
use super::names::{Resolver, check_declared};
use super::parser::{Meanings, excess_at, parse};
use super::ring::{Ring, RingOrder};
use super::snippet::Snippet;
use super::token::Kind;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{Error, ErrorCode, Result, abridge};
use crate::syntax::limits::MAX_POLYNOMIALS;

/// The names that a request gives beside its text.
#[derive(Clone, Copy, Default)]
pub struct Declared<'a> {
    /// Without them or a ring, the variables are the names that occur, in natural order.
    pub variables: Option<&'a [String]>,
    /// They must have been checked.
    pub parameters: &'a [String],
}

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
}

pub struct Reading {
    pub variables: Vec<String>,
    /// In a polynomial, they come after the variables.
    pub parameters: Vec<String>,
    /// Whether the request or a ring gave the variables.
    pub are_variables_declared: bool,
    pub order: Option<RingOrder>,
    /// One for each source.
    pub subjects: Vec<Subject>,
    pub notes: Vec<String>,
    /// All the polynomials share one allowance of work.
    expander: Expander,
}

impl Reading {
    pub fn new(sources: &[Source], declared: Declared, effort: Effort) -> Result<Self> {
        let mut parameters = declared.parameters.to_vec();
        let given = declared.variables.map(|names| [names, &parameters].concat());
        let mut names = given.map(|names| check_declared("variables", &names)).transpose()?;
        let mut snippets = read_snippets(sources, names.as_deref())?;

        let mut notes = Vec::new();
        let mut order = None;
        if let Some((ring, source, at)) = common_ring(&snippets, sources)? {
            let refuse = |why: String| Fault::invalid(at, why).locate(source);
            names = Some(names_in_ring(&ring, names, &mut parameters).map_err(refuse)?);
            notes.extend(ring.taken_for_rationals.map(|field| {
                format!("The ring's coefficients, `{field}`, were taken for the rationals.")
            }));
            let is_in_sequence =
                names.as_ref().is_some_and(|names| names.starts_with(&ring.variables));
            order = ring.order.map(|order| if is_in_sequence { order } else { RingOrder::Other });
            // What a word means depends on the variables.
            snippets = read_snippets(sources, names.as_deref())?;
        }

        let are_variables_declared = names.is_some();
        let mut resolver = Resolver::new(names, &parameters);
        for (snippet, source) in snippets.iter_mut().zip(sources) {
            gather_evidence(snippet, &mut resolver).map_err(|fault| fault.locate(source))?;
        }
        for (snippet, source) in snippets.iter_mut().zip(sources) {
            resolve(snippet, &mut resolver).map_err(|fault| fault.locate(source))?;
        }
        let mut variables = resolver.into_variables();
        let mut evaluator = Evaluator {
            names: &variables,
            variables: variables.len() - parameters.len(),
            expander: Expander::new(variables.len(), effort),
            polynomials_left: MAX_LISTED_POLYNOMIALS,
        };
        let mut subjects = Vec::new();
        for (snippet, source) in snippets.into_iter().zip(sources) {
            let subject = evaluator.subject(&snippet, source.expected);
            subjects.push(subject.map_err(|fault| fault.locate(source))?);
            notes.extend(snippet.notes);
        }
        notes.dedup();
        let expander = evaluator.expander;
        variables.truncate(variables.len() - parameters.len());
        Ok(Self { variables, parameters, are_variables_declared, order, subjects, notes, expander })
    }

    /// The polynomial in coordinates centred on the point.
    pub fn centred(&mut self, polynomial: &Polynomial, point: &[Rational]) -> Result<Polynomial> {
        self.expander.translate(polynomial, point).map_err(|why| {
            Error::too_large(format!("in coordinates centred here, {why}")).in_field("point")
        })
    }
}

fn read_snippets(sources: &[Source], names: Option<&[String]>) -> Result<Vec<Snippet>> {
    let read = |source| Snippet::read(source, names).map_err(|fault| fault.locate(source));
    sources.iter().map(read).collect()
}

/// The ring that the texts declare, with the place of its declaration.
fn common_ring<'s, 't>(
    snippets: &[Snippet],
    sources: &'s [Source<'t>],
) -> Result<Option<(Ring, &'s Source<'t>, usize)>> {
    let mut declarations =
        snippets.iter().zip(sources).filter_map(|(snippet, s)| Some((snippet.ring.as_ref()?, s)));
    let Some(((ring, at), source)) = declarations.next() else { return Ok(None) };
    if let Some(((_, at), other)) = declarations.find(|((other, _), _)| other != ring) {
        return Err(Fault::invalid(*at, "another field declares another ring").locate(other));
    }
    Ok(Some((ring.clone(), source, *at)))
}

/// The variables, then the parameters. The request may reorder the ring's names, and may take some of
/// its variables for parameters.
fn names_in_ring(
    ring: &Ring,
    given: Option<Vec<String>>,
    parameters: &mut Vec<String>,
) -> Result<Vec<String>, String> {
    let given_variables = given.map(|names| names[..names.len() - parameters.len()].to_vec());
    for name in &ring.parameters {
        if !parameters.contains(name) {
            parameters.push(name.clone());
        }
    }
    let mut variables = ring.variables.clone();
    variables.retain(|name| !parameters.contains(name));
    if let Some(given) = given_variables {
        if given.len() != variables.len() || !given.iter().all(|name| variables.contains(name)) {
            let [ours, theirs] = [&variables, &given].map(|names| abridge(&names.join(", "), 80));
            return Err(format!(
                "the ring's variables are {ours}, but `variables` has {theirs}: keep one of them"
            ));
        }
        variables = given;
    }
    check_declared("variables", &[variables, parameters.clone()].concat()).map_err(|e| e.detail)
}

/// The subject, and the values of the definitions that it needs. Their faults come out here.
fn needed_expressions(snippet: &mut Snippet) -> Result<Vec<&mut Expression>, Fault> {
    let needed = snippet.needed();
    let definitions =
        snippet.definitions.iter_mut().zip(needed).filter(|(_, is_needed)| *is_needed);
    let values = definitions.map(|(definition, _)| &mut definition.value);
    values
        .chain([&mut snippet.subject])
        .map(|value| value.as_mut().map_err(|f| f.clone()))
        .collect()
}

fn gather_evidence(snippet: &mut Snippet, resolver: &mut Resolver) -> Result<(), Fault> {
    for name in &snippet.symbols {
        resolver.learn_name(name);
    }
    for (definition, _) in snippet.definitions.iter().zip(snippet.needed()).filter(|pair| pair.1) {
        for name in &definition.arguments {
            resolver.learn_name(name);
            resolver.admit(name, definition.at)?;
        }
    }
    for expression in needed_expressions(snippet)? {
        expression.polynomials().into_iter().for_each(|tokens| resolver.learn_from(tokens));
    }
    Ok(())
}

/// Puts variables in place of words.
fn resolve(snippet: &mut Snippet, resolver: &mut Resolver) -> Result<(), Fault> {
    // A lone `poly f = f^2` is clear, although a variable has its name.
    let definitions = snippet.definitions.iter().filter(|_| snippet.definitions.len() > 1);
    let defined: HashSet<String> = definitions.map(|definition| definition.name.clone()).collect();
    for tokens in needed_expressions(snippet)?.into_iter().flat_map(Expression::polynomials) {
        *tokens = resolver.resolve(tokens)?;
        for token in tokens {
            if let Kind::Variable(name) = &token.kind
                && defined.contains(name)
            {
                let why = format!(
                    "`{name}` is a variable here, but the text defines it: define it before it is used, and write `*` before it"
                );
                return Err(Fault::invalid(token.at, why));
            }
        }
    }
    Ok(())
}

/// In all the lists of a request, those of its definitions included. A list can double with each.
const MAX_LISTED_POLYNOMIALS: usize = 10 * MAX_POLYNOMIALS;

struct Evaluator<'a> {
    /// The variables, then the parameters.
    names: &'a [String],
    variables: usize,
    expander: Expander,
    polynomials_left: usize,
}

impl Evaluator<'_> {
    fn subject(&mut self, snippet: &Snippet, expected: Expected) -> Result<Subject, Fault> {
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
                let meanings = Meanings { variables: self.names, defined };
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

/// Reads one polynomial in these variables.
pub fn read_polynomial(text: &str, variables: &[String], effort: Effort) -> Result<Polynomial> {
    let source = Source { field: "f".into(), text, expected: Expected::Polynomial };
    let declared = Declared { variables: Some(variables), parameters: &[] };
    let reading = Reading::new(&[source], declared, effort)?;
    Ok(reading.subjects[0].polynomials()[0].clone())
}

/// Reads a rational number, such as `-1/2` or `0.25`.
pub fn read_rational(field: &str, text: &str, effort: Effort) -> Result<Rational> {
    let not_rational = || {
        let why = format!("`{}` is not a rational number such as -1/2 or 0.25", abridge(text, 40));
        Error::invalid_field(field, why)
    };
    // A definition's name would be dropped unseen.
    if text.contains('=') {
        return Err(not_rational());
    }
    let source = Source { field: field.to_owned(), text, expected: Expected::Polynomial };
    match Reading::new(&[source], Declared { variables: Some(&[]), parameters: &[] }, effort) {
        Ok(reading) => reading.subjects[0].polynomials()[0].as_constant().ok_or_else(not_rational),
        Err(error) if error.code == ErrorCode::TooLarge => Err(error),
        Err(_) => Err(not_rational()),
    }
}

/// Reads polynomials in comma-separated variables.
#[cfg(test)]
pub fn read_for_tests(variables: &str, texts: &[&str]) -> Vec<Polynomial> {
    let variables: Vec<String> = variables.split(',').map(String::from).collect();
    texts.iter().map(|text| read_polynomial(text, &variables, Effort::Full).unwrap()).collect()
}
