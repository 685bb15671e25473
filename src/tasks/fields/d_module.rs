//! What the D-module jobs share: the polynomial with its weights, roots, and symbols.

use std::collections::BTreeMap;

use rug::Rational;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::common::Common;
use super::orders::coprime_weights;
use super::reader::{Polynomials, Reader, require_variables};
use super::texts::SubjectFields;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::roots::Roots;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::bfunction::Hypersurface;
use crate::syntax::{DecimalPolynomial, Format, Printed, Printer};
use crate::tasks::declare::Prominence::Extra;
use crate::tasks::declare::StandsFor::Powers;
use crate::tasks::declare::{Purpose, request, result};

request! {
    /// A polynomial that is not zero.
    #[derive(Default, Deserialize)]
    pub struct Function {
        /// The polynomial.
        #[field(Function, "Polynomial", stands_for = Powers)]
        #[schema(required = true, nullable = false)]
        f: Option<String>,
        /// A hint: positive weights for which `f` is homogeneous, or nearly. They can change the time
        /// taken, and are found by themselves otherwise.
        #[field(Weights, "Weights", purpose = Purpose::Setting)]
        weights: Option<Vec<u32>>,
    }
}

#[derive(Serialize, Deserialize)]
pub struct FunctionProblem {
    pub variables: usize,
    pub f: DecimalPolynomial,
    weights: Option<Vec<u32>>,
}

/// Whether the answer depends on a constant factor of f.
#[derive(Clone, Copy)]
pub enum Scale {
    Counts,
    DoesNotCount,
}

pub fn zero_function() -> Error {
    Error::invalid_field("f", "it is zero, and zero has no power f^s")
}

pub fn check_function(f: &Polynomial, common: &Common) -> Result<()> {
    if f.is_zero() {
        return Err(zero_function());
    }
    require_variables(common)
}

impl Function {
    pub fn read(&mut self, common: &mut Common, reader: &mut Reader) -> Result<Polynomials> {
        let polynomials = reader.read(common, SubjectFields::Function(&mut self.f), None)?;
        check_function(&polynomials.subject.polynomials()[0], common)?;
        Ok(polynomials)
    }

    pub fn problem(
        &self,
        read: &Polynomials,
        scale: Scale,
        common: &Common,
    ) -> Result<FunctionProblem> {
        FunctionProblem::new(&read.subject.polynomials()[0], scale, self.weights.as_deref(), common)
    }
}

impl FunctionProblem {
    pub fn new(
        f: &Polynomial,
        scale: Scale,
        weights: Option<&[u32]>,
        common: &Common,
    ) -> Result<Self> {
        let f = match scale {
            Scale::Counts => DecimalPolynomial::new(f.terms()),
            Scale::DoesNotCount => DecimalPolynomial::new(f.primitive().terms()),
        };
        let weights = weights.map(|weights| coprime_weights(weights, common));
        Ok(Self { variables: common.variables().len(), f, weights: weights.transpose()? })
    }

    pub fn load(self, budget: &Budget) -> Result<Hypersurface> {
        Hypersurface::new(self.f.to_polynomial()?, self.variables, self.weights, budget)
    }
}

#[derive(Clone, Serialize, Deserialize, ToSchema)]
pub struct Root {
    /// A negative rational.
    root: String,
    multiplicity: u32,
}

pub fn store_roots(roots: &Roots) -> Vec<Root> {
    roots
        .iter()
        .map(|(root, multiplicity)| Root { root: root.to_string(), multiplicity: *multiplicity })
        .collect()
}

/// P and a, with P f^(s+1) = a b(s) f^s.
#[derive(Serialize, Deserialize)]
pub struct StoredEquation {
    pub operator: DecimalPolynomial,
    pub denominator: DecimalPolynomial,
}

impl StoredEquation {
    pub fn new(operator: &Polynomial, denominator: &Polynomial) -> Self {
        Self {
            operator: DecimalPolynomial::descending(operator),
            denominator: DecimalPolynomial::descending(denominator),
        }
    }
}

result! {
    /// A b-function.
    pub struct BFunctionOf {
        /// Descending. For a polynomial, -1 is among them unless there are none.
        #[field(Rationals, "Roots", prominence = Extra)]
        pub roots: Vec<Root>,
        /// The monic polynomial, factored; as `terms`, expanded.
        #[field(BFunction, "b-function")]
        pub b: Printed,
        /// The negative of the largest root. It is null where `f` does not vanish.
        #[field(Rational, "Log canonical threshold")]
        pub log_canonical_threshold: Option<String>,
    }
}

impl BFunctionOf {
    pub fn new(roots: Vec<Root>, symbols: &Symbols, format: Format) -> Result<Self> {
        let linear_factor = |Root { root, multiplicity }: &Root| {
            let root: Rational = root.parse().expect("roots are stored as rationals");
            let terms = [(Monomial::variable(1, 0), 1.into()), (Monomial::one(1), -root)];
            (DecimalPolynomial::new(&terms), *multiplicity)
        };
        let factors: Vec<_> = roots.iter().map(linear_factor).collect();
        let threshold =
            roots.first().map(|largest| largest.root.trim_start_matches('-').to_owned());
        Ok(Self {
            b: Printer::new(&[symbols.s()], format).product(&factors)?,
            log_canonical_threshold: threshold,
            roots,
        })
    }
}

/// s1, ..., sp.
pub fn exponent_names(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("s{number}")).collect()
}

/// Names for the derivatives and for s that clash with no variable.
pub struct Symbols {
    /// The variables, their derivatives, and perhaps s.
    names: Vec<String>,
    variables: usize,
    /// From the usual name to its replacement.
    pub replaced: BTreeMap<String, String>,
}

impl Symbols {
    /// Those of the Weyl algebra D.
    pub fn new(variables: &[String]) -> Self {
        Self::with_further(variables, &[])
    }

    /// Those of D[s].
    pub fn with_s(variables: &[String]) -> Self {
        Self::with_further(variables, &["s".to_owned()])
    }

    /// Those of D[s1, ..., sp].
    pub fn with_exponents(variables: &[String], count: usize) -> Self {
        Self::with_further(variables, &exponent_names(count))
    }

    /// The same without the derivatives.
    pub fn of_exponents(variables: &[String], count: usize) -> Self {
        let mut symbols = Self::with_exponents(variables, count);
        symbols.replaced.retain(|usual, _| usual.starts_with('s'));
        symbols
    }

    fn with_further(variables: &[String], further: &[String]) -> Self {
        let derivatives = variables.iter().map(|name| format!("d{name}"));
        let usual: Vec<String> = derivatives.chain(further.iter().cloned()).collect();
        let mut names = variables.to_vec();
        let mut replaced = BTreeMap::new();
        for name in &usual {
            let mut chosen = name.clone();
            while names.contains(&chosen) || chosen != *name && usual.contains(&chosen) {
                chosen.insert_str(0, &name[..1]);
                replaced.insert(name.clone(), chosen.clone());
            }
            names.push(chosen);
        }
        Self { names, variables: variables.len(), replaced }
    }

    fn s(&self) -> String {
        self.names[2 * self.variables].clone()
    }

    /// For polynomials in the exponents alone.
    pub fn printer_in_s(&self, common: &Common) -> Printer {
        Printer::new(&self.names[2 * self.variables..], common.format)
    }

    pub fn printer(&self, common: &Common) -> Printer {
        Printer::new(&self.names, common.format).with_derivatives(self.variables)
    }
}
