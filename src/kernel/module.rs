//! Finite-dimensional modules: commuting operators, and the vectors that the generators go to.

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::operator::{Operator, probes};
use super::{Relations, Walk, lift, shape};
use crate::field::{Rationals, SmallPrime, clear_denominators};
use crate::matrix::{Linear, Matrix};
use crate::univariate::Convolution;
use crate::{Control, Order, Result, Term};

pub(super) struct Module<F: Linear> {
    /// One for each variable.
    pub(super) operators: Vec<Operator<F>>,
    /// One row for each component.
    pub(super) generators: Matrix<F>,
}

impl<F: Linear> Module<F> {
    /// The map from terms to vectors. It remembers each image, which is one multiplication from its multiples'.
    pub(super) fn map<'a>(
        &'a self,
        field: &'a F,
        control: &'a Control,
    ) -> impl FnMut(&[Term]) -> Result<Matrix<F>> + 'a {
        let mut cheapest: Vec<usize> = (0..self.operators.len()).rev().collect();
        cheapest.sort_by_cached_key(|&variable| self.operators[variable].dense_rows());
        let mut images = self.generators.clone();
        let ones = (0..images.rows()).map(|component| (Term::one(cheapest.len(), component), component));
        let mut places: FxHashMap<Term, usize> = ones.collect();
        move |terms| {
            let mut rest = terms;
            while !rest.is_empty() {
                // The terms up to the first whose parent is not known, by the variable that leads to them.
                let mut waves: FxHashMap<usize, Vec<(&Term, usize)>> = FxHashMap::default();
                while let [term, later @ ..] = rest {
                    if let Some((variable, parent)) = cheapest.iter().find_map(|&i| Some((i, term.over(i)?))) {
                        let Some(&place) = places.get(&parent) else { break };
                        waves.entry(variable).or_default().push((term, place));
                    }
                    rest = later;
                }
                assert!(rest.is_empty() || !waves.is_empty(), "divisors come first");
                for (variable, wave) in waves {
                    Matrix::<F>::check_size(
                        images.rows() + wave.len(),
                        2 * images.columns(),
                        "the images' size in bytes",
                        control,
                    )?;
                    let parents = images.select_rows(wave.iter().map(|step| step.1));
                    places.extend(wave.iter().map(|step| step.0.clone()).zip(images.rows()..));
                    images.append(&self.operators[variable].apply(field, &parents, control)?);
                }
            }
            Ok(images.select_rows(terms.iter().map(|term| places[term])))
        }
    }

    /// The first generator, and then its multiple by each variable.
    fn neighbours(&self, field: &F, control: &Control) -> Result<Matrix<F>> {
        let first = self.generators.select_rows([0]);
        let mut neighbours = first.clone();
        for operator in &self.operators {
            neighbours.append(&operator.apply(field, &first, control)?);
        }
        Ok(neighbours)
    }

    /// The variable in which a basis in shape position would be written, if the kernel could have one.
    fn shape_variable(&self, order: &Order) -> Option<usize> {
        let size = self.operators.first()?.size();
        shape::variable(order, size).filter(|_| (self.generators.rows(), self.generators.columns()) == (1, size))
    }

    pub(super) fn walk(&self, field: &F, order: &Order, control: &Control) -> Result<Relations<F>> {
        let shape = (self.generators.rows(), self.generators.columns());
        Walk::new(field, order, shape, &mut self.map(field, control), control)?.into_relations(field, control)
    }

    /// The polynomials that are zero on the whole space, given a way to find the kernel for some generators.
    ///
    /// A few random vectors are almost always annihilated by nothing more. Fresh ones check that.
    pub(super) fn annihilator(
        field: &F,
        operators: Vec<Operator<F>>,
        kernel: &dyn Fn(&Self) -> Result<Relations<F>>,
        control: &Control,
    ) -> Result<Relations<F>> {
        // Another stream than that of the linear form in a Krylov sequence.
        let (size, mut rng, mut count) = (operators[0].size(), control.random().fork(), 1);
        let mut module = Self { operators, generators: Matrix::zero(0, 0) };
        loop {
            module.generators = Matrix::from_fn(1, count * size, |_, _| field.random(&mut rng));
            let relations = kernel(&module)?;
            // A vector that generates the space is annihilated by nothing more.
            if count == 1 && relations.staircase.len() == size {
                return Ok(relations);
            }
            let probes = probes(field, size, &mut rng);
            module.generators = probes.reshaped(probes.rows() * size);
            if relations.vanish_under(field, &mut module.map(field, control), control)? {
                return Ok(relations);
            }
            count *= 3;
        }
    }
}

impl<F: Linear + Convolution> Module<F> {
    /// The kernel over a finite field.
    pub(super) fn kernel(&self, field: &F, order: &Order, control: &Control) -> Result<Relations<F>> {
        if let Some(z) = self.shape_variable(order)
            && let Some(found) =
                shape::attempt(field, order, z, &self.operators[z], &self.neighbours(field, control)?, control)?
        {
            return Ok(found);
        }
        self.walk(field, order, control)
    }
}

impl Module<Rationals> {
    /// The kernel over QQ.
    pub(super) fn lifted_kernel(&self, order: &Order, control: &Control) -> Result<Relations<Rationals>> {
        let neighbours = self.shape_variable(order).map(|z| self.neighbours(&Rationals, control).map(|rows| (z, rows)));
        let (neighbours, denominators) = (neighbours.transpose()?, self.denominators(control)?);
        let image = |field: &SmallPrime| {
            if denominators.iter().any(|denominator| denominator % field.modulus() == 0) {
                return Ok(None);
            }
            const USABLE: &str = "the prime divides no denominator";
            let operator = |variable: usize| self.operators[variable].reduced(field).expect(USABLE);
            if let Some((z, neighbours)) = &neighbours
                && let Some(found) =
                    shape::attempt(field, order, *z, &operator(*z), &neighbours.reduced(field).expect(USABLE), control)?
            {
                return Ok(Some(found));
            }
            let operators = (0..self.operators.len()).map(operator).collect();
            let module = Module { operators, generators: self.generators.reduced(field).expect(USABLE) };
            module.walk(field, order, control).map(Some)
        };
        let hold = |found: &Relations<_>| found.vanish_under(&Rationals, &mut self.map(&Rationals, control), control);
        lift(order.variables(), &image, &hold, control)
    }

    /// Numbers that, between them, every prime of a denominator divides.
    fn denominators(&self, control: &Control) -> Result<Vec<UBig>> {
        let (mut denominators, mut matrices) = (rustc_hash::FxHashSet::default(), vec![&self.generators]);
        for operator in &self.operators {
            match operator {
                Operator::Diagonal(entries) => {
                    denominators.extend(entries.iter().map(|entry| entry.denominator().clone()))
                }
                Operator::Mixed { dense, .. } => matrices.push(dense),
            }
        }
        for (matrix, i) in matrices.into_iter().flat_map(|matrix| (0..matrix.rows()).map(move |i| (matrix, i))) {
            control.checkpoint()?;
            denominators.insert(clear_denominators(&matrix.row(i)).1);
        }
        Ok(denominators.into_iter().collect())
    }
}
