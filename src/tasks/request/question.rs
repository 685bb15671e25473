//! The question that a request asks, line by line. Every report and the page begin with it.

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::numbers::NamedNumbers;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{Result, abridge};
use crate::syntax::{Format, Printer, latex_name, radicand_of};
use crate::tasks::declare::{Input, Purpose, RequestField};
use crate::tasks::task::Kind;

/// One line of a question.
#[derive(Serialize, ToSchema)]
pub struct QuestionLine {
    pub label: &'static str,
    /// Plain text, before the formulas.
    pub words: Option<String>,
    pub formulas: Vec<String>,
}

/// The strings in a field that holds one, or a list.
pub fn strings(field: &Value) -> Vec<&str> {
    match field {
        Value::Array(list) => list.iter().filter_map(Value::as_str).collect(),
        other => other.as_str().into_iter().collect(),
    }
}

/// A request as it was understood, with the roles of its fields.
#[derive(Clone, Copy)]
pub struct Understood<'a> {
    pub kind: &'a Kind,
    pub input: &'a Value,
}

impl Understood<'_> {
    /// The strings of the kind's field with this role.
    pub fn strings(&self, role: Input) -> Vec<String> {
        strings(self.value(role)).into_iter().map(String::from).collect()
    }

    /// The variables, then the parameters.
    pub fn names(&self) -> Vec<String> {
        [self.strings(Input::Variables), self.strings(Input::Parameters)].concat()
    }

    pub fn numbers(&self) -> NamedNumbers {
        NamedNumbers::new(self.value(Input::AlgebraicNumbers), &self.names())
    }

    /// `None` for 0.
    pub fn characteristic(&self) -> Option<u64> {
        self.value(Input::Characteristic).as_u64()
    }

    fn value(&self, role: Input) -> &Value {
        self.kind.field_with_role(role).map_or(&Value::Null, |field| &self.input[field.name])
    }

    /// The point that the result's coordinates are centred on, unless that is the origin.
    pub fn shift(&self) -> Option<Vec<String>> {
        Some(self.strings(Input::Centre)).filter(|point| point.iter().any(|entry| entry != "0"))
    }

    /// In text or LaTeX. A polynomial of more than `longest` characters is only quoted in part.
    pub fn question(&self, format: Format, longest: usize) -> Result<Vec<QuestionLine>> {
        let names = self.names();
        let numbers = self.numbers();
        let printer = Printer::new(&names, format).with_numbers(&numbers.names);
        let mut writer = Writer {
            understood: *self,
            names,
            numbers,
            printer,
            format,
            longest,
            lines: Vec::new(),
        };
        let mut fields = (self.kind.request_fields)();
        fields.sort_by_key(|field| !matches!(field.role, Input::Variables | Input::Parameters));
        writer.add_fields(&fields, self.input)?;
        Ok(writer.lines)
    }
}

struct Writer<'a> {
    understood: Understood<'a>,
    names: Vec<String>,
    numbers: NamedNumbers,
    printer: Printer,
    format: Format,
    longest: usize,
    lines: Vec<QuestionLine>,
}

