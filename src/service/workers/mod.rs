//! The worker pool: it takes flights from the queue, and keeps this process alive in it.
//!
//! Nobody can tell how long a job will take. So when all workers are busy, one more tries each new
//! flight for a moment: a quick one is then done, and a long one goes back to its place.

mod computation;

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{Semaphore, watch};
use tokio::time::{sleep, timeout};

use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::runtime::parallel;
use crate::service::metrics::METRICS;
use crate::service::store::{Flight, Lane, Lease, QUEUE, RETRY_PAUSE, Store};
use crate::service::supervisor::{Limits, Supervisor};
use crate::tasks::DEFAULT_MEMORY_MIB;

/// How often the queue is looked at when nothing announces a flight.
const IDLE_POLL: Duration = Duration::from_secs(1);
/// The express lane leaves a new flight this long to any worker that is free, or about to be.
const EXPRESS_DELAY: Duration = Duration::from_millis(20);
const HEARTBEATS_BEFORE_TAKEOVER: u32 = 6;

#[derive(clap::Args)]
#[group(id = "pool")]
#[command(next_help_heading = "Workers")]
pub struct Settings {
    /// How many jobs run at once, besides one in the express lane [default: the number of cores]
    #[arg(long, env = "LOCOH_WORKERS", value_name = "N")]
    pub workers: Option<u16>,
    /// How long the express lane tries a new job when all workers are busy; 0 closes it
    #[arg(long, env = "LOCOH_EXPRESS_SECONDS", default_value_t = 2, value_name = "SECONDS")]
    express_seconds: u32,
    /// The most memory that one job may use
    #[arg(long, env = "LOCOH_JOB_MEMORY_MIB", default_value_t = DEFAULT_MEMORY_MIB, value_name = "MIB")]
    pub job_memory_mib: usize,
    /// The stack of each of a job's threads
    #[arg(long, env = "LOCOH_JOB_STACK_KIB", default_value_t = 16384, value_name = "KIB")]
    job_stack_kib: u32,
    /// The largest result that is stored, up to 900
    #[arg(long, env = "LOCOH_MAX_RESULT_MIB", default_value_t = 512, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..=900))]
    max_result_mib: u32,
    /// How long running jobs may go on after SIGTERM, before they are handed back
    #[arg(long, env = "LOCOH_DRAIN_SECONDS", default_value_t = 5, value_name = "SECONDS")]
    pub drain_seconds: u32,
    /// The silence after which a worker's jobs are taken over; give all processes the same
    #[arg(long, env = "LOCOH_TAKEOVER_SECONDS", default_value_t = 15, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    takeover_seconds: u32,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Phase {
    Working,
    /// No flight is taken.
    Draining,
    /// Flights are handed back.
    Stopping,
    Stopped,
}

pub struct Workers {
    store: Arc<Store>,
    supervisor: Supervisor,
    settings: Settings,
    /// The places in the two lanes.
    main: Arc<Semaphore>,
    express: Arc<Semaphore>,
    count: usize,
    phase: watch::Sender<Phase>,
    progress: Mutex<HashMap<String, watch::Receiver<Progress>>>,
    /// Whether the last heartbeat was written.
    can_write: AtomicBool,
}

impl Workers {
    pub fn start(store: Arc<Store>, settings: Settings) -> Result<Arc<Self>> {
        let count = settings.workers.map_or_else(parallel::cores, usize::from);
        let has_express = count > 0 && settings.express_seconds > 0;
        let limits = Limits {
            stack_bytes: (settings.job_stack_kib as usize) << 10,
            answer_bytes: (settings.max_result_mib as usize) << 20,
        };
        let workers = Arc::new(Self {
            store,
            supervisor: Supervisor::start(count + usize::from(has_express), limits)?,
            settings,
            main: Arc::new(Semaphore::new(count)),
            express: Arc::new(Semaphore::new(1)),
            count,
            phase: watch::Sender::new(Phase::Working),
            progress: Mutex::default(),
            can_write: AtomicBool::new(true),
        });
        tokio::spawn(workers.clone().keep_alive());
        tokio::spawn(workers.clone().dispatch(Lane::Main));
        if has_express {
            tokio::spawn(workers.clone().dispatch(Lane::Express));
        }
        Ok(workers)
    }

