//! The function field of an irreducible variety of parameters: a finite extension of the rational
//! functions in the free parameters.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::family::poles;
use super::nested::nested_by;
use crate::algebra::extensions::finite::{Element, Extension};
use crate::algebra::extensions::rational_functions::{Fraction, RationalFunctions};
use crate::algebra::extensions::variety::Variety;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::IndependentSet;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::evaluate;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// A variety is simple if no equation has a higher degree.
const SIMPLE_DEGREE: u64 = 3;

pub type Function = Element<RationalFunctions>;

/// How the functions on a variety are written.
#[derive(Clone, Copy)]
enum Form {
    /// Reduced modulo the prime, with denominators in the free parameters alone. This is unique and
    /// short on a simple variety. But the denominators are norms, which also vanish on the conjugates
    /// of a pole, and those would become strata of ever higher degree.
    Reduced,
    /// As the quotients of polynomials in all the parameters that the elimination leads to.
    Unreduced,
}

/// A variety, with the form that its functions are to have.
pub struct Functions<'a> {
    ring: &'a PolynomialRing<'a>,
    prime: &'a Ideal,
    free: IndependentSet,
    form: Form,
}

impl<'a> Functions<'a> {
    pub fn on(prime: &'a Ideal, ring: &'a PolynomialRing<'a>) -> Result<Self> {
        let is_simple = prime.leading_monomials().all(|lead| lead.degree() <= SIMPLE_DEGREE);
        let (form, free) = if is_simple || ring.dimension(prime)? == Some(0) {
            (Form::Reduced, ring.simplest_free_variables(prime)?)
        } else {
            (Form::Unreduced, ring.free_variables(prime)?)
        };
        Ok(Self { ring, prime, free, form })
    }

    /// Does some work over their field.
    pub fn with<T>(
        &self,
        work: impl FnOnce(&FunctionField) -> Result<T>,
        budget: &Budget,
    ) -> Result<T> {
        let Self { ring, prime, free, .. } = self;
        let m = ring.variables();
        match self.form {
            Form::Reduced => {
                work(&FunctionField::new(&RationalFunctions::new(m), prime, free, budget)?)
            }
            Form::Unreduced => {
                let variety = Variety::new(ring.order(), prime.basis(), free, budget)?;
                let base = RationalFunctions::on(variety, m);
                let all = IndependentSet::all(m);
                work(&FunctionField::new(&base, &Ideal::default(), &all, budget)?)
            }
        }
    }
}

pub struct FunctionField<'a> {
    pub field: Extension<'a, RationalFunctions>,
    free: &'a IndependentSet,
}

impl<'a> FunctionField<'a> {
    pub fn new(
        base: &'a RationalFunctions,
        prime: &Ideal,
        free: &'a IndependentSet,
        budget: &Budget,
    ) -> Result<Self> {
        let m = base.variables();
        let mut equations: Vec<_> =
            prime.generators().iter().map(|g| over_base(base, free, g)).collect();
        for parameter in free.free() {
            // A free parameter is equal to its own coefficient.
            equations.push(vec![
                (Monomial::variable(m, parameter), base.one()),
                (Monomial::one(m), base.polynomial(-Polynomial::variable(m, parameter))),
            ]);
        }
        Ok(Self { field: Extension::new(base, m, &equations, budget)?, free })
    }

    /// Polynomials in the variables and then the parameters, as those in the variables.
    pub fn specialise(&self, polynomials: &[Polynomial]) -> Vec<Terms<Function>> {
        polynomials.iter().map(|polynomial| self.specialise_one(polynomial)).collect()
    }

    pub fn specialise_one(&self, polynomial: &Polynomial) -> Terms<Function> {
        let groups = nested_by(polynomial, &|monomial| {
            let (variables, parameters) =
                monomial.split_at(monomial.len() - self.field.base().variables());
            (variables.into(), parameters.into())
        });
        let terms = groups.into_iter().map(|(monomial, c)| (monomial, self.value_of(&c)));
        terms.filter(|(_, c)| !self.field.is_zero(c)).collect()
    }

    /// A polynomial in the parameters, as a function on the variety.
    pub fn value_of(&self, polynomial: &Polynomial) -> Function {
        let terms = over_base(self.field.base(), self.free, polynomial).into_iter();
        let terms: Vec<_> = terms.map(|(dependent, c)| (dependent, self.field.embed(c))).collect();
        evaluate(&self.field, &terms, self.field.generators())
    }

    /// With each coefficient as one fraction in all the parameters.
    pub fn to_fractions(&self, polynomials: Vec<Terms<Function>>) -> Vec<Terms<Fraction>> {
        let convert = |terms: Terms<Function>| {
            terms.into_iter().map(|(monomial, c)| (monomial, self.to_fraction(&c))).collect()
        };
        polynomials.into_iter().map(convert).collect()
    }

    pub fn to_fraction(&self, function: &Function) -> Fraction {
        let part = |(monomial, c): (Monomial, Rc<Fraction>)| Fraction {
            numerator: c.numerator.map_monomials(|other| other.times(&monomial)),
            denominator: c.denominator.clone(),
        };
        let parts = self.field.to_terms(function).into_iter().map(part);
        let sum = parts.reduce(|total, next| total.plus(&next));
        sum.unwrap_or_else(|| Fraction::clone(&self.field.base().zero()))
    }

    /// The irreducible polynomials off whose zeros every inverse that was taken is defined.
    pub fn pivots(&self) -> Result<BTreeSet<Polynomial>> {
        poles(self.field.inverses().iter().flatten().map(|(_, c)| &**c).collect())
    }
}

/// A polynomial in the parameters, as one in the dependent ones.
fn over_base(
    base: &RationalFunctions,
    free: &IndependentSet,
    polynomial: &Polynomial,
) -> Terms<Rc<Fraction>> {
    let groups = nested_by(polynomial, &|m| (free.dependent_part(m), free.free_part(m)));
    groups.into_iter().map(|(monomial, c)| (monomial, base.polynomial(c))).collect()
}
