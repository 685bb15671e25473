//! What the jobs on several polynomials share: the factors, and ideals in their exponents.

use serde::{Deserialize, Serialize};

use super::common::Common;
use super::orders::coprime_weights;
use super::reader::{Reader, require_variables};
use super::stored::{load, store, to_decimal};
use super::texts::{PolynomialList, SubjectFields};
use crate::algebra::ideals::PolynomialRing;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::bfunction::{BernsteinSatoIdeal, Factored, Hypersurface};
use crate::syntax::limits::MAX_VARIABLES;
use crate::syntax::{DecimalPolynomial, Printed, Printer};
use crate::tasks::declare::Prominence::Extra;
use crate::tasks::declare::{Purpose, request, result};

request! {
    /// Polynomials that are not zero.
    #[derive(Default, Deserialize)]
    pub struct Factors {
        /// The polynomials f1, ..., fp, whose exponents are s1, ..., sp. They may have common factors.
        #[field(Factors, "Factors")]
        #[schema(required = true, nullable = false)]
        factors: Option<PolynomialList>,
        /// A hint: positive weights for which the factors are homogeneous, or nearly. They can change
        /// the time taken, and are found by themselves otherwise.
        #[field(Weights, "Weights", purpose = Purpose::Setting)]
        weights: Option<Vec<u32>>,
    }
}

#[derive(Serialize, Deserialize)]
pub struct FactorsProblem {
    variables: usize,
    factors: Vec<DecimalPolynomial>,
    weights: Option<Vec<u32>>,
}

impl Factors {
    pub fn read(
        &mut self,
        common: &mut Common,
        point: &mut Option<Vec<String>>,
        reader: &mut Reader,
    ) -> Result<FactorsProblem> {
        let fields = SubjectFields::Factors(&mut self.factors);
        let read = reader.read_with_point(common, fields, None, point)?.given;
        FactorsProblem::new(read.subject.polynomials(), self.weights.as_deref(), common)
    }

    /// How many they are, once they have been read.
    pub fn count(&self) -> usize {
        self.factors.as_ref().map_or(0, PolynomialList::count)
    }
}

impl FactorsProblem {
    /// No answer depends on the factors' scales.
    pub fn new(factors: &[Polynomial], weights: Option<&[u32]>, common: &Common) -> Result<Self> {
        if factors.is_empty() {
            return Err(Error::invalid_field("factors", "the list is empty"));
        } else if factors.len() > MAX_VARIABLES {
            let why = format!("there are more than the limit of {MAX_VARIABLES} factors");
            return Err(Error::too_large(why).in_field("factors"));
        } else if let Some(place) = factors.iter().position(Polynomial::is_zero) {
            let why = format!("factor {} is zero, and zero has no power f^s", place + 1);
            return Err(Error::invalid_field("factors", why));
        }
        require_variables(common)?;
        Ok(Self {
            variables: common.variables().len(),
            factors: store(&Vec::from_iter(factors.iter().map(Polynomial::primitive))),
            weights: weights.map(|weights| coprime_weights(weights, common)).transpose()?,
        })
    }

    pub fn load(self, budget: &Budget) -> Result<Hypersurface> {
        Hypersurface::of_factors(load(&self.factors)?, self.variables, self.weights, budget)
    }
}

#[derive(Serialize, Deserialize)]
pub struct StoredIdeal {
    generators: Vec<DecimalPolynomial>,
    factored: Vec<Vec<(DecimalPolynomial, u32)>>,
    hyperplanes: Vec<DecimalPolynomial>,
    residual_zeros: Vec<Vec<DecimalPolynomial>>,
}

result! {
    /// An irreducible set of values of s1, ..., sp.
    pub struct ResidualZeros {
        /// Its prime ideal, as a reduced, monic basis in `degrevlex`.
        #[field(PolynomialsInS, "Equations")]
        prime: Vec<Printed>,
    }
}

result! {
    /// A Bernstein-Sato ideal.
    pub struct IdealInExponents {
        /// The reduced, monic Gröbner basis in `degrevlex` on s1, ..., sp, ascending.
        #[field(PolynomialsInS, "Expanded", prominence = Extra)]
        generators: Vec<Printed>,
        /// The same polynomials, as products of monic irreducible ones; as `terms`, expanded.
        #[field(PolynomialsInS, "Bernstein-Sato ideal")]
        factored: Vec<Printed>,
        /// The linear polynomials that divide every generator, each once, with integer coefficients.
        #[field(PolynomialsInS, "Hyperplanes", prominence = Extra)]
        hyperplanes: Vec<Printed>,
        /// The components of the zeros of the generators, once their greatest common divisor is taken
        /// out. They have codimension 2 or more, and there are none exactly if the ideal is principal.
        #[field(Parts, "Residual zeros", each = "Component", fields = ResidualZeros::fields(),
                prominence = Extra)]
        residual_zeros: Vec<ResidualZeros>,
    }
}

impl StoredIdeal {
    pub fn new(ideal: &BernsteinSatoIdeal, budget: &Budget) -> Result<Self> {
        let expanded = |product: &Factored| {
            Ok(DecimalPolynomial::descending(&product.expanded(ideal.exponents, budget)?))
        };
        let factored = |product: &Factored| {
            let stored = |(factor, power)| (DecimalPolynomial::descending(factor), power);
            product.powers().into_iter().map(stored).collect()
        };
        let hyperplane = |(factor, _): (&Polynomial, u32)| {
            DecimalPolynomial::descending(&factor.primitive()).up_to_sign()
        };
        let ring = PolynomialRing::new(vec![1; ideal.exponents], Proof::Required, budget);
        let primes = ideal.residual_primes(&ring, budget)?;
        let primes = primes.iter().map(|prime| to_decimal(prime.basis(), budget));
        Ok(Self {
            generators: ideal.generators.iter().map(expanded).collect::<Result<_>>()?,
            factored: ideal.generators.iter().map(factored).collect(),
            hyperplanes: ideal.common_divisor().powers().into_iter().map(hyperplane).collect(),
            residual_zeros: primes.collect::<Result<_>>()?,
        })
    }

    /// The printer has the names of the exponents.
    pub fn print(&self, printer: &Printer) -> Result<IdealInExponents> {
        let component = |prime: &Vec<_>| ResidualZeros { prime: printer.polynomials(prime) };
        let factored = self.factored.iter().map(|factors| printer.product(factors));
        Ok(IdealInExponents {
            generators: printer.polynomials(&self.generators),
            factored: factored.collect::<Result<_>>()?,
            hyperplanes: printer.polynomials(&self.hyperplanes),
            residual_zeros: self.residual_zeros.iter().map(component).collect(),
        })
    }
}
