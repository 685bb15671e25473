//! Statements, the same on both databases.

use std::time::Duration;

use sqlx::pool::PoolConnection;
use sqlx::postgres::PgRow;
use sqlx::sqlite::SqliteRow;
use sqlx::{FromRow, SqlSafeStr, SqlStr, Sqlite};

use super::parameters::Parameter;
use super::postgres::Session;
use crate::runtime::error::Result;

pub trait Record: for<'r> FromRow<'r, SqliteRow> + for<'r> FromRow<'r, PgRow> {}

impl<T: for<'r> FromRow<'r, SqliteRow> + for<'r> FromRow<'r, PgRow>> Record for T {}

enum Rows {
    Sqlite(Vec<SqliteRow>),
    Postgres(Vec<PgRow>),
}

pub enum Link {
    Sqlite(PoolConnection<Sqlite>),
    Postgres(Session),
}

/// One that is dropped in the middle of a statement or a transaction is closed, which undoes that.
pub struct Connection {
    pub link: Link,
    is_in_statement: bool,
    is_in_transaction: bool,
}

impl Drop for Connection {
    fn drop(&mut self) {
        if self.is_in_statement || self.is_in_transaction {
            match &mut self.link {
                Link::Sqlite(link) => link.close_on_drop(),
                Link::Postgres(session) => session.close_on_drop(),
            }
        }
    }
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

impl Connection {
    pub fn new(link: Link) -> Self {
        Self { link, is_in_statement: false, is_in_transaction: false }
    }

    /// Whether another connection can write at the same time.
    pub fn is_shared(&self) -> bool {
        matches!(self.link, Link::Postgres(_))
    }

    pub async fn begin_writing(&mut self) -> Result<()> {
        self.is_in_transaction = true;
        match &mut self.link {
            Link::Sqlite(_) => self.run("BEGIN IMMEDIATE", &[]).await,
            Link::Postgres(session) => session.begin_writing().await,
        }
    }

    pub async fn begin_reading(&mut self) -> Result<()> {
        self.is_in_transaction = true;
        self.run("BEGIN", &[]).await
    }

    pub async fn commit(&mut self) -> Result<()> {
        self.run("COMMIT", &[]).await?;
        self.is_in_transaction = false;
        Ok(())
    }

    /// Gives the rest of the transaction's statements time to move this much, at 1 MiB a second.
    pub async fn allow_for(&mut self, bytes: usize) -> Result<()> {
        debug_assert!(self.is_in_transaction);
        let extra = Duration::from_secs(bytes as u64 >> 20);
        match &mut self.link {
            Link::Postgres(session) if !extra.is_zero() => session.extend_timeout(extra).await,
            _ => Ok(()),
        }
    }

    async fn rows(&mut self, sql: SqlStr, parameters: &[Parameter<'_>]) -> Result<Rows> {
        self.is_in_statement = true;
        let rows = match &mut self.link {
            Link::Sqlite(link) => {
                Rows::Sqlite(bound!(sql, parameters).fetch_all(&mut **link).await?)
            }
            Link::Postgres(session) => {
                let query = bound!(sql, parameters);
                Rows::Postgres(session.timed(|link| query.fetch_all(link)).await?)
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

    /// The values of a statement with one column.
    pub async fn column<T>(
        &mut self,
        sql: &'static str,
        parameters: &[Parameter<'_>],
    ) -> Result<Vec<T>>
    where
        (T,): Record,
    {
        let rows: Vec<(T,)> = self.all(sql, parameters).await?;
        Ok(rows.into_iter().map(|(value,)| value).collect())
    }

    /// The value of a statement with one column and at most one row, unless it is absent or NULL.
    pub async fn scalar<T>(
        &mut self,
        sql: &'static str,
        parameters: &[Parameter<'_>],
    ) -> Result<Option<T>>
    where
        (Option<T>,): Record,
    {
        Ok(self.column::<Option<T>>(sql, parameters).await?.pop().flatten())
    }
}
