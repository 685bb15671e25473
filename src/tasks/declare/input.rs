//! What a field of a request can be.

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

/// A request, or a part that requests share.
pub trait Request {
    fn fields() -> Vec<RequestField>;
}

/// The role of a request's field.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Input {
    /// The polynomial that the job is about.
    Function,
    /// A polynomial that stands for its partial derivatives.
    Jacobian,
    /// The ideal that the job is about.
    Generators,
    /// Polynomials that each have an exponent of their own: s1, s2, and so on.
    Factors,
    Polynomial,
    Polynomials,
    /// Polynomials in the parameters alone.
    Conditions,
    Variables,
    Parameters,
    /// From each name to its minimal polynomial.
    AlgebraicNumbers,
    Characteristic,
    /// A point that becomes the origin of the result's coordinates.
    Centre,
    /// A point, with the result in the input's coordinates.
    Point,
    Weights,
    /// A monomial order, among the `choices`.
    Order,
    Choice,
    Switch,
    Number,
    /// A fraction, as text.
    Rational,
    /// An object of further `fields`.
    Group,
}

impl Input {
    /// Whether the text that a user pastes can go to such a field.
    pub fn is_subject(self) -> bool {
        matches!(self, Self::Function | Self::Jacobian | Self::Generators | Self::Factors)
    }

    /// Whether it is a subject that holds several polynomials.
    pub fn is_list_subject(self) -> bool {
        matches!(self, Self::Generators | Self::Factors)
    }

    /// Whether it holds polynomials in the variables.
    pub fn holds_polynomials(self) -> bool {
        self.is_subject() || matches!(self, Self::Polynomial | Self::Polynomials)
    }
}

/// What a request's field bears on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    /// What is asked. Reports state it.
    Question,
    /// How it is answered. The page offers it.
    Manner,
    /// The job's limits, or its JSON.
    Setting,
}

/// What a job takes its function for.
#[derive(Clone, Copy, PartialEq)]
pub enum StandsFor {
    /// The Jacobian or the Tjurina ideal.
    Derivatives,
    /// f^s.
    Powers,
}

#[derive(Clone, Copy, Serialize, ToSchema)]
pub struct Choice {
    pub value: &'static str,
    pub label: &'static str,
}

/// A field of a kind's request.
#[derive(Clone, Serialize, ToSchema)]
pub struct RequestField {
    pub name: &'static str,
    pub role: Input,
    pub label: &'static str,
    pub description: &'static str,
    pub purpose: Purpose,
    /// What it means to leave the field out.
    pub unset: Option<&'static str>,
    /// The first is the default.
    pub choices: Vec<Choice>,
    #[schema(no_recursion)]
    pub fields: Vec<RequestField>,
    /// On the command line, where it is not the name with dashes.
    #[serde(skip)]
    pub flag: Option<&'static str>,
    /// The flag's help, where the description does not serve.
    #[serde(skip)]
    pub help: Option<&'static str>,
    /// What the flag sets the field to, if it takes no value.
    #[serde(skip)]
    pub sets: Option<Value>,
    /// In an exported script, where it does not follow from the role and the name.
    #[serde(skip)]
    pub in_script: Option<&'static str>,
    /// Of a `Function`.
    #[serde(skip)]
    pub stands_for: StandsFor,
}

impl RequestField {
    pub fn new(
        name: &'static str,
        role: Input,
        label: &'static str,
        description: &'static str,
    ) -> Self {
        Self {
            name,
            role,
            label,
            description,
            purpose: Purpose::Question,
            unset: None,
            choices: Vec::new(),
            fields: Vec::new(),
            flag: None,
            help: None,
            sets: (role == Input::Switch).then_some(Value::Bool(true)),
            in_script: None,
            stands_for: StandsFor::Derivatives,
        }
    }

    pub fn purpose(self, purpose: Purpose) -> Self {
        Self { purpose, ..self }
    }

    pub fn unset(self, meaning: &'static str) -> Self {
        Self { unset: Some(meaning), ..self }
    }

    /// Each value with its label.
    pub fn choices(mut self, choices: &[(&'static str, &'static str)]) -> Self {
        self.choices.extend(choices.iter().map(|&(value, label)| Choice { value, label }));
        self
    }

    pub fn fields(self, fields: Vec<Self>) -> Self {
        Self { fields, ..self }
    }

    pub fn flag(self, flag: &'static str) -> Self {
        Self { flag: Some(flag), ..self }
    }

    pub fn help(self, help: &'static str) -> Self {
        Self { help: Some(help), ..self }
    }

    pub fn sets(self, value: impl Into<Value>) -> Self {
        Self { sets: Some(value.into()), ..self }
    }

    pub fn in_script(self, name: &'static str) -> Self {
        Self { in_script: Some(name), ..self }
    }

    pub fn stands_for(self, stands_for: StandsFor) -> Self {
        Self { stands_for, ..self }
    }

    pub fn flag_name(&self) -> String {
        self.flag.map_or_else(|| self.name.replace('_', "-"), String::from)
    }
}
