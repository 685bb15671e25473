//! The local algebra of a system at one zero of a prime, over that point's field.

use super::classes::Class;
use super::residue_class::residue_class;
use super::system::{AtPrime, Size};
use crate::algebra::extensions::finite::{Element, Extension};
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::staircase::summits_of;
use crate::algebra::polynomials::terms::{centred, rational_image};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::cohomology::{Dual, dual_over_extension};

pub struct LocalAlgebra<'a, F: Field> {
    pub field: Extension<'a, F>,
    /// The prime's basis.
    pub prime: Vec<Terms<F::Elem>>,
    /// The system, centred on the point.
    generators: Vec<Terms<Element<F>>>,
    dual: Dual<Element<F>>,
    /// The head terms of the classes, from 1.
    heads: Vec<Monomial>,
    budget: &'a Budget,
}

impl<'a, F: Field> LocalAlgebra<'a, F> {
    pub fn new(base: &'a F, at: &AtPrime, budget: &'a Budget) -> Result<Self> {
        let variables = at.system.variables;
        let prime: Vec<_> = at.prime.basis().iter().map(|g| rational_image(base, g)).collect();
        let field = Extension::new(base, variables, &prime, budget)?;
        let generators = at.system.generators.iter().map(|g| centred_on_point(&field, g, budget));
        let generators: Vec<_> = generators.collect::<Result<_>>()?;
        let dual = dual_over_extension(
            &field,
            generators.clone(),
            &Order::dual_deglex(variables),
            budget,
        )?
        .ok_or_else(|| Error::internal("a zero is not isolated"))?;
        let heads = dual.standard_monomials(budget)?;
        Ok(Self { field, prime, generators, dual, heads, budget })
    }

    pub fn size(&self) -> Size {
        Size { points: self.field.degree(), multiplicity: self.heads.len() }
    }

    /// The reduced basis of the classes that the system kills.
    pub fn classes(&self) -> Result<Vec<Class<F>>> {
        self.dual.classes(&self.field, &self.heads, self.budget)
    }

    /// Classes whose multiples span all the others.
    pub fn generating_classes(&self) -> Result<Vec<Class<F>>> {
        self.dual.classes(&self.field, &summits_of(&self.heads, self.budget)?, self.budget)
    }

    /// [1/(f_1...f_n)] at the point, sorted by exponent vector, from `classes`.
    pub fn residue_class(&self, classes: &[Class<F>]) -> Result<Class<F>> {
        residue_class(&self.field, &self.generators, classes, self.budget)
    }
}

/// In coordinates centred on the point that the field's generators make.
pub fn centred_on_point<F: Field>(
    field: &Extension<F>,
    polynomial: &Polynomial,
    budget: &Budget,
) -> Result<Terms<Element<F>>> {
    let terms = rational_image(field.base(), polynomial.terms()).into_iter();
    let terms = terms.map(|(monomial, c)| (monomial, field.embed(c))).collect();
    centred(field, terms, field.generators(), budget)
}
