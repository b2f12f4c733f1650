//! Montgomery arithmetic on a few words, for the primes of 65 to 256 bits that cryptography uses.

use dashu_int::UBig;

use super::word_prime::inverse_of_odd;

/// Works with R = 2^(64 (N + 1)): the spare word lets up to 2^64 products be added before one reduction.
pub(super) struct Limbs<const N: usize> {
    p: [u64; N],
    /// -1 / p modulo 2^64.
    negated_inverse: u64,
    r_squared: [u64; N],
}

/// Room for 2N + 2 words.
type Wide = [u64; 10];

#[inline(always)]
fn padded<const N: usize>(words: &[u64]) -> [u64; N] {
    std::array::from_fn(|i| words.get(i).copied().unwrap_or(0))
}

/// `row += a * b`, with the carry out.
#[inline(always)]
fn add_row<const N: usize>(row: &mut [u64], a: u64, b: &[u64; N]) -> u64 {
    (0..N).fold(0, |carry, i| {
        let high;
        (row[i], high) = a.carrying_mul_add(b[i], row[i], carry);
        high
    })
}

/// `sum += a * b`, for `a` of `M` words.
#[inline(always)]
fn add_product<const M: usize, const N: usize>(sum: &mut Wide, a: [u64; M], b: &[u64; N]) {
    let mut overflow = false;
    for i in 0..M {
        let carry = add_row(&mut sum[i..], a[i], b);
        (sum[i + N], overflow) = sum[i + N].carrying_add(carry, overflow);
    }
    sum[M + N] += u64::from(overflow);
}

impl<const N: usize> Limbs<N> {
    pub(super) fn new(p: &UBig) -> Self {
        let r_squared = (UBig::ONE << (128 * (N + 1))) % p;
        let negated_inverse = inverse_of_odd(p.as_words()[0]).wrapping_neg();
        Self { p: padded(p.as_words()), negated_inverse, r_squared: padded(r_squared.as_words()) }
    }

    /// `sum / R` modulo p, for a sum below p R.
    #[inline(always)]
    fn reduce(&self, mut sum: Wide) -> [u64; N] {
        let mut overflow = false;
        for i in 0..=N {
            let multiple = sum[i].wrapping_mul(self.negated_inverse);
            let carry = add_row(&mut sum[i..], multiple, &self.p);
            (sum[i + N], overflow) = sum[i + N].carrying_add(carry, overflow);
        }
        self.below_p(padded(&sum[N + 1..]), overflow)
    }

    /// A number below 2p, with its top bit apart.
    #[inline(always)]
    fn below_p(&self, a: [u64; N], top: bool) -> [u64; N] {
        let (mut less, mut borrow) = (a, false);
        (0..N).for_each(|i| (less[i], borrow) = a[i].borrowing_sub(self.p[i], borrow));
        std::hint::select_unpredictable(borrow && !top, a, less)
    }

    #[inline(always)]
    fn mul(&self, a: [u64; N], b: &[u64; N]) -> [u64; N] {
        let mut product = Wide::default();
        add_product(&mut product, a, b);
        self.reduce(product)
    }

    #[inline(always)]
    fn integer(words: [u64; N]) -> UBig {
        if N == 2 { (u128::from(words[1]) << 64 | u128::from(words[0])).into() } else { UBig::from_words(&words) }
    }

    /// The first factor of each pair has up to `M` words.
    #[inline(always)]
    pub(super) fn sum_of_products<'a, const M: usize>(
        &self,
        pairs: impl Iterator<Item = (&'a [u64], &'a [u64])>,
    ) -> UBig {
        let mut sum = Wide::default();
        pairs.for_each(|(a, b)| add_product::<M, N>(&mut sum, padded(a), &padded(b)));
        Self::integer(self.mul(self.reduce(sum), &self.r_squared))
    }

    pub(super) fn dot(&self, a: &[UBig], b: &[UBig]) -> UBig {
        self.sum_of_products::<N>(a.iter().zip(b).map(|(a, b)| (a.as_words(), b.as_words())))
    }

    pub(super) fn add_scaled(&self, y: &mut [UBig], c: &UBig, x: &[UBig]) {
        let c = self.mul(padded(c.as_words()), &self.r_squared);
        for (y, x) in y.iter_mut().zip(x).filter(|(_, x)| !x.is_zero()) {
            let (mut sum, old, mut carry) = (self.mul(padded(x.as_words()), &c), padded::<N>(y.as_words()), false);
            (0..N).for_each(|i| (sum[i], carry) = sum[i].carrying_add(old[i], carry));
            *y = Self::integer(self.below_p(sum, carry));
        }
    }
}
