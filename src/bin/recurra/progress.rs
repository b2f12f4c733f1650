//! A progress bar on a terminal, once the work has proved long.

use std::io::IsTerminal;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use recurra::Control;

const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

struct Shown {
    bar: ProgressBar,
    updated: Instant,
}

static SHOWN: Mutex<Option<Shown>> = Mutex::new(None);

pub fn attach(control: Control) -> Control {
    if !std::io::stderr().is_terminal() {
        return control;
    }
    let started = Instant::now();
    control.with_progress(move |stage, done, total| {
        if started.elapsed() > PATIENCE {
            update(stage, done, total, started);
        }
    })
}

fn update(stage: &str, done: u64, total: u64, started: Instant) {
    let Ok(mut shown) = SHOWN.try_lock() else { return };
    if shown.as_ref().is_some_and(|shown| shown.updated.elapsed() < TICK) {
        return;
    }
    let bar = shown.take().map_or_else(|| ProgressBar::no_length().with_elapsed(started.elapsed()), |shown| shown.bar);
    let template =
        if total == 0 { "{spinner} {msg}: {human_pos} ({elapsed})" } else { "{msg} {bar:30} {percent}% ({elapsed})" };
    let bar = bar
        .with_style(ProgressStyle::with_template(template).expect("a valid template"))
        .with_message(stage.to_owned());
    bar.update(|state| {
        state.set_len(total);
        state.set_pos(done);
    });

    bar.enable_steady_tick(5 * TICK);
    *shown = Some(Shown { bar, updated: Instant::now() });
}

/// Makes room for output.
pub fn clear() {
    if let Some(shown) = SHOWN.lock().unwrap_or_else(PoisonError::into_inner).take() {
        shown.bar.finish_and_clear();
    }
}
