//! Recurra called through its Python package, by `plugins/python/tests/bridge.py`.

use recurra_harness::{Runner, Task, property};
use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

#[test]
#[ignore = "plugins/python/tests/run installs the package, and then runs this"]
fn every_task_through_the_package() {
    let runners = [python_runner()];
    for task in Task::ALL {
        property(task, 40, &runners);
    }
}

/// The `python` on the path must have the package. It ends when the runner is dropped.
fn python_runner() -> Runner {
    let bridge = concat!(env!("CARGO_MANIFEST_DIR"), "/../../plugins/python/tests/bridge.py");
    let child = Command::new("python").arg(bridge).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let child = RefCell::new(child.expect("Python starts"));
    Runner::new("plugins/python/tests/bridge.py", move |request| {
        let mut child = child.borrow_mut();
        let mut answer = String::new();
        // One line comes back for each that is sent, so the buffer never holds part of the next.
        let sent = writeln!(child.stdin.as_mut().expect("a pipe"), "{request}");
        let read = sent.and_then(|()| BufReader::new(child.stdout.as_mut().expect("a pipe")).read_line(&mut answer));
        assert!(read.is_ok_and(|length| length > 0), "the bridge failed on\n{request}");
        answer
    })
}
