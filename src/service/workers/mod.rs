//! The worker pool: it runs computations from the queue, and keeps this process alive in it.
//!
//! Nobody can tell how long a job will take. So when all workers are busy, one more, the express
//! worker, tries each new computation for a moment: a quick one is then done, and a long one goes
//! back to its place.

mod computation;
mod dispatch;
mod heartbeat;
mod pool;
mod settings;

use std::sync::Arc;
use std::time::Duration;

use self::dispatch::dispatch;
use self::heartbeat::Heartbeat;
use self::pool::{Phase, Pool};
pub use self::settings::Settings;
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::service::metrics::METRICS;
use crate::service::store::{Store, WorkerKind};

pub struct Workers {
    pool: Arc<Pool>,
    heartbeat: Heartbeat,
}

impl Workers {
    pub fn start(store: Arc<Store>, settings: &Settings) -> Result<Arc<Self>> {
        let pool = Arc::new(Pool::new(store.clone(), settings)?);
        let takeover = Duration::from_secs(settings.takeover_seconds.into());
        let heartbeat = Heartbeat::start(store, takeover);
        tokio::spawn(dispatch(pool.clone(), WorkerKind::Regular));
        if pool.express_time.is_some() {
            tokio::spawn(dispatch(pool.clone(), WorkerKind::Express));
        }
        Ok(Arc::new(Self { pool, heartbeat }))
    }

    /// Takes no more computations.
    pub fn drain(&self) {
        self.pool.supervisor.stop_replacing();
        self.pool.phase.send_replace(Phase::Draining);
    }

    /// After `drain`, returns when no computation is running.
    pub async fn drained(&self) {
        self.pool.all_idle().await;
    }

    /// Hands back the computations that are still running, if the database lets it within `timeout`.
    pub async fn stop(&self, timeout: Duration) {
        self.pool.phase.send_replace(Phase::Stopping);
        if tokio::time::timeout(timeout, self.pool.all_idle()).await.is_err() {
            tracing::warn!("some jobs could not be handed back, and will be taken over");
        }
        self.heartbeat.stop();
        self.pool.phase.send_replace(Phase::Stopped);
    }

    pub fn has_stopped(&self) -> bool {
        *self.pool.phase.borrow() == Phase::Stopped
    }

    pub async fn stopped(&self) {
        self.pool.reaches(Phase::Stopped).await;
    }

    pub async fn check_ready(&self) -> Result<()> {
        self.pool.store.ping().await?;
        if !self.heartbeat.was_written() {
            return Err(Error::new(ErrorCode::Unavailable, "the database cannot be written"));
        }
        Ok(())
    }

    /// The metrics, in Prometheus's text format.
    pub async fn metrics(&self) -> Result<String> {
        match self.pool.store.depth().await {
            Ok(depth) if self.heartbeat.was_written() => {
                METRICS.database_up.set(1);
                METRICS.queue_depth.set(depth.queued);
                METRICS.running_jobs.set(depth.running);
            }
            _ => METRICS.database_up.set(0),
        }
        METRICS.render()
    }

    /// Of a computation that is running in this process.
    pub fn progress(&self, computation: &str) -> Option<Progress> {
        self.pool.progress().get(computation).map(|progress| progress.borrow().clone())
    }
}
