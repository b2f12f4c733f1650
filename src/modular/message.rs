//! The results of jobs as words, which is how they reach other processes and checkpoints.

use dashu_base::Sign;
use dashu_int::{IBig, UBig};

use crate::multivariate::rational::{Monomial, Poly};

pub(crate) trait Message: Send + Sized {
    fn write(&self, words: &mut Vec<u64>);

    /// Takes one value off the front of the words, unless they end too soon.
    fn read(words: &mut &[u64]) -> Option<Self>;
}

impl Message for u64 {
    #[inline]
    fn write(&self, words: &mut Vec<u64>) {
        words.push(*self);
    }

    #[inline]
    fn read(words: &mut &[u64]) -> Option<Self> {
        words.split_off_first().copied()
    }
}

impl Message for u32 {
    fn write(&self, words: &mut Vec<u64>) {
        words.push((*self).into());
    }

    fn read(words: &mut &[u64]) -> Option<Self> {
        u64::read(words)?.try_into().ok()
    }
}

impl Message for Monomial {
    #[inline]
    fn write(&self, words: &mut Vec<u64>) {
        words.extend([(self >> 64) as u64, *self as u64]);
    }

    #[inline]
    fn read(words: &mut &[u64]) -> Option<Self> {
        Some(u128::from(u64::read(words)?) << 64 | u128::from(u64::read(words)?))
    }
}

impl Message for IBig {
    #[inline]
    fn write(&self, words: &mut Vec<u64>) {
        let (sign, digits) = self.as_sign_words();
        words.push(2 * digits.len() as u64 + u64::from(sign == Sign::Negative));
        words.extend(digits.iter().copied());
    }

    #[inline]
    fn read(words: &mut &[u64]) -> Option<Self> {
        let header = u64::read(words)?;
        let size = UBig::from_words(words.split_off(..(header / 2) as usize)?);
        Some(IBig::from_parts(Sign::from(header % 2 == 1), size))
    }
}

impl<A: Message, B: Message> Message for (A, B) {
    #[inline]
    fn write(&self, words: &mut Vec<u64>) {
        self.0.write(words);
        self.1.write(words);
    }

    #[inline]
    fn read(words: &mut &[u64]) -> Option<Self> {
        Some((A::read(words)?, B::read(words)?))
    }
}

impl<T: Message> Message for Option<T> {
    fn write(&self, words: &mut Vec<u64>) {
        write_all(self.as_slice(), words);
    }

    fn read(words: &mut &[u64]) -> Option<Self> {
        Some(Vec::read(words)?.pop())
    }
}

impl<T: Message> Message for Vec<T> {
    fn write(&self, words: &mut Vec<u64>) {
        write_all(self, words);
    }

    fn read(words: &mut &[u64]) -> Option<Self> {
        let length = u64::read(words).filter(|&length| length <= words.len() as u64)? as usize;
        let mut items = Vec::with_capacity(length);
        for _ in 0..length {
            items.push(T::read(words)?);
        }
        Some(items)
    }
}

impl Message for Poly {
    fn write(&self, words: &mut Vec<u64>) {
        write_all(self.terms(), words);
    }

    fn read(words: &mut &[u64]) -> Option<Self> {
        Vec::read(words).map(Self::of_sorted)
    }
}

fn write_all<T: Message>(items: &[T], words: &mut Vec<u64>) {
    words.reserve(1 + items.len());
    words.push(items.len() as u64);
    items.iter().for_each(|item| item.write(words));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_come_back_whole_or_not_at_all() {
        let terms = vec![(u128::MAX / 3, -IBig::from(3).pow(99)), (1, IBig::NEG_ONE), (0, u64::MAX.into())];
        let value = vec![(Some(Poly::of_sorted(terms)), vec![7u32, 0]), (None, Vec::new())];
        let mut words = Vec::new();
        value.write(&mut words);
        assert_eq!(Vec::read(&mut &words[..]), Some(value));
        assert!((0..words.len()).all(|end| Vec::<(Option<Poly>, Vec<u32>)>::read(&mut &words[..end]).is_none()));
    }
}
