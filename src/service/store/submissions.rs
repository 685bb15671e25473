//! Recording new jobs. Those that arrive together share a transaction, and so one sync to disk.

use std::sync::Arc;

use tokio::sync::mpsc::UnboundedReceiver;
use tokio::sync::oneshot;

use super::admission::{UnfinishedJobs, enqueue};
use super::cache::record_hits;
use super::database::Store;
use super::records::{JobRecord, PendingSubmission, Submission};
use crate::runtime::error::{Error, ErrorCode, Result};

/// Each size of a group has its own statement, and a connection keeps 100 prepared.
const MAX_GROUP: usize = 24;
/// A longer input would hold up the other cached requests.
const MAX_CACHE_LANE_BYTES: usize = 64 << 10;

type Arrivals = UnboundedReceiver<PendingSubmission>;

impl Store {
    /// Records a job: answered from the cache, joined to a computation, or with a new one queued.
    pub async fn submit(&self, submission: Submission) -> Result<JobRecord> {
        let request = &submission.request;
        let tries_cache_first = request.use_cache && request.input.len() <= MAX_CACHE_LANE_BYTES;
        let lane = if tries_cache_first { &self.cache_lane } else { &self.queue_lane };
        let (reply, replied) = oneshot::channel();
        lane.send(PendingSubmission { submission, reply }).map_err(Error::internal)?;
        replied.await.map_err(Error::internal)?
    }

    /// Answers from the cache without PostgreSQL's writers' lock, and passes the rest on.
    pub(super) async fn serve_cache_lane(self: Arc<Self>, mut arrivals: Arrivals) {
        let mut group = Vec::new();
        while arrivals.recv_many(&mut group, MAX_GROUP).await > 0 {
            match self.record_cached(&submissions(&group)).await {
                Ok(jobs) => {
                    for (pending, job) in group.drain(..).zip(jobs) {
                        match job {
                            Some(job) => reply(pending, Ok(job)),
                            // If it fails, the submitter learns that from the dropped reply.
                            None => drop(self.queue_lane.send(pending)),
                        }
                    }
                }
                Err(error) => refuse(&mut group, &mut arrivals, &error),
            }
        }
    }

    async fn record_cached(&self, submissions: &[&Submission]) -> Result<Vec<Option<JobRecord>>> {
        record_hits(&mut self.cache_user().await?, submissions).await
    }

    pub(super) async fn serve_queue_lane(self: Arc<Self>, mut arrivals: Arrivals) {
        let mut group = Vec::new();
        while arrivals.recv_many(&mut group, MAX_GROUP).await > 0 {
            match self.record_group(&submissions(&group)).await {
                Ok(outcomes) => {
                    group.drain(..).zip(outcomes).for_each(|(pending, job)| reply(pending, job));
                }
                Err(error) => refuse(&mut group, &mut arrivals, &error),
            }
        }
    }

    /// Each submission's job, or why the queue does not take it.
    async fn record_group(&self, submissions: &[&Submission]) -> Result<Vec<Result<JobRecord>>> {
        let mut transaction = self.begin().await?;
        let requests = submissions.iter().map(|submission| &submission.request);
        let bytes = requests.map(|request| request.input.len() + request.problem.len()).sum();
        transaction.allow_for(bytes).await?;
        // Under the lock, so that no computation ends between a miss and its place in the queue.
        let hits = record_hits(&mut transaction, submissions).await?;

        let mut unfinished = UnfinishedJobs::default();
        let mut outcomes = Vec::new();
        for (submission, hit) in submissions.iter().zip(hits) {
            let outcome = if let Some(job) = hit {
                Ok(job)
            } else if let Some(refusal) = unfinished.admit(&mut transaction, submission).await? {
                Err(refusal)
            } else {
                Ok(enqueue(&mut transaction, submission).await?)
            };
            outcomes.push(outcome);
        }
        transaction.commit().await?;
        Ok(outcomes)
    }
}

fn submissions(group: &[PendingSubmission]) -> Vec<&Submission> {
    group.iter().map(|pending| &pending.submission).collect()
}

fn refuse(group: &mut Vec<PendingSubmission>, arrivals: &mut Arrivals, error: &Error) {
    if error.code == ErrorCode::Unavailable {
        // Those that came meanwhile would wait as long again, for the same answer.
        group.extend(std::iter::from_fn(|| arrivals.try_recv().ok()));
    }
    group.drain(..).for_each(|pending| reply(pending, Err(error.clone())));
}

fn reply(pending: PendingSubmission, outcome: Result<JobRecord>) {
    let input = Some(pending.submission.request.input);
    // It fails only if the client has hung up.
    let _ = pending.reply.send(outcome.map(|job| JobRecord { input, ..job }));
}
