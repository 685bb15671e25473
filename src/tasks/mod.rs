//! The job kinds. Each is one file in `kinds` that declares its fields, reads its request, runs it and
//! prints its answer. Its route, flags, reports, exports and form follow from its line in `KINDS`.

pub mod declare;
mod fields;
mod kinds;
pub mod request;
mod task;
#[cfg(test)]
mod tests;

pub use self::fields::common::{Ceilings, MAX_TIMEOUT_SECONDS};
pub use self::fields::d_module::exponent_names;
pub use self::kinds::{KINDS, compute};
pub use self::task::{
    Answer, DEFAULT_MEMORY_MIB, Kind, NamedSchemas, Prepared, SchemaNames, from_json, to_json,
    with_format,
};
pub use crate::algebra::verification::{Proof, Verification};
