//! Products and exact quotients.
//!
//! The last few variables index a dense *window* that fits the cache, and the others cut a polynomial into *slices*.
//! A heap visits the pairs of slices in descending order, as Johnson's method does with terms, so the inner loop is
//! one multiplication and one addition, and the result comes out sorted.

use std::collections::BinaryHeap;
use std::ops::Range;

use dashu_base::{BitTest, DivRem};
use dashu_int::IBig;

use super::poly::{bits, weight};
use super::{Layout, Monomial, Poly, PolyRing};
use crate::{Result, tuning};

/// The integers that sums of products are formed in.
trait Cell: Clone + Default + PartialEq + Into<IBig> {
    const BITS: usize;
    /// How many products of word-sized numbers take about a millisecond.
    const PATIENCE: usize;

    fn of(n: &IBig) -> Self;
    fn add_product(&mut self, a: &Self, b: &Self);
}

impl Cell for i128 {
    const BITS: usize = 126;
    const PATIENCE: usize = 1 << 19;

    #[inline]
    fn of(n: &IBig) -> Self {
        n.try_into().expect("the bits were counted")
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }
}

impl Cell for IBig {
    const BITS: usize = usize::MAX;
    const PATIENCE: usize = 1 << 6;

    fn of(n: &IBig) -> Self {
        n.clone()
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }
}

/// A polynomial as slices: the part of the monomial outside the window, and the range of its terms.
#[derive(Default)]
struct Sliced<C> {
    slices: Vec<(Monomial, Range<usize>)>,
    terms: Vec<(u32, C)>,
}

impl<C> Sliced<C> {
    fn push(&mut self, outer: Monomial, place: u32, c: C) {
        let end = self.terms.len();
        match self.slices.last_mut() {
            Some(last) if last.0 == outer => last.1.end += 1,
            _ => self.slices.push((outer, end..end + 1)),
        }
        self.terms.push((place, c));
    }

    fn slice(&self, i: usize) -> &[(u32, C)] {
        &self.terms[self.slices[i].1.clone()]
    }
}

/// One slice of the result, as it is summed.
struct Window<'a, C> {
    ring: &'a PolyRing<'a>,
    /// For each inner variable, its offset in a monomial, its offset in a place, and its mask there.
    fields: Vec<(usize, usize, u32)>,
    inner: Monomial,
    cells: Vec<C>,
    /// Which groups of cells may be nonzero.
    touched: Vec<bool>,
    live: Range<usize>,
    work: usize,
}

impl<'a, C: Cell> Window<'a, C> {
    const GROUP: usize = 8;

    /// For results that divide `envelope`, and cost so many `products`.
    fn new(ring: &'a PolyRing<'a>, envelope: Monomial, products: usize) -> Self {
        let (layout, room): (Layout, _) = (ring.layout, (products.bit_len() + 1).min(tuning::crossover(14, 3)));
        let (mut fields, mut inner, mut used) = (Vec::new(), 0, 0);
        for variable in (0..layout.count()).rev() {
            let width = layout.exponent(envelope, variable).bit_len();
            if used + width > room {
                break;
            }
            if width > 0 {
                fields.push((layout.offset(variable), used, (1 << width) - 1));
            }
            (inner, used) = (inner | layout.mask(variable), used + width);
        }
        let (cells, touched) = (vec![C::default(); 1 << used], vec![false; (1 << used) / Self::GROUP + 1]);
        Self { ring, fields, inner, cells, touched, live: 0..0, work: 0 }
    }

    #[inline]
    fn place(&self, monomial: Monomial) -> u32 {
        self.fields.iter().map(|&(from, to, mask)| ((monomial >> from) as u32 & mask) << to).sum()
    }

    fn slices(&self, a: &Poly) -> Sliced<C> {
        let mut sliced = Sliced { slices: Vec::new(), terms: Vec::with_capacity(a.len()) };
        a.0.iter().for_each(|(monomial, c)| sliced.push(monomial & !self.inner, self.place(*monomial), C::of(c)));
        sliced
    }

