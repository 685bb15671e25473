//! Which multiples of the corners give conditions that do not follow from those of lower degree.

use crate::algebra::polynomials::monomial::{Monomial, coprime, divides, quotient};

/// One corner from each class of those dividing `monomial`, except the class of `chosen`.
///
/// Two corners are in one class if a chain of corners joins them in which the least common multiple
/// of neighbours divides `monomial` properly. Within a class, the relation between the multiples is
/// a multiple of earlier ones: this is Buchberger's chain criterion.
pub fn unrelated_corners(corners: &[Monomial], monomial: &[u32], chosen: usize) -> Vec<usize> {
    // Each class: a representative, and the variables of all its members' cofactors.
    let mut classes: Vec<(usize, Monomial)> = Vec::new();
    for (number, corner) in corners.iter().enumerate() {
        if !divides(corner, monomial) {
            continue;
        }
        let (mut representative, mut variables) = (number, quotient(monomial, corner));
        classes.retain(|(other, its_variables)| {
            if coprime(&variables, its_variables) {
                return true;
            }
            variables = crate::algebra::polynomials::monomial::lcm(&variables, its_variables);
            if *other == chosen {
                representative = chosen;
            }
            false
        });
        classes.push((representative, variables));
    }
    classes.into_iter().map(|(corner, _)| corner).filter(|&corner| corner != chosen).collect()
}
