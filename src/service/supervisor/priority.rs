//! Long jobs give way: to short ones, and further to a server that has many requests to answer.

use std::time::Duration;

use rustix::process::{Pid, setpriority_pgrp};
use tokio::time::sleep;

/// After this a job is long.
pub const LONG_JOB: Duration = Duration::from_millis(250);
const LONG_JOB_NICENESS: i32 = 10;
/// At any other, a thread that wakes often waits for the end of the job's time slice, and a request
/// wakes several. It cannot be undone, and starves a job beside other programs, so it needs a reason.
const LOWEST_PRIORITY: i32 = 19;
/// The server is busy if it takes this share of a core.
const BUSY_SHARE: f64 = 0.2;

/// Says whether it could. A service's child leads its own process group, which reaches all its threads.
pub fn yield_to_short_jobs(pid: Option<u32>) -> bool {
    set_niceness(pid, LONG_JOB_NICENESS)
}

/// Returns when the server has been busy, which it can tell only on Linux.
pub async fn yield_to_busy_server(pid: Option<u32>) {
    while let Some(before) = own_cpu_seconds() {
        sleep(LONG_JOB).await;
        if own_cpu_seconds().is_some_and(|now| now - before > BUSY_SHARE * LONG_JOB.as_secs_f64()) {
            set_niceness(pid, LOWEST_PRIORITY);
            return;
        }
    }
}

fn set_niceness(pid: Option<u32>, niceness: i32) -> bool {
    let group = pid.and_then(|pid| Pid::from_raw(pid as i32));
    group.is_some() && setpriority_pgrp(group, niceness).is_ok()
}

fn own_cpu_seconds() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/stat").ok()?;
    // After the name, the twelfth and thirteenth fields are the user's and the system's time.
    let times = status.rsplit_once(") ")?.1.split(' ').skip(11).take(2);
    let ticks: u64 = times.map(|field| field.parse::<u64>().ok()).sum::<Option<_>>()?;
    Some(ticks as f64 / rustix::param::clock_ticks_per_second() as f64)
}
