//! Input as people type it gives the answer of its plain form, a warning that names the remedy, or an error that does.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::{RECURRA, json, recurra};

fn answer(arguments: &str, input: impl Into<Vec<u8>>) -> Value {
    json(&recurra(&arguments.split(' ').chain(["--json"]).collect::<Vec<_>>(), input))
}

/// `warning` is a part of the only warning, or empty if there must be none.
#[track_caller]
fn assert_same(arguments: &str, input: impl AsRef<[u8]>, expected: &Value, warning: &str) {
    let about = format!("{arguments} on {:?}", String::from_utf8_lossy(input.as_ref()));
    let mut found = answer(arguments, input.as_ref());
    let warnings = found.as_object_mut().unwrap().remove("warnings").map(|warnings| warnings.to_string());
    assert!(expected.get("error").is_none(), "{expected}");
    assert_eq!(&found, expected, "{about}");
    assert!(
        warnings.as_ref().map_or(warning.is_empty(), |all| !warning.is_empty() && all.contains(warning)),
        "{about}: {warnings:?}"
    );
}

#[track_caller]
fn assert_advises(arguments: &str, input: impl AsRef<[u8]>, advice: &str) {
    let found = answer(arguments, input.as_ref());
    let said = found.get("warnings").unwrap_or(&found["error"]["message"]).to_string();
    assert!(said.contains(advice), "{arguments} on {:?}: {found}", String::from_utf8_lossy(input.as_ref()));
}

