//! The command line.

mod backup;
mod compute;
mod daemon;
mod local;
mod options;
mod remote;
mod runner;
mod serve;
mod worker;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::{KINDS, Kind};

const AFTER_HELP: &str = "\
Examples:
  locoh standard-basis 'x^3+y^7+x*y^5'
  locoh b-function 'x^2-y^3' --operator --format latex
  locoh invariants --batch table.txt --json
  locoh serve

Exit codes:
  0 done   1 a file, the server or locoh failed   2 the input is wrong
  3 the mathematics does not apply   4 out of time or memory   130 interrupted";

#[derive(Parser)]
#[command(version, about, after_help = AFTER_HELP, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the HTTP service and the workbench
    #[command(display_order = 100)]
    Serve(Box<serve::Settings>),
    /// Run jobs for the servers that share a PostgreSQL database
    #[command(display_order = 100)]
    Worker(worker::Settings),
    /// Copy the SQLite database to a new file, even while it is in use
    #[command(display_order = 101)]
    Backup(backup::Settings),
    /// Replace the SQLite database with a backup, while no server is using it
    #[command(display_order = 101)]
    Restore(backup::Settings),
    /// Succeed if a server or a worker is ready
    #[command(display_order = 101)]
    Health {
        #[arg(env = "LOCOH_SERVER", default_value = remote::DEFAULT_ADDRESS, value_name = "URL")]
        server: String,
    },
    /// The child process that jobs run in
    #[command(hide = true)]
    Engine,
    /// Measure the vector kernels
    #[command(hide = true)]
    Kernels,
    /// Print the OpenAPI document
    #[command(display_order = 101)]
    Openapi,
    /// Print a completion script for a shell
    #[command(display_order = 102)]
    Completions { shell: clap_complete::Shell },
}

fn command() -> clap::Command {
    Arguments::command().subcommands(KINDS.iter().map(options::subcommand))
}

pub fn main() -> ExitCode {
    let matches = command().get_matches();
    let job =
        matches.subcommand().and_then(|(name, matches)| Some((Kind::named(name).ok()?, matches)));
    let outcome = match job {
        Some((kind, matches)) => compute::run(kind, matches),
        None => {
            match Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command
            {
                Command::Serve(settings) => serve::run(*settings),
                Command::Worker(settings) => worker::run(settings),
                Command::Backup(settings) => backup::back_up(settings),
                Command::Restore(settings) => backup::restore(settings),
                Command::Health { server } => remote::Remote::new(&server, None).check_ready(),
                Command::Kernels => crate::algebra::rates::table().and_then(|table| print(&table)),
                Command::Engine => crate::service::supervisor::child::main(),
                Command::Openapi => crate::service::http::openapi::document().and_then(print),
                Command::Completions { shell } => {
                    let mut script = Vec::new();
                    clap_complete::generate(shell, &mut command(), "locoh", &mut script);
                    print(&String::from_utf8_lossy(&script))
                }
            }
        }
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    complain("", &error);
    ExitCode::from(match error.code {
        ErrorCode::InvalidRequest | ErrorCode::InvalidPolynomial | ErrorCode::TooLarge => 2,
        ErrorCode::NotIsolated | ErrorCode::NotZeroDimensional => 3,
        ErrorCode::TimeLimit | ErrorCode::MemoryLimit => 4,
        ErrorCode::Cancelled => 130,
        _ => 1,
    })
}

/// Control characters in users' text must not reach the terminal.
fn complain(place: &str, error: &Error) {
    eprintln!("locoh: {place}{}", error.detail.replace(char::is_control, " "));
}

/// A reader that has seen enough, like `head`, is no failure.
fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => std::process::exit(0),
        outcome => outcome.map_err(Error::internal),
    }
}
