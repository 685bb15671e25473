//! What the steps of a computation cost, in the units of `Budget::spend`: about one multiplication
//! of words. These figures decide races and which proofs are free, so they need only be in proportion.

/// Finding a packed or interned monomial in a table.
pub const LOOKUP: usize = 4;
/// Putting an entry that is at hand on a list.
pub const ENTRY: usize = 8;
/// Making a monomial and hashing it, as for each term of a product.
pub const TERM: usize = 16;
/// Starting a row, a column or an entry of a queue.
pub const ROW: usize = 32;
/// Making the key by which a monomial is sorted, and sorting it.
pub const SORT_KEY: usize = 64;
/// An operation on rationals of one word.
pub const RATIONAL: usize = 64;
/// A call that has FLINT factor a small polynomial.
pub const FACTORING: usize = 1 << 14;

/// Running through so many flags.
pub fn scan(flags: usize) -> usize {
    flags / 4
}
