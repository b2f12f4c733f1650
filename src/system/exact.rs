//! The `janet-like` algorithm from equations to solution, and normal forms by any reduced basis.
//!
//! When shifts can be undone, further indices stand for their inverses. Eliminating those saturates the ideal, and the
//! basis that still holds them reduces negative shifts.

use rustc_hash::FxHashSet;

use super::answer::Provenance;
use super::reduction::{Reducers, Setting};
use super::{Algorithm, Expression, JanetTree, Problem, Row, Solution, Term, Want, buchberger, constant, variable};
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::sort::Arrange;
use crate::{Limit, Result};

pub(super) struct Exact<'a> {
    problem: &'a Problem,
    setting: Setting<'a>,
    /// With the inverse shifts.
    extended: Setting<'a>,
    /// The reduced basis, and the one with the inverse shifts, once they are known as rows.
    rows: Option<Vec<Row>>,
    rows_with_inverses: Option<Vec<Row>>,
    pub(super) provenance: Provenance,
}

impl<'a> Exact<'a> {
    pub(super) fn new(problem: &'a Problem, ring: &'a PolyRing<'a>) -> Self {
        let ranker = problem.ranker.clone();
        let keeps_divisors = problem.wants(Want::Divisors);
        let setting = Setting { ring, ranker, invertible: problem.invertible, keeps_divisors };
        let extended = Setting { ranker: setting.ranker.with_inverses(), ..setting.clone() };
        Self { problem, setting, extended, rows: None, rows_with_inverses: None, provenance: Provenance::default() }
    }

    pub(super) fn solve(&mut self) -> Result<Solution> {
        let problem = self.problem;
        let ring = self.setting.ring;
        let equations = self.equations()?;
        if self.is_constant() && !problem.invertible && problem.algorithm != Algorithm::PlainBuchberger {
            let extra = |tree: &JanetTree| problem.extra_leads(tree, ring.control);
            return constant::solve(ring, &problem.ranker, &equations, Some(&extra));
        }
        let mut rows = self.complete(&self.setting, equations)?;
        if problem.invertible {
            let with_inverses = self.saturate(&rows)?;
            let is_plain = |row: &&Row| row.terms[0].0.shift[problem.ranker.indices()..].iter().all(|&step| step == 0);
            rows = with_inverses
                .iter()
                .filter(is_plain)
                .map(|row| row.renamed(|term| self.without_inverses(term)))
                .collect();
            self.rows_with_inverses = Some(with_inverses);
        }
        let mut basis = Vec::new();
        for row in &rows {
            let (element, cofactors) = self.monic(row)?;
            basis.push(element);
            self.provenance.cofactors.push(cofactors);
        }
        self.rows = Some(rows);
        Ok(Solution { basis, ..Solution::default() })
    }

    fn is_constant(&self) -> bool {
        self.problem.has_constant_coefficients() && !self.problem.wants(Want::Cofactors)
    }

