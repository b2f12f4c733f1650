//! Guessed equations, each with what confirms it.

use recurra::guess::{Answer, Equation, Kind, Method, Search, TableAnswer};
use recurra::{Control, Result};

use super::Page;
use super::words::{counted, joined, letter};
use crate::files::Sequence;

/// `formula` has the lines of the closed form.
pub fn recurrence(page: &mut Page, answer: &Answer, sequence: &Sequence, formula: &[String]) {
    let write = |page: &mut Page, equation: &Equation| {
        page.line(format_args!("{equation} = 0  for n >= {}", equation.from));
        if !equation.initial.is_empty() {
            page.line(format_args!("initial values  {}", initial_values(equation, sequence)));
        }
        page.line(format_args!("Order {} over {}, {}.", shape(equation), sequence.terms.field(), support(equation)));
    };
    answer.recurrence.iter().for_each(|equation| write(page, equation));
    formula.iter().for_each(|line| page.line(line));
    if let Some(smaller) = &answer.smaller_recurrence {
        page.line("\nA higher order has fewer coefficients:");
        write(page, smaller);
    }
    missing(page, answer, Kind::Recurrence, sequence);
}

/// What to try when a few terms confirm nothing. Constant coefficients are believed on less evidence.
pub fn advice(page: &mut Page, sequence: &Sequence, control: &Control) -> Result<()> {
    const FEW_TERMS: usize = 40;
    const LEAST_SURPLUS: i64 = 2;
    if sequence.terms.len() <= FEW_TERMS {
        let constant = recurra::sequence::Problem::new(vec![sequence.terms.clone()]).solve(control)?;
        page.line(match constant.surplus >= LEAST_SURPLUS {
            true => "  `recurra sequence` shows one with constant coefficients, on less evidence.",
            false => "  More terms may confirm one.",
        });
    }
    Ok(())
}

pub fn generating_function(page: &mut Page, answer: &Answer, sequence: &Sequence, is_exponential: bool) {
    let kinds = [(Kind::Algebraic, &answer.algebraic_equation), (Kind::Differential, &answer.differential_equation)];
    let was_sought = |kind: Kind| answer.ruled_out.iter().any(|search| search.kind == kind);
    if kinds.iter().all(|(kind, equation)| equation.is_none() && !was_sought(*kind)) {
        return;
    }
    let weight = if is_exponential { "/n!" } else { "" };
    page.line(format_args!("\nFor f = sum of {}(n)*x^n{weight}:", letter(sequence.terms.field())));
    for (kind, equation) in kinds {
        if let Some(equation) = equation {
            page.line(format_args!("{equation} = 0"));
            let adjective = if kind == Kind::Algebraic { "Algebraic" } else { "Differential" };
            page.line(format_args!("{adjective}, of order {}, {}.", shape(equation), support(equation)));
        }
        missing(page, answer, kind, sequence);
    }
}

fn shape(equation: &Equation) -> String {
    format!("{} and degree {}", equation.order(), equation.degree())
}

fn support(equation: &Equation) -> String {
    let further = counted(equation.surplus, "further term");
    match equation.method {
        Method::Gcd => format!("a right factor of an equation of higher order that is confirmed by {further}"),
        Method::Lattice => {
            format!("found by lattice reduction from too few terms to determine it; it predicts {further}")
        }
        Method::Algebraic => format!("obeyed by the root of an algebraic equation that is confirmed by {further}"),
        _ => format!("confirmed by {further}"),
    }
}

/// With their values if those are few, and otherwise as runs of indices.
fn initial_values(equation: &Equation, sequence: &Sequence) -> String {
    const FEW: usize = 6;
    let a = letter(sequence.terms.field());
    if equation.initial.len() <= FEW {
        let value =
            |&index: &i64| Some(format!("{a}({index}) = {}", sequence.terms.get((index - sequence.offset) as usize)?));
        return joined(equation.initial.iter().filter_map(value), ", ");
    }
    let run = |run: &[i64]| match run {
        [first, .., last] => format!("{a}({first}..{last})"),
        _ => format!("{a}({})", run[0]),
    };
    joined(equation.initial.chunk_by(|earlier, later| earlier + 1 == *later).map(run), ", ")
}

fn missing(page: &mut Page, answer: &Answer, kind: Kind, sequence: &Sequence) {
    let Some(search) = answer.ruled_out.iter().find(|search| search.kind == kind) else { return };
    let noun = match kind {
        Kind::Recurrence => "recurrence",
        Kind::Differential => "differential equation",
        _ => "algebraic equation",
    };
    let count = sequence.terms.len();
    page.line(format_args!("No {noun} is confirmed by {}.", counted(count, "term")));
    if !search.shapes.is_empty() {
        page.line(format_args!("  They rule out (order, degree) up to {}.", shapes(search)));
    }
    if !search.complete {
        let end = if kind == Kind::Recurrence { "last" } else { "first" };
        let read = if search.terms < count { format!(", on the {end} {} terms", search.terms) } else { String::new() };
        let order = search.order;
        page.line(format_args!(
            "  The search stopped at order {order}{read}; --max-order with --max-degree takes it further."
        ));
    }
}

/// A few of them, at orders that about double.
fn shapes(search: &Search) -> String {
    let mut shown: Vec<(usize, usize)> = Vec::new();
    for (number, &shape) in search.shapes.iter().enumerate() {
        if number + 1 == search.shapes.len() || shown.last().is_none_or(|last| shape.0 >= 2 * last.0) {
            shown.push(shape);
        }
    }
    joined(shown.iter().map(|(order, degree)| format!("({order}, {degree})")), ", ")
}

/// A system file, with the evidence in a comment.
pub fn table(answer: &TableAnswer) -> String {
    let tried = format!("shifts up to {} and degrees up to {}", answer.order, answer.degree);
    if answer.equations().is_empty() {
        return format!("No equation is confirmed. The search tried {tried}, as far as the entries allow.");
    }
    format!(
        "# Each equation was found without the table's far edges, and holds there in at least {}.\n\
         # The search tried {tried}.\n{}",
        counted(answer.predicted, "place"),
        answer.to_system_file()
    )
}
