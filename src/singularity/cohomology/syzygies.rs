//! Which multiples of the corners give conditions that do not follow from those of lower degree.

use crate::algebra::polynomials::monomial::{Monomial, coprime, divides, lcm, quotient};

/// One corner from each chain of those dividing `monomial`, except the chain of `chosen`.
///
/// Two corners are joined if their least common multiple divides `monomial` properly. Along a chain,
/// the relation between the multiples follows from earlier ones: this is Buchberger's chain criterion.
pub fn unrelated_corners(corners: &[Monomial], monomial: &[u32], chosen: usize) -> Vec<usize> {
    let mut chains: Vec<Chain> = Vec::new();
    for (number, corner) in corners.iter().enumerate() {
        if !divides(corner, monomial) {
            continue;
        }
        let mut joined = Chain { representative: number, variables: quotient(monomial, corner) };
        chains.retain(|chain| {
            let is_apart = coprime(&joined.variables, &chain.variables);
            if !is_apart {
                joined.variables = lcm(&joined.variables, &chain.variables);
                if chain.representative == chosen {
                    joined.representative = chosen;
                }
            }
            is_apart
        });
        chains.push(joined);
    }
    chains.iter().map(|chain| chain.representative).filter(|&corner| corner != chosen).collect()
}

/// Corners that are joined to each other.
struct Chain {
    representative: usize,
    /// Those that occur in the corners' cofactors.
    variables: Monomial,
}
