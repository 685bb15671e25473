//! Lets other threads interrupt a long job at once.
//!
//! Linux lets a running thread finish its time slice, however low its priority, unless the one that
//! wakes has a shorter slice. A request wakes several threads, here and in the database, and each
//! could wait for a tick of the clock. So a long job gets a long slice. Its share of the processor
//! stays the same. Before Linux 6.12 this has no effect.

use std::time::Duration;

use rustix::process::{Pid, getpriority_process};

/// The usual slice is at most 3 ms. A job that has been passed over makes up for it in one go, for
/// up to about a slice, so a much longer one would hold up requests too.
const LONG_SLICE: Duration = Duration::from_millis(8);

/// Threads that the process starts later inherit it.
pub fn lengthen(process: Pid) {
    let folder = format!("/proc/{}/task", process.as_raw_pid());
    let Ok(threads) = std::fs::read_dir(folder) else { return };
    for thread in threads.flatten() {
        let id = thread.file_name().to_str().and_then(|name| name.parse().ok());
        if let Some(id) = id.and_then(Pid::from_raw) {
            set_for_thread(id, LONG_SLICE);
        }
    }
}

/// A thread that has just ended needs nothing, so failures are ignored.
#[expect(unsafe_code, reason = "FFI: no library wraps sched_setattr")]
fn set_for_thread(thread: Pid, slice: Duration) {
    let Ok(niceness) = getpriority_process(Some(thread)) else { return };
    let attributes = libc::sched_attr {
        size: size_of::<libc::sched_attr>() as u32,
        sched_policy: libc::SCHED_OTHER as u32,
        sched_flags: libc::SCHED_FLAG_KEEP_POLICY as u64,
        sched_nice: niceness,
        sched_priority: 0,
        sched_runtime: slice.as_nanos() as u64,
        sched_deadline: 0,
        sched_period: 0,
    };
    let no_flags: libc::c_uint = 0;
    // SAFETY: the call only reads `attributes`, which outlives it and states its own size.
    unsafe {
        libc::syscall(
            libc::SYS_sched_setattr,
            thread.as_raw_pid(),
            &raw const attributes,
            no_flags,
        );
    }
}
