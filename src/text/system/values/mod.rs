//! What a definition asks at whole numbers: its initial values, its fixed targets, and closed forms.

mod algebra;
mod ranges;
mod value;

use dashu_base::{Gcd, RemEuclid};
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use self::algebra::{Sum, Values};
pub(super) use self::ranges::KEYWORDS;
pub use self::value::Value;
use super::expression::{ONE_SIGN, Reader, sides};
use super::{Definition, Text};
use crate::multivariate::rational::{Layout, Poly};
use crate::solve::{Bounds, Equation, Problem, Summand, Unknown};
use crate::system::Want;
use crate::text::parser::{Algebra, Source, evaluate};
use crate::{Control, Error, Field, Result};

#[derive(Clone, Debug)]
pub(crate) struct Questions {
    pub(crate) problem: Problem,
    /// Those whose indices are fixed.
    pub(crate) targets: Vec<Equation>,
    /// Their texts.
    pub(crate) labels: Vec<String>,
    /// For each target, whether it is among those.
    pub(crate) is_fixed: Vec<bool>,
    pub(crate) wanted: Vec<Want>,
}

impl Questions {
    /// With the definition of what is asked at generic indices, if anything is. `None` if that is all.
    pub(crate) fn read(definition: &Definition, control: &Control) -> Result<Option<(Self, Option<Definition>)>> {
        if definition.infers_names {
            return Self::read(&definition.with_inferred_names(control)?, control);
        }
        let field = definition.prime_ring()?;
        let names = definition.names(&field)?;
        let variables = names.variables();
        if variables.len() == Layout::MAX_VARIABLES {
            return Ok(None);
        }
        if let Some(parameter) = names.parameters.first() {
            field.require_field(&format!("a recurrence with the parameter {parameter}"))?;
        }
        let problem = Problem { names: names.clone(), field, recurrences: Vec::new(), initial: Vec::new() };
        let ring = problem.integers(control);
        let functions: FxHashMap<&str, u32> = names.functions.iter().map(String::as_str).zip(0..).collect();
        let values = Values {
            reader: Reader::new(&ring, &names, &variables, &functions),
            ring: &ring,
            indices: names.indices.len(),
            is_modular: !problem.field.is_rationals(),
            written: Default::default(),
        };
        let mut generic =
            Definition { equations: Vec::new(), initial: Vec::new(), reduce: Vec::new(), ..definition.clone() };
        let mut questions =
            Self { problem, targets: Vec::new(), labels: Vec::new(), is_fixed: Vec::new(), wanted: Vec::new() };
        let has_conditions = questions.read_equations(definition, &values, &mut generic)?;
        questions.read_targets(definition, &values, &mut generic)?;
        questions.problem.write_out_base_cases(&questions.targets, control)?;

        let problem = &questions.problem;
        let has_target = questions.targets.iter().any(|target| target.unknowns().next().is_some());
        let has_growth = problem.recurrences.iter().flat_map(|each| &each.summands).any(|each| !each.growth.is_one());
        let arguments = || problem.initial.iter().flat_map(Equation::unknowns).flat_map(|unknown| &unknown.arguments);
        let has_initial = !definition.initial.is_empty() || arguments().any(|argument| argument.index.is_none());
        let has_formula = problem.indices() == 1 && problem.field.is_rationals();
        questions.wanted = definition.parts(if has_target || !problem.field.is_field() {
            &[Want::Reduced]
        } else if has_growth && has_formula {
            &[Want::Reduced, Want::ClosedForms]
        } else {
            &Want::DEFAULT
        });
        let mut parts = questions.wanted.clone();
        parts.retain(|part| *part != Want::ClosedForms);
        if !(has_target || has_initial || has_conditions || parts.len() < questions.wanted.len()) {
            return Ok(None);
        }
        let is_needed = parts.iter().any(|part| *part != Want::Reduced || !generic.reduce.is_empty());
        Ok(Some((questions, is_needed.then(|| generic.with_want(parts)))))
    }

    /// Tells whether any has a condition.
    fn read_equations(&mut self, definition: &Definition, values: &Values, generic: &mut Definition) -> Result<bool> {
        let names = &self.problem.names;
        let mut equations: Vec<Equation> = Vec::new();
        let mut has_conditions = false;
        let mut leading = Vec::new();
        for text in definition.equations.iter().chain(&definition.initial) {
            let length = ranges::equation_length(&text.text);
            let sides = sides(&text.text[..length]);
            let start = equations.len();
            if length > 0 || text.text.is_empty() {
                let sums = sides.iter().map(|side| values.read(text, *side)).collect::<Result<Vec<_>>>()?;
                for pair in sums.windows(sums.len().min(2)) {
                    let difference =
                        values.add(pair[0].clone(), values.neg(pair.get(1).cloned().unwrap_or_default())?)?;
                    equations.push(values.equation(difference, text, &self.problem.field)?);
                }
            }
            let written = values.written.take();
            if let Some(recurrence) = equations[start..].iter_mut().find(|equation| is_recurrence(equation)) {
                recurrence.written = written;
            }
            if equations[start..].iter().any(|equation| is_recurrence(equation) || equation.summands.is_empty()) {
                if let Some(third) = sides.get(2) {
                    return Err(text.blame_at(third.offset - 1, Error::input(ONE_SIGN)));
                }
                generic.equations.push(Text { text: text.text[..length].into(), place: text.place.clone() });
            }
            let conditions = values.conditions(text, length, &names.indices)?;
            has_conditions |= !conditions.is_empty();
            for (index, bounds) in conditions {
                // A condition alone belongs to the last equation in its index, or else to the next.
                let last = equations.iter().rposition(|equation| runs_in(equation, index));
                let owners = if length > 0 { Some(start..equations.len()) } else { last.map(|last| last..last + 1) };
                match owners {
                    Some(owners) => equations[owners].iter_mut().for_each(|owner| owner.bounds[index].narrow(&bounds)),
                    None => leading.push((index, bounds, text)),
                }
            }
        }
        for (index, bounds, text) in leading {
            let owner = equations.iter_mut().find(|equation| runs_in(equation, index));
            owner.ok_or_else(|| text.error("no equation has the index of this condition"))?.bounds[index]
                .narrow(&bounds);
        }
        for equation in equations.into_iter().filter(|equation| !equation.summands.is_empty()) {
            let wrong = |cause: String| Err(Error::input(cause).at(&equation.place));
            if is_recurrence(&equation) {
                self.problem.recurrences.push(equation);
            } else if let Some(index) = values.indices_of(&equation).find(|&index| !runs_in(&equation, index)) {
                return wrong(format!("the index {} is in no argument; write its value", names.indices[index]));
            } else if equation.unknowns().next().is_none() && !names.parameters.is_empty() {
                let function = &names.functions[0];
                return wrong(format!(
                    "this holds no term such as {function}(0); write a parameter's value in its place"
                ));
            } else if names.indices.len() == 1 && runs_in(&equation, 0) {
                return wrong("a recurrence holds a term at a fixed index; write its value, or a parameter".into());
            } else {
                self.problem.initial.push(equation);
            }
        }
        Ok(has_conditions)
    }

