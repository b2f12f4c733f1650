use recurra::{Control, Field, Result, Vector};

use super::options::{BitOrder, Decimal, Format};
use super::*;

const TERMS: &str = "5 -3 61 1597 0 12";

fn read_with(bytes: &[u8], field: &str, options: &Options) -> Result<(String, i64)> {
    let read = sequence(bytes, &field.parse()?, options, &Control::new())?;
    Ok((read.terms.iter().map(|term| term.to_number()).collect::<Vec<_>>().join(" "), read.offset))
}

#[track_caller]
fn assert_reads(text: impl AsRef<[u8]>, field: &str, options: &Options, terms: &str, offset: i64) {
    let shown = String::from_utf8_lossy(text.as_ref());
    assert_eq!(read_with(text.as_ref(), field, options), Ok((terms.into(), offset)), "{shown:?}");
}

#[track_caller]
fn assert_refuses(text: impl AsRef<[u8]>, field: &str, options: &Options, parts: &[&str]) {
    let shown = String::from_utf8_lossy(text.as_ref());
    let error = read_with(text.as_ref(), field, options).expect_err(&shown);
    assert!(parts.iter().all(|part| error.message().contains(part)), "{shown:?} gave: {error}");
}

#[test]
fn lists_as_programs_print_them() {
    for text in [
        TERMS,
        "5,-3,61,1597,0,12",
        "5\n-3\n61\n1597\n0\n12\n",
        "5 -3 61\n1597 0 12\n",
        "5, -3 61,1597\n0\t12",
        "5;-3;61,0;1597;0;12",
        "5, -3,\n61, 1597,\n0, 12, ...",
        "5, -3, 61, 1597, 0, 12\u{2026}",
        "+5 \u{2212}3\u{a0}61 1597 0 \u{ff11}\u{ff12}",
        "[5, -3, 61, 1597, 0, 12]",
        "(5, -3, 61, 1597, 0, 12)",
        "a = [\n  5,\n  -3,\n  61,\n  1597,\n  0,\n  12,\n]\n",
        "[\"5\", \"-3\", \"122/2\", \"1597\", \"0\", \"12\"]",
        "Out[2]= {5, -3, 61, 15\\\n97, 0, \\\n12, ...}",
        "> L := [5, -3, 61, 1597, 0, 12]:",
        "s := 5, -3, 61, 1597, 0, 12;",
        "%1 = [5, -3, 61, 1597, 0, 12]~",
        "[   5   -3   61 1597\n    0   12]",
        "array([   5.,   -3.,   61., 1597.,\n    0.,   12.], dtype=float32)",
        "[np.int64(5), Fraction(-6, 2), 61, 1597, 0, 12]",
        "5, -3, 61, 1597, 0, 12 (list; graph; refs; listen; history; text; internal format)",
        "A000045 ,5,-3,61,1597,0,12,",
        "# a comment\n5 -3 # another\n\n61 1597 0 12",
        "Some numbers of mine\n5, -3, 61, 1597, 0, 12",
        "```\n5 -3 61 1597 0 12\n```\n",
        "value\n\"5\"\n\"-3\"\n\"61\"\n\"1597\"\n\"0\"\n\"12\"\n",
        "5,0\n-3,0\n61,0\n1597,0\n0,0\n12,0\n",
        "5.0e+00\n-3.000000000000000000e+00\n6.100000000000000000e+01\n1.597E3\n0.0e+00\n0xc\n",
    ] {
        assert_reads(text, "QQ", &Options::default(), TERMS, 0);
    }
}

