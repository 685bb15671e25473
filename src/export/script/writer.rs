//! Puts each field of a job into the ring that its role calls for.

use serde_json::Value;

use super::contents::{Leaf, Symbols, leaves};
use super::names::{Names, camel_case, pieces};
use super::ring::{GroundField, NumberField, Ring, WeylAlgebra};
use super::system::{Datum, Element, System};
use super::values::datum;
use crate::export::job::{FinishedJob, items};
use crate::export::{report, text};
use crate::runtime::error::Result;
use crate::syntax::Format;
use crate::tasks::declare::{Input, Output, RequestField};
use crate::tasks::request::question::strings;

/// The rings of a script, in the sequence in which they are declared.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    Parameters,
    Variables,
    /// Of the coordinates of algebraic points.
    T,
    Operators,
}

struct Script<'a> {
    system: &'a dyn System,
    job: FinishedJob<'a>,
    symbols: Symbols,
    names: Names<'a>,
    /// The name and the variables of the ring last declared.
    ring_name: String,
    ring_variables: Vec<String>,
    lines: Vec<String>,
}

pub fn write(system: &dyn System, job: FinishedJob) -> Result<String> {
    let leaves = leaves(&(job.kind.result_fields)(), job.result, "");
    let symbols = Symbols::new(job, &leaves);
    let names = Names::new(&symbols.all(), system);
    let mut script = Script {
        system,
        job,
        symbols,
        names,
        ring_name: String::new(),
        ring_variables: Vec::new(),
        lines: Vec::new(),
    };
    script.explain(&leaves)?;

    let largest_exponent = largest_exponent(job.input).max(largest_exponent(job.result));
    let field = script.ground_field()?;
    script.lines.extend(system.field(&field, &mut script.names));
    let parameter_ring = script.parameter_ring();
    if let Some(ring) = &parameter_ring {
        script.declare(ring, largest_exponent);
        script.define_conditions(&(job.kind.request_fields)(), job.input);
        script.define_leaves(&leaves, Home::Parameters);
    }
    let ring =
        Ring { field: field.clone(), over: parameter_ring.map(Box::new), ..script.main_ring() };
    script.declare(&ring, largest_exponent);
    script.define_input();
    script.define_leaves(&leaves, Home::Variables);
    if !script.symbols.t.is_empty() {
        let t = script.names.of_all(&script.symbols.t);
        let ring = Ring { field, ..Ring::new(script.names.fresh("T"), t, "degrevlex", None) };
        script.declare(&ring, 0);
        script.define_leaves(&leaves, Home::T);
    }
    if !script.symbols.derivatives.is_empty() {
        script.declare_weyl_algebra();
        script.define_leaves(&leaves, Home::Operators);
    }
    script.lines.extend(system.ending().map(String::from));
    Ok(script.lines.join("\n") + "\n")
}

/// Of a request's field that holds polynomials or conditions.
fn name_of(field: &RequestField) -> String {
    let own = camel_case(field.name);
    match (field.in_script, field.role) {
        (Some(declared), _) => declared.into(),
        (None, Input::Function | Input::Jacobian) => "f".into(),
        (None, Input::Generators) => "I".into(),
        (None, Input::Factors) => "F".into(),
        (None, Input::Polynomial) => format!("{own}H"),
        (None, Input::Conditions) => format!("Assumed{own}"),
        (None, _) => format!("To{own}"),
    }
}

fn largest_exponent(value: &Value) -> u64 {
    let exponent = |after_caret: &str| pieces(after_caret).next()?.parse().ok();
    match value {
        Value::String(text) => text.split('^').skip(1).filter_map(exponent).max(),
        Value::Array(list) => list.iter().map(largest_exponent).max(),
        Value::Object(fields) => fields.values().map(largest_exponent).max(),
        _ => None,
    }
    .unwrap_or(0)
}

