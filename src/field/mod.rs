//! The fields: one trait inside, and one opaque type outside, so that solvers are compiled once.

mod arithmetic;
mod big_prime;
mod binary;
mod conway;
mod extension;
mod limbs;
mod number;
mod primality;
mod quotient;
mod ratio;
mod rationals;
mod small_prime;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod vector;
mod wide;
mod word_prime;

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::UBig;

pub(crate) use arithmetic::Arithmetic;
pub(crate) use big_prime::BigPrime;
pub(crate) use binary::{Binary, pack_bits, unpack_bits};
pub(crate) use extension::Extension;
pub use number::Number;
pub(crate) use primality::{is_prime, is_prime_word, prime_factors};
pub(crate) use ratio::Ratio;
pub(crate) use rationals::{Rationals, clear_denominators};
pub(crate) use small_prime::{Scaler, SmallPrime};
pub(crate) use table::TableField;
pub(crate) use vector::Stored;
pub use vector::{Element, Vector};
pub(crate) use wide::Wide;
pub(crate) use word_prime::{WordPrime, inverse_of_odd};

use crate::{Control, Error, Limit, Result};

/// QQ, a finite field, or the integers modulo a composite number. Cloning is cheap.
///
/// ```
/// let field: recurra::Field = "GF(256)".parse()?;
/// assert_eq!(field.to_string(), "GF(2^8)");
/// assert!("GF(15)".parse::<recurra::Field>().is_err());
/// # Ok::<(), recurra::Error>(())
/// ```
#[derive(Clone)]
pub struct Field(Arc<Definition>);

struct Definition {
    kind: Kind,
    /// Monic and constant first; empty unless the field is a proper extension.
    modulus: Vec<UBig>,
    /// Whether the arithmetic of a prime field runs modulo a number that is not prime.
    is_composite: bool,
}

pub(crate) enum Kind {
    Rationals(Rationals),
    Binary(Binary),
    SmallPrime(SmallPrime),
    WordPrime(WordPrime),
    Table(TableField),
    Wide(Wide),
}

/// Evaluates the body with the [`Arithmetic`] behind a [`Field`]. With `rationals => ...` QQ takes that arm instead,
/// and the body is compiled for finite fields only.
macro_rules! with_field {
    ($field:expr, |$arithmetic:ident| $body:expr) => {
        $crate::field::with_field!($field, |$arithmetic| $body, rationals => {
            let $arithmetic = &$crate::field::Rationals;
            $body
        })
    };
    ($field:expr, |$arithmetic:ident| $body:expr, rationals => $rational:expr) => {
        match $field.kind() {
            $crate::field::Kind::Rationals(_) => $rational,
            $crate::field::Kind::Binary($arithmetic) => $body,
            $crate::field::Kind::SmallPrime($arithmetic) => $body,
            $crate::field::Kind::WordPrime($arithmetic) => $body,
            $crate::field::Kind::Table($arithmetic) => $body,
            $crate::field::Kind::Wide($arithmetic) => $body,
        }
    };
}
pub(crate) use with_field;

/// Like [`with_field`], but compiles the body three times in place of five: GF(2) and the fields with tables compute as
/// [`Wide`], which is slower. So vectors are read with [`Vector::values_in`]. Without its arm, QQ must not occur.
macro_rules! with_finite_field {
    ($field:expr, |$arithmetic:ident| $body:expr) => {
        $crate::field::with_finite_field!($field, |$arithmetic| $body, rationals => unreachable!("a finite field"))
    };
    ($field:expr, |$arithmetic:ident| $body:expr, rationals => $rational:expr) => {{
        let name: &$crate::Field = &$field;
        match name.kind() {
            $crate::field::Kind::Rationals(_) => $rational,
            $crate::field::Kind::SmallPrime($arithmetic) => $body,
            $crate::field::Kind::WordPrime($arithmetic) => $body,
            _ => {
                let $arithmetic = &$crate::field::Wide::of(name);
                $body
            }
        }
    }};
}
pub(crate) use with_finite_field;

impl Field {
    fn new(kind: Kind, modulus: Vec<UBig>) -> Self {
        Self(Arc::new(Definition { kind, modulus, is_composite: false }))
    }

    /// QQ.
    pub fn rationals() -> Self {
        Self::new(Kind::Rationals(Rationals), Vec::new())
    }

