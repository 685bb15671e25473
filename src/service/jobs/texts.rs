//! Reading and printing, which the server does itself. Each can take seconds and much memory, so
//! only so much of it happens at once, and small texts do not wait for large ones.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::runtime::error::{Error, ErrorCode, Result};
use crate::syntax::Effort;

/// Printing so little is quicker than handing it to another thread.
const TINY_BYTES: usize = 2 << 10;
const SMALL_BYTES: usize = 64 << 10;
const SMALL_TEXTS_AT_ONCE: usize = 16;
/// Of those being read, and again of those being printed.
const LARGE_TEXTS_AT_ONCE: usize = 2;
/// The total size of the answers that are being printed or sent. A larger one goes alone.
const ANSWERS_MIB: usize = 512;

/// A large answer's share of the memory, until its reply has been sent.
pub type MemoryShare = Option<OwnedSemaphorePermit>;

pub struct TextWork {
    small: Arc<Semaphore>,
    large_reading: Arc<Semaphore>,
    large_printing: Arc<Semaphore>,
    answer_memory: Arc<Semaphore>,
}

impl Default for TextWork {
    fn default() -> Self {
        let permits = |count| Arc::new(Semaphore::new(count));
        Self {
            small: permits(SMALL_TEXTS_AT_ONCE),
            large_reading: permits(LARGE_TEXTS_AT_ONCE),
            large_printing: permits(LARGE_TEXTS_AT_ONCE),
            answer_memory: permits(ANSWERS_MIB),
        }
    }
}

impl TextWork {
    pub async fn read<T: Send + 'static>(
        &self,
        body: Vec<u8>,
        work: impl Fn(&[u8], Effort) -> Result<T> + Copy + Send + 'static,
    ) -> Result<T> {
        if body.len() <= SMALL_BYTES {
            let copy = body.clone();
            match off_thread(&self.small, move || work(&copy, Effort::Quick)).await {
                Err(error) if error.code == ErrorCode::TooLarge => {}
                outcome => return outcome,
            }
        }
        off_thread(&self.large_reading, move || work(&body, Effort::Full)).await
    }

    pub async fn print<T: Send + 'static>(
        &self,
        bytes: usize,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        if bytes <= TINY_BYTES {
            return work();
        }
        off_thread(if bytes <= SMALL_BYTES { &self.small } else { &self.large_printing }, work)
            .await
    }

    pub async fn reserve_memory(&self, bytes: usize) -> Result<MemoryShare> {
        match (bytes >> 20).min(ANSWERS_MIB) as u32 {
            0 => Ok(None),
            mib => self
                .answer_memory
                .clone()
                .acquire_many_owned(mib)
                .await
                .map(Some)
                .map_err(Error::internal),
        }
    }
}

async fn off_thread<T: Send + 'static>(
    turns: &Arc<Semaphore>,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let turn = turns.clone().acquire_owned().await.map_err(Error::internal)?;
    // The thread keeps the turn, since it goes on even if the client hangs up.
    let work = move || {
        let _turn = turn;
        work()
    };
    tokio::task::spawn_blocking(work).await.map_err(Error::internal)?
}
