//! Any bytes as a file of terms: no panic, no bug, and the same terms when the text is saved another way.

#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../src/bin/recurra/files/mod.rs"]
mod files;

use clap::Parser;
use files::Options;
use recurra::{Control, ErrorKind, Field, Limit};
use recurra_harness::Source;

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut source = Source::new(bytes);
    let formats = ["list", "table", "bits", "digits", "chips", "hex", "bytes", "octets"];
    let flags = [
        source.pick(&[None, None, Some("--column=2"), Some("--column=value")]).map(String::from),
        source.one_in(2).then(|| format!("--format={}", source.pick(&formats))),
        source.pick(&[None, Some("--bit-order=msb"), Some("--bit-order=lsb")]).map(String::from),
        source.pick(&[None, Some("--decimal=point"), Some("--decimal=comma")]).map(String::from),
    ];
    let is_raw = flags[1].as_deref() == Some("--format=bytes");
    let chosen = Arguments::parse_from(["files".to_owned()].into_iter().chain(flags.into_iter().flatten())).options;
    let field = source.pick(&["GF(2)", "GF(2)", "GF(7)", "GF(3^2)"]).parse().unwrap();
    for (field, options) in [(Field::rationals(), Options::default()), (field, chosen)] {
        let terms = read(bytes, &field, &options);
        if let Some(other) = as_windows_saves_it(bytes).filter(|_| !is_raw) {
            assert_eq!(terms, read(&other, &field, &options), "{field}, {options:?}: {:?}", str::from_utf8(bytes));
        }
    }
});

/// The file as a sequence, as nested rows, as a triangle and as polynomials.
fn read(bytes: &[u8], field: &Field, options: &Options) -> [Result<String, ErrorKind>; 4] {
    let control = Control::new().with_limit(Limit::NumberBits, 10_000);
    let outcomes = [
        files::sequence(bytes, field, options, &control).map(|read| format!("{:?} {}", read.terms, read.offset)),
        files::array(bytes, field, options, &control).map(|read| format!("{read:?}")),
        files::triangle(bytes, field, options, &control).map(|read| format!("{:?}", read.entries)),
        files::decode(bytes, None).and_then(|text| files::polynomials(&text)).map(|read| format!("{read:?}")),
    ];
    outcomes.map(|outcome| {
        outcome.map_err(|error| {
            assert!(matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit), "{error}");
            error.kind()
        })
    })
}

/// Plain UTF-8 text as UTF-16 with a byte-order mark and CRLF.
fn as_windows_saves_it(bytes: &[u8]) -> Option<Vec<u8>> {
    let text = str::from_utf8(bytes).ok().filter(|text| !text.contains(['\0', '\r', '\u{feff}']))?;
    Some(format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect())
}
