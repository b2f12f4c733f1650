//! The relations of an array as recurrences in its indices, Sakata's step table, and predicted entries.

use recurra::array::{Answer, Evidence, Step, Verdict};
use recurra::{Polynomial, Term, Vector};

use super::Page;
use super::basis::Module;
use super::words::{counted, joined, letter, shifted, sum};

pub fn write(page: &mut Page, module: Module, answer: &Answer, is_periodic: bool) {
    page.lines(answer.relations.len(), |number| {
        let recurrence = recurrence(module, &answer.relations[number]);
        match answer.evidence.get(number).filter(|_| !is_periodic) {
            Some(evidence) => format!("{recurrence}  [{}]", support(evidence)),
            None => recurrence,
        }
    });
    page.list("as polynomials", &answer.relations, |relation| module.element(relation));
    module.write_staircase(page, &answer.relations, &answer.staircase);
    page.line(format_args!(
        "{} {}",
        complexity(module, answer),
        if is_periodic { "The relations hold on the whole periodic array.".into() } else { trust(answer) }
    ));
}

pub fn complexity(module: Module, answer: &Answer) -> String {
    format!("Linear complexity {} over {}.", answer.linear_complexity, module.ring.field())
}

fn name(module: Module, component: usize) -> String {
    let letter = letter(module.ring.field());
    module.rank.map_or_else(|| letter.into(), |_| format!("{letter}{}", component + 1))
}

fn entry(module: Module, term: &Term) -> String {
    let index = |axis: usize| match term.exponents().len() {
        1 => "n".into(),
        2 | 3 => ["i", "j", "k"][axis].into(),
        _ => format!("i{}", axis + 1),
    };
    let indices = term.exponents().iter().enumerate().map(|(axis, &shift)| shifted(&index(axis), shift.into()));
    format!("{}({})", name(module, term.component()), joined(indices, ","))
}

/// A monic relation, solved for its leading term.
fn recurrence(module: Module, relation: &Polynomial) -> String {
    let others = relation.iter().skip(1).map(|(term, coefficient)| (-&coefficient, entry(module, term)));
    format!("{} = {}", entry(module, &relation.terms()[0]), sum(others))
}

fn support(evidence: &Evidence) -> String {
    match evidence.verdict {
        Verdict::Confirmed => format!("confirmed by {}", counted(evidence.surplus(), "further check")),
        Verdict::Fitted => "fitted, with no entry left to check it".into(),
        Verdict::Contradicted => "the table's edge: other entries contradict it".into(),
        _ => "the table's edge: not determined by the data".into(),
    }
}

fn trust(answer: &Answer) -> String {
    let (count, confirmed) = (
        answer.evidence.len(),
        answer.evidence.iter().filter(|evidence| evidence.verdict == Verdict::Confirmed).count(),
    );
    match (answer.unique && answer.consistent, confirmed) {
        (true, _) if confirmed == count => {
            "The data determine every relation, and further entries confirm each.".into()
        }
        (true, _) => {
            format!("The data determine every relation, and further entries confirm {confirmed} of the {count}.")
        }
        (false, 0) => "The data confirm no relation: the complexity may only reflect the table's size.".into(),
        (false, _) if confirmed == count => {
            "Each relation is confirmed, but together they do not regenerate the table.".into()
        }
        (false, _) => format!(
            "The data confirm {confirmed} of the {count} relations; the rest, and the complexity, may only reflect the table's edge."
        ),
    }
}

/// A row of headings, and a row for each entry read.
pub fn steps(module: Module, steps: &[Step]) -> Vec<Vec<String>> {
    let point = |index: &[u32]| format!("({})", joined(index, ","));
    let mut rows =
        vec![["entry", "value", "failed", "minimal set F", "witnesses G", "staircase"].map(String::from).to_vec()];
    for step in steps {
        let failures = step
            .failures
            .iter()
            .map(|(relation, discrepancy)| format!("{} by {discrepancy}", module.element(relation)));
        let mut row = vec![point(&step.index), joined(&step.entries, ", "), joined(failures, "\n")];
        // As in the papers, a step that changes nothing stays blank.
        if !step.failures.is_empty() || rows.len() == 1 {
            let witnesses = step
                .witnesses
                .iter()
                .map(|witness| format!("{} at {}", module.element(&witness.relation), point(&witness.index)));
            row.push(joined(step.relations.iter().map(|relation| module.element(relation)), "\n"));
            row.push(joined(witnesses, "\n"));
            row.push(joined(step.staircase.iter().map(|term| module.term(term)), ", "));
        }
        rows.push(row);
    }
    rows
}

/// A box of entries for each component, last index fastest, as rows of numbers.
pub fn boxes(page: &mut Page, module: Module, shape: &[usize], components: &[Vector]) {
    let width = shape.last().copied().unwrap_or(1);
    let height = shape.len().checked_sub(2).map_or(1, |axis| shape[axis]);
    for (component, entries) in components.iter().enumerate() {
        let cell =
            |position| entries.get(position).map_or_else(String::new, |entry| entry.to_string().replace(' ', ""));
        let widest = (0..entries.len()).map(|position| cell(position).len()).max().unwrap_or(0).min(24);
        for number in 0..entries.len() / (width * height) {
            let mut rest = number;
            let mut ranges: Vec<String> = shape.iter().map(|side| format!("0..{}", side - 1)).collect();
            for axis in (0..shape.len().saturating_sub(2)).rev() {
                ranges[axis] = (rest % shape[axis]).to_string();
                rest /= shape[axis];
            }
            page.line(format_args!("{}({}) =", name(module, component), ranges.join(",")));
            let row = |row: usize| {
                (0..width)
                    .map(|column| format!("  {:>widest$}", cell((number * height + row) * width + column)))
                    .collect()
            };
            page.lines(height, row);
        }
    }
}

pub fn far_entries(page: &mut Page, module: Module, indices: &[Vec<u64>], components: &[Vector]) {
    for (component, entries) in components.iter().enumerate() {
        for (index, entry) in indices.iter().zip(entries.iter()) {
            page.line(format_args!("{}({}) = {entry}", name(module, component), joined(index, ",")));
        }
    }
}
