//! The primary decomposition over Q: each primary ideal is what kills the classes at its prime.

use rug::Rational;

use super::local_algebra::LocalAlgebra;
use super::operators::Annihilators;
use super::system::{AtPrime, Size, System, Zeros};
use crate::algebra::fields::field::Field;
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::verification::{Proof, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

pub struct PrimaryComponent {
    pub zeros: Zeros,
    /// The reduced, monic basis in the degree reverse lexicographic order.
    pub primary: Vec<Terms<Rational>>,
}

/// By descending multiplicity.
pub fn primary_decomposition(
    system: System,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Vec<PrimaryComponent>>> {
    let component = |at: AtPrime| {
        let Image { shape, polynomials } = match at.simple_size()? {
            Some(size) => Image { shape: size, polynomials: at.prime.basis().to_vec() },
            None => at.solve(&PrimaryIdeal(&at))?,
        };
        Ok(PrimaryComponent { zeros: Zeros::new(at.prime, shape), primary: polynomials })
    };
    system.at_each_prime(component, |component| &component.zeros, proof, budget)
}

struct PrimaryIdeal<'a>(&'a AtPrime<'a>);

impl Computation for PrimaryIdeal<'_> {
    type Shape = Size;

    fn run<F: Field>(&self, base: &F, budget: &Budget) -> Result<Image<Size, F::Elem>> {
        let algebra = LocalAlgebra::new(base, self.0, budget)?;
        let size = algebra.size();
        let polynomials = if size.multiplicity == 1 {
            algebra.prime
        } else {
            Annihilators::new(&algebra.field, algebra.generating_classes()?, budget)
                .polynomials()?
        };
        Ok(Image { shape: size, polynomials })
    }
}
