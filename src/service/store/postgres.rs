//! A database that any number of servers and workers share.

use std::time::Duration;

use sqlx::postgres::{PgConnectOptions, PgListener, PgPoolOptions};
use sqlx::{Connection as _, PgConnection, PgPool};

use super::RETRY_PAUSE;
use super::changes::{EVERYTHING, Herald};
use super::connection::{Connection, unavailable, values};
use crate::runtime::error::{Error, Result};

/// How long a statement may take before the database counts as absent.
pub const PATIENCE: Duration = Duration::from_secs(10);
const CONNECT_PATIENCE: Duration = Duration::from_secs(3);
const CHANNEL: &str = "locoh";
/// A notification holds less than 8,000 bytes.
const SUBJECTS_IN_A_NOTIFICATION: usize = 200;

/// A process that freezes in a transaction must not hold up the others. And a plan that is made
/// while a table is small is kept when it is large, so it must be one that uses an index.
const SESSION: &str = "SET idle_in_transaction_session_timeout = '5s'; SET jit = off;
                       SET enable_seqscan = off; SET enable_bitmapscan = off";
/// The lock's number spells "locoh".
const BEGIN: &str =
    "BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(465725255528)";

pub struct Database {
    pub writers: PgPool,
    pub readers: PgPool,
    listeners: PgPool,
}

impl Database {
    pub fn new(url: &str) -> Result<Self> {
        // The error is not passed on, since it could quote the password.
        let options: PgConnectOptions = url.parse().map_err(|_| {
            Error::invalid_field("--database", "give postgres://USER:PASSWORD@HOST:PORT/NAME")
        })?;
        let pool = |size| {
            PgPoolOptions::new()
                .max_connections(size)
                .acquire_timeout(CONNECT_PATIENCE)
                .after_connect(|link, _| {
                    Box::pin(async { sqlx::raw_sql(SESSION).execute(link).await.map(drop) })
                })
                // A connection that was in use a moment ago is not worth a round trip.
                .test_before_acquire(false)
                .before_acquire(|link, state| {
                    let is_fresh = state.idle_for < Duration::from_millis(100);
                    Box::pin(async move { Ok(is_fresh || link.ping().await.is_ok()) })
                })
                .connect_lazy_with(options.clone().application_name("locoh"))
        };
        Ok(Self { writers: pool(3), readers: pool(4), listeners: pool(1) })
    }

    pub async fn migrate(&self) -> sqlx::Result<()> {
        let mut ours = sqlx::migrate!("migrations/postgres");
        ours.dangerous_set_table_name("locoh_migrations");
        for migrator in [apalis_postgres::PostgresStorage::migrations(), ours] {
            // Out of the pool, so that a migration that fails does not keep its lock.
            let mut link = self.writers.acquire().await?.detach();
            migrator.run_direct(None, &mut link, false).await?;
            link.close().await?;
        }
        Ok(())
    }

    /// Passes on what the other processes announce, for the life of this one.
    pub fn relay_changes(
        &self,
        worker: String,
        herald: Herald,
    ) -> impl Future<Output = ()> + use<> {
        let pool = self.listeners.clone();
        async move {
            loop {
                if let Err(error) = relay(&pool, &worker, &herald).await {
                    tracing::debug!(%error, "not listening to the other processes");
                }
                tokio::time::sleep(RETRY_PAUSE).await;
            }
        }
    }
}

async fn relay(pool: &PgPool, worker: &str, herald: &Herald) -> sqlx::Result<()> {
    let mut listener = PgListener::connect_with(pool).await?;
    listener.listen(CHANNEL).await?;
    herald.announce(EVERYTHING);
    while let Some(notification) = listener.try_recv().await? {
        let mut words = notification.payload().split(' ');
        if words.next() != Some(worker) {
            words.for_each(|subject| herald.announce(subject));
        }
    }
    Ok(())
}

pub async fn notify(connection: &mut Connection, worker: &str, subjects: &[String]) -> Result<()> {
    for some in subjects.chunks(SUBJECTS_IN_A_NOTIFICATION) {
        let payload = format!("{worker} {}", some.join(" "));
        connection.run("SELECT pg_notify($1, $2)", values![CHANNEL, &payload]).await?;
    }
    Ok(())
}

pub async fn begin(link: &mut PgConnection) -> Result<()> {
    within(PATIENCE, sqlx::raw_sql(BEGIN).execute(link)).await.map(drop)
}

pub async fn within<T, E: Into<Error>>(
    patience: Duration,
    statement: impl Future<Output = Result<T, E>>,
) -> Result<T> {
    match tokio::time::timeout(patience, statement).await {
        Ok(outcome) => outcome.map_err(Into::into),
        Err(_) => Err(unavailable("it does not answer")),
    }
}
