//! Symbolic preprocessing: from the multiples to reduce to their whole matrix.

use rustc_hash::FxHashMap;

use super::macaulay::{Line, Macaulay, bundled};
use super::rules::Rules;
use super::table::{Multiples, TermTable, Terms, Words, parts};
use crate::groebner::job::check_exponents;
use crate::groebner::leads::Leads;
use crate::multivariate::Weighing;
use crate::sort::Arrange;
use crate::tuning::crossover;
use crate::{Control, Limit, Result, parallel};

/// About what a column takes beside its exponents, with its reducer and its lanes.
const COLUMN_BYTES: usize = 480;

/// How many columns are visited between two checkpoints.
const PATIENCE: u32 = 1 << 10;

/// How many terms are looked up together. Threads share that, and only new terms are then numbered one by one.
const WAVE: usize = 1 << 15;
/// Fewer take no longer than waking a thread.
const PARALLEL_FROM_TERMS: usize = 1 << 12;

/// A matrix whose columns are still numbered as they turned up.
pub(super) struct Builder<'a> {
    rules: &'a Rules,
    control: &'a Control,
    columns: TermTable,
    lists: Vec<Multiples<'a>>,
    /// The number of each list, by its monomial with its support in the place of the component.
    known: FxHashMap<Words, u32>,
    /// The lists that are shorter than their count, and by how much in all.
    short: Vec<u32>,
    lacking: usize,
    listed: usize,
    reducers: Vec<Option<Line>>,
    tasks: Vec<Line>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(rules: &'a Rules, control: &'a Control) -> Self {
        Self {
            rules,
            control,
            columns: TermTable::new(rules.variables),
            lists: Vec::new(),
            known: FxHashMap::default(),
            short: Vec::new(),
            lacking: 0,
            listed: 0,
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
        let mut key = Words::from_slice(lead);
        key.iter_mut().zip(&rule.lead).for_each(|(exponent, own)| *exponent -= own);
        key[variables] = rule.support;
        let list = *self.known.entry(key).or_insert_with_key(|key| {
            let mut monomial = Words::from_slice(key);
            monomial[variables] = 0;
            let terms = &self.rules.supports[rule.support as usize];
            self.lists.push(Multiples { terms, monomial, count: 0, numbers: Vec::new() });
            self.lists.len() as u32 - 1
        });
        let multiples = &mut self.lists[list as usize];
        if let Some(more @ 1..) = (rule.length as usize).checked_sub(multiples.count) {
            self.short.extend((multiples.numbers.len() == multiples.count).then_some(list));
            multiples.count += more;
            self.lacking += more;
        }
        if self.lacking >= crossover(WAVE, 8) {
            self.fill_lists()?;
        }
        Ok(Line { lead: None, rule: number as u32, list, length: rule.length })
    }

    fn fill_lists(&mut self) -> Result<()> {
        self.control.checkpoint()?;
        // Disjoint borrows of the short lists, by walking them in order.
        self.short.arrange();
        let mut rest = self.lists.iter_mut();
        let mut passed = 0;
        let borrow = |list: u32| {
            let multiples = rest.nth((list - std::mem::replace(&mut passed, list + 1)) as usize);
            (multiples.expect("a list"), None)
        };
        let mut wave: Vec<(&mut Multiples, Option<usize>)> = self.short.drain(..).map(borrow).collect();

        let look_up = |_, (multiples, unknown): &mut (&mut Multiples, _)| *unknown = self.columns.look_up(multiples);
        match self.lacking < crossover(PARALLEL_FROM_TERMS, 0) {
            true => wave.iter_mut().for_each(|entry| look_up(0, entry)),
            false => parallel::for_each(&mut wave, look_up),
        }
        for (multiples, unknown) in wave {
            unknown.inspect(|&start| self.columns.add_unknown(multiples, start));
        }
        self.listed += std::mem::take(&mut self.lacking);
        let bytes = 4 * self.listed + (COLUMN_BYTES + 4 * self.rules.variables) * self.columns.terms.len();
        self.control.check(Limit::Size, bytes, "the size of a matrix of reductions")
    }

    /// Gives a reducer to each column that has a divisor, until no new column turns up.
    fn close(&mut self, leads: &Leads) -> Result<()> {
        for column in 0.. {
            if column as usize == self.columns.terms.len() {
                self.fill_lists()?;
            }
            if column as usize == self.columns.terms.len() {
                break;
            }
            let (exponents, component) = parts(self.columns.terms.words(column));
            check_exponents(exponents)?;
            if self.reducers.get(column as usize).is_none_or(Option::is_none)
                && let Some(rule) = leads.divisor(exponents, component)
            {
                self.set_reducer(column, rule, &Words::from_slice(self.columns.terms.words(column)))?;
            }
            if column % PATIENCE == PATIENCE - 1 {
                self.control.checkpoint()?;
            }
        }
        Ok(())
    }

    /// Finds the other reducers. The terms returned are those of the free columns.
    pub(super) fn finish(mut self, leads: &Leads, order: &Weighing) -> Result<(Macaulay, Terms)> {
        self.close(leads)?;
        let Self { columns, lists, listed, mut reducers, tasks, .. } = self;
        let mut lists: Vec<Vec<u32>> = lists.into_iter().map(|multiples| multiples.numbers).collect();
        let terms = columns.terms;
        reducers.resize(terms.len(), None);

        let ascending = order.ascending(terms.len(), &|column| parts(terms.words(column as u32)));
        let mut places = vec![0; ascending.len()];
        ascending.iter().zip(0..).for_each(|(&column, place)| places[column as usize] = place);
        let renumber = |_, list: &mut Vec<u32>| list.iter_mut().for_each(|column| *column = places[*column as usize]);
        match listed < crossover(PARALLEL_FROM_TERMS, 0) {
            true => lists.iter_mut().for_each(|list| renumber(0, list)),
            false => parallel::for_each(&mut lists, renumber),
        }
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
