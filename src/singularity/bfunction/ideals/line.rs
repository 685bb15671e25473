//! The module D[s]/I on a random line s_j = a_j + t, modulo a prime.
//!
//! The line meets each hyperplane of the ideal in a generic point, and nothing of higher codimension.
//! So there it is a matter of one exponent t, with a root for each hyperplane.

use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::{Basis, Generators, minimal_polynomial};
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{collect, evaluate, from_monomial, image, shifted};
use crate::algebra::polynomials::univariate::to_dense;
use crate::algebra::roots::{FieldRoot, RootField};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::hypersurface::Hypersurface;
use crate::singularity::bfunction::supports::Module;

pub struct Line {
    pub field: SmallField,
    /// The a_j.
    pub base: Vec<u32>,
    /// It has the one exponent t.
    hypersurface: Hypersurface,
    /// Of I on the line.
    generators: Generators<SmallField>,
    /// Of the minimal polynomial of t.
    pub roots: Vec<FieldRoot<u32>>,
    /// That polynomial's degree, which also counts the roots outside the field.
    pub degree: u64,
}

impl Line {
    /// From generators of I, for the hypersurface with several exponents.
    pub fn new(
        field: SmallField,
        base: Vec<u32>,
        several: &Hypersurface,
        generators: &[Terms<u32>],
        budget: &Budget,
    ) -> Result<Self> {
        let hypersurface = several.on_a_line();
        let t = hypersurface.s();
        let on_line = |generator: &Terms<u32>| {
            let mut terms = generator.clone();
            for (s, a) in several.exponents().zip(&base) {
                terms = shifted(&field, &terms, s, a, budget)?;
            }
            let in_t = |m: Monomial| m.resized(t + 1).with_exponent(t, m[t..].iter().sum());
            Ok(collect(&field, terms.into_iter().map(|(monomial, c)| (in_t(monomial), c))))
        };
        let generators: Vec<_> = generators.iter().map(on_line).collect::<Result<_>>()?;
        let ring = hypersurface.operators();
        let basis = Basis::complete(&field, &ring, &generators, budget)?.reduced(|_| true)?;
        let element = from_monomial(&field, Monomial::variable(t + 1, t));
        let b = minimal_polynomial(&field, &ring, &basis, &element, budget)?;
        let roots = field.roots(&to_dense(&field, &b, 0))?;
        let degree = b.leading_monomial().degree();
        Ok(Self { field, base, hypersurface, generators, roots, degree })
    }

    /// The root at which the line meets a hyperplane, if there is one.
    pub fn root_on(&self, hyperplane: &Polynomial) -> Option<&FieldRoot<u32>> {
        let field = &self.field;
        let equation = image(field, &hyperplane.integral());
        self.roots.iter().find(|root| {
            let point: Vec<u32> =
                self.base.iter().map(|a| field.mul_add(a, &1, &root.value)).collect();
            evaluate(field, &equation, &point) == 0
        })
    }

    /// For j from 0, the ideal of where the root's multiplicity exceeds j.
    pub fn supports(
        &self,
        root: &FieldRoot<u32>,
        budget: &Budget,
    ) -> Result<Vec<Generators<SmallField>>> {
        let Self { field, hypersurface, generators, .. } = self;
        Module { field, hypersurface, generators, budget }
            .first_supports(&root.value, root.multiplicity)
    }
}
