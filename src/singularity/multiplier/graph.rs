//! The delta function on the graph of an ideal's generators, filtered along t = 0 (Budur, Mustață and
//! Saito, "Bernstein-Sato polynomials of arbitrary varieties"; Oaku and Takayama, "Algorithms for
//! D-modules").
//!
//! The Weyl algebra has the variables x, t, dx, dt, numbered in that sequence. Each t has the order -1
//! and each dt the order 1, and s = -Σ dt t. The ideal's b-function is the minimal polynomial of s on
//! δ modulo what has negative order.

use std::ops::Range;

use super::weights::Weights;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, Ring, eliminate, minimal_polynomial, quotient};
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{
    collect, derivative, fraction, from_monomial, relabel, resized, scaled, tagged,
};
use crate::algebra::polynomials::univariate::to_dense;
use crate::algebra::roots::{Expected, RootField, Roots};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The rings, which do not depend on the field.
pub struct GraphAlgebra {
    pub weyl: Ring,
    /// With one more variable, and the order along t next after the degree.
    homogenised: Ring,
    t: Range<usize>,
    expected: Expected,
}

impl GraphAlgebra {
    pub fn new(weights: &Weights) -> Self {
        let t = weights.of_variables.len()..weights.of_variables.len() + weights.degrees.len();
        let euler_degree = weights.euler_degree();
        let weyl = weights.weyl_algebra(&weights.degrees);
        let h = weyl.variables();
        let grading = [weyl.grading(), &[1]].concat();
        let commutator = Monomial::power(h + 1, h, euler_degree);
        let with_rule = |ring: Ring, i| ring.with_commutator(t.end + i, i, commutator.clone());
        // Among terms of one degree, this compares as the order along t does.
        let is_dt = |i: usize| (t.end + t.start..h).contains(&i);
        let along_t = |i: usize| grading[i] + u32::from(is_dt(i)) - u32::from(t.contains(&i));
        let homogenised = (0..t.end)
            .fold(Ring::graded(grading.clone()), with_rule)
            .then_by(along_t)
            .then_by(|i| if i == h { 0 } else { grading[i] })
            .with_sequence(weyl.sequence().iter().copied().chain([h]));
        let denominator =
            weights.degrees.iter().map(|&degree| u64::from(degree)).max().unwrap_or(1);
        Self { weyl, homogenised, expected: Expected { denominator, bound: t.end as u64 }, t }
    }

    fn derivative_in(&self, variable: usize) -> usize {
        self.t.end + variable
    }

    fn order_of(&self, monomial: &Monomial) -> i64 {
        let of_pair =
            |t: usize| i64::from(monomial[self.derivative_in(t)]) - i64::from(monomial[t]);
        self.t.clone().map(of_pair).sum()
    }

    /// s + c.
    pub fn s_plus<F: Field>(&self, field: &F, c: &F::Elem) -> Terms<F::Elem> {
        let one = Monomial::one(self.weyl.variables());
        let euler = |t: usize| one.times_variable(t).times_variable(self.derivative_in(t));
        let constant = field.mul_add(&field.integer(&self.t.len().into()), &field.minus_one(), c);
        let terms = self.t.clone().map(|t| (euler(t), field.minus_one()));
        collect(field, terms.chain([(one.clone(), constant)]))
    }

    /// f_i - t_i, and the derivations that are tangent to the graph, homogenised.
    fn annihilator_of_delta<F: Field>(&self, field: &F, ideal: &[Terms<F::Elem>]) -> Generators<F> {
        let size = self.homogenised.variables();
        let mut operators = Vec::new();
        for (t, f) in self.t.clone().zip(ideal) {
            let mut equation = resized(f, size);
            equation.push((Monomial::variable(size, t), field.minus_one()));
            operators.push(equation);
        }
        for x in 0..self.t.start {
            let mut derivation =
                from_monomial(field, Monomial::variable(size, self.derivative_in(x)));
            for (t, f) in self.t.clone().zip(ideal) {
                derivation.extend(tagged(&derivative(field, f, x), size, self.derivative_in(t)));
            }
            operators.push(derivation);
        }
        let degree = |monomial: &Monomial| self.homogenised.degree(monomial);
        let homogenised = |operator: &Terms<F::Elem>| {
            let top = monomials(operator).map(degree).max().unwrap_or(0);
            relabel(operator, |m| m.with_exponent(size - 1, (top - degree(m)) as u32))
        };
        operators.iter().map(homogenised).collect()
    }
}

