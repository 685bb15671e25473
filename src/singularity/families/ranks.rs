//! The rank of a matrix of polynomials on a variety, and where it falls.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::algebra::extensions::rational_functions::Fraction;
use crate::algebra::ideals::{Ideal, PolynomialRing, maximal_varieties};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;

type Rows = Vec<Vec<Polynomial>>;

#[derive(Clone)]
pub enum Matrix {
    /// One row or one column, with the simplest entries first. The later ones are seldom looked at.
    Line(Vec<Arc<Polynomial>>),
    Block(Arc<Rows>),
}

fn size(polynomial: &Polynomial) -> (usize, u64) {
    (polynomial.terms().len(), polynomial.degree())
}

impl Matrix {
    pub fn new(rows: Rows) -> Self {
        if rows.len() > 1 && rows[0].len() > 1 {
            return Self::Block(rows.into());
        }
        let mut entries: Vec<_> = rows.into_iter().flatten().filter(|e| !e.is_zero()).collect();
        entries.sort_by_key(size);
        Self::Line(entries.into_iter().map(Arc::new).collect())
    }

    /// It has the same rank wherever the fractions are defined.
    pub fn of_fractions(rows: Vec<Vec<Fraction>>) -> Self {
        Self::new(rows.into_iter().map(without_denominators).collect())
    }

    /// The rank at the generic point. The varieties on which it is lower join the exceptions, unless
    /// they lie in them. The matrix is left as it is on this variety.
    pub fn rank_on(
        &mut self,
        prime: &Ideal,
        exceptions: &mut Vec<Ideal>,
        ring: &PolynomialRing,
    ) -> Result<usize> {
        match self {
            Self::Line(entries) => {
                while let Some(first) = entries.first_mut() {
                    *first = ring.normal_form(prime, first)?.into();
                    if !first.is_zero() {
                        let entries = entries.iter().map(|entry| &**entry);
                        exceptions.extend(common_zeros(prime, entries, exceptions, ring)?);
                        return Ok(1);
                    }
                    entries.remove(0);
                }
                Ok(0)
            }
            Self::Block(rows) => {
                *rows = restricted(rows, prime, ring)?.into();
                rank_of_block(rows, prime, exceptions, ring)
            }
        }
    }
}

/// The divisor divides.
fn exact_quotient(multiple: &Polynomial, divisor: &Polynomial) -> Polynomial {
    let Fraction { numerator, denominator } = Fraction::new(multiple.clone(), divisor.clone());
    debug_assert_eq!(denominator.degree(), 0);
    numerator
}

/// Primitive. Neither polynomial is zero.
fn gcd(a: Polynomial, b: Polynomial) -> Polynomial {
    exact_quotient(&a, &Fraction::new(b, a.clone()).denominator).primitive()
}

/// The row times the least common multiple of its denominators.
fn without_denominators(row: Vec<Fraction>) -> Vec<Polynomial> {
    let mut common = row[0].denominator.clone();
    for entry in &row {
        let missing = Fraction::new(entry.denominator.clone(), common.clone()).numerator;
        common = common.times(&missing);
    }
    let cleared =
        |entry: &Fraction| entry.numerator.times(&exact_quotient(&common, &entry.denominator));
    row.iter().map(cleared).collect()
}

/// The components of the polynomials' zeros on the variety, but for those inside the known ones.
fn common_zeros<'p>(
    prime: &Ideal,
    polynomials: impl IntoIterator<Item = &'p Polynomial>,
    known: &[Ideal],
    ring: &PolynomialRing,
) -> Result<Vec<Ideal>> {
    let mut parts = vec![prime.clone()];
    for polynomial in polynomials {
        let mut smaller = Vec::new();
        for part in parts {
            let equation = ring.normal_form(&part, polynomial)?;
            if equation.is_zero() {
                smaller.push(part);
                continue;
            }
            for component in ring.components_within(&part, &[equation])? {
                if !ring.lies_in_any(&component, known)? {
                    smaller.push(component);
                }
            }
        }
        parts = maximal_varieties(ring, smaller)?;
    }
    Ok(parts)
}

