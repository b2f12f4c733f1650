//! A budget of arithmetic operations. Unlike a deadline, it ends a computation at the same place on every machine.

use crate::{Refusal, Result};
use std::cell::Cell;

thread_local! {
    static LEFT: Cell<u64> = const { Cell::new(u64::MAX) };
}

/// The result of `work`, or `None` if it needs more than about `budget` operations on words.
pub fn within<T>(budget: u64, work: impl FnOnce() -> T) -> Option<T> {
    let outer = LEFT.replace(budget);
    let result = work();
    (LEFT.replace(outer) > 0).then_some(result)
}

pub(crate) fn spend(operations: u64) {
    LEFT.set(LEFT.get().saturating_sub(operations));
}

/// Fails once the budget is spent.
pub fn check() -> Result<()> {
    if LEFT.get() == 0 { Err(Refusal::TooLarge) } else { Ok(()) }
}
