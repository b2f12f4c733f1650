//! Checking a problem, and choosing its route.

use rustc_hash::FxHashSet;

use super::custom::Checked;
use super::module::Module;
use super::operator::{Operator, clash};
use super::quotient::{Flaw, Quotient};
use super::{Algorithm, Answer, Problem, Relations, Source, shape, sweedler_taylor};
use crate::field::{Rationals, with_field};
use crate::matrix::{Linear, Matrix};
use crate::multivariate::Unbounded;
use crate::univariate::Convolution;
use crate::{Control, Error, Limit, Polynomial, Result, Ring, Term, Vector, check_memory};

const ADVICE: &str = "`recurra groebner` and the task \"groebner\" take any generators";

/// What `auto` does, which differs between QQ and the finite fields.
struct Routes<'a, F: Linear> {
    module: &'a dyn Fn(&Module<F>) -> Result<Relations<F>>,
    custom: &'a dyn Fn(&Checked) -> Result<Relations<F>>,
}

pub(super) fn solve(problem: &Problem, control: &Control) -> Result<Answer> {
    let (size, order) = (check(problem, control)?, problem.ring.order());
    control.in_parallel(size > 1 << 15, || {
        with_field!(problem.ring.field(), |field| {
            let module = &|module: &Module<_>| module.kernel(field, order, control);
            Solver { field, problem, control }.solve(&Routes { module, custom: &|map| map.kernel(field, control) })
        }, rationals => {
            let module = &|module: &Module<_>| module.lifted_kernel(order, control);
            Solver { field: &Rationals, problem, control }.solve(&Routes { module, custom: &|map| map.lifted_kernel(control) })
        })
    })
}

/// Checks fields and shapes, and estimates the number of entries in the problem's matrices.
fn check(problem: &Problem, control: &Control) -> Result<usize> {
    let Problem { ring, source, vectors, components, .. } = problem;
    let (variables, rank) = (ring.variables().len(), components.unwrap_or(1));
    let check_vector = |vector: &Vector, length: usize, place: &dyn Fn() -> String| match vector.len() {
        _ if vector.field() != ring.field() => Err(Error::input("the entries belong to another field").at(place())),
        found if found != length => Err(Error::input(format!("expected {length} entries, found {found}")).at(place())),
        _ => Ok(()),
    };
    if variables == 0 || rank == 0 {
        return Err(Error::input(if rank == 0 {
            "vectors: a module needs a component"
        } else {
            "there must be a variable"
        }));
    }
    Term::check_count(rank.saturating_mul(variables), variables, "the first terms' size in bytes", control)?;
    match (source, vectors) {
        (Source::Matrices(_), Some(vectors)) if vectors.len() == rank => {}
        (Source::Matrices(_) | Source::Points(_), None) if components.is_none() => {}
        (Source::Basis(..) | Source::Custom(_), None) => {}
        _ => return Err(Error::input("vectors go with matrices, and a number of components with a map or a basis")),
    }
    match source {
        Source::Points(points) => {
            control.check(Limit::Size, points.len(), "the number of points")?;
            (0..points.len()).try_for_each(|i| check_vector(&points[i], variables, &|| format!("points[{i}]")))?;
            check_memory(points.iter().map(|point| 3 * point.bytes() + 32).sum())?;
            Ok(points.len().pow(2))
        }
        Source::Matrices(matrices) => {
            if matrices.len() != variables {
                return Err(Error::input(format!("matrices: {} matrices for {variables} variables", matrices.len())));
            }
            let size = matrices[0].len();
            for (k, rows) in matrices.iter().enumerate() {
                if rows.len() != size {
                    return Err(Error::input(format!("matrices[{k}]: expected {size} rows, found {}", rows.len())));
                }
                (0..size).try_for_each(|i| check_vector(&rows[i], size, &|| format!("matrices[{k}][{i}]")))?;
            }
            for (i, vector) in vectors.iter().flatten().enumerate() {
                check_vector(vector, size, &|| components.map_or("vector".into(), |_| format!("vectors[{i}]")))?;
            }
            check_memory(4 * matrices.iter().flatten().map(Vector::bytes).sum::<usize>())?;
            Ok(size * size)
        }
        Source::Basis(basis_ring, basis) => {
            if (basis_ring.field(), basis_ring.variables()) != (ring.field(), ring.variables()) {
                return Err(Error::input(
                    "the two rings of a change of order must have one field and the same variables",
                ));
            }
            let fits = |term: &Term| term.exponents.len() == variables && term.component() < rank;
            match basis.iter().position(|f| f.coefficients.field() != ring.field() || !f.terms.iter().all(fits)) {
                Some(i) => {
                    Err(Error::input(format!("basis[{i}]: it has another field, or other variables or components")))
                }
                None => Ok(basis.iter().map(|f| f.terms.len()).max().unwrap_or(0).pow(2)),
            }
        }
        Source::Custom(_) => Ok(usize::MAX),
    }
}

