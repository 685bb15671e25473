//! Long jobs give way: to short ones, and further to a server that has many requests to answer.

use std::io::ErrorKind;
use std::time::Duration;

use rustix::process::{Pid, getpriority_pgrp, setpriority_pgrp};
use tokio::time::sleep;

/// After this a job is long.
pub const LONG_JOB: Duration = Duration::from_millis(250);
/// The server is busy if it takes this share of a core.
const BUSY_SHARE: f64 = 0.1;
const LOW_NICENESS: i32 = 10;
/// It cannot be undone, and starves a job beside other programs, so it needs a reason.
const LOWEST_NICENESS: i32 = 19;
/// Linux lets ordinary users change the niceness of one session in this time.
const RETRY_PAUSE: Duration = Duration::from_millis(100);

/// Lowers the priority of a service's child, at once and again when the server has been busy.
pub async fn give_way(pid: Option<u32>) {
    let Some(child) = pid.and_then(|pid| Pid::from_raw(pid as i32)) else { return };
    // A child that has only just started is still in the server's session.
    while !has_own_session(child) {
        sleep(RETRY_PAUSE).await;
    }
    #[cfg(target_os = "linux")]
    super::time_slice::lengthen(child);
    set_niceness(child, LOW_NICENESS).await;
    if server_becomes_busy().await {
        set_niceness(child, LOWEST_NICENESS).await;
    }
}

/// A child gets its process group with its session. Asking for the session's id would not do: it is 0
/// if the leader is outside the container, and rustix takes every id to be positive.
fn has_own_session(child: Pid) -> bool {
    getpriority_pgrp(Some(child)).is_ok()
}

/// The child's process group reaches all its threads. Linux may also divide the processor among
/// sessions first, and only the session's niceness then counts against the server and its database.
async fn set_niceness(child: Pid, niceness: i32) {
    let _ = setpriority_pgrp(Some(child), niceness);
    let session = format!("/proc/{}/autogroup", child.as_raw_pid());
    while let Err(why) = std::fs::write(&session, niceness.to_string())
        && why.kind() == ErrorKind::WouldBlock
    {
        sleep(RETRY_PAUSE).await;
    }
}

/// Waits for that, unless the system does not tell.
async fn server_becomes_busy() -> bool {
    while let Some(before) = own_cpu_seconds() {
        sleep(LONG_JOB).await;
        if own_cpu_seconds().is_some_and(|now| now - before > BUSY_SHARE * LONG_JOB.as_secs_f64()) {
            return true;
        }
    }
    false
}

fn own_cpu_seconds() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/stat").ok()?;
    // After the name, the twelfth and thirteenth fields are the user's and the system's time.
    let times = status.rsplit_once(") ")?.1.split(' ').skip(11).take(2);
    let ticks: u64 = times.map(|field| field.parse::<u64>().ok()).sum::<Option<_>>()?;
    Some(ticks as f64 / rustix::param::clock_ticks_per_second() as f64)
}

#[cfg(test)]
mod tests {
    use std::process::{Command, Stdio};

    use rustix::process::getpriority_process;

    use super::*;

    #[tokio::test]
    async fn a_child_without_its_own_session_is_waited_for() {
        let mut child = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
        let priorities = || {
            let session = std::fs::read_to_string("/proc/self/autogroup").ok();
            (getpriority_process(Some(Pid::from_child(&child))), session)
        };
        let before = priorities();
        assert!(tokio::time::timeout(LONG_JOB, give_way(Some(child.id()))).await.is_err());
        assert_eq!(priorities(), before);
        child.wait().unwrap();
    }

    #[test]
    fn the_servers_session_may_have_begun_outside_its_container() {
        let contained = || {
            let mut unshare = Command::new("unshare");
            unshare.args(["--map-root-user", "--pid", "--fork", "--mount-proc"]);
            unshare
        };
        // Not every system lets its users make one.
        if !contained().arg("true").output().is_ok_and(|trial| trial.status.success()) {
            return;
        }
        let mut test = contained();
        test.arg(std::env::current_exe().unwrap());
        let output = test.arg("a_child_without_its_own_session_is_waited_for").output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("ok. 1 passed"), "{report}");
    }
}
