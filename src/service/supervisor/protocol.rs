//! What a supervisor and its child say to each other, as lines of JSON on a socket.

use serde::{Deserialize, Serialize};

use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, Result};
use crate::tasks::{Verification, to_json};

#[derive(Clone, Serialize, Deserialize)]
pub struct Assignment {
    pub kind: String,
    pub problem: String,
    pub prove: bool,
    pub memory_bytes: usize,
}

#[derive(Serialize, Deserialize)]
pub enum Order<A = Assignment> {
    /// How many cores to use from now on.
    Cores(usize),
    Run(A),
}

#[derive(Serialize, Deserialize)]
pub enum Report {
    Progress(Progress),
    /// The answer itself follows the line.
    Answer {
        bytes: usize,
        verification: Verification,
    },
    Failure(Error),
}

pub fn line(message: &impl Serialize) -> Result<String> {
    Ok(to_json(message)? + "\n")
}
