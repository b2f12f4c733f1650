//! An integer vector beside its picture in floats. While its entries are small, the floats are the vector.

use dashu_base::BitTest;
use dashu_int::IBig;

/// Floats hold integers of this many bits exactly.
pub(super) const EXACT_BITS: i32 = 52;
const EXACT_BELOW: f64 = (1u64 << EXACT_BITS) as f64;

pub(super) struct Row {
    /// The entries over 2^`exponent`. They are stale between [`subtract`](Self::subtract) and [`settle`](Self::settle).
    pub(super) floats: Vec<f64>,
    pub(super) exponent: i32,
    /// The entries, unless the floats are exact.
    large: Option<Vec<IBig>>,
    /// A bound on the floats.
    bound: f64,
}

impl Row {
    pub(super) fn new(entries: Vec<IBig>) -> Self {
        let bits = entries.iter().map(IBig::bit_len).max().unwrap_or(0);
        let exponent = bits.saturating_sub(EXACT_BITS as usize);
        let float = |entry: &IBig| i64::try_from(entry >> exponent).expect("few bits are left") as f64;
        let floats: Vec<f64> = entries.iter().map(float).collect();
        Self { bound: largest(&floats), floats, exponent: exponent as i32, large: (exponent > 0).then_some(entries) }
    }

    pub(super) fn into_entries(self) -> Vec<IBig> {
        self.large.unwrap_or_else(|| integers(&self.floats))
    }

    /// Subtracts `factor` 2^`shift` times another row; `factor` is whole and has at most 53 bits.
    pub(super) fn subtract(&mut self, factor: f64, shift: usize, other: &Self) {
        let bound = self.bound + factor.abs() * other.bound;
        if self.large.is_none() && other.large.is_none() && shift == 0 && bound < EXACT_BELOW {
            self.bound = bound;
            return subtract_scaled(&mut self.floats, factor, &other.floats);
        }
        let entries = self.large.get_or_insert_with(|| integers(&self.floats));
        let factor = factor as i64;
        for (i, entry) in entries.iter_mut().enumerate() {
            let product = match &other.large {
                Some(large) => &large[i] * factor,
                None => IBig::from(i128::from(other.floats[i] as i64) * i128::from(factor)),
            };
            *entry -= if shift == 0 { product } else { product << shift };
        }
    }

    /// Brings the floats up to date.
    pub(super) fn settle(&mut self) {
        match self.large.take() {
            Some(entries) => *self = Self::new(entries),
            None => self.bound = largest(&self.floats),
        }
    }
}

fn integers(floats: &[f64]) -> Vec<IBig> {
    floats.iter().map(|&float| IBig::from(float as i64)).collect()
}

fn largest(floats: &[f64]) -> f64 {
    floats.iter().fold(0.0, |largest, float| if float.abs() > largest { float.abs() } else { largest })
}

pub(super) fn subtract_scaled(y: &mut [f64], c: f64, x: &[f64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y -= c * x);
}

/// Sums in separate lanes, which the compiler turns into vectors.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    const LANES: usize = 8;
    let (a_whole, a_rest) = a.as_chunks::<LANES>();
    let (b_whole, b_rest) = b.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for (a, b) in a_whole.iter().zip(b_whole) {
        (0..LANES).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// `float` times 2^`exponent`. Exponents beyond the range of floats act as very large ones within it.
pub(super) fn scaled(float: f64, exponent: i32) -> f64 {
    const FARTHEST: i32 = 800;
    float * f64::from_bits(((exponent.clamp(-FARTHEST, FARTHEST) + 1023) as u64) << 52)
}
