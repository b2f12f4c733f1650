//! Runaway problems end in an answer or an error within 1 GiB, and every solver stops when it is told to.

use std::io::{BufRead, BufReader, Write};
use std::process::{Output, Stdio};

use assert_cmd::Command;
use serde_json::{Value, json};

use crate::{HANG, RECURRA, json, random_digits, recurra};

fn within(mebibytes: usize, arguments: &[&str], input: impl Into<Vec<u8>>) -> Output {
    let (mut command, script) = (Command::new("sh"), format!("ulimit -v {}; exec \"$@\"", mebibytes << 10));
    command.args(["-c", &script, "sh", RECURRA]).args(arguments).args(["--threads", "2", "--json"]);
    command.write_stdin(input).timeout(HANG).output().unwrap()
}

#[track_caller]
fn assert_survives(arguments: &[&str], input: String) {
    let about = format!("{arguments:?} on {}", &input[..input.len().min(200)]);
    let output = within(1024, arguments, input);
    assert!(matches!(output.status.code(), Some(0 | 2 | 3)), "{}: {about}", output.status);
    assert!(matches!(json(&output)["error"]["kind"].as_str(), None | Some("input" | "limit")), "{about}");
}

fn system(equations: Value) -> Value {
    json!({"task": "system", "indices": ["n", "k"], "functions": ["f"], "equations": equations})
}

fn with(mut request: Value, key: &str, value: Value) -> Value {
    request[key] = value;
    request
}

#[test]
fn runaway_expressions_wherever_one_is_read() {
    const MILLION: usize = 1_000_000;
    for name in ["2", "x", "n"] {
        let expressions = [
            format!("{}{name}{}", "(".repeat(MILLION), ")".repeat(MILLION)),
            format!("{}{name}", "-".repeat(MILLION)),
            format!("{}{name}", "-(".repeat(MILLION)),
            format!("{name}{}", "^9".repeat(MILLION)),
            format!("{name}^9^9^9"),
            format!("((((({name}+7)^999)^999)^999)^999)^999"),
            format!("{name}^4000000000"),
            format!("({name}+1)^4000000000"),
            format!("({name}+1)^9000000"),
        ];
        for expression in expressions {
            let requests = match name {
                "2" => {
                    assert_survives(&["sequence", "-"], expression.clone());
                    vec![
                        json!({"task": "sequence", "sequences": [[expression]], "want": ["linear_complexity"]}),
                        json!({"task": "sequence", "field": format!("GF({expression})"), "sequences": [[1]]}),
                        json!({"task": "array", "field": "GF(4)", "array": [[expression.replace('2', "a")]]}),
                    ]
                }
                "x" => vec![
                    json!({"task": "kernel", "basis": [expression], "basis_order": "lex"}),
                    json!({"task": "extend", "relations": [expression], "array": [1], "at": [[5]]}),
                    json!({"task": "sequence", "field": "GF(4)", "modulus": expression.replace('x', "a"), "sequences": [[1]]}),
                ],
                _ => {
                    assert_survives(&["system", "-"], format!("indices: n\nfunctions: f\nequations: f({expression})"));
                    vec![system(json!([format!("f(n+1,k) = ({expression})*f(n,k)")]))]
                }
            };
            requests.iter().for_each(|request| assert_survives(&["run"], request.to_string()));
        }
    }
}

#[test]
fn a_million_nested_lists() {
    let lists = format!("{}1{}", "[".repeat(1_000_000), "]".repeat(1_000_000));
    for key in ["\"sequence\",\"sequences\"", "\"array\",\"array\"", "\"array\",\"vectors\"", "\"kernel\",\"points\""] {
        assert_survives(&["run"], format!("{{\"task\":{key}:{lists}}}"));
    }
    for arguments in
        [&["run"][..], &["sequence", "-"], &["array", "-"], &["kernel", "--matrices", "-"], &["system", "-"]]
    {
        assert_survives(arguments, lists.clone());
    }
}

