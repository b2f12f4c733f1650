#![no_main]

use recurra_harness::{Source, guess};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut source = Source::new(bytes);
    let outcome = if source.one_in(8) { guess::table(&mut source) } else { guess::sequence(&mut source) };
    outcome.unwrap_or_else(|failure| panic!("\n{failure}\n"));
});
