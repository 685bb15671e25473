//! The job kinds, one to a file.

mod annihilator;
mod b_function;
mod b_function_stratification;
mod bernstein_sato_ideal;
mod bernstein_sato_stratification;
mod cohomology;
mod groebner_basis;
mod holonomic_system;
mod invariants;
mod local_ring;
mod multiplier_ideals;
mod normal_form;
mod parametric_b_function;
mod parametric_stratification;
mod primary_decomposition;
mod residue;
mod singularities;
mod spectrum;
mod standard_basis;

use serde_json::Value;

use super::fields::common::Ceilings;
use super::task::{Kind, from_json};
use crate::runtime::error::{Error, ErrorCode, Result, abridge};

pub static KINDS: &[Kind] = &[
    Kind::of::<invariants::Invariants>(),
    Kind::of::<singularities::Singularities>(),
    Kind::of::<standard_basis::StandardBasis>(),
    Kind::of::<cohomology::Cohomology>(),
    Kind::of::<groebner_basis::GroebnerBasis>(),
    Kind::of::<normal_form::NormalForm>(),
    Kind::of::<local_ring::LocalRing>(),
    Kind::of::<spectrum::Spectrum>(),
    Kind::of::<parametric_stratification::ParametricStratification>(),
    Kind::of::<b_function::BFunction>(),
    Kind::of::<b_function_stratification::BFunctionStratification>(),
    Kind::of::<bernstein_sato_ideal::BernsteinSatoIdeal>(),
    Kind::of::<bernstein_sato_stratification::BernsteinSatoStratification>(),
    Kind::of::<multiplier_ideals::MultiplierIdeals>(),
    Kind::of::<parametric_b_function::ParametricBFunction>(),
    Kind::of::<annihilator::Annihilator>(),
    Kind::of::<holonomic_system::HolonomicSystem>(),
    Kind::of::<primary_decomposition::PrimaryDecomposition>(),
    Kind::of::<residue::Residue>(),
];

impl Kind {
    pub fn named(name: &str) -> Result<&'static Self> {
        KINDS.iter().find(|kind| kind.name == name).ok_or_else(|| {
            let names: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
            let detail =
                format!("`{}` is no job kind; there are {}", abridge(name, 40), names.join(", "));
            Error::new(ErrorCode::NotFound, detail)
        })
    }
}

/// Computes a job in the calling thread. `kind` and `request` are those of `POST /v1/KIND`, and the
/// value is the job's `result`.
pub fn compute(kind: &str, request: &Value) -> Result<Value> {
    let kind = Kind::named(kind)?;
    let prepared = kind.prepare(request.to_string().as_bytes(), Ceilings::NONE)?;
    from_json(kind.answer(&prepared)?.get())
}
