//! The group of shifts of a period, and its algebra k[x_1..x_d]/(x_i^n_i - 1), whose elements are flat arrays.

use crate::multivariate::OrderKind;
use crate::sort::Arrange;
use crate::tuning::crossover;
use crate::univariate::{self, Convolution, Multiplier};
use crate::{Control, Order, Result, Term};

/// A box of exponents, with the variables permuted so that the last axis, which runs fastest, suits the method.
/// The last axis is called y and the one before it x. A *plane* is a slice in which only those two vary.
#[derive(Clone)]
pub(super) struct Torus {
    /// The variable of each axis.
    pub(super) axes: Vec<usize>,
    pub(super) lengths: Vec<usize>,
}

impl Torus {
    /// Longer axes come later, unless a lexicographic order asks for its own sequence and that costs little.
    pub(super) fn new(periods: &[usize], order: Option<&Order>) -> Self {
        let mut axes: Vec<usize> = (0..periods.len()).collect();
        axes.arrange_by_key(|&variable| periods[variable]);
        let plane = |axes: &[usize]| axes.iter().rev().take(2).map(|&variable| periods[variable]).collect::<Vec<_>>();
        if let Some(Order { kind: OrderKind::Lex, precedence }) = order
            && plane(precedence).iter().zip(plane(&axes)).all(|(own, longest)| longest / 8 <= *own)
        {
            axes.clone_from(precedence);
        }
        Self { lengths: axes.iter().map(|&variable| periods[variable]).collect(), axes }
    }

    pub(super) fn size(&self) -> usize {
        self.lengths.iter().product()
    }

    /// The length along y.
    pub(super) fn width(&self) -> usize {
        self.lengths[self.lengths.len() - 1]
    }

    /// The length along x.
    pub(super) fn height(&self) -> usize {
        self.lengths.iter().nth_back(1).map_or(1, |&length| length)
    }

    pub(super) fn planes(&self) -> usize {
        self.size() / (self.height() * self.width())
    }

    /// The term at a flat position; positions past the first box are in later components.
    pub(super) fn term(&self, mut position: usize) -> Term {
        let mut term = Term::one(self.axes.len(), 0);
        for (&variable, &length) in self.axes.iter().zip(&self.lengths).rev() {
            (term.exponents[variable], position) = ((position % length) as u32, position / length);
        }
        term.component = position as u32;
        term
    }

    /// The flat position of the product of two monomials.
    pub(super) fn position(&self, a: &Term, b: &Term) -> usize {
        self.axes.iter().zip(&self.lengths).fold(0, |position, (&variable, &length)| {
            position * length + ((a.exponents[variable] + b.exponents[variable]) % length as u32) as usize
        })
    }

    /// For each flat position, the sum over the axes of `offset(axis, index)`.
    pub(super) fn offsets(&self, offset: impl Fn(usize, usize) -> usize) -> Vec<usize> {
        self.lengths.iter().enumerate().fold(vec![0], |starts, (axis, &length)| {
            let steps: Vec<usize> = (0..length).map(|index| offset(axis, index)).collect();
            let mut offsets = Vec::with_capacity(starts.len() * length);
            starts.iter().for_each(|start| offsets.extend(steps.iter().map(|step| start + step)));
            offsets
        })
    }

    /// Repeats one period, given in the variables' own sequence, over this box.
    pub(super) fn tiled<E: Clone>(&self, periods: &[usize], entries: &[E]) -> Vec<E> {
        let (strides, axes) = (strides(periods), &self.axes);
        let offsets = self.offsets(|axis, index| index % periods[axes[axis]] * strides[axes[axis]]);
        offsets.into_iter().map(|offset| entries[offset].clone()).collect()
    }

    /// With every factor `prime` taken out of the periods.
    pub(super) fn without(&self, prime: usize) -> Self {
        let mut smaller = self.clone();
        for length in &mut smaller.lengths {
            while length.is_multiple_of(prime) {
                *length /= prime;
            }
        }
        smaller
    }