impl Writer<'_> {
    fn add_words(&mut self, label: &'static str, words: impl Into<String>) {
        self.lines.push(QuestionLine { label, words: Some(words.into()), formulas: Vec::new() });
    }

    fn add_formula(&mut self, label: &'static str, formula: String) {
        self.lines.push(QuestionLine { label, words: None, formulas: vec![formula] });
    }

    fn add_fields(&mut self, fields: &[RequestField], object: &Value) -> Result<()> {
        let asked = fields.iter().filter(|field| field.purpose == Purpose::Question);
        asked.into_iter().try_for_each(|field| self.add_field(field, &object[field.name]))
    }

    fn add_field(&mut self, field: &RequestField, value: &Value) -> Result<()> {
        let label = field.label;
        match field.role {
            Input::Point if value.is_null() => self.add_words(label, field.unset.unwrap_or("none")),
            Input::Centre if value.is_null() && self.understood.kind.takes_any_singularity => {
                self.add_words(label, field.unset.unwrap_or("none"))
            }
            _ if value.is_null() => {}
            Input::Function
            | Input::Generators
            | Input::Factors
            | Input::Polynomial
            | Input::Polynomials
            | Input::Conditions => self.add_polynomials(label, &strings(value))?,
            Input::Jacobian => {
                self.add_polynomials(label, &strings(value))?;
                self.add_words("Ideal", "Jacobian");
            }
            Input::Variables | Input::Parameters => {
                let names: Vec<String> =
                    strings(value).into_iter().map(|name| self.name(name)).collect();
                self.add_formula(label, names.join(", "));
            }
            Input::AlgebraicNumbers => self.add_numbers(label)?,
            Input::Point => self.add_point(label, value)?,
            Input::Centre => {
                self.add_point(label, value)?;
                self.add_shift()?;
            }
            Input::Weights => {
                let weights = value.as_array().into_iter().flatten().map(Value::to_string);
                self.add_formula(label, weights.collect::<Vec<_>>().join(", "));
            }
            Input::Order | Input::Choice => {
                let chosen = field.choices.iter().find(|choice| value == choice.value);
                self.add_words(
                    label,
                    chosen.map_or_else(|| value.to_string(), |choice| choice.label.into()),
                );
            }
            Input::Switch => self.add_words(label, if value == true { "yes" } else { "no" }),
            Input::Number | Input::Characteristic => self.add_words(label, value.to_string()),
            Input::Rational => {
                self.add_formula(label, self.printer.rational(value.as_str().unwrap_or_default()))
            }
            Input::Group => self.add_fields(&field.fields, value)?,
        }
        Ok(())
    }

    fn name(&self, name: &str) -> String {
        if self.format == Format::Latex { latex_name(name) } else { name.to_owned() }
    }

    fn add_polynomials(&mut self, label: &'static str, texts: &[&str]) -> Result<()> {
        let length: usize = texts.iter().map(|text| text.len()).sum();
        if length > self.longest {
            let start = abridge(&texts.join(", "), 200);
            self.add_words(label, format!("{start} ({length} characters in all)"));
        } else if !texts.is_empty() {
            let formulas = texts.iter().map(|text| self.formula(text)).collect::<Result<_>>()?;
            self.lines.push(QuestionLine { label, words: None, formulas });
        }
        Ok(())
    }

    /// Of a polynomial as `input` has it.
    fn formula(&self, text: &str) -> Result<String> {
        match self.format {
            Format::Latex => Ok(self.printer.input(&self.numbers.read(text, &self.names)?)),
            _ => Ok(text.to_owned()),
        }
    }

    fn add_numbers(&mut self, label: &'static str) -> Result<()> {
        let formula = |(name, minimal_polynomial): (&String, Polynomial)| match radicand_of(name) {
            Some(_) => self.name(name),
            None => format!(
                "{} = 0",
                Printer::new(std::slice::from_ref(name), self.format).input(&minimal_polynomial)
            ),
        };
        let formulas = self
            .numbers
            .names
            .iter()
            .zip(self.numbers.minimal_polynomials()?)
            .map(formula)
            .collect();
        self.lines.push(QuestionLine { label, words: None, formulas });
        Ok(())
    }

    fn add_point(&mut self, label: &'static str, point: &Value) -> Result<()> {
        let entries: Vec<String> =
            strings(point).iter().map(|entry| self.formula(entry)).collect::<Result<_>>()?;
        self.add_formula(label, format!("({})", entries.join(", ")));
        Ok(())
    }

    fn add_shift(&mut self) -> Result<()> {
        let Some(point) = self.understood.shift() else { return Ok(()) };
        let meaning = |(name, entry): (&String, &String)| {
            let difference = self.numbers.read(&format!("{name}-({entry})"), &self.names)?;
            let means = if self.format == Format::Latex { r"\text{ for }" } else { " for " };
            Ok(format!("{}{means}{}", self.name(name), self.printer.input(&difference)))
        };
        let moved = self.names.iter().zip(&point).filter(|(_, entry)| *entry != "0");
        let words = Some("shifted to the point, so the answer writes".to_owned());
        let formulas = moved.map(meaning).collect::<Result<_>>()?;
        self.lines.push(QuestionLine { label: "Coordinates", words, formulas });
        Ok(())
    }
}
