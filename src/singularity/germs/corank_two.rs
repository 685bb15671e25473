//! Arnold's determinator for a germ in two variables with no quadratic part.
//!
//! Where it asks in turn for the monomials that would make the germ exceptional, the Milnor number
//! answers: each of them fixes it, and without them it is larger.

use super::arnold::ArnoldType::{self, D, E, Exceptional, Series, T};
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, evaluate};
use crate::algebra::polynomials::univariate::repeated_part;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::jets::series::{
    Replacement, Substitution, coefficient, homogeneous_part, order,
};

/// The degree of the jet that decides, for this Milnor number.
pub fn decisive_degree(milnor_number: usize) -> u64 {
    match milnor_number {
        ..=9 => 4,
        10..=15 => 7,
        _ => 9,
    }
}

/// A jet in x and y.
pub struct PlaneJet<'a, F: Field> {
    pub field: &'a F,
    pub terms: Terms<F::Elem>,
    pub degree: u64,
    pub budget: &'a Budget,
}

/// The roots of highest multiplicity of a polynomial.
struct MostRepeated<E> {
    multiplicity: usize,
    /// Their mean, which is the root itself if there is only one.
    root: E,
}

impl<F: Field> PlaneJet<'_, F> {
    /// `socle_degree` is that of the Milnor algebra.
    pub fn classify(mut self, mu: usize, socle_degree: usize) -> Result<Option<ArnoldType>> {
        let Some(order @ (3 | 4)) = order(&self.terms) else { return Ok(None) };
        let multiplicity = self.straighten_tangent()?;
        Ok(match (order, multiplicity) {
            (3, 3) => self.with_triple_tangent(mu)?,
            (3, _) => Some(D(mu)),
            (_, 1) => Some(T([2, 4, 4])),
            // The socle of T2,p,q is y^q.
            (_, 2) => Some(T([2, mu - 1 - socle_degree, socle_degree])),
            (_, 3) => self.with_triple_and_simple_tangent(mu)?,
            _ => self.with_quadruple_tangent(mu),
        })
    }

    /// The 3-jet is x^3.
    fn with_triple_tangent(&mut self, mu: usize) -> Result<Option<ArnoldType>> {
        Ok(match mu {
            6..=8 => Some(E(mu)),
            _ if !self.straighten_branch(2, 0)? => Some(T([2, 3, mu - 4])),
            12..=14 => Some(E(mu)),
            _ if !self.straighten_branch(3, 0)? => Some(Series("J3", mu - 16)),
            18..=20 => Some(E(mu)),
            _ => None,
        })
    }

    /// The 4-jet is x^3 times another line.
    fn with_triple_and_simple_tangent(&mut self, mu: usize) -> Result<Option<ArnoldType>> {
        Ok(match mu {
            11..=13 => Some(Exceptional('Z', mu)),
            _ if !self.straighten_branch(2, 1)? => Some(Series("Z1", mu - 15)),
            17..=19 => Some(Exceptional('Z', mu)),
            _ => None,
        })
    }

    /// The 4-jet is x^4. After W12 and W13, the principal part is x^4 + b x^2 y^3 + c y^6.
    fn with_quadruple_tangent(&self, mu: usize) -> Option<ArnoldType> {
        let has = |exponents: [u32; 2]| {
            !self.field.is_zero(&coefficient(self.field, &self.terms, &exponents))
        };
        match mu {
            12 | 13 => Some(Exceptional('W', mu)),
            15 => Some(Series("W1", 0)),
            _ if has([0, 6]) => Some(Series("W#1", mu - 15)),
            _ if has([2, 3]) => Some(Series("W1", mu - 15)),
            17 | 18 => Some(Exceptional('W', mu)),
            _ => None,
        }
    }

    /// The highest multiplicity of a tangent line. If only one line has it, that becomes x = 0.
    pub fn straighten_tangent(&mut self) -> Result<usize> {
        let field = self.field;
        let order = order(&self.terms).unwrap_or(0);
        let cone = homogeneous_part(&self.terms, order);
        // First the x-axis must be no tangent. One of these slopes is not.
        let mut slopes = (0..=order).map(|slope| field.integer(&slope.into()));
        let slope = slopes
            .find(|slope| !field.is_zero(&evaluate(field, &cone, &[field.one(), slope.clone()])));
        self.add_to_variable(1, slope.expect("a form has no more roots than its degree"), [1, 0])?;
        let tangents = self.most_repeated(order as u32, 1, 0);
        self.add_to_variable(0, tangents.root, [0, 1])?;
        Ok(tangents.multiplicity)
    }

    /// Whether the principal part y^offset (x^3 + a x^2 y^k + b x y^2k + c y^3k) is y^offset times a
    /// cube. If so, it becomes y^offset x^3.
    fn straighten_branch(&mut self, k: u32, offset: u32) -> Result<bool> {
        let MostRepeated { multiplicity, root } = self.most_repeated(3, k, offset);
        if multiplicity == 3 {
            self.add_to_variable(0, root, [0, k])?;
        }
        Ok(multiplicity == 3)
    }

    /// Of the polynomial in x/y^k on the edge of the Newton polygon that begins at x^degree y^offset.
    fn most_repeated(&self, degree: u32, k: u32, offset: u32) -> MostRepeated<F::Elem> {
        let field = self.field;
        let on_edge = |i: u32| coefficient(field, &self.terms, &[i, k * (degree - i) + offset]);
        let mut repeated: Vec<F::Elem> = (0..=degree).map(on_edge).collect();
        let mut multiplicity = 1;
        while let common = repeated_part(field, &repeated)
            && common.len() > 1
        {
            repeated = common;
            multiplicity += 1;
        }
        let count = repeated.len() - 1;
        let divisor = field.mul(&repeated[count], &field.integer(&count.into()));
        MostRepeated {
            multiplicity,
            root: field.neg(&field.mul(&repeated[count - 1], &field.inverse(&divisor))),
        }
    }

    /// Puts `variable + c * monomial` in the variable's place.
    fn add_to_variable(&mut self, variable: usize, c: F::Elem, monomial: [u32; 2]) -> Result<()> {
        if self.field.is_zero(&c) {
            return Ok(());
        }
        let sum = [(Monomial::variable(2, variable), self.field.one()), (monomial[..].into(), c)];
        let mut replacements = [0, 1].map(Replacement::Variable);
        replacements[variable] = Replacement::Series(collect(self.field, sum));
        self.terms = Substitution::new(self.field, &replacements, 2, self.degree, self.budget)
            .apply(&self.terms)?;
        Ok(())
    }
}
