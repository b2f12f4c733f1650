//! The recurrence of a sequence.

use recurra::sequence::Answer;
use recurra::{Control, Result, Vector};

use super::Page;
use super::words::{counted, factor, joined, letter, power, shifted, sum};

/// `offsets` holds the index of each sequence's first term.
pub fn write(
    page: &mut Page,
    answer: &Answer,
    sequences: &[Vector],
    offsets: &[i64],
    with_taps: bool,
    control: &Control,
) -> Result<()> {
    let taps = answer.connection_polynomial();
    let a = letter(taps.field());
    let earlier = taps.iter().zip(0..).skip(1).map(|(tap, back)| (-&tap, format!("{a}({})", shifted("n", -back))));
    let first = offsets.iter().max().unwrap_or(&0) + answer.linear_complexity as i64;
    page.line(format_args!("{a}(n) = {}  for n >= {first}", sum(earlier)));
    let mut values = vec![("minimal polynomial", answer.minimal_polynomial.format_polynomial("x"))];
    if with_taps {
        values.push(("connection polynomial", series(&taps, 0)));
    }
    let denominator = series(&taps, 0);
    for (terms, &offset) in sequences.iter().zip(offsets) {
        let numerator = series(&answer.numerator(terms, control)?, offset);
        let quotient = if denominator == "1" { numerator } else { format!("{}/({denominator})", factor(&numerator)) };
        values.push(("generating function", quotient));
    }
    if let Some(profile) = &answer.profile {
        values.push(("complexity profile", joined(profile, ", ")));
    }
    page.labelled(&values);
    page.line(format_args!(
        "Order {} over {}, {}.",
        answer.linear_complexity,
        taps.field(),
        support(answer, sequences.len())
    ));
    Ok(())
}

/// The terms from index `first` on.
pub fn next(page: &mut Page, first: i64, terms: &Vector) {
    let (a, last) = (letter(terms.field()), first + terms.len() as i64 - 1);
    match terms.len() {
        0 => {}
        1 => page.line(format_args!("{a}({first}) = {}", joined(terms.iter(), ", "))),
        _ => page.line(format_args!("{a}({first}..{last}) = {}", joined(terms.iter(), ", "))),
    }
}

pub fn far_terms(page: &mut Page, indices: &[u64], terms: &Vector) {
    for (index, term) in indices.iter().zip(terms.iter()) {
        page.line(format_args!("{}({index}) = {term}", letter(terms.field())));
    }
}

/// The polynomial times x^offset, lowest power first.
fn series(coefficients: &Vector, offset: i64) -> String {
    sum(coefficients.iter().zip(offset..).map(|(coefficient, exponent)| (coefficient, power("x", exponent))))
}

fn support(answer: &Answer, sequences: usize) -> String {
    match (answer.unique, answer.surplus) {
        (true, surplus @ 1..) => format!("confirmed by {}", counted(surplus, "further term")),
        (true, _) => "determined by the data, with no further term to confirm it".into(),
        (false, surplus) if sequences == 1 => {
            format!("but the data do not determine it: that takes at least {}", counted(-surplus, "more term"))
        }
        (false, _) => "but the data do not determine it: others of this order fit too".into(),
    }
}