#[test]
fn tables_keep_their_offset() {
    let table = |header: &str, row: &dyn Fn(usize, &str) -> String| {
        header.to_owned() + &TERMS.split(' ').enumerate().map(|(n, term)| row(n + 2, term)).collect::<String>()
    };
    for text in [
        table("# A b-file\n\n", &|n, a| format!("{n} {a}\n")),
        table("Table 1\nn a(n)\n", &|n, a| format!("  {n}   {a}\r\n")),
        table("", &|n, a| format!("{n},{a}\r")),
        table("", &|n, a| format!("{n}\t{a}\n\n")),
        table("", &|n, a| format!("{n} {a},0\n")),
        table("", &|n, a| format!("{n}.000e+00 {a}.000e+00\n")),
        table("My data, so far\n\nn,a[n]\n", &|n, a| format!("{n},{a},\n")) + ",,\n,,\n",
        table("sep=;\nn;Wert\n", &|n, a| format!("{n};{a},0\n")),
        table("\"a\", \"year\"\n", &|n, a| format!("\"{a}\", \"{n}\"\n")),
        table(",n,a,note\n", &|n, a| format!("{},{n},{a},\"so,\nit is\"\n", n - 2)),
        table(",0\n", &|n, a| format!("{n},{a}\n")),
        table("date\tn\tcount\n", &|n, a| format!("2024-01-0{n}\t{n}\t{a}\n")),
    ] {
        assert_reads(text, "QQ", &Options::default(), TERMS, 2);
    }
    assert_reads("n,a\n-1,7\n0,8\n1,9\n", "QQ", &Options::default(), "7 8 9", -1);
    assert_reads("n,a\n0,a\n1,a + 1\n2,3\n", "GF(4)", &Options::default(), "2 3 3", 0);
}

#[test]
fn encodings() {
    let text = "Größe\n5\n\u{2013}3\n61\n1597\n0\n12\n";
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        mark.encode_utf16().chain(text.encode_utf16()).flat_map(order).collect()
    };
    let legacy = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let marked = format!("\u{feff}{text}").into_bytes();
    for bytes in [
        marked,
        legacy,
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ] {
        assert_reads(bytes, "QQ", &Options::default(), TERMS, 0);
    }
    let japanese = encoding_rs::SHIFT_JIS.encode("n,値,表\n0,1,4\n1,3,7\n").0;
    let options = Options { column: Some("表".into()), encoding: Some(encoding_rs::SHIFT_JIS), ..Options::default() };
    assert_reads(japanese, "QQ", &options, "4 7", 0);
}

#[test]
fn numbers_are_exact() {
    let plain = &Options::default();
    assert_reads("0.1 2.5e-1 -.5 2^70 1 / 3", "QQ", plain, "1/10 1/4 -1/2 1180591620717411303424 1/3", 0);
    assert_reads(
        "123456789012345678901234567891.0 2.384185791015625e-07",
        "QQ",
        plain,
        "123456789012345678901234567891 1/4194304",
        0,
    );
    assert_reads("n,a\n0,\"1,597\"\n1,\"1,346,269\"\n2,1 597\n", "QQ", plain, "1597 1346269 1597", 0);
    assert_reads("n;a\n0;1.597\n1;2,5\n", "QQ", plain, "1597 5/2", 0);
    assert_reads("a^2 + 1, a, (a + 1)*a 6", "GF(8)", plain, "5 2 6 6", 0);
    let decimal = |mark| Options { decimal: Some(mark), ..Options::default() };
    assert_reads("987\n1,597\n2,584\n", "QQ", &decimal(Decimal::Point), "987 1597 2584", 0);
    assert_reads("1\n1,5\n2,25\n", "QQ", &decimal(Decimal::Comma), "1 3/2 9/4", 0);
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let text = "n,Fibonacci,Lucas\n0,0,2\n1,1,1\n2,1,3\n";
    let column = |name: &str| Options { column: Some(name.into()), ..Options::default() };
    assert_reads(text, "QQ", &column("lucas"), "2 1 3", 0);
    assert_reads(text, "QQ", &column("2"), "0 1 1", 0);
    assert_reads(text, "QQ", &column("n"), "0 1 2", 0);
    assert_refuses(text, "QQ", &column("Pell"), &["no column \"Pell\"", "\"Lucas\""]);
    assert_refuses(text, "QQ", &Options::default(), &["\"Fibonacci\", \"Lucas\"", "--column"]);
    assert_reads(
        "1 5\n2 7\n4 9\n",
        "QQ",
        &Options { format: Some(Format::List), ..Options::default() },
        "1 5 2 7 4 9",
        0,
    );
}

