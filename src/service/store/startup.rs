//! Opening the store, and closing it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use sqlx::migrate::Migrator;
use tokio::sync::mpsc;

use super::changes::{Change, Notifier};
use super::clock::RETRY_PAUSE;
use super::database::{Database, Store};
use super::{computations, postgres, queue, sqlite};
use crate::runtime::error::{Error, ErrorCode, Result};

/// The queue library records its migrations under the usual name.
fn with_own_table(mut migrator: Migrator) -> Migrator {
    migrator.dangerous_set_table_name("locoh_migrations");
    migrator
}

impl Store {
    /// Opens the database and brings its tables up to date. If it is absent or full, that goes on in
    /// the background, and meanwhile everything gives `unavailable`.
    pub async fn open(url: &str) -> Result<Arc<Self>> {
        let database = if postgres::is_postgres_url(url) {
            Database::Postgres(postgres::Database::new(url)?)
        } else {
            Database::Sqlite(Box::new(sqlite::Database::new(url)?))
        };
        let (cache_lane, for_cache) = mpsc::unbounded_channel();
        let (queue_lane, for_queue) = mpsc::unbounded_channel();
        let store = Arc::new(Self {
            database,
            process: format!("locoh-{:016x}", rand::random::<u64>()),
            is_set_up: AtomicBool::new(false),
            notifier: Notifier::default(),
            cache_lane,
            queue_lane,
        });
        tokio::spawn(store.clone().serve_cache_lane(for_cache));
        tokio::spawn(store.clone().serve_queue_lane(for_queue));
        if let Database::Postgres(database) = &store.database {
            tokio::spawn(database.relay_changes(store.process.clone(), store.notifier.clone()));
        }
        match store.set_up().await {
            Ok(()) => {}
            Err(error) if error.code == ErrorCode::Unavailable => {
                tokio::spawn(store.clone().keep_setting_up(error));
            }
            Err(error) => return Err(error.in_field("--database")),
        }
        Ok(store)
    }

    /// After this, SQLite's one file holds everything.
    pub async fn close(&self) {
        if let Database::Sqlite(database) = &self.database
            && let Err(error) = database.close().await
        {
            tracing::warn!(%error, "the database's log is left, and belongs with its file");
        }
    }

    async fn set_up(&self) -> Result<()> {
        match &self.database {
            Database::Sqlite(database) => {
                database.migrate(queue::sqlite_migrations()).await?;
                database.migrate(with_own_table(sqlx::migrate!("migrations/sqlite"))).await?;
                database.hold_open().await?;
            }
            Database::Postgres(database) => {
                database.migrate(queue::postgres_migrations()).await?;
                database.migrate(with_own_table(sqlx::migrate!("migrations/postgres"))).await?;
            }
        }
        let mut transaction = self.begin_during_set_up().await?;
        if !self.is_shared() {
            computations::rebuild_queue(&mut transaction).await?;
        }
        queue::keep_alive(&mut transaction).await?;
        transaction.commit().await?;
        self.is_set_up.store(true, SeqCst);
        self.notifier.notify(Change::Anything);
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
}
