//! GF(p^k) with at most 2^20 elements, by tables of logarithms.

use dashu_int::{IBig, UBig};

use super::primality::prime_factors;
use super::quotient::Quotient;
use super::{Arithmetic, SmallPrime};
use crate::simd::kernel;

pub(crate) struct TableField {
    ring: Quotient<SmallPrime>,
    /// The number of nonzero elements.
    order: u32,
    /// Zero has the logarithm `2 * order`, so that its products land among the zeros that end `powers`.
    logarithms: Vec<u32>,
    powers: Vec<u32>,
    /// Zech's table: at i, the logarithm of 1 + g^i. Empty in characteristic two.
    successors: Vec<u32>,
}

impl TableField {
    pub(super) const BOUND: u64 = 1 << 20;

    /// `modulus` is monic and irreducible, constant first.
    pub(super) fn new(p: u32, modulus: Vec<u32>) -> Self {
        let ring = Quotient { base: SmallPrime::new(p), modulus };
        let order = p.pow(ring.degree() as u32) - 1;
        let mut field = Self { ring, order, logarithms: Vec::new(), powers: Vec::new(), successors: Vec::new() };
        let (cycle, order) = (field.powers_of_generator(), order as usize);
        field.logarithms = vec![2 * field.order; order + 1];
        cycle.iter().zip(0..).for_each(|(&power, logarithm)| field.logarithms[power as usize] = logarithm);
        field.powers = vec![0; 4 * order + 1];
        field.powers[..2 * order].chunks_mut(order).for_each(|powers| powers.copy_from_slice(&cycle));
        if p > 2 {
            let successor = |code: u32| if code % p == p - 1 { code + 1 - p } else { code + 1 };
            field.successors = cycle.iter().map(|&code| field.logarithm(successor(code))).collect();
        }
        field
    }

    fn powers_of_generator(&self) -> Vec<u32> {
        let (p, order, ring) = (self.base().modulus(), self.order, &self.ring);
        let factors = prime_factors(order.into());
        let generates = |digits: &Vec<u32>| {
            factors.iter().all(|factor| self.code(&ring.pow(digits, &(u64::from(order) / factor).into())) != 1)
        };
        let generator = (p..).map(|code| self.digits(code).collect()).find(generates).expect("a cyclic group");
        // Multiplying by the generator is linear, so the images of 1, a, a^2, ... determine it.
        let images: Vec<Vec<u32>> =
            (0..ring.degree()).map(|i| ring.mul(&generator, &ring.power_of_x(i as u64))).collect();
        if p == 2 {
            let image = |code: u32| {
                let chosen = images.iter().enumerate().filter(|(bit, _)| code >> bit & 1 == 1);
                chosen.fold(0, |sum, (_, image)| sum ^ self.code(image))
            };
            let tables = [0, 7, 14].map(|shift| (0..128).map(|bits| image(bits << shift)).collect::<Vec<u32>>());
            let next = |&code: &u32| Some((0..3).fold(0, |sum, i| sum ^ tables[i][(code >> (7 * i) & 127) as usize]));
            return std::iter::successors(Some(1), next).take(order as usize).collect();
        }
        let (mut power, mut next) = (ring.power_of_x(0), ring.power_of_x(0));
        let step = |_| {
            for (i, digit) in next.iter_mut().enumerate() {
                *digit = self.base().reduce(power.iter().zip(&images).map(|(c, image)| u64::from(c * image[i])).sum());
            }
            std::mem::swap(&mut power, &mut next);
            self.code(&next)
        };
        (0..order).map(step).collect()
    }

    pub(super) fn has_code(&self, word: u64) -> bool {
        word <= self.order.into()
    }

    pub(crate) fn base(&self) -> &SmallPrime {
        &self.ring.base
    }

    /// The `degree` coefficients of an element, constant first.
    pub(crate) fn digits(&self, code: u32) -> impl Iterator<Item = u32> {
        let p = self.base().modulus();
        std::iter::successors(Some(code), move |rest| Some(rest / p)).map(move |rest| rest % p).take(self.degree())
    }

    fn code(&self, digits: &[u32]) -> u32 {
        digits.iter().rev().fold(0, |code, digit| code * self.base().modulus() + digit)
    }

    /// `low + high * a^k`.
    #[inline]
    fn fold(&self, low: u32, high: u32) -> u32 {
        let (p, size) = (self.base().modulus(), self.order + 1);
        self.add(&low, &self.mul(&self.mul(&high, &p), &(size / p)))
    }

    /// The element that a polynomial of degree below 2k stands for.
    pub(crate) fn reduce_digits(&self, digits: &[u32]) -> u32 {
        let (low, high) = digits.split_at(self.degree());
        self.fold(self.code(low), self.code(high))
    }

    /// The same in characteristic two, for packed coefficients.
    #[inline]
    pub(crate) fn reduce_bits(&self, bits: u64) -> u32 {
        self.fold(bits as u32 & self.order, (bits >> self.degree()) as u32)
    }

    #[inline]
    fn logarithm(&self, a: u32) -> u32 {
        self.logarithms[a as usize]
    }

    #[inline]
    fn is_binary(&self) -> bool {
        self.successors.is_empty()
    }
}

impl Arithmetic for TableField {
    type Element = u32;

