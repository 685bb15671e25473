//! Standard output and standard error.

use std::io::Write;

use crate::runtime::error::{Error, Result};

/// Control characters in users' text must not reach the terminal.
pub fn harmless(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn complain(message: &str) {
    eprintln!("locoh: {}", harmless(message));
}

/// A reader that has seen enough, like `head`, is no failure.
pub fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => std::process::exit(0),
        outcome => outcome.map_err(Error::internal),
    }
}
