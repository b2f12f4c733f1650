//! Any bytes as a file of terms: no panic, no bug, and the same terms when the text is saved another way.

#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../src/bin/recurra/files/mod.rs"]
mod files;

use files::{BitOrder, Decimal, Format, Options};
use recurra::{Control, ErrorKind, Field, Limit};
use recurra_harness::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut source = Source::new(bytes);
    let formats = [Format::List, Format::Table, Format::Bits, Format::Hex, Format::Bytes];
    let chosen = Options {
        column: source.pick(&[None, None, Some("2"), Some("value")]).map(str::to_owned),
        format: source.one_in(2).then(|| source.pick(&formats)),
        bit_order: source.pick(&[None, Some(BitOrder::Msb), Some(BitOrder::Lsb)]),
        decimal: source.pick(&[None, Some(Decimal::Point), Some(Decimal::Comma)]),
        ..Options::default()
    };
    let field = source.pick(&["GF(2)", "GF(2)", "GF(7)", "GF(3^2)"]).parse().unwrap();
    for (field, options) in [(Field::rationals(), Options::default()), (field, chosen)] {
        let terms = read(bytes, &field, &options);
        if let Some(other) = as_windows_saves_it(bytes).filter(|_| options.format != Some(Format::Bytes)) {
            assert_eq!(terms, read(&other, &field, &options), "{field}, {options:?}: {:?}", str::from_utf8(bytes));
        }
    }
});

/// The file as a sequence and as nested rows.
fn read(bytes: &[u8], field: &Field, options: &Options) -> [Result<String, ErrorKind>; 2] {
    let control = Control::new().with_limit(Limit::NumberBits, 10_000);
    let sequence = files::sequence(bytes, field, options, &control).map(|sequence| format!("{sequence:?}"));
    let nested = files::nested(bytes, field, options, &control).map(|nested| format!("{nested:?}"));
    [sequence, nested].map(|outcome| {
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
