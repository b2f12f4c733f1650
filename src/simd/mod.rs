//! Vector kernels, each written once over [`Lanes`] and run on the best back end that the processor has.
//!
//! The back ends are AVX-512, AVX2, NEON and portable code. They hold the library's only `unsafe`.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
pub(crate) mod carryless;
pub(crate) mod doubles;
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
mod intrinsics;
mod lanes;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(test)]
mod tests;

pub use backend::Backend;
pub(crate) use backend::{Kernel, dispatch};
pub(crate) use lanes::Lanes;
pub(crate) use portable::Portable;

/// Defines functions whose body runs on the chosen back end. The first parameter names the [`Lanes`] value, of type
/// `L`, and callers leave it out. References in the others carry the lifetime `'a`. Whatever the body calls with
/// lanes must be `#[inline(always)]`, and no closure may hold lane operations: it would be compiled without them.
macro_rules! kernel {
    ($($(#[$meta:meta])* $vis:vis fn $name:ident($lanes:ident $(, $arg:ident: $ty:ty)* $(,)?) $(-> $out:ty)? $body:block)*) => {$(
        $(#[$meta])*
        #[allow(unused_parens, clippy::needless_lifetimes)]
        $vis fn $name<'a>($($arg: $ty),*) $(-> $out)? {
            struct Arguments<'a> { $($arg: $ty),* }
            impl<'a> $crate::simd::Kernel for Arguments<'a> {
                type Output = ($($out)?);

                #[inline(always)]
                fn run<L: $crate::simd::Lanes>(self, $lanes: L) -> Self::Output {
                    let Self { $($arg),* } = self;
                    $body
                }
            }
            $crate::simd::dispatch(Arguments { $($arg),* })
        }
    )*};
}
pub(crate) use kernel;

/// A loop over the vectors of slices side by side. Unlike a `zip` of chunks it starts without dividing, even where the
/// compiler does not inline, which matters for short blocks.
macro_rules! for_vectors {
    (($($name:ident in $chunks:expr),*) $body:block) => {{
        $(let mut $name = $chunks;)*
        while let ($(Some($name),)*) = ($($name.next(),)*) $body
    }};
}
pub(crate) use for_vectors;