    fn add_product(&mut self, a: &[(u32, C)], b: &[(u32, C)]) -> Result<()> {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let Some(last) = short.last() else { return Ok(()) };
        let reach = (last.0 + long[long.len() - 1].0) as usize..(short[0].0 + long[0].0) as usize + 1;
        self.live = match self.live.is_empty() {
            true => reach,
            false => self.live.start.min(reach.start)..self.live.end.max(reach.end),
        };
        let (cells, touched) = (&mut self.cells[..], &mut self.touched[..]);
        for (i, x) in short {
            for (j, y) in long {
                let place = (i + j) as usize;
                cells[place].add_product(x, y);
                touched[place / Self::GROUP] = true;
            }
            self.work += long.len() + 16;
            if self.work > C::PATIENCE {
                self.work = 0;
                self.ring.control.checkpoint()?;
            }
        }
        Ok(())
    }

    /// Removes the highest term.
    #[inline]
    fn pop(&mut self) -> Option<(Monomial, IBig)> {
        while !self.live.is_empty() {
            let place = self.live.end - 1;
            if !self.touched[place / Self::GROUP] {
                self.live.end = place - place % Self::GROUP;
                continue;
            }
            self.live.end = place;
            self.touched[place / Self::GROUP] = !place.is_multiple_of(Self::GROUP);
            if self.cells[place] != C::default() {
                let c = self.ring.reduce(std::mem::take(&mut self.cells[place]).into());
                if !c.is_zero() {
                    let fields = self.fields.iter();
                    return Some((
                        fields.map(|&(to, from, mask)| u128::from((place >> from) as u32 & mask) << to).sum(),
                        c,
                    ));
                }
            }
        }
        None
    }
}

/// Why a division was given up.
enum Failure {
    Inexact,
    /// The cells are too narrow for the quotient.
    Overflow,
}

