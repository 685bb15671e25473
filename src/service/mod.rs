//! The long-running service: HTTP, the store of jobs, and the processes that run them.

pub mod http;
pub mod jobs;
pub mod metrics;
pub mod store;
pub mod supervisor;
pub mod workers;
