//! The fields that choose a monomial order.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::common::Common;
use super::reader::Reader;
use crate::algebra::polynomials::order::{Order, TieBreak};
use crate::runtime::error::{Error, Result};
use crate::syntax::RingOrder;
use crate::syntax::limits::MAX_WEIGHT;
use crate::tasks::declare::request;

/// `dualdeglex` is 1 > y > x > y^2 > xy > x^2 for the variables x, y. The others are Singular's
/// `ds`, `Ds` and `ls`, and those names are accepted too.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize, ToSchema)]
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
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize, ToSchema)]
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

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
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

const LOCAL_ORDERS: &[(&str, &str)] = &[
    ("dualdeglex", "dualdeglex"),
    ("negdegrevlex", "negdegrevlex (ds)"),
    ("negdeglex", "negdeglex (Ds)"),
    ("neglex", "neglex (ls)"),
];
const GLOBAL_ORDERS: &[(&str, &str)] =
    &[("degrevlex", "degrevlex (dp)"), ("deglex", "deglex (Dp)"), ("lex", "lex (lp)")];

request! {
    /// A local order.
    #[derive(Default, Deserialize)]
    #[serde(default)]
    pub struct LocalOrder {
        /// A local order, if a declared ring's is not to be used.
        #[field(Order, "Monomial order", choices = LOCAL_ORDERS)]
        order: Option<LocalOrderName>,
        /// A positive integer for each variable. The lower weighted degree is then the greater, and the
        /// order only breaks ties: `negdegrevlex` becomes Singular's `ws`, and `negdeglex` its `Ws`.
        #[field(Weights, "Weights", unset = "none")]
        weights: Option<Vec<u32>>,
    }
}

request! {
    /// A global order.
    #[derive(Default, Deserialize)]
    #[serde(default)]
    pub struct GlobalOrder {
        /// A global order, if a declared ring's is not to be used.
        #[field(Order, "Monomial order", choices = GLOBAL_ORDERS)]
        order: Option<GlobalOrderName>,
        /// A positive integer for each variable. The higher weighted degree is then the greater, and the
        /// order only breaks ties: `degrevlex` becomes Singular's `wp`, and `deglex` its `Wp`.
        #[field(Weights, "Weights", unset = "none")]
        weights: Option<Vec<u32>>,
    }
}

request! {
    /// A local or a global order.
    #[derive(Default, Deserialize)]
    #[serde(default)]
    pub struct AnyOrder {
        /// A local or a global order, if a declared ring's is not to be used.
        #[field(Order, "Monomial order", choices = LOCAL_ORDERS, choices = GLOBAL_ORDERS)]
        order: Option<OrderName>,
        /// A positive integer for each variable. The order then only breaks ties in the weighted degree.
        #[field(Weights, "Weights", unset = "none")]
        weights: Option<Vec<u32>>,
    }
}

impl LocalOrder {
    pub fn resolve(&mut self, common: &Common, reader: &mut Reader) -> Result<Order> {
        let name = settle(&mut self.order, &mut self.weights, reader);
        name.order(self.weights.as_deref(), common)
    }
}

impl GlobalOrder {
    pub fn resolve(&mut self, common: &Common, reader: &mut Reader) -> Result<Order> {
        let name = settle(&mut self.order, &mut self.weights, reader);
        name.order(self.weights.as_deref(), common)
    }
}

impl AnyOrder {
    pub fn is_local(&self) -> bool {
        matches!(self.order.unwrap_or_default(), OrderName::Local(_))
    }

    pub fn resolve(&mut self, common: &Common, reader: &mut Reader) -> Result<Order> {
        match settle(&mut self.order, &mut self.weights, reader) {
            OrderName::Local(name) => name.order(self.weights.as_deref(), common),
            OrderName::Global(name) => name.order(self.weights.as_deref(), common),
        }
    }
}

/// Fills in the order: the request's, or else a declared ring's if the kind takes it, or else the default.
fn settle<Name: Copy + Default + PartialEq + DeserializeOwned>(
    order: &mut Option<Name>,
    weights: &mut Option<Vec<u32>>,
    reader: &mut Reader,
) -> Name {
    let Some(declared) = reader.take_ring_order() else { return *order.get_or_insert_default() };
    let usable = match declared {
        RingOrder::Named { name, weights } => {
            serde_json::from_value::<Name>(name.into()).ok().map(|name| (name, weights))
        }
        RingOrder::Other => None,
    };
    match usable {
        Some((name, its_weights))
            if order.is_none_or(|given| given == name)
                && (weights.is_none() || *weights == its_weights) =>
        {
            *order = Some(name);
            *weights = its_weights;
        }
        Some(_) => {
            reader.note("The request's `order` and `weights` are used, and not the ring's order.")
        }
        None => {
            reader.note("This job cannot use the ring's order, and uses the one that it states.")
        }
    }
    *order.get_or_insert_default()
}

impl LocalOrderName {
    fn order(self, weights: Option<&[u32]>, common: &Common) -> Result<Order> {
        let (unweighted, tie_break) = match self {
            Self::DualDeglex => (1, TieBreak::NegLex),
            Self::NegDegrevlex => (1, TieBreak::RevLex),
            Self::NegDeglex => (1, TieBreak::Lex),
            Self::NegLex => (0, TieBreak::NegLex),
        };
        Ok(Order::local(weights_or(weights, unweighted, common)?, tie_break))
    }
}

impl GlobalOrderName {
    fn order(self, weights: Option<&[u32]>, common: &Common) -> Result<Order> {
        let (unweighted, tie_break) = match self {
            Self::Degrevlex => (1, TieBreak::RevLex),
            Self::Deglex => (1, TieBreak::Lex),
            Self::Lex => (0, TieBreak::Lex),
        };
        Ok(Order::global(weights_or(weights, unweighted, common)?, tie_break))
    }
}

fn weights_or(given: Option<&[u32]>, unweighted: u32, common: &Common) -> Result<Vec<u32>> {
    match given {
        Some(weights) => coprime_weights(weights, common),
        None => Ok(vec![unweighted; common.variables().len()]),
    }
}

/// Checks the weights, and takes out their common factor.
pub fn coprime_weights(weights: &[u32], common: &Common) -> Result<Vec<u32>> {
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
