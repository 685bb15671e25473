//! What a field of a result can be.

use serde::Serialize;
use utoipa::ToSchema;

/// A result, or a part of one.
pub trait TaskResult {
    fn fields() -> Vec<ResultField>;
}

/// The role of a result's field. Reports, exports and the page each show every role.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Output {
    Count,
    Counts,
    Truth,
    Truths,
    /// Plain text, such as the name of a type.
    Word,
    Rational,
    /// Objects that hold a rational and then its multiplicity.
    Rationals,
    /// As `rationals`, where t stands for exp(2πi t).
    Eigenvalues,
    /// As `rationals`, each with a `weight`.
    SpectralPairs,
    /// Objects that hold an eigenvalue's `turns`, a `size` and a `count`.
    JordanBlocks,
    Polynomial,
    Polynomials,
    PolynomialInT,
    PolynomialsInT,
    /// Points, each a list of complex numbers in decimal.
    Decimals,
    /// A power series in t, written as a fraction.
    Series,
    /// A polynomial in s.
    BFunction,
    /// Polynomials in the exponents of the request's factors.
    PolynomialsInS,
    Operator,
    Operators,
    /// With the `excluded` beside it, a set: in the parameters if there are any, else in the variables.
    Equations,
    Excluded,
    /// Places, from 0, in the list that holds this part.
    Places,
    /// From the usual name of a symbol to its replacement.
    Symbols,
    Verification,
    /// An object of further `fields`.
    Part,
    /// A list of such objects.
    Parts,
}

/// Where a result's field is shown.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Prominence {
    Main,
    /// It repeats other fields. Reports leave it out, and the page folds it away.
    Extra,
}

/// A field of a kind's result.
#[derive(Clone, Serialize, ToSchema)]
pub struct ResultField {
    pub name: &'static str,
    pub role: Output,
    pub label: &'static str,
    pub description: &'static str,
    pub prominence: Prominence,
    /// For `parts`, the label of one of them.
    pub each: Option<&'static str>,
    #[schema(no_recursion)]
    pub fields: Vec<ResultField>,
    /// What a report says where it is null. By default that leaves it out.
    #[serde(skip)]
    pub if_null: Option<&'static str>,
}

impl ResultField {
    pub fn new(
        name: &'static str,
        role: Output,
        label: &'static str,
        description: &'static str,
    ) -> Self {
        // A field called `type` is a raw identifier.
        let name = name.trim_start_matches("r#");
        let prominence = Prominence::Main;
        Self {
            name,
            role,
            label,
            description,
            prominence,
            each: None,
            fields: Vec::new(),
            if_null: None,
        }
    }

    pub fn prominence(self, prominence: Prominence) -> Self {
        Self { prominence, ..self }
    }

    pub fn each(self, label: &'static str) -> Self {
        Self { each: Some(label), ..self }
    }

    pub fn if_null(self, words: &'static str) -> Self {
        Self { if_null: Some(words), ..self }
    }

    pub fn fields(self, fields: Vec<Self>) -> Self {
        Self { fields, ..self }
    }
}
