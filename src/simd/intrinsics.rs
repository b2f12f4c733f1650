//! What the vector back ends share.

/// Implements methods of [`Lanes`](super::Lanes) by intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($arg:ident: $ty:ty),*) $(-> $out:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($arg: $ty),*) $(-> $out)? {
            // SAFETY: `self` exists only where the processor has the back end's features, and each pointer comes from
            // a slice that was cut to the length which the instruction touches.
            unsafe { $body }
        }
    )*};
}
pub(super) use intrinsics;
