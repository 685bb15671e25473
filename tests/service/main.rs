//! Drives a real `locoh serve` process over HTTP.

mod cache;
mod cases;
mod command_line;
mod documents;
mod errors;
mod exports;
mod life_cycle;
mod options;
mod server;
