//! Keeps this process alive in the queue, and takes over from those that have fallen silent.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use tokio::task::JoinHandle;
use tokio::time::sleep;

use crate::service::store::{RETRY_PAUSE, Store};

const BEATS_BEFORE_TAKEOVER: u32 = 6;

pub struct Heartbeat {
    was_written: Arc<AtomicBool>,
    task: JoinHandle<()>,
}

impl Heartbeat {
    /// `takeover` is the silence after which a process counts as dead.
    pub fn start(store: Arc<Store>, takeover: Duration) -> Self {
        let was_written = Arc::new(AtomicBool::new(true));
        let task = tokio::spawn(keep_beating(store, takeover, was_written.clone()));
        Self { was_written, task }
    }

    /// Whether the database took the last one.
    pub fn was_written(&self) -> bool {
        self.was_written.load(SeqCst)
    }

    pub fn stop(&self) {
        self.task.abort();
    }
}

async fn keep_beating(store: Arc<Store>, takeover: Duration, was_written: Arc<AtomicBool>) {
    let interval = takeover / BEATS_BEFORE_TAKEOVER;
    let mut beats_in_a_row: u32 = 0;
    loop {
        // After an outage everybody has been silent, and the others need time to speak up.
        let silence = (beats_in_a_row >= BEATS_BEFORE_TAKEOVER / 2).then_some(takeover);
        match store.heartbeat(silence).await {
            Ok(()) => {
                if !was_written.swap(true, SeqCst) {
                    tracing::info!("the database is back");
                }
                beats_in_a_row = beats_in_a_row.saturating_add(1);
                sleep(interval).await;
            }
            Err(error) => {
                if was_written.swap(false, SeqCst) {
                    tracing::error!(%error, "the database is lost");
                }
                beats_in_a_row = 0;
                sleep(interval.min(RETRY_PAUSE)).await;
            }
        }
    }
}
