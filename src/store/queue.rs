//! The apalis queue of flight ids. It shares our database, so a push is part of our transaction.

use apalis::prelude::TaskBuilder;
use apalis_core::backend::WorkerFilter;
use apalis_sqlite::queries::{push_tasks, reenqueue_orphaned};
use apalis_sqlite::{Config, SqliteStorage};
use sqlx::SqliteConnection;

use super::Store;
use crate::error::{Error, Result};

const QUEUE_NAME: &str = "flights";

pub type Queue = SqliteStorage<String>;

pub(super) async fn push(connection: &mut SqliteConnection, flight: &str) -> Result<()> {
    let task = TaskBuilder::new(serde_json::to_vec(flight).map_err(Error::internal)?).build();
    push_tasks(connection, QUEUE_NAME, &[task]).await.map_err(Error::internal)
}

impl Store {
    pub fn queue(&self) -> Queue {
        // One at a time: a fetched task is then always one that a free worker starts at once.
        let config = Config::default().queue(QUEUE_NAME).batch_size(1).lock_tasks(false);
        SqliteStorage::new(&self.writer).with_config(config)
    }

    /// Queues every running flight again. No worker may be running.
    pub async fn recover(&self) -> Result<()> {
        let mut transaction = self.begin().await?;
        // A negative silence takes in every worker, even if the clock has been set back.
        reenqueue_orphaned(&mut *transaction, i64::MIN, QUEUE_NAME, &WorkerFilter::None).await?;
        sqlx::raw_sql(
            "UPDATE locoh_flights SET started = FALSE WHERE started;
             UPDATE locoh_jobs SET status = 'queued', started_at = NULL WHERE status = 'running'",
        )
        .execute(&mut *transaction)
        .await?;
        Ok(transaction.commit().await?)
    }
}
