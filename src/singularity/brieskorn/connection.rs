//! The matrix of t on the Brieskorn lattice, as a series in σ.

use std::collections::BTreeMap;

use super::{Germ, gradient};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Ring};
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::algebra::polynomials::monomial::{Monomial, divides, quotient};
use crate::algebra::polynomials::order::Key;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, derivative, relabel};
use crate::runtime::error::{Error, Result};

/// An element `corner + tail` of a standard basis of the Jacobian ideal, and the cofactors that make
/// it from the partial derivatives.
struct Rule<E> {
    corner: Monomial,
    tail: Terms<E>,
    cofactors: Vec<Terms<E>>,
}

pub struct Connection<'g, F: Field> {
    germ: &'g Germ<'g, F>,
    rules: Vec<Rule<F::Elem>>,
    /// By how much at most the degree falls when a rule takes a term to the next power of σ.
    loss: u64,
}

/// Terms of all the columns t m at once: for each monomial, multiples of earlier terms' vectors.
type Series<E> = BTreeMap<Key, (Monomial, Vec<(E, usize)>)>;

impl<'g, F: Field> Connection<'g, F> {
    pub fn new(germ: &'g Germ<'g, F>) -> Result<Self> {
        let rules = rules(germ)?;
        let (order, mut loss) = (&germ.order, 0);
        for rule in &rules {
            for (cofactor, &weight) in rule.cofactors.iter().zip(order.weights()) {
                let lowest = cofactor
                    .iter()
                    .map(|(monomial, _)| order.degree(monomial))
                    .min()
                    .unwrap_or(u64::MAX);
                loss = loss
                    .max((order.degree(&rule.corner) + u64::from(weight)).saturating_sub(lowest));
            }
        }
        Ok(Self { germ, rules, loss })
    }

    /// For each standard monomial m, t m modulo σ^precision. Entry `k * mu + i` is the coefficient of
    /// σ^k times the standard monomial i.
    pub fn columns(&self, precision: usize) -> Result<Vec<SparseVector<F::Elem>>> {
        let Germ { field, f, order, standard, budget, .. } = self.germ;
        let (field, mu) = (*field, standard.len());
        let top = standard.last().map_or(0, |monomial| order.degree(monomial));
        // A term of higher degree cannot come down to a standard monomial within the precision.
        let add = |series: &mut Series<F::Elem>,
                   level: usize,
                   shift: &Monomial,
                   terms: &[(Monomial, F::Elem)],
                   source: usize| {
            for (monomial, c) in terms.iter().filter(|_| level < precision) {
                let product = shift.times(monomial);
                if order.degree(&product) <= top + (precision - 1 - level) as u64 * self.loss {
                    series
                        .entry(order.key(&product))
                        .or_insert_with(|| (product, Vec::new()))
                        .1
                        .push((c.clone(), source));
                }
            }
            budget.spend(16 * terms.len())
        };
        let mut vectors: Vec<SparseVector<F::Elem>> =
            (0..mu as u32).map(|i| vec![(i, field.one())]).collect();
        let mut series = Series::new();
        for (i, monomial) in standard.iter().enumerate() {
            add(&mut series, 0, monomial, f, i)?;
        }
        let (mut columns, mut work, mut memory) =
            (vec![Vec::new(); mu], Accumulator::new(field), budget.reservation());
        for level in 0..precision {
            budget.report(
                "reducing in the Brieskorn lattice",
                level as u64,
                Some(precision as u64),
            );
            let mut next = Series::new();
            while let Some((key, (monomial, sources))) = series.pop_last() {
                for (c, source) in &sources {
                    budget.spend(vectors[*source].len() * field.cost(c))?;
                    work.add_multiple(c, &vectors[*source]);
                }
                let vector = work.drain();
                let dividing = self.rules.iter().filter(|rule| divides(&rule.corner, &monomial));
                let Some(rule) = dividing.min_by_key(|rule| rule.tail.len()) else {
                    let row = level * mu + standard.partition_point(|other| order.key(other) > key);
                    vector
                        .into_iter()
                        .for_each(|(column, c)| columns[column as usize].push((row as u32, c)));
                    continue;
                };
                if vector.is_empty() {
                    continue;
                }
                let shift = quotient(&monomial, &rule.corner);
                let negated: Terms<F::Elem> =
                    rule.tail.iter().map(|(term, c)| (term.clone(), field.neg(c))).collect();
                add(&mut series, level, &shift, &negated, vectors.len())?;
                for (i, cofactor) in
                    rule.cofactors.iter().enumerate().filter(|_| level + 1 < precision)
                {
                    let divergence =
                        derivative(field, &relabel(cofactor, |term| term.times(&shift)), i);
                    add(
                        &mut next,
                        level + 1,
                        &Monomial::one(shift.len()),
                        &divergence,
                        vectors.len(),
                    )?;
                }
                memory.grow(
                    256 + 16 * rule.tail.len()
                        + vector.iter().map(|(_, c)| 8 + field.heap_bytes(c)).sum::<usize>(),
                )?;
                vectors.push(vector);
            }
            series = next;
        }
        Ok(columns)
    }
}

/// Lazard's method: a homogeneous Gröbner basis in which higher powers of h lead. It is stopped as
/// soon as the known corners are all there.
fn rules<F: Field>(germ: &Germ<F>) -> Result<Vec<Rule<F::Elem>>> {
    let Germ { field, f, order, corners, budget, .. } = germ;
    let (field, n) = (*field, order.variables());
    let (h, value, size) = (n, n + 1, 2 * n + 2);
    let gradient = gradient(field, f, n);
    let top = |terms: &Terms<F::Elem>| {
        terms.iter().map(|(monomial, _)| order.degree(monomial) as u32).max().unwrap_or(0)
    };
    let degrees: Vec<u32> = [0].into_iter().chain(gradient.iter().map(top)).collect();
    let mut ring = Ring::graded([order.weights(), &[1]].concat()).free_module(&degrees, 1);
    ring.order.push((0..size).map(|variable| u32::from(variable == h)).collect());
    let vector = |(i, terms): (usize, &Terms<F::Elem>)| {
        let homogeneous = |m: &Monomial| {
            m.resized(size)
                .with_exponent(h, degrees[1 + i] - order.degree(m) as u32)
                .times_variable(value)
        };
        [
            relabel(terms, homogeneous),
            vec![(Monomial::one(size).times_variable(value + 1 + i), field.one())],
        ]
        .concat()
    };
    let mut basis = Basis::new(
        field,
        &ring,
        &gradient.iter().enumerate().map(vector).collect::<Vec<_>>(),
        budget,
    )?;
    let mut rules: Vec<Rule<F::Elem>> = Vec::new();
    while rules.len() < corners.len() {
        let mark = basis.mark();
        if !basis.step()? {
            return Err(Error::internal("the standard basis lacks a corner"));
        }
        for element in
            basis.found_since(mark, |lead| lead[value] == 1 && corners.contains(&lead.resized(n)))
        {
            let corner = element[0].0.resized(n);
            let part = |tag: usize| {
                collect(
                    field,
                    element[1..]
                        .iter()
                        .filter(|term| term.0[tag] == 1)
                        .map(|(m, c)| (m.resized(n), c.clone())),
                )
            };
            if rules.iter().all(|rule| rule.corner != corner) {
                rules.push(Rule {
                    corner,
                    tail: part(value),
                    cofactors: (value + 1..size).map(part).collect(),
                });
            }
        }
    }
    Ok(rules)
}
