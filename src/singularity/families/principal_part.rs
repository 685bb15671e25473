//! The Brieskorn lattice of a quasi-homogeneous polynomial, over the functions on a variety.
//!
//! The relations are g f_i = σ dg/dx_i. The weights tell the power of σ in each term, so σ is set to 1.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::weights::Weights;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::opaque::{Opaque, hide_terms, reveal_terms};
use crate::algebra::groebner::{Basis, Ring};
use crate::algebra::linear::sparse::{Accumulator, SparseVector};
use crate::algebra::polynomials::leading::{coefficients, monomials};
use crate::algebra::polynomials::monomial::{Monomial, quotient};
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::{gradient, relabel, tagged};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::cost;
use crate::runtime::error::{Error, Result};
use crate::singularity::brieskorn::Rule;
use crate::singularity::parametric::{Function, FunctionField, poles};

/// A monomial, and its share of a table.
const ENTRY_BYTES: usize = 128;

pub struct PrincipalLattice<'a> {
    functions: &'a FunctionField<'a>,
    rules: Vec<Rule<Function>>,
    /// The standard monomials, by ascending weight.
    pub basis: Vec<Monomial>,
    /// The monomials that have been written on the basis.
    classes: HashMap<Monomial, SparseVector<Function>>,
    memory: Reservation,
    budget: &'a Budget,
}

impl<'a> PrincipalLattice<'a> {
    /// The singularity must be isolated.
    pub fn new(
        functions: &'a FunctionField<'a>,
        f: &[(Monomial, Function)],
        weights: &Weights,
        budget: &'a Budget,
    ) -> Result<Self> {
        let variables = weights.variables.len();
        let rules = find_rules(functions, f, weights, budget)?;
        let corners: Vec<Monomial> = rules.iter().map(|rule| rule.corner.clone()).collect();
        let staircase = Staircase { variables, corners: &corners };
        if !staircase.is_finite() {
            return Err(Error::internal("the principal part's singularity is not isolated"));
        }
        let mut basis = staircase.monomials_from_one(&Order::degrevlex(variables), budget)?;
        basis.sort_by_key(|monomial| weights.of(monomial));
        let unit = |(at, monomial)| (monomial, vec![(at, functions.field.one())]);
        let classes = (0..).zip(basis.iter().cloned()).map(unit).collect();
        Ok(Self { functions, rules, basis, classes, memory: budget.reservation(), budget })
    }

    /// Off their zeros the rules hold, so that the singularity is isolated and the basis is one.
    pub fn poles(&self) -> Result<BTreeSet<Polynomial>> {
        let polynomials =
            self.rules.iter().flat_map(|rule| rule.cofactors.iter().chain([&rule.replacement]));
        let all = polynomials.flat_map(|terms| coefficients(terms));
        let fractions: Vec<_> = all.map(|c| self.functions.to_fraction(c)).collect();
        poles(fractions.iter().collect())
    }

    /// The class of `shift` times a polynomial, on the basis.
    pub fn class_of(
        &mut self,
        shift: &Monomial,
        terms: &[(Monomial, Function)],
    ) -> Result<SparseVector<Function>> {
        let terms = relabel(terms, |monomial| monomial.times(shift));
        let mut waiting: Vec<Monomial> = monomials(&terms).cloned().collect();
        while let Some(monomial) = waiting.pop() {
            if self.classes.contains_key(&monomial) {
                continue;
            }
            let lower = self.rewritten(&monomial)?;
            let unknown: Vec<_> =
                monomials(&lower).filter(|m| !self.classes.contains_key(*m)).cloned().collect();
            if unknown.is_empty() {
                let class = self.combination(&lower)?;
                let heap: usize =
                    class.iter().map(|(_, c)| self.functions.field.heap_bytes(c)).sum();
                self.memory.grow(ENTRY_BYTES + heap)?;
                self.classes.insert(monomial, class);
            } else {
                waiting.push(monomial);
                waiting.extend(unknown);
            }
        }
        self.combination(&terms)
    }

    /// A polynomial in lower monomials with the same class. The monomial is not standard.
    fn rewritten(&self, monomial: &Monomial) -> Result<Terms<Function>> {
        let field = &self.functions.field;
        let rule = Rule::shortest_for(&self.rules, monomial).expect("a corner divides it");
        let shift = quotient(monomial, &rule.corner);
        let mut terms = relabel(&rule.replacement, |term| term.times(&shift));
        terms.extend(rule.carries(field, &shift).flatten());
        self.budget.spend(coefficients(&terms).map(|c| cost::TERM + field.cost(c)).sum())?;
        Ok(terms)
    }

    fn combination(&self, terms: &[(Monomial, Function)]) -> Result<SparseVector<Function>> {
        let field = &self.functions.field;
        let mut sum = Accumulator::new(field);
        for (monomial, c) in terms {
            let class = &self.classes[monomial];
            self.budget.spend(cost::TERM + class.len() * field.cost(c))?;
            sum.add_multiple(c, class);
        }
        Ok(sum.drain())
    }
}

/// The reduced basis of the Jacobian ideal. A vector holds a member, and then its cofactors.
fn find_rules(
    functions: &FunctionField,
    f: &[(Monomial, Function)],
    weights: &Weights,
    budget: &Budget,
) -> Result<Vec<Rule<Function>>> {
    let field = &functions.field;
    let n = weights.variables.len();
    let of_partials = weights.variables.iter().map(|weight| weights.degree as u32 - weight);
    let degrees: Vec<u32> = [0].into_iter().chain(of_partials).collect();
    let module = Ring::graded(weights.variables.clone()).free_module(&degrees, 1);
    let mut vectors = Vec::new();
    for (i, partial) in gradient(field, f, n).iter().enumerate() {
        let mut vector = tagged(partial, module.variables(), module.component(0));
        vector.push((Monomial::variable(module.variables(), module.component(1 + i)), field.one()));
        vectors.push(hide_terms(vector));
    }
    let as_rule = |vector: Terms<Function>| Rule::of_vector(field, &module, n, &vector);
    let opaque = Opaque::new(field);
    let mut basis = Basis::complete(&opaque, &module, &vectors, budget)?;
    let elements = basis.reduced(|lead| module.component_of(lead) == Some(0))?;
    Ok(elements.into_iter().map(reveal_terms).map(as_rule).collect())
}
