//! A generic stalk of a partial Fourier transform, and what operators become in it.

use hashbrown::HashMap;

use super::echelon::Term;
use super::numbering::Numbering;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, evaluate};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// A product with f raises only the degree in x, so the derivatives across a slice count for more.
/// On arrangements in four variables this saves nine tenths of the work.
const DERIVATIVE_WEIGHT: u32 = 2;

/// The functor that divides a module by the images of x_i - c_i for the variables of a slice, and
/// of dx_i - c_i for the others. It takes D[s] to K[z, s], where z_i is the other one of x_i, dx_i.
pub struct Stalk<'a> {
    pub field: &'a SmallField,
    /// Whether each variable is fixed.
    pub slice: Vec<bool>,
    /// The random c_i.
    pub values: Vec<u32>,
}

impl<'a> Stalk<'a> {
    pub fn random(field: &'a SmallField, slice: Vec<bool>) -> Self {
        let values = slice.iter().map(|_| rand::random_range(1..field.prime())).collect();
        Self { field, slice, values }
    }

    pub fn variables(&self) -> usize {
        self.slice.len()
    }

    pub fn is_whole_space(&self) -> bool {
        !self.slice.contains(&true)
    }

    /// The degrees of the z_i.
    pub fn weights(&self) -> Vec<u32> {
        self.slice.iter().map(|&is_fixed| if is_fixed { DERIVATIVE_WEIGHT } else { 1 }).collect()
    }

    /// A polynomial in x and further variables, with the slice's variables at their values.
    pub fn restrict(&self, polynomial: &[(Monomial, u32)]) -> Terms<u32> {
        let restrict = |(monomial, c): &(Monomial, u32)| {
            let mut fixed = Monomial::one(self.variables());
            let mut rest = monomial.clone();
            for i in (0..self.variables()).filter(|&i| self.slice[i]) {
                fixed[i] = std::mem::take(&mut rest[i]);
            }
            (rest, evaluate(self.field, &[(fixed, *c)], &self.values))
        };
        collect(self.field, polynomial.iter().map(restrict))
    }

    /// Moves the specialised variables of an operator in x, dx, s to the left, by Leibniz's rule.
    pub fn transform(&self, operator: &[(Monomial, u32)], budget: &Budget) -> Result<Transform> {
        let field = self.field;
        let n = self.variables();
        // In place of a specialised variable's exponent, the number of commutators taken.
        let mut terms = operator.to_vec();
        for (i, &value) in self.values.iter().enumerate() {
            let specialised = if self.slice[i] { i } else { n + i };
            let commutator = if self.slice[i] { field.one() } else { field.minus_one() };
            let mut expansions: HashMap<u32, Vec<u32>> = HashMap::new();
            let mut expanded = Vec::new();
            for (monomial, c) in &terms {
                let exponent = monomial[specialised];
                budget.spend(cost::TERM * (1 + exponent as usize))?;
                let expansion = expansions
                    .entry(exponent)
                    .or_insert_with(|| binomial_expansion(field, value, commutator, exponent));
                for (taken, factor) in (0..).zip(&*expansion) {
                    expanded
                        .push((monomial.with_exponent(specialised, taken), field.mul(c, factor)));
                }
            }
            terms = collect(field, expanded);
        }

        let weights = self.weights();
        let mut transform = Transform { degree: 0, terms: Vec::new(), places: Vec::new() };
        for (monomial, value) in terms {
            let power = monomial[2 * n];
            let mut degree = i64::from(power);
            for i in 0..n {
                let (x, dx) = (monomial[i], monomial[n + i]);
                let place = if self.slice[i] {
                    Place { passed: 0, commutators: x, kept: dx }
                } else {
                    Place { passed: x, commutators: dx, kept: 0 }
                };
                let gain = i64::from(place.passed + place.kept) - i64::from(place.commutators);
                degree += gain * i64::from(weights[i]);
                transform.places.push(place);
            }
            transform.degree = transform.degree.max(degree.max(0) as u32);
            transform.terms.push(InS { power, value });
        }
        Ok(transform)
    }
}

/// The coefficients of (constant + slope X)^exponent.
fn binomial_expansion(field: &SmallField, constant: u32, slope: u32, exponent: u32) -> Vec<u32> {
    let ratio = field.mul(&slope, &field.inverse(&constant));
    let mut coefficient = evaluate(field, &[(Monomial::power(1, 0, exponent), 1)], &[constant]);
    let mut coefficients = vec![coefficient];
    for k in 1..=exponent {
        let step = field.mul(&(exponent + 1 - k), &field.inverse(&k));
        coefficient = field.mul(&coefficient, &field.mul(&step, &ratio));
        coefficients.push(coefficient);
    }
    coefficients
}

/// What a term does to a power of one z_i: it multiplies by z_i^passed, differentiates
/// `commutators` times, and multiplies by z_i^kept.
struct Place {
    passed: u32,
    commutators: u32,
    kept: u32,
}

/// `value * s^power`.
struct InS {
    power: u32,
    value: u32,
}

/// An operator P, as the map that takes a monomial m in z to the class of m P.
pub struct Transform {
    /// By how much at most it raises the degree.
    pub degree: u32,
    terms: Vec<InS>,
    /// For each term, one for each variable.
    places: Vec<Place>,
}

impl Transform {
    pub fn length(&self) -> usize {
        self.terms.len()
    }

    pub fn apply(
        &self,
        field: &SmallField,
        monomial: &[u32],
        numbering: &Numbering,
        budget: &Budget,
    ) -> Result<Vec<Term>> {
        budget.spend(cost::TERM * self.terms.len())?;
        let mut vector = Vec::with_capacity(self.terms.len());
        let mut exponents = monomial.to_vec();
        let terms = self.terms.iter().zip(self.places.chunks_exact(monomial.len()));
        'terms: for (&InS { power, mut value }, places) in terms {
            for ((exponent, before), place) in exponents.iter_mut().zip(monomial).zip(places) {
                let raised = before + place.passed;
                let Some(lowered) = raised.checked_sub(place.commutators) else { continue 'terms };
                value = (lowered + 1..=raised).fold(value, |value, e| field.mul(&value, &e));
                *exponent = lowered + place.kept;
            }
            vector.push(Term { column: numbering.number(&exponents), power, value });
        }
        Ok(vector)
    }
}
