//! The initial ideal along t of the annihilator of f's graph: J_f in Nishiyama and Noro, section 3.

use super::content::times_dense;
use super::elimination::graph_derivations;
use super::hypersurface::Hypersurface;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, Ring, minimal_polynomial};
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, shifted};
use crate::algebra::polynomials::univariate::{exact_quotient, multiply, to_dense};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The numbers of the variables that follow x and dx. The last one homogenises.
#[derive(Clone, Copy)]
struct GraphVariables {
    t: usize,
    dt: usize,
    h: usize,
}

impl GraphVariables {
    fn of(hypersurface: &Hypersurface) -> Self {
        let t = hypersurface.derivatives().end;
        Self { t, dt: t + 1, h: t + 2 }
    }

    fn weight_along_t(self, monomial: &Monomial) -> i64 {
        i64::from(monomial[self.dt]) - i64::from(monomial[self.t])
    }
}

/// The Weyl algebra on x and t, homogenised with Noro's weights (Nishiyama and Noro, section 4.1.2).
fn homogenised_weyl_algebra(hypersurface: &Hypersurface) -> Ring {
    let GraphVariables { t, dt, h } = GraphVariables::of(hypersurface);
    let grading = [hypersurface.operator_weights(), vec![hypersurface.degree, 1, 1]].concat();
    let commutator = Monomial::power(grading.len(), h, hypersurface.euler_degree());
    let mut ring = Ring::graded(grading.clone()).with_commutator(dt, t, commutator.clone());
    for i in 0..hypersurface.n {
        ring = ring.with_commutator(hypersurface.dx(i), i, commutator.clone());
    }
    // Among terms of one degree, this compares as the weight -1 on t and 1 on dt does.
    let along_t = |i: usize| grading[i] + u32::from(i == dt) - u32::from(i == t);
    let without_h = |i: usize| if i == h { 0 } else { grading[i] };
    let variables = [t].into_iter().chain(hypersurface.sequence.iter().copied());
    let derivatives = [dt].into_iter().chain(hypersurface.derivative_sequence());
    ring.then_by(along_t).then_by(without_h).with_sequence(variables.chain(derivatives).chain([h]))
}

fn homogenise<E>(operator: &mut Terms<E>, ring: &Ring, h: usize) {
    let top = monomials(operator).map(|monomial| ring.degree(monomial)).max().unwrap_or(0);
    for (monomial, _) in operator {
        monomial[h] = (top - ring.degree(monomial)) as u32;
    }
}

pub struct InitialIdeal<'f, F: Field> {
    field: &'f F,
    variables: GraphVariables,
    /// The Weyl algebra on x and t.
    ring: Ring,
    /// A Gröbner basis.
    forms: Generators<F>,
}

impl<'f, F: Field> InitialIdeal<'f, F> {
    pub fn new(field: &'f F, hypersurface: &Hypersurface, budget: &Budget) -> Result<Self> {
        let variables = GraphVariables::of(hypersurface);
        let GraphVariables { t, dt, h } = variables;
        let homogenised = homogenised_weyl_algebra(hypersurface);
        let size = homogenised.variables();

        let mut f_minus_t = hypersurface.f_in(field, size);
        f_minus_t.push((Monomial::variable(size, t), field.minus_one()));
        let mut generators = graph_derivations(field, hypersurface, size, dt);
        generators.push(f_minus_t);
        generators.iter_mut().for_each(|generator| homogenise(generator, &homogenised, h));

        let initial_form = |terms: &Terms<F::Elem>| {
            let highest = variables.weight_along_t(terms.leading_monomial());
            let top = terms.iter().take_while(|(m, _)| variables.weight_along_t(m) == highest);
            top.map(|(monomial, c)| (monomial.resized(h), c.clone())).collect()
        };
        let basis = Basis::complete(field, &homogenised, &generators, budget)?;
        let forms = basis.elements(|_| true).iter().map(initial_form).collect();
        let ring = Ring::graded(homogenised.grading()[..h].to_vec())
            .with_derivative(dt, t)
            .with_derivatives(hypersurface.n)
            .with_sequence(homogenised.sequence()[..h].iter().copied());
        Ok(Self { field, variables, ring, forms })
    }

    /// The part of weight 0, which in D[s] is Ann f^s + (f) (Nishiyama and Noro, theorem 1).
    pub fn in_terms_of_s(&self) -> Generators<F> {
        let field = self.field;
        let s = self.variables.t;
        // Multiplied on the left to weight 0, t^a dt^b is a product of factors t dt - j = -s - 1 - j.
        let factor = |j: i64| [field.integer(&(-1 - j).into()), field.minus_one()];
        let in_s = |(monomial, c): &(Monomial, F::Elem)| {
            let lowest = self.variables.weight_along_t(monomial).min(0);
            let product = (lowest..i64::from(monomial[self.variables.dt]))
                .fold(vec![c.clone()], |product, j| multiply(field, &product, &factor(j)));
            times_dense(field, &monomial.resized(s + 1), product, s)
        };
        self.forms.iter().map(|form| collect(field, form.iter().flat_map(in_s))).collect()
    }

    /// From the first relation among the normal forms of powers of t dt (Noro, "An efficient modular
    /// algorithm for computing the global b-function"; Nishiyama and Noro, algorithm 4). It needs no
    /// second Gröbner basis, and wins where those normal forms stay short.
    pub fn reduced_b_function(&self, budget: &Budget) -> Result<Vec<F::Elem>> {
        let field = self.field;
        let GraphVariables { t, dt, .. } = self.variables;
        let t_dt = Monomial::variable(self.ring.variables(), t).times_variable(dt);
        let s_plus_one = [(t_dt, field.minus_one())];
        let relation = minimal_polynomial(field, &self.ring, &self.forms, &s_plus_one, budget)?;
        let b = to_dense(field, &shifted(field, &relation, 0, &field.one(), budget)?, 0);
        Ok(exact_quotient(field, &b, &[field.one(), field.one()]))
    }
}
