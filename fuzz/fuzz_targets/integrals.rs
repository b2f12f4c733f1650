#![no_main]

use recurra_harness::{Source, integrals};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(failure) = integrals::check(&mut Source::new(bytes)) {
        panic!("\n{failure}\n");
    }
});
