//! What one request may hold. `docs/input.md` lists the same figures.

pub const MAX_REQUEST_BYTES: usize = 4 << 20;
pub const MAX_POLYNOMIALS: usize = 10_000;
pub const MAX_VARIABLES: usize = 128;
pub const MAX_NAME_LENGTH: usize = 64;
pub const MAX_NESTING: usize = 200;
/// Of lists and ideals within one another. Each level takes a pass over its text.
pub const MAX_LIST_NESTING: usize = 20;
pub const MAX_EXPONENT: u32 = 1_000_000;
pub const MAX_WEIGHT: u32 = 1_000_000;
/// For a numerator and its denominator together.
pub const MAX_COEFFICIENT_BITS: usize = 1 << 20;
pub const MAX_TERMS: usize = 500_000;
/// For all the expanded polynomials together.
pub const MAX_EXPANDED_BYTES: usize = 64 << 20;
/// In operations on small terms, of about 0.1 µs each.
pub const MAX_EXPANSION_WORK: usize = 30_000_000;
/// Over Q, of the field that all the algebraic numbers generate.
pub const MAX_FIELD_DEGREE: u64 = 64;
pub const MAX_MINIMAL_POLYNOMIAL_BITS: usize = 1024;
/// For the product of the numerator and the denominator under a square root.
pub const MAX_RADICAND: u64 = 1_000_000_000_000;
/// The characteristic is below this.
pub const CHARACTERISTIC_BOUND: u64 = 1 << 62;
