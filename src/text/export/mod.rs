//! Answers of the `system` task as input for Mathematica, FORM and LaTeX, with factored denominators.

mod notation;

use std::fmt::Write;

use notation::Notation;

use crate::multivariate::rational::PolyRing;
use crate::system::{Answer, Expression, Format};
use crate::{Control, Result};

impl Answer {
    /// The masters, the Gröbner basis as rules for its leading terms, and the normal forms, as far as they were wanted.
    pub fn export(&self, format: Format, control: &Control) -> Result<String> {
        let ring = PolyRing::new(self.names.variables().len(), &self.characteristic, control);
        let mut notation = Notation::new(format, self, &ring)?;
        let mut show = |expression: &Expression| notation.expression(&expression.terms, false);
        let masters = self.masters.iter().flatten().flatten().map(&mut show).collect::<Result<_>>()?;
        let pairs = self.targets.iter().zip(self.reduced.iter().flatten());
        let reduced = pairs.map(|(target, form)| Ok([show(target)?, show(form)?])).collect::<Result<_>>()?;
        let rules = self.groebner_basis.iter().flatten().map(|rule| {
            let (lead, tail) = rule.terms.split_at(1);
            Ok([notation.expression(lead, false)?, notation.expression(tail, true)?])
        });
        let rules = rules.collect::<Result<_>>()?;
        let mut remark =
            "Indices and parameters are generic: a relation holds where no denominator vanishes.".to_owned();
        if !self.characteristic.is_zero() {
            _ = write!(remark, " Numbers are modulo {}.", self.characteristic);
        }
        let parts = Parts { remark, masters, rules, reduced };
        Ok(match format {
            Format::Mathematica => parts.mathematica(self),
            Format::Form => parts.form(&notation),
            Format::Latex => parts.latex(),
        })
    }
}

/// The pieces of an answer, already in the notation of the format.
struct Parts {
    remark: String,
    masters: Vec<String>,
    rules: Vec<[String; 2]>,
    reduced: Vec<[String; 2]>,
}

impl Parts {
    fn mathematica(self, answer: &Answer) -> String {
        let mut entries = Vec::new();
        match answer.masters {
            Some(Some(_)) => entries.push(format!("\"Masters\" -> {{{}}}", self.masters.join(", "))),
            Some(None) => entries.push("\"Masters\" -> Infinity".into()),
            None => {}
        }
        let lists = [
            ("GroebnerBasis", self.rules, answer.groebner_basis.is_some()),
            ("Reduced", self.reduced, answer.reduced.is_some()),
        ];
        for (key, rules, _) in lists.into_iter().filter(|list| list.2) {
            let rules: Vec<String> = rules.into_iter().map(|sides| sides.join(" -> ")).collect();
            entries.push(format!("\"{key}\" -> {{\n{}\n}}", rules.join(",\n")));
        }
        format!("(* {} *)\n<|\n{}\n|>\n", self.remark, entries.join(",\n"))
    }

    fn form(self, notation: &Notation) -> String {
        let (symbols, functions, inverse) =
            (notation.variables.join(", "), notation.functions.join(", "), &notation.inverse);
        let mut out = format!(
            "* {}\n* {inverse}(x) is 1/x.\nSymbols {symbols};\nCFunctions {functions}, {inverse};\n",
            self.remark
        );
        for (master, number) in self.masters.iter().zip(1..) {
            _ = writeln!(out, "Local [master{number}] = {master};");
        }
        for ([target, form], number) in self.reduced.into_iter().zip(1..) {
            _ = writeln!(out, "Local [target{number}] = {target};\nLocal [reduced{number}] = {form};");
        }
        out.push_str("#procedure groebner\n");
        for [lead, tail] in self.rules {
            _ = if lead == "1" { writeln!(out, "multiply 0;") } else { writeln!(out, "id {lead} = {tail};") };
        }
        out + "#endprocedure\n"
    }

    fn latex(self) -> String {
        let mut out = format!("\\documentclass{{article}}\n\\begin{{document}}\n\\raggedright\n{}\n", self.remark);
        let equations = |pairs: Vec<[String; 2]>| pairs.into_iter().map(|sides| sides.join(" = ")).collect::<Vec<_>>();
        let sections = [
            ("Masters", self.masters),
            ("Gr\\\"obner basis", equations(self.rules)),
            ("Normal forms", equations(self.reduced)),
        ];
        for (title, formulas) in sections.into_iter().filter(|section| !section.1.is_empty()) {
            _ = writeln!(out, "\\section*{{{title}}}");
            // A formula in a paragraph breaks across lines and pages by itself, as a display does not.
            formulas.into_iter().for_each(|formula| _ = writeln!(out, "$\\displaystyle {formula}$\\par\\bigskip"));
        }
        out + "\\end{document}\n"
    }
}
