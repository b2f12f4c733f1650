//! The route that a checked problem takes over a finite field.

use rustc_hash::FxHashSet;

use super::custom::Checked;
use super::module::Module;
use super::operator::{Operator, clash};
use super::plain::sweedler_taylor;
use super::problem::{Algorithm, Problem, Source};
use super::quotient::{Flaw, QuotientModule};
use super::relations::{Map, Relations};
use super::shape;
use crate::matrix::{Linear, Matrix};
use crate::multivariate::Unbounded;
use crate::univariate::Convolution;
use crate::{Control, Error, Polynomial, Result, Ring, Term, Vector};

const ADVICE: &str = "`recurra groebner` and the task \"groebner\" take any generators";

pub(super) struct Solver<'a, F> {
    pub(super) field: &'a F,
    pub(super) problem: &'a Problem,
    pub(super) control: &'a Control,
}

impl<F: Linear + Convolution> Solver<'_, F> {
    /// Without leaders, if only the staircase is wanted.
    pub(super) fn relations(&self) -> Result<Relations<F>> {
        let Self { field, problem, control } = *self;
        let mut relations = match &problem.source {
            Source::Points(points) => self.kernel(&self.points(points))?,
            Source::Matrices(matrices) => self.matrices(matrices)?,
            Source::Basis(ring, basis) => self.change_order(ring, basis)?,
            Source::Custom(custom) => {
                let map = Checked::new(&problem.ring, &*custom.0, self.components())?;
                match self.is_plain() {
                    true => self.plain(&mut |terms| map.images(field, terms))?,
                    false => map.kernel(field, control)?,
                }
            }
        };
        if problem.staircase_only {
            relations.leaders.clear();
            relations.forms.resize(0);
        }
        Ok(relations)
    }

    /// Whether these are the relations, given that their staircase is independent.
    pub(super) fn confirms(&self, candidate: &Relations<F>) -> Result<bool> {
        let Self { field, problem, control } = *self;
        // Evaluating at points is far cheaper than eliminating.
        if let (Source::Points(points), false) = (&problem.source, problem.staircase_only) {
            return candidate.vanish_under(field, &mut self.points(points).map(field, control), control);
        }
        let Relations { staircase, leaders, forms } = self.relations()?;
        Ok(staircase == candidate.staircase && leaders == candidate.leaders && forms == candidate.forms)
    }

    fn components(&self) -> usize {
        self.problem.components.unwrap_or(1)
    }

    fn is_plain(&self) -> bool {
        self.problem.algorithm == Algorithm::SweedlerTaylor
    }

    fn plain(&self, map: &mut Map<F>) -> Result<Relations<F>> {
        sweedler_taylor(self.field, self.problem.ring.order(), self.components(), map, self.control)
    }

    fn kernel(&self, module: &Module<F>) -> Result<Relations<F>> {
        if self.is_plain() {
            self.plain(&mut module.map(self.field, self.control))
        } else {
            module.kernel(self.field, self.problem.ring.order(), self.control)
        }
    }

    /// Functions on the distinct points.
    fn points(&self, points: &[Vector]) -> Module<F> {
        let field = self.field;
        let mut seen = FxHashSet::default();
        let points: Vec<_> =
            points.iter().map(|point| point.values(field)).filter(|&point| seen.insert(point)).collect();
        let coordinate =
            |variable: usize| Operator::Diagonal(points.iter().map(|point| point[variable].clone()).collect());
        Module {
            operators: (0..self.problem.ring.variables().len()).map(coordinate).collect(),
            generators: Matrix::from_fn(1, points.len(), |_, _| field.one()),
        }
    }

    fn matrices(&self, matrices: &[Vec<Vector>]) -> Result<Relations<F>> {
        let field = self.field;
        let size = matrices[0].len();
        let matrix = |rows: &[Vector]| Matrix::from_fn(rows.len(), size, |i, j| rows[i].values(field)[j].clone());
        let operators: Vec<_> =
            matrices.iter().map(|rows| Operator::of_matrix(field, &matrix(rows).transposed())).collect();
        if let Some((i, j)) = clash(field, &operators, self.control)? {
            return Err(Error::input(format!("matrices[{i}] and matrices[{j}] do not commute")));
        }
        let generators = match &self.problem.vectors {
            Some(vectors) => matrix(vectors),
            None if self.is_plain() || size == 0 => {
                Matrix::from_fn(1, size * size, |_, j| if j % (size + 1) == 0 { field.one() } else { field.zero() })
            }
            None => return Module::annihilator(field, operators, &|module| self.kernel(module), self.control),
        };
        self.kernel(&Module { operators, generators })
    }

    fn change_order(&self, ring: &Ring, basis: &[Polynomial]) -> Result<Relations<F>> {
        let Self { field, problem, control } = *self;
        let order = problem.ring.order();
        let names = ring.variables();
        let mut quotient = match QuotientModule::new(field, ring.order(), basis, self.components(), control)? {
            Ok(quotient) => quotient,
            Err(Unbounded { variable, component }) => {
                let place = problem.components.map_or(String::new(), |_| format!(" in component {component}"));
                let cause = format!("no leading term{place} is a power of {}", names[variable]);
                return Err(Error::input(format!(
                    "basis: not a Gröbner basis of a zero-dimensional ideal: {cause}; {ADVICE}"
                )));
            }
        };
        if let Some(flaw) = if problem.trusted { None } else { quotient.flaw()? } {
            let cause = match flaw {
                Flaw::Variables(x, y) => format!("an S-polynomial in {} and {}", names[x], names[y]),
                Flaw::Element(i) => format!("basis[{i}], whose leading term is a multiple of another's,"),
            };
            return Err(Error::input(format!(
                "basis: not a Gröbner basis for basis_order: {cause} does not reduce to zero; {ADVICE}"
            )));
        }
        let ones: Vec<Term> = (0..self.components()).map(|component| Term::one(names.len(), component)).collect();
        if !self.is_plain()
            && let Some(found) = quotient.reordered(order)?
        {
            return Ok(found);
        }
        let shaped = !self.is_plain() && ones.len() == 1;
        let Some(z) = shape::variable(order, quotient.staircase().len()).filter(|_| shaped) else {
            return self
                .kernel(&Module { operators: quotient.operators()?, generators: quotient.normal_forms(&ones)? });
        };
        // One variable's operator is enough for this route, and is usually there to be read.
        let neighbours: Vec<Term> = ones.iter().cloned().chain((0..names.len()).map(|x| ones[0].times(x))).collect();
        let neighbours = quotient.normal_forms(&neighbours)?;
        match shape::attempt(field, order, z, &quotient.operator(z)?, &neighbours, control)? {
            Some(found) => Ok(found),
            None => Module { operators: quotient.operators()?, generators: neighbours.select_rows([0]) }
                .walk(field, order, control),
        }
    }
}
