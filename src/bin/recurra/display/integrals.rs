//! Integrals in terms of masters, and how the masters were confirmed.

use recurra::family::{integral_text, show};
use recurra::integrals::Answer;

use super::Page;
use super::words::{counted, joined};

pub fn write(page: &mut Page, answer: &Answer) {
    let masters = Vec::from_iter(answer.masters().iter().map(|master| integral_text(answer, master)));
    let reduced = answer.reduced().unwrap_or_default();
    page.lines(reduced.len(), |at| format!("{} = {}", show(answer, &answer.targets()[at]), show(answer, &reduced[at])));
    for (parameter, derivatives) in answer.differential_equations().unwrap_or_default() {
        page.lines(masters.len(), |at| format!("d/d{parameter} {} = {}", masters[at], show(answer, &derivatives[at])));
    }
    let evidence = answer.evidence();
    if masters.is_empty() {
        return page.line("No masters: every integral of the top sector and below vanishes.");
    }
    page.line(format_args!("{}: {}", counted(masters.len(), "master"), joined(&masters, ", ")));
    let removals = [(evidence.symmetry_relations, "Symmetries"), (evidence.other_relations, "Higher sectors")];
    let removed =
        removals.iter().filter(|removal| removal.0 > 0).map(|(count, cause)| format!(" {cause} removed {count}."));
    page.line(format_args!(
        "Confirmed in {} by a larger set of seeds, with dots and rank up to {} together.{}",
        counted(evidence.sectors, "nonzero sector"),
        evidence.seed_level,
        joined(removed, "")
    ));
}
