//! Answers about systems and integrals as input for Mathematica, FORM and LaTeX, with factored denominators.

mod names;
mod notation;
mod reduction;
mod system;

use std::fmt::Write;

use dashu_int::UBig;

pub use reduction::export;

/// A left side and a right side, already in the notation of the format.
type Equation = [String; 2];

fn modulo(characteristic: &UBig) -> String {
    if characteristic.is_zero() { String::new() } else { format!(" Numbers are modulo {characteristic}.") }
}

/// Mathematica's association of keys and values.
fn association(remark: &str, entries: &[(&str, String)]) -> String {
    let entries = Vec::from_iter(entries.iter().map(|(key, value)| format!("\"{key}\" -> {value}")));
    format!("(* {remark} *)\n<|\n{}\n|>\n", entries.join(",\n"))
}

/// Mathematica's list, with `arrow` between the sides of each item.
fn rules(equations: Vec<Equation>, arrow: &str) -> String {
    format!("{{\n{}\n}}", Vec::from_iter(equations.into_iter().map(|sides| sides.join(arrow))).join(",\n"))
}

fn latex_document(remark: &str, masters: Vec<String>, sections: Vec<(&str, Vec<Equation>)>) -> String {
    let mut out = format!("\\documentclass{{article}}\n\\begin{{document}}\n\\raggedright\n{remark}\n");
    let joined = |(title, equations): (_, Vec<Equation>)| {
        (title, equations.into_iter().map(|sides| sides.join(" = ")).collect())
    };
    let sections = [("Masters", masters)].into_iter().chain(sections.into_iter().map(joined));
    for (title, formulas) in sections.filter(|section| !section.1.is_empty()) {
        _ = writeln!(out, "\\section*{{{title}}}");
        // A formula in a paragraph breaks across lines and pages by itself, as a display does not.
        formulas.into_iter().for_each(|formula| _ = writeln!(out, "$\\displaystyle {formula}$\\par\\bigskip"));
    }
    out + "\\end{document}\n"
}
