//! Finite-dimensional modules: commuting operators, and the vectors that the generators go to.

use rustc_hash::FxHashMap;

use super::operator::{Operator, probes};
use super::{Relations, Walk, shape};
use crate::matrix::{Linear, Matrix};
use crate::sort::Arrange;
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
        cheapest.arrange_by_key(|&variable| self.operators[variable].dense_rows());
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
        let mut rng = control.random().fork();
        let size = operators[0].size();
        let mut count = 1;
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
