//! The values, closed forms, bases, masters and normal forms of a difference system.

use recurra::recurrence;
use recurra::system::{Answer, Expression};

use super::Page;
use super::words::{counted, joined};

pub fn write(page: &mut Page, answer: &recurrence::Answer) {
    if let Some(system) = answer.system() {
        generic(page, system);
    }
    let values = answer.values();
    page.lines(values.len(), |number| format!("{} = {}", values[number].target(), values[number].text()));
    if values.iter().any(recurrence::Value::is_open) {
        page.line("The equations and the initial values do not determine the terms on the right.");
    }
    answer.closed_form_lines().iter().for_each(|line| page.line(line));
}

fn generic(page: &mut Page, answer: &Answer) {
    if answer.is_contradiction() {
        page.line("The equations contradict one another: they imply 1 = 0.");
    } else {
        bases(page, answer);
        if let Some(reduced) = answer.reduced().filter(|reduced| !reduced.is_empty()) {
            let pairs: Vec<_> = answer.targets().iter().zip(reduced).collect();
            page.list("reduced", &pairs, |(target, form)| format!("{} = {}", answer.show(target), answer.show(form)));
        }
    }
    if let Some(cofactors) = answer.cofactors() {
        page.list("each element of the Gröbner basis, from shifts of the equations", cofactors, |sum| {
            answer.show(sum)
        });
    }
    let mut values = Vec::new();
    values.extend(answer.hilbert_series().map(|series| ("Hilbert series", series)));
    let listed = |factors: Vec<String>| if factors.is_empty() { "nothing".into() } else { factors.join(", ") };
    values.extend(answer.divisors().map(|factors| ("divided by", listed(factors))));
    page.labelled(&values);
    match answer.masters().filter(|_| !answer.is_contradiction()) {
        Some(Some([])) => page.line("No masters: the equations determine every term."),
        Some(Some(masters)) => {
            let terms = joined(masters.iter().map(|master| answer.show(master)), ", ");
            page.line(format_args!("{}: {terms}", counted(masters.len(), "master")));
        }
        Some(None) => page.line("Infinitely many masters: finitely many values do not determine a solution."),
        None => {}
    }
}

/// A basis that equals one already shown is only named.
fn bases(page: &mut Page, answer: &Answer) {
    let all = [
        ("Gröbner", answer.groebner_basis()),
        ("Janet-like", answer.janet_like_basis()),
        ("Janet", answer.janet_basis()),
    ];
    let mut distinct: Vec<(Vec<&str>, &[Expression])> = Vec::new();
    for (name, basis) in all.into_iter().filter_map(|(name, basis)| Some((name, basis?))) {
        // Each basis holds those before it, so equal lengths mean equal bases.
        match distinct.last_mut() {
            Some((names, shown)) if shown.len() == basis.len() => names.push(name),
            _ => distinct.push((vec![name], basis)),
        }
    }
    for (names, basis) in distinct {
        page.list(&format!("{} basis", names.join(" and ")), basis, |element| answer.show_solved(element));
    }
}
