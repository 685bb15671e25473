//! Word of what has changed, for those who wait. It only makes them prompt: they also look by
//! themselves from time to time.

use std::sync::Arc;

use tokio::sync::broadcast;

/// Announced when a flight enters the queue. The other subjects are the ids of flights.
pub const QUEUE: &str = "queue";
/// Announced when word may have been missed.
pub const EVERYTHING: &str = "*";

#[derive(Clone)]
pub struct Herald(broadcast::Sender<Arc<str>>);

impl Default for Herald {
    fn default() -> Self {
        Self(broadcast::Sender::new(4096))
    }
}

impl Herald {
    pub fn announce(&self, subject: &str) {
        // It fails only if nobody is listening.
        let _ = self.0.send(subject.into());
    }

    pub fn listen(&self) -> Changes {
        Changes(self.0.subscribe())
    }
}

/// Word of changes from the moment that it was made.
pub struct Changes(broadcast::Receiver<Arc<str>>);

impl Changes {
    /// Returns when this may have changed.
    pub async fn of(&mut self, subject: &str) {
        let is_other = |changed: Arc<str>| &*changed != EVERYTHING && &*changed != subject;
        while self.0.recv().await.is_ok_and(is_other) {}
    }
}
