//! Which factors modulo a prime power multiply to factors over QQ: van Hoeij, "Factoring polynomials and the knapsack
//! problem", on logarithmic derivatives as in Hart, van Hoeij and Novocin, "Practical polynomial factoring in polynomial
//! time".
//!
//! The map from g to f g'/g turns products into sums, and a true factor into a polynomial with small coefficients.
//! Each coefficient gives the lattice a column, a few bits at a time.
//!
//! Invariant: for each irreducible factor the lattice has a short vector that starts with its indicator. So local
//! factors that no row tells apart belong together, and if their product divides f it is irreducible.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::hensel::{self, Level};
use super::whole::{centred, exact_quotient, factor_bits, primitive};
use crate::field::{Arithmetic, SmallPrime};
use crate::matrix::lattice::{self, diagonal, dot, least_heights};
use crate::sort::Arrange;
use crate::tuning::crossover;
use crate::univariate::factor::derivative;
use crate::{Control, Limit, Result};

/// The bits of a column that enter at once. With more, the entries would leave the floats.
const FEED: usize = 30;

/// The irreducible factors of a squarefree primitive polynomial that does not vanish at 0.
pub(super) fn recombine(
    mut f: Vec<IBig>,
    prime: &SmallPrime,
    mut local: Vec<Vec<u32>>,
    control: &Control,
) -> Result<Vec<Vec<IBig>>> {
    let mut factors = Vec::new();
    let mut bits = crossover(factor_bits(&f) + 2 * FEED, FEED);
    while local.len() > 1 {
        let bytes = f.len().saturating_mul(local.len()).saturating_mul(bits / 8 + size_of::<UBig>());
        control.check(Limit::Size, bytes, "the size in bytes of the tables for factoring")?;
        let rings = hensel::rings(prime, bits);
        let levels: Vec<Level> = rings.iter().map(|ring| Level::new(ring, control)).collect();
        let level = &levels[levels.len() - 1];
        let mut lifted = Vec::new();
        let all = hensel::lift_factors(&f, prime, &local, &levels, control)?;
        for (factor, image) in all.into_iter().zip(std::mem::take(&mut local)) {
            match true_factor(&f, &[&factor], level, control)? {
                Some([factor, rest]) => {
                    factors.push(factor);
                    f = rest;
                }
                None => {
                    lifted.push(factor);
                    local.push(image);
                }
            }
        }
        if lifted.len() > 1
            && let Some(found) = by_lattice(&f, &lifted, level, control)?
        {
            return Ok([factors, found].concat());
        }
        bits *= 2;
    }
    factors.extend((f.len() > 1).then_some(f));
    Ok(factors)
}

/// The factor of `f` that is the product of these local ones, if there is one, and its cofactor.
fn true_factor(f: &[IBig], local: &[&Vec<UBig>], level: &Level, control: &Control) -> Result<Option<[Vec<IBig>; 2]>> {
    let mut product = level.image(&f[f.len() - 1..]);
    for factor in local {
        product = level.mul(&product, factor)?;
    }
    let factor = primitive(product.iter().map(|c| centred(c, &level.modulus)).collect());
    Ok(exact_quotient(f, &factor, control)?.map(|rest| [factor, rest]))
}

/// `None` if the precision does not suffice.
fn by_lattice(f: &[IBig], local: &[Vec<UBig>], level: &Level, control: &Control) -> Result<Option<Vec<Vec<IBig>>>> {
    let modulus = &level.modulus;
    let image = level.image(f);
    let mut derivatives = Vec::new();
    for factor in local {
        let mut logarithmic = level.mul(&level.div_rem(&image, factor)?.0, &derivative(level.ring, factor))?;
        logarithmic.resize(f.len(), level.ring.zero());
        derivatives.push(logarithmic);
    }
    let mut columns = Vec::new();
    for position in 0..f.len() - 2 {
        control.checkpoint()?;
        columns.push((modulus.bit_len().saturating_sub(coefficient_bits(f, position) + 1), position));
    }
    columns.arrange_by(|a, b| b.cmp(a));

    let mut knapsack = Knapsack::new(local.len());
    let mut fewest_tried = usize::MAX;
    for (room, position) in columns.into_iter().take_while(|(room, _)| *room >= FEED) {
        // The coefficients as fractions of the modulus, rounded to so many bits.
        let rounded = |bits: usize| -> Vec<IBig> {
            derivatives.iter().map(|d| (((&d[position] << bits) + (modulus >> 1)) / modulus).into()).collect()
        };
        let finest = rounded(room);
        let mut fed = 0;
        while fed < room && !knapsack.explains(&finest, room) {
            let bits = room.min(fed + FEED);
            match fed {
                0 => knapsack.add_column(&rounded(bits), bits),
                _ => knapsack.refine_column(&rounded(fed), &rounded(bits), bits - fed),
            }
            fed = bits;
            knapsack.shrink(control)?;
            let classes = knapsack.classes();
            if classes.len() <= knapsack.basis.len() && classes.len() < fewest_tried {
                fewest_tried = classes.len();
                if let Some(factors) = split(f, local, &classes, level, control)? {
                    return Ok(Some(factors));
                }
            }
        }
    }
    Ok(None)
}

