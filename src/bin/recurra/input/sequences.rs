//! Sequences from files, standard input, arguments and `--terms`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use recurra::{Control, Field, Limit, Result};

use super::source::{is_standard_input, name, open, title, warn, with_bytes, with_text};
use crate::files::{self, Options, Sequence, refusal};

#[derive(Args)]
pub struct Sequences {
    /// A file for each sequence, or the terms themselves; - is standard input
    #[arg(value_name = "FILE", allow_negative_numbers = true)]
    files: Vec<PathBuf>,
    /// The terms of a sequence; where several are taken, repeat it
    #[arg(long, value_name = "1,1,2,...", allow_hyphen_values = true)]
    terms: Vec<String>,
}

impl Sequences {
    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.terms.is_empty()
    }

    /// The file, if just one is given and no terms.
    pub fn only_file(&self) -> Option<&Path> {
        self.files.first().filter(|_| self.files.len() == 1 && self.terms.is_empty()).map(PathBuf::as_path)
    }

    pub fn title(&self) -> Option<String> {
        title(self.files.first().filter(|path| path.exists())?)
    }

    pub fn read(&self, field: &Field, options: &Options, control: &Control) -> Result<Vec<Sequence>> {
        if self.is_empty() && io::stdin().is_terminal() {
            return Err(refusal("give terms such as 1 1 2 3 5 8, a file, or - for standard input"));
        }
        if self.is_empty() {
            return Ok(vec![sequence(Path::new("-"), field, options, control)?]);
        }
        let typed = |name: &str, terms: &str| {
            let read = files::sequence(terms.as_bytes(), field, options, control);
            read.inspect(|read| warn(name, &read.warnings)).map_err(|error| files::placed(name, &error))
        };
        let mut sequences = match self.terms_as_arguments(field)? {
            Some(terms) => vec![typed("the arguments", &terms)?],
            None => self.files.iter().map(|path| sequence(path, field, options, control)).collect::<Result<_>>()?,
        };
        for terms in &self.terms {
            sequences.push(typed("--terms", terms)?);
        }
        Ok(sequences)
    }

    /// The terms of each sequence as they are written, between commas or line ends, for terms with symbols in them.
    pub fn texts(&self, control: &Control) -> Result<Vec<Vec<String>>> {
        let split = |text: &str| {
            let lines: Vec<&str> = text.lines().filter_map(|line| line.split('#').next()).collect();
            let list = lines.join("\n");
            let list = list.trim().trim_end_matches(';').trim_start_matches('[').trim_end_matches(']');
            // Where there are commas, a line end may only wrap a long term.
            let terms = list.trim_end().trim_end_matches(',').split(if list.contains(',') { ',' } else { '\n' });
            let is_term = |term: &&str| list.contains(',') || !term.trim().is_empty();
            terms.filter(is_term).map(|term| term.trim().replace('\n', " ")).collect::<Vec<_>>()
        };
        let read = |path: &Path| with_text(path, control, |text| Ok(split(text)));
        let are_files = self.files.len() == 1 && !self.files[0].to_string_lossy().contains(',')
            || self.files.iter().all(|path| is_standard_input(path) || path.is_file());
        let mut sequences = match are_files {
            _ if self.is_empty() && io::stdin().is_terminal() => return Err(refusal("give terms such as '1, t, t^2'")),
            _ if self.is_empty() => vec![read(Path::new("-"))?],
            true => self.files.iter().map(|path| read(path)).collect::<Result<_>>()?,
            false => vec![split(&self.files.iter().map(|word| word.to_string_lossy()).collect::<Vec<_>>().join("\n"))],
        };
        sequences.extend(self.terms.iter().map(|terms| split(terms)));
        Ok(sequences)
    }

    /// The arguments as one line, if they look like terms and no file has their names.
    fn terms_as_arguments(&self, field: &Field) -> Result<Option<String>> {
        let words: Vec<_> = self.files.iter().map(|path| path.to_string_lossy()).collect();
        let is_file = |path: &&PathBuf| is_standard_input(path) || path.is_file();
        let is_numeric = |c: char| c.is_ascii_digit() || "+-\u{2212}[({".contains(c) || c == 'a' && field.degree() > 1;
        // The e of `1.e3` is no file's extension.
        let has_extension =
            |word: &str| word.split('.').skip(1).any(|end| end.starts_with(|c: char| c.is_alphabetic() && c != 'e'));
        let are_terms = words
            .first()
            .is_some_and(|first| first.trim_start().starts_with(is_numeric) || first.contains([',', '\'']));
        if !are_terms || words.iter().any(|word| has_extension(word)) || self.files.iter().all(|path| is_file(&path)) {
            return Ok(None);
        }
        match self.files.iter().find(is_file) {
            Some(path) => Err(refusal(format!(
                "{} is a file, but other arguments are not; give terms after --terms, with commas between them",
                path.display()
            ))),
            None => Ok(Some(words.join(" "))),
        }
    }
}

/// The sequence in a file.
pub fn sequence(path: &Path, field: &Field, options: &Options, control: &Control) -> Result<Sequence> {
    // Only a regular file can be read a second time.
    let is_regular = !is_standard_input(path)
        && path.metadata().is_ok_and(|file| file.is_file() && file.len() <= control.limit(Limit::Size));
    let plain = is_regular.then(|| files::plain_sequence(open(path).ok()?, field, options, control)).flatten();
    let read = || with_bytes(path, control, |bytes| files::sequence(bytes, field, options, control));
    plain.map_or_else(read, Ok).inspect(|read| warn(&name(path), &read.warnings))
}