struct Solver<'a, F> {
    field: &'a F,
    problem: &'a Problem,
    control: &'a Control,
}

impl<F: Linear + Convolution> Solver<'_, F> {
    fn solve(&self, routes: &Routes<F>) -> Result<Answer> {
        let Self { field, problem, control } = *self;
        let relations = match &problem.source {
            Source::Points(points) => self.kernel(&self.points(points), routes),
            Source::Matrices(matrices) => self.matrices(matrices, routes),
            Source::Basis(ring, basis) => self.change_order(ring, basis, routes),
            Source::Custom(custom) => {
                let map = Checked::new(&problem.ring, &*custom.0, self.components())?;
                if self.is_plain() { self.plain(&mut |terms| map.images(field, terms)) } else { (routes.custom)(&map) }
            }
        };
        let mut relations = relations?;
        if problem.staircase_only {
            relations.leaders.clear();
        }
        relations.into_answer(field, &problem.ring, problem.components, control)
    }

    fn components(&self) -> usize {
        self.problem.components.unwrap_or(1)
    }

    fn is_plain(&self) -> bool {
        self.problem.algorithm == Algorithm::SweedlerTaylor
    }

    fn plain(&self, map: &mut super::Map<F>) -> Result<Relations<F>> {
        sweedler_taylor(self.field, self.problem.ring.order(), self.components(), map, self.control)
    }

    fn kernel(&self, module: &Module<F>, routes: &Routes<F>) -> Result<Relations<F>> {
        if self.is_plain() { self.plain(&mut module.map(self.field, self.control)) } else { (routes.module)(module) }
    }

    /// Functions on the distinct points.
    fn points(&self, points: &[Vector]) -> Module<F> {
        let (field, mut seen) = (self.field, FxHashSet::default());
        let points: Vec<_> =
            points.iter().map(|point| point.values(field)).filter(|&point| seen.insert(point)).collect();
        let coordinate =
            |variable: usize| Operator::Diagonal(points.iter().map(|point| point[variable].clone()).collect());
        Module {
            operators: (0..self.problem.ring.variables().len()).map(coordinate).collect(),
            generators: Matrix::from_fn(1, points.len(), |_, _| field.one()),
        }
    }

    fn matrices(&self, matrices: &[Vec<Vector>], routes: &Routes<F>) -> Result<Relations<F>> {
        let (field, size) = (self.field, matrices[0].len());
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
            None => return Module::annihilator(field, operators, routes.module, self.control),
        };
        self.kernel(&Module { operators, generators }, routes)
    }

    fn change_order(&self, ring: &Ring, basis: &[Polynomial], routes: &Routes<F>) -> Result<Relations<F>> {
        let Self { field, problem, control } = *self;
        let (order, names) = (problem.ring.order(), ring.variables());
        let mut quotient = match Quotient::new(field, ring.order(), basis, self.components(), control)? {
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
        let shaped = !self.is_plain() && ones.len() == 1 && !ring.field().is_rationals();
        let Some(z) = shape::variable(order, quotient.staircase().len()).filter(|_| shaped) else {
            return self.kernel(
                &Module { operators: quotient.operators()?, generators: quotient.normal_forms(&ones)? },
                routes,
            );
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
