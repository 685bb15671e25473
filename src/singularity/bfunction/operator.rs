//! The operator P of the functional equation P f^(s+1) = a b(s) f^s.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::annihilator::plan_annihilator;
use super::factors::Plan;
use super::hypersurface::{Setting, variable};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::Basis;
use crate::algebra::lifting::{Computation, Image, lift};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms, clear_denominators};
use crate::algebra::polynomials::terms::{image, multiply, resized, scaled, shifted, tagged};
use crate::algebra::roots::Roots;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};

pub struct FunctionalEquation {
    /// In x, dx and s.
    pub operator: Polynomial,
    /// In x.
    pub denominator: Polynomial,
}

/// Finds P for the least power of `base` that will do as a. The shape is that power.
struct Cofactor {
    plan: Plan,
    b: Terms<Integer>,
    base: Terms<Integer>,
}

impl Computation for Cofactor {
    type Shape = u32;

    /// In D[s]^2, the pairs (P f modulo Ann f^s, P modulo Ann f^(s+1)) form a submodule. Reducing
    /// (a b, 0) by it leaves (0, -P).
    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<u32, F::Elem>> {
        let Plan { route, setting } = &self.plan;
        let (s, size) = (setting.s(), setting.s() + 3);
        let annihilator = route.generators(field, setting, None, budget)?;
        budget.report("finding the operator", 0, None);
        let ring = setting.operators().free_module(&[0, setting.degree], 1);
        let mut system = vec![
            [tagged(&setting.f_in(field, s + 1), size, s + 1), vec![variable(field, size, s + 2)]]
                .concat(),
        ];
        for generator in &annihilator {
            system.extend([
                tagged(generator, size, s + 1),
                tagged(&shifted(field, generator, s, &field.one(), budget)?, size, s + 2),
            ]);
        }
        let mut basis = Basis::complete(field, &ring, &system, budget)?;
        let (mut target, base) =
            (tagged(&image(field, &self.b), size, s + 1), resized(&image(field, &self.base), size));
        let mut power = 0;
        loop {
            let remainder = basis.normal_form(target)?;
            if remainder.iter().all(|(monomial, _)| monomial[s + 1] == 0) {
                let operator = scaled(field, &resized(&remainder, s + 1), &field.minus_one());
                return Ok(Image { shape: power, polynomials: vec![operator] });
            } else if self.base.iter().all(|(monomial, _)| monomial.is_one()) {
                return Err(Error::internal("the b-function has no operator"));
            }
            (target, power) = (multiply(field, &base, &remainder, budget)?, power + 1);
        }
    }
}

/// The monic polynomial with these roots, in the last of so many variables.
fn monic(roots: &Roots, variables: usize) -> Polynomial {
    let factor = |root: &Rational| {
        Polynomial::variable(variables, variables - 1)
            .minus(&Polynomial::constant(variables, root.clone()))
    };
    let factors = roots
        .iter()
        .flat_map(|(root, multiplicity)| std::iter::repeat_n(factor(root), *multiplicity as usize));
    factors
        .fold(Polynomial::constant(variables, 1.into()), |product, factor| product.times(&factor))
}

/// `base` must vanish wherever the local b-function does not divide the one with these roots.
pub fn functional_equation(
    f: &Polynomial,
    setting: &Setting,
    roots: &Roots,
    base: &Polynomial,
    budget: &Budget,
) -> Result<FunctionalEquation> {
    let (n, size) = (setting.n, setting.s() + 1);
    let equation = if roots.is_empty() {
        let (operator, denominator) = match f.as_constant() {
            Some(value) => {
                (Polynomial::constant(size, value.recip()), Polynomial::constant(n, 1.into()))
            }
            None => (Polynomial::constant(size, 1.into()), f.clone()),
        };
        FunctionalEquation { operator, denominator }
    } else {
        let (b, b_denominator) = clear_denominators(monic(roots, size).terms());
        let base = base.primitive();
        let cofactor = Cofactor {
            plan: plan_annihilator(setting, budget)?,
            b,
            base: clear_denominators(base.terms()).0,
        };
        let Image { shape: power, mut polynomials } = lift(&cofactor, budget)?;
        // The setting's f is a multiple of the caller's.
        let scale = Rational::from(&setting.f[0].1) / &f.terms()[0].1 / b_denominator;
        let denominator = (0..power)
            .try_fold(Polynomial::constant(n, 1.into()), |a, _| a.times_within(&base, budget))?;
        FunctionalEquation {
            operator: Polynomial::from_iter(polynomials.swap_remove(0)).scaled(&scale),
            denominator,
        }
    };
    budget.report("checking the operator", 0, None);
    if !equation.holds(f, roots, n, budget)? {
        return Err(Error::internal("the operator failed its exact check"));
    }
    Ok(equation)
}

impl FunctionalEquation {
    /// Applies the operator to f^(s+1), by the chain rule and in exact arithmetic.
    fn holds(&self, f: &Polynomial, roots: &Roots, n: usize, budget: &Budget) -> Result<bool> {
        let mut coefficients: BTreeMap<Monomial, Terms<Rational>> = BTreeMap::new();
        for (monomial, c) in self.operator.terms() {
            let in_x_and_s = monomial.resized(n + 1).with_exponent(n, monomial[2 * n]);
            coefficients
                .entry(monomial[n..2 * n].into())
                .or_default()
                .push((in_x_and_s, c.clone()));
        }
        let (f, order) =
            (f.resized(n + 1), coefficients.keys().map(Monomial::degree).max().unwrap_or(0).max(1));
        // At each level, these times f^(s + 1 - level): the derivatives of that order, the sum so
        // far, and the right-hand side.
        let mut derivatives =
            BTreeMap::from([(Monomial::one(n), Polynomial::constant(n + 1, 1.into()))]);
        let mut sum = Polynomial::default();
        let right = self.denominator.resized(n + 1).times(&monic(roots, n + 1));
        for level in 0..=order {
            sum = sum.times_within(&f, budget)?;
            if level == 1 {
                sum = sum.minus(&right);
            }
            let exponent = Polynomial::variable(n + 1, n)
                .plus(&Polynomial::constant(n + 1, (1 - level as i64).into()));
            let mut higher = BTreeMap::new();
            for (b, g) in &derivatives {
                if let Some(terms) = coefficients.remove(b) {
                    sum = sum.plus(&Polynomial::from_iter(terms).times_within(g, budget)?);
                }
                for i in b.iter().rposition(|&e| e > 0).unwrap_or(0)..n {
                    let next = b.times_variable(i);
                    if coefficients
                        .keys()
                        .any(|wanted| wanted[..i] == next[..i] && wanted[i] >= next[i])
                    {
                        let chain = f.derivative(i).times(&exponent).times_within(g, budget)?;
                        higher.insert(next, chain.plus(&g.derivative(i).times_within(&f, budget)?));
                    }
                }
            }
            derivatives = higher;
        }
        Ok(sum.is_zero() && coefficients.is_empty())
    }
}
