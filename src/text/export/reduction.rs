//! A reduction at whole-number indices.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::notation::Notation;
use super::{Equation, association, latex_document, modulo, rules};
use crate::integrals::{Answer, Combination};
use crate::multivariate::rational::{Poly, PolyRing};
use crate::system::Format;
use crate::{Control, Result};

/// The masters, a rule for each target, zero or not, and the differential equations, as far as they were wanted.
pub fn export(answer: &Answer, format: Format, control: &Control) -> Result<String> {
    let characteristic = answer.field.characteristic();
    let ring = PolyRing::new(answer.variables().len(), &characteristic, control);
    let notation = &mut Notation::new(format, &answer.parameters, std::slice::from_ref(&answer.function), &ring);
    let masters = Vec::from_iter(answer.masters().iter().map(|master| integral(notation, master)));
    let mut reduced: Vec<Equation> = Vec::new();
    for (target, form) in answer.targets().iter().zip(answer.reduced().unwrap_or_default()) {
        reduced.push([combination(notation, target)?, combination(notation, form)?]);
    }
    // For each parameter its name, and each master with its derivative.
    let mut derivatives: Vec<(String, Vec<Equation>)> = Vec::new();
    for (parameter, forms) in answer.differential_equations().unwrap_or_default() {
        let spelt = answer.parameters.iter().zip(&notation.variables).find(|name| name.0 == parameter);
        let name = spelt.map_or_else(String::new, |name| name.1.clone());
        let equation = |(master, form): (&String, _)| Ok([master.clone(), combination(notation, form)?]);
        derivatives.push((name, masters.iter().zip(forms).map(equation).collect::<Result<_>>()?));
    }
    let remark = format!("Integrals at whole-number indices, in terms of masters.{}", modulo(&characteristic));
    let zeros = Vec::from_iter(answer.zero_sectors.iter().map(|lines| [pattern(notation, lines), "0".into()]));
    Ok(match format {
        Format::Mathematica => {
            reduced.extend(zeros);
            let mut entries = vec![("Masters", format!("{{{}}}", masters.join(", ")))];
            entries.extend(answer.reduced().map(|_| ("Reduced", rules(reduced, " -> "))));
            let by_parameter = derivatives.into_iter().map(|(name, equations)| [name, rules(equations, " -> ")]);
            entries.extend(
                answer.differential_equations().map(|_| ("Derivatives", rules(by_parameter.collect(), " -> "))),
            );
            association(&remark, &entries)
        }
        Format::Form => {
            let wildcards = Vec::from_iter(
                (0..answer.zero_sectors.first().map_or(0, Vec::len)).map(|line| wildcard(notation, line)),
            );
            let symbols = if zeros.is_empty() { String::new() } else { format!("Symbols {};\n", wildcards.join(", ")) };
            notation.form_declarations(&remark) + &symbols + &form(answer, &masters, reduced, zeros, derivatives)
        }
        Format::Latex => {
            let by_name = |(name, equations): (String, Vec<Equation>)| {
                equations
                    .into_iter()
                    .map(move |[master, form]| [format!("\\frac{{\\partial}}{{\\partial {name}}} {master}"), form])
            };
            let derivatives = derivatives.into_iter().flat_map(by_name).collect();
            latex_document(&remark, masters, vec![("Reductions", reduced), ("Differential equations", derivatives)])
        }
    })
}

/// An integral gets an `id` statement, and a sum of them two expressions.
fn form(
    answer: &Answer,
    masters: &[String],
    reduced: Vec<Equation>,
    zeros: Vec<Equation>,
    derivatives: Vec<(String, Vec<Equation>)>,
) -> String {
    let mut out = String::new();
    let mut statements = String::new();
    for (master, number) in masters.iter().zip(1..) {
        _ = writeln!(out, "Local [master{number}] = {master};");
    }
    for ((target, [left, right]), number) in answer.targets().iter().zip(reduced).zip(1..) {
        match target.terms() {
            [(_, coefficient)] if coefficient.is_one() => _ = writeln!(statements, "id {left} = {right};"),
            _ => _ = writeln!(out, "Local [target{number}] = {left};\nLocal [reduced{number}] = {right};"),
        }
    }
    for [left, right] in zeros {
        _ = writeln!(statements, "id {left} = {right};");
    }
    for (name, equations) in derivatives {
        for ([_, derivative], number) in equations.into_iter().zip(1..) {
            _ = writeln!(out, "Local [dmaster{number}/d{}] = {derivative};", name.trim_matches(['[', ']']));
        }
    }
    out + "#procedure reduce\n" + &statements + "#endprocedure\n"
}

fn wildcard(notation: &Notation, line: usize) -> String {
    notation.unused(format!("index{}", line + 1))
}

/// Matches the integrals that have no line but these.
fn pattern(notation: &Notation, lines: &[bool]) -> String {
    let argument = |(line, &may_be_positive): (usize, &bool)| match notation.format {
        Format::Form => wildcard(notation, line) + if may_be_positive { "?" } else { "?neg0_" },
        _ => if may_be_positive { "_" } else { "_?NonPositive" }.into(),
    };
    notation.call(&notation.functions[0], lines.iter().enumerate().map(argument))
}

fn integral(notation: &Notation, indices: &[i32]) -> String {
    notation.call(&notation.functions[0], indices.iter().map(i32::to_string))
}

fn combination(notation: &mut Notation, combination: &Combination) -> Result<String> {
    let mut out = String::new();
    for (indices, coefficient) in combination.terms() {
        let factors: BTreeMap<Poly, u32> =
            coefficient.factors.iter().map(|(factor, power)| (Poly::clone(factor), *power)).collect();
        let call = Some(integral(notation, indices));
        notation.add_term(&mut out, &coefficient.numerator, &(coefficient.divisor.clone().into(), factors), call)?;
    }
    Ok(notation.finish(out))
}
