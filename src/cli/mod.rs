//! The command line.

mod backup;
mod compute;
mod daemon;
mod local;
mod options;
mod output;
mod remote;
mod runner;
mod serve;
mod session;
mod worker;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::output::{complain, print};
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::service::supervisor::child;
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
    Engine {
        #[arg(long)]
        own_session: bool,
    },
    /// The process that the Python package talks to
    #[command(hide = true)]
    Session,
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
    let matches = command().try_get_matches().unwrap_or_else(|error| refuse_arguments(&error));
    let job =
        matches.subcommand().and_then(|(name, matches)| Some((Kind::named(name).ok()?, matches)));
    let outcome = match job {
        Some((kind, matches)) => compute::run(kind, matches),
        None => {
            let arguments =
                Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
            run(arguments.command)
                .inspect_err(|error| complain(&error.detail))
                .map_err(|error| error.code)
        }
    };
    outcome.map_or_else(exit_code, |()| ExitCode::SUCCESS)
}

/// With `--json`, a program that reads the output must find this failure there too.
fn refuse_arguments(error: &clap::Error) -> ! {
    let mut flags = std::env::args_os().take_while(|argument| argument != "--");
    if error.use_stderr() && flags.any(|flag| flag == "--json") {
        let message = error.to_string();
        let cause = message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        let error = Error::new(ErrorCode::InvalidRequest, cause.trim());
        // The exit code and standard error still tell, if this cannot be written.
        let _ = print(&format!("{}\n", serde_json::json!({"error": error})));
    }
    error.exit()
}

fn run(subcommand: Command) -> Result<()> {
    match subcommand {
        Command::Serve(settings) => serve::run(*settings),
        Command::Worker(settings) => worker::run(settings),
        Command::Backup(settings) => backup::back_up(settings),
        Command::Restore(settings) => backup::restore(settings),
        Command::Health { server } => remote::Remote::new(&server, None).check_ready(),
        Command::Kernels => print(&crate::algebra::rates::table()?),
        Command::Engine { own_session } => {
            if own_session {
                child::start_own_session()?;
            }
            child::main()
        }
        Command::Session => session::run(),
        Command::Openapi => print(crate::service::http::openapi::document()?),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command(), "locoh", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

fn exit_code(failure: ErrorCode) -> ExitCode {
    ExitCode::from(match failure {
        ErrorCode::InvalidRequest | ErrorCode::InvalidPolynomial | ErrorCode::TooLarge => 2,
        ErrorCode::NotIsolated | ErrorCode::NotZeroDimensional => 3,
        ErrorCode::TimeLimit | ErrorCode::MemoryLimit => 4,
        ErrorCode::Cancelled => 130,
        _ => 1,
    })
}