#[test]
fn runaway_sizes() {
    let fibonacci = json!({"task": "extend", "relations": ["x^2-x-1"], "array": [0, 1]});
    for request in [
        json!({"task": "sequence", "field": "GF(2^4000000000)", "sequences": [[1]]}),
        json!({"task": "sequence", "field": "GF(2^4000000000)", "modulus": "a^4000000000+a+1", "sequences": [[1]]}),
        with(fibonacci, "at", json!([[1_000_000_000_000_000_000u64]])),
        json!({"task": "kernel", "basis": ["x^1000000-1", "y^100000-1"], "basis_order": "grevlex", "order": "lex"}),
        json!({"task": "kernel", "basis": ["x^100000000000"], "basis_order": "lex"}),
        json!({"task": "extend", "relations": ["x^1000000-1", "y^100000-1"], "array": [[1]], "at": [[5, 5]]}),
        json!({"task": "annihilator", "inverse_form": "x^-4000000000 + z^-4000000000"}),
        json!({"task": "annihilator", "inverse_form": "x^-9000000"}),
        json!({"task": "sequence", "sequences": [["3^9000000/7^5000000"]]}),
        system(json!(["f(n+4000000000,k) = f(n,k)"])),
        with(system(json!(["f(n+1,k) = (n+k)*f(n,k)"])), "reduce", json!(["f(n+4000000000,k)"])),
        json!({"task": "system", "indices": ["i", "j", "k"], "functions": ["f"],
               "equations": ["f(i+10000,j,k)", "f(i,j+10000,k)", "f(i,j,k+1000)"]}),
    ] {
        assert_survives(&["run"], request.to_string());
    }
    for arguments in [
        &["sequence", "--terms", "0,1,1,2,3", "--term", "10^18"][..],
        &["sequence", "--terms", "0,1,1,2,3", "--next", "10^11"],
        &["sequence", "--terms", "0,1,1,2,3", "--next", "10^6"],
        &["array", "examples/data/period.txt", "--periodic", "--box", "10^6x10^5"],
        &["array", "examples/data/period.txt", "--periodic", "--box", "10^18x10^18"],
        &["sequence", "/dev/zero"],
        &["run", "/dev/zero"],
    ] {
        assert_survives(arguments, String::new());
    }
}

