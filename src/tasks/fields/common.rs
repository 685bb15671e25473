//! The fields that every request has, and the reading of its polynomials.

use std::num::NonZeroU32;
use std::time::Duration;

use rug::Rational;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::polynomials::polynomial::{Polynomial, Terms, bit_size};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;
use crate::syntax::limits::MAX_POLYNOMIALS;
use crate::syntax::{
    DecimalPolynomial, Format, Printer, Reading, Source, check_names, read_rational,
};

const DEFAULT_TIMEOUT_SECONDS: u32 = 3600;
pub const MAX_TIMEOUT_SECONDS: u32 = 366 * 24 * 3600;

/// The most that a request can have. One that asks for more is understood as asking for this.
#[derive(Clone, Copy)]
pub struct Ceilings {
    pub seconds: u32,
    pub memory_mib: u32,
}

impl Ceilings {
    pub const NONE: Self = Self { seconds: u32::MAX, memory_mib: u32::MAX };

    /// Lowers the fields of a request that has been understood.
    pub fn apply(self, input: &mut serde_json::Value) {
        for (field, ceiling) in [("timeout_seconds", self.seconds), ("memory_mib", self.memory_mib)]
        {
            if input[field].as_f64().is_some_and(|asked| asked > f64::from(ceiling)) {
                input[field] = ceiling.into();
            }
        }
    }
}

/// The fields that every kind takes.
#[derive(Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct Common {
    /// The variables, in order. By default the names that occur, in natural order.
    pub variables: Option<Vec<String>>,
    pub format: Format,
    /// Whether the answer must come with an exact certificate.
    pub prove: bool,
    /// `false` computes afresh, reusing nothing.
    pub cache: bool,
    /// How long the job may run; time in the queue does not count.
    #[schema(value_type = f64, exclusive_minimum = 0)]
    timeout_seconds: serde_json::Number,
    /// How much memory the job may use. By default, as much as the server allows.
    #[schema(value_type = Option<u32>, minimum = 1)]
    pub memory_mib: Option<NonZeroU32>,
    /// Names that polynomials may use besides the variables.
    #[serde(skip)]
    parameters: Vec<String>,
}

impl Default for Common {
    fn default() -> Self {
        Self {
            variables: None,
            format: Format::default(),
            prove: false,
            cache: true,
            memory_mib: None,
            parameters: Vec::new(),
            timeout_seconds: DEFAULT_TIMEOUT_SECONDS.into(),
        }
    }
}

/// A field that holds polynomials, which is rewritten as they were understood.
pub enum Texts<'a> {
    One(&'static str, &'a mut String),
    List(&'static str, &'a mut [String]),
}

impl Common {
    pub fn with_variables(variables: &[String]) -> Self {
        Self { variables: Some(variables.to_vec()), ..Self::default() }
    }

    /// Rewrites the names in their plain spelling.
    pub fn declare_parameters(&mut self, names: &mut Vec<String>) -> Result<()> {
        *names = check_names("parameters", names)?;
        self.parameters = names.clone();
        Ok(())
    }

    /// Reads a point if there is one, for a job that stays in the input's coordinates.
    pub fn check_point(
        &self,
        point: &mut Option<Vec<String>>,
        reading: &mut Reading,
    ) -> Result<()> {
        if point.is_some() {
            // The job may move there, so the limits on expansion apply.
            reading.centred_on(&self.read_point(point)?)?;
        }
        Ok(())
    }

    pub fn timeout(&self) -> Result<Duration> {
        let seconds = self
            .timeout_seconds
            .as_f64()
            .filter(|&s| s > 0.0 && s <= f64::from(MAX_TIMEOUT_SECONDS));
        let refuse =
            || Error::invalid_field("timeout_seconds", "it must be above 0, and at most a year");
        seconds.map(Duration::from_secs_f64).ok_or_else(refuse)
    }

    pub fn variables(&self) -> &[String] {
        self.variables.as_deref().unwrap_or_default()
    }

