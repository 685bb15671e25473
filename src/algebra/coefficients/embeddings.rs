//! The embeddings of a number field in C that extend the preferred one of a subfield.
//!
//! The precision doubles until the discs that must each hold a root are disjoint, the subfield's
//! embeddings are told apart, and the digits shown stay the same.

use std::cmp::Ordering;

use super::decimals::{Complex, Decimal, FixedPoint};
use super::primitive::PrimitiveElement;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

#[derive(Clone, Copy)]
pub struct Subfield {
    /// They are the last so many of the field's.
    pub generators: usize,
    /// The field's degree over it, which is how often each of its embeddings extends.
    pub index: usize,
}

#[derive(PartialEq)]
pub struct Embeddings {
    /// The values of the subfield's generators.
    pub of_subfield: Vec<Decimal>,
    /// For each extension, the values of the other generators. The real ones come first.
    pub extensions: Vec<Vec<Decimal>>,
}

impl PrimitiveElement {
    /// The element must be primitive over Q, in a field.
    pub fn embeddings(&self, subfield: Subfield, budget: &Budget) -> Result<Embeddings> {
        let mut arithmetic = FixedPoint::new(budget);
        let mut roots = arithmetic.starting_points(&self.minimal_polynomial);
        let mut previous = None;
        loop {
            if arithmetic.refine(&self.minimal_polynomial, &mut roots)?
                && let Some(found) = self.embeddings_at(&roots, subfield, arithmetic)?
            {
                if previous.as_ref() == Some(&found) {
                    return Ok(found);
                }
                previous = Some(found);
            }
            arithmetic.double_precision(&mut roots);
        }
    }

    /// `None` if the precision is evidently too low.
    fn embeddings_at(
        &self,
        roots: &[Complex],
        subfield: Subfield,
        arithmetic: FixedPoint,
    ) -> Result<Option<Embeddings>> {
        let own = self.generators.len() - subfield.generators;
        let values = self.values_at(roots, arithmetic)?;
        let in_decimals = |values: &[Complex]| -> Vec<Decimal> {
            values.iter().map(|value| arithmetic.decimal(value)).collect()
        };
        let mut extensions: Vec<Vec<Decimal>> =
            most_preferred(&values, own, arithmetic).into_iter().map(in_decimals).collect();
        let loses_a_value = |values: &Vec<Decimal>| self.loses_a_value(values);
        if extensions.len() != subfield.index || extensions.iter().any(loses_a_value) {
            return Ok(None);
        }
        let of_subfield = extensions[0][own..].to_vec();
        extensions.iter_mut().for_each(|values| values.truncate(own));
        sort_real_first(&mut extensions);
        Ok(Some(Embeddings { of_subfield, extensions }))
    }

    /// For each root, the generators' values.
    fn values_at(&self, roots: &[Complex], arithmetic: FixedPoint) -> Result<Vec<Vec<Complex>>> {
        let generators: Vec<_> =
            self.generators.iter().map(|g| arithmetic.coefficients(g)).collect();
        let values = |root| generators.iter().map(|g| arithmetic.value(g, root)).collect();
        roots.iter().map(values).collect()
    }

    /// Only zero has the value 0 under an embedding.
    fn loses_a_value(&self, values: &[Decimal]) -> bool {
        let is_lost = |(g, value): (&Polynomial, &Decimal)| value.is_zero() && !g.is_zero();
        self.generators.iter().zip(values).any(is_lost)
    }
}

/// The embeddings that give their preferred values to the generators from `first` on.
fn most_preferred<'v>(
    embeddings: &'v [Vec<Complex>],
    first: usize,
    arithmetic: FixedPoint,
) -> Vec<&'v [Complex]> {
    let compare = |a: &[Complex], b: &[Complex]| {
        let pairs = a[first..].iter().zip(&b[first..]);
        pairs.map(|(a, b)| arithmetic.preference(a, b)).fold(Ordering::Equal, Ordering::then)
    };
    let all = || embeddings.iter().map(Vec::as_slice);
    let best = all().max_by(|a, b| compare(a, b)).expect("a field has an embedding");
    all().filter(|other| compare(other, best).is_eq()).collect()
}

fn sort_real_first(points: &mut [Vec<Decimal>]) {
    let key = |point: &[Decimal]| {
        (point.iter().all(Decimal::is_real), Vec::from_iter(point.iter().map(Decimal::preference)))
    };
    points.sort_by(|a, b| key(b).partial_cmp(&key(a)).unwrap_or(Ordering::Equal));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::coefficients::NumberField;
    use crate::algebra::verification::{Proof, Verifier};
    use crate::syntax::read_for_tests;

    /// The values of x and a, where a generates the subfield.
    fn points(relations: [&str; 2], index: usize) -> Vec<String> {
        let budget = Budget::unlimited();
        let verifier = Verifier::new(Proof::Required);
        let field = NumberField { generators: 2, relations: read_for_tests("x,a", &relations) };
        let element = field.primitive_element(&NumberField::default(), &verifier, &budget).unwrap();
        let Embeddings { of_subfield, extensions } =
            element.embeddings(Subfield { generators: 1, index }, &budget).unwrap();
        extensions.iter().map(|x| format!("{}, {}", x[0], of_subfield[0])).collect()
    }

    #[test]
    fn conjugates_with_the_same_digits_are_told_apart() {
        assert_eq!(points(["x-10^15*(a-1)", "(a-1)^2-2/10^30"], 1), ["1.414213562, 1"]);
        assert_eq!(points(["x-10^40*(a-1)", "(a-1)^2-2/10^80"], 1), ["1.414213562, 1"]);
        assert_eq!(
            points(["x^2-10^30*a", "a^2-2/10^60"], 2),
            ["1.189207115, 1.414213562e-30", "-1.189207115, 1.414213562e-30"]
        );
    }

    #[test]
    fn only_zero_is_shown_as_zero() {
        assert_eq!(points(["x-1/10^30", "a^2+1"], 1), ["1e-30, 1i"]);
        assert_eq!(points(["x", "a^2+1"], 1), ["0, 1i"]);
    }
}
