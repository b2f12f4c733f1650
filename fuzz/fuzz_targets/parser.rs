//! Any text as an expression, over one field of each kind.

#![no_main]

use recurra_harness::text::{FIELDS, round_trip};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    if let Err(failure) = FIELDS.iter().try_for_each(|field| round_trip(field, &text)) {
        panic!("\n{failure}\n");
    }
});
