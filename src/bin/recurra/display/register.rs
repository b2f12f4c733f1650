//! A recurrence over a finite field or ZZ/m as the machine that produces its terms.

use recurra::sequence::Answer;
use recurra::{Control, Element, Result, Vector};

use super::Page;
use super::words::{joined, letter, sum};

/// The register in the Fibonacci and the Galois form, each with its step spelled out, since conventions differ.
///
/// The state of the first is the next terms. That of the second is the numerator of their generating function.
pub fn write(page: &mut Page, answer: &Answer, terms: &Vector, control: &Control) -> Result<()> {
    let length = answer.linear_complexity;
    let Some(top) = length.checked_sub(1) else { return Ok(()) };
    let zero = terms.field().element("0")?;
    let padded = |elements: Vector| elements.iter().chain(std::iter::repeat(zero.clone())).take(length).collect();
    let fibonacci_taps: Vec<Element> = answer.minimal_polynomial.iter().take(length).map(|c| -&c).collect();
    let galois_taps: Vec<Element> = fibonacci_taps.iter().rev().cloned().collect();
    let fibonacci_state: Vec<Element> = terms.iter().take(length).collect();
    let galois_state: Vec<Element> = padded(answer.numerator(terms, control)?);

    let is_binary = terms.field().size() == Some(2);
    let show = if is_binary { hexadecimal } else { list };
    let steps = match is_binary {
        true => [format!("s = s >> 1 | parity(s & taps) << {top}"), "s = s >> 1 ^ (taps if out else 0)".into()],
        false => ["s = s[1:] + [dot(taps, s)]".into(), "s = (s[1:] + [0]) + out*taps, entry by entry".into()],
    };
    let output = if is_binary { "out = s & 1" } else { "out = s[0]" };
    let forms = [("Fibonacci", fibonacci_taps, fibonacci_state), ("Galois", galois_taps, galois_state)];
    for ((name, taps, state), step) in forms.into_iter().zip(steps) {
        page.line(format_args!("{name} form: {output}; {step}"));
        page.labelled(&[("  taps", show(&taps)), ("  first s", show(&state))]);
    }
    Ok(())
}

fn list(elements: &[Element]) -> String {
    format!("[{}]", joined(elements, ", "))
}

/// The first bit is the lowest.
fn hexadecimal(bits: &[Element]) -> String {
    let digit = |bits: &[Element]| bits.iter().rev().fold(0, |digit, bit| 2 * digit + u32::from(bit.is_one()));
    let digits = bits.chunks(4).rev().filter_map(|bits| char::from_digit(digit(bits), 16));
    "0x".chars().chain(digits).collect()
}

/// The rule a(n) = A a(n-1) + C modulo m, if the recurrence is confirmed and its polynomial is (x - 1)(x - A).
pub fn congruential(answer: &Answer, terms: &Vector) -> Option<String> {
    let field = terms.field();
    if field.is_rationals() || field.degree() > 1 || answer.linear_complexity != 2 || answer.surplus <= 0 {
        return None;
    }
    let [multiplier, middle, one] = [0, 1, 2].map(|i| answer.minimal_polynomial.get(i).expect("of degree 2"));
    let increment = &terms.get(1)? - &(&multiplier * &terms.get(0)?);
    let a = letter(field);
    let is_congruential = (&(&multiplier + &middle) + &one).is_zero();
    let parts = [(multiplier, format!("{a}(n-1)")), (increment, String::new())];
    is_congruential.then(|| format!("{a}(n) = {}", sum(parts.into_iter())))
}
