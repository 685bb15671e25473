//! A request as it was understood, typeset, with nothing computed.

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use crate::runtime::error::{Result, abridge};
use crate::syntax::{DecimalPolynomial, Format, Printed, Printer, Reading, Source};
use crate::tasks::{Ceilings, Kind, from_json};

/// A polynomial with more characters is only shown cut short.
const MAX_TYPESET: usize = 20_000;

#[derive(Serialize, ToSchema)]
pub struct Preview {
    /// As a job's `input`.
    #[schema(value_type = Object)]
    input: Value,
    /// Each of the variables, in LaTeX.
    variables: Vec<Printed>,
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
    pub fn new(kind: &Kind, body: &[u8], ceilings: Ceilings) -> Result<Self> {
        let input: Value = from_json(&(kind.prepare)(body, ceilings)?.input)?;
        let texts = |field: &str| match &input[field] {
            Value::Array(list) => list.iter().filter_map(Value::as_str).collect(),
            other => Vec::from_iter(other.as_str()),
        };
        let names: Vec<String> =
            texts("variables").into_iter().chain(texts("parameters")).map(String::from).collect();
        let read = |text| {
            let reading = Reading::new(&[Source { field: String::new(), text }], Some(&names), &[]);
            reading.map(|reading| DecimalPolynomial::descending(&reading.polynomials[0]))
        };
        let [latex, terms] =
            [Format::Latex, Format::Terms].map(|format| Printer::new(&names, format));
        let mut polynomials = Vec::new();
        for field in ["f", "generators", "reduce", "numerator"] {
            for text in texts(field) {
                let polynomial = (text.len() <= MAX_TYPESET).then(|| read(text)).transpose()?;
                let [latex, terms] = [&latex, &terms]
                    .map(|printer| polynomial.as_ref().map(|found| printer.polynomial(found)));
                polynomials.push(PreviewedPolynomial {
                    field: field.into(),
                    text: abridge(text, MAX_TYPESET),
                    latex,
                    terms,
                });
            }
        }
        let variables = texts("variables")
            .into_iter()
            .map(|name| Ok(latex.polynomial(&read(name)?)))
            .collect::<Result<_>>()?;
        Ok(Self { input, variables, polynomials })
    }
}
