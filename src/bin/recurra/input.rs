//! Where input comes from: files, standard input and `--terms`. Errors get the name of their source here.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use recurra::{Control, Error, ErrorKind, Field, Limit, Result};

use crate::files::{self, Nested, Sequence};
use crate::output::failure;

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}

/// Hands the bytes of a file, or of standard input for `-`, to `read`.
pub fn with_bytes<T>(path: &Path, control: &Control, read: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let bytes = bytes(path, control)?;
    read(&bytes).map_err(|error| files::placed(name(path), &error))
}

pub fn bytes(path: &Path, control: &Control) -> Result<Vec<u8>> {
    let unreadable = |error: io::Error| failure(&format!("cannot read {}", name(path)), &error);
    let check = |length: u64| control.check(Limit::Size, length, &format!("the length of {}", name(path)));
    let most = control.limit(Limit::Size).saturating_add(1);
    let mut bytes = Vec::new();
    if is_standard_input(path) {
        io::stdin().lock().take(most).read_to_end(&mut bytes).map_err(unreadable)?;
    } else {
        let file = File::open(path).map_err(unreadable)?;
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        check(length)?;
        bytes.reserve_exact(length as usize);
        file.take(most).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    check(if bytes.len() as u64 == most { u64::MAX } else { 0 })?;
    Ok(bytes)
}

pub fn nested(path: &Path, field: &Field, options: &files::Options, control: &Control) -> Result<Nested> {
    with_bytes(path, control, |bytes| files::nested(bytes, field, options, control))
}

pub fn mistake(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Input, message)
}

#[derive(Args)]
pub struct Sequences {
    /// Files of terms, one sequence each; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The terms themselves; repeat it for several sequences
    #[arg(long, value_name = "1,1,2,...", allow_hyphen_values = true)]
    terms: Vec<String>,
}

impl Sequences {
    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.terms.is_empty()
    }

    /// The name of the first file, without its folder.
    pub fn title(&self) -> Option<String> {
        let path = self.files.first().filter(|path| !is_standard_input(path))?;
        Some(path.file_name()?.to_string_lossy().into_owned())
    }

    pub fn read(&self, field: &Field, options: &files::Options, control: &Control) -> Result<Vec<Sequence>> {
        let read = |bytes: &[u8]| files::sequence(bytes, field, options, control);
        if self.is_empty() && io::stdin().is_terminal() {
            return Err(mistake("give a file, - for standard input, or --terms 1,1,2,3,5,8"));
        }
        if self.is_empty() {
            return Ok(vec![with_bytes(Path::new("-"), control, read)?]);
        }
        let from_files = self.files.iter().map(|path| {
            let is_terms = || path.to_string_lossy().chars().all(|c| c.is_ascii_digit() || ",/ ".contains(c));
            if is_terms() && !path.exists() {
                return Err(mistake(format!(
                    "there is no file {}; terms go after --terms, with commas between them",
                    path.display()
                )));
            }
            with_bytes(path, control, read)
        });
        let typed =
            self.terms.iter().map(|terms| read(terms.as_bytes()).map_err(|error| files::placed("--terms", &error)));
        from_files.chain(typed).collect()
    }
}
