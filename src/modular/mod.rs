//! Exact answers over QQ from their images modulo primes.

pub(crate) mod factor;
mod fractions;
pub(crate) mod interpolate;
pub(crate) mod jobs;
mod lift;
mod message;
pub(crate) mod parametric;
mod primes;
mod referee;
mod remainders;

pub(crate) use fractions::Fractions;
pub(crate) use lift::{Image, lift, lift_fractions};
pub(crate) use message::Message;
pub use primes::first_primes;
pub(crate) use primes::{Primes, reduce};
pub(crate) use referee::Referee;
pub(crate) use remainders::Remainders;
