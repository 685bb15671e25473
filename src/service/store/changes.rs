//! Notifications of what has changed. They only make those who wait prompt: these also poll.

use std::sync::Arc;

use tokio::sync::broadcast;

#[derive(Clone, PartialEq)]
pub enum Change {
    /// A computation has entered the queue.
    Queue,
    /// The computation with this id, or one of its jobs.
    Computation(Arc<str>),
    /// Notifications may have been missed.
    Anything,
}

impl Change {
    /// Its form between processes.
    pub fn word(&self) -> &str {
        match self {
            Self::Queue => "queue",
            Self::Anything => "*",
            Self::Computation(id) => id,
        }
    }

    pub fn from_word(word: &str) -> Self {
        match word {
            "queue" => Self::Queue,
            "*" => Self::Anything,
            id => Self::Computation(id.into()),
        }
    }
}

#[derive(Clone)]
pub struct Notifier(broadcast::Sender<Change>);

impl Default for Notifier {
    fn default() -> Self {
        Self(broadcast::Sender::new(4096))
    }
}

impl Notifier {
    pub fn notify(&self, change: Change) {
        // It fails only if nobody is listening.
        let _ = self.0.send(change);
    }

    pub fn subscribe(&self) -> Changes {
        Changes(self.0.subscribe())
    }
}

/// The changes since the moment that it was made.
pub struct Changes(broadcast::Receiver<Change>);

impl Changes {
    /// Returns when this computation, or one of its jobs, may have changed.
    pub async fn of(&mut self, computation: &str) {
        self.wait_for(Change::Computation(computation.into())).await;
    }

    /// Returns when a computation may have entered the queue.
    pub async fn of_queue(&mut self) {
        self.wait_for(Change::Queue).await;
    }

    async fn wait_for(&mut self, wanted: Change) {
        // An error means that some were missed.
        while let Ok(change) = self.0.recv().await {
            if change == wanted || change == Change::Anything {
                return;
            }
        }
    }
}
