//! The fields that choose a monomial order.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::algebra::polynomials::order::{Order, TieBreak};
use crate::runtime::error::{Error, Result};
use crate::syntax::limits::MAX_WEIGHT;
use crate::tasks::fields::common::Common;

/// `dualdeglex` is 1 > y > x > y^2 > xy > x^2 for the variables x, y. The others are Singular's
/// `ds`, `Ds` and `ls`, and those names are accepted too.
#[derive(Clone, Copy, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum LocalOrderName {
    #[default]
    DualDeglex,
    #[serde(alias = "ds")]
    NegDegrevlex,
    #[serde(alias = "Ds")]
    NegDeglex,
    #[serde(alias = "ls")]
    NegLex,
}

/// Singular's `dp`, `Dp` and `lp`; those names are accepted too.
#[derive(Clone, Copy, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum GlobalOrderName {
    #[default]
    #[serde(alias = "dp")]
    Degrevlex,
    #[serde(alias = "Dp")]
    Deglex,
    #[serde(alias = "lp")]
    Lex,
}

/// A local order.
#[derive(Default, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct LocalOrder {
    order: LocalOrderName,
    /// A positive integer for each variable. The lower weighted degree is then the greater, and the
    /// order only breaks ties: `negdegrevlex` becomes Singular's `ws`, and `negdeglex` its `Ws`.
    weights: Option<Vec<u32>>,
}

/// A global order.
#[derive(Default, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct GlobalOrder {
    order: GlobalOrderName,
    /// A positive integer for each variable. The higher weighted degree is then the greater, and the
    /// order only breaks ties: `degrevlex` becomes Singular's `wp`, and `deglex` its `Wp`.
    weights: Option<Vec<u32>>,
}

#[derive(Clone, Copy, Serialize, Deserialize, ToSchema)]
#[serde(
    untagged,
    expecting = "expected dualdeglex, negdegrevlex, negdeglex, neglex, degrevlex, deglex or lex"
)]
enum OrderName {
    Local(LocalOrderName),
    Global(GlobalOrderName),
}

impl Default for OrderName {
    fn default() -> Self {
        Self::Local(LocalOrderName::default())
    }
}

/// A local or a global order.
#[derive(Default, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct AnyOrder {
    order: OrderName,
    /// A positive integer for each variable. The order then only breaks ties in the weighted degree.
    weights: Option<Vec<u32>>,
}

impl AnyOrder {
    pub fn is_local(&self) -> bool {
        matches!(self.order, OrderName::Local(_))
    }

    pub fn resolve(&self, common: &Common) -> Result<Order> {
        let weights = self.weights.clone();
        match self.order {
            OrderName::Local(order) => LocalOrder { order, weights }.resolve(common),
            OrderName::Global(order) => GlobalOrder { order, weights }.resolve(common),
        }
    }
}

impl LocalOrder {
    pub fn resolve(&self, common: &Common) -> Result<Order> {
        let (unweighted, tie_break) = match self.order {
            LocalOrderName::DualDeglex => (1, TieBreak::NegLex),
            LocalOrderName::NegDegrevlex => (1, TieBreak::RevLex),
            LocalOrderName::NegDeglex => (1, TieBreak::Lex),
            LocalOrderName::NegLex => (0, TieBreak::NegLex),
        };
        Ok(Order::local(weights_or(self.weights.as_deref(), unweighted, common)?, tie_break))
    }
}

impl GlobalOrder {
    pub fn resolve(&self, common: &Common) -> Result<Order> {
        let (unweighted, tie_break) = match self.order {
            GlobalOrderName::Degrevlex => (1, TieBreak::RevLex),
            GlobalOrderName::Deglex => (1, TieBreak::Lex),
            GlobalOrderName::Lex => (0, TieBreak::Lex),
        };
        Ok(Order::global(weights_or(self.weights.as_deref(), unweighted, common)?, tie_break))
    }
}

/// The given weights without their common factor, or else `unweighted` for each variable.
pub fn weights_or(given: Option<&[u32]>, unweighted: u32, common: &Common) -> Result<Vec<u32>> {
    let Some(weights) = given else { return Ok(vec![unweighted; common.variables().len()]) };
    common.check_one_per_variable("weights", weights.len())?;
    if !weights.iter().all(|weight| (1..=MAX_WEIGHT).contains(weight)) {
        return Err(Error::invalid_field(
            "weights",
            format!("each must be from 1 to {MAX_WEIGHT}"),
        ));
    }
    let factor = weights.iter().fold(rug::Integer::new(), |gcd, &weight| gcd.gcd_u(weight));
    Ok(weights.iter().map(|weight| weight / factor.to_u32_wrapping()).collect())
}
