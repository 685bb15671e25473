//! Why a child died, as far as it said.

use std::any::Any;
use std::fmt;
use std::process::ExitStatus;

use crate::runtime::error::{Error, ErrorCode};

/// What Rust, GMP, FLINT and the system say when they get no memory, in small letters.
const OUT_OF_MEMORY: [&str; 5] = [
    "memory allocation of",
    "cannot allocate memory",
    "cannot reallocate memory",
    "unable to allocate",
    "overflow in mpz type",
];

pub struct Crash {
    pub status: Option<ExitStatus>,
    pub last_output: String,
}

impl Crash {
    /// The job's error, if the job itself is the cause. Otherwise it deserves another try.
    pub fn job_error(&self) -> Option<Error> {
        let words = self.last_output.to_lowercase();
        if OUT_OF_MEMORY.iter().any(|phrase| words.contains(phrase)) {
            let why = "the job needs more memory than the machine would give";
            Some(Error::new(ErrorCode::MemoryLimit, why))
        } else if words.contains("overflowed its stack") {
            Some(Error::new(ErrorCode::MemoryLimit, "the job overflowed its stack"))
        } else {
            None
        }
    }
}

impl fmt::Display for Crash {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let status = self.status.map_or("an unknown cause".into(), |status| status.to_string());
        let last_line = self.last_output.lines().rfind(|line| !line.trim().is_empty());
        write!(formatter, "it ended with {status}")?;
        last_line.map_or(Ok(()), |line| write!(formatter, ", saying {line:?}"))
    }
}

/// The error of a job in which something has panicked.
pub fn defect(panic: &(dyn Any + Send)) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    Error::internal(format!("a defect in locoh: {text}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_librarys_complaint_about_memory_is_understood() {
        let code = |words: &str| {
            Crash { status: None, last_output: words.into() }.job_error().map(|error| error.code)
        };
        for words in [
            "memory allocation of 80 bytes failed",
            "GNU MP: Cannot allocate memory (size=8)",
            "GNU MP: Cannot reallocate memory (old_size=8 new_size=16)",
            "Exception (FLINT memory_manager). Unable to allocate memory (64).",
        ] {
            assert_eq!(code(words), Some(ErrorCode::MemoryLimit), "{words}");
        }
        assert_eq!(code(""), None);
    }
}
