//! Statements and transactions, the same on both databases.

use std::ops::{Deref, DerefMut};
use std::time::Duration;

use sqlx::pool::PoolConnection;
use sqlx::postgres::PgRow;
use sqlx::sqlite::SqliteRow;
use sqlx::{FromRow, Postgres, SqlSafeStr, SqlStr, Sqlite};

use super::changes::Herald;
use super::postgres;
use crate::runtime::error::{Error, ErrorCode, Result};

pub fn unavailable(why: impl std::fmt::Display) -> Error {
    Error::new(ErrorCode::Unavailable, format!("the database is unavailable: {why}"))
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        use sqlx::migrate::MigrateError::{Execute, ExecuteMigration};
        let is_passing = match &error {
            sqlx::Error::Migrate(cause) => match &**cause {
                Execute(cause) | ExecuteMigration(cause, _) => may_pass(cause),
                _ => false,
            },
            cause => may_pass(cause),
        };
        match error {
            sqlx::Error::PoolTimedOut => unavailable("no connection could be made in time"),
            _ if is_passing => unavailable(error),
            _ => Self::internal(format!("the database failed: {error}")),
        }
    }
}

/// Whether the cause lies with the database's machine or the way there, and not with the statement.
fn may_pass(error: &sqlx::Error) -> bool {
    let sqlx::Error::Database(error) = error else {
        return matches!(error, sqlx::Error::Io(_) | sqlx::Error::PoolTimedOut);
    };
    let code = error.code().unwrap_or_default();
    if error.try_downcast_ref::<sqlx::sqlite::SqliteError>().is_some() {
        // Busy, out of memory, read-only, I/O, full, cannot open.
        return code.parse::<u32>().is_ok_and(|code| [5, 7, 8, 10, 13, 14].contains(&(code & 255)));
    }
    // Connection, read-only or timed-out transaction, rollback, resources, state, operator, system.
    ["08", "25", "40", "53", "55", "57", "58"].iter().any(|class| code.starts_with(class))
}

#[derive(Clone, Copy)]
pub enum Parameter<'a> {
    Text(Option<&'a str>),
    Integer(Option<i64>),
    Flag(Option<bool>),
}

macro_rules! parameter_from {
    ($variant:ident, $type:ty) => {
        impl<'a> From<$type> for Parameter<'a> {
            fn from(value: $type) -> Self {
                Self::$variant(Some(value))
            }
        }

        impl<'a> From<Option<$type>> for Parameter<'a> {
            fn from(value: Option<$type>) -> Self {
                Self::$variant(value)
            }
        }
    };
}

parameter_from!(Text, &'a str);
parameter_from!(Integer, i64);
parameter_from!(Flag, bool);

impl<'a> From<&'a String> for Parameter<'a> {
    fn from(text: &'a String) -> Self {
        text.as_str().into()
    }
}

/// The values of a statement's `$1`, `$2`, ...
macro_rules! values {
    ($($value:expr),* $(,)?) => { &[$($crate::service::store::connection::Parameter::from($value)),*] };
}
pub(super) use values;

/// `($1, $2), ($3, $4)`, for two rows of two.
pub fn placeholders(rows: usize, width: usize) -> String {
    let row = |row: usize| {
        (1..=width).map(|at| format!("${}", row * width + at)).collect::<Vec<_>>().join(", ")
    };
    (0..rows).map(|at| format!("({})", row(at))).collect::<Vec<_>>().join(", ")
}

macro_rules! bound {
    ($sql:expr, $parameters:expr) => {
        $parameters.iter().fold(sqlx::query($sql), |query, parameter| match *parameter {
            Parameter::Text(text) => query.bind(text),
            Parameter::Integer(integer) => query.bind(integer),
            Parameter::Flag(flag) => query.bind(flag),
        })
    };
}

pub trait Record: for<'r> FromRow<'r, SqliteRow> + for<'r> FromRow<'r, PgRow> {}

impl<T: for<'r> FromRow<'r, SqliteRow> + for<'r> FromRow<'r, PgRow>> Record for T {}

enum Rows {
    Sqlite(Vec<SqliteRow>),
    Postgres(Vec<PgRow>),
}

pub enum Link {
    Sqlite(PoolConnection<Sqlite>),
    Postgres(PoolConnection<Postgres>),
}

/// One that is dropped in the middle of a statement or a transaction is closed, which undoes that.
pub struct Connection {
    pub link: Link,
    /// How long PostgreSQL may take over a statement.
    patience: Duration,
    is_in_statement: bool,
    is_in_transaction: bool,
}

impl From<PoolConnection<Sqlite>> for Connection {
    fn from(link: PoolConnection<Sqlite>) -> Self {
        Self::new(Link::Sqlite(link))
    }
}

