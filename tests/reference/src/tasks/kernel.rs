//! Kernels of linear maps on polynomials: generators by linear algebra, then Buchberger's algorithm.

use super::{Walk, leads};
use crate::algebra::linear::{self, Matrix};
use crate::algebra::{Element, Field, Order, Polynomial, Ring, Term};
use crate::request::{list, names, one_of};
use crate::{Refusal, Result, effort, invalid, unspecified};
use serde_json::Value;
use std::cell::RefCell;
use std::collections::BTreeMap;

pub struct Problem {
    pub ring: Ring,
    /// The number of components.
    pub rank: usize,
    map: Map,
    images: RefCell<BTreeMap<Term, Vec<Element>>>,
}

enum Map {
    Points(Matrix),
    /// `starts[j]` is the image of 1 in component j: one or more vectors, end to end, that the matrices act on.
    Matrices {
        matrices: Vec<Matrix>,
        starts: Matrix,
    },
    /// Normal forms by `basis`, as coefficients of its `staircase`.
    Quotient {
        ring: Ring,
        basis: Vec<Polynomial>,
        staircase: Vec<Term>,
        rank: usize,
    },
}

impl Problem {
    pub fn read(request: &Value) -> Result<Self> {
        let field = Field::of_request(request)?;
        let (count, map) = match one_of(request, &["points", "matrices", "basis"])? {
            "points" => points(&field, request)?,
            "matrices" => matrices(&field, request)?,
            _ => quotient(request).or_else(|refusal| match refusal {
                Refusal::Invalid(cause) if request["trusted"] == true => unspecified(cause),
                refusal => Err(refusal),
            })?,
        };
        let rank = match &map {
            Map::Points(_) => 1,
            Map::Matrices { starts, .. } => starts.len(),
            Map::Quotient { rank, .. } => *rank,
        };
        Ok(Self { ring: Ring::of_request(request, count)?, rank, map, images: RefCell::default() })
    }

    /// The generators come from a walk in one fixed order, so that the requested order rests on Buchberger alone.
    pub fn groebner_basis(&self) -> Result<Vec<Polynomial>> {
        if let Map::Quotient { basis, .. } = &self.map {
            return self.ring.groebner_basis(basis);
        }
        let fixed = self.ring.with_order(Order::weighted(vec![vec![1; self.ring.variables.len()]]));
        self.ring.groebner_basis(&self.walk(&fixed)?.polynomials())
    }

    /// Linear algebra alone, in the order of `ring`.
    pub fn walk(&self, ring: &Ring) -> Result<Walk> {
        Walk::new(ring, self.rank, |terms| self.equations(terms))
    }

    /// The images of `terms`, as columns.
    pub fn equations(&self, terms: &[Term]) -> Result<Matrix> {
        Ok(linear::transpose(&terms.iter().map(|term| self.image(term)).collect::<Result<_>>()?))
    }

    fn image(&self, term: &Term) -> Result<Vec<Element>> {
        effort::check()?;
        if let Some(known) = self.images.borrow().get(term) {
            return Ok(known.clone());
        }
        let image = match term.exponents.iter().position(|&exponent| exponent > 0) {
            Some(variable) => self.map.multiply(&self.ring.field, variable, self.image(&term.raised(variable, -1))?)?,
            None => self.map.start(&self.ring.field, term.component)?,
        };
        self.images.borrow_mut().insert(term.clone(), image.clone());
        Ok(image)
    }
}

impl Map {
    fn start(&self, field: &Field, component: usize) -> Result<Vec<Element>> {
        Ok(match self {
            Self::Points(points) => vec![field.one(); points.len()],
            Self::Matrices { starts, .. } => starts[component].clone(),
            Self::Quotient { ring, basis, staircase, .. } => {
                ring.coordinates(&ring.reduce(ring.term(ring.unit(component)), basis)?, staircase)
            }
        })
    }

    /// From the image of a polynomial, the image of its product with a variable.
    fn multiply(&self, field: &Field, variable: usize, image: Vec<Element>) -> Result<Vec<Element>> {
        Ok(match self {
            Self::Points(points) => {
                points.iter().zip(&image).map(|(point, x)| field.mul(&point[variable], x)).collect()
            }
            Self::Matrices { matrices, .. } => {
                let matrix = &matrices[variable];
                image.chunks(matrix.len()).flat_map(|vector| linear::apply(field, matrix, vector)).collect()
            }
            Self::Quotient { ring, basis, staircase, .. } => {
                let product = ring.sum(staircase.iter().map(|term| term.raised(variable, 1)).zip(image));
                ring.coordinates(&ring.reduce(product, basis)?, staircase)
            }
        })
    }
}

fn points(field: &Field, request: &Value) -> Result<(usize, Map)> {
    let points = field.matrix(&request["points"])?;
    let Some(count) = points.first().map(Vec::len) else { return unspecified("no points") };
    if points.iter().any(|point| point.len() != count) {
        return invalid("points of different dimensions");
    }
    Ok((count, Map::Points(points)))
}

fn matrices(field: &Field, request: &Value) -> Result<(usize, Map)> {
    let matrices = list(&request["matrices"], |matrix| field.matrix(matrix))?;
    let size = matrices.first().map_or(0, Vec::len);
    let vectors = match (request.get("vector"), request.get("vectors")) {
        (None, None) => None,
        (Some(vector), None) => Some(vec![field.vector(vector)?]),
        (None, Some(vectors)) => Some(field.matrix(vectors)?),
        (Some(_), Some(_)) => return invalid("both vector and vectors"),
    };
    if size == 0 || vectors.as_ref().is_some_and(Vec::is_empty) {
        return unspecified("no matrices or no vectors");
    }
    if matrices.iter().any(|m| m.len() != size)
        || matrices.iter().chain(&vectors).flatten().any(|row| row.len() != size)
    {
        return invalid("matrices or vectors of different sizes");
    }
    for (i, a) in matrices.iter().enumerate() {
        if matrices[..i].iter().any(|b| linear::product(field, a, b) != linear::product(field, b, a)) {
            return invalid("matrices that do not commute");
        }
    }
    let starts = vectors.unwrap_or_else(|| vec![linear::identity(field, size).concat()]);
    Ok((matrices.len(), Map::Matrices { matrices, starts }))
}

fn quotient(request: &Value) -> Result<(usize, Map)> {
    let variables = names(&request["variables"])?;
    if variables.is_empty() || request.get("basis_order").is_none() {
        return unspecified("a basis without its variables or its order");
    }
    let ring =
        Ring::of_request(request, variables.len())?.with_order(Order::of_value(&request["basis_order"], &variables)?);
    let mut ranks = list(&request["basis"], |element| Ok(element.as_array().map(Vec::len)))?;
    ranks.dedup();
    let rank = match ranks[..] {
        [None] => 1,
        [Some(rank @ 1..)] => rank,
        _ => return invalid("no elements, or elements of different ranks"),
    };
    let basis = ring.claimed_basis(&request["basis"])?;
    let staircase = ring.staircase(&leads(&basis), rank)?;
    Ok((variables.len(), Map::Quotient { ring, basis, staircase, rank }))
}
