//! The examples in the manual are true, and the schema knows every key.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use crate::{json, recurra, text};

#[test]
fn console_examples() {
    trycmd::TestCases::new().case("README.md").case("docs/*.md").timeout(crate::HANG);
}

#[test]
fn request_examples() {
    let paths = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let page: String = pages.map(|path| fs::read_to_string(path).unwrap()).collect();
    let blocks: Vec<&str> = page.split("```json\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        let lines: Vec<&str> = block.lines().filter(|line| !line.is_empty()).collect();
        for pair in lines.chunks(2) {
            let &[request, answer] = pair else { panic!("a request without its answer:\n{block}") };
            assert_eq!(text(&recurra(&["run"], request).stdout).trim_end(), answer, "{request}");
        }
    }
}

/// What the error for an unknown name offers instead.
fn offered(request: &Value) -> BTreeSet<String> {
    let answer = json(&recurra(&["run"], request.to_string()));
    let message = answer["error"]["message"].as_str().unwrap();
    let (_, names) = message.split_once("the keys are ").or(message.split_once("choose from ")).expect(message);
    names.split(", ").map(String::from).collect()
}

#[test]
fn the_schema_has_the_keys_that_requests_take() {
    let schema = json(&recurra(&["schema"], ""));
    let keys = |part: &Value| part["properties"].as_object().unwrap().keys().cloned().collect::<BTreeSet<_>>();
    let names = |list: &Value| {
        list.as_array().unwrap().iter().map(|name| name.as_str().unwrap().into()).collect::<BTreeSet<String>>()
    };
    let tasks = offered(&json!({"task": "?"}));
    assert_eq!(names(&schema["properties"]["task"]["enum"]), tasks);
    let limits = &schema["properties"]["limits"]["propertyNames"]["enum"];
    assert_eq!(names(limits), offered(&json!({"task": "sequence", "limits": {"?": 1}})));
    for task in tasks {
        assert_eq!(&keys(&schema) | &keys(&schema["$defs"][&task]), offered(&json!({"task": task, "?": 1})), "{task}");
    }
}
