//! Lattices of integer vectors: reduced bases, and the integer solutions of linear equations.
//!
//! Floats only steer the reduction. Every step on the rows is exact and unimodular, so the lattice never changes.
//! The crates for this need GMP, nightly Rust or integers of their own, and none can be interrupted.

mod heights;
mod reduction;
mod row;

use dashu_base::ExtendedGcd;
use dashu_int::IBig;

pub(crate) use heights::least_heights;
pub(crate) use reduction::reduce;

use crate::{Control, Result};

pub(crate) fn dot(a: &[IBig], b: &[IBig]) -> IBig {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The unit vectors times `scale`.
pub(crate) fn diagonal(size: usize, scale: usize) -> Vec<Vec<IBig>> {
    (0..size).map(|i| (0..size).map(|j| IBig::from(if i == j { scale } else { 0 })).collect()).collect()
}

/// A reduced basis of all the integer x with `equation . x = 0` for every equation.
#[allow(dead_code)]
pub(crate) fn integer_kernel(equations: &[Vec<IBig>], unknowns: usize, control: &Control) -> Result<Vec<Vec<IBig>>> {
    let mut basis = diagonal(unknowns, 1);
    equations.iter().try_for_each(|equation| restrict(&mut basis, equation, control))?;
    Ok(basis)
}

/// Cuts a basis down to a reduced one of the x in its lattice with `equation . x = 0`.
pub(crate) fn restrict(basis: &mut Vec<Vec<IBig>>, equation: &[IBig], control: &Control) -> Result<()> {
    let combination = |s: &IBig, a: &[IBig], t: &IBig, b: &[IBig]| -> Vec<IBig> {
        a.iter().zip(b).map(|(a, b)| s * a + t * b).collect()
    };
    // The pivot's value is the gcd of the values so far. With the solutions it spans the rows so far.
    let mut pivot: Option<(Vec<IBig>, IBig)> = None;
    for row in std::mem::take(basis) {
        control.checkpoint()?;
        let value = dot(&row, equation);
        match &mut pivot {
            _ if value.is_zero() => basis.push(row),
            None => pivot = Some((row, value)),
            Some((pivot, common)) if (&value % &*common).is_zero() => {
                basis.push(combination(&IBig::ONE, &row, &-(value / &*common), pivot));
            }
            Some((pivot, common)) => {
                let (gcd, s, t) = (&*common).gcd_ext(&value);
                let gcd = IBig::from(gcd);
                basis.push(combination(&(&*common / &gcd), &row, &-(value / &gcd), pivot));
                *pivot = combination(&s, pivot, &t, &row);
                *common = gcd;
            }
        }
    }
    reduce(basis, control)
}
