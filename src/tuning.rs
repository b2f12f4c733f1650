//! Switches by which tests reach every code path with small problems. Not part of the stable interface.

use std::cell::Cell;

pub use crate::simd::Backend;

thread_local!(static CURRENT: Cell<Tuning> = const { Cell::new(Tuning { backend: None, low_crossovers: false }) });

/// Which code paths a call takes. No answer depends on it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// Overrides the back end, if the processor has it.
    pub backend: Option<Backend>,
    /// Sends tiny problems down the paths meant for large ones.
    pub low_crossovers: bool,
}

impl Tuning {
    /// Every back end of this processor, with normal and with low crossovers.
    pub fn all() -> impl Iterator<Item = Self> {
        Backend::available()
            .flat_map(|backend| [false, true].map(|low_crossovers| Self { backend: Some(backend), low_crossovers }))
    }

    /// Runs `work`, and the threads that it starts, under this tuning.
    pub fn apply<R>(self, work: impl FnOnce() -> R) -> R {
        struct Restore(Tuning);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0);
            }
        }
        let backend = self.backend.filter(|backend| backend.is_available());
        let _restore = Restore(CURRENT.replace(Self { backend, ..self }));
        work()
    }
}

#[inline]
pub(crate) fn current() -> Tuning {
    CURRENT.get()
}

/// The size at which a faster method takes over: `measured`, or `low` under test.
#[inline]
pub(crate) fn crossover(measured: usize, low: usize) -> usize {
    if current().low_crossovers { low } else { measured }
}
