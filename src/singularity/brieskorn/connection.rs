//! The matrix of t on the Brieskorn lattice, as a series in σ.

use std::collections::BTreeMap;

use super::germ::Germ;
use super::rule::Rule;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Ring};
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::monomial::{Monomial, quotient};
use crate::algebra::polynomials::order::Key;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{gradient, relabel};
use crate::runtime::cost;
use crate::runtime::error::{Error, Result};

/// About what the entry of a reduced monomial takes, and each place that refers to it.
const MONOMIAL_BYTES: usize = 256;
const REFERENCE_BYTES: usize = 16;

pub struct Connection<'g, F: Field> {
    germ: &'g Germ<'g, F>,
    rules: Vec<Rule<F::Elem>>,
    /// By how much at most the degree falls when a rule takes a term to the next power of σ.
    loss: u64,
}

/// A monomial that waits to be reduced in all the columns t m at once. Its vector of coefficients
/// is a sum of multiples of earlier monomials' vectors.
struct Pending<E> {
    monomial: Monomial,
    sources: Vec<(usize, E)>,
}

/// The terms at one power of σ.
struct Level<E> {
    terms: BTreeMap<Key, Pending<E>>,
    /// A term of higher degree cannot come down to a standard monomial within the precision.
    highest_degree: u64,
}

impl<'g, F: Field> Connection<'g, F> {
    pub fn new(germ: &'g Germ<'g, F>) -> Result<Self> {
        let rules = find_rules(germ)?;
        let order = &germ.order;
        let mut loss = 0;
        for rule in &rules {
            for (cofactor, &weight) in rule.cofactors.iter().zip(order.weights()) {
                let before = order.degree(&rule.corner) + u64::from(weight);
                let losses = monomials(cofactor).map(|m| before.saturating_sub(order.degree(m)));
                loss = losses.fold(loss, u64::max);
            }
        }
        Ok(Self { germ, rules, loss })
    }

    /// For each standard monomial m, t m modulo σ^precision. Entry `k * mu + i` is the coefficient of
    /// σ^k times the standard monomial i.
    pub fn columns(&self, precision: usize) -> Result<Vec<SparseVector<F::Elem>>> {
        let Germ { field, ref f, ref order, ref standard, budget, .. } = *self.germ;
        let mu = standard.len();
        let one = Monomial::one(order.variables());
        let top = standard.last().map_or(0, |monomial| order.degree(monomial));
        let empty_level = |power: usize| {
            let later_levels = precision.checked_sub(power + 1)? as u64;
            Some(Level { terms: BTreeMap::new(), highest_degree: top + later_levels * self.loss })
        };

        let mut vectors: Vec<SparseVector<F::Elem>> = Vec::new();
        let mut next = empty_level(0);
        if let Some(level) = &mut next {
            for (i, monomial) in standard.iter().enumerate() {
                self.add(level, monomial, f, i)?;
                vectors.push(vec![(i as u32, field.one())]);
            }
        }
        let mut columns = vec![Vec::new(); mu];
        let mut sum = Accumulator::new(field);
        let mut memory = budget.reservation();
        let mut power = 0;
        while let Some(mut level) = std::mem::replace(&mut next, empty_level(power + 1)) {
            let total = Some(precision as u64);
            budget.report("reducing in the Brieskorn lattice", power as u64, total);
            while let Some((key, Pending { monomial, sources })) = level.terms.pop_last() {
                for (source, c) in &sources {
                    budget.spend(vectors[*source].len() * field.cost(c))?;
                    sum.add_multiple(c, &vectors[*source]);
                }
                let vector = sum.drain();
                let Some(rule) = Rule::shortest_for(&self.rules, &monomial) else {
                    let row = power * mu + standard.partition_point(|other| order.key(other) > key);
                    for (column, c) in vector {
                        columns[column as usize].push((row as u32, c));
                    }
                    continue;
                };
                if vector.is_empty() {
                    continue;
                }
                let shift = quotient(&monomial, &rule.corner);
                self.add(&mut level, &shift, &rule.replacement, vectors.len())?;
                if let Some(next) = &mut next {
                    for carry in rule.carries(field, &shift) {
                        self.add(next, &one, &carry, vectors.len())?;
                    }
                }
                let heap: usize = vector.iter().map(|(_, c)| field.heap_bytes(c)).sum();
                let references = REFERENCE_BYTES * rule.replacement.len();
                memory.grow(MONOMIAL_BYTES + references + size_of_val(&vector[..]) + heap)?;
                vectors.push(vector);
            }
            power += 1;
        }
        Ok(columns)
    }

