//! Files and standard input. Errors get the name of their source here.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use recurra::{Control, Error, ErrorKind, Limit, Result};

use crate::files::{self, refusal};
use crate::output::{self, failure};

static HAS_STANDARD_INPUT: AtomicBool = AtomicBool::new(true);

/// For the ranks of a cluster, of which only the first would get it.
pub fn refuse_standard_input() {
    HAS_STANDARD_INPUT.store(false, Ordering::Relaxed);
}

pub(super) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn name(path: &Path) -> String {
    match typed_list(path) {
        Some(_) => "the argument".into(),
        None if is_standard_input(path) => "standard input".into(),
        None => path.display().to_string(),
    }
}

/// The name of a file, without its folder.
pub fn title(path: &Path) -> Option<String> {
    Some(
        path.file_name()
            .filter(|_| !is_standard_input(path) && typed_list(path).is_none())?
            .to_string_lossy()
            .into_owned(),
    )
}

pub fn open(path: &Path) -> Result<Box<dyn Read>> {
    match is_standard_input(path) {
        false => Ok(Box::new(File::open(path).map_err(|error| unreadable(path, &error))?)),
        true if HAS_STANDARD_INPUT.load(Ordering::Relaxed) => Ok(Box::new(io::stdin().lock())),
        true => Err(refusal("standard input reaches only one rank; give a file that all can read")),
    }
}

pub fn unreadable(path: &Path, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::OutOfMemory => Error::new(ErrorKind::Limit, format!("{} does not fit in memory", name(path))),
        _ => failure(&format!("cannot read {}", name(path)), error),
    }
}

/// Reading stops just past the limit, so the true length is not known.
pub fn check_length(path: &Path, bytes: &[u8], control: &Control) -> Result<()> {
    let length = if bytes.len() as u64 > control.limit(Limit::Size) { u64::MAX } else { 0 };
    control.check(Limit::Size, length, &format!("the length of {}", name(path)))
}

/// A list in brackets that stands in place of a file's name.
fn typed_list(path: &Path) -> Option<&str> {
    path.to_str().filter(|text| text.starts_with(['[', '{']) && !path.exists())
}

/// Hands the bytes of a file, of standard input for `-`, or of a typed list to `read`.
pub fn with_bytes<T>(path: &Path, control: &Control, read: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    if let Some(list) = typed_list(path) {
        return read(list.as_bytes()).map_err(|error| files::placed(name(path), &error));
    }
    let most = control.limit(Limit::Size).saturating_add(1);
    let expected = path.metadata().map_or(0, |metadata| metadata.len().min(most));
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize).map_err(|error| unreadable(path, &error.into()))?;
    open(path)?.take(most).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    check_length(path, &bytes, control)?;
    read(&bytes).map_err(|error| files::placed(name(path), &error))
}

/// The same for a file of text.
pub fn with_text<T>(path: &Path, control: &Control, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    with_bytes(path, control, |bytes| read(&files::decode(bytes, None)?))
}

/// Passes on a reader's warnings, with the name of their source.
pub(super) fn warn(name: &str, warnings: &[String]) {
    warnings.iter().for_each(|warning| output::warn(&format!("{name}: {warning}")));
}