impl Script<'_> {
    fn comment(&mut self, text: &str) {
        self.lines.push(self.system.comment(&text.replace(char::is_control, " ")));
    }

    /// Says what the definitions cannot: how sure the answer is, what was asked, and what was renamed.
    fn explain(&mut self, leaves: &[Leaf]) -> Result<()> {
        let verification = leaves.iter().find(|leaf| leaf.role == Output::Verification);
        let verification = verification.and_then(|leaf| leaf.value.as_str()).unwrap_or_default();
        self.comment(&format!("locoh {}: {verification}", self.job.kind.name));
        let fields = (self.job.kind.request_fields)();
        let is_defined_below = |label: &str| {
            let is_defined = |role: Input| role.holds_polynomials() || role == Input::Variables;
            fields.iter().any(|field| field.label == label && is_defined(field.role))
        };
        let question = report::question_lines(self.job, Format::Text)?;
        for entry in question.iter().filter(|entry| !is_defined_below(&entry.label)) {
            self.comment(&format!("{}: {}", entry.label, text::on_one_line(&entry.content)));
        }
        for note in self.job.notes {
            self.comment(note);
        }
        for symbol in self.symbols.all() {
            let name = self.names.of(&symbol).to_owned();
            if name != symbol {
                self.comment(&format!(
                    "{name} stands for {symbol}, which this system may read otherwise."
                ));
            }
        }
        Ok(())
    }

    /// Singular takes only one algebraic number, so several are written in a primitive element.
    fn ground_field(&mut self) -> Result<GroundField> {
        if let Some(prime) = self.job.understood().characteristic() {
            return Ok(GroundField::Modulo(prime));
        }
        let numbers = self.names.of_all(&self.symbols.numbers.words);
        let generator = match &numbers[..] {
            [] => return Ok(GroundField::Rationals),
            [only] => only.clone(),
            _ => self.names.fresh_variable("theta"),
        };
        let extension = self.symbols.numbers.as_simple_extension(generator)?;
        Ok(GroundField::Numbers(NumberField {
            name: self.names.fresh("K"),
            generator: extension.generator,
            minimal_polynomial: extension.minimal_polynomial,
            numbers: numbers.into_iter().zip(extension.values).collect(),
        }))
    }

    /// Strata are sets of parameters, so their equations must not be units.
    fn parameter_ring(&mut self) -> Option<Ring> {
        let parameters = self.names.of_all(&self.symbols.parameters);
        (!parameters.is_empty()).then(|| Ring {
            is_of_parameters: true,
            ..Ring::new(self.names.fresh("P"), parameters, "degrevlex", None)
        })
    }

    fn main_ring(&mut self) -> Ring {
        let kind = self.job.kind;
        let variables = self.names.of_all(&[&self.symbols.variables[..], &self.symbols.s].concat());
        let name = self.names.fresh("R");
        let Some(order) = self.job.understood().strings(Input::Order).pop() else {
            let is_local = !self.job.understood().strings(Input::Centre).is_empty();
            let order = if is_local { "negdegrevlex" } else { "degrevlex" };
            return Ring::new(name, variables, order, None);
        };
        let weights = kind
            .field_with_role(Input::Weights)
            .and_then(|field| self.job.input[field.name].as_array());
        let weights = weights.map(|list| list.iter().filter_map(Value::as_u64).collect());
        Ring::new(name, variables, &order, weights)
    }

    fn declare(&mut self, ring: &Ring, largest_exponent: u64) {
        self.lines.push(self.system.ring(ring, largest_exponent, &mut self.names));
        self.ring_name.clone_from(&ring.name);
        self.ring_variables.clone_from(&ring.variables);
    }

    fn declare_weyl_algebra(&mut self) {
        let Symbols { variables, derivatives, s, .. } = &self.symbols;
        let symbols = self.names.of_all(&[&variables[..], derivatives, s].concat());
        let algebra =
            WeylAlgebra { name: self.names.fresh("D"), symbols, variables: variables.len() };
        self.lines.push(self.system.weyl_algebra(&algebra, &mut self.names));
        self.ring_name = algebra.name;
        self.ring_variables = algebra.symbols;
    }

    /// Gives the name that it got.
    fn define(&mut self, wanted: &str, datum: &Datum) -> String {
        let name = self.names.fresh(wanted);
        self.lines.push(self.system.definition(&name, datum, &self.ring_name));
        name
    }

    fn element(&self, polynomial: &str) -> Element {
        let text = self.names.in_polynomial(&self.symbols.numbers.in_words(polynomial));
        let is_constant =
            !pieces(&text).any(|piece| self.ring_variables.iter().any(|name| name == piece));
        Element { text, is_constant }
    }

    fn polynomials<T: AsRef<str>>(&self, texts: &[T]) -> Datum {
        Datum::Polynomials(texts.iter().map(|text| self.element(text.as_ref())).collect())
    }

    fn define_conditions(&mut self, fields: &[RequestField], object: &Value) {
        for field in fields {
            let value = &object[field.name];
            if field.role == Input::Conditions && !items(value).is_empty() {
                self.define(&name_of(field), &self.polynomials(&strings(value)));
            }
            self.define_conditions(&field.fields, value);
        }
    }

    /// In the result's coordinates.
    fn centred(&self, polynomial: &str) -> String {
        let Some(point) = self.job.understood().shift() else { return polynomial.to_owned() };
        let moved = |piece: &str| match self.symbols.variables.iter().position(|name| name == piece)
        {
            Some(variable) if point[variable] != "0" => format!("({piece}+({}))", point[variable]),
            _ => piece.to_owned(),
        };
        pieces(polynomial).map(moved).collect()
    }

    fn define_input(&mut self) {
        let mut f = None;
        for field in (self.job.kind.request_fields)() {
            let value = &self.job.input[field.name];
            if value.is_null() || !field.role.holds_polynomials() {
                continue;
            }
            let name = self.define(&name_of(&field), &self.input_datum(field.role, value));
            if matches!(field.role, Input::Function | Input::Jacobian) {
                f = Some(name);
            }
        }
        if let Some(f) = f.filter(|_| !self.job.kind.is_about_powers()) {
            self.define_ideal_of(&f);
        }
    }

    /// Of a field that holds polynomials.
    fn input_datum(&self, role: Input, value: &Value) -> Datum {
        let texts: Vec<String> =
            strings(value).into_iter().map(|text| self.centred(text)).collect();
        let polynomial = |text: &String| Datum::Polynomial(self.element(text));
        match role {
            Input::Function | Input::Jacobian | Input::Polynomial => polynomial(&texts[0]),
            // An ideal would lose their sequence, and those that repeat.
            Input::Factors => Datum::List(texts.iter().map(polynomial).collect()),
            _ => self.polynomials(&texts),
        }
    }

    fn define_ideal_of(&mut self, f: &str) {
        let variables = self.names.of_all(&self.symbols.variables);
        let derivatives = variables.iter().map(|variable| self.system.derivative(f, variable));
        let itself = (self.job.input["ideal"] == "tjurina").then(|| f.to_owned());
        let generators = derivatives.chain(itself).map(|text| Element { text, is_constant: false });
        self.define("I", &Datum::Polynomials(generators.collect()));
    }

    fn define_leaves(&mut self, leaves: &[Leaf], home: Home) {
        for leaf in leaves {
            if self.home(leaf.role) == home
                && let Some(datum) = datum(leaf, |text| self.element(text))
            {
                self.define(&leaf.name, &datum);
            }
        }
    }

    fn home(&self, role: Output) -> Home {
        match role {
            Output::Equations | Output::Excluded if !self.symbols.parameters.is_empty() => {
                Home::Parameters
            }
            Output::PolynomialInT | Output::PolynomialsInT => Home::T,
            Output::Operator | Output::Operators => Home::Operators,
            _ => Home::Variables,
        }
    }
}
