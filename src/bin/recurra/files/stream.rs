//! Long plain files, read through a small buffer. Taking a whole file into fresh memory costs more than parsing it.

use std::io::Read;

use recurra::{Control, Field, Vector};

use super::data::Sequence;
use super::decode::decode;
use super::layout::{Head, Layout};
use super::number::is_binary;
use super::options::Options;
use super::plain::{self, Separator};

const BUFFER: usize = 1 << 17;

/// What [`sequence`](super::sequence()) would read, if the source holds only machine words with one separator
/// throughout. For anything else, errors included, it gives up and leaves the file to that reader.
pub fn plain_sequence(mut source: impl Read, field: &Field, options: &Options, control: &Control) -> Option<Sequence> {
    let mut buffer = Vec::with_capacity(BUFFER + 2 * plain::WINDOW);
    let mut fill = |buffer: &mut Vec<u8>| source.by_ref().take((BUFFER - buffer.len()) as u64).read_to_end(buffer).ok();
    fill(&mut buffer)?;
    let gap = first_gap(&buffer).filter(|_| buffer.len() == BUFFER && is_list(&buffer, field, options))?;
    let separator = Separator::new(&gap)?;
    // Numbers that may be bytes or runs of digits, and a first one that may count the rest, deserve a warning.
    let largest = if is_binary(field) {
        1
    } else if field.size().is_some_and(|size| size <= 10) {
        999
    } else {
        u64::MAX
    };
    let mut first = None;
    let (mut terms, mut batch) = (Vector::new(field), vec![0; plain::BATCH]);
    loop {
        control.checkpoint().ok()?;
        let is_last = buffer.len() < BUFFER;
        if is_last {
            // The inner loop takes a term only when another follows, so one is made up.
            buffer.truncate(buffer.trim_ascii_end().len());
            buffer.extend(gap.iter().chain(&[b'1'; plain::WINDOW]));
        }
        let mut at = 0;
        while let (count @ 1.., length) = plain::words(&buffer[at..], separator, &mut batch) {
            if largest < u64::MAX && batch[..count].iter().fold(0, |all, word| all | word) > largest {
                return None;
            }
            first = first.or(Some(batch[0]));
            terms.extend_words(&batch[..count]).ok()?;
            at += length;
        }
        buffer.drain(..at);
        match (is_last, buffer.len()) {
            (true, plain::WINDOW) => return (first != Some(terms.len() as u64 - 1)).then(|| terms.into()),
            (false, ..plain::WINDOW) => fill(&mut buffer)?,
            _ => return None,
        };
    }
}

/// What stands between the first two numbers, if that is white space and at most one comma.
fn first_gap(start: &[u8]) -> Option<Vec<u8>> {
    let after_digits = start.iter().skip_while(|byte| byte.is_ascii_digit());
    let gap: Vec<u8> = after_digits.take_while(|byte| !byte.is_ascii_digit()).take(5).copied().collect();
    (start.first()?.is_ascii_digit() && matches!(gap.trim_ascii(), b"" | b",")).then_some(gap)
}

fn is_list(start: &[u8], field: &Field, options: &Options) -> bool {
    // The layout is judged on less than this, whatever the line ends.
    let Ok(text) = decode(&start[..BUFFER / 2], None) else { return false };
    let layout = Head::of(&text, field, None).layout(field, options);
    options.decimal.is_none()
        && !options.reads_bits()
        && matches!(layout, Ok(Layout::List(style)) if style.separator == b',')
}
