//! The class [1/(f_1...f_n)] at an isolated zero, from the Bezoutian (Scheja and Storch, "Über
//! Spurfunktionen bei vollständigen Durchschnitten").
//!
//! Write f_i(x) - f_i(y) as the sum of m_ij (x_j - y_j). In the local algebra's tensor square, det m
//! is the sum of a(x) b(y) over a pair of bases that the residue makes dual. So the residue is the
//! one functional which, applied in y, leaves 1.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, from_monomial, multiply, negated, scaled};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// For each monomial that is not in the ideal, its coefficient in each class.
type NormalForms<'c, E> = HashMap<&'c [u32], SparseVector<E>>;

/// `classes` is the reduced basis of the classes that the polynomials kill, with 1 first.
pub fn residue_class<F: Field>(
    field: &F,
    polynomials: &[Terms<F::Elem>],
    classes: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let n = polynomials.len();
    let normal_forms = normal_forms(classes);
    let survives = |monomial: &Monomial| {
        let (x, y) = monomial.split_at(n);
        normal_forms.contains_key(x) && normal_forms.contains_key(y)
    };
    let determinant = bezoutian(field, polynomials, &survives, budget)?;

    // For each class, what it leaves in x: multiples of normal forms.
    let mut left = vec![Vec::new(); classes.len()];
    for (monomial, c) in &determinant {
        let (x, y) = monomial.split_at(n);
        budget.spend(normal_forms[y].len() * field.cost(c))?;
        for (class, d) in &normal_forms[y] {
            left[*class as usize].push((field.mul(c, d), &normal_forms[x]));
        }
    }
    let mut span = Span::new(field, budget);
    let mut work = Accumulator::new(field);
    for multiples in left {
        for (c, normal_form) in multiples {
            budget.spend(normal_form.len() * field.cost(&c))?;
            work.add_multiple(&c, normal_form);
        }
        let is_independent = span.insert(&work.drain())?;
        debug_assert!(is_independent, "the residue pairing is perfect");
    }
    let mut terms = Vec::new();
    for (class, weight) in span.express(&[(0, field.one())])? {
        terms.extend(scaled(field, &classes[class as usize], &weight));
    }
    Ok(collect(field, terms))
}

fn normal_forms<E: Clone>(classes: &[Terms<E>]) -> NormalForms<'_, E> {
    let mut normal_forms = NormalForms::new();
    for (number, class) in (0..).zip(classes) {
        for (monomial, c) in class {
            normal_forms.entry(monomial).or_default().push((number, c.clone()));
        }
    }
    normal_forms
}

/// In x and then y, without the terms that do not survive. It is expanded by its last row.
fn bezoutian<F: Field>(
    field: &F,
    polynomials: &[Terms<F::Elem>],
    survives: &dyn Fn(&Monomial) -> bool,
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let n = polynomials.len();
    // The minors on the first rows, by the columns that they use.
    let mut minors = BTreeMap::from([(vec![false; n], from_monomial(field, Monomial::one(2 * n)))]);
    for polynomial in polynomials {
        let mut larger: BTreeMap<Vec<bool>, Terms<F::Elem>> = BTreeMap::new();
        for j in 0..n {
            let entry = divided_difference(polynomial, j, survives, budget)?;
            for (used, minor) in minors.iter().filter(|(used, _)| !used[j] && !entry.is_empty()) {
                let mut product = multiply(field, minor, &entry, budget)?;
                product.retain(|(monomial, _)| survives(monomial));
                if used[j..].iter().filter(|&&is_used| is_used).count() % 2 == 1 {
                    product = negated(field, &product);
                }
                let mut columns = used.clone();
                columns[j] = true;
                larger.entry(columns).or_default().extend(product);
            }
        }
        minors.clear();
        for (columns, terms) in larger {
            minors.insert(columns, collect(field, terms));
        }
    }
    Ok(minors.into_values().next().unwrap_or_default())
}

/// The entry m_ij: the difference quotient in the variable j, with y for the variables before it
/// and x for those after.
fn divided_difference<E: Clone>(
    polynomial: &[(Monomial, E)],
    j: usize,
    survives: &dyn Fn(&Monomial) -> bool,
    budget: &Budget,
) -> Result<Terms<E>> {
    let mut entry = Terms::new();
    for (monomial, c) in polynomial {
        let n = monomial.len();
        budget.spend(cost::TERM * monomial[j] as usize)?;
        for in_y in 0..monomial[j] {
            let mut term = Monomial::one(2 * n);
            let (x, y) = term.split_at_mut(n);
            y[..j].copy_from_slice(&monomial[..j]);
            y[j] = in_y;
            x[j] = monomial[j] - 1 - in_y;
            x[j + 1..].copy_from_slice(&monomial[j + 1..]);
            if survives(&term) {
                entry.push((term, c.clone()));
            }
        }
    }
    Ok(entry)
}
