//! Any text as requests.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(failure) = recurra_harness::text::raw_requests(&String::from_utf8_lossy(bytes)) {
        panic!("\n{failure}\n");
    }
});
