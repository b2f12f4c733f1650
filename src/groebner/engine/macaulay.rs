//! Symbolic preprocessing: the multiples to reduce, and a reducer for each term that turns up, as a sparse matrix.
//!
//! The matrix holds no coefficient. It names rules, so it serves every field in which they have the same terms.

use smallvec::SmallVec;

use super::rules::Rules;
use super::table::{TermTable, Terms, Words, parts};
use crate::groebner::job::check_exponents;
use crate::groebner::leads::Leads;
use crate::multivariate::Weighing;
use crate::sort::Arrange;
use crate::{Control, Limit, Result};

/// About what a column takes beside its exponents, with its reducer and its lanes.
const COLUMN_BYTES: usize = 480;

/// How many lines with the same columns are added in one pass over those. More would not fit the registers.
pub(super) const BUNDLE: usize = 4;

/// How many lines are made between two checkpoints.
const PATIENCE: usize = 64;

/// A rule times a monomial.
#[derive(Clone, Copy)]
pub(super) struct Line {
    /// The column of the leading term, unless the line is the tail alone.
    pub(super) lead: Option<u32>,
    pub(super) rule: u32,
    /// The tail has the first `length` columns of this list.
    pub(super) list: u32,
    pub(super) length: u32,
}

/// The addition of a tail, times what stands in the column of its lead.
///
/// Lines with one list are bundled. Each adds at once what lies past the `shared` columns. Those are all below the
/// lead of the bundle's last line, so they can wait for it, and are then loaded and stored once for the whole bundle.
pub(super) struct Pass {
    pub(super) line: Line,
    pub(super) shared: u32,
    /// On the last line of a bundle, the others.
    pub(super) earlier: SmallVec<[Line; BUNDLE - 1]>,
}

/// Columns ascend in the order.
pub(super) struct Macaulay {
    pub(super) columns: usize,
    /// Each ascends.
    pub(super) lists: Vec<Vec<u32>>,
    /// The reducers, by descending lead.
    pub(super) passes: Vec<Pass>,
    /// What is to be reduced, by ascending lead: each stands for its tail less its lead.
    pub(super) tasks: Vec<Line>,
    /// The columns without a reducer, descending.
    pub(super) free: Vec<u32>,
}

impl Macaulay {
    #[inline]
    pub(super) fn tail(&self, line: &Line) -> &[u32] {
        &self.lists[line.list as usize][..line.length as usize]
    }

    pub(super) fn entries(&self) -> usize {
        self.passes.iter().map(|pass| &pass.line).chain(&self.tasks).map(|line| 1 + line.length as usize).sum()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.passes[..]) + self.lists.iter().map(|list| size_of_val(&list[..])).sum::<usize>()
    }

    /// Passes that add each task times what stands in a further column of its own.
    pub(super) fn combining_passes(&self) -> Vec<Pass> {
        let lines = self.tasks.iter().zip(self.columns as u32..);
        bundled(lines.map(|(line, column)| Line { lead: Some(column), ..*line }), self.lists.len())
    }
}

fn bundled(lines: impl Iterator<Item = Line>, lists: usize) -> Vec<Pass> {
    let mut passes: Vec<Pass> = Vec::new();
    let mut open = vec![SmallVec::<[u32; BUNDLE]>::new(); lists];
    let close = |passes: &mut [Pass], members: &[u32]| {
        let Some((last, earlier @ [_, ..])) = members.split_last() else { return };
        let shared = members.iter().map(|&member| passes[member as usize].line.length).min().unwrap_or(0);
        members.iter().for_each(|&member| passes[member as usize].shared = shared);
        passes[*last as usize].earlier = earlier.iter().map(|&member| passes[member as usize].line).collect();
    };
    for line in lines {
        let members = &mut open[line.list as usize];
        members.push(passes.len() as u32);
        passes.push(Pass { line, shared: 0, earlier: SmallVec::new() });
        if members.len() == BUNDLE {
            close(&mut passes, &std::mem::take(members));
        }
    }
    open.iter().for_each(|members| close(&mut passes, members));
    passes
}