impl PolyRing<'_> {
    pub(crate) fn mul(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.dot(&[(a, b)])
    }

    /// The sum of the products.
    pub(crate) fn dot(&self, pairs: &[(&Poly, &Poly)]) -> Result<Poly> {
        let (mut envelope, mut products, mut summands, mut size) = (0, 0, 0, 0);
        for (a, b) in pairs {
            envelope = self.layout.lcm(envelope, self.layout.product(self.envelope(a), self.envelope(b))?);
            products += a.len() * b.len();
            summands += a.len().min(b.len());
            size = size.max(a.bits() + b.bits());
        }
        self.check_bits(size)?;
        if size < 1 << 10 && (summands <= pairs.len() || products < tuning::crossover(24, 0)) {
            let mut terms = Vec::with_capacity(products);
            for (a, b) in pairs {
                a.0.iter().for_each(|(m, x)| terms.extend(b.0.iter().map(|(n, y)| (m + n, x * y))));
            }
            return Ok(self.collect(terms));
        }
        match size + summands.bit_len() <= <i128 as Cell>::BITS {
            true => self.dot_in(Window::<i128>::new(self, envelope, products), pairs),
            false => self.dot_in(Window::<IBig>::new(self, envelope, products), pairs),
        }
    }

    fn dot_in<C: Cell>(&self, mut window: Window<C>, pairs: &[(&Poly, &Poly)]) -> Result<Poly> {
        let pairs = pairs.iter().map(|&(a, b)| if a.len() < b.len() { (a, b) } else { (b, a) });
        let pairs: Vec<_> = pairs.map(|(a, b)| (window.slices(a), window.slices(b))).collect();
        let mut heap = BinaryHeap::new();
        for (pair, (a, b)) in pairs.iter().enumerate() {
            heap.extend(a.slices.iter().enumerate().map(|(i, slice)| (slice.0 + b.slices[0].0, pair, i, 0)));
        }
        let (mut terms, mut size) = (Vec::new(), 0);
        while let Some((outer, pair, i, j)) = heap.pop() {
            let (a, b) = &pairs[pair];
            window.add_product(a.slice(i), b.slice(j))?;
            heap.extend(b.slices.get(j + 1).map(|next| (a.slices[i].0 + next.0, pair, i, j + 1)));
            if heap.peek().is_none_or(|next| next.0 != outer) {
                while let Some((inner, c)) = window.pop() {
                    size += weight(&c);
                    terms.push((outer | inner, c));
                }
                self.check_weight(size)?;
            }
        }
        Ok(Poly(terms))
    }

    /// `a / b`, if that is a polynomial over this ring; `b` is not zero.
    pub(crate) fn divide(&self, a: &Poly, b: &Poly) -> Result<Option<Poly>> {
        if a.is_zero() || b.is_one() {
            return Ok(Some(a.clone()));
        }
        let divides = |(m, x): &(Monomial, IBig), (n, y): &(Monomial, IBig)| {
            self.layout.divides(*m, *n) && (self.modulus().is_some() || x.is_one() || (y % x).is_zero())
        };
        if let [term] = b.terms() {
            return Ok(a.0.iter().all(|other| divides(term, other)).then(|| self.cancel(a, term.0, &term.1)));
        }
        if !divides(&b.0[0], &a.0[0]) || !divides(&b.0[b.len() - 1], &a.0[a.len() - 1]) {
            return Ok(None);
        }
        Ok(match self.divide_in::<i128>(a, b)? {
            Err(Failure::Overflow) => self.divide_in::<IBig>(a, b)?.ok(),
            outcome => outcome.ok(),
        })
    }

    fn divide_in<C: Cell>(&self, a: &Poly, b: &Poly) -> Result<Result<Poly, Failure>> {
        let (layout, envelope, divisor_envelope) = (self.layout, self.envelope(a), self.envelope(b));
        if !layout.divides(divisor_envelope, envelope) {
            return Ok(Err(Failure::Inexact));
        }
        let Some(room) = C::BITS.checked_sub(b.bits() + b.len().bit_len()).filter(|_| a.bits() <= C::BITS) else {
            return Ok(Err(Failure::Overflow));
        };
        let mut window = Window::<C>::new(self, envelope, a.len() * b.len());
        let (dividend, divisor, one) = (window.slices(a), window.slices(b), [(0, C::of(&IBig::ONE))]);
        let (leading, inverse) = (&b.0[0], self.inverse(&b.0[0].1));
        // `negated` is minus the quotient, which the window needs since it only adds.
        let (mut terms, mut size, mut negated, mut next) = (Vec::new(), 0, Sliced::<C>::default(), 0);
        let mut heap = BinaryHeap::<(Monomial, usize, usize)>::new();
        while let Some(outer) = dividend.slices.get(next).map(|slice| slice.0).max(heap.peek().map(|top| top.0)) {
            if dividend.slices.get(next).is_some_and(|slice| slice.0 == outer) {
                window.add_product(&one, dividend.slice(next))?;
                next += 1;
            }
            while let Some(&(_, i, j)) = heap.peek().filter(|top| top.0 == outer) {
                heap.pop();
                window.add_product(negated.slice(i), divisor.slice(j))?;
                heap.extend(divisor.slices.get(j + 1).map(|slice| (negated.slices[i].0 + slice.0, i, j + 1)));
            }
            let known = negated.slices.len();
            while let Some((inner, c)) = window.pop() {
                let (c, rest) = match &inverse {
                    Some(inverse) => (self.reduce(c * inverse), IBig::ZERO),
                    None => c.div_rem(&leading.1),
                };
                let monomial = (outer | inner).wrapping_sub(leading.0);
                let fits =
                    layout.divides(leading.0, outer | inner) && layout.divides(monomial, envelope - divisor_envelope);
                if !fits || !rest.is_zero() {
                    return Ok(Err(Failure::Inexact));
                }
                if bits(&c) > room {
                    return Ok(Err(Failure::Overflow));
                }
                negated.push(monomial & !window.inner, window.place(monomial), C::of(&-&c));
                window.add_product(&negated.terms[terms.len()..], &divisor.slice(0)[1..])?;
                size += weight(&c);
                terms.push((monomial, c));
            }
            self.check_weight(size)?;
            heap.extend(negated.slices.get(known).zip(divisor.slices.get(1)).map(|(q, d)| (q.0 + d.0, known, 1)));
        }
        Ok(Ok(Poly(terms)))
    }
}
