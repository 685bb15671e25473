//! The type of an isolated critical point, by the determinator in Arnold, Gusein-Zade and Varchenko,
//! "Singularities of differentiable maps", volume I, section 16.2. No root is ever taken: a factor
//! that it has to move is the only one of its multiplicity, and so lies in the field.

use super::arnold::ArnoldType;
use super::corank_three;
use super::corank_two::{self, PlaneJet};
use super::germ::Invariant;
use super::staircase::milnor_hilbert_function;
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::polynomial::Terms;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::jets::splitting::Hessian;

/// The type where the Hilbert function of the Milnor algebra is enough to give it.
pub fn type_of_corank_one(hilbert_function: &[usize]) -> Option<ArnoldType> {
    let is_curvilinear =
        !hilbert_function.is_empty() && hilbert_function.iter().all(|&dimension| dimension == 1);
    is_curvilinear.then_some(ArnoldType::A(hilbert_function.len()))
}

/// The answer is `None` above modality 2.
pub struct Determinator<'a> {
    /// That of the Milnor algebra, if it is known.
    pub hilbert_function: Option<&'a [usize]>,
}

impl Invariant for Determinator<'_> {
    type Value = Option<ArnoldType>;

    fn of<F: Field>(
        &self,
        field: &F,
        f: Terms<F::Elem>,
        variables: usize,
        _: &[F::Elem],
        budget: &Budget,
    ) -> Result<Self::Value> {
        let hilbert_function = match self.hilbert_function {
            Some(known) => known.to_vec(),
            None => milnor_hilbert_function(field, &f, variables, budget)?.unwrap_or_default(),
        };
        let mu = hilbert_function.iter().sum();
        let hessian = Hessian::new(field, &f, variables, budget)?;
        match hessian.corank() {
            _ if mu == 0 => Ok(None),
            0 | 1 => Ok(type_of_corank_one(&hilbert_function)),
            2 => {
                let degree = corank_two::decisive_degree(mu);
                let terms = hessian.residual(field, &f, degree, budget)?;
                PlaneJet { field, terms, degree, budget }.classify(mu, hilbert_function.len() - 1)
            }
            3 => {
                let jet = hessian.residual(field, &f, corank_three::decisive_degree(mu), budget)?;
                corank_three::classify(field, &jet, &hilbert_function, budget)
            }
            _ => Ok(None),
        }
    }
}
