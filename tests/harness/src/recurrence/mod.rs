//! Values and closed forms of recurrences, beside elimination and single steps in the reference's arithmetic.

mod formula;
mod model;
mod values;

use crate::Source;
use recurra::recurrence::{Answer, Problem};
use recurra::system::Definition;
use recurra::tuning::Tuning;
use recurra::{Control, Result};

pub use formula::closed_form;
pub use values::{far_value, residues, table, window};

/// One of the checks, for the fuzzer.
pub fn any(source: &mut Source) -> Result<(), String> {
    let checks = [window, residues, far_value, table, closed_form];
    source.pick(&checks)(source)
}

/// Answers a system file on a random back end, with normal and with low crossovers, and judges both answers.
fn check(file: &str, source: &mut Source, judge: &dyn Fn(Result<Answer>) -> Result<(), String>) -> Result<(), String> {
    let backend = source.pick(&Tuning::all().collect::<Vec<_>>()).backend;
    let control = Control::new().with_threads(source.range(1..=2));
    [false, true].into_iter().try_for_each(|low_crossovers| {
        let tuning = Tuning { backend, low_crossovers };
        let answer = tuning.apply(|| Problem::new(&Definition::parse(file, &control)?, &control)?.solve(&control));
        judge(answer).map_err(|cause| format!("cause: {cause}\nunder: {tuning:?}\n{file}"))
    })
}
