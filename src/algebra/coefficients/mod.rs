//! The fields that a user's coefficients can lie in: Q, number fields and prime fields.
//!
//! Outside a computation, a polynomial over a number field is one over Q in further variables, which
//! stand for the field's generators and come after the ring's own. Over a prime field it has
//! integer coefficients.

mod decimals;
mod decision;
mod embeddings;
mod generic_point;
mod kinds;
mod number_field;
mod primitive;

pub use self::decimals::Decimal;
pub use self::embeddings::{Embeddings, Subfield};
pub use self::generic_point::{AtPoint, GenericPoint, Place};
pub use self::kinds::{Coefficients, OverField};
pub use self::number_field::{NumberField, flattened, joined, specialised};
pub use self::primitive::PrimitiveElement;
