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

    /// Of a list that has been rewritten as it was understood.
    pub fn count(&self) -> usize {
        match self {
            Self::Items(items) => items.len(),
            Self::Text(_) => 1,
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
    Factors(&'a mut Option<PolynomialList>),
    /// A list in `f` is moved to `factors`.
    FunctionOrFactors {
        f: &'a mut Option<String>,
        factors: &'a mut Option<PolynomialList>,
    },
}

impl SubjectFields<'_> {
    pub(super) fn sources(&self) -> Result<Vec<Source<'_>>> {
        let source = |text, expected| Ok(vec![Source { field: "f".into(), text, expected }]);
        let name = self.list_name();
        match (self, self.f(), self.list()) {
            (Self::Function(_), Some(f), _) => source(f, Expected::Polynomial),
            (_, Some(f), None) => source(f, Expected::PolynomialOrList),
            (Self::Function(_), None, _) => Err(Error::invalid_field("f", "this field is missing")),
            (Self::Factors(_), _, None) => Err(Error::invalid_field(name, "this field is missing")),
            (_, None, None) => Err(Error::invalid_field(
                "f",
                format!("this field is missing; give it, or `{name}`"),
            )),
            (_, Some(_), Some(_)) => Err(Error::invalid_field(name, "give these or `f`, not both")),
            (_, None, Some(PolynomialList::Items(items))) if items.is_empty() => {
                Err(Error::invalid_field(name, "the list is empty"))
            }
            (_, None, Some(list)) => list.sources(name),
        }
    }

    fn f(&self) -> Option<&String> {
        match self {
            Self::Function(f)
            | Self::FunctionOrGenerators { f, .. }
            | Self::FunctionOrFactors { f, .. } => f.as_ref(),
            Self::Factors(_) => None,
        }
    }

    fn list(&self) -> Option<&PolynomialList> {
        match self {
            Self::Function(_) => None,
            Self::FunctionOrGenerators { generators: list, .. }
            | Self::Factors(list)
            | Self::FunctionOrFactors { factors: list, .. } => list.as_ref(),
        }
    }

    pub(super) fn has_list(&self) -> bool {
        self.list().is_some()
    }

    /// Whether a list is one of factors, rather than of an ideal's generators.
    pub(super) fn takes_factors(&self) -> bool {
        matches!(self, Self::Factors(_) | Self::FunctionOrFactors { .. })
    }

    pub(super) fn list_name(&self) -> &'static str {
        if self.takes_factors() { "factors" } else { "generators" }
    }

    pub(super) fn rewrite(self, subject: &Subject, printer: &Printer) {
        let printed = || Some(PolynomialList::printed(subject.polynomials(), printer));
        match (self, subject) {
            (Self::Factors(list), _) => *list = printed(),
            (
                Self::FunctionOrGenerators { f, generators: list }
                | Self::FunctionOrFactors { f, factors: list },
                Subject::List(_),
            ) => {
                *f = None;
                *list = printed();
            }
            (
                Self::Function(f)
                | Self::FunctionOrGenerators { f, .. }
                | Self::FunctionOrFactors { f, .. },
                _,
            ) => *f = subject.polynomials().first().map(|polynomial| printer.input(polynomial)),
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
