//! The `recurra` command.

use std::process::ExitCode;

fn main() -> std::io::Result<ExitCode> {
    let requests = std::io::read_to_string(std::io::stdin())?;
    let mut status = 0;
    for response in recurra::run_all(&requests, &recurra::Control::new()) {
        println!("{}", response.json);
        status = if status == 0 { response.exit_status() } else { status };
    }
    Ok(status.into())
}