    /// The image of an array in the algebra of a torus whose periods divide these.
    pub(super) fn wrapped<F: Convolution>(&self, field: &F, array: &[F::Element], to: &Self) -> Vec<F::Element> {
        let (strides, mut sums) = (strides(&to.lengths), vec![field.zero(); to.size()]);
        for (at, entry) in self.offsets(|axis, index| index % to.lengths[axis] * strides[axis]).into_iter().zip(array) {
            sums[at] = field.add(&sums[at], entry);
        }
        sums
    }

    /// The array whose entry at each index is that of `entries` at `source(axis, index)`, modulo the periods.
    pub(super) fn moved<E: Clone>(&self, entries: &[E], source: impl Fn(usize, usize) -> usize) -> Vec<E> {
        let strides = strides(&self.lengths);
        let offsets = self.offsets(|axis, index| source(axis, index) % self.lengths[axis] * strides[axis]);
        offsets.into_iter().map(|offset| entries[offset].clone()).collect()
    }
}

pub(super) fn strides(lengths: &[usize]) -> Vec<usize> {
    (1..=lengths.len()).map(|next| lengths[next..].iter().product()).collect()
}

/// Products in the algebra of a torus, by Kronecker's substitution.
pub(super) struct Convolver {
    /// Where each position goes in a box with room for a product.
    spread: Vec<usize>,
    /// Where each position of that box wraps to.
    wrapped: Vec<usize>,
    /// The length of a cyclic product that wraps the first axis by itself.
    cycle: usize,
}

impl Convolver {
    /// The length of the univariate product that stands for one product.
    pub(super) fn length(torus: &Torus) -> usize {
        torus.lengths.iter().fold(1, |size, length| size.saturating_mul(2 * length - 1))
    }

    /// Whether a product fits in memory, and is not mostly padding, as it is with many short axes.
    pub(super) fn is_practical(torus: &Torus) -> bool {
        Self::length(torus) <= (64 * torus.size()).min(1 << 24)
    }

    pub(super) fn new(torus: &Torus) -> Self {
        // One spare place keeps a power of two one, which suits a transform.
        let padded = |&length: &usize| 2 * length - usize::from(length < crossover(32, 2) || !length.is_power_of_two());
        let room = Torus { lengths: torus.lengths.iter().map(padded).collect(), ..torus.clone() };
        let (narrow, wide) = (strides(&torus.lengths), strides(&room.lengths));
        Self {
            spread: torus.offsets(|axis, index| index * wide[axis]),
            wrapped: room.offsets(|axis, index| index % torus.lengths[axis] * narrow[axis]),
            cycle: torus.lengths[0] * wide[0],
        }
    }

    pub(super) fn mul<F: Convolution>(
        &self,
        field: &F,
        multiplier: &Multiplier<F::Element>,
        factors: [&[F::Element]; 2],
        control: &Control,
    ) -> Result<Vec<F::Element>> {
        let spread = |entries: &[F::Element]| {
            let mut spread = vec![field.zero(); self.spread[self.spread.len() - 1] + 1];
            self.spread.iter().zip(entries).for_each(|(&at, entry)| spread[at] = entry.clone());
            spread
        };
        let cycle = self.cycle;
        let cyclic =
            multiplier.transform(cycle).filter(|transform| transform.is_cyclic() && transform.capacity(cycle) == cycle);
        let long = if let Some(transform) = cyclic {
            let forward = |entries| control.checkpoint().map(|()| transform.forward(&spread(entries), cycle));
            let first = forward(factors[0])?;
            let second = (!std::ptr::eq(factors[0], factors[1])).then(|| forward(factors[1])).transpose()?;
            transform.inverse(&[(&first, second.as_ref().unwrap_or(&first))], cycle, 0..cycle)
        } else {
            let [a, b] =
                factors.map(|entries| univariate::PolynomialMatrix::new(1, vec![univariate::trimmed(spread(entries))]));
            a.mul(&b, multiplier, control)?.into_entries().remove(0)
        };
        let mut product = vec![field.zero(); self.spread.len()];
        self.wrapped.iter().zip(long).for_each(|(&at, entry)| product[at] = field.add(&product[at], &entry));
        Ok(product)
    }
}
