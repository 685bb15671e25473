//! Jobs, flights and results, in SQLite or PostgreSQL.
//!
//! Every change of state is one transaction, and transactions run one at a time on both. So the
//! database alone says what is true, after a kill as at any other time.

mod changes;
mod computations;
mod connection;
mod expiry;
mod jobs;
mod postgres;
mod queue;
mod sqlite;
mod submissions;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use tokio::sync::mpsc;

pub use self::changes::{Changes, QUEUE};
use self::changes::{EVERYTHING, Herald};
pub use self::computations::{Flight, Lane, Lease};
use self::connection::{Connection, Transaction};
pub use self::expiry::Retention;
pub use self::jobs::{JobFilter, JobRecord, Status};
pub use self::submissions::Submission;
use crate::runtime::error::{Error, ErrorCode, Result};

/// How soon something that the database refused is tried again.
pub const RETRY_PAUSE: Duration = Duration::from_secs(1);

enum Database {
    Sqlite(sqlite::Database),
    Postgres(postgres::Database),
}

pub struct Store {
    database: Database,
    /// This process's name in the queue.
    worker: String,
    is_set_up: AtomicBool,
    herald: Herald,
    intake: mpsc::UnboundedSender<submissions::Pending>,
}

/// Milliseconds since the Unix epoch.
pub fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis() as i64
}

/// Whether several processes can use the database at this URL.
pub fn is_shared(url: &str) -> bool {
    url.starts_with("postgres://") || url.starts_with("postgresql://")
}

impl Store {
    /// Opens the database and brings its tables up to date. If it is absent or full, that goes on in
    /// the background, and meanwhile everything gives `unavailable`.
    pub async fn open(url: &str) -> Result<Arc<Self>> {
        let database = match is_shared(url) {
            true => Database::Postgres(postgres::Database::new(url)?),
            false => Database::Sqlite(sqlite::Database::new(url)?),
        };
        let (intake, submissions) = mpsc::unbounded_channel();
        let store = Arc::new(Self {
            database,
            worker: format!("locoh-{:016x}", rand::random::<u64>()),
            is_set_up: AtomicBool::new(false),
            herald: Herald::default(),
            intake,
        });
        tokio::spawn(store.clone().record_submissions(submissions));
        if let Database::Postgres(database) = &store.database {
            tokio::spawn(database.relay_changes(store.worker.clone(), store.herald.clone()));
        }
        match store.set_up().await {
            Err(error) if error.code == ErrorCode::Unavailable => {
                tokio::spawn(store.clone().keep_setting_up(error));
            }
            outcome => outcome.map_err(|error| error.in_field("--database"))?,
        }
        Ok(store)
    }

    async fn set_up(&self) -> Result<()> {
        match &self.database {
            Database::Sqlite(database) => database.migrate().await?,
            Database::Postgres(database) => database.migrate().await?,
        }
        let mut transaction = self.transaction().await?;
        if !self.is_shared() {
            computations::recover_all(&mut transaction).await?;
        }
        queue::keep_alive(&mut transaction).await?;
        transaction.commit().await?;
        self.is_set_up.store(true, SeqCst);
        self.herald.announce(EVERYTHING);
        Ok(())
    }

    async fn keep_setting_up(self: Arc<Self>, mut error: Error) {
        loop {
            tracing::warn!(%error, "waiting for the database");
            tokio::time::sleep(RETRY_PAUSE).await;
            let Err(next) = self.set_up().await else { return };
            error = next;
        }
    }

    fn is_shared(&self) -> bool {
        matches!(self.database, Database::Postgres(_))
    }

    pub fn changes(&self) -> Changes {
        self.herald.listen()
    }

    pub async fn ping(&self) -> Result<()> {
        self.reader().await?.run("SELECT 1 FROM locoh_flights WHERE id = ''", &[]).await
    }

    fn check_set_up(&self) -> Result<()> {
        let absent = || connection::unavailable("it has not been reached since the start");
        self.is_set_up.load(SeqCst).then_some(()).ok_or_else(absent)
    }

    async fn reader(&self) -> Result<Connection> {
        self.check_set_up()?;
        Ok(match &self.database {
            Database::Sqlite(database) => database.readers.acquire().await?.into(),
            Database::Postgres(database) => database.readers.acquire().await?.into(),
        })
    }

    async fn begin(&self) -> Result<Transaction<'_>> {
        self.check_set_up()?;
        self.transaction().await
    }

    async fn transaction(&self) -> Result<Transaction<'_>> {
        let connection = match &self.database {
            Database::Sqlite(database) => database.writer.acquire().await?.into(),
            Database::Postgres(database) => database.writers.acquire().await?.into(),
        };
        Transaction::begin(connection, &self.worker, &self.herald).await
    }
}
