//! The job kinds. Each is one file that says how to read its request, run it and print its answer.
//! Its route, its OpenAPI entry and its cache key follow from its line in `KINDS`.

mod fields;
mod kinds;
pub mod request;

use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;
use utoipa::ToSchema;
use utoipa::openapi::{RefOr, Schema};

use self::fields::common::Common;
pub use self::fields::common::{Ceilings, MAX_TIMEOUT_SECONDS};
pub use self::request::batch;
use self::request::body;
pub use self::request::body::{decode, too_large as request_too_large};
pub use self::request::preview::Preview;
pub use crate::algebra::verification::{Proof, Verification};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, ErrorCode, Result, abridge};
use crate::runtime::parallel::Core;
use crate::syntax::Format;

pub static KINDS: &[Kind] = &[
    Kind::of::<kinds::cohomology::Cohomology>(),
    Kind::of::<kinds::standard_basis::StandardBasis>(),
    Kind::of::<kinds::groebner_basis::GroebnerBasis>(),
    Kind::of::<kinds::normal_form::NormalForm>(),
    Kind::of::<kinds::invariants::Invariants>(),
    Kind::of::<kinds::spectrum::Spectrum>(),
    Kind::of::<kinds::parametric_stratification::ParametricStratification>(),
    Kind::of::<kinds::b_function::BFunction>(),
    Kind::of::<kinds::b_function_stratification::BFunctionStratification>(),
    Kind::of::<kinds::annihilator::Annihilator>(),
    Kind::of::<kinds::holonomic_system::HolonomicSystem>(),
    Kind::of::<kinds::primary_decomposition::PrimaryDecomposition>(),
    Kind::of::<kinds::residue::Residue>(),
];

/// Part of every cache key. Raise it when a stored answer could differ from a fresh one.
const RESULT_VERSION: u32 = 1;
pub const DEFAULT_MEMORY_MIB: usize = 8192;

/// A job kind, implemented by its request. Every field of a request is optional to serde.
trait Task: Default + Serialize + DeserializeOwned + ToSchema {
    const NAME: &str;
    const SUMMARY: &str;
    const EXAMPLE: &str;

    /// All that the answer depends on, and nothing else. It is hashed, and stored while it waits.
    type Problem: Serialize + DeserializeOwned;
    /// The answer, free of names and format. It is stored, so later releases must read it.
    type Answer: Serialize + DeserializeOwned;
    type Output: Serialize + ToSchema;

    /// Checks the request, and rewrites it as it was understood.
    fn understand(&mut self) -> Result<Self::Problem>;
    fn run(
        problem: Self::Problem,
        proof: Proof,
        budget: &Budget,
    ) -> Result<(Self::Answer, Verification)>;
    fn print(&self, answer: Self::Answer, verification: Verification) -> Self::Output;
}

/// A request that is ready to be looked up or queued.
pub struct Prepared {
    /// The request as it was understood, in JSON.
    pub input: String,
    /// The canonical problem, in JSON.
    pub problem: String,
    pub key: String,
    /// Sentences for a person about how it was read. They are no part of the cache entry.
    pub notes: Vec<String>,
    pub prove: bool,
    pub use_cache: bool,
    pub timeout: Duration,
    pub memory_mib: Option<u32>,
}

impl Prepared {
    /// For a job that runs outside a server.
    pub fn budget(&self) -> Budget {
        Budget::new(
            self.timeout,
            self.memory_mib.map_or(DEFAULT_MEMORY_MIB, |mib| mib as usize) << 20,
        )
    }
}

/// A `Task::Answer` in JSON.
pub struct Answer {
    pub json: String,
    pub verification: Verification,
}

pub type NamedSchemas = Vec<(String, RefOr<Schema>)>;

