//! The command line.

mod serve;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{Error, Result};

#[derive(Parser)]
#[command(version, about)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the HTTP service
    Serve(serve::Settings),
    /// Print the OpenAPI document
    Openapi,
}

pub fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Serve(settings) => serve::run(settings),
        Command::Openapi => print_openapi(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("locoh: {error}");
            ExitCode::FAILURE
        }
    }
}

fn print_openapi() -> Result<()> {
    std::io::stdout()
        .write_all(crate::http::openapi::document()?.as_bytes())
        .map_err(Error::internal)
}