    /// Adds `shift * terms`, times the vector with the number `source`.
    fn add(
        &self,
        level: &mut Level<F::Elem>,
        shift: &Monomial,
        terms: &[(Monomial, F::Elem)],
        source: usize,
    ) -> Result<()> {
        let Germ { order, budget, .. } = self.germ;
        for (term, c) in terms {
            let monomial = shift.times(term);
            if order.degree(&monomial) <= level.highest_degree {
                let entry = level.terms.entry(order.key(&monomial));
                let pending = entry.or_insert_with(|| Pending { monomial, sources: Vec::new() });
                pending.sources.push((source, c.clone()));
            }
        }
        budget.spend(cost::TERM * terms.len())
    }
}

/// Lazard's method: a homogeneous Gröbner basis in which higher powers of h lead. It is stopped as
/// soon as the known corners are all there.
fn find_rules<F: Field>(germ: &Germ<F>) -> Result<Vec<Rule<F::Elem>>> {
    let Germ { field, ref f, ref order, ref corners, budget, .. } = *germ;
    let n = order.variables();
    let h = n;
    let partials = gradient(field, f, n);
    let top = |partial: &Terms<F::Elem>| {
        let top = monomials(partial).map(|monomial| order.degree(monomial)).max().unwrap_or(0);
        u32::try_from(top).map_err(|_| Error::too_large("the weighted degree of `f` is too high"))
    };
    // The first component holds a member of the ideal, and the others hold its cofactors.
    let degrees: Vec<u32> =
        [Ok(0)].into_iter().chain(partials.iter().map(top)).collect::<Result<_>>()?;
    let module = Ring::graded([order.weights(), &[1]].concat())
        .free_module(&degrees, 1)
        .then_by(|variable| u32::from(variable == h));
    let member = module.component(0);
    let mut vectors = Vec::new();
    for (i, partial) in partials.iter().enumerate() {
        let homogenised = |monomial: &Monomial| {
            let missing = degrees[1 + i] - order.degree(monomial) as u32;
            monomial.resized(module.variables()).with_exponent(h, missing).times_variable(member)
        };
        let mut vector = relabel(partial, homogenised);
        vector.push((Monomial::variable(module.variables(), module.component(1 + i)), field.one()));
        vectors.push(vector);
    }

    let as_rule = |vector: &Terms<F::Elem>| Rule::of_vector(field, &module, n, vector);
    let is_corner = |lead: &Monomial| lead[member] == 1 && corners.contains(&lead.resized(n));
    let mut basis = Basis::new(field, &module, &vectors, budget)?;
    let mut rules: Vec<Rule<F::Elem>> = Vec::new();
    while rules.len() < corners.len() {
        let mark = basis.mark();
        if !basis.step()? {
            return Err(Error::internal("the standard basis lacks a corner"));
        }
        for rule in basis.found_since(mark, is_corner).iter().map(as_rule) {
            if rules.iter().all(|known| known.corner != rule.corner) {
                rules.push(rule);
            }
        }
    }
    Ok(rules)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fields::small_field::SmallField;
    use crate::algebra::polynomials::terms::image;
    use crate::runtime::budget::Budget;
    use crate::syntax::read_for_tests;

    #[test]
    fn a_weighted_degree_beyond_32_bits_is_refused() {
        let field = SmallField::new(2_147_483_647);
        let budget = Budget::unlimited();
        let f = read_for_tests("x,y", &["x^2+y^2+x^500000"]).remove(0);
        let germ = Germ::new(&field, image(&field, &f.integral()), &[10_000, 10_000], &budget);
        let error = Connection::new(&germ.unwrap()).err().unwrap();
        assert!(error.detail.contains("weighted degree"), "{error}");
    }
}
