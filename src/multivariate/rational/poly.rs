//! Sparse polynomials, and the operations that go term by term.

use std::cmp::Reverse;
use std::sync::OnceLock;

use dashu_base::{BitTest, ExtendedGcd, Gcd, RemEuclid, Sign};
use dashu_int::{IBig, UBig};

use super::{Layout, Monomial};
use crate::{Control, Field, Limit, Result, parallel, tuning};

/// Terms in descending lexicographic order. Coefficients are not zero, and in GF(p) lie below p.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Poly(pub(super) Vec<(Monomial, IBig)>);

impl Poly {
    pub(crate) fn zero() -> Self {
        Self(Vec::new())
    }

    pub(crate) fn one() -> Self {
        Self(vec![(0, IBig::ONE)])
    }

    /// The terms descend, and their coefficients are reduced and not zero.
    pub(crate) fn of_sorted(terms: Vec<(Monomial, IBig)>) -> Self {
        Self(terms)
    }

    /// Replaces each monomial by another, such that they stay distinct.
    pub(crate) fn rename(&mut self, mut change: impl FnMut(Monomial) -> Monomial) {
        self.0.iter_mut().for_each(|term| term.0 = change(term.0));
        sort(&mut self.0);
    }

    pub(crate) fn terms(&self) -> &[(Monomial, IBig)] {
        &self.0
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.as_constant().is_some_and(IBig::is_one)
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.0.first().is_none_or(|term| term.0 == 0)
    }

    /// The value of a constant that is not zero.
    pub(crate) fn as_constant(&self) -> Option<&IBig> {
        self.0.first().filter(|term| term.0 == 0).map(|term| &term.1)
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.0.first().is_some_and(|term| term.1.sign() == Sign::Negative)
    }

    /// The size of the greatest coefficient.
    pub(crate) fn bits(&self) -> usize {
        self.0.iter().map(|term| bits(&term.1)).max().unwrap_or(0)
    }

    /// Roughly the memory that it takes, in units of one term with a small coefficient.
    pub(crate) fn weight(&self) -> usize {
        self.0.iter().map(|term| weight(&term.1)).sum()
    }
}

/// The stable sort merges runs that are already in order.
fn sort(terms: &mut [(Monomial, IBig)]) {
    terms.sort_by_key(|term| Reverse(term.0));
}

#[inline]
pub(super) fn bits(n: &IBig) -> usize {
    let words = n.as_sign_words().1;
    words.last().map_or(0, |top| (words.len() - 1) * 8 * size_of_val(top) + top.bit_len())
}

#[inline]
pub(super) fn weight(n: &IBig) -> usize {
    1 + size_of_val(n.as_sign_words().1) / size_of::<(Monomial, IBig)>()
}

/// Polynomials in so many variables over ZZ or GF(p), for the length of one call.
pub(crate) struct PolyRing<'a> {
    pub(crate) layout: Layout,
    pub(crate) control: &'a Control,
    modulus: Option<IBig>,
    /// Where gcds are interpolated in characteristic p.
    pub(super) evaluation_field: OnceLock<Field>,
}

impl<'a> PolyRing<'a> {
    pub(crate) fn new(count: usize, characteristic: &UBig, control: &'a Control) -> Self {
        Self::of_layout(Layout::new(count), characteristic, control)
    }

    pub(crate) fn of_layout(layout: Layout, characteristic: &UBig, control: &'a Control) -> Self {
        let modulus = (!characteristic.is_zero()).then(|| characteristic.clone().into());
        Self { layout, control, modulus, evaluation_field: OnceLock::new() }
    }

    pub(crate) fn modulus(&self) -> Option<&IBig> {
        self.modulus.as_ref()
    }

    #[inline]
    pub(super) fn reduce(&self, n: IBig) -> IBig {
        match &self.modulus {
            Some(p) => n.rem_euclid(p).into(),
            None => n,
        }
    }

    pub(super) fn check_weight(&self, weight: usize) -> Result<()> {
        self.control.check(Limit::Expansion, weight, "the size of a coefficient")
    }

    /// Stricter than for other numbers, since the gcd of two integers takes quadratic time and cannot be interrupted.
    pub(crate) fn check_bits(&self, bits: usize) -> Result<()> {
        self.control.check(Limit::NumberBits, 32 * bits, "32 times the bits of a number in a coefficient")
    }

    pub(crate) fn constant(&self, value: IBig) -> Poly {
        self.keep([(0, value)])
    }

    pub(crate) fn variable(&self, variable: usize) -> Poly {
        Poly(vec![(self.layout.power(variable, 1), IBig::ONE)])
    }

    /// The sum of terms in any order.
    pub(crate) fn collect(&self, mut terms: Vec<(Monomial, IBig)>) -> Poly {
        sort(&mut terms);
        terms.dedup_by(|later, earlier| {
            let alike = later.0 == earlier.0;
            if alike {
                earlier.1 += &later.1;
            }
            alike
        });
        self.keep(terms)
    }

    /// The terms, already in order, that do not vanish.
    pub(super) fn keep(&self, terms: impl IntoIterator<Item = (Monomial, IBig)>) -> Poly {
        let terms = terms.into_iter();
        let mut kept = Vec::with_capacity(terms.size_hint().0);
        kept.extend(terms.map(|(monomial, c)| (monomial, self.reduce(c))).filter(|term| !term.1.is_zero()));
        Poly(kept)
    }

    pub(crate) fn add(&self, a: &Poly, b: &Poly) -> Poly {
        self.collect([a.terms(), b.terms()].concat())
    }

    pub(crate) fn neg(&self, a: &Poly) -> Poly {
        self.keep(a.0.iter().map(|(monomial, c)| (*monomial, -c)))
    }

