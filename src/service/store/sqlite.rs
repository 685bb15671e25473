//! A database in a file, for one server.

use std::fs::File;
use std::time::Duration;

use sqlx::migrate::Migrator;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{ConnectOptions, Connection, SqliteConnection, SqlitePool};
use tokio::sync::Mutex;
use tokio::task::spawn_blocking;

use super::errors::unavailable;
use super::sqlite_file;
use crate::runtime::error::{Error, Result};

const READERS: u32 = 4;
/// Otherwise the log keeps the largest size that it has ever had.
const IDLE_LOG_BYTES: usize = 16 << 20;
/// SQLite moves the log into the file when it has grown to about this.
const USUAL_LOG_BYTES: u64 = 4 << 20;
/// How long a stop waits for the statements that are under way.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(5);

pub struct Database {
    /// One connection: SQLite has one writer at a time, and waiting here beats its busy-polling.
    pub writer: SqlitePool,
    pub readers: SqlitePool,
    options: SqliteConnectOptions,
    /// The pools' connections come and go. The first to open must write the log's index, which
    /// fails on a full disk, so this one stays open and does nothing until the stop.
    permanent: Mutex<Option<SqliteConnection>>,
    _lock: File,
}

impl Database {
    pub fn new(url: &str) -> Result<Self> {
        let path = sqlite_file::path_of(url)?;
        let lock = sqlite_file::lock(&path)?;
        sqlite_file::check_log_is_its_own(&path)?;
        let options = SqliteConnectOptions::new()
            .filename(path)
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Full)
            .pragma("journal_size_limit", IDLE_LOG_BYTES.to_string())
            .busy_timeout(Duration::from_secs(5));
        let pool = |size| SqlitePoolOptions::new().max_connections(size).test_before_acquire(false);
        Ok(Self {
            writer: pool(1).connect_lazy_with(options.clone()),
            readers: pool(READERS).connect_lazy_with(options.clone().read_only(true)),
            options,
            permanent: Mutex::default(),
            _lock: lock,
        })
    }

    pub async fn migrate(&self, migrator: Migrator) -> sqlx::Result<()> {
        Ok(migrator.run(&self.writer).await?)
    }

    pub async fn hold_open(&self) -> sqlx::Result<()> {
        let mut connection = self.options.connect().await?;
        // Only reading opens the log.
        sqlx::query("SELECT COUNT(*) FROM sqlite_schema").fetch_all(&mut connection).await?;
        *self.permanent.lock().await = Some(connection);
        Ok(())
    }

    /// Refuses what the disk could take only in part: the log could then never be emptied, and
    /// small writes would fail too.
    pub async fn check_room_for(&self, bytes: usize) -> Result<()> {
        let sql = "SELECT page_count * page_size, freelist_count * page_size
                   FROM pragma_page_count, pragma_freelist_count, pragma_page_size";
        let (size, reusable): (u64, u64) = sqlx::query_as(sql).fetch_one(&self.readers).await?;
        let bytes = bytes as u64;
        let growth = bytes.saturating_sub(reusable) + bytes.min(USUAL_LOG_BYTES);
        let path = self.options.get_filename().to_owned();
        let can_grow = spawn_blocking(move || sqlite_file::can_grow(&path, size, growth));
        if !can_grow.await.map_err(Error::internal)? {
            return Err(unavailable("its disk has no room for this result"));
        }
        Ok(())
    }

    /// Leaves the whole database in its one file.
    pub async fn close(&self) -> Result<()> {
        let pools = async { tokio::join!(self.writer.close(), self.readers.close()) };
        let _ = tokio::time::timeout(CLOSE_TIMEOUT, pools).await;
        let permanent = self.permanent.lock().await.take();
        match permanent {
            Some(connection) => checkpoint_and_close(connection).await,
            None => Ok(()),
        }
    }
}

/// Moves the log's pages into the file. Closing the last connection then removes the log.
pub async fn checkpoint_and_close(mut connection: SqliteConnection) -> Result<()> {
    let checkpoint = sqlx::query_scalar("PRAGMA wal_checkpoint(TRUNCATE)");
    let is_busy: sqlx::Result<bool> = checkpoint.fetch_one(&mut connection).await;
    connection.close().await?;
    if is_busy? {
        return Err(unavailable("another program is using it"));
    }
    Ok(())
}