#[test]
fn bits() {
    let bits = "1 1 0 1 0 0 0 0 0 0 1 1 1 0 1 0";
    let with = |format, bit_order| Options { format: Some(format), bit_order, ..Options::default() };
    for text in [bits, "1101000000111010", "   11010000\r\n   00111010\r\n", "# key\n1101 0000 0011 1010", "0xD03A"] {
        assert_reads(text, "GF(2)", &Options::default(), bits, 0);
    }
    assert_reads("d0 3a\n", "GF(2)", &with(Format::Hex, None), bits, 0);
    assert_reads("0b5c", "GF(2)", &with(Format::Hex, Some(BitOrder::Lsb)), bits, 0);
    assert_reads([0xd0, 0x3a], "GF(2)", &with(Format::Bytes, Some(BitOrder::Msb)), bits, 0);
    assert_reads([0x0b, 0x5c], "GF(2)", &with(Format::Bytes, Some(BitOrder::Lsb)), bits, 0);
    assert_reads("1 1 2 3 5 8 13 21", "GF(2)", &Options::default(), "1 1 0 1 1 0 1 1", 0);
    assert_refuses([0xd0], "GF(2)", &with(Format::Bytes, None), &["--bit-order"]);
    assert_refuses("11010000\n00121010\n", "GF(2)", &Options::default(), &["line 2", "\"2\" in column 4"]);
    assert_refuses("3ad0", "GF(2)", &Options::default(), &["--format hex"]);
    assert_refuses("1101000000111010", "QQ", &Options::default(), &["run of bits", "GF(2)"]);
}

#[test]
fn damage_and_doubt_are_refused() {
    for (text, parts) in [
        ("", &["no numbers"][..]),
        ("n,a\n", &["no numbers"]),
        ("0 1\n1 1\n2 2\n4 5\n5 8\n", &["line 4", "gap", "4 follows 2"]),
        ("n,a\n0,1\n2,1\n4,2\n", &["line 3", "gap"]),
        ("0 1\n1 1\n2 2\n2 2\n3 3\n", &["line 4", "repeats"]),
        ("0 1\n1 1\n2\n3 3\n4 5\n", &["line 3", "missing"]),
        ("n,a\n0,1\n\n1,\n2,2\n", &["line 4", "missing"]),
        ("n,a\n0,\n1,\n2,\n", &["no column holds terms"]),
        ("n\n0\n1\n2\n", &["no column holds terms"]),
        ("value\n\"\"\n1\n2\n", &["line 2", "missing"]),
        ("1,1,,3,5", &["term 3", "missing"]),
        (",1,2,3,5", &["term 1", "missing"]),
        ("1\n1\ntwo\n3\n", &["line 3", "\"two\" is not a number"]),
        ("one 1 2 3", &["term 1", "\"one\""]),
        ("NaN\n1\n2\n", &["line 1", "missing"]),
        ("1\n#DIV/0!\n2\n", &["line 2"]),
        ("n,a\n0,1\n1,1.00000E+12\n", &["line 3", "rounded by a spreadsheet"]),
        ("1\n1.234567890123456768e+18\n", &["line 2", "rounded"]),
        ("1\n0.333333333333333\n", &["line 2", "rounded"]),
        ("1 1e-999999999", &["too small"]),
        ("987\n1,597\n2,584\n", &["line 2", "1,597", "--decimal"]),
        ("610, 987, 1,597, 2,584", &["1,597", "--decimal"]),
        ("987\n1\u{a0}597\n2\u{a0}584\n", &["line 2", "one number or several"]),
        ("1\n1,5\n2,25\n3\n", &["line 2", "--decimal comma"]),
        ("n;a\n0;987\n1;1.597\n", &["line 3", "--decimal"]),
        ("n,a\n0,987\n1,1,597\n2,5\n", &["line 3", "3 values"]),
        ("3,7\n9,2\n4,4\n", &["--column", "--format list"]),
        ("name,a\nx,1\ny,2\nTotal,3\n", &["line 4", "Total"]),
        ("[1, 2, 3, ..., 98, 99]", &["in full"]),
        ("[1, 2, 13\n4, 5]", &["line 2", "comma is missing"]),
        ("[1, 2, 3", &["never closed"]),
        ("[[1, 2], [3, 4]]", &["own file"]),
        ("1\n(5)\n2\n", &["line 2", "not a number"]),
        ("1\n2024-01-05\n", &["line 2", "not a number"]),
        ("1 2\0 3", &["--format bytes"]),
        ("PK\x03\x04", &["CSV"]),
    ] {
        assert_refuses(text, "QQ", &Options::default(), parts);
    }
    assert_refuses("1 2 0.5", "GF(7)", &Options::default(), &["term 3", "not a whole number"]);
    assert_refuses("1 ".repeat(5000) + "9 " + &"1 ".repeat(50), "GF(4)", &Options::default(), &["term 5001"]);
    assert_refuses("[".repeat(1_000_000), "QQ", &Options::default(), &["too deeply"]);
}

