//! Reading polynomials, as people paste them.
//!
//! A text goes through `comments`, `transcript`, `lexer`, `statements`, `snippet`, `names` and
//! `parser`. Each takes time linear in the text, and `expand` bounds the arithmetic. Nothing is
//! executed. Text with two readings is refused at the place where they part.

mod choice;
mod comments;
mod evaluator;
mod expand;
mod expression;
mod fault;
mod lexer;
mod names;
mod numbers;
mod parser;
mod reading;
mod resolution;
mod ring;
mod ring_names;
mod ring_order;
mod snippet;
mod statements;
#[cfg(test)]
mod tests;
mod token;
mod transcript;
mod words;

pub use self::evaluator::Subject;
pub use self::expand::Effort;
pub use self::fault::{Expected, Source};
pub use self::names::{Called, check_declared as check_names};
pub use self::numbers::{Generator, Numbers, generator_sequence, radicand_of};
#[cfg(test)]
pub use self::reading::read_for_tests;
pub use self::reading::{Declared, Reading, read_polynomial};
pub use self::ring_order::RingOrder;
pub use self::words::{is_greek, is_made_of_coordinates, stem};
