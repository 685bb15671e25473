//! What a supervisor and its child say to each other, as lines of JSON on a socket.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::runtime::budget::Progress;
use crate::runtime::error::{Error, Result};
use crate::tasks::{Proof, Verification, to_json};

#[derive(Serialize, Deserialize)]
#[serde(remote = "Proof")]
enum ProofOnTheWire {
    Required,
    IfCheap,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Assignment {
    pub kind: String,
    pub problem: String,
    #[serde(with = "ProofOnTheWire")]
    pub proof: Proof,
    pub memory_bytes: usize,
    /// The supervisor keeps it, since the child cannot always look at the clock.
    #[serde(skip)]
    pub time_limit: Option<Duration>,
}

#[derive(Serialize, Deserialize)]
pub enum Instruction<A = Assignment> {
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
