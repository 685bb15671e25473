//! The apalis queue of computations, through its two back ends' own queries.
//!
//! It shares our database, so each step is part of our transaction, and the queue and the
//! computations always agree. A task's id is its computation's, written as a ULID.
//!
//! This file alone names the library. It relies on its tables and on how its queries report, which
//! no version number promises, so Cargo.toml pins it exactly.

use std::time::Duration;

use apalis_core::task::builder::TaskBuilder;
use apalis_core::task::task_id::TaskId;
use apalis_core::worker::context::WorkerContext;
use apalis_postgres::queries as on_postgres;
use apalis_sqlite::queries as on_sqlite;
use sqlx::migrate::Migrator;
use sqlx::{PgConnection, SqliteConnection};
use ulid::Ulid;

use super::changes::Change;
use super::connection::Link;
use super::parameters::values;
use super::transaction::Transaction;
use crate::runtime::error::{Error, Result};

/// The queue's name in the library's tables.
const NAME: &str = "flights";

impl From<apalis_sqlite::Error> for Error {
    fn from(error: apalis_sqlite::Error) -> Self {
        match error {
            apalis_sqlite::Error::Database(cause) => cause.into(),
            other => Self::internal(other),
        }
    }
}

impl From<apalis_postgres::Error> for Error {
    fn from(error: apalis_postgres::Error) -> Self {
        match error {
            apalis_postgres::Error::Database(cause) => cause.into(),
            other => Self::internal(other),
        }
    }
}

/// To be run in place of the library's `setup`, which would turn off syncing to disk.
pub fn sqlite_migrations() -> Migrator {
    apalis_sqlite::SqliteStorage::migrations()
}

/// They create the extensions `hstore` and `pgcrypto`.
pub fn postgres_migrations() -> Migrator {
    apalis_postgres::PostgresStorage::migrations()
}

fn task_id(computation: &str) -> Result<Ulid> {
    u128::from_str_radix(computation, 16).map(Ulid::from).map_err(Error::internal)
}

fn sqlite_config() -> apalis_sqlite::Config {
    apalis_sqlite::Config::default().queue(NAME).batch_size(1)
}

/// The queue goes by a time in whole seconds. A computation's `sequence` stands for it: that is long
/// past on every machine's clock, and no two are the same.
pub async fn push(
    transaction: &mut Transaction<'_>,
    computation: &str,
    sequence: i64,
) -> Result<()> {
    let task = TaskBuilder::new(computation.as_bytes().to_vec())
        .task_id(TaskId::from_ulid(task_id(computation)?))
        .run_at_timestamp(sequence as u64)
        .build();
    transaction.notify_at_commit(Change::Queue);
    match &mut transaction.link {
        Link::Sqlite(link) => Ok(on_sqlite::push_tasks(&mut **link, NAME, &[task]).await?),
        Link::Postgres(session) => {
            session.timed(|link| on_postgres::push_tasks(link, NAME, vec![task])).await
        }
    }
}

/// Takes the computation that has waited longest.
pub async fn take_next(transaction: &mut Transaction<'_>) -> Result<Option<String>> {
    let worker = WorkerContext::new(transaction.process);
    let mut tasks = match &mut transaction.link {
        Link::Sqlite(link) => on_sqlite::fetch_next(&mut **link, &sqlite_config(), &worker).await?,
        Link::Postgres(session) => {
            let config = apalis_postgres::Config::default().queue(NAME).batch_size(1);
            session.timed(|link| on_postgres::fetch_next(link, &config, &worker)).await?
        }
    };
    tasks.pop().map(|task| String::from_utf8(task.args).map_err(Error::internal)).transpose()
}

/// Takes a computation out of turn.
pub async fn take(transaction: &mut Transaction<'_>, computation: &str) -> Result<()> {
    let tasks = [task_id(computation)?.to_string()];
    let process = transaction.process;
    match &mut transaction.link {
        Link::Sqlite(link) => on_sqlite::lock_tasks(&mut **link, &tasks, process).await?,
        Link::Postgres(session) => {
            session.timed(|link| on_postgres::lock_tasks(link, &tasks, process)).await?
        }
    };
    Ok(())
}

/// The library would keep a finished task for ever.
pub async fn remove(transaction: &mut Transaction<'_>, computation: &str) -> Result<()> {
    let sql = match transaction.link {
        Link::Sqlite(_) => "DELETE FROM Jobs WHERE id = $1",
        Link::Postgres(_) => "DELETE FROM apalis.jobs WHERE id = $1",
    };
    transaction.run(sql, values![&task_id(computation)?.to_string()]).await
}

/// Empties SQLite's queue, of workers too.
pub async fn clear(transaction: &mut Transaction<'_>) -> Result<()> {
    transaction.run("DELETE FROM Jobs", &[]).await?;
    transaction.run("DELETE FROM Workers", &[]).await
}

/// Shows that this process is alive, and registers it if the queue does not know it.
pub async fn keep_alive(transaction: &mut Transaction<'_>) -> Result<()> {
    let worker = WorkerContext::new(transaction.process);
    match &mut transaction.link {
        Link::Sqlite(link) => keep_alive_on_sqlite(link, &worker).await,
        Link::Postgres(session) => {
            session.timed(|link| keep_alive_on_postgres(link, &worker)).await
        }
    }
}

async fn keep_alive_on_sqlite(link: &mut SqliteConnection, worker: &WorkerContext) -> Result<()> {
    let config = sqlite_config();
    match on_sqlite::keep_alive(&mut *link, &config, worker).await {
        // That is how it reports an unknown worker.
        Err(sqlx::Error::Io(_)) => {
            Ok(on_sqlite::register_worker(link, &config, worker, "sqlite").await?)
        }
        outcome => Ok(outcome?),
    }
}

async fn keep_alive_on_postgres(link: &mut PgConnection, worker: &WorkerContext) -> Result<()> {
    match on_postgres::keep_alive(&mut *link, NAME, worker).await {
        Err(apalis_postgres::Error::WorkerOutOfSync) => {
            // Registering takes this machine's time, and renewing the database's.
            let never = Default::default();
            on_postgres::register_worker(&mut *link, NAME, worker, &never, "postgres").await?;
            Ok(on_postgres::keep_alive(link, NAME, worker).await?)
        }
        outcome => Ok(outcome?),
    }
}

/// Forgets the processes that have been silent so long, and returns the computations that they had.
pub async fn orphans(transaction: &mut Transaction<'_>, silence: Duration) -> Result<Vec<String>> {
    // SQLite has no other process.
    let Link::Postgres(session) = &mut transaction.link else { return Ok(Vec::new()) };
    let seconds = silence.as_secs();
    let count = session.timed(|link| on_postgres::reenqueue_orphaned(link, NAME, seconds)).await?;
    let sql = "DELETE FROM apalis.workers worker
               WHERE worker_type = $1 AND now() - last_seen >= $2 * INTERVAL '1 second'
               AND NOT EXISTS (SELECT 1 FROM apalis.jobs WHERE lock_by = worker.id)";
    transaction.run(sql, values![NAME, seconds as i64]).await?;
    if count == 0 {
        return Ok(Vec::new());
    }
    let sql = "SELECT convert_from(job, 'UTF8') FROM apalis.jobs
               WHERE job_type = $1 AND status = 'Pending' AND attempts > 0";
    transaction.column(sql, values![NAME]).await
}
