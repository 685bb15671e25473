//! The polynomials of one request, in one set of variables.

use rug::Rational;

use super::evaluator::{Evaluator, Subject};
use super::expand::{Effort, Expander};
use super::fault::{Expected, Fault, Source};
use super::names::{Called, Resolver, check_declared};
use super::numbers::{Numbers, radicand_of};
use super::resolution::{gather_evidence, radicands_in, resolve};
use super::ring::Ring;
use super::ring_order::RingOrder;
use super::snippet::Snippet;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{Error, Result, abridge};

/// The names that a request gives beside its text.
#[derive(Clone, Copy, Default)]
pub struct Declared<'a> {
    /// Without them or a ring, the variables are the names that occur, in natural order.
    pub variables: Option<&'a [String]>,
    pub called: Called,
    /// They must have been checked.
    pub parameters: &'a [String],
    /// Each name with its minimal polynomial, as the field `algebraic_numbers` has them.
    pub algebraic_numbers: &'a [(String, String)],
    /// Numbers that belong to the same field, such as a point's coordinates.
    pub constants: &'a [Source<'a>],
}

pub struct Reading {
    pub variables: Vec<String>,
    /// In a polynomial, they come after the variables.
    pub parameters: Vec<String>,
    /// Whether the request or a ring gave the variables.
    pub are_variables_declared: bool,
    /// In a polynomial, their generators come after the parameters.
    pub numbers: Numbers,
    /// These two are a ring's.
    pub order: Option<RingOrder>,
    pub characteristic: Option<u64>,
    /// One for each that was declared.
    pub constants: Vec<Result<Polynomial>>,
    /// One for each source.
    pub subjects: Vec<Subject>,
    pub notes: Vec<String>,
    /// All the polynomials share one allowance of work.
    expander: Expander,
}

impl Reading {
    pub fn new(sources: &[Source], declared: Declared, effort: Effort) -> Result<Self> {
        let mut names = Names::declared(declared)?;
        let mut snippets = read_snippets(sources, names.all()?.as_deref())?;
        let mut ring = Ring::default();
        if let Some((found, source, at)) = common_ring(&snippets, sources)? {
            ring = found;
            names.adopt(&mut ring).map_err(|why| Fault::invalid(at, why).locate(source))?;
            // What a word means depends on the variables.
            snippets = read_snippets(sources, names.all()?.as_deref())?;
        }

        let mut resolver = Resolver::new(names.all()?, declared.called, &names.constant());
        for (snippet, source) in snippets.iter_mut().zip(sources) {
            gather_evidence(snippet, &mut resolver).map_err(|fault| fault.locate(source))?;
        }
        for (snippet, source) in snippets.iter_mut().zip(sources) {
            resolve(snippet, &mut resolver).map_err(|fault| fault.locate(source))?;
        }
        let mut variables = resolver.into_variables();
        variables.truncate(variables.len() - names.constant().len());
        let mut constants: Vec<_> =
            declared.constants.iter().map(|source| names.read_constant(source)).collect();
        let numbers =
            names.numbers(snippets.iter_mut().chain(constants.iter_mut().flatten()), effort)?;

        let all = [&variables[..], &names.parameters, &numbers.names()].concat();
        let mut evaluator = Evaluator::new(&all, variables.len(), &numbers, effort);
        numbers.check_independent(&mut evaluator.expander)?;
        let taken = ring.taken_for_rationals.map(|field| {
            format!("The ring's coefficients, `{field}`, were taken for the rationals.")
        });
        let mut notes = Vec::from_iter(taken);
        let mut subjects = Vec::new();
        for (snippet, source) in snippets.into_iter().zip(sources) {
            let subject = evaluator.subject(&snippet, source.expected);
            subjects.push(subject.map_err(|fault| fault.locate(source))?);
            notes.extend(snippet.notes);
        }
        notes.dedup();
        let constant = |(snippet, source): (Result<Snippet, Fault>, &Source)| {
            let subject =
                snippet.and_then(|snippet| evaluator.subject(&snippet, Expected::Polynomial));
            subject
                .map(|subject| subject.into_polynomials().remove(0))
                .map_err(|fault| not_a_number(fault, source))
        };
        Ok(Self {
            constants: constants.into_iter().zip(declared.constants).map(constant).collect(),
            expander: evaluator.expander,
            are_variables_declared: names.variables.is_some(),
            parameters: names.parameters,
            order: ring.order,
            characteristic: ring.characteristic,
            variables,
            numbers,
            subjects,
            notes,
        })
    }

