//! Entries of a sequence, an array or a vector of arrays beyond those known, in time logarithmic in the index.
//!
//! One sequence is read off its generating function. An array with a finite staircase moves along each axis by a power
//! of the step modulo its recurrence there. With an infinite staircase, entries are substituted down to the table.
//! Over QQ the least recurrence of the entries is used, so that a root that they do not have is not counted as growth.
//!
//! ```
//! use recurra::{Control, Ring, Vector, array::Table, extend::Problem};
//!
//! let (field, control) = ("GF(1000000007)".parse()?, Control::new());
//! let ring = Ring::standard(&field, 1);
//! let known = Table::new(&[2], Vector::from_words(&field, &[0, 1])?)?;
//! let fibonacci = Problem::new(&ring, vec![ring.parse("x^2 - x - 1", &control)?], known);
//! let answer = fibonacci.at([vec![10], vec![10u64.pow(18)]]).solve(&control)?;
//! assert_eq!(answer.values[0].to_words(), Some(vec![55, 209783453]));
//! # Ok::<(), recurra::Error>(())
//! ```

mod bounded;
mod job;
mod power;
mod problem;
mod sequence;
mod substitution;
mod wanted;

pub use self::problem::{Answer, Problem};

use self::job::{Job, not_a_basis};
use self::problem::Source;
use self::substitution::Substitution;
use self::wanted::Places;
use crate::array::data::Arrays;
use crate::field::with_field;
use crate::matrix::Linear;
use crate::univariate::Convolution;
use crate::{Control, Result, Vector};

impl Problem {
    /// Computes the entries.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        self.check()?;
        let places = self.wanted.places(self.ring.order().variables(), self.known.len(), control)?;
        let worthwhile = self.relations.iter().map(|relation| relation.terms.len()).sum::<usize>() > 4000;
        control
            .in_parallel(worthwhile, || with_field!(self.ring.field(), |field| self.solve_in(field, &places, control)))
    }

    fn solve_in<F: Linear + Convolution>(&self, field: &F, places: &Places, control: &Control) -> Result<Answer> {
        let Places { runs, far, count } = places;
        let values = vec![vec![field.zero(); *count]; self.known.len()];
        let arrays = Arrays::new(field, &self.known);
        let mut job = Job { problem: self, field, arrays, runs, far, values, bytes: 0, control };
        let is_certain = match self.source {
            Source::Period => job.repeat().map(|()| true)?,
            Source::Given => follow_basis(&mut job).map(|()| true)?,
            Source::Consistent { unique } => follow_basis(&mut job).map(|()| unique || *count == 0)?,
            Source::Inconsistent { confirmed } => {
                let used = Substitution::new(&job).fill(&mut job)?;
                used <= confirmed
                    && crate::groebner::first_flaw(self.ring.order(), &self.relations[..used], control)?.is_none()
            }
        };
        let warning = "the known entries do not determine the relations behind these values, so others fit as well";
        Ok(Answer {
            values: job.values.into_iter().map(|values| Vector::wrap(self.ring.field(), values)).collect(),
            warning: (!is_certain).then(|| warning.into()),
            is_vector: self.is_vector,
        })
    }
}

/// Chooses the method for a Gröbner basis.
fn follow_basis<F: Linear + Convolution>(job: &mut Job<F>) -> Result<()> {
    let Problem { ring, relations, .. } = job.problem;
    let is_sequence = ring.order().variables() == 1 && job.values.len() == 1;
    if is_sequence && relations.iter().any(|relation| !relation.terms.is_empty()) {
        return sequence::fill(job);
    }
    // Over a field, the matrices of a finite staircase give a quicker test.
    let is_finite = bounded::is_finite(job.problem);
    if !(is_finite && ring.field().is_field())
        && let Some((first, second)) = crate::groebner::first_flaw(ring.order(), relations, job.control)?
    {
        return Err(not_a_basis(format!("the S-polynomial of relations {first} and {second} does not reduce to zero")));
    }
    if is_finite {
        return bounded::fill(job);
    }
    let mut substitution = Substitution::new(job);
    substitution.check_known(job)?;
    substitution.fill(job).map(drop)
}