    /// Takes no more flights, and returns when none is running.
    pub async fn drain(&self) {
        self.phase.send_replace(Phase::Draining);
        self.idle().await;
    }

    async fn idle(&self) {
        let _all = (self.express.acquire().await, self.main.acquire_many(self.count as u32).await);
    }

    /// Hands back the flights that are still running, if the database lets it within `patience`.
    pub async fn stop(&self, patience: Duration) {
        self.phase.send_replace(Phase::Stopping);
        if timeout(patience, self.idle()).await.is_err() {
            tracing::warn!("some jobs could not be handed back, and will be taken over");
        }
        self.phase.send_replace(Phase::Stopped);
    }

    pub fn has_stopped(&self) -> bool {
        *self.phase.borrow() == Phase::Stopped
    }

    pub async fn stopped(&self) {
        self.reaches(Phase::Stopped).await;
    }

    async fn reaches(&self, phase: Phase) {
        let _ = self.phase.subscribe().wait_for(|current| *current >= phase).await;
    }

    pub async fn check_ready(&self) -> Result<()> {
        self.store.ping().await?;
        let unwritable = || Error::new(ErrorCode::Unavailable, "the database cannot be written");
        self.can_write.load(SeqCst).then_some(()).ok_or_else(unwritable)
    }

    /// The metrics, in Prometheus's text format.
    pub async fn metrics(&self) -> Result<String> {
        let depth = self.store.depth().await.ok();
        METRICS.render(depth.filter(|_| self.can_write.load(SeqCst)))
    }

    /// Of a flight that is running in this process.
    pub fn progress(&self, flight: &str) -> Option<Progress> {
        self.running().get(flight).map(|progress| progress.borrow().clone())
    }

    fn running(&self) -> MutexGuard<'_, HashMap<String, watch::Receiver<Progress>>> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    async fn keep_alive(self: Arc<Self>) {
        let takeover = Duration::from_secs(self.settings.takeover_seconds.into());
        let interval = takeover / HEARTBEATS_BEFORE_TAKEOVER;
        let mut unbroken = 0;
        loop {
            // After an outage everybody has been silent, and the others need time to speak up.
            let silence = (unbroken >= HEARTBEATS_BEFORE_TAKEOVER / 2).then_some(takeover);
            let outcome = self.store.heartbeat(silence).await;
            match (&outcome, self.can_write.swap(outcome.is_ok(), SeqCst)) {
                (Err(error), true) => tracing::error!(%error, "the database is lost"),
                (Ok(()), false) => tracing::info!("the database is back"),
                _ => {}
            }
            unbroken = if outcome.is_ok() { unbroken.saturating_add(1) } else { 0 };
            sleep(if outcome.is_ok() { interval } else { interval.min(RETRY_PAUSE) }).await;
        }
    }

    async fn dispatch(self: Arc<Self>, lane: Lane) {
        let places = if lane == Lane::Main { &self.main } else { &self.express };
        while let Ok(place) = places.clone().acquire_owned().await
            && *self.phase.borrow() == Phase::Working
        {
            let (mut changes, lease) = (self.store.changes(), Lease::random());
            let is_needed = lane == Lane::Main || self.main.available_permits() == 0;
            if is_needed && let Some(flight) = self.take(lane, lease).await {
                tokio::spawn(computation::fly(self.clone(), flight, lane, lease, place));
                continue;
            }
            drop(place);
            let _ = timeout(IDLE_POLL, changes.of(QUEUE)).await;
            if lane == Lane::Express {
                sleep(EXPRESS_DELAY).await;
            }
        }
    }

    async fn take(&self, lane: Lane, lease: Lease) -> Option<Flight> {
        let outcome = self.store.take_flight(lane, lease).await;
        if let Err(error) = &outcome {
            if error.code != ErrorCode::Unavailable {
                tracing::error!(%error, "cannot take a job from the queue");
            }
            self.hand_back(lease).await;
        }
        outcome.ok()?
    }

    /// Nobody else would free a flight of a process that is alive, so this does not give up.
    async fn hand_back(&self, lease: Lease) {
        while self.store.hand_back(lease).await.is_err() {
            sleep(RETRY_PAUSE).await;
        }
    }
}
