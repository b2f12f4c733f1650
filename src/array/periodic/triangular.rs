//! The relations of arrays on one torus, in triangular form.
//!
//! Reverse an array s. Then x^a s holds the entries that x^a reaches from every shift, so f is a relation when f s = 0.
//! In the module that the rows (s, 1) generate, the chains of the first blocks count the independent shifts and say
//! which they are. The chains of the last blocks are a lexicographic Gröbner basis of the relations.

use super::complement::{Powers, one_minus};
use super::euclid::{Euclid, Pivot};
use super::fourier::Fourier;
use super::shifts::{Arrays, Shifts};
use super::torus::{Convolver, Torus};
use crate::matrix::{Linear, Matrix};
use crate::tuning::crossover;
use crate::univariate::Convolution;
use crate::{Control, Result};

pub(super) struct Triangular<F: Linear> {
    /// As many shifts as the linear complexity, which tell the relations from all other polynomials.
    pub(super) shifts: Shifts<F>,
    /// The chains of the relations, from the last plane of the last component down. Empty unless asked for.
    pub(super) chains: Vec<Vec<Pivot<F>>>,
}

/// For each power of x, how many powers of y lead nothing in the chain.
pub(super) fn widths<'a, F: Linear>(torus: &Torus, chain: &'a [Pivot<F>]) -> impl Iterator<Item = usize> + use<'a, F> {
    let width = torus.width();
    let pivot = |degree: usize| chain.iter().rfind(|pivot| pivot.degree() <= degree);
    (0..torus.height()).map(move |degree| pivot(degree).map_or(width, |pivot| pivot.divisor.len() - 1))
}

impl<F: Linear + Convolution> Triangular<F> {
    /// Each vector holds its components one after another.
    pub(super) fn new(
        field: &F,
        torus: &Torus,
        vectors: &[Vec<F::Element>],
        with_relations: bool,
        control: &Control,
    ) -> Result<Self> {
        let is_ideal = vectors[0].len() == torus.size();
        if is_ideal && let Some(fourier) = Fourier::new(field, torus, control) {
            return Self::of_complement(field, torus, fourier.complement(vectors)?, control);
        }
        let powers = Powers::new(field, torus).filter(|_| is_ideal && Convolver::is_practical(torus));
        // Euclid's algorithm ends early on a low complexity, so it gets a share of the time that the powers would take.
        let lines = || Convolver::length(torus) / torus.width() * (1 + 8 * F::BLOCK / torus.width());
        let budget =
            powers.as_ref().map_or(usize::MAX, |powers| crossover(vectors.len() * powers.products() * lines() / 8, 12));
        if let Some(found) = Self::by_euclid(field, torus, vectors, with_relations, budget, control)? {
            return Ok(found);
        }
        let complement = powers.expect("only the powers set a budget").complement(field, vectors, control)?;
        Self::of_complement(field, torus, complement, control)
    }

    /// From the idempotent whose reversed shifts span the relations.
    fn of_complement(field: &F, torus: &Torus, complement: Vec<F::Element>, control: &Control) -> Result<Self> {
        let mut generators = generators(field, torus, std::slice::from_ref(&complement), false, control)?;
        let chains = all_chains(&mut Euclid::new(field, torus, torus.planes(), control), &mut generators)?;
        // One array has the same relations as all, and its matrix of shifts is symmetric, so the staircase serves.
        let widths = chains.iter().rev().flat_map(|chain| widths(torus, chain));
        let windows = widths.enumerate().map(|(line, count)| (0, line, count));
        let shifts = Shifts::new(vec![Arrays::new(torus, &one_minus(field, &complement))], windows);
        Ok(Self { shifts, chains })
    }

    fn by_euclid(
        field: &F,
        torus: &Torus,
        vectors: &[Vec<F::Element>],
        with_relations: bool,
        budget: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let mut generators = generators(field, torus, vectors, with_relations, control)?;
        let mut euclid = Euclid::new(field, torus, generators[0].rows() / torus.height(), control);
        euclid.budget = budget;
        let mut windows = Vec::new();
        for (vector, plane) in
            (0..vectors.len()).flat_map(|vector| (0..torus.planes()).map(move |plane| (vector, plane)))
        {
            let Some(chain) = euclid.next_chain(&mut generators)? else { return Ok(None) };
            let lines = (plane * torus.height()..(plane + 1) * torus.height()).rev();
            windows.extend(lines.zip(widths(torus, &chain)).map(|(line, width)| (vector, line, torus.width() - width)));
        }
        let arrays = vectors.iter().map(|entries| Arrays::new(torus, entries)).collect();
        Ok(Some(Self { shifts: Shifts::new(arrays, windows), chains: all_chains(&mut euclid, &mut generators)? }))
    }
}

fn all_chains<F: Linear + Convolution>(
    euclid: &mut Euclid<F>,
    generators: &mut Vec<Matrix<F>>,
) -> Result<Vec<Vec<Pivot<F>>>> {
    euclid.budget = usize::MAX;
    (0..euclid.blocks).map(|_| Ok(euclid.next_chain(generators)?.expect("there is no budget"))).collect()
}

/// For each plane of each component, the reversed arrays times its first term, and then that term if `with_terms`.
fn generators<F: Linear>(
    field: &F,
    torus: &Torus,
    vectors: &[Vec<F::Element>],
    with_terms: bool,
    control: &Control,
) -> Result<Vec<Matrix<F>>> {
    let (height, width, planes) = (torus.height(), torus.width(), torus.planes());
    let count = vectors[0].len() / (height * width);
    let blocks = vectors.len() * planes + if with_terms { count } else { 0 };
    Matrix::<F>::check_size((2 * count + 8) * blocks * height, width, "the rows' size in bytes", control)?;
    let generator = |index: usize| {
        control.checkpoint()?;
        let (term, mut lines) = (torus.term(index * height * width), Matrix::zero(0, width));
        let starts: Vec<usize> =
            (0..planes).map(|plane| torus.position(&term, &torus.term(plane * height * width))).collect();
        for degree in 0..height {
            for (entries, start) in vectors.iter().flat_map(|entries| starts.iter().map(move |start| (entries, start)))
            {
                let line = &entries[term.component() * torus.size() + start + (height - 1 - degree) * width..][..width];
                lines.push_row(&line.iter().rev().cloned().collect::<Vec<_>>());
            }
            lines.resize((degree + 1) * blocks);
        }
        if with_terms {
            lines.set(blocks - 1 - index, 0, field.one());
        }
        Ok(lines)
    };
    (0..count).map(generator).collect()
}
