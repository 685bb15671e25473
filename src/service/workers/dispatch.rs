//! Gives computations from the queue to idle workers.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::{sleep, timeout};

use super::computation::{self, Worker};
use super::pool::{Phase, Pool};
use crate::runtime::error::ErrorCode;
use crate::service::store::{Computation, Lease, WorkerKind};

/// How often the queue is looked at when no notification comes.
const IDLE_POLL: Duration = Duration::from_secs(1);
/// The express worker leaves a new computation this long to any other that is idle, or about to be.
const EXPRESS_DELAY: Duration = Duration::from_millis(20);

/// Runs until the pool drains.
pub async fn dispatch(pool: Arc<Pool>, kind: WorkerKind) {
    while let Ok(permit) = pool.idle_workers(kind).acquire_owned().await
        && *pool.phase.borrow() == Phase::Working
    {
        let mut changes = pool.store.changes();
        let lease = Lease::random();
        let is_needed = kind == WorkerKind::Regular
            || pool.idle_workers(WorkerKind::Regular).available_permits() == 0;
        if is_needed && let Some(computation) = take(&pool, kind, lease).await {
            let worker = Worker { kind, permit };
            tokio::spawn(computation::run(pool.clone(), computation, lease, worker));
            continue;
        }
        drop(permit);
        let _ = timeout(IDLE_POLL, changes.of_queue()).await;
        if kind == WorkerKind::Express {
            sleep(EXPRESS_DELAY).await;
        }
    }
}

async fn take(pool: &Pool, kind: WorkerKind, lease: Lease) -> Option<Computation> {
    match pool.store.take_computation(kind, lease).await {
        Ok(computation) => computation,
        Err(error) => {
            if error.code != ErrorCode::Unavailable {
                tracing::error!(%error, "cannot take a job from the queue");
            }
            pool.hand_back(lease).await;
            None
        }
    }
}
