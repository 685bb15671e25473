//! The fields that every request has.

use std::num::NonZeroU32;
use std::time::Duration;

use serde::Deserialize;

use crate::runtime::error::{Error, Result};
use crate::syntax::{Format, Printer};
use crate::tasks::declare::Purpose::{Manner, Setting};
use crate::tasks::declare::request;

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

request! {
    /// The fields that every kind takes.
    #[derive(Deserialize)]
    #[serde(default)]
    pub struct Common {
        /// The variables, in order. By default a declared ring's, or else the names that occur.
        #[field(Variables, "Variables", unset = "as they occur")]
        pub variables: Option<Vec<String>>,
        /// How the result's polynomials are written.
        #[field(Choice, "Format", purpose = Setting, flag = "terms", sets = "terms",
                help = "With --json, give polynomials as lists of terms")]
        pub format: Format,
        /// Whether the answer must be proved, however long that takes.
        #[field(Switch, "Insist on a proof", purpose = Manner)]
        pub prove: bool,
        /// `false` computes afresh, reusing nothing.
        #[field(Switch, "Cache", purpose = Setting, flag = "no-cache", sets = false,
                help = "Make the server compute afresh")]
        pub cache: bool,
        /// How many seconds the job may run; time in the queue does not count.
        #[field(Number, "Time limit", purpose = Setting, flag = "timeout", unset = "3600")]
        #[schema(value_type = f64, exclusive_minimum = 0)]
        timeout_seconds: serde_json::Number,
        /// How many MiB of memory the job may use.
        #[field(Number, "Memory limit", purpose = Setting, unset = "8192, or the server's limit")]
        #[schema(value_type = Option<u32>, minimum = 1)]
        pub memory_mib: Option<NonZeroU32>,
    }
}

impl Default for Common {
    fn default() -> Self {
        Self {
            variables: None,
            format: Format::default(),
            prove: false,
            cache: true,
            memory_mib: None,
            timeout_seconds: DEFAULT_TIMEOUT_SECONDS.into(),
        }
    }
}

impl Common {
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

    pub fn printer(&self) -> Printer {
        Printer::new(self.variables(), self.format)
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
