//! The fields of a request that hold polynomials as text.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{Error, Result};
use crate::syntax::limits::MAX_POLYNOMIALS;
use crate::syntax::{Expected, Printer, Source, Subject};

/// Polynomials: a string for each, or one string with commas or new lines between them.
#[derive(Serialize, Deserialize, ToSchema)]
#[serde(untagged, expecting = "expected a list of strings, or one string")]
pub enum PolynomialList {
    Items(Vec<String>),
    Text(String),
}

impl Default for PolynomialList {
    fn default() -> Self {
        Self::Items(Vec::new())
    }
}

impl PolynomialList {
    pub(super) fn sources(&self, field: &str) -> Result<Vec<Source<'_>>> {
        match self {
            Self::Text(text) => {
                Ok(vec![Source { field: field.into(), text, expected: Expected::List }])
            }
            Self::Items(items) if items.len() > MAX_POLYNOMIALS => Err(too_many(field)),
            Self::Items(items) => {
                let expected = Expected::PolynomialOrList;
                let fields = (0..).map(|place| format!("{field}[{place}]"));
                Ok(fields
                    .zip(items)
                    .map(|(field, text)| Source { field, text, expected })
                    .collect())
            }
        }
    }

    fn printed(polynomials: &[Polynomial], printer: &Printer) -> Self {
        Self::Items(polynomials.iter().map(|polynomial| printer.input(polynomial)).collect())
    }
}

pub(super) fn too_many(field: &str) -> Error {
    let why = format!("there are more than the limit of {MAX_POLYNOMIALS} polynomials");
    Error::too_large(why).in_field(field)
}

/// The fields that can hold what a job is about.
pub enum SubjectFields<'a> {
    Function(&'a mut Option<String>),
    /// A list in `f` is moved to `generators`.
    FunctionOrGenerators {
        f: &'a mut Option<String>,
        generators: &'a mut Option<PolynomialList>,
    },
}

impl SubjectFields<'_> {
    pub(super) fn sources(&self) -> Result<Vec<Source<'_>>> {
        let source = |text, expected| Ok(vec![Source { field: "f".into(), text, expected }]);
        match self {
            Self::Function(Some(f)) => source(f, Expected::Polynomial),
            Self::Function(None) => Err(Error::invalid_field("f", "this field is missing")),
            Self::FunctionOrGenerators { f, generators } => match (&**f, &**generators) {
                (Some(f), None) => source(f, Expected::PolynomialOrList),
                (None, None) => Err(Error::invalid_field(
                    "f",
                    "this field is missing; give it, or `generators`",
                )),
                (Some(_), Some(_)) => {
                    Err(Error::invalid_field("generators", "give these or `f`, not both"))
                }
                (None, Some(PolynomialList::Items(items))) if items.is_empty() => {
                    Err(Error::invalid_field("generators", "the list is empty"))
                }
                (None, Some(list)) => list.sources("generators"),
            },
        }
    }

    pub(super) fn has_generators(&self) -> bool {
        matches!(self, Self::FunctionOrGenerators { generators: Some(_), .. })
    }

    pub(super) fn rewrite(self, subject: &Subject, printer: &Printer) {
        match (self, subject) {
            (Self::FunctionOrGenerators { f, generators }, Subject::List(list)) => {
                *f = None;
                *generators = Some(PolynomialList::printed(list, printer));
            }
            (Self::Function(f) | Self::FunctionOrGenerators { f, .. }, _) => {
                *f = subject.polynomials().first().map(|polynomial| printer.input(polynomial));
            }
        }
    }
}

/// A further field of polynomials, with its name.
pub enum OtherField<'a> {
    Polynomial(&'static str, &'a mut String),
    List(&'static str, &'a mut PolynomialList),
}

impl OtherField<'_> {
    pub(super) fn sources(&self) -> Result<Vec<Source<'_>>> {
        match self {
            Self::Polynomial(field, text) => {
                Ok(vec![Source { field: (*field).into(), text, expected: Expected::Polynomial }])
            }
            Self::List(field, list) => list.sources(field),
        }
    }

    pub(super) fn rewrite(self, polynomials: &[Polynomial], printer: &Printer) -> Result<()> {
        match self {
            Self::Polynomial(_, text) => *text = printer.input(&polynomials[0]),
            Self::List(field, _) if polynomials.len() > MAX_POLYNOMIALS => {
                return Err(too_many(field));
            }
            Self::List(_, list) => *list = PolynomialList::printed(polynomials, printer),
        }
        Ok(())
    }
}
