//! The answer of a system at symbolic indices.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::notation::{Denominator, Notation};
use super::{Equation, association, latex_document, modulo, rules};
use crate::multivariate::rational::{Fraction, Poly, PolyRing};
use crate::sort::Arrange;
use crate::system::{Answer, Expression, Format, Term};
use crate::{Control, Result};

impl Answer {
    /// The masters, the Gröbner basis as rules for its leading terms and for all their shifts, and the normal forms, as
    /// far as they were wanted.
    pub fn export(&self, format: Format, control: &Control) -> Result<String> {
        export(self, format, control)
    }
}

fn export(answer: &Answer, format: Format, control: &Control) -> Result<String> {
    let variables = answer.names.variables();
    let ring = &PolyRing::of_layout(answer.names.layout(), &answer.characteristic, control);
    let mut printer = Printer::new(Notation::new(format, &variables, &answer.names.functions, ring), answer, ring)?;
    let mut show = |expression: &Expression| printer.expression(&expression.terms, false);
    let masters: Vec<String> = answer.masters.iter().flatten().flatten().map(&mut show).collect::<Result<_>>()?;
    let pairs = || answer.targets.iter().zip(answer.reduced.iter().flatten());
    let reduced: Vec<Equation> =
        pairs().map(|(target, form)| Ok([show(target)?, show(form)?])).collect::<Result<_>>()?;
    let mut basis: Vec<Equation> = Vec::new();
    let mut patterns: Vec<Equation> = Vec::new();
    for (lead, tail) in answer.groebner_basis.iter().flatten().map(|rule| rule.terms.split_at(1)) {
        basis.push([printer.expression(lead, false)?, printer.expression(tail, true)?]);
        patterns.extend(printer.pattern_rule(&lead[0].0, tail, true)?);
    }
    for (target, form) in pairs().filter(|_| answer.groebner_basis.is_some()) {
        if let [(term, coefficient)] = &target.terms[..]
            && *coefficient == Fraction::one()
            && term.shift.iter().filter(|&&step| step != 0).eq(&[-1])
        {
            patterns.extend(printer.pattern_rule(term, &form.terms, false)?);
        }
    }
    let remark = "Indices and parameters are generic: a relation holds where no denominator vanishes.".to_owned()
        + &modulo(&answer.characteristic);
    Ok(match format {
        Format::Mathematica => {
            let listed = |finite: &Option<_>| {
                finite.as_ref().map_or("Infinity".into(), |_| format!("{{{}}}", masters.join(", ")))
            };
            let entries = [
                answer.masters.as_ref().map(|finite| ("Masters", listed(finite))),
                answer.groebner_basis.as_ref().map(|_| ("GroebnerBasis", rules(basis, " -> "))),
                answer.reduced.as_ref().map(|_| ("Reduced", rules(reduced, " -> "))),
                answer.groebner_basis.as_ref().map(|_| ("Rules", rules(patterns, " :> "))),
            ];
            association(&remark, &Vec::from_iter(entries.into_iter().flatten()))
        }
        Format::Form => {
            printer.form_declarations(&remark) + &form(masters, reduced, basis) + &printer.form_reduction(patterns)
        }
        Format::Latex => {
            latex_document(&remark, masters, vec![("Gr\\\"obner basis", basis), ("Normal forms", reduced)])
        }
    })
}

fn form(masters: Vec<String>, reduced: Vec<Equation>, basis: Vec<Equation>) -> String {
    let mut out = String::new();
    for (master, number) in masters.iter().zip(1..) {
        _ = writeln!(out, "Local [master{number}] = {master};");
    }
    for ([target, form], number) in reduced.into_iter().zip(1..) {
        _ = writeln!(out, "Local [target{number}] = {target};\nLocal [reduced{number}] = {form};");
    }
    out.push_str("#procedure groebner\n");
    for [lead, tail] in basis {
        _ = if lead == "1" { writeln!(out, "multiply 0;") } else { writeln!(out, "id {lead} = {tail};") };
    }
    out + "#endprocedure\n"
}

struct Printer<'a> {
    notation: Notation<'a>,
    ring: &'a PolyRing<'a>,
    /// What terms are written with: a name for each function, and for each index what its shift is added to.
    functions: Vec<String>,
    arguments: Vec<String>,
    /// A pattern's variable for each index. In Mathematica it is the argument, and in FORM the shift.
    wildcards: Vec<String>,
    /// FORM's functions of the shifts alone.
    of_shifts: Vec<String>,
    /// Factors that are known to occur, which spare factoring a large denominator.
    hints: Vec<Poly>,
    factored: FxHashMap<Poly, Denominator>,
}

impl<'a> Printer<'a> {
    fn new(notation: Notation<'a>, answer: &Answer, ring: &'a PolyRing) -> Result<Self> {
        let mut hints = Vec::new();
        for hint in &answer.factor_hints {
            hints.extend(ring.factors(hint)?.1.into_iter().map(|factor| factor.0));
        }
        // The long ones shrink the dividend most.
        hints.arrange_by_key(|hint| std::cmp::Reverse(hint.len()));
        let indices = answer.names.indices.len();
        Ok(Self {
            functions: notation.functions.clone(),
            arguments: notation.variables[..indices].to_vec(),
            wildcards: (1..=indices).map(|number| notation.unused(format!("shift{number}"))).collect(),
            of_shifts: (1..=notation.functions.len())
                .map(|number| notation.unused(format!("shifted{number}")))
                .collect(),
            notation,
            ring,
            hints,
            factored: FxHashMap::default(),
        })
    }

