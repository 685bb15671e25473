//! What a job kind is: `Task` as its author writes it, and `Kind` as the rest of locoh uses it.

use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Map, Value};
use utoipa::ToSchema;
use utoipa::openapi::{RefOr, Schema};

use super::declare::{Input, Request, RequestField, ResultField, StandsFor, TaskResult};
use super::fields::common::{Ceilings, Common};
use super::fields::reader::Reader;
use super::request::body;
use crate::algebra::verification::{Proof, Verification, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel::Core;
use crate::syntax::{Effort, Format};

/// Part of every cache key. Raise it when stored answers of any kind could differ from fresh ones.
const RESULT_VERSION: u32 = 2;
pub const DEFAULT_MEMORY_MIB: usize = 8192;

/// A job kind, implemented by its request. Every field of a request is optional to serde.
pub trait Task: Request + Default + Serialize + DeserializeOwned + ToSchema {
    const NAME: &str;
    const TITLE: &str;
    /// What a user wants to know, as the page offers it.
    const QUESTION: &str;
    const SUMMARY: &str;
    /// A request, for the help and the OpenAPI document.
    const EXAMPLE: &str;
    /// The page's examples: each a title and a request.
    const GALLERY: &[(&str, &str)];
    /// Added to `RESULT_VERSION`. Raise it when only this kind's stored answers could be wrong.
    const CORRECTIONS: u32 = 0;
    /// Whether it answers for a singularity that is not isolated.
    const TAKES_ANY_SINGULARITY: bool = false;

    /// All that the answer depends on, and nothing else. It is hashed, and stored while it waits.
    type Problem: Serialize + DeserializeOwned;
    /// The answer, free of names and format. It is stored, so later releases must read it.
    type Answer: Serialize + DeserializeOwned;
    type Output: TaskResult + Serialize + ToSchema;

    /// Checks the request, and rewrites it as it was understood.
    fn understand(&mut self, reader: &mut Reader) -> Result<Self::Problem>;
    fn run(problem: Self::Problem, proof: Proof, budget: &Budget)
    -> Result<Verified<Self::Answer>>;
    fn print(&self, answer: Self::Answer, verification: Verification) -> Result<Self::Output>;
}

/// A request that is ready to be looked up or queued.
#[derive(Clone)]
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
    fn new(
        kind: &str,
        version: u32,
        mut input: Map<String, Value>,
        problem: String,
        notes: Vec<String>,
        ceilings: Ceilings,
    ) -> Result<Self> {
        input.retain(|_, value| !value.is_null());
        let mut input = Value::Object(input);
        ceilings.apply(&mut input);
        let common = Common::deserialize(&input).map_err(Error::internal)?;
        let mut hasher = blake3::Hasher::new();
        hasher.update(format!("{kind} {version} ").as_bytes()).update(problem.as_bytes());
        Ok(Self {
            input: input.to_string(),
            problem,
            key: hasher.finalize().to_string(),
            notes,
            prove: common.prove,
            use_cache: common.cache,
            timeout: common.timeout()?,
            memory_mib: common.memory_mib.map(u32::from),
        })
    }

    /// For a job that runs outside a server.
    pub fn memory_bytes(&self) -> usize {
        self.memory_mib.map_or(DEFAULT_MEMORY_MIB, |mib| mib as usize) << 20
    }

    /// For a job that runs outside a server.
    pub fn budget(&self) -> Budget {
        Budget::new(self.timeout, self.memory_bytes())
    }
}

/// A `Task::Answer` in JSON.
pub struct Answer {
    pub json: String,
    pub verification: Verification,
}

pub type NamedSchemas = Vec<(String, RefOr<Schema>)>;

/// The names of a kind's two schemas.
pub struct SchemaNames {
    pub request: String,
    pub result: String,
}

