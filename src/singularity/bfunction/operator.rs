//! The operator P of the functional equation P f^(s+1) = a b(s) f^s (Nishiyama and Noro, section 4.5).

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::content::Near;
use super::hypersurface::Hypersurface;
use super::routes::Plan;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::Basis;
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms, clear_denominators};
use crate::algebra::polynomials::terms::{image, multiply, negated, resized, shifted, tagged};
use crate::algebra::roots::{Roots, repeated};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};

pub struct FunctionalEquation {
    /// Of b(s).
    pub roots: Roots,
    /// P, in x, dx and s.
    pub operator: Polynomial,
    /// a, in x.
    pub denominator: Polynomial,
}

/// An equation to be found. Its denominator is the least power of `base` that will do, so that must
/// vanish wherever the local b-function does not divide the one with these roots.
pub struct Wanted {
    pub roots: Roots,
    pub base: Polynomial,
}

/// b and the base, with integer coefficients.
struct RightSide {
    b: Terms<Integer>,
    base: Terms<Integer>,
}

/// Finds P for each right side. The shape is the powers of the bases.
struct Cofactors<'a> {
    plan: &'a Plan,
    right_sides: Vec<RightSide>,
}

impl Computation for Cofactors<'_> {
    type Shape = Vec<u32>;

    /// In D[s]^2, the pairs (P f modulo Ann f^s, P modulo Ann f^(s+1)) form a submodule. Reducing
    /// (a b, 0) by it leaves (0, -P).
    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Vec<u32>, F::Elem>> {
        let hypersurface = &self.plan.hypersurface;
        let annihilator = self.plan.annihilator(field, Near::EveryValue, budget)?;
        budget.report("finding the operator", 0, None);
        let module = hypersurface.operators().free_module(&[0, hypersurface.degree], 1);
        let size = module.variables();
        let [first, second] = [0, 1].map(|number| module.component(number));

        let mut f_and_one = tagged(&hypersurface.f_in(field, size), size, first);
        f_and_one.push((Monomial::variable(size, second), field.one()));
        let mut pairs = vec![f_and_one];
        for generator in &annihilator {
            let at_s_plus_one = shifted(field, generator, hypersurface.s(), &field.one(), budget)?;
            pairs.extend([tagged(generator, size, first), tagged(&at_s_plus_one, size, second)]);
        }
        let mut basis = Basis::complete(field, &module, &pairs, budget)?;

        let mut found = Image { shape: Vec::new(), polynomials: Vec::new() };
        for RightSide { b, base } in &self.right_sides {
            let base = resized(&image(field, base), size);
            let mut remainder = basis.normal_form(tagged(&image(field, b), size, first))?;
            let mut power = 0;
            while monomials(&remainder).any(|monomial| monomial[first] > 0) {
                if monomials(&base).all(Monomial::is_one) {
                    return Err(Error::internal("the b-function has no operator"));
                }
                remainder = basis.normal_form(multiply(field, &base, &remainder, budget)?)?;
                power += 1;
            }
            let operator = resized(&remainder, hypersurface.operator_variables());
            found.shape.push(power);
            found.polynomials.push(negated(field, &operator));
        }
        Ok(found)
    }
}

/// s + constant, where s is the last of so many variables.
fn s_plus(constant: Rational, variables: usize) -> Polynomial {
    Polynomial::variable(variables, variables - 1).plus(&Polynomial::constant(variables, constant))
}

fn monic(roots: &Roots, variables: usize) -> Polynomial {
    let factors = repeated(roots).into_iter().map(|root| s_plus(-root, variables));
    factors.fold(Polynomial::constant(variables, 1.into()), |b, factor| b.times(&factor))
}

impl FunctionalEquation {
    /// Where f is a unit, and b = 1.
    pub(super) fn of_unit(hypersurface: &Hypersurface) -> Self {
        let constant = |value| Polynomial::constant(hypersurface.operator_variables(), value);
        let f = &hypersurface.f;
        let roots = Vec::new();
        match f.as_constant() {
            Some(value) => {
                Self { roots, operator: constant(value.recip()), denominator: f.to_one() }
            }
            None => Self { roots, operator: constant(1.into()), denominator: f.clone() },
        }
    }

