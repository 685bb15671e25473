//! Jobs, computations and results, in SQLite or PostgreSQL.
//!
//! Every change of state is one transaction, and on both they run one at a time, except that
//! `cache` adds finished jobs beside them. So the database alone says what is true, after a kill
//! as at any other time.

mod admission;
mod answers;
pub mod backup;
mod cache;
mod changes;
mod clock;
mod computations;
mod connection;
mod database;
mod errors;
mod expiry;
mod jobs;
mod lease;
mod new_jobs;
mod parameters;
mod postgres;
mod queue;
mod records;
mod sqlite;
mod sqlite_file;
mod startup;
mod submissions;
mod transaction;

pub use self::changes::Changes;
pub use self::clock::{RETRY_PAUSE, now};
pub use self::computations::{Computation, WorkerKind};
pub use self::database::Store;
pub use self::expiry::Retention;
pub use self::jobs::JobFilter;
pub use self::lease::{Lease, LeaseState};
pub use self::postgres::is_postgres_url;
pub use self::records::{JobRecord, Status, Submission};
