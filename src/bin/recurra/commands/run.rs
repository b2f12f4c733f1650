//! `recurra run`.

use std::io::{self, BufRead, BufReader, Read};
use std::path::PathBuf;

use clap::Args;
use recurra::{Control, Error, Limit, Response, Result};

use crate::{files, input, interrupt, output};

/// Answer JSON requests, each on one line
#[derive(Args)]
#[command(after_help = "\
Examples:
  recurra run requests.jsonl
  echo '{\"task\": \"sequence\", \"field\": \"GF(11)\", \"sequences\": [[3, 5, 9, 6]]}' | recurra run

A failed request gives an error on its line, and the rest still run. `recurra schema` describes requests.")]
pub struct Arguments {
    /// One request, or many in a row; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Changes nothing: the answers are always JSON
    #[arg(long, hide = true)]
    json: bool,
}

impl Arguments {
    /// Returns the exit status of the first failure.
    pub fn execute(&self, control: &Control) -> Result<u8> {
        let name = input::name(&self.file);
        let mut source = BufReader::with_capacity(1 << 16, input::open(&self.file)?);
        let (mut status, mut earlier_lines) = (None, 0);
        loop {
            let bytes = whole_requests(&mut source, control.limit(Limit::Size))
                .map_err(|error| input::unreadable(&self.file, &error))?;
            input::check_length(&self.file, &bytes, control)?;
            if bytes.is_empty() {
                return status.ok_or_else(|| files::refusal(format!("{name} is empty; give a request in JSON")));
            }
            let requests = files::decode(&bytes, None).map_err(|error| files::placed(&name, &error))?;
            for response in recurra::run_all(&requests, control) {
                let response = after_lines(response, earlier_lines);
                output::print(&response.json)?;
                let first_failure = status.filter(|&status| status != 0).unwrap_or(response.exit_status());
                if output::is_closed() || interrupt::happened() && response.error.is_some() {
                    return Ok(first_failure);
                }
                status = Some(first_failure);
            }
            earlier_lines += memchr::memchr_iter(b'\n', requests.as_bytes()).count();
        }
    }
}

/// Reads until what has arrived ends a line with every brace closed, so that a program on the other end of a pipe gets
/// each answer before it sends the next request. Stops soon after `most` bytes.
fn whole_requests(source: &mut BufReader<impl Read>, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut braces = Braces::default();
    loop {
        let arrived = source.fill_buf()?;
        let length = arrived.len();
        bytes.try_reserve(length)?;
        bytes.extend_from_slice(arrived);
        source.consume(length);
        braces.scan(&bytes);
        let is_utf16 = bytes.iter().take(2).any(|byte| matches!(byte, 0 | 0xfe | 0xff));
        if length == 0 || bytes.len() as u64 > most || braces.open == 0 && bytes.ends_with(b"\n") && !is_utf16 {
            return Ok(bytes);
        }
    }
}

/// Counts the braces that stand outside strings.
#[derive(Default)]
struct Braces {
    open: usize,
    is_in_string: bool,
    /// How far the text has been scanned.
    at: usize,
}

impl Braces {
    fn scan(&mut self, text: &[u8]) {
        while let Some(rest) = text.get(self.at..) {
            let [a, b, c] = if self.is_in_string { *b"\"\\\n" } else { *b"\"{}" };
            let Some(found) = memchr::memchr3(a, b, c, rest) else {
                self.at = text.len();
                return;
            };
            self.at += found + 1;
            match rest[found] {
                b'"' => self.is_in_string ^= true,
                b'\\' => self.at += usize::from(rest.get(found + 1) != Some(&b'\n')),
                b'{' => self.open += 1,
                b'}' => self.open = self.open.saturating_sub(1),
                // No string of JSON runs past a line end, so waiting for more cannot mend this request.
                _ => *self = Self { at: self.at, ..Self::default() },
            }
        }
    }
}

/// Counts the line in an error from the start of the input.
fn after_lines(response: Response, earlier_lines: usize) -> Response {
    let moved = response.error.as_ref().and_then(|error| {
        let (line, rest) = error.message().strip_prefix("line ")?.split_once(',')?;
        Some(Error::new(error.kind(), format!("line {},{rest}", earlier_lines + line.parse::<usize>().ok()?)))
    });
    moved.map_or(response, Response::from)
}
