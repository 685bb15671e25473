//! The life of a job: read, look up, queue, compute, store, print.
//!
//! The store holds all state. What is here only makes it prompt: word of each change for those who
//! wait, and the budgets of the flights under way.

mod flight;
mod pool;
mod view;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{Notify, Semaphore, broadcast, watch};
use tokio::time::Instant;

pub use self::view::{Job, JobPage, View};
use crate::budget::{Budget, Progress};
use crate::error::{Error, ErrorCode, Result, abridge};
use crate::store::{JobFilter, JobRecord, Status, Store};
use crate::tasks::Kind;

/// Reading and printing can take a second or two, and much memory, so only so many run at once.
const CLERKS: usize = 16;

pub struct Jobs {
    store: Store,
    memory_limit: usize,
    /// The ids of jobs and flights that have changed.
    changes: broadcast::Sender<Arc<str>>,
    queued: Notify,
    running: Mutex<HashMap<String, Budget>>,
    clerks: Semaphore,
    stopping: watch::Sender<bool>,
}

/// Word of changes from the moment that it was made.
struct Changes(broadcast::Receiver<Arc<str>>);

impl Changes {
    /// Returns when one of these may have changed.
    async fn of(&mut self, ids: &[&str]) {
        while self.0.recv().await.is_ok_and(|id| !ids.contains(&&*id)) {}
    }
}

impl Jobs {
    /// Starts the workers, each job with `memory_limit` bytes.
    pub fn start(store: Store, workers: usize, memory_limit: usize) -> Arc<Self> {
        let jobs = Arc::new(Self {
            store,
            memory_limit,
            changes: broadcast::Sender::new(4096),
            queued: Notify::new(),
            running: Mutex::default(),
            clerks: Semaphore::new(CLERKS),
            stopping: watch::Sender::new(false),
        });
        tokio::spawn(pool::run(jobs.clone(), workers));
        jobs
    }

    /// Ends all waiting. Unfinished jobs stay on disk for the next start.
    pub fn stop(&self) {
        self.stopping.send_replace(true);
    }

    pub fn is_stopping(&self) -> bool {
        *self.stopping.borrow()
    }

    pub async fn check_ready(&self) -> Result<()> {
        self.store.ping().await
    }

    /// Submits a job, and waits up to `patience` for its end.
    pub async fn submit(
        self: Arc<Self>,
        kind: &'static Kind,
        body: Vec<u8>,
        patience: Duration,
        view: View,
    ) -> Result<Job> {
        let request = self.off_thread(move || (kind.prepare)(&body)).await?;
        let changes = self.changes();
        let jobs = self.clone();
        let record = despite_disconnection(async move {
            let id = format!("{:032x}", rand::random::<u128>());
            let record = jobs.store.submit(id, kind.name, &request).await?;
            tracing::info!(job = record.id, kind = kind.name, cached = record.cached, "submitted");
            match &record.flight {
                Some(flight) if *flight == record.id => jobs.queued.notify_one(),
                Some(flight) => jobs.announce(flight),
                None => {}
            }
            Ok(record)
        });
        self.wait_for_end(record.await?, changes, patience, view).await
    }

    /// The job, after waiting up to `patience` for its end.
    pub async fn get(&self, id: &str, patience: Duration, view: View) -> Result<Job> {
        let changes = self.changes();
        self.wait_for_end(self.record(id).await?, changes, patience, view).await
    }

    pub async fn list(&self, mut filter: JobFilter) -> Result<JobPage> {
        let limit = filter.limit as usize;
        filter.limit += 1;
        let mut records = self.store.jobs(&filter).await?;
        let has_more = records.len() > limit;
        records.truncate(limit);
        let next = records.last().filter(|_| has_more).map(|last| last.sequence.to_string());
        let view = |record: JobRecord| {
            let progress = self.progress(&record);
            Job::new(record, progress, View::WithoutResult)
        };
        Ok(JobPage { jobs: records.into_iter().map(view).collect::<Result<_>>()?, next })
    }

    /// Cancels the job unless it has ended. Its computation stops if no other job shares it.
    pub async fn cancel(self: Arc<Self>, id: String) -> Result<Job> {
        despite_disconnection(async move {
            if let Some(flight) = self.store.cancel(&id).await? {
                tracing::info!(job = id, "cancelled");
                self.announce(&id);
                self.announce(&flight);
            }
            self.get(&id, Duration::ZERO, View::AsAsked).await
        })
        .await
    }

    async fn record(&self, id: &str) -> Result<JobRecord> {
        let missing =
            || Error::new(ErrorCode::NotFound, format!("there is no job `{}`", abridge(id, 40)));
        self.store.job(id).await?.ok_or_else(missing)
    }

    /// `changes` must be older than `record`, so that no change falls between them.
    async fn wait_for_end(
        &self,
        mut record: JobRecord,
        mut changes: Changes,
        patience: Duration,
        view: View,
    ) -> Result<Job> {
        let deadline = Instant::now() + patience;
        let mut stopping = self.stopping.subscribe();
        while let Some(flight) = &record.flight
            && Instant::now() < deadline
            && !self.is_stopping()
        {
            let ids = [record.id.as_str(), flight];
            tokio::select! {
                () = changes.of(&ids) => {}
                () = tokio::time::sleep_until(deadline) => {}
                _ = stopping.changed() => {}
            }
            record = self.record(&record.id).await?;
        }
        let progress = self.progress(&record);
        self.off_thread(move || Job::new(record, progress, view)).await
    }

    fn changes(&self) -> Changes {
        Changes(self.changes.subscribe())
    }

    fn announce(&self, id: &str) {
        // It fails only if nobody is listening.
        let _ = self.changes.send(id.into());
    }

    fn running(&self) -> MutexGuard<'_, HashMap<String, Budget>> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn progress(&self, record: &JobRecord) -> Option<Progress> {
        let flight = record.flight.as_ref().filter(|_| record.status == Status::Running)?;
        self.running().get(flight).map(Budget::progress)
    }

    /// Runs reading or printing on a blocking thread.
    pub async fn off_thread<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let _turn = self.clerks.acquire().await.map_err(Error::internal)?;
        tokio::task::spawn_blocking(work).await.map_err(Error::internal)?
    }
}

/// A handler is dropped when its client hangs up; a commit and the word of it must not be parted.
async fn despite_disconnection<T: Send + 'static>(
    work: impl Future<Output = Result<T>> + Send + 'static,
) -> Result<T> {
    tokio::spawn(work).await.map_err(Error::internal)?
}
