//! Joins strata that one formula serves.

use std::collections::BTreeMap;

use super::Piece;
use super::generic::Formulas;
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;

pub fn merge(ring: &PolynomialRing, pieces: Vec<Piece>) -> Result<Vec<Piece>> {
    let mut merged: Vec<Piece> = Vec::new();
    'next: for mut piece in pieces {
        for earlier in &mut merged {
            let keeps_earlier = serves(ring, earlier.formulas.as_ref(), &piece)?;
            if (keeps_earlier || serves(ring, piece.formulas.as_ref(), earlier)?)
                && let Some(union) = earlier.set.union(&piece.set, ring)?
            {
                earlier.set = union;
                if !keeps_earlier {
                    earlier.formulas = piece.formulas.take();
                }
                continue 'next;
            }
        }
        merged.push(piece);
    }
    Ok(merged)
}

/// Whether these formulas give the piece's answer at each of its points.
fn serves(ring: &PolynomialRing, formulas: Option<&Formulas>, piece: &Piece) -> Result<bool> {
    let (Some(formulas), Some(own)) = (formulas, &piece.formulas) else {
        return Ok(formulas.is_none() && piece.formulas.is_none());
    };
    let members =
        |formulas: &Formulas| formulas.normal_forms.iter().map(Vec::is_empty).collect::<Vec<_>>();
    if formulas.corners != own.corners || members(formulas) != members(own) {
        return Ok(false);
    }
    for (theirs, mine) in formulas.polynomials().zip(own.polynomials()) {
        let mut mine: BTreeMap<_, _> = mine.iter().map(|(monomial, c)| (monomial, c)).collect();
        let mut differences: Vec<Polynomial> = Vec::new();
        for (monomial, c) in theirs {
            differences.push(match mine.remove(monomial) {
                Some(d) => {
                    c.numerator.times(&d.denominator).minus(&d.numerator.times(&c.denominator))
                }
                None => c.numerator.clone(),
            });
        }
        differences.extend(mine.into_values().map(|d| d.numerator.clone()));
        for difference in differences.iter().filter(|difference| !difference.is_zero()) {
            for prime in &piece.set.closure {
                if !ring.normal_form(prime, difference)?.is_zero() {
                    return Ok(false);
                }
            }
        }
    }
    for pole in formulas.poles()? {
        if piece.set.meets(&[pole], ring)? {
            return Ok(false);
        }
    }
    Ok(true)
}
