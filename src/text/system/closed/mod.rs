//! Closed forms as text that SymPy's `sympify` reads.

mod printer;

use std::time::Duration;

use dashu_int::IBig;

use self::printer::Printer;
use crate::solve::{self, Recurrence};
use crate::{Control, Error, Result};

/// How long a display waits for a closed form that nobody asked for.
const PATIENCE: Duration = Duration::from_secs(1);

/// The characters of a formula that a display shows unasked.
const SHORT: usize = 240;

/// The most residue classes that a display lists unasked.
const FEW_CLASSES: usize = 12;

/// A formula that gives a sequence exactly, from some index on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosedForm {
    formula: String,
    from: i64,
    /// The last index, if an equation has one.
    to: Option<IBig>,
    index: String,
    /// For a quasi-polynomial, its polynomial on each residue class.
    residues: Vec<String>,
}

impl ClosedForm {
    /// The closed form of a recurrence over QQ, in `n`. `None` if it is no sum of hypergeometric terms.
    pub fn of(recurrence: &Recurrence, control: &Control) -> Result<Option<Self>> {
        let problem = recurrence.problem(control)?;
        Self::all(&problem, control)?.pop().ok_or_else(|| Error::internal("a recurrence has no function"))
    }

    /// For people: the closed form of a recurrence, if it is short and takes about a second at most, or else nothing.
    pub fn lines(recurrence: &Recurrence, function: &str, control: &Control) -> Vec<String> {
        if !recurrence.is_small_and_rational() {
            return Vec::new();
        }
        let Ok(mut problem) = recurrence.problem(control) else { return Vec::new() };
        problem.names.functions = vec![function.into()];
        Self::quick_lines(&problem, control)
    }

    /// Such as `2^n - 1`.
    pub fn formula(&self) -> &str {
        &self.formula
    }

    /// The first index at which it holds.
    pub fn from(&self) -> i64 {
        self.from
    }

    /// The object that requests answer with.
    pub fn to_json(&self) -> String {
        let to = self.to.as_ref().map(|to| format!(r#","to":{to}"#)).unwrap_or_default();
        format!(r#"{{"formula":"{}","from":{}{to}}}"#, self.formula, self.from)
    }

    fn range(&self) -> String {
        let Self { from, to, index, .. } = self;
        to.as_ref().map_or_else(|| format!("{index} >= {from}"), |to| format!("{from} <= {index} <= {to}"))
    }

    pub(crate) fn all(problem: &solve::Problem, control: &Control) -> Result<Vec<Option<Self>>> {
        let formulas = solve::closed_forms(problem, control)?;
        let printer = Printer::new(problem, control);
        let print = |formula: solve::Formula| {
            Ok(Self {
                formula: printer.sum(&formula.parts)?,
                from: formula.from,
                to: formula.to,
                index: problem.names.indices[0].clone(),
                residues: formula
                    .residues
                    .iter()
                    .map(|polynomial| printer.fraction(polynomial))
                    .collect::<Result<_>>()?,
            })
        };
        formulas.into_iter().map(|formula| formula.map(print).transpose()).collect()
    }

    pub(crate) fn quick_lines(problem: &solve::Problem, control: &Control) -> Vec<String> {
        let forms = Self::all(problem, &control.clone().with_timeout(PATIENCE)).unwrap_or_default();
        let mut lines = Vec::new();
        for (mut form, function) in forms.into_iter().zip(&problem.names.functions) {
            if let Some(form) = form.as_mut().filter(|form| form.residues.len() > FEW_CLASSES) {
                form.residues.clear();
            }
            let mut own = Self::describe(form.as_ref(), function);
            if let Some(form) = form.filter(|form| form.formula.len() > SHORT && !form.residues.is_empty()) {
                own[0] = format!("For {}:", form.range());
            }
            if own.iter().all(|line| line.len() < SHORT + 40) {
                lines.extend(own);
            }
        }
        lines
    }

    pub(crate) fn describe(form: Option<&Self>, function: &str) -> Vec<String> {
        let Some(form @ Self { formula, index, residues, .. }) = form else {
            return vec![format!(
                "No closed form: {function} is not a sum of polynomial, rational or hypergeometric terms."
            )];
        };
        let period = residues.len();
        let class = |(residue, polynomial)| {
            format!("  {function}({index}) = {polynomial}  for {index} = {residue} mod {period}")
        };
        let first = format!("{function}({index}) = {formula}  for {}", form.range());
        [first].into_iter().chain(residues.iter().enumerate().map(class)).collect()
    }
}
