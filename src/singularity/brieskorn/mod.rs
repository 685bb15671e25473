//! The b-function and the spectrum of an isolated singularity at the origin, from its Brieskorn
//! lattice (Malgrange, "Le polynôme de Bernstein d'une singularité isolée"; Schulze, "Algorithms for
//! the Gauss-Manin connection").
//!
//! The lattice H is the local ring with a variable σ, the inverse of d/dt, modulo the relations
//! g f_i = σ dg/dx_i. It is free over the series in σ, on the standard monomials. Multiplication by
//! f is t, and τ = t/σ. On the smallest lattice L above H that τ keeps, the reduced b-function is the
//! minimal polynomial of -τ on L/σL, and τ's eigenvalues give the V-filtration.

mod connection;
mod saturation;

use rug::Rational;

use self::saturation::Quotient;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::krylov::{apply_polynomial, minimal_polynomial};
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::{Order, TieBreak, weighted_degree};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::{derivative, fraction};
use crate::algebra::roots::{Expected, RootField, Roots, count_roots};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::cohomology::dual_over;

/// A function that vanishes at the origin and has an isolated critical point there.
pub struct Germ<'a, F: Field> {
    field: &'a F,
    f: Terms<F::Elem>,
    /// Any weights give the same answers, but those of the principal part give them soonest.
    order: Order,
    corners: Vec<Monomial>,
    standard: Vec<Monomial>,
    budget: &'a Budget,
}

fn gradient<F: Field>(
    field: &F,
    f: &[(Monomial, F::Elem)],
    variables: usize,
) -> Vec<Terms<F::Elem>> {
    (0..variables).map(|i| derivative(field, f, i)).collect()
}

impl<'a, F: RootField> Germ<'a, F> {
    /// `None` if the critical point is not isolated, though it can take long to see that.
    pub fn new(
        field: &'a F,
        mut f: Terms<F::Elem>,
        weights: &[u32],
        budget: &'a Budget,
    ) -> Result<Option<Self>> {
        f.retain(|(monomial, _)| !monomial.is_one());
        let (variables, order) = (weights.len(), Order::local(weights.to_vec(), TieBreak::RevLex));
        let Some(dual) = dual_over(field, gradient(field, &f, variables), &order, budget)? else {
            return Ok(None);
        };
        let corners = dual.corners();
        let mut standard = Staircase { variables, corners: &corners }.monomials(budget)?;
        order.sort_from_one(&mut standard, |monomial| monomial);
        Ok(Some(Self { field, f, order, corners, standard, budget }))
    }

    fn lowest_degree(&self) -> u64 {
        self.f.iter().map(|(monomial, _)| self.order.degree(monomial)).min().unwrap_or(1)
    }

    /// The weights of the forms m dx, for the standard monomials m, with f of weight 1.
    fn form_weights(&self) -> Vec<Rational> {
        let (weights, degree) = (self.order.weights(), self.lowest_degree());
        let volume = weighted_degree(&vec![1; weights.len()], weights);
        self.standard
            .iter()
            .map(|monomial| (self.order.degree(monomial) + volume, degree).into())
            .collect()
    }

    /// The roots of the local b-function divided by s + 1.
    pub fn reduced_roots(&self) -> Result<Roots> {
        if self.f.iter().all(|(monomial, _)| self.order.degree(monomial) == self.lowest_degree()) {
            let distinct =
                count_roots(self.form_weights().into_iter().map(|weight| -weight).collect());
            return Ok(distinct.into_iter().map(|(root, _)| (root, 1)).collect());
        }
        let mut roots: Roots =
            self.eigenvalues()?.into_iter().map(|(value, power)| (-value, power)).collect();
        roots.sort_by(|a, b| b.cmp(a));
        Ok(roots)
    }

    /// The roots of τ's minimal polynomial on L/σL.
    fn eigenvalues(&self) -> Result<Roots> {
        let tau = Quotient::new(self, |_| 1)?.tau;
        self.budget.report("finding the minimal polynomial", 0, None);
        let bound = self.order.variables() as u64;
        let expected = Expected { denominator: self.lowest_degree(), bound };
        self.field.guess_roots(&minimal_polynomial(self.field, &tau, self.budget)?, expected)
    }

    /// Ascending, between -1 and n - 1; and the eigenvalues whose order it relies on.
    pub fn spectrum(&self) -> Result<(Roots, Roots)> {
        let (mut spectrum, eigenvalues) = if self.is_semi_quasi_homogeneous() {
            (count_roots(self.form_weights()), Vec::new())
        } else {
            let eigenvalues = self.eigenvalues()?;
            (self.graded_dimensions(&eigenvalues)?, eigenvalues)
        };
        spectrum.iter_mut().for_each(|(value, _)| *value -= 1);
        spectrum.reverse();
        Ok((spectrum, eigenvalues))
    }

    /// Whether the terms of lowest weight have an isolated critical point of their own. The Milnor
    /// number then has the least value that the weights allow, and otherwise it is greater.
    fn is_semi_quasi_homogeneous(&self) -> bool {
        let (degree, weights) = (self.lowest_degree(), self.order.weights());
        let formula: Rational =
            weights.iter().map(|&weight| Rational::from((degree, weight)) - 1u32).product();
        weights.iter().all(|&weight| u64::from(weight) < degree) && formula == self.standard.len()
    }

    /// The dimensions of H/σH's graded pieces for the V-filtration, by descending eigenvalue.
    fn graded_dimensions(&self, first: &Roots) -> Result<Roots> {
        let field = self.field;
        // So high a power of σ takes L into σH.
        let quotient = Quotient::new(self, |pole_order| pole_order + 1)?;
        let shifts = (0..quotient.depth)
            .flat_map(|k| first.iter().map(move |(value, _)| Rational::from(value + k)));
        let eigenvalues = count_roots(shifts.collect());
        let mut lattices =
            [quotient.lattice.clone(), quotient.lattice[self.standard.len()..].to_vec()];
        let mut dimensions = [usize::MAX; 2];
        let mut graded = Roots::new();
        // Each factor kills one generalised eigenspace and is invertible on the rest, so the fall in
        // a lattice's dimension is that of its graded piece.
        for (done, value) in
            (0..).zip([None].into_iter().chain(eigenvalues.iter().map(|(value, _)| Some(value))))
        {
            self.budget.report("filtering the lattice", done, Some(eigenvalues.len() as u64));
            let before = dimensions;
            for (lattice, dimension) in lattices.iter_mut().zip(&mut dimensions) {
                let (mut span, mut kept) =
                    (Span::new(field, self.budget), Vec::<SparseVector<F::Elem>>::new());
                for mut vector in lattice.drain(..) {
                    // A Jordan block is no larger than the number of variables.
                    for value in std::iter::repeat_n(value, self.order.variables()).flatten() {
                        let factor = [field.neg(&fraction(field, value)), field.one()];
                        vector =
                            apply_polynomial(field, &quotient.tau, &factor, &vector, self.budget)?;
                    }
                    if span.insert(&vector)? {
                        kept.push(vector);
                    }
                }
                (*dimension, *lattice) = (kept.len(), kept);
            }
            let fall = (before[0] - dimensions[0]).saturating_sub(before[1] - dimensions[1]);
            graded.extend(value.filter(|_| fall > 0).map(|value| (value.clone(), fall as u32)));
        }
        Ok(graded)
    }
}
