#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| recurra_harness::fuzz(recurra_harness::Task::Groebner, bytes));
