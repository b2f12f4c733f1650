//! The order in which recurrences in one index are applied, forwards or backwards.
//!
//! At *time* t, each function gains its value at the index `step * (t - delay)`, and each equation is taken at the
//! index where it first holds such a value. Delays let `b(n) = a(n+1)` wait for `a`.

use dashu_int::IBig;

use super::problem::{Equation, Problem, Unknown};
use crate::Result;
use crate::multivariate::rational::{Poly, PolyRing};

pub(super) struct Schedule {
    /// 1 or -1.
    pub(super) step: i64,
    /// For each function.
    pub(super) delays: Vec<i64>,
    /// For each equation: its time, less `step` times its index.
    anchors: Vec<i64>,
    /// For each function: by how many steps, at least one, an equation looks back at it.
    pub(super) depths: Vec<usize>,
}

fn shift(unknown: &Unknown) -> i64 {
    i64::try_from(&unknown.arguments[0].offset).expect("shifts are bounded")
}

impl Schedule {
    pub(super) fn new(problem: &Problem, step: i64, ring: &PolyRing) -> Result<Self> {
        let functions = problem.names.functions.len();
        let mut schedule = Self { step, delays: vec![0; functions], anchors: Vec::new(), depths: Vec::new() };
        for round in 0.. {
            ring.control.checkpoint()?;
            let anchor = |equation: &Equation| equation.unknowns().map(|unknown| schedule.lead(unknown)).max();
            schedule.anchors = problem.recurrences.iter().map(|equation| anchor(equation).unwrap_or(0)).collect();
            schedule.depths = vec![1; functions];
            let mut least_lags = vec![usize::MAX; functions];
            for (number, equation) in problem.recurrences.iter().enumerate() {
                for unknown in equation.unknowns() {
                    let lag = schedule.lag(number, unknown);
                    least_lags[unknown.function] = least_lags[unknown.function].min(lag);
                    schedule.depths[unknown.function] = schedule.depths[unknown.function].max(lag);
                }
            }
            // A function that no equation holds at its own time is delayed until one does.
            match least_lags.iter().position(|&lag| lag > 0 && lag < usize::MAX).filter(|_| round < functions) {
                Some(function) => schedule.delays[function] += least_lags[function] as i64,
                None => break,
            }
        }
        Ok(schedule)
    }

    fn lead(&self, unknown: &Unknown) -> i64 {
        self.step * shift(unknown) + self.delays[unknown.function]
    }

    /// How long before its equation an unknown gained its value.
    pub(super) fn lag(&self, equation: usize, unknown: &Unknown) -> usize {
        (self.anchors[equation] - self.lead(unknown)) as usize
    }

    pub(super) fn time_of_value(&self, function: usize, index: &IBig) -> IBig {
        index * self.step + self.delays[function]
    }

    pub(super) fn index_of_value(&self, function: usize, time: IBig) -> IBig {
        (time - self.delays[function]) * self.step
    }

    pub(super) fn time_of_equation(&self, equation: usize, index: &IBig) -> IBig {
        index * self.step + self.anchors[equation]
    }

    pub(super) fn index_of_equation(&self, equation: usize, time: &IBig) -> IBig {
        (time - self.anchors[equation]) * self.step
    }

    /// A polynomial in an equation's index, as one in the time.
    pub(super) fn in_time(&self, equation: usize, a: &Poly, ring: &PolyRing) -> Result<Poly> {
        let sign = |monomial| if ring.layout.exponent(monomial, 0) % 2 == 1 { self.step } else { 1 };
        let mirrored = ring.collect(a.terms().iter().map(|(monomial, c)| (*monomial, c * sign(*monomial))).collect());
        let by =
            i32::try_from(-self.anchors[equation]).map_err(|_| crate::Error::limit("the shifts are too far apart"))?;
        ring.shift(&mirrored, &[by])
    }
}
