//! Periods over QQ: solved modulo primes, and verified exactly.

use std::borrow::Cow;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::shifts::{Arrays, Shifts};
use super::solver::{Periodic, Solver};
use super::torus::{Convolver, Torus};
use crate::field::{Arithmetic, Ratio, Rationals, SmallPrime, clear_denominators};
use crate::kernel::{self, Relations};
use crate::modular::{self, Primes};
use crate::univariate::Convolution;
use crate::{Result, Term};

impl Solver<'_, Rationals> {
    pub(super) fn lifted_relations(&self) -> Result<Relations<Rationals>> {
        let image = |field: &SmallPrime| self.reduced(field).map(|solver| solver.relations()).transpose();
        let hold = |relations: &Relations<_>| {
            self.vectors.iter().try_fold(true, |all, vector| Ok(all && self.satisfies(vector, relations)?))
        };
        kernel::lift(self.order.variables(), &image, &hold, self.control)
    }

    /// The complexity modulo a prime is a lower bound, so it settles the matter if it is the greatest possible.
    pub(super) fn lifted_complexity(&self) -> Result<usize> {
        let terms =
            self.common_periods().map(|periods| periods.into_iter().fold(self.components(), usize::saturating_mul));
        let greatest = self.shift_count().min(terms.unwrap_or(usize::MAX));
        let field = Primes::new(self.control).draw();
        match self.reduced(&field).map(|solver| solver.complexity()).transpose()? {
            Some(complexity) if complexity == greatest => Ok(complexity),
            _ => Ok(self.lifted_relations()?.staircase.len()),
        }
    }

    fn reduced<'b>(&'b self, field: &'b SmallPrime) -> Option<Solver<'b, SmallPrime>> {
        let reduce = |vector: &'b Periodic<_>| {
            let components = vector.components.iter().map(|entries| modular::reduce(field, entries).map(Cow::Owned));
            Some(Periodic { periods: vector.periods, components: components.collect::<Option<_>>()? })
        };
        let vectors = self.vectors.iter().map(reduce).collect::<Option<_>>()?;
        Some(Solver { field, order: self.order, control: self.control, vectors })
    }

    /// Whether every relation holds at every shift of a vector.
    fn satisfies(&self, vector: &Periodic<Ratio>, relations: &Relations<Rationals>) -> Result<bool> {
        let (field, one) = (&Rationals, Term::one(self.order.variables(), 0));
        let torus = Torus::new(vector.periods, None);
        let (size, mut entries) = (torus.size(), vector.tiled(&torus));
        // With many short axes, a product is longer than the matrix of shifts is wide.
        if Convolver::length(&torus) > 64 * size {
            let shifts = Shifts::all(vec![Arrays::new(&torus, &entries)]);
            return relations.vanish_under(field, &mut |terms| Ok(shifts.images(terms)), self.control);
        }
        entries.chunks_mut(size).for_each(<[_]>::reverse);
        let (convolver, reversed) = (Convolver::new(&torus), clear_denominators(&entries).0);
        for (i, leader) in relations.leaders.iter().enumerate() {
            let (form, mut wrapped) = (relations.forms.row(i), vec![Ratio::ZERO; reversed.len()]);
            for (term, c) in relations.staircase.iter().zip(form.iter()).chain([(leader, &-Ratio::ONE)]) {
                let entry = &mut wrapped[term.component() * size + torus.position(term, &one)];
                *entry = &*entry + c;
            }
            if !self.is_zero_product(&convolver, size, &clear_denominators(&wrapped).0, &reversed)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the products of the components add up to zero. They do if they do modulo primes whose product is above
    /// any entry that the sum could have.
    fn is_zero_product(&self, convolver: &Convolver, size: usize, a: &[IBig], b: &[IBig]) -> Result<bool> {
        let bits = |numbers: &[IBig]| numbers.iter().map(|n| n.unsigned_abs().bit_len()).max().unwrap_or(0);
        let bound = if bits(a) == 0 { 0 } else { bits(a) + bits(b) + a.len().ilog2() as usize + 1 };
        let mut primes = Primes::new(self.control);
        for _ in 0..bound.div_ceil(Primes::BITS) {
            self.control.checkpoint()?;
            let field = &primes.draw();
            let [a, b] = [a, b].map(|numbers| numbers.iter().map(|n| field.integer(n)).collect::<Vec<_>>());
            let (mut sum, multiplier) = (vec![0; size], field.multiplier(1));
            for (a, b) in a.chunks(size).zip(b.chunks(size)) {
                field.add_scaled(&mut sum, &1, &convolver.mul(field, &multiplier, [a, b], self.control)?);
            }
            if sum.iter().any(|&entry| entry != 0) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
