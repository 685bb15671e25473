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
use crate::algebra::polynomials::terms::{collect, multiply, scaled};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// `classes` is the reduced basis of the classes that the polynomials kill, with 1 first.
pub fn residue_class<F: Field>(
    field: &F,
    polynomials: &[Terms<F::Elem>],
    classes: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let n = polynomials.len();
    let mut normal_forms: HashMap<&[u32], SparseVector<F::Elem>> = HashMap::new();
    for (number, class) in (0..).zip(classes) {
        class.iter().for_each(|(monomial, c)| {
            normal_forms.entry(monomial).or_default().push((number, c.clone()))
        });
    }
    let survives = |monomial: &Monomial| {
        normal_forms.contains_key(&monomial[..n]) && normal_forms.contains_key(&monomial[n..])
    };
    let determinant = bezoutian(field, polynomials, survives, budget)?;

    // For each class, the terms in x that it leaves.
    let mut left = vec![Vec::new(); classes.len()];
    for (monomial, c) in &determinant {
        budget.spend(normal_forms[&monomial[n..]].len() * field.cost(c))?;
        for (class, d) in &normal_forms[&monomial[n..]] {
            left[*class as usize].push((field.mul(c, d), &normal_forms[&monomial[..n]]));
        }
    }
    let (mut span, mut work) = (Span::new(field, budget), Accumulator::new(field));
    for terms in left {
        for (c, normal_form) in terms {
            budget.spend(normal_form.len() * field.cost(&c))?;
            work.add_multiple(&c, normal_form);
        }
        span.insert(&work.drain())?;
    }
    let weights = span.express(&[(0, field.one())])?;
    Ok(collect(
        field,
        weights.iter().flat_map(|(class, weight)| scaled(field, &classes[*class as usize], weight)),
    ))
}

/// In x and then y, without the terms that do not survive.
fn bezoutian<F: Field>(
    field: &F,
    polynomials: &[Terms<F::Elem>],
    survives: impl Fn(&Monomial) -> bool,
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let n = polynomials.len();
    // The minors on the first rows, by the columns that they use.
    let mut minors = BTreeMap::from([(vec![false; n], vec![(Monomial::one(2 * n), field.one())])]);
    for polynomial in polynomials {
        let mut larger: BTreeMap<Vec<bool>, Terms<F::Elem>> = BTreeMap::new();
        for j in 0..n {
            let mut entry = Terms::new();
            for (monomial, c) in polynomial {
                budget.spend(16 * monomial[j] as usize)?;
                let term = |in_y: u32| -> Monomial {
                    let share =
                        |i: usize| if i == j { in_y } else { monomial[i] * u32::from(i < j) };
                    (0..n)
                        .map(|i| monomial[i] - share(i) - u32::from(i == j))
                        .chain((0..n).map(share))
                        .collect()
                };
                entry.extend(
                    (0..monomial[j]).map(term).filter(&survives).map(|term| (term, c.clone())),
                );
            }
            for (used, minor) in minors.iter().filter(|(used, _)| !used[j] && !entry.is_empty()) {
                let is_odd = used[j..].iter().filter(|&&is_used| is_used).count() % 2 == 1;
                let product = multiply(field, minor, &entry, budget)?
                    .into_iter()
                    .filter(|term| survives(&term.0));
                let mut columns = used.clone();
                columns[j] = true;
                larger
                    .entry(columns)
                    .or_default()
                    .extend(product.map(|(m, c)| (m, if is_odd { field.neg(&c) } else { c })));
            }
        }
        minors =
            larger.into_iter().map(|(columns, terms)| (columns, collect(field, terms))).collect();
    }
    Ok(minors.into_values().next().unwrap_or_default())
}