impl From<PoolConnection<Postgres>> for Connection {
    fn from(link: PoolConnection<Postgres>) -> Self {
        Self::new(Link::Postgres(link))
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        if self.is_in_statement || self.is_in_transaction {
            match &mut self.link {
                Link::Sqlite(link) => link.close_on_drop(),
                Link::Postgres(link) => link.close_on_drop(),
            }
        }
    }
}

impl Connection {
    fn new(link: Link) -> Self {
        Self {
            link,
            patience: postgres::PATIENCE,
            is_in_statement: false,
            is_in_transaction: false,
        }
    }

    /// Gives the statements that follow time to move this much, at 1 MiB a second.
    pub async fn allow_for(&mut self, bytes: usize) -> Result<()> {
        if bytes >> 20 == 0 {
            return Ok(());
        }
        self.patience += Duration::from_secs(bytes as u64 >> 20);
        if self.is_in_transaction && matches!(self.link, Link::Postgres(_)) {
            // The server takes a client for idle while a statement is on its way.
            let sql = "SELECT set_config('idle_in_transaction_session_timeout', $1, TRUE)";
            self.run(sql, values![&self.patience.as_millis().to_string()]).await?;
        }
        Ok(())
    }

    async fn rows(&mut self, sql: SqlStr, parameters: &[Parameter<'_>]) -> Result<Rows> {
        self.is_in_statement = true;
        let rows = match &mut self.link {
            Link::Sqlite(link) => {
                Rows::Sqlite(bound!(sql, parameters).fetch_all(&mut **link).await?)
            }
            Link::Postgres(link) => {
                let rows = bound!(sql, parameters).fetch_all(&mut **link);
                Rows::Postgres(postgres::within(self.patience, rows).await?)
            }
        };
        self.is_in_statement = false;
        Ok(rows)
    }

    pub async fn run(
        &mut self,
        sql: impl SqlSafeStr + Send,
        parameters: &[Parameter<'_>],
    ) -> Result<()> {
        self.rows(sql.into_sql_str(), parameters).await.map(drop)
    }

    pub async fn all<T: Record>(
        &mut self,
        sql: impl SqlSafeStr + Send,
        parameters: &[Parameter<'_>],
    ) -> Result<Vec<T>> {
        let records: sqlx::Result<Vec<T>> = match self.rows(sql.into_sql_str(), parameters).await? {
            Rows::Sqlite(rows) => rows.iter().map(T::from_row).collect(),
            Rows::Postgres(rows) => rows.iter().map(T::from_row).collect(),
        };
        Ok(records?)
    }

    pub async fn optional<T: Record>(
        &mut self,
        sql: impl SqlSafeStr + Send,
        parameters: &[Parameter<'_>],
    ) -> Result<Option<T>> {
        Ok(self.all(sql, parameters).await?.pop())
    }

    pub async fn one<T: Record>(
        &mut self,
        sql: impl SqlSafeStr + Send,
        parameters: &[Parameter<'_>],
    ) -> Result<T> {
        Ok(self.optional(sql, parameters).await?.ok_or(sqlx::Error::RowNotFound)?)
    }
}

/// No two are open at once, in the whole cluster.
pub struct Transaction<'a> {
    connection: Connection,
    /// This process's name in the queue.
    pub worker: &'a str,
    herald: &'a Herald,
    changed: Vec<String>,
}

impl Deref for Transaction<'_> {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        &self.connection
    }
}

impl DerefMut for Transaction<'_> {
    fn deref_mut(&mut self) -> &mut Connection {
        &mut self.connection
    }
}

impl<'a> Transaction<'a> {
    pub async fn begin(
        mut connection: Connection,
        worker: &'a str,
        herald: &'a Herald,
    ) -> Result<Self> {
        connection.is_in_transaction = true;
        match &mut connection.link {
            Link::Sqlite(_) => connection.run("BEGIN IMMEDIATE", &[]).await?,
            Link::Postgres(link) => postgres::begin(link).await?,
        }
        Ok(Self { connection, worker, herald, changed: Vec::new() })
    }

    /// Every process hears of it at the commit.
    pub fn announce(&mut self, subject: &str) {
        if self.changed.last().is_none_or(|last| last != subject) {
            self.changed.push(subject.to_owned());
        }
    }

    pub async fn commit(mut self) -> Result<()> {
        if let Link::Postgres(_) = self.connection.link {
            postgres::notify(&mut self.connection, self.worker, &self.changed).await?;
        }
        self.connection.run("COMMIT", &[]).await?;
        self.connection.is_in_transaction = false;
        self.changed.iter().for_each(|subject| self.herald.announce(subject));
        Ok(())
    }
}
