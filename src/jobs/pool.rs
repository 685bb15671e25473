//! The worker pool: an apalis worker that runs a bounded number of flights at once.

use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use apalis::prelude::*;
use futures::task::AtomicWaker;
use tokio::time::{sleep, timeout};

use super::{Jobs, flight};

/// How often the queue is looked at when nothing announces a job.
const IDLE_POLL: Duration = Duration::from_secs(1);
const ECHO: Duration = Duration::from_millis(2);
const RESTART_PAUSE: Duration = Duration::from_secs(1);

/// Runs for the life of the process. A database error stops the worker, so it is started again.
pub async fn run(jobs: Arc<Jobs>, workers: usize) {
    let waker = Arc::new(AtomicWaker::new());
    tokio::spawn(wake_on_submission(jobs.clone(), waker.clone()));
    loop {
        let waker = waker.clone();
        let wake_ups = futures::stream::poll_fn(move |context| {
            waker.register(context.waker());
            Poll::<Option<()>>::Pending
        });
        let worker = WorkerBuilder::new(format!("locoh-{:016x}", rand::random::<u64>()))
            .backend(jobs.store.queue().poll_with_stream(wake_ups))
            .concurrency(workers)
            .data(jobs.clone())
            .build(
                |id: String, jobs: Data<Arc<Jobs>>| async move { flight::fly(&jobs, &id).await },
            );
        let outcome = worker.run().await;
        tracing::error!(?outcome, "the worker pool stopped, and will start again");
        sleep(RESTART_PAUSE).await;
        while let Err(error) = jobs.store.recover().await {
            tracing::error!(%error, "cannot queue the running jobs again");
            sleep(RESTART_PAUSE).await;
        }
    }
}

async fn wake_on_submission(jobs: Arc<Jobs>, waker: Arc<AtomicWaker>) {
    loop {
        let was_announced = timeout(IDLE_POLL, jobs.queued.notified()).await.is_ok();
        waker.wake();
        if was_announced {
            // The worker misses a wake-up that comes while it is finishing an empty fetch.
            let waker = waker.clone();
            tokio::spawn(async move {
                for pause in [ECHO, 10 * ECHO] {
                    sleep(pause).await;
                    waker.wake();
                }
            });
        }
    }
}