/// A `Task` with its types erased.
pub struct Kind {
    pub name: &'static str,
    pub title: &'static str,
    pub question: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
    pub gallery: &'static [(&'static str, &'static str)],
    pub takes_any_singularity: bool,
    pub request_fields: fn() -> Vec<RequestField>,
    pub result_fields: fn() -> Vec<ResultField>,
    /// Reads a request's body.
    pub read: fn(&[u8], Ceilings, Effort) -> Result<Prepared>,
    /// Solves a `Prepared::problem`.
    pub run: fn(&str, Proof, &Budget) -> Result<Answer>,
    /// Prints an answer as a `Prepared::input` asks.
    pub print: fn(&str, &Answer) -> Result<Box<RawValue>>,
    /// Adds the schemas of the request and the result, and of their parts.
    pub add_schemas: fn(&mut NamedSchemas) -> SchemaNames,
}

impl Kind {
    pub(super) const fn of<T: Task>() -> Self {
        Self {
            name: T::NAME,
            title: T::TITLE,
            question: T::QUESTION,
            summary: T::SUMMARY,
            example: T::EXAMPLE,
            gallery: T::GALLERY,
            takes_any_singularity: T::TAKES_ANY_SINGULARITY,
            request_fields: T::fields,
            result_fields: T::Output::fields,
            read: read::<T>,
            run: run::<T>,
            print: print::<T>,
            add_schemas: |schemas| SchemaNames {
                request: add_schema::<T>(schemas),
                result: add_schema::<T::Output>(schemas),
            },
        }
    }

    /// Reads a request's body, however long that takes.
    pub fn prepare(&self, body: &[u8], ceilings: Ceilings) -> Result<Prepared> {
        (self.read)(body, ceilings, Effort::Full)
    }

    /// The fields that pasted text can go to. It goes to the first, unless the user says otherwise.
    pub fn subject_fields(&self) -> Vec<RequestField> {
        (self.request_fields)().into_iter().filter(|field| field.role.is_subject()).collect()
    }

    pub fn field_with_role(&self, role: Input) -> Option<RequestField> {
        (self.request_fields)().into_iter().find(|field| field.role == role)
    }

    /// Whether its function stands for f^s.
    pub fn is_about_powers(&self) -> bool {
        self.field_with_role(Input::Function).is_some_and(|f| f.stands_for == StandsFor::Powers)
    }

    /// Runs and prints a request in this thread, with no cache.
    pub fn answer(&self, prepared: &Prepared) -> Result<Box<RawValue>> {
        let answer =
            (self.run)(&prepared.problem, Proof::asked(prepared.prove), &prepared.budget())?;
        (self.print)(&prepared.input, &answer)
    }
}

/// A `Prepared::input` that asks for another format.
pub fn with_format(input: &str, format: Format) -> Result<String> {
    let mut input: Value = from_json(input)?;
    input["format"] = serde_json::json!(format);
    Ok(input.to_string())
}

fn add_schema<S: ToSchema>(schemas: &mut NamedSchemas) -> String {
    S::schemas(schemas);
    schemas.push((S::name().into(), S::schema()));
    S::name().into()
}

pub fn from_json<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(Error::internal)
}

pub fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(Error::internal)
}

/// Requests are only ever deserialised from text, since each deserialiser is compiled for each kind.
fn read<T: Task>(body: &[u8], ceilings: Ceilings, effort: Effort) -> Result<Prepared> {
    let fields = body::fields(body, &T::fields())?;
    let mut request: T = serde_json::from_str(&to_json(&fields)?)
        .map_err(|_| body::blame(fields, |json| serde_json::from_str::<T>(json).err()))?;
    let mut reader = Reader::new(effort);
    let problem = to_json(&request.understand(&mut reader)?)?;
    let input = from_json(&to_json(&request)?)?;
    Prepared::new(
        T::NAME,
        RESULT_VERSION + T::CORRECTIONS,
        input,
        problem,
        reader.into_notes(),
        ceilings,
    )
}

fn run<T: Task>(problem: &str, proof: Proof, budget: &Budget) -> Result<Answer> {
    let _core = Core::occupy();
    let Verified { value, verification } = T::run(from_json(problem)?, proof, budget)?;
    Ok(Answer { json: to_json(&value)?, verification })
}

fn print<T: Task>(input: &str, answer: &Answer) -> Result<Box<RawValue>> {
    let output = from_json::<T>(input)?.print(from_json(&answer.json)?, answer.verification)?;
    serde_json::value::to_raw_value(&output).map_err(Error::internal)
}
