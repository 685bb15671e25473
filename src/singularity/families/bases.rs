//! Gröbner bases in rings that have the parameters for variables, in the forms that can be lifted.

use rug::{Integer, Rational};

use super::members::Members;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, Ring};
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{image, tagged};
use crate::algebra::polynomials::univariate::from_dense;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::bfunction::divide_out_contents;

/// Below this much work, exact arithmetic is quicker than lifting.
const EXACT_WORK: u64 = 2_000_000;

/// Says, from an element's leading monomial and that of one of its terms, whether the term is wanted.
pub type IsWanted<'a> = &'a (dyn Fn(&Monomial, &Monomial) -> bool + Sync);

/// The polynomial times the basis vector of this number.
pub fn in_component(module: &Ring, number: usize, polynomial: &Polynomial) -> Polynomial {
    tagged(polynomial.terms(), module.variables(), module.component(number)).into_iter().collect()
}

/// A left ideal or module.
pub struct System<'a> {
    ring: &'a Ring,
    generators: Vec<Terms<Integer>>,
}

/// What dividing by polynomials in s has made of a left ideal.
pub struct WithoutContents {
    /// In one variable. Its product with any of the `elements` lies in the ideal.
    pub removed: Polynomial,
    /// Ascending, each with its leading term first.
    pub elements: Vec<Terms<Rational>>,
}

impl<'a> System<'a> {
    pub fn new(ring: &'a Ring, generators: &[Polynomial]) -> Self {
        Self { ring, generators: generators.iter().map(Polynomial::integral).collect() }
    }

    /// The wanted terms of the reduced basis, ascending. Only those are lifted.
    pub fn part_of_basis(
        &self,
        is_wanted: IsWanted,
        members: &Members,
        budget: &Budget,
    ) -> Result<Vec<Terms<Rational>>> {
        let computation = PartOfBasis { system: self, is_wanted };
        Ok(members.ring.verifier().exact_or_lifted(&computation, EXACT_WORK, budget)?.polynomials)
    }

    /// The order must eliminate the variables before s. Only elements that are free of them are given.
    pub fn without_contents(&self, s: usize, members: &Members) -> Result<WithoutContents> {
        let computation = Contents { system: self, s };
        let found =
            members.ring.verifier().exact_or_lifted(&computation, EXACT_WORK, members.budget);
        let mut elements = found?.polynomials;
        let removed = elements.pop().unwrap_or_default().into_iter().collect();
        Ok(WithoutContents { removed, elements })
    }

    /// `None` if a term is lost, as it is in a few fields.
    fn images<F: Field>(&self, field: &F) -> Option<Generators<F>> {
        let whole =
            |g: &Terms<Integer>| Some(image(field, g)).filter(|terms| terms.len() == g.len());
        self.generators.iter().map(whole).collect()
    }
}

struct PartOfBasis<'a> {
    system: &'a System<'a>,
    is_wanted: IsWanted<'a>,
}

impl Computation for PartOfBasis<'_> {
    /// The leading monomials.
    type Shape = Vec<Monomial>;

    const LEARNS_FIRST: bool = true;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Self::Shape, F::Elem>> {
        let mut found = Image { shape: Vec::new(), polynomials: Vec::new() };
        let Some(generators) = self.system.images(field) else { return Ok(found) };
        let mut basis = Basis::complete(field, self.system.ring, &generators, budget)?;
        for mut element in basis.reduced(|_| true)? {
            let lead = element.leading_monomial().clone();
            element.retain(|(monomial, _)| (self.is_wanted)(&lead, monomial));
            found.shape.push(lead);
            found.polynomials.extend((!element.is_empty()).then_some(element));
        }
        Ok(found)
    }
}

/// Its last polynomial is the product of the contents.
struct Contents<'a> {
    system: &'a System<'a>,
    s: usize,
}

impl Computation for Contents<'_> {
    type Shape = ();

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<(), F::Elem>> {
        let mut polynomials = Vec::new();
        if let Some(generators) = self.system.images(field) {
            let basis = Basis::new(field, self.system.ring, &generators, budget)?;
            let (mut basis, removed) = divide_out_contents(field, basis, self.s, budget)?;
            polynomials = basis.reduced(|lead| lead.is_free_of(0..self.s))?;
            polynomials.push(from_dense(field, removed));
        }
        Ok(Image { shape: (), polynomials })
    }
}
