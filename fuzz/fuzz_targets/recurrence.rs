//! Values and closed forms of generated recurrences.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(failure) = recurra_harness::recurrence::any(&mut recurra_harness::Source::new(bytes)) {
        panic!("\n{failure}\n");
    }
});