    pub fn require_variables(&self) -> Result<()> {
        if self.variables().is_empty() {
            return Err(Error::invalid_field(
                "variables",
                "no variable occurs, so list at least one here",
            ));
        }
        Ok(())
    }

    pub fn printer(&self) -> Printer {
        Printer::new(self.variables(), self.format)
    }

    /// Reads the fields' polynomials, in sequence, and settles the variables.
    pub fn read<'a>(&mut self, fields: impl IntoIterator<Item = Texts<'a>>) -> Result<Reading> {
        self.timeout()?;
        let mut texts: Vec<(String, &mut String)> = Vec::new();
        for field in fields {
            match field {
                Texts::One(name, text) => texts.push((name.to_owned(), text)),
                Texts::List(name, list) if list.len() > MAX_POLYNOMIALS => {
                    let why =
                        format!("there are more than the limit of {MAX_POLYNOMIALS} polynomials");
                    return Err(Error::too_large(why).in_field(name));
                }
                Texts::List(name, list) => {
                    texts.extend(
                        list.iter_mut().enumerate().map(|(i, text)| (format!("{name}[{i}]"), text)),
                    );
                }
            }
        }
        let sources: Vec<Source> =
            texts.iter().map(|(field, text)| Source { field: field.clone(), text }).collect();
        let reading = Reading::new(&sources, self.variables.as_deref(), &self.parameters)?;
        let printer = Printer::new(&reading.variables, Format::Text);
        for ((_, text), polynomial) in texts.into_iter().zip(&reading.polynomials) {
            *text = printer.input(polynomial);
        }
        self.variables =
            Some(reading.variables[..reading.variables.len() - self.parameters.len()].to_vec());
        Ok(reading)
    }

    /// Reads a point, by default the origin. The variables must be settled.
    pub fn read_point(&self, point: &mut Option<Vec<String>>) -> Result<Vec<Rational>> {
        let texts = point.get_or_insert_with(|| vec!["0".into(); self.variables().len()]);
        self.check_one_per_variable("point", texts.len())?;
        let read = |(i, text): (usize, &mut String)| {
            read_rational(&format!("point[{i}]"), text).inspect(|value| *text = value.to_string())
        };
        texts.iter_mut().enumerate().map(read).collect()
    }

    pub fn check_one_per_variable(&self, field: &str, length: usize) -> Result<()> {
        if length == self.variables().len() {
            return Ok(());
        }
        let names = self.variables().join(", ");
        let why = format!("it needs one entry for each variable ({names}), but has {length}");
        Err(Error::invalid_field(field, why))
    }
}

pub fn required<'a, T>(field: &str, value: &'a mut Option<T>) -> Result<&'a mut T> {
    value.as_mut().ok_or_else(|| Error::invalid_field(field, "this field is missing"))
}

pub fn store(polynomials: &[Polynomial]) -> Vec<DecimalPolynomial> {
    polynomials.iter().map(|polynomial| DecimalPolynomial::new(polynomial.terms())).collect()
}

pub fn load(polynomials: &[DecimalPolynomial]) -> Result<Vec<Polynomial>> {
    polynomials.iter().map(DecimalPolynomial::to_polynomial).collect()
}

pub fn load_point(point: &[String]) -> Result<Vec<Rational>> {
    point.iter().map(|text| text.parse().map_err(Error::internal)).collect()
}

/// Converts an answer, which can be large enough for that to take seconds.
pub fn to_decimal(
    polynomials: &[Terms<Rational>],
    budget: &Budget,
) -> Result<Vec<DecimalPolynomial>> {
    let bytes = |terms: &Terms<Rational>| {
        terms.iter().map(|term| 64 + bit_size(&term.1) / 3).sum::<usize>()
    };
    // It is held as numbers, as strings and as JSON.
    budget.reservation().grow(3 * polynomials.iter().map(bytes).sum::<usize>())?;
    parallel::map(polynomials.iter(), |terms| {
        budget.spend(bytes(terms))?;
        Ok(DecimalPolynomial::new(terms))
    })
}
