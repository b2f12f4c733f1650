//! A family, and what is asked of it.

use std::path::PathBuf;
use std::str::FromStr;

use super::answer::Answer;
use super::family::Family;
use super::integral::{MOST_INDICES, Sector};
use super::solve;
use crate::error::choose;
use crate::multivariate::rational::Fraction;
use crate::{Control, Error, Field, Result};

/// Distinct integrals, each as its indices, with coefficients that are not zero.
pub(crate) type Sum = Vec<(Vec<i32>, Fraction)>;

/// A part of the [`Answer`]. The first three are given by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Want {
    /// [`Answer::masters`]. Alone, it takes no interpolation.
    Masters,
    /// [`Answer::reduced`].
    Reduced,
    /// [`Answer::evidence`].
    Evidence,
    /// [`Answer::targets`], which is also given by default after [`Problem::with_all_up_to`].
    Targets,
    /// [`Answer::differential_equations`].
    DifferentialEquations,
}

impl Want {
    pub(crate) const KEYS: [(&str, Self); 5] = [
        ("masters", Self::Masters),
        ("targets", Self::Targets),
        ("reduced", Self::Reduced),
        ("differential_equations", Self::DifferentialEquations),
        ("evidence", Self::Evidence),
    ];
}

impl FromStr for Want {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose("answer", name, &Self::KEYS)
    }
}

/// Integrals at whole-number indices, to be written in terms of masters. The methods that take lists add to what is there.
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    pub(super) family: Family,
    pub(crate) function: String,
    pub(super) field: Field,
    pub(super) tops: Vec<Vec<bool>>,
    pub(super) cut: Vec<bool>,
    pub(super) symmetries: bool,
    pub(crate) targets: Vec<Sum>,
    /// Dots and rank.
    pub(super) up_to: Option<[u32; 2]>,
    pub(super) preferred: Vec<Vec<i32>>,
    wanted: Option<Vec<Want>>,
    further: Vec<Want>,
    pub(super) checkpoint: Option<PathBuf>,
}

impl Problem {
    /// Asks for the masters, with symmetries and over QQ.
    pub fn new(family: Family) -> Self {
        Self {
            cut: vec![false; family.indices()],
            family,
            function: "J".into(),
            field: Field::rationals(),
            tops: Vec::new(),
            symmetries: true,
            targets: Vec::new(),
            up_to: None,
            preferred: Vec::new(),
            wanted: None,
            further: Vec::new(),
            checkpoint: None,
        }
    }

    /// Integrals to reduce, each as its indices.
    pub fn with_targets(mut self, integrals: impl IntoIterator<Item = Vec<i32>>) -> Self {
        self.targets.extend(integrals.into_iter().map(|indices| vec![(indices, Fraction::one())]));
        self
    }

    /// Also reduces every integral of a nonzero sector with at most so many dots and at most this rank.
    pub fn with_all_up_to(self, dots: u32, rank: u32) -> Self {
        Self { up_to: Some([dots, rank]), ..self }
    }

    /// Says which propagators may have a positive index; there may be several top sectors. The default is those that
    /// have one in a target or a preferred master, or else all.
    pub fn with_top_sector(mut self, lines: &[bool]) -> Self {
        self.tops.push(lines.to_vec());
        self
    }

    /// Says which propagators are cut, so that an integral vanishes unless their indices are positive.
    pub fn with_cut(self, lines: &[bool]) -> Self {
        Self { cut: lines.to_vec(), ..self }
    }

    /// Whether masters that are equal by a symmetry count as one.
    pub fn with_symmetries(self, symmetries: bool) -> Self {
        Self { symmetries, ..self }
    }

    /// Integrals to take as masters, in this order. They must be independent; too few are completed.
    pub fn with_preferred_masters(mut self, integrals: impl IntoIterator<Item = Vec<i32>>) -> Self {
        self.preferred.extend(integrals);
        self
    }

    /// QQ, or GF(p) for the answer over QQ modulo p.
    pub fn with_field(self, field: Field) -> Self {
        Self { field, ..self }
    }

    /// Computes just these parts of the answer.
    pub fn with_want(self, parts: impl IntoIterator<Item = Want>) -> Self {
        Self { wanted: Some(parts.into_iter().collect()), further: Vec::new(), ..self }
    }

    /// Computes this part of the answer too.
    pub fn also(mut self, part: Want) -> Self {
        self.further.push(part);
        self
    }

    /// Saves the samples to a file as they are taken, and resumes from that file if it exists.
    pub fn with_checkpoint(self, path: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(path.into()), ..self }
    }

    /// Finds the masters, and reduces what was asked.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        if self.family.indices() > MOST_INDICES {
            return Err(Error::limit(format!(
                "a family has at most {MOST_INDICES} propagators at whole-number indices"
            )));
        }
        self.field.require_field("a reduction of integrals")?;
        if self.field.degree() > 1 {
            return Err(Error::unsupported(format!(
                "field: integrals are reduced over QQ or GF(p), not {}",
                self.field
            )));
        }
        let (tops, cut) = self.sectors()?;
        control.in_parallel(true, || solve::solve(self, &tops, cut, control))
    }

    pub(super) fn wants(&self, part: Want) -> bool {
        let is_default = match part {
            Want::Targets => self.up_to.is_some(),
            _ => part != Want::DifferentialEquations,
        };
        self.wanted.as_ref().map_or(is_default, |wanted| wanted.contains(&part)) || self.further.contains(&part)
    }

    pub(super) fn name(&self, indices: &[i32]) -> String {
        format!("{}({})", self.function, Vec::from_iter(indices.iter().map(i32::to_string)).join(","))
    }

    /// The top sectors and the cut lines, once every integral is seen to lie below one of the first.
    fn sectors(&self) -> Result<(Vec<Sector>, Sector)> {
        let count = self.family.indices();
        let sector = |what: &dyn Fn() -> String, lines: Vec<bool>| match lines.len() {
            length if length == count => {
                Ok(lines.iter().rev().fold(0, |sector, &line| sector << 1 | Sector::from(line)))
            }
            length => Err(Error::input(format!("{} has {length} entries for {count} propagators", what()))),
        };
        let integrals = self.targets.iter().flatten().map(|term| &term.0).chain(&self.preferred);
        let own = |indices: &Vec<i32>| sector(&|| self.name(indices), indices.iter().map(|&index| index > 0).collect());
        let sectors: Vec<Sector> = integrals.clone().map(own).collect::<Result<_>>()?;
        let cut = sector(&|| "the cut".into(), self.cut.clone())?;
        let tops = self.tops.iter().map(|top| sector(&|| "the top sector".into(), top.clone()));
        let mut tops: Vec<Sector> = tops.collect::<Result<_>>()?;
        if tops.is_empty() {
            tops.push(sectors.iter().copied().reduce(|a, b| a | b).map_or((1 << count) - 1, |lines| lines | cut));
        }
        let first_line = |lines: Sector| lines.trailing_zeros() + 1;
        if tops.iter().all(|top| cut & !top != 0) {
            let line = first_line(cut & !tops[0]);
            return Err(Error::input(format!(
                "propagator {line} is cut, but is no line of the top sector; add it there"
            )));
        }
        match integrals.zip(sectors).find(|(_, sector)| tops.iter().all(|top| sector & !top != 0)) {
            None => Ok((tops, cut)),
            Some((indices, sector)) => Err(Error::input(format!(
                "{} lies outside the top sector, since index {} is positive; put a 1 there in the top sector, or leave the top sector out",
                self.name(indices),
                first_line(sector & !tops[0])
            ))),
        }
    }
}
