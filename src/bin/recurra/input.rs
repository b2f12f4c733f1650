//! Where input comes from: files, standard input and `--terms`. Errors get the name of their source here.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;
use recurra::{Control, Error, ErrorKind, Field, Limit, Result};

use crate::files::{self, Sequence, refusal};
use crate::output::failure;

static HAS_STANDARD_INPUT: AtomicBool = AtomicBool::new(true);

/// For the ranks of a cluster, of which only the first would get it.
pub fn refuse_standard_input() {
    HAS_STANDARD_INPUT.store(false, Ordering::Relaxed);
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}

/// The name of a file, without its folder.
pub fn title(path: &Path) -> Option<String> {
    Some(path.file_name().filter(|_| !is_standard_input(path))?.to_string_lossy().into_owned())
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

/// Hands the bytes of a file, or of standard input for `-`, to `read`.
pub fn with_bytes<T>(path: &Path, control: &Control, read: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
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

    pub fn title(&self) -> Option<String> {
        title(self.files.first()?)
    }

    pub fn read(&self, field: &Field, options: &files::Options, control: &Control) -> Result<Vec<Sequence>> {
        let read = |bytes: &[u8]| files::sequence(bytes, field, options, control);
        if self.is_empty() && io::stdin().is_terminal() {
            return Err(refusal("give a file, - for standard input, or --terms 1,1,2,3,5,8"));
        }
        if self.is_empty() {
            return Ok(vec![with_bytes(Path::new("-"), control, read)?]);
        }
        let from_files = self.files.iter().map(|path| {
            let is_terms = || path.to_string_lossy().chars().all(|c| c.is_ascii_digit() || ",/ ".contains(c));
            if is_terms() && !path.exists() {
                return Err(refusal(format!(
                    "there is no file {}; terms go after --terms, with commas between them",
                    path.display()
                )));
            }
            // Only a regular file can be read a second time.
            let is_regular = !is_standard_input(path)
                && path.metadata().is_ok_and(|file| file.is_file() && file.len() <= control.limit(Limit::Size));
            let plain = is_regular.then(|| files::plain_sequence(open(path).ok()?, field, options, control)).flatten();
            plain.map_or_else(|| with_bytes(path, control, read), Ok)
        });
        let typed =
            self.terms.iter().map(|terms| read(terms.as_bytes()).map_err(|error| files::placed("--terms", &error)));
        from_files.chain(typed).collect()
    }
}
