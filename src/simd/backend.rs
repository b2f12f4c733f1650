//! Choosing a back end at run time.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Lanes, Portable};
use crate::tuning;

/// A set of vector instructions. The environment variable `RECURRA_BACKEND` forces one that the processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// AVX-512 F, DQ, BW and VL, with VPCLMULQDQ.
    Avx512,
    /// AVX2 with FMA, BMI2 and PCLMULQDQ.
    Avx2,
    /// NEON with PMULL.
    Neon,
    /// Any processor.
    Portable,
}

impl Backend {
    const BEST_FIRST: [Self; 4] = [Self::Avx512, Self::Avx2, Self::Neon, Self::Portable];

    /// The back ends that this processor has, best first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::BEST_FIRST.into_iter().filter(|backend| backend.is_available())
    }

    /// Its value of `RECURRA_BACKEND`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Neon => "neon",
            Self::Portable => "portable",
        }
    }

    /// The back end that kernels run on.
    #[inline]
    pub fn current() -> Self {
        // An atomic rather than a lock, which a fork or an abandoned call could leave held.
        static CHOSEN: AtomicUsize = AtomicUsize::new(usize::MAX);
        let chosen = || Self::BEST_FIRST.get(CHOSEN.load(Ordering::Relaxed)).copied();
        tuning::current().backend.or_else(chosen).unwrap_or_else(|| {
            let backend = Self::choose();
            CHOSEN.store(backend as usize, Ordering::Relaxed);
            backend
        })
    }

    #[cold]
    fn choose() -> Self {
        let forced = std::env::var("RECURRA_BACKEND").unwrap_or_default();
        let named = Self::available().find(|backend| forced.eq_ignore_ascii_case(backend.name()));
        named.or_else(|| Self::available().next()).unwrap_or(Self::Portable)
    }

    pub(crate) fn is_available(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => super::avx512::is_available(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => super::avx2::is_available(),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon => super::neon::is_available(),
            _ => self == Self::Portable,
        }
    }
}

/// Work to be compiled for each back end. `run` must be `#[inline(always)]`; [`kernel!`](super::kernel) sees to that.
pub(crate) trait Kernel {
    type Output;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

#[inline]
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    match Backend::current() {
        // SAFETY: `current` names only back ends whose features were detected.
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512 => unsafe { super::avx512::run(kernel) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2 => unsafe { super::avx2::run(kernel) },
        // SAFETY: as above.
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        Backend::Neon => unsafe { super::neon::run(kernel) },
        _ => run_portable(kernel),
    }
}

#[inline(never)]
fn run_portable<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Portable)
}
