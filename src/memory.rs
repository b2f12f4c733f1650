//! Asking for memory before it is needed, since an allocation that the system refuses would abort the process.
//!
//! The limits keep what a solver builds within about 1 GiB. This covers the rest, which grows with the input itself.

use crate::{Error, Result};

/// Left over for the small allocations that are made without asking.
const HEADROOM: usize = 32 << 20;

/// Fails with a `limit` error if the system would refuse so many more bytes, where allocating them would abort the
/// process. They are never touched, so asking is quick.
#[inline]
pub fn check_memory(bytes: usize) -> Result<()> {
    if bytes < HEADROOM / 8 {
        return Ok(());
    }
    let mut probe = Vec::<u8>::new();
    let outcome = probe.try_reserve_exact(bytes.saturating_add(HEADROOM));
    std::hint::black_box(probe);
    outcome.map_err(|_| Error::limit(format!("out of memory: the system refuses {} MiB more", (bytes >> 20).max(1))))
}

/// Checks the growth that so many more items would cause.
#[inline]
pub(crate) fn check_room<T>(items: &Vec<T>, more: usize) -> Result<()> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    check_memory(items.capacity().max(more).saturating_mul(size_of::<T>()))
}
