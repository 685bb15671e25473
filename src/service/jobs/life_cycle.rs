//! The life of a job: read, look up, queue, wait, print.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use super::recent::{RecentRequests, Spelling};
use super::texts::TextWork;
use super::view::{Job, JobPage, View};
use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, ErrorCode, Result, abridge};
use crate::service::metrics::METRICS;
use crate::service::store::{Changes, JobFilter, JobRecord, Status, Store, Submission};
use crate::service::workers::Workers;
use crate::tasks::{Ceilings, Kind, Prepared};

/// How often one who waits looks at the job, in case word of its end is lost.
const LOOK_INTERVAL: Duration = Duration::from_secs(5);

/// Whoever holds an API key, or on a server without keys everybody.
#[derive(Clone)]
pub struct Owner {
    pub name: String,
    pub max_unfinished: u32,
}

pub struct Jobs {
    store: Arc<Store>,
    pub workers: Arc<Workers>,
    pub texts: TextWork,
    recent: RecentRequests,
    pub ceilings: Ceilings,
    max_unfinished: u32,
}

impl Jobs {
    pub fn new(
        store: Arc<Store>,
        workers: Arc<Workers>,
        ceilings: Ceilings,
        max_unfinished: u32,
    ) -> Self {
        let recent = RecentRequests::default();
        Self { store, workers, texts: TextWork::default(), recent, ceilings, max_unfinished }
    }

    async fn read(&self, kind: &'static Kind, body: Vec<u8>) -> Result<Prepared> {
        let spelling = Spelling::if_small(kind, &body);
        if let Some(request) = spelling.as_ref().and_then(|spelling| self.recent.find(spelling)) {
            return Ok(request);
        }
        let ceilings = self.ceilings;
        let request =
            self.texts.read(body, move |body, effort| (kind.read)(body, ceilings, effort)).await?;
        if let Some(spelling) = spelling {
            self.recent.keep(spelling, &request);
        }
        Ok(request)
    }

    /// Submits a job, and waits up to `wait` for its end.
    pub async fn submit(
        &self,
        owner: &Owner,
        kind: &'static Kind,
        body: Vec<u8>,
        wait: Duration,
        view: View,
    ) -> Result<Job> {
        let request = self.read(kind, body).await?;
        let changes = self.store.changes();
        let submission = Submission {
            kind: kind.name,
            request,
            owner: owner.name.clone(),
            max_unfinished: self.max_unfinished,
            max_owned: owner.max_unfinished,
        };
        let record = self.store.submit(submission).await?;
        let counter = match record.has_own_computation() {
            true => &METRICS.cache_misses,
            false => &METRICS.cache_hits,
        };
        counter.with_label_values(&[kind.name]).inc();
        tracing::info!(job_id = record.id, kind = kind.name, cached = record.cached, "submitted");
        self.wait_for_end(owner, record, changes, wait, view).await
    }

    /// The job, after waiting up to `wait` for its end.
    pub async fn get(&self, owner: &Owner, id: &str, wait: Duration, view: View) -> Result<Job> {
        let changes = self.store.changes();
        self.wait_for_end(owner, self.record(owner, id).await?, changes, wait, view).await
    }

    pub async fn list(&self, owner: &Owner, mut filter: JobFilter) -> Result<JobPage> {
        let limit = filter.limit as usize;
        filter.limit += 1;
        let mut records = self.store.jobs(&filter, &owner.name).await?;
        let has_more = records.len() > limit;
        records.truncate(limit);
        let next = records.last().filter(|_| has_more).map(|last| last.sequence.to_string());
        let view = |record: JobRecord| {
            let progress = self.progress(&record);
            Job::new(record, progress)
        };
        Ok(JobPage { jobs: records.into_iter().map(view).collect::<Result<_>>()?, next })
    }

    /// Cancels the job unless it has ended. Its computation stops if no other job shares it.
    pub async fn cancel(&self, owner: &Owner, id: &str) -> Result<Job> {
        if self.store.cancel(id, &owner.name).await? {
            tracing::info!(job_id = id, "cancelled");
        }
        self.get(owner, id, Duration::ZERO, View::AsAsked).await
    }

    async fn record(&self, owner: &Owner, id: &str) -> Result<JobRecord> {
        let missing =
            || Error::new(ErrorCode::NotFound, format!("there is no job `{}`", abridge(id, 40)));
        self.store.job(id, &owner.name).await?.ok_or_else(missing)
    }

    /// `changes` must be older than `record`, so that no change falls between them.
    async fn wait_for_end(
        &self,
        owner: &Owner,
        mut record: JobRecord,
        mut changes: Changes,
        wait: Duration,
        view: View,
    ) -> Result<Job> {
        let deadline = Instant::now() + wait;
        while let Some(computation) = &record.computation
            && Instant::now() < deadline
            && !self.workers.has_stopped()
        {
            tokio::select! {
                () = changes.of(computation) => {}
                () = tokio::time::sleep_until(deadline.min(Instant::now() + LOOK_INTERVAL)) => {}
                () = self.workers.stopped() => {}
            }
            match self.record(owner, &record.id).await {
                // The job is safe, and its client must learn its id, so the last word of it stands.
                Err(error) if error.code == ErrorCode::Unavailable => {}
                outcome => record = outcome?,
            }
        }
        self.show(record, view).await
    }

    async fn show(&self, mut record: JobRecord, view: View) -> Result<Job> {
        let progress = self.progress(&record);
        let Some(bytes) = record.answer_bytes.filter(|_| view != View::WithoutResult) else {
            return Job::new(record, progress);
        };
        let bytes = bytes as usize + record.input.as_ref().map_or(0, String::len);
        let memory = self.texts.reserve_memory(bytes).await?;
        let answer = self.store.take_answer(&mut record).await?;
        self.texts
            .print(bytes, move || Job::new(record, progress)?.with_result(answer, view, memory))
            .await
    }

    fn progress(&self, record: &JobRecord) -> Option<Progress> {
        let computation =
            record.computation.as_ref().filter(|_| record.status == Status::Running)?;
        let shared = || serde_json::from_str(record.progress.as_ref()?).ok();
        Some(self.workers.progress(computation).or_else(shared).unwrap_or_default())
    }
}
