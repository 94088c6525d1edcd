//! Any bytes, decoded and parsed as JSON5 or YAML, whichever they look like.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cfg_fuzz::check_format(".toolrc", bytes));
