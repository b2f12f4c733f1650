//! Fields of every kind, and elements that strain them.

use crate::Source;
use num_bigint::BigInt;
use recurra::first_primes;
use recurra_reference::algebra::{Element, Field};
use serde_json::{Value, json};

const TINY: [&str; 8] = ["GF(2)", "GF(2)", "GF(2)", "GF(3)", "GF(3)", "GF(5)", "GF(7)", "GF(4)"];

/// On both sides of each width at which the arithmetic changes, with and without roots of unity.
const SMALL_PRIMES: [u64; 11] =
    [17, 251, 257, 32003, 65521, 65537, 998244353, 1073741789, 1073741827, 2013265921, 2147483647];
const WORD_PRIMES: [u64; 12] = [
    (1 << 31) + 11,
    (1 << 32) - 5,
    (1 << 32) + 15,
    (1 << 50) - 27,
    (1 << 52) - 47,
    (1 << 60) - 93,
    (1 << 61) - 1,
    (1 << 62) - 57,
    (1 << 63) - 25,
    (1 << 63) + 29,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];
/// The primes 2^k + c.
const BIG_PRIMES: [(u32, i32); 7] = [(64, 13), (89, -1), (127, -1), (128, -159), (128, 51), (255, -19), (521, -1)];

/// Conway's, a modulus that is not primitive, and fields too large for tables.
const EXTENSIONS: [(&str, Option<&str>); 14] = [
    ("GF(2^3)", None),
    ("GF(2^4)", None),
    ("GF(256)", None),
    ("GF(2^9)", None),
    ("GF(2^16)", None),
    ("GF(3^2)", None),
    ("GF(3^5)", None),
    ("GF(7^2)", None),
    ("GF(2^8)", Some("a^8 + a^4 + a^3 + a + 1")),
    ("GF(3^2)", Some("a^2 + 1")),
    ("GF(2^32)", Some("a^32 + a^7 + a^3 + a^2 + 1")),
    ("GF(3^13)", Some("a^13 + 2*a + 1")),
    ("GF(2147483647^2)", Some("a^2 + 1")),
    ("GF(2305843009213693951^2)", Some("a^2 + 1")),
];

#[derive(Clone, Copy)]
enum Style {
    Uniform,
    Sparse,
    /// Next to 0, p/2 and p, where carries and reductions happen; over QQ, next to a multiple of the first primes tried.
    Extreme,
}

/// A field, with a style of drawing elements from it.
pub struct Values {
    pub field: Field,
    keys: Value,
    style: Style,
    unlucky: Vec<u32>,
}

impl Values {
    pub fn new(source: &mut Source) -> Self {
        let prime = |prime: BigInt| (format!("GF({prime})"), None);
        let (name, modulus) = match source.below(17) {
            0..=4 => (source.pick(&TINY).to_owned(), None),
            5..=8 => prime(source.pick(&SMALL_PRIMES).into()),
            9 | 10 => prime(source.pick(&WORD_PRIMES).into()),
            11 => prime(source.pick(&BIG_PRIMES.map(|(bits, offset)| (BigInt::from(1) << bits) + offset))),
            12 | 13 => source.pick(&EXTENSIONS.map(|(name, modulus)| (name.to_owned(), modulus))),
            _ => ("QQ".to_owned(), None),
        };
        let seed = source.below(256) as u64;
        let mut keys = json!({"field": name, "seed": seed});
        if let Some(modulus) = modulus {
            keys["modulus"] = json!(modulus);
        }
        let style = source.pick(&[Style::Uniform, Style::Uniform, Style::Sparse, Style::Extreme]);
        let unlucky = if name == "QQ" { first_primes(seed).take(4).collect() } else { Vec::new() };
        Self { field: Field::of_request(&keys).expect("a listed field"), keys, style, unlucky }
    }

    /// Uniform elements of a field that has a default modulus, if it needs one.
    pub fn uniform(name: &str) -> Self {
        let keys = json!({"field": name});
        Self { field: Field::of_request(&keys).expect("a field"), keys, style: Style::Uniform, unlucky: vec![1] }
    }

    /// A request with only a field and a seed.
    pub fn request(&self) -> Value {
        self.keys.clone()
    }

    /// `size` for a word-sized prime, and less where the reference's arithmetic is slower.
    pub fn affordable(&self, size: usize, power: u32) -> usize {
        let cost = match &self.field {
            Field::Prime(prime) => (prime.bits() / 64).max(1) * 4,
            Field::Extension { modulus, .. } => (modulus.len() * (modulus.len() + 8)) as u64,
            _ => 1000,
        };
        ((size as f64 * (4.0 / cost as f64).powf(1.0 / f64::from(power))) as usize).max(2)
    }

    pub fn element(&self, source: &mut Source) -> Element {
        let field = &self.field;
        match (self.style, field.size()) {
            (Style::Sparse, _) if !source.one_in(3) => field.zero(),
            (Style::Extreme, Some(size)) => {
                let near = source.pick(&[0, 1, 2, 2, 2]) * &size / 2 + source.signed(1) + &size - 1;
                field.numbered(&(near % size))
            }
            (_, Some(size)) => field.numbered(&(source.integer(size.bits() + 4) % size)),
            (Style::Extreme, None) if source.one_in(4) => {
                let product = self.unlucky_product(source);
                match source.below(4) {
                    0 => field.inverse(&field.integer(product)),
                    _ => field.integer(product + source.signed(1)),
                }
            }
            (_, None) => field.mul(
                &field.integer(source.signed(5)),
                &field.inverse(&field.integer(source.pick(&[1, 1, 1, 1, 2, 3]))),
            ),
        }
    }

    pub fn nonzero(&self, source: &mut Source) -> Element {
        (0..4).map(|_| self.element(source)).find(|x| !x.is_zero()).unwrap_or(self.field.one())
    }

    pub fn vector(&self, source: &mut Source, length: usize) -> Vec<Element> {
        (0..length).map(|_| self.element(source)).collect()
    }

    /// Changes an element; over QQ, most often in a way that the first primes cannot see.
    pub fn spoil(&self, source: &mut Source, x: &mut Element) {
        let is_hidden = self.field == Field::Rationals && !source.one_in(4);
        let change = if is_hidden { self.field.integer(self.unlucky_product(source)) } else { self.nonzero(source) };
        *x = self.field.add(x, &change);
    }

    fn unlucky_product(&self, source: &mut Source) -> BigInt {
        self.unlucky[..source.range(1..=self.unlucky.len())].iter().product()
    }

    /// An element in one of its spellings, chosen by its value.
    pub fn to_json(&self, x: &Element) -> Value {
        let text = match (x, &self.field) {
            (Element::Residue(x), Field::Prime(prime)) if x.bit(1) && x.bit(2) => (x - prime).to_string(),
            (Element::Digits(digits), Field::Extension { prime, .. }) if !digits[0].bit(0) || !digits[1].bit(0) => {
                digits.iter().rev().fold(BigInt::ZERO, |number, digit| number * prime + digit).to_string()
            }
            _ => self.field.print(x),
        };
        text.parse::<i64>().map_or(Value::String(text), Value::from)
    }

    pub fn rows_to_json(&self, rows: &[Vec<Element>]) -> Value {
        rows.iter().map(|row| row.iter().map(|x| self.to_json(x)).collect::<Value>()).collect()
    }
}
