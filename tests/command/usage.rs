//! What people and their scripts expect of a command.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::{RECURRA, json, random_digits, recurra, text};

#[test]
fn json_is_the_answer_that_run_gives() {
    let cases: [(&[&str], &str, _); 8] = [
        (
            &["sequence", "-", "--field", "GF(11)"],
            "3 5 9 6",
            json!({"task": "sequence", "field": "GF(11)", "sequences": [[3, 5, 9, 6]]}),
        ),
        (
            &["sequence", "--terms", "-1,2,-4", "--terms", "1,1"],
            "",
            json!({"task": "sequence", "sequences": [[-1, 2, -4], [1, 1]]}),
        ),
        (&["annihilator", "--terms", "1,0,0,1"], "", json!({"task": "annihilator", "sequences": [[1, 0, 0, 1]]})),
        (
            &["array", "-", "--order", "lex"],
            "1 2 3\n4 5\n",
            json!({"task": "array", "order": "lex", "array": [[1, 2, 3], [4, 5]]}),
        ),
        (
            &["array", "-", "--periodic"],
            "[[[1, 2]], [[3, 5]]]",
            json!({"task": "array", "periodic": true, "array": [[[1, 2]], [[3, 5]]]}),
        ),
        (
            &["kernel", "--points", "-"],
            "u,v\n0,0\n1,2\n",
            json!({"task": "kernel", "variables": ["u", "v"], "points": [[0, 0], [1, 2]]}),
        ),
        (&["kernel", "--matrices", "-"], "0 1\n1 1\n", json!({"task": "kernel", "matrices": [[[0, 1], [1, 1]]]})),
        (
            &["system", "-"],
            "\u{feff}indices: n\r\nfunctions: f\r\nequations: f(n+1) = \u{2212}n*f(n)\r\n",
            json!({"task": "system", "indices": ["n"], "functions": ["f"], "equations": ["f(n+1) = -n*f(n)"]}),
        ),
    ];
    for (arguments, input, request) in cases {
        let output = recurra(&[arguments, &["--json"]].concat(), input);
        assert!(output.status.success(), "{arguments:?}: {}", text(&output.stdout));
        assert_eq!(text(&output.stdout), text(&recurra(&["run"], request.to_string()).stdout));
    }
}

#[test]
fn errors_have_their_status_and_are_json_on_request() {
    let cases: [(&[&str], i32, &str); 10] = [
        (&["kernel", "--basis", "examples/data/circle.txt", "--variables", "x"], 2, "circle.txt, line 2"),
        (&["sequence", "no-such-file"], 2, "cannot read no-such-file"),
        (&["sequence", "-"], 2, "standard input: there are no numbers"),
        (&["sequence", "--terms", "1,x"], 2, "--terms, term 2: "),
        (&["sequence", "--terms", "1", "--field", "GF(15)"], 2, "--field"),
        (&["sequence", "--terms", "1", "--feild", "QQ"], 2, "--feild"),
        (&["sequence", "--terms", "1", "--plot", "terms.txt"], 2, ".svg"),
        (&["sequence", "--terms", "1,0", "--block", "3"], 2, "--block"),
        (&["sequence", "--terms", "5,1,1,1,1", "--term", "-1"], 2, "cannot run backwards"),
        (&["sequence", "--terms", "2^100", "--limit", "exponent=99"], 3, "exponent"),
    ];
    for (arguments, status, message) in cases {
        let (plain, as_json) = (recurra(arguments, ""), recurra(&[arguments, &["--json"]].concat(), ""));
        assert_eq!((plain.status.code(), as_json.status.code()), (Some(status), Some(status)), "{arguments:?}");
        assert!(plain.stdout.is_empty() && text(&plain.stderr).contains(message), "{}", text(&plain.stderr));
        assert!(as_json.stderr.is_empty() && json(&as_json)["error"]["message"].as_str().unwrap().contains(message));
    }
}

#[test]
fn predictions_count_from_the_offset_and_warn_when_in_doubt() {
    let answer = json(&recurra(&["sequence", "-", "--next", "2", "--term", "3,10", "--json"], "3 8\n4 16\n5 32\n"));
    assert_eq!((&answer["next"], &answer["values"]), (&json!(["64", "128"]), &json!(["8", "1024"])));
    assert!(answer.get("warnings").is_none());
    let doubtful = recurra(&["sequence", "--terms", "1,2,5", "--next", "1", "--json"], "");
    assert!(text(&doubtful.stderr).starts_with("warning: ") && json(&doubtful)["warnings"].is_array());
    let answer =
        json(&recurra(&["array", "-", "--periodic", "--box", "2x3", "--entry", "10^18,1", "--json"], "1 2\n3 5\n"));
    assert_eq!((&answer["box"], &answer["values"]), (&json!([["1", "2", "1"], ["3", "5", "3"]]), &json!(["2"])));
}

