//! Runs jobs with no server: in a child process, as a server does, since only there do the limits
//! hold inside GMP and FLINT. One child serves a whole batch.

use std::time::Duration;

use tokio::runtime::Runtime;
use tokio::sync::watch;

use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, Result};
use crate::service::supervisor::{Assignment, DEFAULT_STACK_KIB, Limits, Role, Supervisor};
use crate::tasks::{Answer, Kind, Prepared, Proof};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

pub struct Local {
    supervisor: Supervisor,
    runtime: Runtime,
}

impl Local {
    /// The child gets ready while the request is being read.
    pub fn start() -> Result<Self> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        let runtime = runtime.map_err(Error::internal)?;
        let limits = Limits { stack_bytes: (DEFAULT_STACK_KIB as usize) << 10, answer_bytes: None };
        let supervisor =
            runtime.block_on(async { Supervisor::start(Role::CommandLine, 1, limits) })?;
        Ok(Self { supervisor, runtime })
    }

    pub fn run(&self, kind: &Kind, request: &Prepared, show: impl Fn(&Progress)) -> Result<Answer> {
        let assignment = Assignment {
            kind: kind.name.to_owned(),
            problem: request.problem.clone(),
            proof: Proof::asked(request.prove),
            memory_bytes: request.memory_bytes(),
            time_limit: Some(request.timeout),
        };
        let (reporter, progress) = watch::channel(Progress::default());
        let keep_showing = async {
            loop {
                tokio::time::sleep(PROGRESS_INTERVAL).await;
                show(&progress.borrow());
            }
        };
        self.runtime.block_on(async {
            tokio::select! {
                outcome = self.supervisor.run(&assignment, &reporter) => outcome,
                never = keep_showing => never,
            }
        })
    }
}

impl Drop for Local {
    fn drop(&mut self) {
        self.runtime.block_on(self.supervisor.retire_idle_children());
    }
}
