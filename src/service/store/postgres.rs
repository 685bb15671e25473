//! A database that any number of servers and workers share.

use std::time::Duration;

use sqlx::migrate::Migrator;
use sqlx::pool::PoolConnection;
use sqlx::postgres::{PgConnectOptions, PgListener, PgPoolOptions};
use sqlx::{AssertSqlSafe, Connection as _, PgConnection, PgPool, Postgres};
use tokio::time::{Instant, timeout_at};
use tracing::subscriber::NoSubscriber;

use super::changes::{Change, Notifier};
use super::clock::RETRY_PAUSE;
use super::errors::unavailable;
use crate::runtime::error::{Error, Result};

const WRITERS: u32 = 3;
const READERS: u32 = 4;

/// PostgreSQL ends a statement that takes longer, as one does that waits for a locked table.
const STATEMENT_TIMEOUT: Duration = Duration::from_secs(10);
/// If it has not said so this much later, it counts as absent.
const REPLY_MARGIN: Duration = Duration::from_secs(1);
/// A process that freezes in a transaction must not hold up the others.
const IDLE_TRANSACTION_TIMEOUT: Duration = Duration::from_secs(5);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);
/// A connection that was in use so recently is not worth a round trip to test it.
const RECENT_USE: Duration = Duration::from_millis(100);

const CHANNEL: &str = "locoh";
/// A notification holds less than 8,000 bytes.
const CHANGES_IN_A_NOTIFICATION: usize = 200;

/// A plan that is made while a table is small is kept when it is large, so it must use an index.
const PLANNER_SETTINGS: &str =
    "SET jit = off; SET enable_seqscan = off; SET enable_bitmapscan = off";
/// Whatever the database's default, each statement must see what was committed before it.
const ISOLATION: &str = "SET default_transaction_isolation = 'read committed'";
/// All commits wait while one fills a new 16 MiB segment of the log with zeros, and durability does not
/// need them. Only a superuser may do without. A choice that the database's operator has made stands.
const NO_ZERO_FILLING: &str = "SELECT set_config(name, 'off', FALSE) FROM pg_settings
    WHERE name = 'wal_init_zero' AND source = 'default' AND current_setting('is_superuser') = 'on'";
/// The writers' lock, of which the whole cluster has one. Its number spells "locoh".
const BEGIN_WRITING: &str = "BEGIN; SELECT pg_advisory_xact_lock(465725255528)";

/// The parameters of a URL that the driver reads, besides `options[NAME]`.
const URL_PARAMETERS: &str = "application_name dbname host hostaddr options password port ssl-ca \
    ssl-cert ssl-key ssl-mode ssl-root-cert sslcert sslkey sslmode sslrootcert \
    statement-cache-capacity user";

pub fn is_postgres_url(url: &str) -> bool {
    url.starts_with("postgres://") || url.starts_with("postgresql://")
}

/// The driver's errors and warnings quote passwords, from the URL and from `.pgpass`, so none of
/// them is passed on.
fn read_url(url: &str) -> Result<PgConnectOptions> {
    let options = tracing::subscriber::with_default(NoSubscriber::new(), || url.parse());
    let options: PgConnectOptions = options.map_err(|_| {
        Error::invalid_field("--database", "give postgres://USER:PASSWORD@HOST:PORT/NAME")
    })?;
    let query = url.split_once('?').map_or("", |(_, query)| query);
    for (name, _value) in query.split('&').filter_map(|parameter| parameter.split_once('=')) {
        let is_known = URL_PARAMETERS.split(' ').any(|known| known == name);
        if !is_known && !name.starts_with("options[") {
            tracing::warn!(parameter = name, "a parameter of the database's URL is ignored");
        }
    }
    Ok(options.application_name("locoh"))
}

fn pool(options: &PgConnectOptions, size: u32) -> PgPool {
    PgPoolOptions::new()
        .max_connections(size)
        .acquire_timeout(CONNECT_TIMEOUT)
        .after_connect(|link, _| {
            let settings = format!(
                "SET statement_timeout = {}; SET idle_in_transaction_session_timeout = {};
                 {ISOLATION}; {PLANNER_SETTINGS}; {NO_ZERO_FILLING}",
                STATEMENT_TIMEOUT.as_millis(),
                IDLE_TRANSACTION_TIMEOUT.as_millis(),
            );
            Box::pin(async { sqlx::raw_sql(AssertSqlSafe(settings)).execute(link).await.map(drop) })
        })
        .test_before_acquire(false)
        .before_acquire(|link, state| {
            Box::pin(async move { Ok(state.idle_for < RECENT_USE || link.ping().await.is_ok()) })
        })
        .connect_lazy_with(options.clone())
}

pub struct Database {
    writers: PgPool,
    /// Apart from the writers, which may all be waiting for their lock.
    cache_user: PgPool,
    readers: PgPool,
    listener: PgPool,
}

impl Database {
    pub fn new(url: &str) -> Result<Self> {
        let options = read_url(url)?;
        Ok(Self {
            writers: pool(&options, WRITERS),
            cache_user: pool(&options, 1),
            readers: pool(&options, READERS),
            listener: pool(&options, 1),
        })
    }

