//! A worker's hold on a computation.

use super::parameters::values;
use super::transaction::Transaction;
use crate::runtime::error::Result;

/// The right to run a computation once. A worker that was taken for dead holds a stale one, and
/// nothing that it then does has any effect.
#[derive(Clone, Copy)]
pub struct Lease(pub(super) i64);

impl Lease {
    pub fn random() -> Self {
        Self(rand::random())
    }

    /// The id of its computation, unless it is stale.
    pub(super) async fn computation(
        self,
        transaction: &mut Transaction<'_>,
    ) -> Result<Option<String>> {
        transaction.scalar("SELECT id FROM locoh_flights WHERE lease = $1", values![self.0]).await
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum LeaseState {
    Valid,
    Stale,
}
