//! Jobs, flights and results on disk. Every change of state is one transaction, so the database
//! alone says what is true, after a kill as at any other time.

mod flights;
mod jobs;
mod queue;

use std::fs::File;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{Sqlite, SqlitePool, Transaction};

pub use self::flights::{Deadlines, Flight};
pub use self::jobs::{JobFilter, JobRecord, Status};
use crate::error::{Error, Result};

const READERS: u32 = 4;

pub struct Store {
    /// One connection: SQLite has one writer at a time, and waiting here beats its busy-polling.
    writer: SqlitePool,
    readers: SqlitePool,
    _lock: File,
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self::internal(format!("the database failed: {error}"))
    }
}

/// Milliseconds since the Unix epoch.
pub fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis() as i64
}

impl Store {
    /// Opens or creates the database, and queues again whatever was running when it was last open.
    pub async fn open(url: &str) -> Result<Self> {
        let path = url.strip_prefix("sqlite://").or(url.strip_prefix("sqlite:"));
        let Some(path) = path.filter(|path| !path.is_empty() && *path != ":memory:") else {
            return Err(Error::invalid_field("--database", "give a file as sqlite://PATH"));
        };
        let lock = lock(Path::new(path))?;
        let options = SqliteConnectOptions::new()
            .filename(path)
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Full)
            .busy_timeout(Duration::from_secs(30));
        let pool = |size| SqlitePoolOptions::new().max_connections(size).test_before_acquire(false);
        let writer = pool(1).connect_with(options.clone()).await?;

        let mut ours = sqlx::migrate!("migrations/sqlite");
        ours.dangerous_set_table_name("locoh_migrations");
        // Not the library's `setup`, which would turn off syncing to disk.
        for migrator in [apalis_sqlite::SqliteStorage::migrations(), ours] {
            migrator.run(&writer).await.map_err(sqlx::Error::from)?;
        }
        let readers = pool(READERS).connect_with(options.read_only(true)).await?;
        let store = Self { writer, readers, _lock: lock };
        store.recover().await?;
        Ok(store)
    }

    pub async fn ping(&self) -> Result<()> {
        sqlx::query("SELECT 1 FROM locoh_jobs LIMIT 1").execute(&self.readers).await?;
        Ok(())
    }

    async fn begin(&self) -> Result<Transaction<'static, Sqlite>> {
        Ok(self.writer.begin_with("BEGIN IMMEDIATE").await?)
    }
}

/// A second server on the file would take this one's running jobs for orphans.
fn lock(database: &Path) -> Result<File> {
    let refuse = |why: &dyn std::fmt::Display| {
        Error::invalid_field("--database", format!("cannot use {}: {why}", database.display()))
    };
    if let Some(folder) = database.parent() {
        std::fs::create_dir_all(folder).map_err(|why| refuse(&why))?;
    }
    let file = File::create(database.with_added_extension("lock")).map_err(|why| refuse(&why))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(std::fs::TryLockError::WouldBlock) => Err(refuse(&"another locoh server has it open")),
        Err(why) => Err(refuse(&why)),
    }
}
