//! Printing combinations of integrals.

use dashu_base::UnsignedAbs;

use crate::Control;
use crate::integrals::{Answer, Coefficient, Combination};
use crate::multivariate::rational::{Poly, PolyRing};
use crate::sort::Arrange;
use crate::system::Names;
use crate::text::print::Sum;

/// People read short answers, so only there are numerators worth factoring.
const FEW_TARGETS: usize = 50;
const FEW_TERMS: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Expanded,
    /// Short numerators are factored.
    Readable,
}

/// The text of a combination of this answer, such as `-(d - 3)/s*J(1,1)`.
pub fn show(answer: &Answer, combination: &Combination) -> String {
    written(answer, combination, if answer.targets().len() <= FEW_TARGETS { Style::Readable } else { Style::Expanded })
}

/// The text of a coefficient of this answer, with its numerator expanded.
pub fn coefficient_text(answer: &Answer, coefficient: &Coefficient) -> String {
    let mut text = String::from(if coefficient.numerator.is_negative() { "-" } else { "" });
    Printer::new(answer, Style::Expanded, &Control::new()).write(&mut text, coefficient);
    text
}

/// Such as `J(1,0,-2)`.
pub fn integral_text(answer: &Answer, indices: &[i32]) -> String {
    format!("{}({})", answer.function, Vec::from_iter(indices.iter().map(i32::to_string)).join(","))
}

pub(crate) fn written(answer: &Answer, combination: &Combination, style: Style) -> String {
    let control = Control::new();
    let printer = Printer::new(answer, style, &control);
    let mut text = String::new();
    let mut sum = Sum::new(&mut text);
    for (indices, coefficient) in combination.terms() {
        let out = sum.next(coefficient.numerator.is_negative());
        let start = out.len();
        printer.write(out, coefficient);
        if &out[start..] == "1" {
            out.truncate(start)
        } else {
            out.push('*')
        }
        out.push_str(&integral_text(answer, indices));
    }
    sum.finish();
    text
}

struct Printer<'a> {
    names: Names,
    ring: PolyRing<'a>,
    style: Style,
}

impl<'a> Printer<'a> {
    fn new(answer: &Answer, style: Style, control: &'a Control) -> Self {
        let names = Names::new(Vec::new(), Vec::new(), answer.variables());
        Self { ring: PolyRing::new(names.parameters.len(), &answer.field.characteristic(), control), names, style }
    }

    /// Without the sign of the numerator's leading term.
    fn write(&self, out: &mut String, coefficient: &Coefficient) {
        let Coefficient { numerator, divisor, factors, .. } = coefficient;
        let is_short = self.style == Style::Readable && numerator.len() <= FEW_TERMS && self.ring.modulus().is_none();
        let top = match is_short.then(|| self.ring.factors(numerator).ok()).flatten() {
            Some((unit, mut factors)) => {
                factors.arrange_by(|a, b| {
                    a.0.len().cmp(&b.0.len()).then_with(|| a.0.bits().cmp(&b.0.bits())).then_with(|| b.0.cmp(&a.0))
                });
                self.product(unit.unsigned_abs().to_string(), factors.iter().map(|(factor, power)| (factor, *power)))
            }
            None if numerator.is_negative() => vec![self.power(&self.ring.neg(numerator), 1)],
            None => vec![self.power(numerator, 1)],
        };
        out.push_str(if top.is_empty() { "1" } else { &top[0] });
        top.iter().skip(1).for_each(|factor| out.extend(["*", factor]));
        match &self.product(divisor.to_string(), factors.iter().map(|(factor, power)| (&**factor, *power)))[..] {
            [] => {}
            [only] if only.starts_with('(') || !only.contains('*') => out.extend(["/", only]),
            several => out.extend(["/(", &several.join("*"), ")"]),
        }
    }

    fn product<'p>(&self, number: String, factors: impl Iterator<Item = (&'p Poly, u32)>) -> Vec<String> {
        let powers = factors.map(|(factor, power)| self.power(factor, power));
        Some(number).filter(|number| number != "1").into_iter().chain(powers).collect()
    }

    fn power(&self, base: &Poly, power: u32) -> String {
        let text = self.names.poly(base);
        match (base.len() > 1 || power > 1 && text.contains(['*', '^']), power) {
            (false, 1) => text,
            (true, 1) => format!("({text})"),
            (false, _) => format!("{text}^{power}"),
            (true, _) => format!("({text})^{power}"),
        }
    }
}