    pub(crate) fn scale(&self, a: &Poly, factor: &IBig) -> Poly {
        self.keep(a.0.iter().map(|(monomial, c)| (*monomial, c * factor)))
    }

    /// The least common multiple of the monomials.
    pub(crate) fn envelope(&self, a: &Poly) -> Monomial {
        a.0.iter().fold(0, |lcm, term| self.layout.lcm(lcm, term.0))
    }

    pub(crate) fn degrees(&self, a: &Poly) -> Vec<u32> {
        self.layout.exponents(self.envelope(a)).collect()
    }

    /// The constant by which `a`, which is not zero, differs from its primitive and positive, or monic, associate.
    pub(super) fn unit(&self, a: &Poly) -> IBig {
        let leading = &a.0[0].1;
        if self.modulus.is_some() {
            return leading.clone();
        }
        let mut content = leading.gcd(&a.0[a.len() - 1].1);
        for (_, c) in &a.0[1..] {
            if content.is_one() {
                break;
            }
            content = content.as_ibig().gcd(c);
        }
        IBig::from_parts(leading.sign(), content)
    }

    /// The inverse in GF(p); over ZZ there is none to take.
    pub(super) fn inverse(&self, n: &IBig) -> Option<IBig> {
        self.modulus().map(|p| if n.is_one() { IBig::ONE } else { self.reduce(n.gcd_ext(p).1) })
    }

    /// `a` over a term that is known to divide it.
    pub(super) fn cancel(&self, a: &Poly, monomial: Monomial, c: &IBig) -> Poly {
        let terms = a.0.iter().map(|term| (term.0 - monomial, &term.1));
        if c.is_one() {
            return Poly(terms.map(|(monomial, n)| (monomial, n.clone())).collect());
        }
        match self.inverse(c) {
            Some(inverse) => self.keep(terms.map(|(monomial, n)| (monomial, n * &inverse))),
            None => Poly(terms.map(|(monomial, n)| (monomial, n / c)).collect()),
        }
    }

    pub(super) fn primitive(&self, a: &Poly) -> Poly {
        self.cancel(a, 0, &self.unit(a))
    }

    /// The coefficients of `a` as a polynomial in the variables under `mask`, the leading one first.
    pub(super) fn coefficients(&self, a: &Poly, mask: Monomial) -> Vec<Poly> {
        let terms = sorted_by_part(a, mask);
        let runs = terms.chunk_by(|a, b| a.0 & mask == b.0 & mask);
        runs.map(|run| Poly(run.iter().map(|term| (term.0 & !mask, term.1.clone())).collect())).collect()
    }

    pub(super) fn derivative(&self, a: &Poly, variable: usize) -> Poly {
        let (layout, step) = (self.layout, self.layout.power(variable, 1));
        let terms = a.0.iter().filter(|term| layout.exponent(term.0, variable) > 0);
        self.keep(terms.map(|(monomial, c)| (monomial - step, c * layout.exponent(*monomial, variable))))
    }

    /// `a` with `by[i]` added to variable `i`.
    pub(crate) fn shift(&self, a: &Poly, by: &[i32]) -> Result<Poly> {
        let envelope = self.envelope(a);
        let mut shifted = None;
        for (variable, &step) in by.iter().enumerate() {
            if step != 0 && self.layout.exponent(envelope, variable) > 0 {
                shifted = Some(self.shift_one(shifted.as_ref().unwrap_or(a), variable, step)?);
            }
        }
        Ok(shifted.unwrap_or_else(|| a.clone()))
    }

    /// Horner's scheme, on each set of terms that differ in this variable alone.
    fn shift_one(&self, a: &Poly, variable: usize, step: i32) -> Result<Poly> {
        let (layout, others, step) = (self.layout, !self.layout.mask(variable), IBig::from(step));
        let (mut terms, mut dense, mut size) = (Vec::with_capacity(a.len()), Vec::new(), 0);
        for (count, run) in sorted_by_part(a, others).chunk_by(|a, b| a.0 & others == b.0 & others).enumerate() {
            let degree = layout.exponent(run[0].0, variable) as usize;
            if self.modulus.is_none() {
                self.check_weight(degree * degree * bits(&step) / (8 * size_of::<(Monomial, IBig)>()))?;
            }
            dense.resize(degree + 1, IBig::ZERO);
            run.iter().for_each(|term| dense[layout.exponent(term.0, variable) as usize] = term.1.clone());
            for low in 0..degree {
                if degree > 64 || count % 256 == 255 {
                    self.control.checkpoint()?;
                }
                for i in (low..degree).rev() {
                    let sum = if step.is_one() { &dense[i] + &dense[i + 1] } else { &dense[i] + &dense[i + 1] * &step };
                    dense[i] = self.reduce(sum);
                }
            }
            size += dense.iter().map(weight).sum::<usize>();
            self.check_weight(size)?;
            terms.extend(dense.drain(..).zip(0..).map(|(c, i)| (run[0].0 & others | layout.power(variable, i), c)));
        }
        terms.sort_unstable_by_key(|term| Reverse(term.0));
        Ok(self.keep(terms))
    }
}

/// `work(0)` to `work(count - 1)`, side by side if `size`, the number of terms that they go through, is worth it.
pub(crate) fn spread<T: Send>(count: usize, size: usize, work: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
    match size < tuning::crossover(400, 0) {
        true => (0..count).map(work).collect(),
        false => parallel::map(count, work).into_iter().collect(),
    }
}

/// The terms in descending order of their part under `mask`, and otherwise as they were.
fn sorted_by_part(a: &Poly, mask: Monomial) -> Vec<&(Monomial, IBig)> {
    let mut terms: Vec<_> = a.0.iter().collect();
    terms.sort_by_key(|term| Reverse(term.0 & mask));
    terms
}