/// A `Task` with its types erased.
pub struct Kind {
    pub name: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
    /// The request's fields, with their defaults.
    pub fields: fn() -> serde_json::Map<String, Value>,
    /// Reads a request's body.
    pub prepare: fn(&[u8], Ceilings) -> Result<Prepared>,
    /// Solves a `Prepared::problem`, with or without proof.
    pub run: fn(&str, Proof, &Budget) -> Result<Answer>,
    /// Prints an answer as a `Prepared::input` asks.
    pub print: fn(&str, &Answer) -> Result<Box<RawValue>>,
    /// Adds the schemas, and returns the names of the request's and the result's.
    pub schemas: fn(&mut NamedSchemas) -> [String; 2],
}

impl Kind {
    const fn of<T: Task>() -> Self {
        Self {
            name: T::NAME,
            summary: T::SUMMARY,
            example: T::EXAMPLE,
            fields: || body::fields_of(&T::default()).unwrap_or_default(),
            prepare: prepare::<T>,
            run: run::<T>,
            print: print::<T>,
            schemas: |schemas| [add_schema::<T>(schemas), add_schema::<T::Output>(schemas)],
        }
    }

    pub fn named(name: &str) -> Result<&'static Self> {
        KINDS.iter().find(|kind| kind.name == name).ok_or_else(|| {
            let names: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
            let detail =
                format!("`{}` is no job kind; there are {}", abridge(name, 40), names.join(", "));
            Error::new(ErrorCode::NotFound, detail)
        })
    }

    /// Runs and prints a request in this thread, with no cache.
    pub fn answer(&self, prepared: &Prepared) -> Result<Box<RawValue>> {
        let budget = prepared.budget();
        (self.print)(
            &prepared.input,
            &(self.run)(&prepared.problem, Proof::asked(prepared.prove), &budget)?,
        )
    }
}

/// Computes a job in the calling thread. `kind` and `request` are those of `POST /v1/KIND`, and the
/// value is the job's `result`.
pub fn compute(kind: &str, request: &Value) -> Result<Value> {
    let kind = Kind::named(kind)?;
    from_json(kind.answer(&(kind.prepare)(request.to_string().as_bytes(), Ceilings::NONE)?)?.get())
}

/// A `Prepared::input` that asks for another format.
pub fn with_format(input: &str, format: Format) -> Result<String> {
    let mut input: Value = from_json(input)?;
    input["format"] = serde_json::json!(format);
    Ok(input.to_string())
}

pub fn add_schema<S: ToSchema>(schemas: &mut NamedSchemas) -> String {
    S::schemas(schemas);
    schemas.push((S::name().into(), S::schema()));
    S::name().into()
}

fn from_json<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(Error::internal)
}

pub fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(Error::internal)
}

fn prepare<T: Task>(body: &[u8], ceilings: Ceilings) -> Result<Prepared> {
    let mut request: T = body::read(body)?;
    let problem = to_json(&request.understand()?)?;
    let mut input = body::fields_of(&request)?;
    input.retain(|_, value| !value.is_null());
    let mut input = Value::Object(input);
    ceilings.apply(&mut input);
    let common = Common::deserialize(&input).map_err(Error::internal)?;
    let mut hasher = blake3::Hasher::new();
    hasher.update(format!("{} {RESULT_VERSION} ", T::NAME).as_bytes()).update(problem.as_bytes());
    Ok(Prepared {
        input: input.to_string(),
        problem,
        key: hasher.finalize().to_string(),
        notes: Vec::new(),
        prove: common.prove,
        use_cache: common.cache,
        timeout: common.timeout()?,
        memory_mib: common.memory_mib.map(u32::from),
    })
}

fn run<T: Task>(problem: &str, proof: Proof, budget: &Budget) -> Result<Answer> {
    let _core = Core::occupy();
    let (answer, verification) = T::run(from_json(problem)?, proof, budget)?;
    Ok(Answer { json: to_json(&answer)?, verification })
}

fn print<T: Task>(input: &str, answer: &Answer) -> Result<Box<RawValue>> {
    let output = from_json::<T>(input)?.print(from_json(&answer.json)?, answer.verification);
    serde_json::value::to_raw_value(&output).map_err(Error::internal)
}
