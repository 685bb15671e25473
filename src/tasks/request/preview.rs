//! A request as it was understood, typeset, with nothing computed.

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::numbers::NamedNumbers;
use super::question::{QuestionLine, Understood, strings};
use crate::runtime::error::{Result, abridge};
use crate::syntax::{Format, Printed, Printer, latex_name};
use crate::tasks::declare::Input;
use crate::tasks::task::{Kind, Prepared, from_json};

/// A polynomial with more characters is only shown cut short.
const MAX_TYPESET: usize = 20_000;

#[derive(Serialize, ToSchema)]
pub struct Preview {
    /// As a job's `input`.
    #[schema(value_type = std::collections::HashMap<String, Value>)]
    input: Value,
    /// What is asked, with its formulas in LaTeX.
    question: Vec<QuestionLine>,
    /// The same lines, with their formulas in plain text.
    plain_question: Vec<QuestionLine>,
    /// As a job's.
    notes: Vec<String>,
    /// Each of the variables, in LaTeX.
    variables: Vec<String>,
    polynomials: Vec<PreviewedPolynomial>,
}

#[derive(Serialize, ToSchema)]
pub struct PreviewedPolynomial {
    field: String,
    /// Cut short above 20,000 characters, and then there is no `latex` or `terms`.
    text: String,
    latex: Option<Printed>,
    /// In the variables and then the parameters.
    terms: Option<Printed>,
}

impl Preview {
    pub fn new(kind: &Kind, prepared: Prepared) -> Result<Self> {
        let input: Value = from_json(&prepared.input)?;
        let understood = Understood { kind, input: &input };
        let names = understood.names();
        let numbers = understood.numbers();
        let mut polynomials = Vec::new();
        for field in (kind.request_fields)().iter().filter(|field| field.role.holds_polynomials()) {
            for text in strings(&input[field.name]) {
                polynomials.push(PreviewedPolynomial::new(field.name, text, &names, &numbers)?);
            }
        }
        Ok(Self {
            question: understood.question(Format::Latex, MAX_TYPESET)?,
            plain_question: understood.question(Format::Text, MAX_TYPESET)?,
            notes: prepared.notes,
            variables: understood
                .strings(Input::Variables)
                .iter()
                .map(|name| latex_name(name))
                .collect(),
            polynomials,
            input,
        })
    }
}

impl PreviewedPolynomial {
    fn new(field: &str, text: &str, names: &[String], numbers: &NamedNumbers) -> Result<Self> {
        let polynomial =
            (text.len() <= MAX_TYPESET).then(|| numbers.read(text, names)).transpose()?;
        let printed = |format| {
            let printer = Printer::new(names, format).with_numbers(&numbers.names);
            polynomial.as_ref().map(|found| printer.polynomial(&printer.descending(found)))
        };
        Ok(Self {
            field: field.into(),
            text: abridge(text, MAX_TYPESET),
            latex: printed(Format::Latex),
            terms: printed(Format::Terms),
        })
    }
}