#[test]
fn the_block_test_warns_of_too_few_blocks() {
    let test =
        |length| recurra(&["sequence", "examples/data/e.hex", "--format", "hex", "--block", length, "--json"], "");
    assert!(test("500").stderr.is_empty());
    assert!(text(&test("1001").stderr).contains("too few blocks"));
    assert_eq!(
        json(&test("1001"))["counts"].as_array().unwrap().iter().map(|count| count.as_u64().unwrap()).sum::<u64>(),
        99
    );
}

#[test]
fn run_goes_on_after_a_failure_and_keeps_its_status() {
    let requests = "{\"task\": \"sequence\", \"sequences\": [[\"9^9^9\"]]}\n{oops\n{\"task\": \"sequence\",\n \"sequences\": [[1]]}\n";
    let utf16: Vec<u8> = format!("\u{feff}{requests}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for output in [recurra(&["run"], requests), recurra(&["run"], utf16)] {
        let lines: Vec<&str> = text(&output.stdout).lines().collect();
        assert!(
            matches!(lines[..], [a, b, c] if a.contains("limit") && b.contains("line 2") && !c.contains("error")),
            "{lines:?}"
        );
        assert_eq!(output.status.code(), Some(3));
    }
}

#[test]
fn run_answers_each_request_before_the_next_is_sent() {
    let mut child = Command::new(RECURRA).arg("run").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut requests, mut answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (request, part) in [("{\"task\": \"sequence\",\n\"sequences\": [[1, 3]]}", "x - 3"), ("{oops}", "line 3")] {
        writeln!(requests, "{request}").unwrap();
        assert!(answers.next().unwrap().unwrap().contains(part));
    }
    drop(requests);
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut command = Command::new(RECURRA);
    command.args(["sequence", "--terms", "1,1,2,3,5", "--field", "GF(1000003)", "--next", "100000"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), ""));
}

#[test]
fn a_long_answer_is_whole_in_a_pipe() {
    let output = recurra(&["sequence", "--field", "GF(65521)"], format!("{:?}", random_digits(2000)));
    assert!(output.stderr.is_empty() && !text(&output.stdout).contains("..."));
    assert!(text(&output.stdout).contains("x^500 + "));
}

#[test]
fn names_stay_text_in_pictures() {
    let folder = tempfile::tempdir().unwrap();
    let (data, picture) = (folder.path().join("<b>&.txt"), folder.path().join("picture.svg"));
    fs::write(&data, "[[1, 2], [3, 5]]").unwrap();
    let output = recurra(&["array", data.to_str().unwrap(), "--periodic", "--plot", picture.to_str().unwrap()], "");
    let picture = fs::read_to_string(picture).unwrap_or_else(|_| panic!("{}", text(&output.stderr)));
    assert!(picture.contains("&lt;b&gt;&amp;.txt") && !picture.contains("<b>") && picture.contains("x^2"));
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let folder = tempfile::tempdir().unwrap();
    let picture = folder.path().join("profile.svg");
    recurra(&["sequence", "examples/data/geffe.txt", "--field", "GF(2)", "--plot", picture.to_str().unwrap()], "");
    assert_eq!(fs::read_to_string(picture).unwrap(), fs::read_to_string("docs/profile.svg").unwrap());
}

#[test]
fn help_completions_and_the_manual_page_cover_every_command() {
    let (page, completions) = (recurra(&["man"], "").stdout, recurra(&["completions", "bash"], "").stdout);
    for command in ["sequence", "annihilator", "array", "kernel", "system", "run"] {
        assert!(text(&recurra(&[command, "--help"], "").stdout).contains(&format!("Examples:\n  recurra {command} ")));
        assert!(
            text(&page).contains(&format!("RECURRA {}", command.to_uppercase()))
                && text(&completions).contains(command)
        );
    }
}

#[test]
fn output_goes_to_a_new_or_empty_file_and_overwrites_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answer");
    let to_file = |terms| recurra(&["sequence", "--terms", terms, "--json", "--output", path.to_str().unwrap()], "");
    assert_eq!(json(&to_file("1,x"))["error"]["kind"], "input");
    let written = to_file("1,2,4");
    assert!(written.status.success() && written.stdout.is_empty());
    assert!(json(&to_file("1,3,9"))["error"]["message"].as_str().unwrap().contains("answer exists; remove it"));
    assert_eq!(fs::read(&path).unwrap(), recurra(&["sequence", "--terms", "1,2,4", "--json"], "").stdout);
    let nowhere = recurra(&["limits", "--output", "no-such-folder/answer"], "");
    assert!(text(&nowhere.stderr).contains("cannot write no-such-folder/answer"));
}
