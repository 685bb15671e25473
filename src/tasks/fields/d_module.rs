//! What the D-module jobs share: the polynomial with its weights, roots, strata and symbols.

use std::collections::BTreeMap;

use rug::Rational;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::bfunction::{Roots, Setting, find_weights};
use crate::syntax::{DecimalPolynomial, Printed, Printer, Reading};
use crate::tasks::fields::common::{Common, Texts, required};
use crate::tasks::fields::orders::weights_or;

/// A polynomial that is not zero.
#[derive(Default, Serialize, Deserialize, ToSchema)]
pub struct Function {
    #[schema(required = true, nullable = false)]
    f: Option<String>,
    /// A hint: positive weights for which `f` is homogeneous, or nearly. They can change the time
    /// taken, and are found by themselves otherwise.
    weights: Option<Vec<u32>>,
}

#[derive(Serialize, Deserialize)]
pub struct FunctionProblem {
    variables: usize,
    f: DecimalPolynomial,
    weights: Option<Vec<u32>>,
}

impl Function {
    /// `keeps_scale` says whether the answer depends on a constant factor of f.
    pub fn read(
        &mut self,
        common: &mut Common,
        keeps_scale: bool,
    ) -> Result<(FunctionProblem, Reading)> {
        let reading = common.read([Texts::One("f", required("f", &mut self.f)?)])?;
        let f = &reading.polynomials[0];
        if f.is_zero() {
            return Err(Error::invalid_field("f", "it is zero, and zero has no power f^s"));
        }
        common.require_variables()?;
        let f = DecimalPolynomial::new(if keeps_scale { f.clone() } else { f.primitive() }.terms());
        let weights = self
            .weights
            .as_deref()
            .map(|weights| weights_or(Some(weights), 1, common))
            .transpose()?;
        Ok((FunctionProblem { variables: common.variables().len(), f, weights }, reading))
    }
}

impl FunctionProblem {
    pub fn load(self, budget: &Budget) -> Result<(Polynomial, Setting)> {
        let f = self.f.to_polynomial()?;
        let weights = self.weights.map_or_else(|| find_weights(&f, self.variables, budget), Ok)?;
        let setting = Setting::new(&f, weights)?;
        Ok((f, setting))
    }
}

#[derive(Clone, Serialize, Deserialize, ToSchema)]
pub struct Root {
    /// A negative rational.
    root: String,
    multiplicity: u32,
}

/// A b-function.
#[derive(Serialize, ToSchema)]
pub struct BFunctionOf {
    /// Descending, with -1 among them unless there are none.
    roots: Vec<Root>,
    /// The monic polynomial, factored; as `terms`, expanded.
    b: Printed,
    /// The negative of the largest root. It is null where `f` does not vanish.
    log_canonical_threshold: Option<String>,
}

pub fn store_roots(roots: &Roots) -> Vec<Root> {
    roots
        .iter()
        .map(|(root, multiplicity)| Root { root: root.to_string(), multiplicity: *multiplicity })
        .collect()
}

impl BFunctionOf {
    pub fn new(roots: Vec<Root>, common: &Common) -> Self {
        let s = Symbols::new(common.variables(), true).names.pop().unwrap_or_default();
        let factor = |Root { root, multiplicity }: &Root| {
            let constant = -root.parse::<Rational>().unwrap_or_default();
            let terms = [(Monomial::from(&[1][..]), 1.into()), (Monomial::one(1), constant)];
            (DecimalPolynomial::new(&terms), *multiplicity)
        };
        Self {
            b: Printer::new(&[s], common.format)
                .product(&roots.iter().map(factor).collect::<Vec<_>>()),
            log_canonical_threshold: roots
                .first()
                .map(|largest| largest.root.trim_start_matches('-').to_owned()),
            roots,
        }
    }
}

/// Names for the derivatives and for s that clash with no variable.
pub struct Symbols {
    /// The variables, their derivatives, and s if it was asked for.
    names: Vec<String>,
    variables: usize,
    /// From the usual name to its replacement.
    pub replaced: BTreeMap<String, String>,
}

impl Symbols {
    pub fn new(variables: &[String], with_s: bool) -> Self {
        let usual: Vec<String> = variables
            .iter()
            .map(|name| format!("d{name}"))
            .chain(with_s.then(|| "s".into()))
            .collect();
        let (mut names, mut replaced) = (variables.to_vec(), BTreeMap::new());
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

    pub fn printer(&self, common: &Common) -> Printer {
        Printer::new(&self.names, common.format).with_derivatives(self.variables)
    }
}
