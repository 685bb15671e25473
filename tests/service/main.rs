//! Drives a real `locoh serve` process over HTTP.

mod access;
mod backup;
mod cache;
mod cases;
mod cluster;
mod command_line;
mod database;
mod database_urls;
mod documents;
mod errors;
mod exports;
mod faults;
mod kills;
mod latex;
mod life_cycle;
mod limits;
mod local_limits;
mod long_answers;
mod operating;
mod options;
mod process;
mod rings;
mod server;
mod tls;
