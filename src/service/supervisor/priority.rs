//! Long jobs give way: to short ones, and further to a server that has many requests to answer.

use std::time::Duration;

use rustix::process::{Pid, setpriority_pgrp};
use tokio::time::sleep;

/// After this a job is long.
pub const LONG_JOB: Duration = Duration::from_millis(250);
/// The server is busy if it takes this share of a core.
const BUSY_SHARE: f64 = 0.1;

struct Priority {
    niceness: i32,
    #[cfg_attr(not(target_os = "linux"), expect(dead_code, reason = "only Linux has the setting"))]
    time_slice: Duration,
}

/// The usual time slice is at most 3 ms.
const LOW: Priority = Priority { niceness: 10, time_slice: Duration::from_millis(10) };
/// It cannot be undone, and starves a job beside other programs, so it needs a reason.
const LOWEST: Priority = Priority { niceness: 19, time_slice: Duration::from_millis(100) };

/// Says whether it could.
pub fn yield_to_short_jobs(pid: Option<u32>) -> bool {
    set_priority(pid, LOW)
}

/// Returns when the server has been busy, which it can tell only on Linux.
pub async fn yield_to_busy_server(pid: Option<u32>) {
    while let Some(before) = own_cpu_seconds() {
        sleep(LONG_JOB).await;
        if own_cpu_seconds().is_some_and(|now| now - before > BUSY_SHARE * LONG_JOB.as_secs_f64()) {
            set_priority(pid, LOWEST);
            return;
        }
    }
}

/// A service's child leads its own process group, which reaches all its threads.
fn set_priority(pid: Option<u32>, priority: Priority) -> bool {
    let Some(child) = pid.and_then(|pid| Pid::from_raw(pid as i32)) else { return false };
    let is_lowered = setpriority_pgrp(Some(child), priority.niceness).is_ok();
    #[cfg(target_os = "linux")]
    super::time_slice::set(child, priority.time_slice);
    is_lowered
}

fn own_cpu_seconds() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/stat").ok()?;
    // After the name, the twelfth and thirteenth fields are the user's and the system's time.
    let times = status.rsplit_once(") ")?.1.split(' ').skip(11).take(2);
    let ticks: u64 = times.map(|field| field.parse::<u64>().ok()).sum::<Option<_>>()?;
    Some(ticks as f64 / rustix::param::clock_ticks_per_second() as f64)
}
