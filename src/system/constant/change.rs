//! From a basis for a graded ranking to a minimal basis for another.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::basis::{Basis, Equation};
use super::sweep::Sweep;
use crate::system::term::unit_shift;
use crate::system::{JanetTree, Ranker, Shift, Term};
use crate::{Control, Result, tuning};

/// Ascending. `graded` is no contradiction.
pub(super) fn of_ranking<F: Sweep>(
    field: &F,
    graded: &mut Basis<F>,
    ranker: &Ranker,
    control: &Control,
) -> Result<Vec<Equation<F::Element>>> {
    // The matrices of the shifts are dense.
    let most = tuning::crossover(1 << 27, 1 << 9) / ((ranker.indices() + 2) * size_of::<F::Element>());
    match graded.tree.count_masters() {
        Some(count) if count <= most.isqrt() as u64 => by_linear_algebra(field, graded, ranker, control),
        _ => by_homogenising(field, &graded.reduced(control)?, ranker, control),
    }
}

/// The method of Faugère, Gianni, Lazard and Mora: walk the terms upward, and find each dependence among their normal
/// forms. A vector has a place for the free term and for each master.
fn by_linear_algebra<F: Sweep>(
    field: &F,
    graded: &mut Basis<F>,
    ranker: &Ranker,
    control: &Control,
) -> Result<Vec<Equation<F::Element>>> {
    let (indices, free) = (ranker.indices(), Term::free(ranker.indices()));
    let places: Vec<Term> =
        [free.clone()].into_iter().chain(graded.tree.masters(control)?.unwrap_or_default()).collect();
    let (size, numbers) = (places.len(), places.iter().zip(0..).collect::<FxHashMap<_, usize>>());
    let mut vectors = |terms: Vec<Term>| {
        let mut vectors = vec![vec![field.zero(); size]; terms.len()];
        graded.matrices.normal_forms(terms, &graded.tree, control, &mut |position, form| {
            form.into_iter().for_each(|(term, c)| vectors[position][numbers[&term]] = c);
            Ok(())
        })?;
        Ok(vectors)
    };
    let steps: Vec<Shift> = (0..indices).map(|index| unit_shift(indices, index)).collect();
    let shifts = steps.iter().map(|step| vectors(places.iter().map(|term| term.shifted(step)).collect()));
    let shifts = shifts.collect::<Result<Vec<_>>>()?;

    // Each waiting term has a vector, and perhaps an index in which that is yet to be shifted.
    let roots: Vec<Term> =
        (0..ranker.functions() as u32).map(|function| Term::unshifted(function, indices)).chain([free]).collect();
    let mut known = vectors(roots.clone())?;
    let mut queue: BTreeMap<_, _> =
        roots.into_iter().zip(0..).map(|(term, own)| (ranker.key(&term), (term, own, None))).collect();
    let (mut tree, mut basis, mut staircase) = (JanetTree::new(indices, ranker.functions()), Vec::new(), Vec::new());
    // A row is a vector, and then the combination of the staircase that gives it.
    let mut echelon: Vec<(usize, Vec<F::Element>)> = Vec::new();
    while let Some((_, (term, source, index))) = queue.pop_first() {
        control.checkpoint()?;
        control.progress("change of ranking", staircase.len(), size);
        if tree.divisor(&term).is_some() {
            continue;
        }
        let vector = index.map_or_else(
            || known[source].clone(),
            |index: usize| {
                let mut sum = vec![field.zero(); size];
                let parts = known[source].iter().zip(&shifts[index]).filter(|(c, _)| !field.is_zero(c));
                parts.for_each(|(c, image)| field.add_scaled(&mut sum, c, image));
                sum
            },
        );
        let mut row = [vector.clone(), vec![field.zero(); staircase.len()], vec![field.one()]].concat();
        for (pivot, by) in &echelon {
            if !field.is_zero(&row[*pivot]) {
                let factor = field.neg(&row[*pivot]);
                field.add_scaled(&mut row, &factor, by);
            }
        }
        let Some(pivot) = row[..size].iter().position(|c| !field.is_zero(c)) else {
            tree.insert(&term, basis.len());
            let terms = staircase.iter().cloned().chain([term]).zip(row.split_off(size));
            basis.push(terms.filter(|term| !field.is_zero(&term.1)).collect());
            continue;
        };
        let inverse = field.inv(&row[pivot]);
        field.scale(&mut row, &inverse);
        echelon.push((pivot, row));
        for (index, next) in steps.iter().map(|step| term.shifted(step)).enumerate().filter(|_| !term.is_free()) {
            queue.entry(ranker.key(&next)).or_insert((next, known.len(), Some(index)));
        }
        known.push(vector);
        staircase.push(term);
    }
    Ok(basis)
}

/// A new first index pads the terms of each equation to one total shift, so that completion goes degree by degree.
/// The free term becomes one more function, on which all shifts act alike.
fn by_homogenising<F: Sweep>(
    field: &F,
    graded: &[Equation<F::Element>],
    ranker: &Ranker,
    control: &Control,
) -> Result<Vec<Equation<F::Element>>> {
    let (indices, free) = (ranker.indices(), ranker.functions() as u32);
    let pad = |equation: &Equation<F::Element>| {
        let padded = |term: &Term| {
            let padding = (equation[0].0.degree() - term.degree()) as i32;
            Term { function: term.function.min(free), shift: [padding].iter().chain(&term.shift).copied().collect() }
        };
        equation.iter().map(|(term, c)| (padded(term), c.clone())).collect()
    };
    let mut equations: Vec<Equation<F::Element>> = graded.iter().map(pad).collect();
    if graded.iter().flatten().any(|term| term.0.is_free()) {
        let step = |index| Term { function: free, shift: unit_shift(indices + 1, index) };
        equations
            .extend((1..=indices).map(|index| vec![(step(index), field.one()), (step(0), field.neg(&field.one()))]));
    }
    let homogeneous = ranker.homogeneous();
    let mut basis = Basis::complete(field, &homogeneous, &equations, control)?;

    let unpadded = |term: &Term| Term {
        function: if term.function == free { Term::FREE } else { term.function },
        shift: term.shift[1..].into(),
    };
    let (mut tree, mut minimal) = (JanetTree::new(indices, ranker.functions()), Vec::new());
    let mut leads: Vec<&Term> = basis.leads.iter().filter(|lead| lead.function != free).collect();
    leads.sort_unstable_by(|a, b| ranker.compare(&unpadded(a), &unpadded(b)));
    for lead in leads {
        if tree.divisor(&unpadded(lead)).is_none() {
            tree.insert(&unpadded(lead), minimal.len());
            tree.check_size(false, control)?;
            minimal.push(lead.clone());
        }
    }
    let relations = basis.relations(minimal, control)?.into_iter();
    Ok(relations.map(|relation| relation.into_iter().map(|(term, c)| (unpadded(&term), c)).collect()).collect())
}