    fn equations(&self) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        let numbered = self.problem.equations.iter().zip(Term::FIRST_EQUATION..);
        for (equation, tracer) in numbered.filter(|(equation, _)| !equation.terms.is_empty()) {
            let mut equation = equation.clone();
            if self.problem.wants(Want::Cofactors) {
                equation.terms.push((Term::unshifted(tracer, self.setting.ranker.indices()), Fraction::one()));
            }
            let mut row = Row::new(&equation, self.setting.ring)?;
            equation.terms.iter().try_for_each(|term| self.setting.note(&term.1.denominator, &mut row.divisors))?;
            rows.push(row);
        }
        Ok(rows)
    }

    fn complete(&self, setting: &Setting, rows: Vec<Row>) -> Result<Vec<Row>> {
        if self.problem.algorithm == Algorithm::PlainBuchberger {
            return buchberger::complete(setting, rows);
        }
        if !self.is_constant() {
            return variable::complete(setting, rows);
        }
        let solution = constant::solve(setting.ring, &setting.ranker, &rows, None)?;
        solution.basis.iter().map(|element| Row::new(element, setting.ring)).collect()
    }

    /// The reduced basis of the rows and of the relations that define the inverse shifts.
    fn saturate(&self, rows: &[Row]) -> Result<Vec<Row>> {
        let Setting { ring, ranker, .. } = &self.extended;
        let padded = |term: &Term| Term {
            shift: term.shift.iter().copied().chain(vec![0; ranker.inverses()]).collect(),
            ..*term
        };
        let mut rows: Vec<Row> = rows.iter().map(|row| row.renamed(padded)).collect();
        for inverse in 0..ranker.inverses() {
            let there_and_back = ranker.there_and_back(inverse);
            rows.extend((0..ranker.functions() as u32).map(|function| {
                let term = Term::unshifted(function, ranker.indices());
                Row {
                    terms: vec![(term.shifted(&there_and_back), Poly::one()), (term, ring.neg(&Poly::one()))],
                    ..Row::default()
                }
            }));
        }
        self.complete(&self.extended, rows)
    }

    fn without_inverses(&self, term: &Term) -> Term {
        Term { shift: self.extended.ranker.action(&term.shift), ..*term }
    }

    /// The monic equation, and its tracers.
    fn monic(&mut self, row: &Row) -> Result<(Expression, Expression)> {
        self.provenance.divisors.extend(row.divisors.iter().cloned());
        self.setting.note(&row.terms[0].1, &mut self.provenance.divisors)?;
        let mut element = row.over(0, self.setting.ring)?;
        let terms = element.terms.split_off(element.terms.partition_point(|term| !term.0.is_tracer()));
        Ok((element, Expression { terms }))
    }

    /// Sorts the basis, computes what the solution lacks, and returns the tree of leading terms.
    pub(super) fn fill(&mut self, solution: &mut Solution) -> Result<JanetTree> {
        let problem = self.problem;
        let ring = self.setting.ring;
        solution.basis.arrange_by(|a, b| problem.ranker.compare(a.lead(), b.lead()));
        let tree = JanetTree::of(&problem.ranker, solution.basis.iter().map(Expression::lead), ring.control)?;
        if solution.is_contradiction() {
            solution.reduced = Some(vec![Expression::default(); problem.reduce.len()]);
            return Ok(tree);
        }
        let mut leads = problem.extra_leads(&tree, ring.control)?;
        let known: FxHashSet<&Term> = solution.extra.iter().map(Expression::lead).collect();
        leads.retain(|lead| !known.contains(lead));
        let targets =
            if solution.reduced.is_none() && problem.wants(Want::Reduced) { &problem.reduce[..] } else { &[] };
        let reduced = solution.reduced.get_or_insert_default();
        if leads.is_empty() && targets.is_empty() {
            return Ok(tree);
        }

        let as_rows = || solution.basis.iter().map(|element| Row::new(element, ring)).collect();
        let rows: Vec<Row> = self.rows.take().map_or_else(as_rows, Ok)?.into_iter().map(Row::untraced).collect();
        let inverse =
            targets.iter().any(Expression::has_negative_shift).then(|| self.inverse_reducers(&rows)).transpose()?;
        let reducers = Reducers::new(self.setting.clone(), rows);
        let mut size = 0;
        for (done, lead) in leads.iter().enumerate() {
            ring.control.progress("Janet-like basis", done, leads.len());
            let prolongation = reducers.shifted(tree.divisor(lead).expect("it is a leaf"), lead)?;
            let row = reducers.normal_form(Row::clone(&prolongation), 1, &tree)?;
            size += row.size() + 4 * row.terms.len();
            ring.control.check(Limit::Expansion, size / 2, "the size of the basis")?;
            solution.extra.push(self.monic(&row)?.0);
        }
        for (done, target) in targets.iter().enumerate() {
            ring.control.progress("normal forms", done, targets.len());
            let (form, divisors) = match inverse.as_ref().filter(|_| target.has_negative_shift()) {
                Some((reducers, tree)) => {
                    let ranker = &self.extended.ranker;
                    let extended =
                        target.renamed(|term| Term { shift: ranker.with_action(&term.shift), ..*term }, ranker);
                    let (form, divisors) = reducers.reduce_exactly(&extended, tree)?;
                    (form.renamed(|term| self.without_inverses(term), &problem.ranker), divisors)
                }
                None => reducers.reduce_exactly(target, &tree)?,
            };
            reduced.push(form);
            self.provenance.divisors.extend(divisors);
        }
        Ok(tree)
    }

    fn inverse_reducers(&mut self, rows: &[Row]) -> Result<(Reducers<'a>, JanetTree)> {
        let (setting, rows) =
            (self.extended.clone(), self.rows_with_inverses.take().map_or_else(|| self.saturate(rows), Ok)?);
        let tree = JanetTree::of(&setting.ranker, rows.iter().map(|row| &row.terms[0].0), setting.ring.control)?;
        Ok((Reducers::new(setting, rows.into_iter().map(Row::untraced).collect()), tree))
    }
}
