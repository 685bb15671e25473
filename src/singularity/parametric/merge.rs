//! Joins pieces that one formula serves.

use std::collections::BTreeMap;

use super::family::Formulas;
use super::pieces::Piece;
use crate::algebra::extensions::rational_functions::Fraction;
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;

pub fn merge(ring: &PolynomialRing, pieces: Vec<Piece>) -> Result<Vec<Piece>> {
    let mut merged: Vec<Piece> = Vec::new();
    'next: for piece in pieces {
        for earlier in &mut merged {
            if let Some(union) = union(ring, earlier, &piece)? {
                *earlier = union;
                continue 'next;
            }
        }
        merged.push(piece);
    }
    Ok(merged)
}

/// If it is locally closed, and the formulas of one serve both.
fn union(ring: &PolynomialRing, earlier: &Piece, later: &Piece) -> Result<Option<Piece>> {
    let formulas = if serves(ring, earlier, later)? {
        &earlier.formulas
    } else if serves(ring, later, earlier)? {
        &later.formulas
    } else {
        return Ok(None);
    };
    Ok(earlier.set.union(&later.set, ring)?.map(|set| Piece { set, formulas: formulas.clone() }))
}

/// Whether the other's formulas give the piece's answer at each of its points.
fn serves(ring: &PolynomialRing, other: &Piece, piece: &Piece) -> Result<bool> {
    let (Some(formulas), Some(own)) = (&other.formulas, &piece.formulas) else {
        return Ok(other.formulas.is_none() && piece.formulas.is_none());
    };
    Ok(formulas.corners == own.corners
        && formulas.members() == own.members()
        && agree_on(ring, piece, formulas, own)?
        && is_defined_on(ring, piece, formulas)?)
}

fn agree_on(ring: &PolynomialRing, piece: &Piece, a: &Formulas, b: &Formulas) -> Result<bool> {
    for (a, b) in a.polynomials().zip(b.polynomials()) {
        for difference in differences(a, b).iter().filter(|difference| !difference.is_zero()) {
            for prime in &piece.set.closure {
                if !ring.normal_form(prime, difference)?.is_zero() {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}

/// The numerators, up to sign, of the coefficients of a - b.
fn differences(a: &[(Monomial, Fraction)], b: &[(Monomial, Fraction)]) -> Vec<Polynomial> {
    let mut unmatched = BTreeMap::new();
    unmatched.extend(b.iter().map(|(monomial, d)| (monomial, d)));
    let mut differences = Vec::new();
    for (monomial, c) in a {
        differences.push(match unmatched.remove(monomial) {
            Some(d) => c.numerator.times(&d.denominator).minus(&d.numerator.times(&c.denominator)),
            None => c.numerator.clone(),
        });
    }
    differences.extend(unmatched.into_values().map(|d| d.numerator.clone()));
    differences
}

fn is_defined_on(ring: &PolynomialRing, piece: &Piece, formulas: &Formulas) -> Result<bool> {
    for pole in formulas.poles()? {
        if piece.set.meets(&[pole], ring)? {
            return Ok(false);
        }
    }
    Ok(true)
}
