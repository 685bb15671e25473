//! Reading and printing, which the server does itself. Each can take seconds and much memory, so
//! only so much of it happens at once, and small texts do not wait for large ones.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::runtime::error::{Error, Result};
use crate::syntax::if_quick;

/// Printing so little is quicker than handing it to another thread.
const TINY_BYTES: usize = 2 << 10;
const SMALL_BYTES: usize = 64 << 10;
const SMALL_TEXTS_AT_ONCE: usize = 16;
/// Of those being read, and again of those being printed.
const LARGE_TEXTS_AT_ONCE: usize = 2;
/// The total size of the answers that are being printed or sent. A larger one goes alone.
const ROOM_MIB: usize = 512;

/// A large answer's share of the memory, until its reply has been sent.
pub type Room = Option<OwnedSemaphorePermit>;

pub struct Clerks {
    small: Arc<Semaphore>,
    large_reading: Arc<Semaphore>,
    large_printing: Arc<Semaphore>,
    room: Arc<Semaphore>,
}

impl Default for Clerks {
    fn default() -> Self {
        let [small, large_reading, large_printing, room] =
            [SMALL_TEXTS_AT_ONCE, LARGE_TEXTS_AT_ONCE, LARGE_TEXTS_AT_ONCE, ROOM_MIB]
                .map(|count| Arc::new(Semaphore::new(count)));
        Self { small, large_reading, large_printing, room }
    }
}

impl Clerks {
    pub async fn read<T: Send + 'static>(
        &self,
        body: Vec<u8>,
        work: impl Fn(&[u8]) -> Result<T> + Copy + Send + 'static,
    ) -> Result<T> {
        if body.len() <= SMALL_BYTES {
            let copy = body.clone();
            let attempt = move || if_quick(|| work(&copy)).transpose();
            if let Some(found) = off_thread(&self.small, attempt).await? {
                return Ok(found);
            }
        }
        off_thread(&self.large_reading, move || work(&body)).await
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

    pub async fn room_for(&self, bytes: usize) -> Result<Room> {
        match (bytes >> 20).min(ROOM_MIB) as u32 {
            0 => Ok(None),
            mib => {
                self.room.clone().acquire_many_owned(mib).await.map(Some).map_err(Error::internal)
            }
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