#[test]
fn valid_input_that_is_too_large_for_the_memory_is_a_limit_error() {
    let digits =
        |count: usize, gap: &str| random_digits(count).iter().map(|digit| format!("{digit}{gap}")).collect::<String>();
    let square = |side: usize| (digits(side, " ") + "\n").repeat(side);
    let lists = format!(r#"{{"task":"sequence","sequences":[{}[1]]}}"#, "[1],".repeat(3_000_000));
    let cases: [(&[&str], Vec<u8>); 10] = [
        (&["sequence", "-"], "7\n".repeat(8_000_000).into()),
        (&["sequence", "-", "--field", "GF(2^127-1)"], digits(800_000, "\n").into()),
        (&["sequence", "-", "--format", "bytes", "--bit-order", "msb"], vec![7; 30_000_000]),
        (&["sequence", "-"], [b"caf\xe9\n", "7\n".repeat(30_000_000).as_bytes()].concat()),
        (&["array", "-"], "7\n".repeat(3_000_000).into()),
        (&["array", "-", "--periodic", "--field", "GF(11)"], square(2600).into()),
        (&["kernel", "--matrices", "-"], square(1100).into()),
        (&["kernel", "--basis", "-"], "x^2\n".repeat(3_000_000).into()),
        (&["system", "-"], format!("indices: n\nfunctions: f\nequations:\n{}", "f(n)\n".repeat(3_000_000)).into()),
        (&["run"], lists.into()),
    ];
    for (arguments, input) in cases {
        let error = &json(&within(256, arguments, input))["error"];
        assert_eq!(error["kind"], "limit", "{arguments:?}: {error}");
        assert!(error["message"].as_str().unwrap().contains("out of memory"), "{arguments:?}: {error}");
    }
}

/// For each solver, a problem that takes it far longer than anyone waits.
fn endless_problems() -> Vec<Value> {
    const LARGE: &str = "GF(170141183460469231731687303715884105727)";
    let rows = |count: usize, width: usize| json!(random_digits(count * width).chunks(width).collect::<Vec<_>>());
    let sequence = json!({"task": "sequence", "field": LARGE, "sequences": rows(1, 200_000)});
    let period = json!({"task": "array", "field": LARGE, "periodic": true, "array": rows(200, 200)});
    let shifts = [
        "f(n+9,k) + (n^2+p*k)*f(n+2,k+5) + (k-q)*f(n,k) + g(n+1,k)",
        "f(n,k+9) + (k^2+r*n)*f(n+5,k+3) + n*g(n,k+4)",
        "g(n+7,k+2) + (n*k+s)*g(n,k+1) + f(n+3,k)",
    ];
    let system = json!({"task": "system", "indices": ["n", "k"], "functions": ["f", "g"], "parameters": ["p", "q", "r", "s"], "equations": shifts});
    vec![
        with(sequence.clone(), "algorithm", json!("berlekamp-massey")),
        with(sequence.clone(), "algorithm", json!("norton")),
        with(sequence, "field", json!("QQ")),
        json!({"task": "sequence", "sequences": rows(3, 50_000)}),
        json!({"task": "annihilator", "sequences": rows(1, 50_000), "want": ["viable_pair"]}),
        with(period.clone(), "algorithm", json!("sakata")),
        with(with(period, "algorithm", json!("sweedler-taylor")), "array", rows(50, 50)),
        json!({"task": "array", "array": rows(60, 60)}),
        json!({"task": "kernel", "points": rows(1500, 6)}),
        json!({"task": "extend", "field": LARGE, "relations": ["x^50000 - x^777 - 3"], "array": random_digits(50_000),
               "at": (1..2000).map(|n| [n * 4_000_000_000_000_007u64]).collect::<Vec<_>>()}),
        with(system, "algorithm", json!("janet-like")),
        json!({"task": "system", "algorithm": "sampled", "family": {"loop_momenta": ["k"], "external_momenta": ["p", "q", "r"],
               "propagators": ["k^2 - m1", "(k+p)^2 - m2", "(k+p+q)^2 - m3", "(k+p+q+r)^2 - m4"],
               "scalar_products": ["p^2 = u", "q^2 = v", "r^2 = w", "p*q = s", "q*r = t", "p*r = z"]}}),
    ]
}

#[test]
fn every_solver_stops_at_its_deadline() {
    for (number, problem) in endless_problems().into_iter().enumerate() {
        let output = recurra(&["run"], with(problem, "seconds", json!(0.2)).to_string());
        let error = &json(&output)["error"];
        assert!(
            error["message"].as_str().is_some_and(|message| message.contains("seconds")),
            "problem {number}: {error}"
        );
        assert_eq!((&error["kind"], output.status.code()), (&json!("limit"), Some(3)));
    }
}

#[test]
fn ctrl_c_stops_a_solver_and_a_wait_for_input() {
    for request in [format!("{}\n", endless_problems()[0]), String::new()] {
        let mut command = std::process::Command::new(RECURRA);
        let mut child = command.arg("run").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut requests, mut answers) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        // A first answer shows that the handler is in place.
        writeln!(requests, "{}", json!({"task": "sequence", "sequences": [[1]]})).unwrap();
        answers.next().unwrap().unwrap();
        requests.write_all(request.as_bytes()).unwrap();
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).assert().success();
        let rest: Vec<String> = answers.map(Result::unwrap).collect();
        assert_eq!(rest, [r#"{"error":{"kind":"cancelled","message":"interrupted"}}"#]);
        assert_eq!(child.wait().unwrap().code(), Some(130));
    }
}