    fn expression(&mut self, terms: &[(Term, Fraction)], negated: bool) -> Result<String> {
        let mut out = String::new();
        for (term, coefficient) in terms {
            let (unit, factors) = self.factor(&coefficient.denominator)?;
            let arguments = self.arguments.iter().zip(&term.shift).map(|(name, &step)| shifted(name, step));
            let call =
                self.functions.get(term.function as usize).map(|function| self.notation.call(function, arguments));
            self.notation.add_term(
                &mut out,
                &coefficient.numerator,
                &(if negated { -unit } else { unit }, factors),
                call,
            )?;
        }
        Ok(self.notation.finish(out))
    }

    /// `lead = tail` for every term that `lead` divides, or if it is one step back, for all that lie back that way.
    fn pattern_rule(&mut self, lead: &Term, tail: &[(Term, Fraction)], negated: bool) -> Result<Option<Equation>> {
        let format = self.notation.format;
        if lead.is_free() || format == Format::Latex {
            return Ok(None);
        }
        let is_backward = lead.shift.contains(&-1);
        let bounds = lead.shift.iter().map(|&step| match step {
            -1 => Some("<=-1".to_owned()),
            _ => (!is_backward).then(|| format!(">={step}")),
        });
        let each = || self.wildcards.iter().zip(&self.arguments).zip(bounds.clone());
        let offsets =
            Vec::from_iter(self.wildcards.iter().zip(&lead.shift).map(|(wildcard, &step)| shifted(wildcard, -step)));
        let mut variables = self.notation.variables.clone();
        let (pattern, functions) = if format == Format::Form {
            variables.iter_mut().zip(&offsets).for_each(|(index, offset)| *index = format!("({index}+{offset})"));
            let restricted = each()
                .map(|((name, _), bound)| bound.map_or(format!("{name}?"), |bound| format!("{name}?{{{bound}}}")));
            (self.notation.call(&self.of_shifts[lead.function as usize], restricted), self.of_shifts.clone())
        } else {
            variables.iter_mut().zip(&offsets).for_each(|(index, offset)| *index = format!("({offset})"));
            let blanks = self.wildcards.iter().map(|name| format!("{name}_"));
            let tests = each().filter_map(|((name, index), bound)| {
                Some(format!("IntegerQ[{name}-{index}] && {name}-{index}{}", bound?))
            });
            let call = self.notation.call(&self.functions[lead.function as usize], blanks);
            (format!("{call} /; {}", Vec::from_iter(tests).join(" && ")), self.functions.clone())
        };
        let variables = std::mem::replace(&mut self.notation.variables, variables);
        let functions = std::mem::replace(&mut self.functions, functions);
        let arguments = std::mem::replace(&mut self.arguments, offsets);
        let tail = self.expression(tail, negated);
        self.notation.variables = variables;
        self.functions = functions;
        self.arguments = arguments;
        Ok(Some([pattern, tail?]))
    }

    fn form_declarations(&self, remark: &str) -> String {
        let own = format!("Symbols {};\nCFunctions {};\n", self.wildcards.join(", "), self.of_shifts.join(", "));
        self.notation.form_declarations(remark) + &own
    }

    /// A procedure that applies the rules until none matches. It sorts between rounds, so that like terms are merged.
    fn form_reduction(&self, rules: Vec<Equation>) -> String {
        let mut out = String::from("#procedure reduce\n");
        let rename = |out: &mut String, from: &[String], to: &[String], sign: char| {
            for (from, to) in from.iter().zip(to) {
                let pattern = self.notation.call(from, self.wildcards.iter().map(|name| format!("{name}?")));
                let moved =
                    self.wildcards.iter().zip(&self.arguments).map(|(name, index)| format!("{name}{sign}{index}"));
                _ = writeln!(out, "id {pattern} = {};", self.notation.call(to, moved));
            }
        };
        rename(&mut out, &self.functions, &self.of_shifts, '-');
        out.push_str("#do reducing = 1, 1\n");
        for [pattern, tail] in rules {
            _ = writeln!(out, "if (match({pattern})) redefine reducing \"0\";\nid {pattern} = {tail};");
        }
        out.push_str(".sort\n#enddo\n");
        rename(&mut out, &self.of_shifts, &self.functions, '+');
        out + "#endprocedure\n"
    }

    fn factor(&mut self, denominator: &Poly) -> Result<Denominator> {
        if let Some(known) = self.factored.get(denominator) {
            return Ok(known.clone());
        }
        let mut rest = denominator.clone();
        let mut factors = std::collections::BTreeMap::new();
        for hint in &self.hints {
            while let Some(quotient) = self.ring.divide(&rest, hint)? {
                rest = quotient;
                *factors.entry(hint.clone()).or_default() += 1;
            }
        }
        let (unit, others) = self.ring.factors(&rest)?;
        factors.extend(others);
        Ok(self.factored.entry(denominator.clone()).or_insert((unit, factors)).clone())
    }
}

fn shifted(name: &str, step: i32) -> String {
    if step == 0 { name.to_owned() } else { format!("{name}{step:+}") }
}