    /// Whether the texts have no algebraic number, and no ring with parameters or a characteristic.
    pub fn is_over_rationals(&self) -> bool {
        self.numbers.generators.is_empty()
            && self.parameters.is_empty()
            && self.characteristic.unwrap_or(0) == 0
    }

    /// The polynomial in coordinates centred on the point, whose coordinates are among the `constants`.
    pub fn centred(&mut self, polynomial: &Polynomial, point: &[Polynomial]) -> Result<Polynomial> {
        let too_large =
            |why| Error::too_large(format!("in coordinates centred here, {why}")).in_field("point");
        let rational: Vec<Rational> =
            point.iter().map(|entry| entry.as_constant().unwrap_or_default()).collect();
        let mut centred = self.expander.translate(polynomial, &rational).map_err(too_large)?;
        for (variable, entry) in
            point.iter().enumerate().filter(|(_, entry)| entry.as_constant().is_none())
        {
            centred = self
                .numbers
                .shifted(centred, variable, entry, &mut self.expander)
                .map_err(too_large)?;
            self.expander.keep(&centred).map_err(too_large)?;
        }
        Ok(centred)
    }
}

fn not_a_number(fault: Fault, source: &Source) -> Error {
    if fault.is_too_large() {
        return fault.locate(source);
    }
    let why =
        format!("`{}` is not a number such as -1/2, 0.25 or 1+sqrt(2)", abridge(source.text, 40));
    Error::invalid_field(&source.field, why)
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

/// The names that are settled before any polynomial is read.
struct Names {
    variables: Option<Vec<String>>,
    parameters: Vec<String>,
    /// Each with the text of its minimal polynomial.
    algebraic: Vec<(String, String)>,
    radicands: Vec<String>,
}

impl Names {
    fn declared(declared: Declared) -> Result<Self> {
        let variables =
            declared.variables.map(|names| check_declared("variables", names)).transpose()?;
        let mut names = Self {
            variables,
            parameters: declared.parameters.to_vec(),
            algebraic: Vec::new(),
            radicands: Vec::new(),
        };
        for (name, polynomial) in declared.algebraic_numbers {
            match radicand_of(name) {
                Some(_) => names.radicands.push(name.clone()),
                None => {
                    let plain = check_declared("algebraic_numbers", std::slice::from_ref(name))?;
                    names.algebraic.push((plain.concat(), polynomial.clone()));
                }
            }
        }
        check_declared("algebraic_numbers", &names.constant())?;
        Ok(names)
    }

    fn of_numbers(&self) -> Vec<String> {
        self.algebraic.iter().map(|(name, _)| name.clone()).collect()
    }

    /// The parameters, then the algebraic numbers.
    fn constant(&self) -> Vec<String> {
        [self.parameters.clone(), self.of_numbers()].concat()
    }

    /// `None` while the variables are open.
    fn all(&self) -> Result<Option<Vec<String>>> {
        let all =
            self.variables.as_ref().map(|variables| [variables.clone(), self.constant()].concat());
        all.map(|names| check_declared("variables", &names)).transpose()
    }

    /// The request may reorder the ring's variables, and may take some for parameters or numbers. The
    /// ring's order is then of no use.
    fn adopt(&mut self, ring: &mut Ring) -> Result<(), String> {
        if let Some(polynomial) = ring.minimal_polynomial.take() {
            let name = ring.parameters.remove(0);
            if self.constant().contains(&name) {
                return Err(format!(
                    "`{name}` has a `minpoly`, and is declared by the request too: keep one of them"
                ));
            }
            self.algebraic.push((name, polynomial));
        }
        let constant = self.constant();
        self.parameters
            .extend(ring.parameters.iter().filter(|name| !constant.contains(name)).cloned());
        let own: Vec<String> =
            ring.variables.iter().filter(|name| !constant.contains(name)).cloned().collect();
        let variables = self.variables.get_or_insert_with(|| own.clone());
        if variables.len() != own.len() || !variables.iter().all(|name| own.contains(name)) {
            let [ours, theirs] = [&own, &*variables].map(|names| abridge(&names.join(", "), 80));
            return Err(format!(
                "the ring's variables are {ours}, but `variables` has {theirs}: keep one of them"
            ));
        }
        if *variables != ring.variables && ring.order.is_some() {
            ring.order = Some(RingOrder::Other);
        }
        Ok(())
    }

    /// A text with no variables, resolved.
    fn read_constant(&self, source: &Source) -> Result<Snippet, Fault> {
        let mut snippet = Snippet::read(source, Some(&self.of_numbers()))?;
        // A definition's name would be dropped unseen.
        if source.text.contains('=') {
            return Err(Fault::invalid(0, "this is no number"));
        }
        resolve(&mut snippet, &mut Resolver::new(Some(self.of_numbers()), Called::Variables, &[]))?;
        Ok(snippet)
    }

    /// The declared numbers, and the square roots in the resolved snippets.
    fn numbers<'s>(
        &self,
        snippets: impl Iterator<Item = &'s mut Snippet>,
        effort: Effort,
    ) -> Result<Numbers> {
        let mut numbers = Numbers::default();
        for (name, text) in &self.algebraic {
            let field = format!("algebraic_numbers.{name}");
            numbers.declare(name, &read_as(field, text, std::slice::from_ref(name), effort)?)?;
        }
        let mut declared = Vec::new();
        for text in &self.radicands {
            let source =
                Source { field: "algebraic_numbers".into(), text, expected: Expected::Polynomial };
            declared
                .push(self.read_constant(&source).map_err(|fault| not_a_number(fault, &source))?);
        }
        let mut radicands = Vec::new();
        declared.iter_mut().for_each(|snippet| radicands.extend(radicands_in(snippet)));
        radicands.extend(snippets.flat_map(radicands_in));
        radicands.iter().try_for_each(|radicand| numbers.adjoin_square_root(radicand))?;
        numbers.sort();
        Ok(numbers)
    }
}

/// Reads one polynomial over Q in these variables.
pub fn read_polynomial(text: &str, variables: &[String], effort: Effort) -> Result<Polynomial> {
    read_as("f".into(), text, variables, effort)
}

fn read_as(field: String, text: &str, variables: &[String], effort: Effort) -> Result<Polynomial> {
    let sources = [Source { field, text, expected: Expected::Polynomial }];
    // A ring could declare a minimal polynomial in turn, and so on without end.
    let is_plain = !text.contains("minpoly");
    let declared = Declared { variables: Some(variables), ..Declared::default() };
    match is_plain.then(|| Reading::new(&sources, declared, effort)).transpose()? {
        Some(mut reading) if reading.is_over_rationals() => {
            Ok(reading.subjects.remove(0).into_polynomials().remove(0))
        }
        _ => Err(Error::invalid_field(&sources[0].field, "its coefficients must be rational")),
    }
}

/// Reads polynomials in comma-separated variables.
#[cfg(test)]
pub fn read_for_tests(variables: &str, texts: &[&str]) -> Vec<Polynomial> {
    let variables: Vec<String> = variables.split(',').map(String::from).collect();
    texts.iter().map(|text| read_polynomial(text, &variables, Effort::Full).unwrap()).collect()
}
