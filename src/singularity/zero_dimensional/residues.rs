//! Grothendieck residues: a numerator paired with the class [1/(f_1...f_n)].

use rug::Rational;

use super::local_algebra::{LocalAlgebra, centred_on_point};
use super::system::{AtPrime, Size, System, Zeros};
use crate::algebra::fields::field::Field;
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::leading::coefficients;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::verification::{Proof, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};

pub struct LocalResidue {
    pub zeros: Zeros,
    /// Reduced modulo the prime. Its value at each of the points is the residue there.
    pub residue: Terms<Rational>,
    /// The sum of the residues at the points.
    pub trace: Rational,
}

pub struct Residues {
    /// By descending multiplicity.
    pub components: Vec<LocalResidue>,
    pub total: Rational,
}

/// The system must have one generator for each variable.
pub fn residues(
    system: System,
    numerator: &Polynomial,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Residues>> {
    let local = |at: AtPrime| {
        let Image { shape, polynomials } = at.solve(&ResidueAndTrace { at: &at, numerator })?;
        let [residue, trace] = <[_; 2]>::try_from(polynomials)
            .map_err(|_| Error::internal("a residue came without its trace"))?;
        let trace = coefficients(&trace).sum();
        Ok(LocalResidue { zeros: Zeros::new(at.prime, shape), residue, trace })
    };
    let Verified { value: components, verification } =
        system.at_each_prime(local, |component| &component.zeros, proof, budget)?;
    let total = components.iter().map(|component| &component.trace).sum();
    Ok(Verified { value: Residues { components, total }, verification })
}

struct ResidueAndTrace<'a> {
    at: &'a AtPrime<'a>,
    numerator: &'a Polynomial,
}

impl Computation for ResidueAndTrace<'_> {
    type Shape = Size;

    fn run<F: Field>(&self, base: &F, budget: &Budget) -> Result<Image<Size, F::Elem>> {
        let algebra = LocalAlgebra::new(base, self.at, budget)?;
        let field = &algebra.field;
        let class = algebra.residue_class(&algebra.classes()?)?;
        let residue = pairing(field, &class, &centred_on_point(field, self.numerator, budget)?);
        let trace = field.embed(field.sum_of_conjugates(&residue));
        let polynomials = vec![field.to_terms(&residue), field.to_terms(&trace)];
        Ok(Image { shape: algebra.size(), polynomials })
    }
}

/// The residue of a polynomial times a class. The class is sorted by exponent vector.
fn pairing<F: Field>(
    field: &F,
    class: &[(Monomial, F::Elem)],
    polynomial: &[(Monomial, F::Elem)],
) -> F::Elem {
    let mut sum = F::Sum::default();
    for (monomial, c) in polynomial {
        if let Ok(at) = class.binary_search_by_key(&monomial, |(pole, _)| pole) {
            let (_, d) = &class[at];
            field.add_product(&mut sum, c, d);
        }
    }
    field.take(&mut sum)
}
