//! All the invariants of an isolated critical point.

use super::arnold::ArnoldType;
use super::branches::branches;
use super::determinacy::Determinacy;
use super::determinator::{Determinator, type_of_corank_one};
use super::germ::Germ;
use super::sections::mu_star;
use super::staircase::{hilbert_function, standard_monomials};
use crate::algebra::coefficients::{Coefficients, NumberField};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::Verifier;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// A detail that nobody asked for may take this work, and a share of what the two numbers took.
const CHEAP_WORK: u64 = 8_000_000;
const CHEAP_SHARE: u64 = 8;

/// When to find the determinacy, Teissier's sequence and the branches.
#[derive(Clone, Copy, PartialEq)]
pub enum Details {
    Always,
    IfCheap,
    Never,
}

/// Those of f - f(0), apart from `order`. In positive characteristic the optional ones are `None`.
#[derive(Clone)]
pub struct Invariants {
    /// Of the Milnor algebra.
    pub hilbert_function: Vec<usize>,
    pub tjurina_number: usize,
    /// The lowest degree of a term of f.
    pub order: u64,
    /// `None` at a smooth point, and above modality 2.
    pub arnold_type: Option<ArnoldType>,
    pub determinacy: Option<u64>,
    pub mu_star: Option<Vec<usize>>,
    /// Of a plane curve.
    pub branches: Option<usize>,
}

/// At the origin. Fails with `not_isolated` if that is a critical point and not isolated.
pub fn invariants(
    f: &Polynomial,
    variables: usize,
    coefficients: &Coefficients,
    details: Details,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Invariants> {
    let degree =
        |exponents: &[u32]| exponents[..variables].iter().map(|&e| u64::from(e)).sum::<u64>();
    let level: Polynomial =
        f.terms().iter().filter(|(monomial, _)| degree(monomial) > 0).cloned().collect();
    let staircase = |generators: &[Polynomial]| {
        standard_monomials(generators, variables, coefficients, verifier, budget)
    };
    let start = budget.work_done();
    let jacobian = level.gradient(variables);
    let mut invariants = Invariants {
        hilbert_function: hilbert_function(&staircase(&jacobian)?),
        tjurina_number: staircase(&[jacobian, vec![level.clone()]].concat())?.len(),
        order: f.terms().iter().map(|(monomial, _)| degree(monomial)).min().unwrap_or(0),
        arnold_type: None,
        determinacy: None,
        mu_star: None,
        branches: None,
    };
    let Some(numbers) = coefficients.number_field() else { return Ok(invariants) };
    let cheap_work = CHEAP_WORK + (budget.work_done() - start) / CHEAP_SHARE;

    let germ = Germ { variables, f: level, field: numbers.clone().into(), centre: Vec::new() };
    budget.report("finding the type", 0, None);
    invariants.arnold_type = arnold_type(&germ, &invariants.hilbert_function, verifier, budget)?;
    let allowance = Allowance { details, cheap_work, verifier, budget };
    invariants.add_details(&germ, &numbers, &allowance)?;
    Ok(invariants)
}

/// The Hilbert function has the corank in degree 1. Only coranks 2 and 3 need the germ itself.
fn arnold_type(
    germ: &Germ,
    hilbert_function: &[usize],
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Option<ArnoldType>> {
    let [_, 2 | 3, ..] = hilbert_function else { return Ok(type_of_corank_one(hilbert_function)) };
    germ.settle(&Determinator { hilbert_function: Some(hilbert_function) }, verifier, budget)
}

/// What the details may take.
struct Allowance<'a> {
    details: Details,
    cheap_work: u64,
    verifier: &'a Verifier,
    budget: &'a Budget,
}

impl Allowance<'_> {
    /// A detail that is given up has no bearing on how sure the rest is.
    fn find<T>(
        &self,
        stage: &'static str,
        detail: impl FnOnce(&Verifier, &Budget) -> Result<T>,
    ) -> Result<Option<T>> {
        let its_verifier = Verifier::new(self.verifier.proof());
        self.budget.report(stage, 0, None);
        let quiet = self.budget.clone().quiet();
        let found = match self.details {
            Details::Always => Some(detail(&its_verifier, &quiet)?),
            Details::IfCheap => {
                quiet.within(self.cheap_work, |budget| detail(&its_verifier, budget))?
            }
            Details::Never => None,
        };
        Ok(found.inspect(|_| self.verifier.include(its_verifier.verification())))
    }
}

impl Invariants {
    pub fn milnor_number(&self) -> usize {
        self.hilbert_function.iter().sum()
    }

    fn add_details(
        &mut self,
        germ: &Germ,
        numbers: &NumberField,
        allowance: &Allowance,
    ) -> Result<()> {
        let mu = self.milnor_number();
        // A germ of corank at most 1 is x^(mu+1) plus squares, and one that is smooth is x.
        let is_curvilinear = self.hilbert_function.iter().all(|&dimension| dimension == 1);
        let determinacy = |verifier: &Verifier, budget: &Budget| match is_curvilinear {
            true => Ok(Some(mu as u64 + 1)),
            false => germ.settle(&Determinacy, verifier, budget),
        };
        self.determinacy = allowance.find("finding the determinacy", determinacy)?.flatten();
        self.mu_star = allowance.find("cutting by linear spaces", |verifier, budget| {
            mu_star(germ, &self.hilbert_function, verifier, budget)
        })?;
        if germ.variables == 2 {
            self.branches =
                allowance.find("blowing up", |verifier, budget| match is_curvilinear {
                    true => Ok(1 + mu % 2),
                    false => branches(&germ.f, numbers, mu, verifier, budget),
                })?;
        }
        Ok(())
    }
}
