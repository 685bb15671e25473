//! What the jobs on families share: the parameters, and the set over which they range.

use serde::{Deserialize, Serialize};

use super::reader::Reader;
use super::stored::{canonical_generators, store};
use super::texts::PolynomialList;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;
use crate::syntax::DecimalPolynomial;

/// A request's field of polynomials in the parameters.
pub struct Conditions<'a> {
    pub field: &'static str,
    pub list: Option<&'a mut PolynomialList>,
}

impl Conditions<'_> {
    fn read(self, reader: &mut Reader) -> Result<Vec<Polynomial>> {
        self.list.map_or(Ok(Vec::new()), |list| reader.read_conditions(self.field, list))
    }
}

/// V(`equations`) less V(`excluded`), in the space of so many parameters.
#[derive(Serialize, Deserialize)]
pub struct ParameterRange {
    pub parameters: usize,
    pub equations: Vec<DecimalPolynomial>,
    pub excluded: Vec<DecimalPolynomial>,
}

impl ParameterRange {
    /// The family must have been read, since its ring may declare parameters.
    pub fn read(equations: Conditions, excluded: Conditions, reader: &mut Reader) -> Result<Self> {
        let parameters = reader.parameters().len();
        let equations = equations.read(reader)?;
        let field = excluded.field;
        let mut excluded = excluded.read(reader)?;
        if excluded.len() > 1 {
            reader.note(format!("`{field}` removes only the common zeros of its polynomials. To remove the zeros of each, give their product."));
        }
        if excluded.is_empty() {
            // The zeros of no polynomials are everything.
            excluded.push(Polynomial::constant(parameters, 1.into()));
        }
        let stored =
            |list: &[Polynomial]| store(&canonical_generators(list, &reader.coefficients()));
        Ok(Self { parameters, equations: stored(&equations), excluded: stored(&excluded) })
    }
}