fn npy(kind: &str, is_by_columns: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_by_columns { "True" } else { "False" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

#[test]
fn terms_in_every_form() {
    let expected = answer("sequence - --next 1", "1 -2 5 -12 29 -70");
    let terms = [1i16, -2, 5, -12, 29, -70];
    for arguments in ["1 -2 5 -12 29 -70", "1, -2, 5, -12, 29, -140/2", "1,-2,5,-12,29,-70", "[1, -2, 5, -12, 29, -70]"]
    {
        assert_same(&format!("sequence {arguments} --next 1"), "", &expected, "");
    }
    for input in [
        b"[1;-2;5;-12;29;-70]".to_vec(),
        b"[True, -2, 0b101, -24//2, 0o35, -70]".to_vec(),
        b"Search: id:a1\n%S A000001 1,2,5,12,29,70\n%V A000001 1,-2,5,\n%W A000001 -12,29,-70\n%N 7, 9".to_vec(),
        br#"{"count": 1, "results": [{"data": "1,-2,5,-12,29,-70", "offset": "0,2"}]}"#.to_vec(),
        b"n,a\n-,(m/s)\n0,1\n1,-2\n2,5\n3,-12\n4,29\n5,-70\n".to_vec(),
        npy("<i2", false, "6,", &terms.map(i16::to_le_bytes).concat()),
        npy(">i8", true, "6, 1", &terms.map(|term| i64::from(term).to_be_bytes()).concat()),
        npy("<f4", false, "6,", &terms.map(|term| f32::from(term).to_le_bytes()).concat()),
    ] {
        assert_same("sequence - --next 1", input, &expected, "");
    }
    assert_same("sequence - --next 1 --column x", "t,x\ns,cm\n0,1\n1,-2\n2,5\n3,-12\n4,29\n5,-70\n", &expected, "");
    for input in ["6\n1 -2 5 -12 29 -70\n", "6 1000\n1 -2 5\n-12 29 -70\n"] {
        assert_same("sequence - --next 1", input, &expected, "--format list");
    }
    assert_eq!(answer("sequence - --term 9", "%S A000079 8,16,32,64\n%O A000079 3,1\n")["values"], json!(["512"]));
}

#[test]
fn bits_in_every_form() {
    let expected = answer("sequence - --mod 2 --profile", "0110000111110010");
    for (flags, input, warning) in [
        ("--mod 2", "0b0110000111110010", ""),
        ("--mod 2", "b'0110000111110010'", ""),
        ("--mod 2", "key = b'a\\xf2'", "--bit-order"),
        ("--format bytes --bit-order lsb", "bytearray(b'\\x86O')\n", ""),
        ("--format octets --bit-order msb", "[97, 0xf2]", ""),
        ("--format chips", "1 -1 -1 1 1 1 1 -1 -1 -1 -1 -1 1 1 -1 +1", ""),
        ("--mod 2", "GF([0, 1, 1, 0, 0, 0, 0, 1,\n    1, 1, 1, 1, 0, 0, 1, 0], order=2)", ""),
        ("--mod 2", "16\n0110000111110010\n", "count"),
    ] {
        assert_same(&format!("sequence - {flags} --profile"), input, &expected, warning);
    }
}

#[test]
fn runs_of_digits() {
    let expected = answer("sequence - --mod 3", "0 0 1 0 1 2 1 1 2 0 1 1");
    for input in ["001012112011", "0010 1211\n2011", "[Mod(0, 3), 0, 1, 0, 1, Mod(2, 3), 1, 1, 2, 0, 1, 1]"] {
        assert_same("sequence - --mod 3", input, &expected, "");
    }
    let powers = answer("sequence - --mod 3", "1 1 1 1 1 1");
    assert_same("sequence - --mod 3", "1 10 100 1000 10000 100000", &powers, "");
}

#[test]
fn doubts_and_mistakes_name_the_remedy() {
    let mut random = fastrand::Rng::with_seed(1);
    let keystream: Vec<u8> = (0..200).map(|_| random.u8(1..)).collect();
    assert_advises("sequence -", keystream, "--format bytes");
    assert_advises("sequence -", npy("<f8", false, "1,", &0.1f64.to_le_bytes()), "rounded");
    assert_advises("sequence -", npy("<i8", false, "2,", &[0; 9]), "promises 2 entries");
    assert_advises("sequence -", npy("|O", false, "1,", &[0; 9]), "save integers");
    for (arguments, input, advice) in [
        ("sequence - --mod 2", "1 -1 -1 1", "--format chips"),
        ("sequence - --mod 2", "15 17 169 239 122", "--format octets"),
        ("sequence - --mod 3", "2101 1211 2011 1120", "--format digits"),
        ("sequence - --mod 7", "31415926535", "--format digits"),
        ("sequence -", "4\n1\n2\n3\n5\n", "may count"),
        ("sequence -", "GF([1, 2], order=7)", "--field 'GF(7)'"),
        ("sequence - --mod 5", "[Mod(1, 7)]", "--field 'ZZ/7'"),
        ("sequence -", "%S A000001 1,2,\n%U A000001 5", "before %U is missing"),
        ("sequence -", "%S A000001 1,2\n%S A000002 5", "its own file"),
        ("sequence 1 2 --field 9", "", "GF(9) or the integers modulo it, ZZ/9"),
        ("sequence 1 2 --field GF(2^32)", "", "ZZ/2^32"),
        ("sequence 1 2 --modulus 7", "", "--mod 7"),
        ("sequence 2024.csv", "", "cannot read"),
        ("array -", "1\n1 1\n1 2 1\n", "--triangle"),
        ("array - --mod 2", "1 -1\n-1 1\n", "chips"),
        ("kernel --basis -", "x^2 - 1\ny^2 - x,\nx", "expected an operator"),
        ("kernel --basis - --variables x,y", "x1 - 1, x2 - 1", "not among the variables"),
        ("kernel --basis -", "x^2/x y - 1", "part of the divisor"),
        ("kernel --basis -", "ideal(x^2, y", "never closed"),
    ] {
        assert_advises(arguments, input, advice);
    }
}

#[test]
fn fields_and_orders_by_their_other_names() {
    let over = |flag: &str| answer(&format!("sequence 1 5 2 9 {flag}"), "");
    for name in ["7", "GF7", "gf(7)", "F_7", "F_{7}", "Z/7Z", "ZZ/7", "ZZ/(2^3-1)", "Zmod(7)"] {
        assert_same(&format!("sequence 1 5 2 9 --field {name}"), "", &over("--field GF(7)"), "");
    }
    assert_same("sequence 1 5 2 9 --mod 1e9+7", "", &over("--field GF(1000000007)"), "");
    assert_same("sequence 1 5 2 9 --field Q", "", &over("--field QQ"), "");
    let points = "0 0 1\n1 2 4\n3 1 0\n2 2 7\n5 0 3\n1 1 1\n4 6 2\n";
    for (own, others) in [("lex", ["lp", "plex"]), ("grlex", ["Dp", "deglex"]), ("grevlex", ["dp", "tdeg"])] {
        let expected = answer(&format!("kernel --points - --order {own}"), points);
        others
            .iter()
            .for_each(|other| assert_same(&format!("kernel --points - --order {other}"), points, &expected, ""));
    }
}

#[test]
fn arrays_in_every_form() {
    let expected = answer("array -", "1 0 0\n1 1 0\n1 2 1\n");
    assert_same("array -", "[1,0,0;1,1,0;1,2,1]", &expected, "");
    assert_same("array -", npy("|u1", true, "3, 3", &[1, 1, 1, 0, 1, 2, 0, 0, 1]), &expected, "");
    for input in
        ["  1\n 1 1\n1 2 1", "1;\n1, 1;\n1, 2, 1;\n...", "[[1], [1, 1], [1, 2, 1]]", "1,1,1,1,2,1", "%S 1,1,1,1,2,1"]
    {
        assert_same("array - --triangle", input, &expected, "");
    }
    assert_same("array - --triangle", "1 1 1 1 2 1 1 3", &answer("array -", "1 0 0\n1 1 0\n1 2 1\n1 3\n"), "");
    let points = answer("kernel --points -", "u,v\n0,0\n1,2\n");
    assert_same("kernel --points -", "name,u,v\norigin,0,0\nthe other,1,2\n", &points, "holds text");
    assert_same("kernel --points -", "u,v\nm,kg\n0,0\n1,2\n", &points, "");
}

#[test]
fn polynomials_in_every_form() {
    const COMMAND: &str = "kernel --basis - --order lex";
    let expected = answer(COMMAND, "x^2 + 2*y - 1/2\ny^2 + x/2");
    for input in [
        "I = ideal(x^2 + 2y - 1//2,\n  y^2 + 1//2*x)",
        "ideal (x^2+2 y-1/2, y**2+x/2);",
        "_[1]=x2+2y-1/2\n_[2]=y2+1/2x",
        "x^{2} = 1/2 - 2y\n2(y^2 +\n x) == x + y y + x/2",
        "G := [x(x + 1) - x + 2y - 1/2, (y - 1)(y + 1) + 1 + x/2]:",
        "(x^2 + 2*y - 1/2, y^2 + x/2)",
    ] {
        assert_same(COMMAND, input, &expected, "");
    }
    let numbered = answer("kernel --basis - --variables x1,x2", "x1^2 - x2, x2^2 - 3");
    for input in ["x[1]^2 = x[2]\nx[2]^2 = 3", "x(1)^2-x(2),\nx(2)^2-3", "x_{1}^2 - x_{2}, x2^2 - 3"] {
        assert_same("kernel --basis -", input, &numbered, "");
    }
    let named = answer("kernel --basis - --variables u,v --mod 7", "u*v - 1, u^2 - v, v^2 - u");
    assert_same("kernel --basis - --mod 7", "uv-1,u2-v,v2-u", &named, "taken to be u, v");
    let stated = "#field characteristic: 7\n#variable order:  u, v\n[1*u^1*v^1+6,\n1*u^2+6*v^1,\n1*v^2+6*u^1]:\n";
    assert_same("kernel --basis -", stated, &named, "");
    let module = json!({"task": "kernel", "basis": [["x", "0"], ["-1", "x"]], "basis_order": "grevlex"});
    assert_same("kernel --basis -", "[[x, 0], [-1, x]]", &answer("run", module.to_string()), "");
}

#[test]
fn a_brace_in_a_string_does_not_stall_a_pipe() {
    let mut child = Command::new(RECURRA).arg("run").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut requests = child.stdin.take().unwrap();
    let answers = BufReader::new(child.stdout.take().unwrap());
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || answers.lines().try_for_each(|line| sender.send(line.unwrap())));
    for request in
        [r#"{"task": "x^{2"}"#, r#"{"task": "\"{\\"}"#, "{\"task\": \"}\",\n\"field\": \"{\"}", r#"{"task": "open"#]
    {
        writeln!(requests, "{request}").unwrap();
        assert!(receiver.recv_timeout(crate::HANG).unwrap().contains("error"), "{request}");
    }
    drop(requests);
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn nesting_has_a_ceiling_however_far_its_limit_is_raised() {
    let lists = format!("{}1{}", "[".repeat(30_000), "]".repeat(30_000));
    let request = format!(r#"{{"task": "array", "limits": {{"nesting": 100000}}, "array": {lists}}}"#);
    assert_advises("run", request, "cannot nest deeper");
}

#[test]
fn a_modulus_may_be_written_in_x_or_as_bits() {
    let solve = |modulus| {
        crate::json(&recurra(&["sequence", "--json", "--field", "GF(256)", "--modulus", modulus, "0x57", "0xc1"], ""))
    };
    // FIPS 197 has 0x57 times 0x83 = 0xc1.
    assert_eq!(solve("a^8+a^4+a^3+a+1")["minimal_polynomial"], "x + a^7 + a + 1");
    assert_eq!(solve("0x11b"), solve("a^8+a^4+a^3+a+1"));
    assert_eq!(solve("x^8 + x^4 + x^3 + x + 1"), solve("0x11b"));
}

#[test]
fn a_pasted_list_may_stand_for_a_file() {
    let answer = |arguments: &[&str], input: &str| crate::json(&recurra(&[arguments, &["--json"]].concat(), input));
    for (command, list) in [
        (&["sequence"][..], "array([2,1,3,4,7,11])"),
        (&["array"], "[1,2,4;3,6,12;9,18,36]"),
        (&["kernel", "--points"], "[[0,0],[1,2]]"),
    ] {
        let piped = answer(&[command, &["-"]].concat(), list);
        assert!(piped["error"].is_null(), "{piped}");
        assert_eq!(answer(&[command, &[list]].concat(), ""), piped);
    }
}
