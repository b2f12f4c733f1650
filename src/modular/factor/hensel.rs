//! Hensel's lifting: from coprime factors modulo p to factors modulo a power of p, doubling the precision at each step.

use dashu_int::{IBig, UBig};

use crate::field::{Arithmetic, BigPrime, SmallPrime, Wide};
use crate::univariate::factor::{derivative, plus_scaled};
use crate::univariate::{Convolution, Multiplier, div_rem, extended_gcd, mul, mul_range_by, short, trimmed};
use crate::{Control, Result};

/// The integers modulo powers of p, from p itself to one above 2^`bits`. None is more than the square of the last.
pub(super) fn rings(prime: &SmallPrime, bits: usize) -> Vec<Wide> {
    let exponent = bits.div_ceil(prime.modulus().ilog2() as usize);
    let halved = std::iter::successors(Some(exponent), |&exponent| (exponent > 1).then(|| exponent.div_ceil(2)));
    let ring = |exponent| Wide::Prime(BigPrime::new(prime.characteristic().pow(exponent)));
    let mut rings: Vec<_> = halved.map(ring).collect();
    rings.reverse();
    rings
}

/// Newton's iteration, from a simple root modulo p.
pub(super) fn lift_root(f: &[IBig], root: u64, rings: &[Wide], control: &Control) -> Result<UBig> {
    let mut root = [UBig::from(root)];
    for ring in &rings[1..] {
        control.checkpoint()?;
        let f: Vec<UBig> = f.iter().map(|c| ring.integer(c)).collect();
        let value = short::values(ring, &f, &root).remove(0);
        let slope = short::values(ring, &derivative(ring, &f), &root).remove(0);
        root[0] = ring.sub(&root[0], &ring.div(&value, &slope));
    }
    let [root] = root;
    Ok(root)
}

/// Polynomials modulo one power of p.
pub(super) struct Level<'a> {
    pub(super) ring: &'a Wide,
    multiplier: Multiplier<'a, UBig>,
    pub(super) modulus: UBig,
    control: &'a Control,
}

impl<'a> Level<'a> {
    pub(super) fn new(ring: &'a Wide, control: &'a Control) -> Self {
        Self { ring, multiplier: ring.multiplier(1), modulus: ring.characteristic(), control }
    }

    pub(super) fn image(&self, f: &[IBig]) -> Vec<UBig> {
        f.iter().map(|c| self.ring.integer(c)).collect()
    }

    pub(super) fn mul(&self, a: &[UBig], b: &[UBig]) -> Result<Vec<UBig>> {
        self.control.checkpoint()?;
        mul_range_by(&self.multiplier, a, b, 0..(a.len() + b.len()).saturating_sub(1), self.control).map(trimmed)
    }

    /// The quotient and the remainder by a monic polynomial.
    pub(super) fn div_rem(&self, a: &[UBig], b: &[UBig]) -> Result<(Vec<UBig>, Vec<UBig>)> {
        self.control.checkpoint()?;
        div_rem(self.ring, a, b, self.control)
    }

    fn add(&self, a: &[UBig], b: &[UBig]) -> Vec<UBig> {
        plus_scaled(self.ring, a, &UBig::ONE, b)
    }

    fn sub(&self, a: &[UBig], b: &[UBig]) -> Vec<UBig> {
        plus_scaled(self.ring, a, &(&self.modulus - 1u8), b)
    }

    /// `a * b` modulo a monic polynomial.
    fn mul_modulo(&self, a: &[UBig], b: &[UBig], modulus: &[UBig]) -> Result<Vec<UBig>> {
        Ok(self.div_rem(&self.mul(&self.div_rem(a, modulus)?.1, b)?, modulus)?.1)
    }
}

/// The monic factors of `f` at the last level, from those modulo p.
pub(super) fn lift_factors(
    f: &[IBig],
    prime: &SmallPrime,
    local: &[Vec<u32>],
    levels: &[Level],
    control: &Control,
) -> Result<Vec<Vec<UBig>>> {
    let top = levels.last().expect("one at least");
    let mut monic = top.image(f);
    short::make_monic(top.ring, &mut monic);
    let mut lifted = Vec::new();
    let mut pending = vec![(monic, local)];
    while let Some((product, local)) = pending.pop() {
        if local.len() == 1 {
            lifted.push(product);
            continue;
        }
        let (first, second) = local.split_at(local.len() / 2);
        let whole = |half: &[Vec<u32>]| half.iter().try_fold(vec![1], |whole, next| mul(prime, &whole, next, control));
        let h = whole(second)?;
        let [_, inverse, _] = extended_gcd(prime, &whole(first)?, &h, control)?;
        let [g, h] = lift_pair(&product, &h, &inverse, levels)?;
        pending.extend([(h, second), (g, first)]);
    }
    Ok(lifted)
}

/// Monic g and h with f = g h at the last level, from h and the inverse of g modulo h at the first.
fn lift_pair(f: &[UBig], h: &[u32], inverse: &[u32], levels: &[Level]) -> Result<[Vec<UBig>; 2]> {
    let [mut h, mut inverse]: [Vec<UBig>; 2] = [h, inverse].map(|a| a.iter().map(|&c| c.into()).collect());
    for (number, level) in levels.iter().enumerate().skip(1) {
        let f: Vec<UBig> = f.iter().map(|c| c % &level.modulus).collect();
        let error = level.div_rem(&f, &h)?.1;
        h = level.add(&h, &level.mul_modulo(&error, &inverse, &h)?);
        if number + 1 < levels.len() {
            let g = level.div_rem(&f, &h)?.0;
            let excess = level.sub(&level.mul_modulo(&g, &inverse, &h)?, &[UBig::ONE]);
            inverse = level.sub(&inverse, &level.mul_modulo(&excess, &inverse, &h)?);
        }
    }
    Ok([levels[levels.len() - 1].div_rem(f, &h)?.0, h])
}
