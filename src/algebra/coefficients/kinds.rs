//! The choice among the fields, and computations that run over whichever it is.

use rug::{Integer, Rational};

use super::number_field::{NumberField, flattened, specialised};
use crate::algebra::fields::field::{Field, PrimeField, Rationals};
use crate::algebra::fields::opaque::{Opaque, hide_all, reveal_terms};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::rational_image;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Coefficients {
    #[default]
    Rationals,
    Numbers(NumberField),
    /// The integers modulo a prime below 2^62.
    Modulo(u64),
}

/// A computation on polynomials over any field. Its answer must be unique, as a `Computation`'s is.
pub trait OverField: Sync {
    type Shape: PartialEq + Send + Sync;

    /// As a `Computation`'s. It counts over Q only.
    const LEARNS_FIRST: bool = false;

    fn run<F: Field>(
        &self,
        field: &F,
        polynomials: Vec<Terms<F::Elem>>,
        budget: &Budget,
    ) -> Result<Image<Self::Shape, F::Elem>>;
}

/// A computation with its polynomials, in so many variables and then the field's generators.
pub(super) struct WithValues<'a, C> {
    pub computation: &'a C,
    pub variables: usize,
    pub polynomials: &'a [Polynomial],
}

impl<C: OverField> WithValues<'_, C> {
    /// With these values for the generators.
    pub fn run_with<F: Field>(
        &self,
        field: &F,
        values: &[F::Elem],
        budget: &Budget,
    ) -> Result<Image<C::Shape, F::Elem>> {
        let image = |f: &Polynomial| specialised(field, f.terms(), self.variables, values, budget);
        let polynomials = self.polynomials.iter().map(image).collect::<Result<_>>()?;
        self.computation.run(field, polynomials, budget)
    }

    fn modulo<F: Field>(
        &self,
        field: &F,
        prime: u64,
        budget: &Budget,
    ) -> Result<Image<C::Shape, Rational>>
    where
        F::Elem: Into<u64>,
    {
        let Image { shape, polynomials } = self.run_with(field, &[], budget)?;
        let polynomials = polynomials.into_iter().map(|terms| representatives(terms, prime));
        Ok(Image { shape, polynomials: polynomials.collect() })
    }
}

/// Over Q, which has no generators.
impl<C: OverField> Computation for WithValues<'_, C> {
    type Shape = C::Shape;

    const LEARNS_FIRST: bool = C::LEARNS_FIRST;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<C::Shape, F::Elem>> {
        self.run_with(field, &[], budget)
    }
}

/// Runs over the number field's image over each field that lifting asks for.
struct InExtension<'a, C> {
    computation: WithValues<'a, C>,
    numbers: &'a NumberField,
}

impl<C: OverField> Computation for InExtension<'_, C> {
    type Shape = C::Shape;

    fn run<F: Field>(&self, base: &F, budget: &Budget) -> Result<Image<C::Shape, F::Elem>> {
        let field = self.numbers.over(base, budget)?;
        let generators = hide_all(field.generators());
        let Image { shape, polynomials } =
            self.computation.run_with(&Opaque::new(&field), &generators, budget)?;
        let flat = |terms| flattened(&field, &reveal_terms(terms), self.numbers.generators);
        Ok(Image { shape, polynomials: polynomials.into_iter().map(flat).collect() })
    }
}

/// Below this much work, exact arithmetic is about as quick as lifting.
pub(super) const EXACT_WORK: u64 = 2_000_000;

impl Coefficients {
    /// How many variables stand for the field's generators.
    pub fn generators(&self) -> usize {
        if let Self::Numbers(numbers) = self { numbers.generators } else { 0 }
    }

    /// `None` in positive characteristic.
    pub fn number_field(&self) -> Option<NumberField> {
        match self {
            Self::Rationals => Some(NumberField::default()),
            Self::Numbers(numbers) => Some(numbers.clone()),
            Self::Modulo(_) => None,
        }
    }

    /// Runs the computation on polynomials in so many variables.
    pub fn compute<C: OverField>(
        &self,
        computation: &C,
        variables: usize,
        polynomials: &[Polynomial],
        verifier: &Verifier,
        budget: &Budget,
    ) -> Result<Image<C::Shape, Rational>> {
        let computation = WithValues { computation, variables, polynomials };
        match self {
            Self::Rationals => verifier.exact_or_lifted(&computation, EXACT_WORK, budget),
            Self::Numbers(numbers) => {
                verifier.exact_or_lifted(&InExtension { computation, numbers }, EXACT_WORK, budget)
            }
            Self::Modulo(_) => self.exactly(computation, budget),
        }
    }

    /// In the field itself, with no lifting.
    pub(super) fn exactly<C: OverField>(
        &self,
        computation: WithValues<C>,
        budget: &Budget,
    ) -> Result<Image<C::Shape, Rational>> {
        match self {
            Self::Rationals => computation.run(&Rationals, budget),
            Self::Numbers(numbers) => InExtension { computation, numbers }.run(&Rationals, budget),
            &Self::Modulo(prime) if prime < 1 << 31 => {
                computation.modulo(&SmallField::new(prime as u32), prime, budget)
            }
            &Self::Modulo(prime) => computation.modulo(&PrimeField::new(prime), prime, budget),
        }
    }

    /// Modulo a prime, with the integers nearest to 0 for coefficients; `None` if the prime divides a
    /// denominator. Over the other fields, the polynomial itself.
    pub fn reduced(&self, polynomial: &Polynomial) -> Option<Polynomial> {
        let Self::Modulo(prime) = *self else { return Some(polynomial.clone()) };
        let field = PrimeField::new(prime);
        let is_defined = polynomial.terms().iter().all(|(_, c)| field.integer(c.denom()) != 0);
        is_defined.then(|| {
            representatives(rational_image(&field, polynomial.terms()), prime).into_iter().collect()
        })
    }

    /// One polynomial for all its multiples by numbers of the prime field. Modulo p, to make it
    /// primitive as over Q would turn p*x into x.
    pub fn up_to_scale(&self, polynomial: &Polynomial) -> Polynomial {
        let Self::Modulo(prime) = *self else { return polynomial.primitive() };
        let field = PrimeField::new(prime);
        let mut terms = rational_image(&field, polynomial.terms());
        let scale = terms.last().map_or(1, |(_, last)| field.inverse(last));
        terms.iter_mut().for_each(|(_, c)| *c = field.mul(c, &scale));
        representatives(terms, prime).into_iter().collect()
    }
}

/// The integers nearest to 0.
fn representatives(terms: Terms<impl Into<u64>>, prime: u64) -> Terms<Rational> {
    let nearest =
        |residue: u64| Integer::from(residue) - if residue > prime / 2 { prime } else { 0 };
    terms
        .into_iter()
        .map(|(monomial, residue)| (monomial, nearest(residue.into()).into()))
        .collect()
}
