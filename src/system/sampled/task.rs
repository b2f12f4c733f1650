//! What sampling is asked, with no names and no choice of algorithm.

use std::path::PathBuf;

use dashu_int::UBig;

use crate::multivariate::rational::PolyRing;
use crate::system::{Expression, JanetTree, Ranker, Term};
use crate::{Control, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub checkpoint: Option<PathBuf>,
}

/// From the leading terms of the Gröbner basis, further terms whose rules are wanted.
type FurtherLeads<'a> = dyn Fn(&JanetTree) -> Result<Vec<Term>> + Sync + 'a;

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    /// The indices, and then the parameters.
    pub variables: usize,
    pub characteristic: &'a UBig,
    pub ranker: &'a Ranker,
    pub invertible: bool,
    pub equations: &'a [Expression],
    pub reduce: &'a [Expression],
    pub wants_reduced: bool,
    pub wants_basis: bool,
    pub extra_leads: &'a FurtherLeads<'a>,
    /// The request's keys for the parts that are wanted, which a checkpoint is known by.
    pub wanted: &'a [&'a str],
    /// Whether the search for seeds gets its full budget.
    pub is_patient: bool,
    pub options: &'a Options,
}

impl Task<'_> {
    pub(super) fn ring<'a>(&self, control: &'a Control) -> PolyRing<'a> {
        PolyRing::new(self.variables, self.characteristic, control)
    }
}
