//! Drives a real `locoh serve` process over HTTP.

mod cache;
mod cases;
mod documents;
mod errors;
mod life_cycle;
mod options;
mod server;
