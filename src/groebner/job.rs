//! What the engine is asked, and what it finds.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHasher};

use crate::multivariate::MAX_SHIFT;
use crate::{Control, Error, Field, Order, Polynomial, Result, Term, Vector, parallel};

/// From the ascending leading terms of the basis, chooses multiples of them.
pub(crate) type Choice<'a> = dyn Fn(&[Term]) -> Result<Vec<Term>> + Sync + 'a;

/// All polynomials descend in the order, and pass [`check_exponents`].
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) field: &'a Field,
    pub(crate) order: &'a Order,
    pub(crate) components: usize,
    /// None is zero.
    pub(crate) generators: &'a [Polynomial],
    /// Whether the generators are known to be a minimal Gröbner basis.
    pub(crate) is_basis: bool,
    /// The terms u for which u less its normal form is wanted. The leading terms themselves give the reduced basis.
    pub(crate) relations: Option<&'a Choice<'a>>,
    /// Their normal forms are wanted.
    pub(crate) targets: &'a [Polynomial],
}

impl Job<'_> {
    /// A seed that depends on the generators too, so that no fixed input is unlucky for every random choice.
    pub(super) fn digest(&self, control: &Control) -> u64 {
        let mut hasher = FxHasher::with_seed(control.random().usize(..));
        self.field.size().hash(&mut hasher);
        for (term, c) in self.generators.iter().chain(self.targets).flat_map(Polynomial::iter) {
            (term, c.code()).hash(&mut hasher);
        }
        hasher.finish()
    }
}

/// Keeps the sum of two exponents far from overflow.
#[inline]
pub(super) fn check_exponents(exponents: &[u32]) -> Result<()> {
    match exponents.iter().all(|&exponent| exponent <= MAX_SHIFT as u32) {
        true => Ok(()),
        false => Err(Error::limit(format!("an exponent or a shift has grown past {MAX_SHIFT}"))),
    }
}

/// All that is found but the coefficients.
#[derive(PartialEq, Eq)]
pub(crate) struct Outline {
    pub(super) digest: u64,
    /// Those of the reduced basis, ascending.
    pub(crate) leads: Vec<Term>,
    /// Each term of the rows, once.
    pub(crate) terms: Vec<Term>,
    /// The relations and then the normal forms, each as the numbers of its descending terms.
    pub(crate) rows: Vec<Vec<u32>>,
}

impl Outline {
    pub(super) fn new(leads: Vec<Term>, terms: Vec<Term>, rows: Vec<Vec<u32>>) -> Self {
        Self { digest: FxBuildHasher.hash_one((&leads, &terms, &rows)), leads, terms, rows }
    }

    pub(crate) fn entries(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }
}

pub(crate) struct Found {
    pub(crate) outline: Arc<Outline>,
    /// For each row. None is zero.
    pub(crate) coefficients: Vec<Vector>,
}

impl Found {
    pub(super) fn into_polynomials(self, control: &Control) -> Result<Vec<Polynomial>> {
        let Outline { terms, rows, .. } = &*self.outline;
        let variables = terms.first().map_or(0, |term| term.exponents.len());
        Term::check_count(self.outline.entries(), variables, "the basis's size in bytes", control)?;
        let copy = |&number: &u32| Term::new(&terms[number as usize].exponents, terms[number as usize].component());
        let supports = parallel::map(rows.len(), |row| rows[row].iter().map(copy).collect());
        Ok(supports
            .into_iter()
            .zip(self.coefficients)
            .map(|(terms, coefficients)| Polynomial { terms, coefficients })
            .collect())
    }
}
