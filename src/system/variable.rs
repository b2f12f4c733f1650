//! Gerdt's algorithm on variable coefficients. What decides its time is how far they swell, so it takes the lowest
//! prolongation first, one at a time, and keeps the basis fully reduced.
//!
//! Selection by sugar was slower on the triangle of loop integrals. Leaving tails unreduced was seven times slower on the
//! invertible bubble, though a third faster on the triangle. A prolongation that vanishes at random points is not
//! reduced exactly (`screen`).

use super::completion::{Completion, Placed, Rows};
use super::reduction::{Reducers, Setting};
use super::screen::Screen;
use super::{JanetTree, Row};
use crate::{Result, tuning};

/// A row whose coefficients have fewer further terms than this is reduced exactly in less time than it is screened.
const SCREEN_FROM: usize = 12;

struct Variable<'a> {
    reducers: Reducers<'a>,
    /// Made once the rows are large enough to need it.
    screen: Option<Screen>,
}

/// The reduced Gröbner basis of rows that are not zero, ascending.
pub(super) fn complete(setting: &Setting, rows: Vec<Row>) -> Result<Vec<Row>> {
    let rows = rows.into_iter().map(|row| setting.lowered(row)).collect::<Result<Vec<_>>>()?;
    let leads = rows.iter().map(|row| row.terms[0].0.clone()).collect();
    let mut variable = Variable { reducers: Reducers::new(setting.clone(), rows), screen: None };
    let (basis, tree) = Completion::new(&mut variable, &setting.ranker, setting.ring.control).run(leads)?;
    variable.reducers.into_basis(&basis, &tree)
}

impl Rows for Variable<'_> {
    fn reduce(&mut self, task: &Placed, tree: &JanetTree) -> Result<Option<Placed>> {
        let Reducers { setting, rows, .. } = &self.reducers;
        let (row, lead) = task;
        if self.screen.is_none() && rows[*row].size() >= rows[*row].terms.len() + tuning::crossover(SCREEN_FROM, 0) {
            self.screen = Screen::new(setting, rows);
        }
        if self.screen.as_mut().map_or(Ok(false), |screen| screen.vanishes(setting, rows, task, tree))? {
            return Ok(None);
        }
        let prolongation = Row::clone(&*self.reducers.shifted(*row, lead)?);
        let remainder = self.reducers.normal_form(prolongation, 0, tree)?;
        if remainder.lead().is_none() {
            return Ok(None);
        }
        let remainder = setting.lowered(remainder)?;
        let placed = (rows.len(), remainder.terms[0].0.clone());
        self.reducers.rows.push(remainder);
        Ok(Some(placed))
    }

    fn retire(&mut self, row: usize) {
        self.reducers.replace(row, Row::default());
    }

    fn update(&mut self, basis: &[Placed], tree: &JanetTree) -> Result<()> {
        self.reducers.reduce_tails(basis, tree).map(drop)
    }
}
