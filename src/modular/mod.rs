//! Exact answers over QQ from their images modulo primes.

pub(crate) mod interpolate;
pub(crate) mod jobs;
mod lift;
mod primes;
mod reconstruct;

pub(crate) use lift::{Image, lift};
pub(crate) use primes::{Primes, reduce};
pub(crate) use reconstruct::{Remainders, reconstruct_fraction};
