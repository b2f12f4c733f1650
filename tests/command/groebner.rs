//! `recurra groebner`, and systems too large for the reference, whose answers are known.

use serde_json::{Value, json};

use crate::{json, recurra, text};

fn answer(options: &str, input: &str) -> Value {
    json(&recurra(&[&["groebner", "-", "--json"][..], &options.split_whitespace().collect::<Vec<_>>()].concat(), input))
}

fn run(request: Value) -> Value {
    json(&recurra(&["run"], request.to_string()))
}

fn cyclic(count: usize) -> String {
    let names: Vec<String> = (0..2 * count).map(|i| format!("x{}", i % count + 1)).collect();
    let sum = |length| (0..count).map(|start| names[start..start + length].join("*")).collect::<Vec<_>>().join("+");
    (1..count).map(sum).chain([names[..count].join("*") + "-1"]).collect::<Vec<_>>().join(",\n")
}

#[test]
fn the_header_of_msolve_gives_the_ring() {
    let request =
        json!({"task": "groebner", "field": "GF(7)", "variables": ["v", "u"], "generators": ["u^2+9*v", "u*v-1"]});
    for file in ["v,u\n7\nu^2+9*v,\nu*v-1\n", "\u{feff}\r\nv, u\r\n7\r\nu^2\r\n+9*v,\r\nu*v-1"] {
        assert_eq!(answer("", file), run(request.clone()), "{file:?}");
    }
    assert_eq!(answer("", "x\n0\n2*x-9\n")["groebner_basis"], json!(["x - 9/2"]));
    assert_eq!(answer("", "x,\n7\n")["groebner_basis"], json!(["1"]));
    assert!(answer("--field QQ", "x\n7\n2*x-9\n")["warnings"][0].as_str().unwrap().contains("GF(7)"));
}

#[test]
fn mistakes_are_placed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("system.ms");
    for (file, cause) in [
        ("x,y\n9x\nx", "line 2: expected the characteristic"),
        ("x^2-1,\ny", "line 1: a file of msolve starts"),
        ("x,y\n15\nx", "prime"),
        ("x,y\n7\nx,\ny+z", "line 4"),
        ("x,x\n7\nx", "declared twice"),
        ("x,y\n7\n", "polynomials"),
    ] {
        std::fs::write(&path, file).unwrap();
        let output = recurra(&["groebner", path.to_str().unwrap()], "");
        assert!(matches!(output.status.code(), Some(2 | 3)), "{file}");
        assert!(text(&output.stderr).contains(cause), "{file}: {}", text(&output.stderr));
    }
    assert_eq!(
        run(json!({"task": "groebner", "field": "ZZ/9", "generators": ["3*x"]}))["error"]["kind"],
        "unsupported"
    );
    let mixed = run(json!({"task": "groebner", "generators": [["x", "y"]], "reduce": ["x"]}));
    assert!(mixed["error"]["message"].as_str().unwrap().starts_with("reduce[0]"));
}

#[test]
fn generators_and_targets_as_arguments() {
    let ideal = json(&recurra(&["groebner", "-x^2 + 1", "--reduce", "-x^3, 2", "--json"], ""));
    assert_eq!(ideal["reduced"], json!(["-x", "2"]));
    let module = json(&recurra(&["groebner", "[[x, 1], [0, y]]", "--reduce", "[x, y]", "--json"], ""));
    assert_eq!(module["reduced"], json!([["0", "-1"]]));
}

#[test]
fn kernel_points_here() {
    let output = recurra(&["kernel", "--basis", "-"], "x^2+y^2-5, x*y-2");
    assert!(text(&output.stderr).contains("recurra groebner"));
}

#[test]
fn cyclic_systems_have_their_known_numbers_of_roots() {
    for (count, options, roots) in [
        (6, "--field GF(2147483647)", 156),
        (6, "--field GF(32003) --order lex", 156),
        (6, "--threads 2", 156),
        (5, "--order lex", 70),
        (5, "--field GF(2305843009213693951)", 70),
    ] {
        assert_eq!(answer(options, &cyclic(count))["staircase"].as_array().unwrap().len(), roots, "{count} {options}");
    }
    assert_eq!(answer("--want dimension --order lex", &cyclic(4))["dimension"], 1);
}

/// A Janet tree of these would have 2^75 leaves, and the variables outnumber the bits of a signature.
#[test]
fn many_variables() {
    let path = (1..150).map(|i| format!("x{i}*x{}", i + 1)).collect::<Vec<_>>().join(",");
    let found = answer("--want groebner_basis,dimension", &path);
    assert_eq!((found["groebner_basis"].as_array().unwrap().len(), &found["dimension"]), (149, &json!(75)));

    // Thirteen bits, each of which implies the next, on both sides of the signature's end. The others copy one of them.
    let equations = |i: usize| match i {
        58..70 => format!("x{i}^2-x{i}, x{i}*x{}-x{i}", i + 1),
        70 => format!("x{i}^2-x{i}"),
        _ => format!("x{i}-x64"),
    };
    let found = answer("--field GF(2) --want staircase", &(1..=150).map(equations).collect::<Vec<_>>().join(","));
    assert_eq!(found["staircase"].as_array().unwrap().len(), 14);
}

#[test]
fn runaway_problems_stop_at_a_limit() {
    for request in [
        json!({"generators": ["x^2 - x - 1"], "reduce": ["x^10000000"], "limits": {"size": 10_000_000}}),
        json!({"generators": ["x^1000", "y^1000", "z^1000"]}),
        json!({"generators": cyclic(11).split(",\n").collect::<Vec<_>>(), "seconds": 0.2}),
        json!({"generators": ["x^300000000 - 1"], "limits": {"exponent": 1_000_000_000}}),
    ] {
        let mut request = request;
        request["task"] = json!("groebner");
        assert_eq!(run(request.clone())["error"]["kind"], "limit", "{request}");
    }
}

#[test]
fn digits_that_are_read_as_exponents_are_pointed_out() {
    let warnings = |polynomials: &str| recurra(&["groebner", polynomials], "").stderr;
    assert!(crate::text(&warnings("x2+x3-1, x2-x3")).contains("the digits in x2 are read as exponents"));
    assert!(warnings("x1+x2-1, x1-x2").is_empty());
}
