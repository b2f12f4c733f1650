//! Large shifts, exponents and indices in short requests.

#![no_main]

use recurra_harness::{Source, runaway, text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(failure) = text::raw_requests(&runaway::request(&mut Source::new(bytes))) {
        panic!("\n{failure}\n");
    }
});
