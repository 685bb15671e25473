//! The store's way to its database. The other files add what can be done with it.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use tokio::sync::mpsc;

use super::changes::{Changes, Notifier};
use super::connection::{Connection, Link};
use super::errors::unavailable;
use super::records::PendingSubmission;
use super::transaction::Transaction;
use super::{postgres, sqlite};
use crate::runtime::error::Result;

pub enum Database {
    Sqlite(Box<sqlite::Database>),
    Postgres(postgres::Database),
}

pub struct Store {
    pub(super) database: Database,
    /// This process's name in the queue.
    pub(super) process: String,
    pub(super) is_set_up: AtomicBool,
    pub(super) notifier: Notifier,
    pub(super) cache_lane: mpsc::UnboundedSender<PendingSubmission>,
    pub(super) queue_lane: mpsc::UnboundedSender<PendingSubmission>,
}

impl Store {
    pub fn changes(&self) -> Changes {
        self.notifier.subscribe()
    }

    pub async fn ping(&self) -> Result<()> {
        self.reader().await?.run("SELECT 1 FROM locoh_flights WHERE id = ''", &[]).await
    }

    /// Whether other processes may be using the database.
    pub(super) fn is_shared(&self) -> bool {
        matches!(self.database, Database::Postgres(_))
    }

    fn check_set_up(&self) -> Result<()> {
        if !self.is_set_up.load(SeqCst) {
            return Err(unavailable("it has not been reached since the start"));
        }
        Ok(())
    }

    pub(super) async fn reader(&self) -> Result<Connection> {
        self.check_set_up()?;
        Ok(Connection::new(match &self.database {
            Database::Sqlite(database) => Link::Sqlite(database.readers.acquire().await?),
            Database::Postgres(database) => Link::Postgres(database.reader().await?),
        }))
    }

    pub(super) async fn begin(&self) -> Result<Transaction<'_>> {
        self.check_set_up()?;
        self.begin_during_set_up().await
    }

    /// For the statement that reads the cache and adds finished jobs.
    pub(super) async fn cache_user(&self) -> Result<Connection> {
        self.check_set_up()?;
        Ok(Connection::new(match &self.database {
            Database::Sqlite(database) => Link::Sqlite(database.writer.acquire().await?),
            Database::Postgres(database) => Link::Postgres(database.cache_user().await?),
        }))
    }

    pub(super) async fn begin_during_set_up(&self) -> Result<Transaction<'_>> {
        let link = match &self.database {
            Database::Sqlite(database) => Link::Sqlite(database.writer.acquire().await?),
            Database::Postgres(database) => Link::Postgres(database.writer().await?),
        };
        Transaction::begin(Connection::new(link), &self.process, &self.notifier).await
    }
}
