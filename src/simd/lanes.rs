//! The operations that every back end provides.

/// Adding and subtracting this rounds a float below 2^51 to an integer.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;
/// The floats from here to twice this are integers, and keep their offset in the low bits.
const TWO_52: f64 = (1u64 << 52) as f64;

/// Proof that the processor has a back end, and the safe way to its instructions.
///
/// A vector of `Words` is `WIDTH` 64-bit lanes, or twice as many 32-bit *halves*. Loads and stores use the start of
/// their slice, and panic if it is too short. Integer arithmetic wraps.
pub(crate) trait Lanes: Copy + Send + Sync {
    const WIDTH: usize;
    type Words: Copy;
    type Floats: Copy;

    fn splat(self, word: u64) -> Self::Words;
    fn load(self, words: &[u64]) -> Self::Words;
    fn store(self, words: &mut [u64], a: Self::Words);
    fn load_halves(self, halves: &[u32]) -> Self::Words;
    fn store_halves(self, halves: &mut [u32], a: Self::Words);
    /// `WIDTH` values, one to a word.
    fn load_widened(self, halves: &[u32]) -> Self::Words;

    fn and(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn xor(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn add(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn sub(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// `bits` is below 64.
    fn shift_left(self, a: Self::Words, bits: u32) -> Self::Words;
    fn shift_right(self, a: Self::Words, bits: u32) -> Self::Words;
    /// The full products of the low halves of the words.
    fn mul_wide(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The low and the high words of the carry-less products.
    fn mul_carryless(self, a: Self::Words, b: Self::Words) -> (Self::Words, Self::Words);

    fn add_halves(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn sub_halves(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn min_halves(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn mul_halves(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// In each half, the sum of the two products of its signed 16-bit quarters.
    fn dot_quarters(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The high halves of `even` and of `odd`, as the low and the high halves of the result.
    fn high_halves(self, even: Self::Words, odd: Self::Words) -> Self::Words;
    /// The halves of `table` at `positions`, which are taken modulo `2 * WIDTH`.
    fn look_up_halves(self, table: Self::Words, positions: Self::Words) -> Self::Words;

    /// A vector holds a number of *blocks*, a power of two up to `WIDTH`, in lanes that the back end chooses; a block
    /// of one word has the lane of its index. This gives each lane the word at the index of its block.
    fn load_by_block(self, words: &[u64], blocks: usize) -> Self::Words;
    /// The lower and the upper halves of so many blocks, of which `a` holds the even ones and `b` the odd.
    fn zip(self, a: Self::Words, b: Self::Words, blocks: usize) -> (Self::Words, Self::Words);
    /// The inverse of `zip`.
    fn unzip(self, a: Self::Words, b: Self::Words, blocks: usize) -> (Self::Words, Self::Words);

    fn floats_of_bits(self, a: Self::Words) -> Self::Floats;
    fn bits_of_floats(self, a: Self::Floats) -> Self::Words;
    fn add_floats(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn sub_floats(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn mul_floats(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// `a * b + c`, fused where the back end can.
    fn mul_add(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;
    /// `c - a * b`, fused where the back end can.
    fn sub_product(self, c: Self::Floats, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// `a * b - q * p` exactly, for integers where it is below 2^53 in size.
    fn mul_sub_exact(self, a: Self::Floats, b: Self::Floats, q: Self::Floats, p: Self::Floats) -> Self::Floats;
    /// `a + p` where `a` is below zero, otherwise `a`.
    fn add_if_negative(self, a: Self::Floats, p: Self::Floats) -> Self::Floats;

    #[inline(always)]
    fn splat_halves(self, half: u32) -> Self::Words {
        self.splat(u64::from(half) * 0x1_0000_0001)
    }

    /// The low words of the products.
    #[inline(always)]
    fn mul(self, a: Self::Words, b: Self::Words) -> Self::Words {
        let across = self.add(self.mul_wide(self.shift_right(a, 32), b), self.mul_wide(a, self.shift_right(b, 32)));
        self.add(self.mul_wide(a, b), self.shift_left(across, 32))
    }

    /// The high halves of the products of both halves of `a` with the low half of `b`.
    #[inline(always)]
    fn mul_high_halves(self, a: Self::Words, b: Self::Words) -> Self::Words {
        self.high_halves(self.mul_wide(a, b), self.mul_wide(self.shift_right(a, 32), b))
    }

    /// Halves below `2 * p`, brought below `p`.
    #[inline(always)]
    fn reduce_halves(self, a: Self::Words, p: Self::Words) -> Self::Words {
        self.min_halves(a, self.sub_halves(a, p))
    }

    /// The words of `a`, then zeros.
    #[inline(always)]
    fn words(self, a: Self::Words) -> [u64; 8] {
        let mut words = [0; 8];
        self.store(&mut words, a);
        words
    }

    #[inline(always)]
    fn splat_float(self, value: f64) -> Self::Floats {
        self.floats_of_bits(self.splat(value.to_bits()))
    }

    /// Words below 2^52, as floats.
    #[inline(always)]
    fn floats_of_integers(self, a: Self::Words) -> Self::Floats {
        self.sub_floats(self.floats_of_bits(self.xor(a, self.splat(TWO_52.to_bits()))), self.splat_float(TWO_52))
    }

    /// The inverse of `floats_of_integers`.
    #[inline(always)]
    fn integers_of_floats(self, a: Self::Floats) -> Self::Words {
        self.xor(self.bits_of_floats(self.add_floats(a, self.splat_float(TWO_52))), self.splat(TWO_52.to_bits()))
    }

    /// Integers below 2^51 in size, in two's complement.
    #[inline(always)]
    fn signed_of_floats(self, a: Self::Floats) -> Self::Words {
        self.sub(self.bits_of_floats(self.add_floats(a, self.splat_float(ROUNDER))), self.splat(ROUNDER.to_bits()))
    }

    /// The integer nearest to `a * b`, which is below 2^51 in size.
    #[inline(always)]
    fn round_product(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        let rounder = self.splat_float(ROUNDER);
        self.sub_floats(self.mul_add(a, b, rounder), rounder)
    }
}
