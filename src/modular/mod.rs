//! Exact answers over QQ from their images modulo primes.

pub(crate) mod factor;
pub(crate) mod interpolate;
pub(crate) mod jobs;
mod lift;
mod message;
mod primes;
mod remainders;

pub(crate) use lift::{Image, lift};
pub(crate) use message::Message;
pub use primes::first_primes;
pub(crate) use primes::{Primes, reduce};
use remainders::Remainders;