    fn read_targets(&mut self, definition: &Definition, values: &Values, generic: &mut Definition) -> Result<()> {
        let mut texts = Vec::new();
        definition.reduce.iter().try_for_each(|target| values.write_out(target, &mut texts))?;
        for text in texts {
            let target =
                values.equation(values.read(&text, Source::new(&text.text, 0))?, &text, &self.problem.field)?;
            let is_fixed = target.unknowns().all(Unknown::is_fixed) && values.indices_of(&target).next().is_none();
            self.is_fixed.push(is_fixed);
            if is_fixed {
                self.targets.push(target);
                self.labels.push(text.text.split_whitespace().collect::<Vec<_>>().join(" "));
            } else if target.unknowns().any(|unknown| unknown.arguments.iter().any(|argument| argument.index.is_none()))
            {
                return Err(text.error("give a whole number for every index, or for none"));
            } else {
                generic.reduce.push(text);
            }
        }
        Ok(())
    }
}

fn is_recurrence(equation: &Equation) -> bool {
    equation.unknowns().next().is_some() && equation.unknowns().all(Unknown::is_shifted)
}

fn runs_in(equation: &Equation, index: usize) -> bool {
    equation.unknowns().flat_map(|unknown| &unknown.arguments).any(|argument| argument.index == Some(index))
}

impl Values<'_> {
    fn read(&self, text: &Text, source: Source) -> Result<Sum> {
        self.ring.control.checkpoint()?;
        evaluate(self, source, self.ring.control).map_err(|fault| text.blame_at(fault.offset, fault.error))
    }

    /// Those that occur outside the arguments.
    fn indices_of(&self, equation: &Equation) -> impl Iterator<Item = usize> {
        let growths = equation.summands.iter().map(|summand| &summand.growth);
        let linear = growths
            .flat_map(|each| each.powers.iter().map(|own| &own.1).chain(each.factorials.iter().map(|own| &own.0)));
        let polynomials = equation.summands.iter().map(|summand| &summand.coefficient).chain([&equation.denominator]);
        let growing = linear.flat_map(|own| (0..self.indices).filter(|&index| own.slopes[index] != 0));
        polynomials.flat_map(|polynomial| self.holds_index(polynomial)).chain(growing)
    }

    /// Over one denominator, and with the least residues as coefficients.
    fn equation(&self, sum: Sum, text: &Text, field: &Field) -> Result<Equation> {
        let ring = self.ring;
        let modulus = IBig::from(field.characteristic());
        let residue = |c: &IBig| {
            let half = &modulus / 2u8;
            if modulus.is_zero() { c.clone() } else { IBig::from((c + &half).rem_euclid(&modulus)) - half }
        };
        let reduced = |a: &Poly| ring.collect(a.terms().iter().map(|(monomial, c)| (*monomial, residue(c))).collect());
        let build = || {
            let sum = self.combine(sum)?;
            let lcm = |lcm: Poly, piece: &algebra::Piece| {
                ring.mul(&lcm, &ring.cofactors(&lcm, &piece.coefficient.denominator)?.2)
            };
            let denominator = sum.iter().try_fold(Poly::one(), lcm)?;
            let common = denominator
                .terms()
                .iter()
                .fold(field.characteristic(), |common: UBig, term| common.as_ibig().gcd(&term.1));
            if !modulus.is_zero() && !common.is_one() {
                return Err(Error::input(format!(
                    "division by zero: {common} has no inverse in {field}; compute over QQ, and reduce the answer"
                )));
            }
            let mut summands = Vec::new();
            for piece in sum {
                let scale = ring.exact(&denominator, &piece.coefficient.denominator)?;
                let whole = ring.mul(&piece.coefficient.numerator, &scale)?;
                // A multiple of m stays beside a growth, which may divide by m.
                let coefficient =
                    Some(reduced(&whole)).filter(|c| !c.is_zero() || piece.growth.is_one()).unwrap_or(whole);
                summands.extend((!coefficient.is_zero()).then_some(Summand {
                    coefficient,
                    growth: piece.growth,
                    unknown: piece.unknown,
                }));
            }
            let bounds = vec![Bounds::default(); self.indices];
            Ok(Equation {
                summands,
                denominator: reduced(&denominator),
                written: Vec::new(),
                bounds,
                place: text.place_name(),
            })
        };
        build().map_err(|error| text.blame(error))
    }
}
