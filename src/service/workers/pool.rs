//! What the workers of one process share.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{Semaphore, watch};
use tokio::time::sleep;

use super::settings::Settings;
use crate::runtime::budget::Progress;
use crate::runtime::error::Result;
use crate::runtime::parallel;
use crate::service::store::{Lease, RETRY_PAUSE, Store, WorkerKind};
use crate::service::supervisor::{Limits, Role, Supervisor};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Phase {
    Working,
    /// No computation is taken.
    Draining,
    /// Computations are handed back.
    Stopping,
    Stopped,
}

pub struct Pool {
    pub store: Arc<Store>,
    pub supervisor: Supervisor,
    pub job_memory_mib: usize,
    /// How long the express worker tries a computation, if there is such a worker.
    pub express_time: Option<Duration>,
    pub phase: watch::Sender<Phase>,
    /// A permit for each worker that is idle.
    idle_regular: Arc<Semaphore>,
    idle_express: Arc<Semaphore>,
    regular_count: usize,
    progress: Mutex<HashMap<String, watch::Receiver<Progress>>>,
}

impl Pool {
    pub fn new(store: Arc<Store>, settings: &Settings) -> Result<Self> {
        let regular_count = settings.workers.map_or_else(parallel::cores, usize::from);
        let has_express = regular_count > 0 && settings.express_seconds > 0;
        let limits = Limits {
            stack_bytes: (settings.job_stack_kib as usize) << 10,
            answer_bytes: Some((settings.max_result_mib as usize) << 20),
        };
        let children = regular_count + usize::from(has_express);
        Ok(Self {
            store,
            supervisor: Supervisor::start(Role::Service, children, limits)?,
            job_memory_mib: settings.job_memory_mib,
            express_time: has_express.then(|| Duration::from_secs(settings.express_seconds.into())),
            phase: watch::Sender::new(Phase::Working),
            idle_regular: Arc::new(Semaphore::new(regular_count)),
            idle_express: Arc::new(Semaphore::new(1)),
            regular_count,
            progress: Mutex::default(),
        })
    }

    pub fn idle_workers(&self, kind: WorkerKind) -> Arc<Semaphore> {
        match kind {
            WorkerKind::Regular => self.idle_regular.clone(),
            WorkerKind::Express => self.idle_express.clone(),
        }
    }

    pub async fn all_idle(&self) {
        let _express = self.idle_express.acquire().await;
        let _regular = self.idle_regular.acquire_many(self.regular_count as u32).await;
    }

    pub async fn reaches(&self, phase: Phase) {
        let _ = self.phase.subscribe().wait_for(|current| *current >= phase).await;
    }

    /// Of each computation that is running in this process, by its id.
    pub fn progress(&self) -> MutexGuard<'_, HashMap<String, watch::Receiver<Progress>>> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Nobody else would free a computation of a process that is alive, so this does not give up.
    pub async fn hand_back(&self, lease: Lease) {
        while self.store.hand_back(lease).await.is_err() {
            sleep(RETRY_PAUSE).await;
        }
    }
}
