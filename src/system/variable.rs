//! Gerdt's algorithm on variable coefficients. What decides its time is how far they swell, so it takes the lowest
//! prolongation first, one at a time, and keeps the basis fully reduced.

use super::completion::{Completion, Placed, Rows, Strategy};
use super::reduction::{Reducers, Setting};
use super::screen::Screen;
use super::{JanetTree, Row, Term};
use crate::{Control, Result, tuning};

struct Variable<'a> {
    reducers: Reducers<'a>,
    /// Made once the rows are large enough to need it.
    screen: Option<Screen>,
}

/// The reduced Gröbner basis of rows that are not zero, ascending.
pub(super) fn complete(setting: &Setting, rows: Vec<Row>) -> Result<Vec<Row>> {
    let rows = rows.into_iter().map(|row| setting.lowered(row)).collect::<Result<Vec<_>>>()?;
    let degrees: Vec<_> = rows.iter().map(Row::degree).collect();
    let mut variable = Variable { reducers: Reducers::new(setting.clone(), rows), screen: None };
    let completion = Completion::new(&mut variable, &setting.ranker, Strategy::Lowest, false);
    let (basis, tree) = completion.run(&degrees, setting.ring.control)?;
    variable.reducers.into_basis(&basis, &tree)
}

impl Rows for Variable<'_> {
    fn len(&self) -> usize {
        self.reducers.rows.len()
    }

    fn lead(&self, row: usize) -> Term {
        self.reducers.rows[row].terms[0].0.clone()
    }

    fn reduce(&mut self, tasks: &[Placed], tree: &JanetTree, _: &Control) -> Result<()> {
        for task in tasks {
            let Reducers { setting, rows, .. } = &self.reducers;
            if self.screen.is_none() && rows[task.0].size() >= rows[task.0].terms.len() + tuning::crossover(12, 0) {
                self.screen = Screen::new(setting, rows);
            }
            if self.screen.as_mut().map_or(Ok(false), |screen| screen.vanishes(setting, rows, task, tree))? {
                continue;
            }
            let row = self.reducers.normal_form(Row::clone(&*self.reducers.shifted(task.0, &task.1)?), 0, tree)?;
            if row.lead().is_some() {
                let row = setting.lowered(row)?;
                self.reducers.rows.push(row);
            }
        }
        Ok(())
    }

    fn retire(&mut self, row: usize) {
        self.reducers.replace(row, Row::default());
    }

    fn update(&mut self, basis: &[Placed], tree: &JanetTree) -> Result<()> {
        self.reducers.reduce_tails(basis, tree).map(drop)
    }
}