/// The factors, if each class gives one.
fn split(
    f: &[IBig],
    local: &[Vec<UBig>],
    classes: &[Vec<usize>],
    level: &Level,
    control: &Control,
) -> Result<Option<Vec<Vec<IBig>>>> {
    let mut factors = vec![f.to_vec()];
    for class in &classes[..classes.len() - 1] {
        let rest = factors.pop().expect("the cofactor so far");
        let Some(pair) = true_factor(&rest, &class.iter().map(|&i| &local[i]).collect::<Vec<_>>(), level, control)?
        else {
            return Ok(None);
        };
        factors.extend(pair);
    }
    Ok(Some(factors))
}

/// The most bits in one coefficient of f g'/g, for a factor g.
///
/// That is a sum of quotients f / (x - z) over roots z. Their coefficient can be written by the higher terms of f or by
/// the lower ones. The first is small for a root within any given radius, and the second for a root outside it.
fn coefficient_bits(f: &[IBig], position: usize) -> usize {
    const BISECTIONS: usize = 40;
    let largest_term = |range: std::ops::Range<usize>, log_radius: f64| {
        let bits = |i: usize| (f[i].bit_len() + 1) as f64 + (i as f64 - position as f64 - 1.0) * log_radius;
        range.filter(|&i| !f[i].is_zero()).map(bits).fold(0.0, f64::max)
    };
    let mut log_radius = 0.0;
    let mut step = factor_bits(f) as f64;
    let mut best = f64::MAX;
    for _ in 0..BISECTIONS {
        let within = largest_term(position + 1..f.len(), log_radius);
        let outside = largest_term(0..position + 1, log_radius);
        best = best.min(within.max(outside));
        step /= 2.0;
        log_radius += if within < outside { step } else { -step };
    }
    best as usize + 1 + 2 * f.len().bit_len()
}

/// Rows of `count` weights for the local factors, each times `count`, and then the columns.
struct Knapsack {
    count: usize,
    basis: Vec<Vec<IBig>>,
}

impl Knapsack {
    fn new(count: usize) -> Self {
        Self { count, basis: diagonal(count, count) }
    }

    /// The sum of the values under a row's weights.
    fn weigh(count: usize, row: &[IBig], values: &[IBig]) -> IBig {
        dot(&row[..count], values) / count
    }

    /// Whether the values sum to nearly 0 modulo 2^`bits` under every row, so that they have nothing more to tell.
    fn explains(&self, values: &[IBig], bits: usize) -> bool {
        self.basis.iter().all(|row| {
            let slack: UBig = row[..self.count].iter().map(|weight| weight.unsigned_abs()).sum();
            nearest(Self::weigh(self.count, row, values), bits).unsigned_abs() <= slack
        })
    }

    fn add_column(&mut self, values: &[IBig], bits: usize) {
        let mut modulus = vec![IBig::ZERO; self.basis[0].len()];
        modulus.push(IBig::ONE << bits);
        for row in &mut self.basis {
            row.push(nearest(Self::weigh(self.count, row, values), bits));
        }
        self.basis.insert(0, modulus);
    }

    /// Replaces the values of the last column by ones with `more` bits.
    fn refine_column(&mut self, coarse: &[IBig], fine: &[IBig], more: usize) {
        let corrections: Vec<IBig> = coarse.iter().zip(fine).map(|(coarse, fine)| fine - (coarse << more)).collect();
        for row in &mut self.basis {
            let last = row.len() - 1;
            row[last] = (&row[last] << more) + Self::weigh(self.count, row, &corrections);
        }
    }

    /// Reduces the basis, and drops the last rows while they stand higher than the vector of any factor.
    fn shrink(&mut self, control: &Control) -> Result<()> {
        lattice::reduce(&mut self.basis, control)?;
        let count = self.count as f64;
        let columns = (self.basis[0].len() - self.count) as f64;
        // In a column, a factor's entry is at most 1, and a half for each rounding.
        let longest = count.powi(3) + columns * (1.0 + count / 2.0).powi(2);
        let heights = least_heights(&self.basis, control)?;
        self.basis.truncate(heights.iter().rposition(|&height| height <= longest).expect("f is a factor") + 1);
        Ok(())
    }

    /// The sets of local factors that have equal weights in every row, the largest last.
    fn classes(&self) -> Vec<Vec<usize>> {
        let weights = |i: usize| self.basis.iter().map(move |row| &row[i]);
        let mut order: Vec<usize> = (0..self.count).collect();
        order.arrange_by(|&i, &j| weights(i).cmp(weights(j)));
        let mut classes: Vec<_> = order.chunk_by(|&i, &j| weights(i).eq(weights(j))).map(<[_]>::to_vec).collect();
        classes.arrange_by_key(|class| class.len());
        classes
    }
}

/// The representative modulo 2^`bits` nearest to zero.
fn nearest(n: IBig, bits: usize) -> IBig {
    let multiple = (&n + (IBig::ONE << (bits - 1))) >> bits;
    n - (multiple << bits)
}
