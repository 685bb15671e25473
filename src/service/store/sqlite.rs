//! A database in a file, for one server.

use std::fs::File;
use std::path::Path;
use std::time::Duration;

use sqlx::SqlitePool;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};

use crate::runtime::error::{Error, Result};

const READERS: u32 = 4;

pub struct Database {
    /// One connection: SQLite has one writer at a time, and waiting here beats its busy-polling.
    pub writer: SqlitePool,
    pub readers: SqlitePool,
    _lock: File,
}

impl Database {
    pub fn new(url: &str) -> Result<Self> {
        let path = url.strip_prefix("sqlite://").or(url.strip_prefix("sqlite:"));
        let Some(path) = path.filter(|path| !path.is_empty() && *path != ":memory:") else {
            let why = "give sqlite://PATH, or postgres://USER:PASSWORD@HOST/NAME";
            return Err(Error::invalid_field("--database", why));
        };
        let options = SqliteConnectOptions::new()
            .filename(path)
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Full)
            // Otherwise the log keeps the size of the largest answer that it has ever held.
            .pragma("journal_size_limit", (16 << 20).to_string())
            .busy_timeout(Duration::from_secs(5));
        let pool = |size| SqlitePoolOptions::new().max_connections(size).test_before_acquire(false);
        Ok(Self {
            _lock: lock(Path::new(path))?,
            writer: pool(1).connect_lazy_with(options.clone()),
            readers: pool(READERS).connect_lazy_with(options.read_only(true)),
        })
    }

    pub async fn migrate(&self) -> sqlx::Result<()> {
        let mut ours = sqlx::migrate!("migrations/sqlite");
        ours.dangerous_set_table_name("locoh_migrations");
        // Not the library's `setup`, which would turn off syncing to disk.
        for migrator in [apalis_sqlite::SqliteStorage::migrations(), ours] {
            migrator.run(&self.writer).await?;
        }
        Ok(())
    }
}

/// A second server on the file would take this one's running jobs for orphans.
fn lock(database: &Path) -> Result<File> {
    let refuse = |why: &dyn std::fmt::Display| {
        Error::invalid_field("--database", format!("cannot use {}: {why}", database.display()))
    };
    if database.is_dir() {
        return Err(refuse(&"it is a folder"));
    }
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
