//! Everything that the command writes: answers, warnings, errors and pictures.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use recurra::{Error, ErrorKind, Response, Result};

use crate::{cluster, progress};

static SILENT: AtomicBool = AtomicBool::new(false);
static CLOSED: AtomicBool = AtomicBool::new(false);
static WRITING: AtomicBool = AtomicBool::new(false);
static FILE: OnceLock<File> = OnceLock::new();
static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Sends answers to a file, which must be new or empty: a run that was stopped leaves an empty one.
pub fn redirect(path: &Path) -> Result<()> {
    if is_silent() {
        return Ok(());
    }
    let refused = |error| failure(&format!("--output: cannot write {}", path.display()), &error);
    let file = File::options().append(true).create(true).open(path).map_err(refused)?;
    if file.metadata().map_err(refused)?.len() > 0 {
        let message = format!("--output: {} exists; remove it, or give another name", path.display());
        return Err(Error::new(ErrorKind::Input, message));
    }
    FILE.get_or_init(|| file);
    Ok(())
}

/// Whether answers go to a screen. A launcher gives its ranks a terminal wherever its own output goes.
pub fn is_terminal() -> bool {
    FILE.get().is_none() && !cluster::is_launched() && io::stdout().is_terminal()
}

/// For all ranks of a cluster but the first.
pub fn silence() {
    SILENT.store(true, Ordering::Relaxed);
}

/// Whether the reader of the output has gone.
pub fn is_closed() -> bool {
    CLOSED.load(Ordering::Relaxed)
}

pub fn is_silent() -> bool {
    SILENT.load(Ordering::Relaxed) || is_closed()
}

pub fn is_writing() -> bool {
    WRITING.load(Ordering::Relaxed)
}

/// Writes an answer and a line end. A closed pipe is no error.
pub fn print(text: &str) -> Result<()> {
    match FILE.get() {
        Some(file) => write_line(file, text),
        None => write_line(io::stdout(), text),
    }
}

fn write_line(mut out: impl Write, text: &str) -> Result<()> {
    if is_silent() {
        return Ok(());
    }
    progress::clear();
    WRITING.store(true, Ordering::Relaxed);
    let written = out
        .write_all(text.trim_end_matches('\n').as_bytes())
        .and_then(|()| out.write_all(b"\n"))
        .and_then(|()| out.flush());
    WRITING.store(false, Ordering::Relaxed);
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => CLOSED.store(true, Ordering::Relaxed),
        Err(error) => return Err(failure("cannot write the answer", &error)),
        Ok(()) => {}
    }
    Ok(())
}

/// Says it on standard error now, and keeps it for [`with_warnings`].
pub fn warn(message: &str) {
    remark("warning", message);
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner).push(message.into());
}

/// A JSON object with the key `warnings` added, if there have been any.
pub fn with_warnings(mut object: String) -> String {
    let warnings = WARNINGS.lock().unwrap_or_else(PoisonError::into_inner).clone();
    if !warnings.is_empty() && object.ends_with('}') {
        object.pop();
        let comma = if object == "{" { "" } else { "," };
        object += &format!("{comma}\"warnings\":{}}}", serde_json::Value::from(warnings));
    }
    object
}

pub fn report(error: &Error, as_json: bool) {
    if !as_json || write_line(io::stdout(), &Response::from(error.clone()).json).is_err() {
        remark("error", error.message());
    }
}

fn remark(kind: &str, message: &str) {
    if !is_silent() {
        progress::clear();
        // There is nowhere left to report a failure.
        let _ = writeln!(io::stderr(), "{kind}: {message}");
    }
}

pub fn save(path: &Path, content: &str) -> Result<()> {
    if is_silent() {
        return Ok(());
    }
    std::fs::write(path, content).map_err(|error| failure(&format!("cannot write {}", path.display()), &error))
}

/// The system's reason, without its error number.
pub fn failure(action: &str, error: &io::Error) -> Error {
    let reason = error.to_string().to_lowercase();
    Error::new(ErrorKind::Input, format!("{action}: {}", reason.split(" (os error").next().unwrap_or(&reason)))
}