    /// The plan must give Ann f^s itself.
    pub(super) fn find(plan: &Plan, wanted: Wanted, budget: &Budget) -> Result<Self> {
        Ok(Self::find_all(plan, vec![wanted], budget)?.swap_remove(0))
    }

    /// The same for several, which share one Gröbner basis.
    pub(super) fn find_all(plan: &Plan, wanted: Vec<Wanted>, budget: &Budget) -> Result<Vec<Self>> {
        let hypersurface = &plan.hypersurface;
        let mut right_sides = Vec::new();
        let mut b_denominators = Vec::new();
        for Wanted { roots, base } in &wanted {
            let b = monic(roots, hypersurface.operator_variables());
            let (b, denominator) = clear_denominators(b.terms());
            right_sides.push(RightSide { b, base: base.primitive().integral() });
            b_denominators.push(denominator);
        }
        let Image { shape: powers, polynomials } = lift(&Cofactors { plan, right_sides }, budget)?;
        // The engine's f is a multiple of the caller's.
        let multiple = Rational::from(hypersurface.primitive.leading_coefficient())
            / hypersurface.f.terms().leading_coefficient();
        let mut equations = Vec::new();
        for (at, (Wanted { roots, base }, terms)) in wanted.into_iter().zip(polynomials).enumerate()
        {
            let scale = multiple.clone() / &b_denominators[at];
            let operator = Polynomial::from_iter(terms).scaled(&scale);
            let base = base.primitive();
            let denominator =
                (0..powers[at]).try_fold(base.to_one(), |a, _| a.times_within(&base, budget))?;
            equations.push(Self { roots, operator, denominator });
        }
        Ok(equations)
    }

    /// Applies the operator to f^(s+1), by the chain rule and in exact arithmetic.
    pub(super) fn check(&self, hypersurface: &Hypersurface, budget: &Budget) -> Result<()> {
        budget.report("checking the operator", 0, None);
        let n = hypersurface.n;
        let f = hypersurface.f.resized(n + 1);
        let mut coefficients = self.coefficients_of_derivatives(hypersurface);
        let order = coefficients.keys().map(Monomial::degree).fold(1, u64::max);
        // At each level, these stand before f^(s + 1 - level): the derivatives of that order, and
        // the difference of the two sides so far.
        let mut derivatives = BTreeMap::from([(Monomial::one(n), f.to_one())]);
        let mut difference = Polynomial::default();
        for level in 0..=order {
            difference = difference.times_within(&f, budget)?;
            if level == 1 {
                let right = self.denominator.resized(n + 1).times(&monic(&self.roots, n + 1));
                difference = difference.minus(&right);
            }
            let exponent = s_plus((1 - level as i64).into(), n + 1);
            let mut higher = BTreeMap::new();
            for (dx, g) in &derivatives {
                if let Some(terms) = coefficients.remove(dx) {
                    let term = Polynomial::from_iter(terms).times_within(g, budget)?;
                    difference = difference.plus(&term);
                }
                // Each derivative is reached once, through its last variable.
                let last = dx.support().next_back().unwrap_or(0);
                for i in last..n {
                    let next = dx.times_variable(i);
                    let leads_to = |goal: &Monomial| goal[..i] == next[..i] && goal[i] >= next[i];
                    if coefficients.keys().any(leads_to) {
                        let of_power = f.derivative(i).times(&exponent).times_within(g, budget)?;
                        let of_factor = g.derivative(i).times_within(&f, budget)?;
                        higher.insert(next, of_power.plus(&of_factor));
                    }
                }
            }
            derivatives = higher;
        }
        if !difference.is_zero() || !coefficients.is_empty() {
            return Err(Error::internal("the operator failed its exact check"));
        }
        Ok(())
    }

    /// For each monomial in dx, its coefficient in x and s.
    fn coefficients_of_derivatives(
        &self,
        hypersurface: &Hypersurface,
    ) -> BTreeMap<Monomial, Terms<Rational>> {
        let n = hypersurface.n;
        let mut coefficients: BTreeMap<Monomial, Terms<Rational>> = BTreeMap::new();
        for (monomial, c) in self.operator.terms() {
            let in_x_and_s = monomial.resized(n + 1).with_exponent(n, monomial[hypersurface.s()]);
            let dx = monomial[hypersurface.derivatives()].into();
            coefficients.entry(dx).or_default().push((in_x_and_s, c.clone()));
        }
        coefficients
    }
}