    pub async fn reader(&self) -> Result<Session> {
        Ok(Session::new(self.readers.acquire().await?))
    }

    pub async fn writer(&self) -> Result<Session> {
        Ok(Session::new(self.writers.acquire().await?))
    }

    pub async fn cache_user(&self) -> Result<Session> {
        Ok(Session::new(self.cache_user.acquire().await?))
    }

    pub async fn migrate(&self, migrator: Migrator) -> sqlx::Result<()> {
        // Out of the pool, so that a migration that fails does not keep its lock.
        let mut link = self.writers.acquire().await?.detach();
        // A large table takes its time, and so does waiting for another process's migration.
        sqlx::query("SET statement_timeout = 0").execute(&mut link).await?;
        migrator.run_direct(None, &mut link, false).await?;
        link.close().await
    }

    /// Passes on the other processes' notifications, for the life of this one.
    pub fn relay_changes(
        &self,
        process: String,
        notifier: Notifier,
    ) -> impl Future<Output = ()> + use<> {
        let pool = self.listener.clone();
        async move {
            loop {
                if let Err(error) = relay(&pool, &process, &notifier).await {
                    tracing::debug!(%error, "not listening to the other processes");
                }
                tokio::time::sleep(RETRY_PAUSE).await;
            }
        }
    }
}

async fn relay(pool: &PgPool, process: &str, notifier: &Notifier) -> sqlx::Result<()> {
    let mut listener = PgListener::connect_with(pool).await?;
    listener.listen(CHANNEL).await?;
    notifier.notify(Change::Anything);
    while let Some(notification) = listener.try_recv().await? {
        let mut words = notification.payload().split(' ');
        let sender = words.next();
        if sender != Some(process) {
            words.for_each(|word| notifier.notify(Change::from_word(word)));
        }
    }
    Ok(())
}

/// A connection from one of the pools, on which every statement has a time limit.
pub struct Session {
    /// It is taken only by `drop`.
    link: Option<PoolConnection<Postgres>>,
    statement_timeout: Duration,
    /// When the reply is due to a statement that is under way.
    reply_deadline: Option<Instant>,
}

impl Session {
    fn new(link: PoolConnection<Postgres>) -> Self {
        Self { link: Some(link), statement_timeout: STATEMENT_TIMEOUT, reply_deadline: None }
    }

    pub fn close_on_drop(&mut self) {
        if let Some(link) = &mut self.link {
            link.close_on_drop();
        }
    }

    /// Runs a statement, or gives `unavailable` if no reply comes in time.
    pub async fn timed<'a, T, E: Into<Error>, Reply: Future<Output = Result<T, E>>>(
        &'a mut self,
        statement: impl FnOnce(&'a mut PgConnection) -> Reply,
    ) -> Result<T> {
        let link = self.link.as_deref_mut().expect("a session has its link until it is dropped");
        let deadline = Instant::now() + self.statement_timeout + REPLY_MARGIN;
        self.reply_deadline = Some(deadline);
        let reply = timeout_at(deadline, statement(link)).await;
        let reply = reply.map_err(|_| unavailable("it does not answer"))?;
        self.reply_deadline = None;
        reply.map_err(Into::into)
    }

    pub async fn begin_writing(&mut self) -> Result<()> {
        self.timed(|link| sqlx::raw_sql(BEGIN_WRITING).execute(link)).await.map(drop)
    }

    /// For the rest of the transaction.
    pub async fn extend_timeout(&mut self, extra: Duration) -> Result<()> {
        self.statement_timeout += extra;
        // The server takes a client for idle while a statement is on its way.
        let sql = "SELECT set_config('statement_timeout', $1, TRUE),
                          set_config('idle_in_transaction_session_timeout', $1, TRUE)";
        let query = sqlx::query(sql).bind(self.statement_timeout.as_millis().to_string());
        self.timed(|link| query.execute(link)).await.map(drop)
    }

    /// They hear of the changes when the transaction commits.
    pub async fn notify_others(&mut self, process: &str, changes: &[Change]) -> Result<()> {
        for some in changes.chunks(CHANGES_IN_A_NOTIFICATION) {
            let words: Vec<&str> = some.iter().map(Change::word).collect();
            let payload = format!("{process} {}", words.join(" "));
            let query = sqlx::query("SELECT pg_notify($1, $2)").bind(CHANNEL).bind(payload);
            self.timed(|link| query.execute(link)).await?;
        }
        Ok(())
    }
}

impl Drop for Session {
    /// A backend does not notice that its client has gone until its statement ends. So an abandoned
    /// statement keeps its place in the pool until then, or backends would pile up behind a lock.
    fn drop(&mut self) {
        if let Some(deadline) = self.reply_deadline
            && let Some(mut link) = self.link.take()
        {
            link.close_on_drop();
            tokio::spawn(async move {
                let _ = timeout_at(deadline, link.ping()).await;
            });
        }
    }
}