/// A standard basis, for the order along t, of the operators that kill δ.
pub struct FilteredDelta<'a, F: Field> {
    field: &'a F,
    pub algebra: &'a GraphAlgebra,
    /// A last variable u makes each homogeneous for the order, as in the Rees algebra.
    basis: Generators<F>,
    /// The basis where u is 0. It is a Gröbner basis.
    initial_forms: Generators<F>,
    budget: &'a Budget,
}

impl<'a, F: Field> FilteredDelta<'a, F> {
    pub fn new(
        field: &'a F,
        algebra: &'a GraphAlgebra,
        ideal: &[Terms<F::Elem>],
        budget: &'a Budget,
    ) -> Result<Self> {
        budget.report("filtering the graph's delta function", 0, None);
        let u = algebra.weyl.variables();
        let operators = algebra.annihilator_of_delta(field, ideal);
        let mut basis =
            Basis::complete(field, &algebra.homogenised, &operators, budget)?.elements(|_| true);
        for element in &mut basis {
            let top = algebra.order_of(element.leading_monomial());
            element.iter_mut().for_each(|(m, _)| m[u] = (top - algebra.order_of(m)) as u32);
        }
        let initial_form = |element: &Terms<F::Elem>| {
            resized(&element[..element.partition_point(|(m, _)| m[u] == 0)], u)
        };
        let initial_forms = basis.iter().map(initial_form).collect();
        Ok(Self { field, algebra, basis, initial_forms, budget })
    }

    /// Generators of the operators of order 0 that take δ to the order -`depth` or lower, up to
    /// multiples of some polynomials.
    pub fn relations(&self, depth: u32, polynomials: &[Terms<F::Elem>]) -> Result<Generators<F>> {
        if depth == 1 {
            // Those polynomials lie in the ideal, whose generators are among the initial forms.
            return Ok(self.initial_forms.clone());
        }
        let u = self.algebra.weyl.variables();
        let truncated = |element: &Terms<F::Elem>| {
            element.iter().filter(|(monomial, _)| monomial[u] < depth).cloned().collect()
        };
        let mut generators: Generators<F> = self.basis.iter().map(truncated).collect();
        generators.push(from_monomial(self.field, Monomial::power(u + 1, u, depth)));
        generators.extend(polynomials.iter().map(|h| resized(h, u + 1)));
        let rees = self.algebra.weyl.clone().extended(1, 1);
        let free = eliminate(self.field, &rees, &generators, |i| i == u, self.budget)?;
        Ok(free.iter().map(|element| resized(element, u)).collect())
    }
}

impl<F: RootField> FilteredDelta<'_, F> {
    /// The roots of the global b-function, descending. Modulo a prime they are guesses.
    pub fn roots(&self) -> Result<Roots> {
        let Self { field, algebra, budget, .. } = *self;
        budget.report("finding the minimal polynomial", 0, None);
        let s = algebra.s_plus(field, &field.zero());
        let b = minimal_polynomial(field, &algebra.weyl, &self.initial_forms, &s, budget)?;
        field.guess_roots(&to_dense(field, &b, 0), algebra.expected)
    }

    /// Those of the local b-function at the origin.
    pub fn roots_at_origin(&self) -> Result<Roots> {
        let global = self.roots()?;
        let mut local = Roots::new();
        for (done, (root, highest)) in (0..).zip(&global) {
            self.budget.report("locating the roots", done, Some(global.len() as u64));
            let multiplicity =
                self.multiplicity_at_origin(&fraction(self.field, root), *highest)?;
            local.extend((multiplicity > 0).then(|| (root.clone(), multiplicity)));
        }
        Ok(local)
    }

    /// It is the least k for which a unit takes (s - root)^k into the multiples of the next power.
    fn multiplicity_at_origin(&self, root: &F::Elem, highest: u32) -> Result<u32> {
        let Self { field, algebra, budget, .. } = *self;
        let weyl = &algebra.weyl;
        let factor = algebra.s_plus(field, &field.neg(root));
        let mut products = Basis::new(field, weyl, &[], budget)?;
        let mut power = from_monomial(field, Monomial::one(weyl.variables()));
        for k in 0..highest {
            let mut next = Vec::new();
            for (monomial, c) in &factor {
                next.extend(scaled(field, &products.multiply(monomial, &power)?, c));
            }
            let next = collect(field, next);
            let mut killers = [&self.initial_forms[..], std::slice::from_ref(&next)].concat();
            if k > 0 {
                // The initial forms are homogeneous, so they commute with s up to a shift.
                killers = quotient(field, weyl, &killers, &power, budget)?;
            }
            let support = eliminate(field, weyl, &killers, |i| i >= algebra.t.start, budget)?;
            if support.iter().any(|equation| monomials(equation).any(Monomial::is_one)) {
                return Ok(k);
            }
            power = next;
        }
        Ok(highest)
    }
}
