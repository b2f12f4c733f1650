//! The fuzzer's short requests that ask for much, each in a process that the system stops at the bounds.

use assert_cmd::Command;
use recurra_harness::runaway::{self, MEBIBYTES, PROCESSOR_SECONDS};

use crate::{HANG, RECURRA, text};

fn check(request: &str) -> Result<(), String> {
    let script = format!("ulimit -v {}; ulimit -t {PROCESSOR_SECONDS}; exec \"$0\" run", MEBIBYTES << 10);
    let output = Command::new("sh").args(["-c", &script, RECURRA]).write_stdin(request).timeout(HANG).output().unwrap();
    if matches!(output.status.code(), Some(0 | 2 | 3)) && !text(&output.stdout).contains("not JSON") {
        return Ok(());
    }
    Err(format!("{}: {:.200}{:.200}\nrequest: {request}", output.status, text(&output.stdout), text(&output.stderr)))
}

#[test]
fn short_requests_keep_to_their_deadline_and_the_memory() {
    recurra_harness::for_all(300, |source| {
        let request = runaway::request(source);
        if std::env::var_os("RECURRA_TEST_SHOW").is_some() {
            eprintln!("request: {request}");
        }
        check(&request)
    });
}