    /// GF(p). Larger primes and extensions come from [`Field::parse`].
    pub fn prime(p: u64) -> Result<Self> {
        if !is_prime_word(p) {
            return Err(Error::input(format!("{p} is not prime")));
        }
        Ok(Self::of_prime(p.into()))
    }

    /// ZZ/m, which for a prime is GF(m). Larger moduli come from [`Field::parse`].
    pub fn integers_modulo(m: u64) -> Result<Self> {
        Self::of_modulus(m.into(), &Control::new())
    }

    pub(crate) fn of_modulus(m: UBig, control: &Control) -> Result<Self> {
        if m <= UBig::ONE {
            return Err(Error::input("the modulus must be at least 2"));
        }
        control.check(Limit::FieldBits, m.bit_len(), "the modulus's size in bits")?;
        let kind = match u64::try_from(&m) {
            _ if is_prime(&m) => return Ok(Self::of_prime(m)),
            Ok(m) => Kind::WordPrime(WordPrime::new(m)),
            Err(_) => Kind::Wide(Wide::Prime(BigPrime::new(m))),
        };
        Ok(Self(Arc::new(Definition { kind, modulus: Vec::new(), is_composite: true })))
    }

    pub(crate) fn of_prime(p: UBig) -> Self {
        let kind = match u64::try_from(&p) {
            Ok(2) => Kind::Binary(Binary),
            Ok(p) if p < SmallPrime::BOUND => Kind::SmallPrime(SmallPrime::new(p as u32)),
            Ok(p) => Kind::WordPrime(WordPrime::new(p)),
            Err(_) => Kind::Wide(Wide::Prime(BigPrime::new(p))),
        };
        Self::new(kind, Vec::new())
    }

    /// The characteristic and the degree of the field with `size` elements.
    pub(crate) fn split_size(size: &UBig, control: &Control) -> Result<(UBig, usize)> {
        control.check(Limit::FieldBits, size.bit_len(), "the field's size in bits")?;
        primality::prime_power(size).ok_or_else(|| Error::input("the size is not a prime or a power of one"))
    }

    /// GF(p^k) for k above one, by a monic modulus of that degree or else by the Conway polynomial.
    pub(crate) fn extension(p: UBig, degree: usize, modulus: Option<Vec<UBig>>, control: &Control) -> Result<Self> {
        let small = |n: &UBig| u32::try_from(n).expect("below the tables' bound");
        let has_tables = p.pow(degree) <= TableField::BOUND.into();
        let modulus = match modulus {
            Some(modulus) if Extension::new(p.clone(), modulus.clone()).is_irreducible(control)? => modulus,
            Some(_) => return Err(Error::input(format!("the modulus is not irreducible over GF({p})"))),
            None if has_tables => conway::conway_polynomial(small(&p), degree).into_iter().map(UBig::from).collect(),
            None => return Err(Error::input("above 2^20 elements there is no default modulus; give one, in a")),
        };
        let kind = match has_tables {
            true => Kind::Table(TableField::new(small(&p), modulus.iter().map(small).collect())),
            false => Kind::Wide(Wide::Extension(Extension::new(p, modulus.clone()))),
        };
        Ok(Self::new(kind, modulus))
    }

    #[inline]
    pub(crate) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub(crate) fn characteristic(&self) -> UBig {
        with_field!(self, |field| field.characteristic())
    }

    /// Whether this is QQ.
    pub fn is_rationals(&self) -> bool {
        matches!(self.kind(), Kind::Rationals(_))
    }

    /// False for ZZ/m with a composite m, in which some nonzero elements have no inverse.
    pub fn is_field(&self) -> bool {
        !self.0.is_composite
    }

    /// Refuses ZZ/m with a composite m, for a task that must divide.
    pub(crate) fn require_field(&self, task: &str) -> Result<()> {
        if self.is_field() {
            return Ok(());
        }
        Err(Error::unsupported(format!("{task} needs a field, but the modulus {} is not prime", self.characteristic())))
    }

    /// The degree over QQ or GF(p): k for GF(p^k), otherwise 1.
    pub fn degree(&self) -> usize {
        self.0.modulus.len().max(2) - 1
    }

    /// The number of elements, if it is below 2^64.
    pub fn size(&self) -> Option<u64> {
        with_field!(self, |field| field.size()).and_then(|size| size.try_into().ok())
    }

    pub(crate) fn modulus_coefficients(&self) -> &[UBig] {
        &self.0.modulus
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.characteristic() == other.characteristic() && self.0.modulus == other.0.modulus
    }
}

impl Eq for Field {}
