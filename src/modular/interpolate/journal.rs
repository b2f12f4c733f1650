//! The checkpoint file: the results of the rounds of jobs so far, which a second run reads instead of computing.
//!
//! It is little-endian 64-bit words: a mark, the format's version, the problem's fingerprint and the seed, then each
//! round as its length, its words and their checksum. It is only ever replaced whole, by renaming a finished copy.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Fingerprint;
use crate::modular::Message;
use crate::{Error, Result};

const MARK: u64 = u64::from_le_bytes(*b"RECURRAc");

/// Changes whenever the layout does, or the order in which samples are taken.
const VERSION: u64 = 2;

/// Saving waits at least this long, and at least [`WORK_PER_SAVE`] times as long as the last save took.
const SHORTEST_INTERVAL: Duration = Duration::from_secs(1);
const WORK_PER_SAVE: u32 = 20;

pub(super) struct Journal {
    path: PathBuf,
    /// The rounds of an earlier run that are still to be read.
    earlier: Option<BufReader<File>>,
    is_on_disk: bool,
    unsaved: Vec<u64>,
    next_save: Instant,
}

fn checksum(key: u64, words: &[u64]) -> u64 {
    Fingerprint::default().word(key).numbers(words.iter().map(|word| word.to_le_bytes())).finish()
}

impl Journal {
    /// Opens or creates the file, and returns with it the seed of the run that it records.
    pub fn open(path: &Path, problem: u64, seed: u64) -> Result<(Self, u64)> {
        let mut journal = Self {
            path: path.to_owned(),
            earlier: None,
            is_on_disk: false,
            unsaved: Vec::new(),
            next_save: Instant::now(),
        };
        let mut reader = match File::open(path) {
            Ok(file) => BufReader::new(file),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                journal.unsaved = vec![MARK, VERSION, problem, seed];
                journal.save()?;
                return Ok((journal, seed));
            }
            Err(error) => return Err(journal.refusal(format!("cannot be read: {error}"))),
        };
        match read_words(&mut reader, 4).as_deref() {
            Ok(&[MARK, VERSION, recorded, seed]) if recorded == problem => {
                (journal.earlier, journal.is_on_disk) = (Some(reader), true);
                Ok((journal, seed))
            }
            Ok([MARK, VERSION, ..]) => Err(journal.refusal("belongs to a different problem; name another file".into())),
            Ok([MARK, version, ..]) => {
                Err(journal.refusal(format!("has format {version}, and this version reads {VERSION}")))
            }
            _ => Err(journal.refusal("is not a checkpoint of Recurra; name another file".into())),
        }
    }

    fn refusal(&self, why: String) -> Error {
        Error::input(format!("the checkpoint {} {why}", self.path.display()))
    }

    /// The next round of the earlier run, which must have the given key.
    pub fn next_round(&mut self, key: u64) -> Result<Option<Vec<u64>>> {
        let Some(reader) = &mut self.earlier else { return Ok(None) };
        if reader.fill_buf().is_ok_and(|rest| rest.is_empty()) {
            self.earlier = None;
            return Ok(None);
        }
        let read = read_words(reader, 1).and_then(|length| read_words(reader, length[0].saturating_add(1)));
        match read.map(|mut words| (words.pop(), words)) {
            Ok((recorded, words)) if recorded == Some(checksum(key, &words)) => Ok(Some(words)),
            _ => Err(self.refusal("is damaged, or was written by another version; remove it to start afresh".into())),
        }
    }

    pub fn record(&mut self, key: u64, results: &impl Message) -> Result<()> {
        let mut words = Vec::new();
        results.write(&mut words);
        self.unsaved.push(words.len() as u64);
        self.unsaved.extend_from_slice(&words);
        self.unsaved.push(checksum(key, &words));
        if Instant::now() >= self.next_save { self.save() } else { Ok(()) }
    }

    pub fn save(&mut self) -> Result<()> {
        if self.unsaved.is_empty() {
            return Ok(());
        }
        let start = Instant::now();
        let mut name = self.path.clone().into_os_string();
        name.push(format!(".{}.partial", std::process::id()));
        let partial = PathBuf::from(name);
        if let Err(error) = self.write_copy(&partial).and_then(|()| fs::rename(&partial, &self.path)) {
            // The error that matters is the first.
            drop(fs::remove_file(&partial));
            return Err(self.refusal(format!("cannot be written: {error}")));
        }
        (self.is_on_disk, self.unsaved) = (true, Vec::new());
        self.next_save = Instant::now() + SHORTEST_INTERVAL.max(start.elapsed() * WORK_PER_SAVE);
        Ok(())
    }

    fn write_copy(&self, copy: &Path) -> io::Result<()> {
        let mut file = OpenOptions::new().write(true).create(true).truncate(true).open(copy)?;
        if self.is_on_disk {
            io::copy(&mut File::open(&self.path)?, &mut file)?;
        }
        let mut writer = BufWriter::with_capacity(1 << 20, &file);
        self.unsaved.iter().try_for_each(|word| writer.write_all(&word.to_le_bytes()))?;
        writer.flush()?;
        file.sync_all()
    }
}

/// Allocates only as the bytes arrive, so a damaged length is harmless.
fn read_words(reader: &mut impl Read, count: u64) -> io::Result<Vec<u64>> {
    let mut bytes = Vec::new();
    if reader.take(count.saturating_mul(8)).read_to_end(&mut bytes)? as u64 / 8 < count {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect())
}
