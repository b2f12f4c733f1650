//! The `janet-like` algorithm from equations to solution, and normal forms by any reduced basis.
//!
//! When shifts can be undone, one more index stands for the inverse of the shift in all indices. Eliminating it
//! saturates the ideal, and the basis that still holds it reduces negative shifts.

use rustc_hash::FxHashSet;

use super::answer::Provenance;
use super::reduction::{Reducers, Setting};
use super::{Algorithm, Expression, JanetTree, Problem, Row, Solution, Term, Want, buchberger, constant, variable};
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::{Limit, Result};

pub(super) struct Exact<'a> {
    problem: &'a Problem,
    setting: Setting<'a>,
    /// The reduced basis, and the one with the inverse shift, once they are known as rows.
    rows: Option<Vec<Row>>,
    rows_with_inverse: Option<Vec<Row>>,
    pub(super) provenance: Provenance,
}

impl<'a> Exact<'a> {
    pub(super) fn new(problem: &'a Problem, ring: &'a PolyRing<'a>) -> Self {
        let (ranker, keeps_divisors) = (problem.ranker.clone(), problem.wants(Want::Divisors));
        let setting = Setting { ring, ranker, invertible: problem.invertible, keeps_divisors };
        Self { problem, setting, rows: None, rows_with_inverse: None, provenance: Provenance::default() }
    }

    pub(super) fn solve(&mut self) -> Result<Solution> {
        let (problem, ring) = (self.problem, self.setting.ring);
        let equations = self.equations()?;
        if self.is_constant() && !problem.invertible && problem.algorithm != Algorithm::PlainBuchberger {
            return constant::solve(ring, &problem.ranker, &equations, &|tree| problem.extra_leads(tree, ring.control));
        }
        let mut rows = self.complete(&self.setting, equations)?;
        if problem.invertible {
            let with_inverse = self.saturate(&rows)?;
            let free_of_inverse = with_inverse.iter().filter(|row| row.terms[0].0.shift.last() == Some(&0));
            rows = free_of_inverse.map(|row| row.renamed(without_inverse)).collect();
            self.rows_with_inverse = Some(with_inverse);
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
        let (mut rows, numbered) = (Vec::new(), self.problem.equations.iter().zip(Term::FIRST_EQUATION..));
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
        let solution = constant::solve(setting.ring, &setting.ranker, &rows, &|_| Ok(Vec::new()))?;
        solution.basis.iter().map(|element| Row::new(element, setting.ring)).collect()
    }

    fn setting_with_inverse(&self) -> Setting<'a> {
        Setting { ranker: self.setting.ranker.with_inverse(), ..self.setting.clone() }
    }

    /// The reduced basis of the rows and of the relations that define the inverse shift.
    fn saturate(&self, rows: &[Row]) -> Result<Vec<Row>> {
        let setting = self.setting_with_inverse();
        let (indices, minus_one) = (setting.ranker.indices(), setting.ring.neg(&Poly::one()));
        let inverses = (0..setting.ranker.functions() as u32).map(|function| {
            let term = Term::unshifted(function, indices);
            Row {
                terms: vec![(term.shifted(&vec![1; indices]), Poly::one()), (term, minus_one.clone())],
                ..Row::default()
            }
        });
        let extended = |term: &Term| Term { shift: term.shift.iter().copied().chain([0]).collect(), ..*term };
        self.complete(&setting, rows.iter().map(|row| row.renamed(extended)).chain(inverses).collect())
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
        let (problem, ring) = (self.problem, self.setting.ring);
        solution.basis.sort_by(|a, b| problem.ranker.compare(a.lead(), b.lead()));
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
        let is_negative =
            |target: &Expression| target.terms.iter().any(|term| term.0.shift.iter().any(|&step| step < 0));
        let inverse = targets.iter().any(is_negative).then(|| self.inverse_reducers(&rows)).transpose()?;
        let (reducers, mut size) = (Reducers::new(self.setting.clone(), rows), 0);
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
            let (form, divisors) = match inverse.as_ref().filter(|_| is_negative(target)) {
                Some((reducers, tree)) => {
                    let (form, divisors) =
                        reducers.reduce_exactly(&target.renamed(with_inverse, &reducers.setting.ranker), tree)?;
                    (form.renamed(without_inverse, &problem.ranker), divisors)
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
            (self.setting_with_inverse(), self.rows_with_inverse.take().map_or_else(|| self.saturate(rows), Ok)?);
        let tree = JanetTree::of(&setting.ranker, rows.iter().map(|row| &row.terms[0].0), setting.ring.control)?;
        Ok((Reducers::new(setting, rows.into_iter().map(Row::untraced).collect()), tree))
    }
}

/// The same term with no negative shift, and as little of the inverse shift as that takes.
fn with_inverse(term: &Term) -> Term {
    let inverse = term.shift.iter().fold(0, |most, &step| most.max(-step));
    Term { shift: term.shift.iter().map(|step| step + inverse).chain([inverse]).collect(), ..*term }
}

fn without_inverse(term: &Term) -> Term {
    let (shift, inverse) = term.shift.split_at(term.shift.len() - 1);
    Term { shift: shift.iter().map(|step| step - inverse[0]).collect(), ..*term }
}
