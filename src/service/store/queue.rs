//! The apalis queue of flights, through its two back ends' own queries.
//!
//! It shares our database, so each step is part of our transaction, and the queue and the flights
//! always agree. A task's id is its flight's, written as a ULID.

use std::time::Duration;

use apalis_core::task::builder::TaskBuilder;
use apalis_core::task::task_id::TaskId;
use apalis_core::worker::context::WorkerContext;
use apalis_postgres::queries as on_postgres;
use apalis_sqlite::queries as on_sqlite;
use ulid::Ulid;

use super::changes::QUEUE;
use super::connection::{Link, Transaction, values};
use super::postgres::{PATIENCE, within};
use crate::runtime::error::{Error, Result};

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

fn task_id(flight: &str) -> Result<Ulid> {
    u128::from_str_radix(flight, 16).map(Ulid::from).map_err(Error::internal)
}

fn sqlite_config() -> apalis_sqlite::Config {
    apalis_sqlite::Config::default().queue(NAME).batch_size(1)
}

/// The queue goes by a time in whole seconds. A flight's `sequence` stands for it: that is long
/// past on every machine's clock, and no two are the same.
pub async fn push(transaction: &mut Transaction<'_>, flight: &str, sequence: i64) -> Result<()> {
    let task = TaskBuilder::new(flight.as_bytes().to_vec())
        .task_id(TaskId::from_ulid(task_id(flight)?))
        .run_at_timestamp(sequence as u64)
        .build();
    transaction.announce(QUEUE);
    match &mut transaction.link {
        Link::Sqlite(link) => Ok(on_sqlite::push_tasks(&mut **link, NAME, &[task]).await?),
        Link::Postgres(link) => {
            within(PATIENCE, on_postgres::push_tasks(&mut **link, NAME, vec![task])).await
        }
    }
}

/// Takes the flight that has waited longest.
pub async fn take_next(transaction: &mut Transaction<'_>) -> Result<Option<String>> {
    let worker = WorkerContext::new(transaction.worker);
    let mut tasks = match &mut transaction.link {
        Link::Sqlite(link) => on_sqlite::fetch_next(&mut **link, &sqlite_config(), &worker).await?,
        Link::Postgres(link) => {
            let config = apalis_postgres::Config::default().queue(NAME).batch_size(1);
            within(PATIENCE, on_postgres::fetch_next(&mut **link, &config, &worker)).await?
        }
    };
    tasks.pop().map(|task| String::from_utf8(task.args).map_err(Error::internal)).transpose()
}

/// Takes a flight out of turn.
pub async fn take(transaction: &mut Transaction<'_>, flight: &str) -> Result<()> {
    let (tasks, worker) = ([task_id(flight)?.to_string()], transaction.worker);
    match &mut transaction.link {
        Link::Sqlite(link) => on_sqlite::lock_tasks(&mut **link, &tasks, worker).await?,
        Link::Postgres(link) => {
            within(PATIENCE, on_postgres::lock_tasks(&mut **link, &tasks, worker)).await?
        }
    };
    Ok(())
}

/// The library would keep a finished task for ever.
pub async fn remove(transaction: &mut Transaction<'_>, flight: &str) -> Result<()> {
    let sql = match transaction.link {
        Link::Sqlite(_) => "DELETE FROM Jobs WHERE id = $1",
        Link::Postgres(_) => "DELETE FROM apalis.jobs WHERE id = $1",
    };
    transaction.run(sql, values![&task_id(flight)?.to_string()]).await
}

/// Empties SQLite's queue, of workers too.
pub async fn clear(transaction: &mut Transaction<'_>) -> Result<()> {
    transaction.run("DELETE FROM Jobs", &[]).await?;
    transaction.run("DELETE FROM Workers", &[]).await
}

/// Shows that this process is alive, and registers it if the queue does not know it.
pub async fn keep_alive(transaction: &mut Transaction<'_>) -> Result<()> {
    let worker = WorkerContext::new(transaction.worker);
    match &mut transaction.link {
        Link::Sqlite(link) => {
            let config = sqlite_config();
            match on_sqlite::keep_alive(&mut **link, &config, &worker).await {
                // That is how it reports an unknown worker.
                Err(sqlx::Error::Io(_)) => {
                    Ok(on_sqlite::register_worker(&mut **link, &config, &worker, "sqlite").await?)
                }
                outcome => Ok(outcome?),
            }
        }
        Link::Postgres(link) => {
            let renew = async {
                match on_postgres::keep_alive(&mut **link, NAME, &worker).await {
                    Err(apalis_postgres::Error::WorkerOutOfSync) => {
                        let never = Default::default();
                        on_postgres::register_worker(
                            &mut **link,
                            NAME,
                            &worker,
                            &never,
                            "postgres",
                        )
                        .await?;
                        on_postgres::keep_alive(&mut **link, NAME, &worker).await
                    }
                    outcome => outcome,
                }
            };
            within(PATIENCE, renew).await
        }
    }
}

/// Forgets the processes that have been silent so long, and returns the flights that they had.
pub async fn orphans(transaction: &mut Transaction<'_>, silence: Duration) -> Result<Vec<String>> {
    // SQLite has no other process.
    let Link::Postgres(link) = &mut transaction.link else { return Ok(Vec::new()) };
    let seconds = silence.as_secs();
    let count =
        within(PATIENCE, on_postgres::reenqueue_orphaned(&mut **link, NAME, seconds)).await?;
    let sql = "DELETE FROM apalis.workers worker
               WHERE worker_type = $1 AND now() - last_seen >= $2 * INTERVAL '1 second'
               AND NOT EXISTS (SELECT 1 FROM apalis.jobs WHERE lock_by = worker.id)";
    transaction.run(sql, values![NAME, seconds as i64]).await?;
    if count == 0 {
        return Ok(Vec::new());
    }
    let sql = "SELECT convert_from(job, 'UTF8') FROM apalis.jobs
               WHERE job_type = $1 AND status = 'Pending' AND attempts > 0";
    let flights: Vec<(String,)> = transaction.all(sql, values![NAME]).await?;
    Ok(flights.into_iter().map(|(flight,)| flight).collect())
}
