//! Recurra called in this process, on every code path that the machine has.

use crate::{Runner, Source, Task, check, incremental};
use recurra::tuning::Tuning;

/// Each back end with normal and with low crossovers, on one thread and on two.
pub fn native_runners() -> Vec<Runner> {
    Tuning::all().flat_map(|tuning| [1, 2].map(|threads| runner(tuning).with_threads(threads))).collect()
}

/// Its name is the environment in which `recurra run` takes the same path.
fn runner(tuning: Tuning) -> Runner {
    let backend = tuning.backend.map_or("", |backend| backend.name());
    let crossovers = if tuning.low_crossovers { " RECURRA_CROSSOVERS=low" } else { "" };
    Runner::new(format!("RECURRA_BACKEND={backend}{crossovers}"), move |request| {
        tuning.apply(|| recurra::run(request).json)
    })
}

/// The body of a task's fuzz target. It panics with a minimal request if an answer is wrong.
pub fn fuzz(task: Task, bytes: &[u8]) {
    // libFuzzer's hook would abort inside Recurra, before a panic becomes an `internal` error that can be shrunk.
    drop(std::panic::take_hook());
    let mut source = Source::new(bytes);
    let all = native_runners();
    let runners = [source.pick(&all), source.pick(&all)];
    let request = task.generate(&mut source);
    if let Err(failure) = check(&request, &runners) {
        panic!("\n{}\n", failure.minimised(&runners));
    }
    if let Err(failure) = incremental::check(&request, &mut source) {
        panic!("\n{failure}\n");
    }
}