    fn characteristic(&self) -> UBig {
        self.base().characteristic()
    }

    #[inline]
    fn degree(&self) -> usize {
        self.ring.degree()
    }

    #[inline]
    fn one(&self) -> u32 {
        1
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        if self.is_binary() || *a == 0 || *b == 0 {
            return a ^ b;
        }
        let (a, b) = (self.logarithm(*a), self.logarithm(*b));
        self.powers[(a.min(b) + self.successors[a.abs_diff(b) as usize]) as usize]
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        if self.is_binary() { a ^ b } else { self.add(a, &self.mul(b, &(self.base().modulus() - 1))) }
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.powers[(self.logarithm(*a) + self.logarithm(*b)) as usize]
    }

    #[inline]
    fn inv(&self, a: &u32) -> u32 {
        self.powers[(self.order - self.logarithm(*a)) as usize]
    }

    fn integer(&self, n: &IBig) -> u32 {
        self.base().integer(n)
    }

    fn random(&self, rng: &mut fastrand::Rng) -> u32 {
        rng.u32(..=self.order)
    }

    fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        let length = a.len().min(b.len());
        let vectorised = self.is_binary() && self.degree() <= 16 && length >= 16;
        let (bits, done) = match vectorised {
            true if self.degree() <= 8 => dot_bytes(&a[..length], &b[..length]),
            true => dot_binary(&a[..length], &b[..length]),
            false => (0, 0),
        };
        a[done..].iter().zip(&b[done..]).fold(self.reduce_bits(bits), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    fn add_scaled(&self, y: &mut [u32], c: &u32, x: &[u32]) {
        let length = y.len().min(x.len());
        let vectorised = self.is_binary() && length >= 4 * self.degree().max(4);
        let done = if vectorised { add_scaled_binary(self, &mut y[..length], *c, &x[..length]) } else { 0 };
        let multiples = &self.powers[self.logarithm(*c) as usize..];
        for (y, &x) in y[done..].iter_mut().zip(&x[done..]) {
            *y = self.add(y, &multiples[self.logarithm(x) as usize]);
        }
    }
}

// Each covers the whole vectors, and returns how many elements those are.
kernel! {
    /// The unreduced sum. Each word holds two elements, whose products land 64 bits apart.
    fn dot_binary(lanes, a: &'a [u32], b: &'a [u32]) -> (u64, usize) {
        let mut sum = lanes.splat(0);
        for (a, b) in a.chunks_exact(2 * L::WIDTH).zip(b.chunks_exact(2 * L::WIDTH)) {
            let (low, high) = lanes.mul_carryless(lanes.load_halves(a), lanes.load_halves(b));
            sum = lanes.xor(sum, lanes.xor(low, high));
        }
        (lanes.words(sum).iter().fold(0, |sum, word| sum ^ word) & 0xffff_ffff, a.len() - a.len() % (2 * L::WIDTH))
    }

    /// The same up to degree 8. Four elements share a word, in opposite orders, so that their products meet at bit 48.
    fn dot_bytes(lanes, a: &'a [u32], b: &'a [u32]) -> (u64, usize) {
        let (mut sum, half) = (lanes.splat(0), 2 * L::WIDTH);
        for (a, b) in a.chunks_exact(2 * half).zip(b.chunks_exact(2 * half)) {
            let a = lanes.xor(lanes.load_halves(a), lanes.shift_left(lanes.load_halves(&a[half..]), 16));
            let b = lanes.xor(lanes.load_halves(&b[half..]), lanes.shift_left(lanes.load_halves(b), 16));
            sum = lanes.xor(sum, lanes.mul_carryless(a, lanes.xor(lanes.shift_left(b, 32), lanes.shift_right(b, 32))).0);
        }
        (lanes.words(sum).iter().fold(0, |sum, word| sum ^ word) >> 48, a.len() - a.len() % (2 * half))
    }

    /// Multiplying by `c` is linear, so each group of bits looks up its share in a table that fits a vector.
    fn add_scaled_binary(lanes, field: &'a TableField, y: &'a mut [u32], c: u32, x: &'a [u32]) -> usize {
        let entries = 2 * L::WIDTH;
        let bits = entries.ilog2();
        if bits < 3 {
            return 0;
        }
        let mut tables = [lanes.splat(0); 7];
        let tables = &mut tables[..field.degree().div_ceil(bits as usize)];
        for (group, table) in (0..).zip(tables.iter_mut()) {
            for bit in 0..bits {
                let image = lanes.splat_halves(field.mul(&c, &(1 << (group * bits + bit) & field.order)));
                let mask: [u32; 16] = std::array::from_fn(|entry| (entry as u32 >> bit & 1).wrapping_neg());
                *table = lanes.xor(*table, lanes.and(image, lanes.load_halves(&mask)));
            }
        }
        for (y, x) in y.chunks_exact_mut(entries).zip(x.chunks_exact(entries)) {
            let (mut sum, mut x) = (lanes.load_halves(y), lanes.load_halves(x));
            for table in tables.iter() {
                (sum, x) = (lanes.xor(sum, lanes.look_up_halves(*table, x)), lanes.shift_right(x, bits));
            }
            lanes.store_halves(y, sum);
        }
        y.len() - y.len() % entries
    }
}
