//! The typed problem and its answer.

use std::str::FromStr;

use rustc_hash::FxHashSet;

use super::job::{Choice, Job, check_exponents};
use crate::error::choose;
use crate::multivariate::{HilbertSeries, janet_like_leads, staircase};
use crate::{Control, Error, Polynomial, Result, Ring, Term};

/// A part of the [`Answer`]. The first three are computed by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Want {
    /// [`Answer::groebner_basis`].
    GroebnerBasis,
    /// [`Answer::staircase`].
    Staircase,
    /// [`Answer::reduced`].
    Reduced,
    /// [`Answer::janet_like_basis`].
    JanetLikeBasis,
    /// [`Answer::dimension`].
    Dimension,
    /// [`Answer::hilbert_series`].
    HilbertSeries,
}

impl Want {
    pub(crate) const KEYS: [(&str, Self); 6] = [
        ("groebner_basis", Self::GroebnerBasis),
        ("staircase", Self::Staircase),
        ("reduced", Self::Reduced),
        ("janet_like_basis", Self::JanetLikeBasis),
        ("dimension", Self::Dimension),
        ("hilbert_series", Self::HilbertSeries),
    ];
}

impl FromStr for Want {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("answer", name, &Self::KEYS)
    }
}

/// Generators of an ideal or a module, in the order of a ring. [`solve`](Self::solve) makes all the checks.
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    ring: Ring,
    generators: Vec<Polynomial>,
    components: Option<usize>,
    targets: Option<Vec<Polynomial>>,
    wanted: Vec<Want>,
}

/// A part is `None` unless it was [wanted](Want). Bases are monic and fully reduced, and ascend by leading term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The reduced Gröbner basis.
    pub groebner_basis: Option<Vec<Polynomial>>,
    /// The terms that no leading term divides, ascending; `Some(None)` if they are infinitely many.
    pub staircase: Option<Option<Vec<Term>>>,
    /// The normal form of each polynomial given to [`Problem::with_reduce`].
    pub reduced: Option<Vec<Polynomial>>,
    /// The minimal Janet-like basis, with the variables in the ring's sequence.
    pub janet_like_basis: Option<Vec<Polynomial>>,
    /// The Krull dimension of the quotient, or -1 if that is zero.
    pub dimension: Option<isize>,
    /// The series that counts the staircase by total degree.
    pub hilbert_series: Option<HilbertSeries>,
    /// The rank of the free module; `None` for an ideal.
    pub components: Option<usize>,
}

impl Problem {
    /// The ideal that these polynomials generate.
    pub fn new(ring: &Ring, generators: Vec<Polynomial>) -> Self {
        let wanted = vec![Want::GroebnerBasis, Want::Staircase, Want::Reduced];
        Self { ring: ring.clone(), generators, components: None, targets: None, wanted }
    }

    /// A submodule of the free module of this rank, instead of an ideal.
    pub fn with_components(self, components: usize) -> Self {
        Self { components: Some(components), ..self }
    }

    /// Polynomials to bring to normal form, which is 0 just for the members of the ideal.
    pub fn with_reduce(self, polynomials: Vec<Polynomial>) -> Self {
        Self { targets: Some(polynomials), ..self }
    }

    /// Computes just these parts of the answer.
    pub fn with_want(self, parts: impl IntoIterator<Item = Want>) -> Self {
        Self { wanted: parts.into_iter().collect(), ..self }
    }

    /// Computes this part of the answer too.
    pub fn also(mut self, part: Want) -> Self {
        self.wanted.push(part);
        self
    }

    /// Finds the basis.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        self.ring.field().require_field("a Gröbner basis")?;
        let variables = self.ring.variables().len();
        let rank = self.components.unwrap_or(1);
        if variables == 0 {
            return Err(Error::input("there must be a variable"));
        }
        if rank == 0 {
            return Err(Error::input("a module needs a component"));
        }
        Term::check_count(rank.saturating_mul(variables), variables, "the first terms' size in bytes", control)?;
        let mut generators = self.checked("generators", &self.generators)?;
        generators.retain(|generator| !generator.terms.is_empty());
        let targets = self.targets.as_deref().filter(|_| self.wants(Want::Reduced));
        let targets = targets.map(|targets| self.checked("reduce", targets)).transpose()?;
        control.in_fine_parallel(generators.len() > 1, || self.answer(&generators, targets.as_deref(), control))
    }

    fn wants(&self, part: Want) -> bool {
        self.wanted.contains(&part)
    }

    /// The polynomials in the ring's order.
    fn checked(&self, key: &str, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let fits = |term: &Term| {
            term.exponents.len() == self.ring.variables().len() && term.component() < self.components.unwrap_or(1)
        };
        let check = |polynomial: &Polynomial| {
            if polynomial.coefficients.field() != self.ring.field() || !polynomial.terms.iter().all(fits) {
                return Err(Error::input("it has another field, or other variables or components"));
            }
            polynomial.terms.iter().try_for_each(|term| check_exponents(&term.exponents))?;
            Ok(polynomial.reordered(self.ring.order()))
        };
        let placed = |(i, polynomial)| check(polynomial).map_err(|error| error.at(format_args!("{key}[{i}]")));
        polynomials.iter().enumerate().map(placed).collect()
    }

    fn answer(&self, generators: &[Polynomial], targets: Option<&[Polynomial]>, control: &Control) -> Result<Answer> {
        let order = self.ring.order();
        let components = self.components.unwrap_or(1);
        let choose: &Choice = &|leads| match self.wants(Want::JanetLikeBasis) {
            true => janet_like_leads(leads, order, components, control),
            false => Ok(leads.to_vec()),
        };
        let job = Job {
            field: self.ring.field(),
            order,
            components,
            generators,
            is_basis: false,
            relations: (self.wants(Want::GroebnerBasis) || self.wants(Want::JanetLikeBasis)).then_some(choose),
            targets: targets.unwrap_or_default(),
        };
        let found = super::solve(&job, control)?;
        let leads = found.outline.leads.clone();
        let mut relations = found.into_polynomials(control)?;
        let reduced = relations.split_off(relations.len() - job.targets.len());

        let janet_like_basis = self.wants(Want::JanetLikeBasis).then(|| relations.clone());
        let minimal: FxHashSet<&Term> = leads.iter().collect();
        relations.retain(|relation| minimal.contains(&relation.terms[0]));
        let needs_series = self.wants(Want::Dimension) || self.wants(Want::HilbertSeries);
        let series =
            needs_series.then(|| HilbertSeries::of(&leads, order.variables(), components, control)).transpose()?;
        Ok(Answer {
            groebner_basis: self.wants(Want::GroebnerBasis).then_some(relations),
            staircase: self
                .wants(Want::Staircase)
                .then(|| staircase(&leads, order, components, control))
                .transpose()?,
            reduced: targets.map(|_| reduced),
            janet_like_basis,
            dimension: series.as_ref().filter(|_| self.wants(Want::Dimension)).map(HilbertSeries::dimension),
            hilbert_series: series.filter(|_| self.wants(Want::HilbertSeries)),
            components: self.components,
        })
    }
}
