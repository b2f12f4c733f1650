//! Norton's annihilator ideal, and the step table of his algorithm.

use recurra::annihilator::{Answer, Form, Step};
use recurra::{Control, Field, Limit, Result, Vector};

use super::Page;
use super::staircase::{Corner, Outline};
use super::words::{factor, joined, sum};

pub fn write(page: &mut Page, answer: &Answer, field: &Field) {
    if let Some(basis) = &answer.groebner_basis {
        page.list("reduced Gröbner basis", basis, Form::to_string);
    }
    if let Some(pair) = &answer.viable_pair {
        page.list("viable pair", pair, Form::to_string);
        page.labelled(&[("auxiliary polynomial", pair[1].coefficients.format_polynomial("x"))]);
    }
    if let Some(basis) = &answer.minimal_basis {
        page.line("minimal Gröbner basis");
        page.lines(basis.len(), |number| format!("  g{} = {}", number + 1, basis[number]));
    }
    if let (Some(forms), Some(degrees)) = (&answer.form_vector, &answer.degree_vector) {
        let position = |form: &Form| answer.minimal_basis.iter().flatten().position(|element| element == form);
        let names =
            forms.iter().map(|form| position(form).map_or_else(|| form.to_string(), |at| format!("g{}", at + 1)));
        page.labelled(&[("form vector", joined(names, ", ")), ("degree vector", joined(degrees, ", "))]);
    }
    if let Some(syzygies) = &answer.syzygies {
        let product = |(position, form): &(usize, Form)| match form.to_string() {
            text if text == "1" => format!("g{}", position + 1),
            text if text.starts_with('-') => format!("({text})*g{}", position + 1),
            text => format!("{}*g{}", factor(&text), position + 1),
        };
        page.list("syzygies", syzygies, |entries| format!("{} = 0", joined(entries.iter().map(product), " + ")));
    }
    page.line(format_args!("The quotient has dimension {} over {field}.", answer.dimension));
}

pub fn outline(answer: &Answer) -> Outline {
    let corner = |form: &Form| {
        let x = form.coefficients.len().saturating_sub(1);
        let label = Some(monomial(x as i64, (form.degree - x) as i64)).filter(|label| !label.is_empty());
        Corner { x: x as u32, y: (form.degree - x) as u32, label: label.unwrap_or_else(|| "1".into()) }
    };
    Outline {
        corners: answer.groebner_basis.iter().chain(&answer.minimal_basis).take(1).flatten().map(corner).collect(),
    }
    .sorted()
}

/// A row of headings, and a row for each term, in the letters of Norton's paper.
pub fn steps(terms: &Vector, steps: &[Step], control: &Control) -> Result<Vec<Vec<String>>> {
    let (mut rows, mut bytes) = (vec![["i", "F(i)", "q", "d", "B", "f"].map(String::from).to_vec()], 0);
    for (read, step) in steps.iter().enumerate() {
        let i = -(read as i64);
        let form = sum((0..=read).rev().filter_map(|j| Some((terms.get(j)?, monomial(-(j as i64), i + j as i64)))));
        // The paper's B looks ahead to the next term.
        let grows = steps.get(read + 1).map_or(step.d > 0, |next| next.grew);
        let pair = format!("({}, {})", step.pair[0], step.pair[1]);
        bytes += form.len() + pair.len();
        control.check(Limit::AnswerBytes, bytes, "--trace: the table's size in bytes")?;
        control.checkpoint()?;
        rows.push(vec![i.to_string(), form, step.q.to_string(), step.d.to_string(), u8::from(grows).to_string(), pair]);
    }
    Ok(rows)
}

/// Empty for 1.
fn monomial(x: i64, z: i64) -> String {
    let power = |(name, exponent): (&str, i64)| if exponent == 1 { name.into() } else { format!("{name}^{exponent}") };
    joined([("x", x), ("z", z)].into_iter().filter(|power| power.1 != 0).map(power), "*")
}