/// Reduced modulo the prime, and without the rows that vanish.
fn restricted(rows: &Rows, prime: &Ideal, ring: &PolynomialRing) -> Result<Rows> {
    let Some(first) = rows.first() else { return Ok(Vec::new()) };
    let entries = ring.normal_forms(prime, rows.iter().flatten())?;
    let rows = entries.chunks(first.len()).filter(|row| !row.iter().all(Polynomial::is_zero));
    Ok(rows.map(<[_]>::to_vec).collect())
}

/// Follows the zeros of the pivots down, for as long as the rank stays the same. So a pivot that only
/// happened to be chosen leaves no trace.
fn rank_of_block(
    rows: &Rows,
    prime: &Ideal,
    exceptions: &mut Vec<Ideal>,
    ring: &PolynomialRing,
) -> Result<usize> {
    let generic = Elimination::new(rows.clone(), prime, ring)?;
    let mut waiting = generic.doubtful_parts(prime, exceptions, ring)?;
    let mut seen = BTreeSet::new();
    while let Some(part) = waiting.pop() {
        if !seen.insert(part.clone()) || ring.lies_in_any(&part, exceptions)? {
            continue;
        }
        let special = Elimination::new(restricted(rows, &part, ring)?, &part, ring)?;
        if special.rank < generic.rank {
            exceptions.push(part);
        } else {
            waiting.splice(..0, special.doubtful_parts(&part, exceptions, ring)?);
        }
    }
    Ok(generic.rank)
}

/// Gaussian elimination without fractions.
struct Elimination {
    rank: usize,
    /// The rank can be lower only where all polynomials of one of these lists vanish.
    conditions: BTreeSet<Vec<Polynomial>>,
}

impl Elimination {
    /// The rows have been restricted to the variety.
    fn new(mut rows: Rows, prime: &Ideal, ring: &PolynomialRing) -> Result<Self> {
        let mut found = Self { rank: 0, conditions: BTreeSet::new() };
        while let Some([row, column]) = simplest_entry(&rows) {
            found.rank += 1;
            let mut rest = restricted(&complement(&rows, row, column, ring)?, prime, ring)?;
            if rest.is_empty() {
                let mut entries: Vec<_> = rows.concat();
                entries.sort_by_key(size);
                found.conditions.insert(entries);
                break;
            }
            found.conditions.insert(vec![rows[row][column].primitive()]);
            for row in &mut rest {
                found.conditions.insert(vec![remove_content(row)]);
            }
            rows = rest;
        }
        Ok(found)
    }

    fn doubtful_parts(
        &self,
        prime: &Ideal,
        known: &[Ideal],
        ring: &PolynomialRing,
    ) -> Result<Vec<Ideal>> {
        let mut parts = Vec::new();
        for condition in &self.conditions {
            parts.extend(common_zeros(prime, condition, known, ring)?);
        }
        maximal_varieties(ring, parts)
    }
}

/// Its row and column.
fn simplest_entry(rows: &Rows) -> Option<[usize; 2]> {
    let places = (0..rows.len()).flat_map(|i| (0..rows[i].len()).map(move |j| [i, j]));
    places.filter(|&[i, j]| !rows[i][j].is_zero()).min_by_key(|&[i, j]| size(&rows[i][j]))
}

/// The other rows, with the pivot's column cleared.
fn complement(rows: &Rows, row: usize, column: usize, ring: &PolynomialRing) -> Result<Rows> {
    let pivot_row = &rows[row];
    let mut rest = Vec::new();
    for other in rows[..row].iter().chain(&rows[row + 1..]) {
        if other[column].is_zero() {
            rest.push(other.clone());
            continue;
        }
        let ratio = Fraction::new(other[column].clone(), pivot_row[column].clone());
        let cleared = |(entry, above): (&Polynomial, &Polynomial)| {
            let entry = entry.times_within(&ratio.denominator, ring.budget())?;
            Ok(entry.minus(&above.times_within(&ratio.numerator, ring.budget())?))
        };
        rest.push(other.iter().zip(pivot_row).map(cleared).collect::<Result<_>>()?);
    }
    Ok(rest)
}

/// Divides a row that is not zero by the greatest common divisor of its entries, and returns that.
fn remove_content(row: &mut [Polynomial]) -> Polynomial {
    let entries = row.iter().filter(|entry| !entry.is_zero()).cloned();
    let content = entries.reduce(gcd).expect("the row is not zero").primitive();
    for entry in row {
        *entry = exact_quotient(entry, &content);
    }
    content
}
