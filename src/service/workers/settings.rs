//! The flags of the worker pool.

use crate::service::supervisor::DEFAULT_STACK_KIB;
use crate::tasks::DEFAULT_MEMORY_MIB;

#[derive(clap::Args)]
#[group(id = "pool")]
#[command(next_help_heading = "Workers")]
pub struct Settings {
    /// How many jobs run at once, besides one on the express worker [default: the number of cores]
    #[arg(long, env = "LOCOH_WORKERS", value_name = "N")]
    pub workers: Option<u16>,
    /// How long the express worker tries a new job when all others are busy; 0 is never
    #[arg(long, env = "LOCOH_EXPRESS_SECONDS", default_value_t = 2, value_name = "SECONDS")]
    pub(super) express_seconds: u32,
    /// The most memory that one job may use
    #[arg(long, env = "LOCOH_JOB_MEMORY_MIB", default_value_t = DEFAULT_MEMORY_MIB, value_name = "MIB")]
    pub job_memory_mib: usize,
    /// The stack of each of a job's threads
    #[arg(long, env = "LOCOH_JOB_STACK_KIB", default_value_t = DEFAULT_STACK_KIB, value_name = "KIB")]
    pub(super) job_stack_kib: u32,
    /// The largest result that is stored, up to 900
    #[arg(long, env = "LOCOH_MAX_RESULT_MIB", default_value_t = 512, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..=900))]
    pub(super) max_result_mib: u32,
    /// How long running jobs may go on after SIGTERM, before they are handed back
    #[arg(long, env = "LOCOH_DRAIN_SECONDS", default_value_t = 5, value_name = "SECONDS")]
    pub drain_seconds: u32,
    /// The silence after which a worker's jobs are taken over; give all processes the same
    #[arg(long, env = "LOCOH_TAKEOVER_SECONDS", default_value_t = 15, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) takeover_seconds: u32,
}
