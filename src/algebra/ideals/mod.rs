//! Ideals of Q[x], their components, and the constructible sets that they cut out.

mod calculation;
mod constructible;
mod fibre;
mod ideal;
mod linkage;
mod primes;
mod ring;
mod split;
#[cfg(test)]
mod tests;
mod varieties;

pub use self::constructible::{LocallyClosed, Stratum, few_generators};
pub use self::ideal::Ideal;
pub use self::primes::maximal_varieties;
pub use self::ring::PolynomialRing;
