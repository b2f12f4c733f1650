//! The answer of `recurra groebner`.

use recurra::Polynomial;
use recurra::groebner::Answer;

use super::Page;
use super::basis::Module;
use super::words::{counted, joined};

/// The series is shown only if it was asked for by name.
pub fn write(page: &mut Page, module: Module, answer: &Answer, targets: &[Polynomial], shows_series: bool) {
    if let Some(basis) = &answer.groebner_basis {
        page.list("reduced Gröbner basis", basis, |element| module.element(element));
    }
    if let Some(basis) = &answer.janet_like_basis {
        page.list("Janet-like basis", basis, |element| module.element(element));
    }
    if let Some(forms) = &answer.reduced {
        let pairs: Vec<_> = targets.iter().zip(forms).collect();
        page.list("normal forms", &pairs, |(target, form)| {
            format!("{}  ->  {}", module.element(target), module.element(form))
        });
    }
    match &answer.staircase {
        Some(Some(terms)) if terms.is_empty() => page.line("The staircase is empty."),
        Some(Some(terms)) => page.labelled(&[("staircase", joined(terms.iter().map(|term| module.term(term)), ", "))]),
        Some(None) => page.line("The staircase is infinite."),
        None => {}
    }
    if let Some(series) = answer.hilbert_series.as_ref().filter(|_| shows_series) {
        page.labelled(&[("Hilbert series", series.to_string())]);
    }
    let field = module.ring.field();
    let start = match &answer.groebner_basis {
        Some(basis) => format!("{} over {field}", counted(basis.len(), "element")),
        None => format!("Over {field}"),
    };
    match verdict(answer) {
        Some(verdict) => page.line(format_args!("{start}: {verdict}.")),
        None if answer.groebner_basis.is_some() => page.line(format_args!("{start}.")),
        None => {}
    }
}

fn verdict(answer: &Answer) -> Option<String> {
    let series = answer.hilbert_series.as_ref();
    let dimension = answer.dimension.or(series.map(|series| series.dimension()))?;
    let size = series.map(|series| series.multiplicity());
    Some(match (answer.components, dimension, size) {
        (None, -1, _) => "the equations have no solution".into(),
        (None, 0, Some(size)) => {
            format!("{} in the algebraic closure, counted with multiplicity", counted(size, "solution"))
        }
        (None, _, _) => format!("the solutions have dimension {dimension}"),
        (Some(_), -1, _) => "the quotient is zero".into(),
        (Some(_), 0, Some(size)) => format!("the staircase has {}", counted(size, "term")),
        (Some(_), _, _) => format!("the quotient has Krull dimension {dimension}"),
    })
}