/// A matrix whose columns are still numbered as they turned up.
pub(super) struct Builder<'a> {
    rules: &'a Rules,
    control: &'a Control,
    columns: TermTable,
    /// Numbers the lists, each by its monomial with its support in the place of the component.
    multiples: TermTable,
    lists: Vec<Vec<u32>>,
    listed: usize,
    lines: usize,
    reducers: Vec<Option<Line>>,
    tasks: Vec<Line>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(rules: &'a Rules, control: &'a Control) -> Self {
        Self {
            rules,
            control,
            columns: TermTable::new(rules.variables),
            multiples: TermTable::new(rules.variables),
            lists: Vec::new(),
            listed: 0,
            lines: 0,
            reducers: Vec::new(),
            tasks: Vec::new(),
        }
    }

    /// The multiple of a rule that `lead` leads is to be reduced.
    pub(super) fn add_task(&mut self, rule: usize, lead: &[u32]) -> Result<()> {
        let line = Line { lead: Some(self.columns.number(lead)), ..self.tail(rule, lead)? };
        self.tasks.push(line);
        Ok(())
    }

    /// The same for its tail alone.
    pub(super) fn add_tail(&mut self, rule: usize, lead: &[u32]) -> Result<()> {
        let line = self.tail(rule, lead)?;
        self.tasks.push(line);
        Ok(())
    }

    /// Chooses the rule that reduces `lead`.
    pub(super) fn add_reducer(&mut self, rule: usize, lead: &[u32]) -> Result<()> {
        let column = self.columns.number(lead);
        self.set_reducer(column, rule, lead)
    }

    fn set_reducer(&mut self, column: u32, rule: usize, lead: &[u32]) -> Result<()> {
        let line = Line { lead: Some(column), ..self.tail(rule, lead)? };
        self.reducers.resize(self.columns.terms.len(), None);
        self.reducers[column as usize] = Some(line);
        Ok(())
    }

    fn tail(&mut self, number: usize, lead: &[u32]) -> Result<Line> {
        let rule = &self.rules.rules[number];
        let variables = self.rules.variables;
        debug_assert!(lead[variables] == rule.lead[variables] && lead.iter().zip(&rule.lead).all(|(a, b)| a >= b));
        let mut monomial = Words::from_slice(lead);
        monomial.iter_mut().zip(&rule.lead).for_each(|(exponent, own)| *exponent -= own);
        monomial[variables] = rule.support;
        let list = self.multiples.number(&monomial);
        monomial[variables] = 0;

        self.lists.resize_with(self.multiples.terms.len(), Vec::new);
        let columns = &mut self.lists[list as usize];
        self.listed += (rule.length as usize).saturating_sub(columns.len());
        let support = &self.rules.supports[rule.support as usize];
        self.columns.number_multiples(support, rule.length as usize, &monomial, columns);

        let bytes = 4 * self.listed + (COLUMN_BYTES + 4 * variables) * self.columns.terms.len();
        self.control.check(Limit::Size, bytes, "the size of a matrix of reductions")?;
        self.lines += 1;
        if self.lines.is_multiple_of(PATIENCE) {
            self.control.checkpoint()?;
        }
        Ok(Line { lead: None, rule: number as u32, list, length: rule.length })
    }

    /// Finds the other reducers. The terms returned are those of the free columns.
    pub(super) fn finish(mut self, leads: &Leads, order: &Weighing) -> Result<(Macaulay, Terms)> {
        let mut column = 0;
        while (column as usize) < self.columns.terms.len() {
            let (exponents, component) = parts(self.columns.terms.words(column));
            check_exponents(exponents)?;
            if self.reducers.get(column as usize).is_none_or(Option::is_none)
                && let Some(rule) = leads.divisor(exponents, component)
            {
                self.set_reducer(column, rule, &Words::from_slice(self.columns.terms.words(column)))?;
            }
            column += 1;
        }
        let Self { columns, mut lists, mut reducers, tasks, .. } = self;
        let terms = columns.terms;
        reducers.resize(terms.len(), None);

        let ascending = order.ascending(terms.len(), &|column| parts(terms.words(column as u32)));
        let mut places = vec![0; ascending.len()];
        ascending.iter().zip(0..).for_each(|(&column, place)| places[column as usize] = place);
        lists.iter_mut().flatten().for_each(|column| *column = places[*column as usize]);
        debug_assert!(lists.iter().all(|list| list.is_sorted()));
        let placed = |line: Line| Line { lead: line.lead.map(|column| places[column as usize]), ..line };

        let descending = || ascending.iter().rev().copied();
        let passes = bundled(descending().filter_map(|column| reducers[column as usize]).map(placed), lists.len());
        let free: Vec<u32> = descending().filter(|&column| reducers[column as usize].is_none()).collect();
        let free_terms = terms.select(&free);
        let free = free.into_iter().map(|column| places[column as usize]).collect();
        let mut tasks: Vec<Line> = tasks.into_iter().map(placed).collect();
        tasks.arrange_by_key(|line| line.lead);
        Ok((Macaulay { columns: terms.len(), lists, passes, tasks, free }, free_terms))
    }
}
