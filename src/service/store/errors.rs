//! Which failures of the database may pass, and so are `unavailable`.

use sqlx::migrate::MigrateError;

use crate::runtime::error::{Error, ErrorCode};

/// Busy, out of memory, read-only, I/O, full, cannot open.
const TRANSIENT_SQLITE_CODES: [u32; 6] = [5, 7, 8, 10, 13, 14];
/// Connection, read-only or timed-out transaction, rollback, resources, state, operator, system.
const TRANSIENT_POSTGRES_CLASSES: [&str; 7] = ["08", "25", "40", "53", "55", "57", "58"];

pub fn unavailable(why: impl std::fmt::Display) -> Error {
    Error::new(ErrorCode::Unavailable, format!("the database is unavailable: {why}"))
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        match error {
            sqlx::Error::PoolTimedOut => unavailable("no connection could be made in time"),
            _ if is_transient(&error) => unavailable(error),
            _ => Self::internal(format!("the database failed: {error}")),
        }
    }
}

/// Whether the cause lies with the database's machine or the way there, and not with the statement.
fn is_transient(error: &sqlx::Error) -> bool {
    match error {
        sqlx::Error::Io(_) | sqlx::Error::PoolTimedOut | sqlx::Error::PoolClosed => true,
        sqlx::Error::Migrate(cause) => match &**cause {
            MigrateError::Execute(cause) | MigrateError::ExecuteMigration(cause, _) => {
                is_transient(cause)
            }
            _ => false,
        },
        sqlx::Error::Database(cause) => {
            let code = cause.code().unwrap_or_default();
            if cause.try_downcast_ref::<sqlx::sqlite::SqliteError>().is_some() {
                // The low byte of an extended code is its primary code.
                code.parse::<u32>().is_ok_and(|code| TRANSIENT_SQLITE_CODES.contains(&(code & 255)))
            } else {
                TRANSIENT_POSTGRES_CLASSES.iter().any(|class| code.starts_with(class))
            }
        }
        _ => false,
    }
}
