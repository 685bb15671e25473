//! Drives a real `locoh serve` process over HTTP.

mod access;
mod cache;
mod cases;
mod cluster;
mod command_line;
mod database;
mod documents;
mod errors;
mod exports;
mod faults;
mod kills;
mod life_cycle;
mod limits;
mod operating;
mod options;
mod process;
mod server;
