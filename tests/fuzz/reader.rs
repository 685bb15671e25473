//! The reader's libFuzzer target, which `scripts/fuzz` builds and runs.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| locoh::fuzz_reader(bytes));