#[test]
fn the_inner_loop_agrees_with_the_standard_parser() {
    let mut random = fastrand::Rng::with_seed(1);
    for separator in [" ", "\n", ",", ", ", ",\n", "\t", "   ", " \n    "] {
        for longest in [1, 2, 9, 17, 22] {
            let mut number = |_| {
                let digits = random.u32(1..=longest);
                random.i128(0..10i128.pow(digits)) * if random.u8(..) == 0 { -1 } else { 1 }
            };
            let numbers: Vec<String> = (0..5000).map(&mut number).map(|number| number.to_string()).collect();
            assert_reads(numbers.join(separator), "QQ", &Options::default(), &numbers.join(" "), 0);
        }
    }
}

#[test]
fn streaming_gives_the_same_terms_or_gives_up() {
    let (options, control, mut random) = (Options::default(), Control::new(), fastrand::Rng::with_seed(2));
    for (field, bound, count) in
        [("GF(2)", 2, 1 << 16), ("GF(2)", 2, 70_001), ("GF(2305843009213693951)", 1 << 61, 15_000)]
    {
        let field: Field = field.parse().unwrap();
        let words: Vec<u64> = (0..count).map(|_| random.u64(..bound)).collect();
        let numbers: Vec<String> = words.iter().map(u64::to_string).collect();
        let stream = |text: &str| plain_sequence(text.as_bytes(), &field, &options, &control).map(|read| read.terms);
        for separator in [" ", "\n", "\r\n", ", "] {
            let text = numbers.join(separator);
            assert!(stream(&format!("{text}\n")) == Vector::from_words(&field, &words).ok(), "{separator:?}");
            for end in ["x", "-1", "1,597", "1e5", "012", ",,1"] {
                assert!(stream(&format!("{text}{separator}{end}")).is_none(), "{separator:?} {end}");
            }
        }
        assert!(
            stream(&numbers.iter().enumerate().map(|(n, term)| format!("{n} {term}\n")).collect::<String>()).is_none()
        );
    }
}

#[test]
fn lists_of_polynomials() {
    for text in [
        "x^2 - y\n\nx*y + 1 # two\n",
        "_[1]=x^2 - y\n_[2]=x*y + 1\n",
        "G := [x^2 -\n y,\n x*y + 1];",
        "[\"x^2 - y\", \"x*y + 1\"]",
    ] {
        let found: Vec<String> =
            polynomials(text).unwrap().texts.into_iter().map(|(_, text)| text.replace('\n', " ")).collect();
        assert_eq!(found, ["x^2 - y", "x*y + 1"], "{text:?}");
    }
}

#[test]
fn arrays() {
    fn show(nested: &Nested) -> String {
        match nested {
            Nested::Row(row) => row.iter().map(|entry| entry.to_number()).collect::<Vec<_>>().join(" "),
            Nested::List(items) => items.iter().map(|item| format!("[{}]", show(item))).collect(),
        }
    }
    let read = |text: &str| {
        array(text.as_bytes(), &Field::rationals(), &Options::default(), &Control::new())
            .map(|array| show(&array.entries))
    };
    for text in [
        "0 1 2\n1 3\n",
        "A title\n\n0,1,2\r\n1,3,\r\n",
        "0;1,0;2\n1;3;\n",
        "0\t1\t2\n1\t3\n",
        ",0,1,2\n0,0,1,2\n1,1,3,\n",
        "[[0, 1, 2], [1, \"3\"]]",
        "{{0, 1, 2},\n {1, 3}}",
        "array([[0, 1, 2],\n       [1, 3]])",
        "(0, 1, 2)\n(1, 3)\n",
    ] {
        assert_eq!(read(text), Ok("[0 1 2][1 3]".into()), "{text:?}");
    }
    assert_eq!(read("[[[1], [2]], [[3]]]"), Ok("[[1][2]][[3]]".into()));
    for text in ["1,,2\n3,4,5\n", "x,y\n,0\n1,0\n0,1\n", "[[1, 2], 3]", "{\"array\": [1]}", "", "1 2\n3 x\n"] {
        assert!(read(text).is_err(), "{text:?}");
    }
}
