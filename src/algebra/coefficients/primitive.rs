//! A primitive element of a number field over a subfield, and the generators as polynomials in it.

use super::kinds::EXACT_WORK;
use super::number_field::{NumberField, joined};
use crate::algebra::extensions::finite::{Element, Extension};
use crate::algebra::fields::field::Field;
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::linear::span::{Insertion, Span};
use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{evaluate, from_monomial, negated};
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// These are polynomials in the element t, and then in the subfield's generators.
pub struct PrimitiveElement {
    /// Monic.
    pub minimal_polynomial: Polynomial,
    /// Each generator that is not the subfield's.
    pub generators: Vec<Polynomial>,
}

impl NumberField {
    /// The subfield's generators are the last ones. The element is the first of the others that
    /// serves, or else a combination of them. The relations need only generate a radical ideal.
    pub fn primitive_element(
        &self,
        subfield: &NumberField,
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<PrimitiveElement> {
        let image =
            verifier.exact_or_lifted(&Search { field: self, subfield }, EXACT_WORK, budget)?;
        let mut generators: Vec<Polynomial> =
            image.polynomials.into_iter().map(Polynomial::from_iter).collect();
        Ok(PrimitiveElement { minimal_polynomial: generators.remove(0), generators })
    }
}

struct Search<'a> {
    field: &'a NumberField,
    subfield: &'a NumberField,
}

impl Computation for Search<'_> {
    type Shape = ();

    fn run<F: Field>(&self, base: &F, budget: &Budget) -> Result<Image<(), F::Elem>> {
        let field = self.field.over(base, budget)?;
        let subfield = self.subfield.over(base, budget)?;
        let (own, shared) =
            field.generators().split_at(self.field.generators - self.subfield.generators);
        let basis = SubfieldBasis::new(&field, &subfield, shared);

        // Only finitely many of these combinations fail.
        let combination = |c: u32| {
            let c = field.integer(&c.into());
            own.iter().rev().fold(field.zero(), |sum, generator| field.mul_add(&sum, &c, generator))
        };
        for element in own.iter().cloned().chain((1..).map(combination)) {
            if let Some(polynomials) = basis.polynomials_in(&field, &element, own, budget)? {
                return Ok(Image { shape: (), polynomials });
            }
        }
        unreachable!("the candidates never end")
    }
}

/// A basis of the subfield over the base, from 1.
struct SubfieldBasis<F: Field> {
    /// In the subfield's generators.
    monomials: Vec<Monomial>,
    /// Their values in the field.
    elements: Vec<Element<F>>,
}

impl<F: Field> SubfieldBasis<F> {
    /// `generators` are the subfield's, in the field.
    fn new(field: &Extension<F>, subfield: &Extension<F>, generators: &[Element<F>]) -> Self {
        let monomials: Vec<Monomial> =
            subfield.basis().iter().map(|monomial| monomial.resized(generators.len())).collect();
        let value = |monomial: &Monomial| {
            evaluate(field, &from_monomial(field, monomial.clone()), generators)
        };
        Self { elements: monomials.iter().map(value).collect(), monomials }
    }

    /// The element's minimal polynomial, then each of `wanted`; `None` if it is not primitive.
    fn polynomials_in(
        &self,
        field: &Extension<F>,
        element: &Element<F>,
        wanted: &[Element<F>],
        budget: &Budget,
    ) -> Result<Option<Vec<Terms<F::Elem>>>> {
        let degree = field.degree() / self.elements.len();
        let mut span = Span::new(field.base(), budget);
        let mut power = field.one();
        for _ in 0..degree {
            for factor in &self.elements {
                budget.spend(cost::ROW + field.cost(&power) * field.degree())?;
                if let Insertion::Combination(_) =
                    span.insert_or_express(&field.mul(&power, factor))?
                {
                    return Ok(None);
                }
            }
            power = field.mul(&power, element);
        }
        let as_terms = |combination: SparseVector<F::Elem>| -> Terms<F::Elem> {
            let size = self.monomials.len() as u32;
            let monomial =
                |place: u32| joined(&[place / size], &self.monomials[(place % size) as usize]);
            combination.into_iter().map(|(place, c)| (monomial(place), c)).collect()
        };
        let mut minimal = negated(field.base(), &as_terms(span.express(&power)?));
        minimal.push((joined(&[degree as u32], &self.monomials[0]), field.base().one()));
        let mut polynomials = vec![minimal];
        for generator in wanted {
            polynomials.push(as_terms(span.express(generator)?));
        }
        Ok(Some(polynomials))
    }
}
