//! Fork and join on threads that live for one call. Outside [`with_threads`] everything runs in order.
//!
//! Rayon's global pool is never touched: it would not survive a fork, and would outlive an unloaded library.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crate::tuning;

thread_local!(static IN_POOL: Cell<bool> = const { Cell::new(false) });

/// Up to `spinning` threads poll for jobs instead of sleeping, for work that forks every few microseconds.
pub(crate) fn with_threads<R: Send>(threads: usize, spinning: usize, work: impl FnOnce() -> R + Send) -> R {
    if threads < 2 || IN_POOL.get() {
        return work();
    }
    let mut work = Some(work);
    let mut result = None;
    run_in_pool(threads, spinning, &mut || result = work.take().map(|work| work()));
    result.expect("the work ran")
}

fn run_in_pool(threads: usize, spinning: usize, work: &mut (dyn FnMut() + Send)) {
    const STACK_BYTES: usize = 8 << 20;
    let tuning = tuning::current();
    let mut handles = Vec::new();
    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).spawn_handler(|thread| {
        handles.push(std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            IN_POOL.set(true);
            tuning.apply(|| thread.run());
        })?);
        Ok(())
    });
    // A system that refuses threads still gets its answer.
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| match pool.build() {
        Ok(pool) if spinning > 0 => run_beside_spinners(&pool, spinning, work),
        Ok(pool) => pool.install(&mut *work),
        Err(_) => work(),
    }));
    // Unlike the end of a scope, joining waits for thread-local destructors, which are code of this library.
    handles.into_iter().for_each(|handle| drop(handle.join()));
    outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

fn run_beside_spinners(pool: &rayon_core::ThreadPool, spinning: usize, work: &mut (dyn FnMut() + Send)) {
    // The spinners stop when the work's reference to this goes, as it does on a panic too.
    let running = Arc::new(());
    let watch = Arc::downgrade(&running);
    let job = Mutex::new(Some((running, work)));
    pool.broadcast(|thread| {
        if thread.index() == 0 {
            let (_running, work) = job.lock().ok().and_then(|mut job| job.take()).expect("only this thread takes it");
            return work();
        }
        let mut idle = 0u32;
        while thread.index() <= spinning && watch.strong_count() > 0 {
            idle = if rayon_core::yield_now() == Some(rayon_core::Yield::Executed) { 0 } else { idle.wrapping_add(1) };
            // On a crowded machine the core is better spent on someone else.
            if idle % 256 == 255 { std::thread::yield_now() } else { (0..4).for_each(|_| std::hint::spin_loop()) }
        }
    });
}

/// How many threads share the work here.
pub(crate) fn threads() -> usize {
    if IN_POOL.get() { rayon_core::current_num_threads() } else { 1 }
}

/// This thread's number among them.
pub(crate) fn thread_index() -> usize {
    rayon_core::current_thread_index().unwrap_or(0)
}

/// Runs both, side by side if a thread is free.
pub(crate) fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut first, mut second) = (Some(first), Some(second));
    let (mut a, mut b) = (None, None);
    join_erased(&mut || a = first.take().map(|work| work()), &mut || b = second.take().map(|work| work()));
    a.zip(b).expect("both ran")
}

/// Not generic, so that rayon is compiled once.
fn join_erased(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    if IN_POOL.get() {
        let is_running = AtomicBool::new(false);
        let watched = || {
            is_running.store(true, Ordering::Relaxed);
            second();
            is_running.store(false, Ordering::Relaxed);
        };
        let then_wait = || {
            first();
            poll_while(&is_running);
        };
        rayon_core::join(then_wait, watched);
    } else {
        first();
        second();
    }
}

/// Helps with other jobs for a while. Rayon would soon sleep instead, and waking takes longer than most jobs do.
fn poll_while(is_running: &AtomicBool) {
    /// About half a millisecond in all.
    const ROUNDS: usize = 2500;
    for _ in (0..ROUNDS).take_while(|_| is_running.load(Ordering::Relaxed)) {
        if rayon_core::yield_now() != Some(rayon_core::Yield::Executed) {
            (0..4).for_each(|_| std::hint::spin_loop());
        }
    }
}

/// Calls `work` with each item and its position. Each call should be worth a microsecond or more.
pub(crate) fn for_each<T: Send>(items: &mut [T], work: impl Fn(usize, &mut T) + Sync) {
    fn halve<T: Send>(start: usize, items: &mut [T], work: &(dyn Fn(usize, &mut T) + Sync)) {
        if items.len() < 2 || !IN_POOL.get() {
            return items.iter_mut().enumerate().for_each(|(i, item)| work(start + i, item));
        }
        let middle = items.len() / 2;
        let (left, right) = items.split_at_mut(middle);
        join_erased(&mut || halve(start, left, work), &mut || halve(start + middle, right, work));
    }
    halve(0, items, &work);
}

/// `work(0)` to `work(count - 1)`, in order.
pub(crate) fn map<R: Send>(count: usize, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    /// Compiled once for each type of result, and not for each caller.
    #[inline(never)]
    fn erased<R: Send>(count: usize, work: &(dyn Fn(usize) -> R + Sync)) -> Vec<R> {
        if !IN_POOL.get() {
            return (0..count).map(work).collect();
        }
        let mut results: Vec<Option<R>> = (0..count).map(|_| None).collect();
        for_each(&mut results, |i, result| *result = Some(work(i)));
        results.into_iter().flatten().collect()
    }
    erased(count, &work)
}
