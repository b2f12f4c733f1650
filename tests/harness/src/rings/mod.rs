//! Composite moduli, factors, periods, far indices and parameters.
//!
//! Each check draws a problem, and a code path to solve it on.

mod factors;
mod far;
mod parameters;
mod residues;

use crate::Source;
use recurra::tuning::Tuning;
use recurra_reference::algebra::{Element, Field};
use serde_json::Value;

pub use factors::{finite_factors, rational_factors};
pub use far::far_indices;
pub use parameters::{parametric_guesses, parametric_sequences};
pub use residues::residues;

type Outcome = Result<(), String>;

/// The body of the fuzz target.
pub fn fuzz(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let checks: [fn(&mut Source) -> Outcome; 6] =
        [residues, finite_factors, rational_factors, far_indices, parametric_sequences, parametric_guesses];
    if let Err(failure) = source.pick(&checks)(&mut source) {
        panic!("\n{failure}\n");
    }
}

/// A request's answer on some code path, and the way to report that it is wrong.
struct Trial {
    answer: Value,
    report: String,
}

impl Trial {
    fn run(source: &mut Source, mut request: Value) -> Self {
        let tuning = source.pick(&Tuning::all().collect::<Vec<_>>());
        request["seed"] = source.below(1000).into();
        let line = tuning.apply(|| recurra::run(&request.to_string()).json);
        let report = format!("under:   {tuning:?}\nanswer:  {line}\nrequest: {request}");
        Self { answer: serde_json::from_str(&line).expect("an answer is JSON"), report }
    }

    fn require(&self, holds: bool, cause: impl std::fmt::Display) -> Outcome {
        if holds { Ok(()) } else { Err(format!("cause:   {cause}\n{}", self.report)) }
    }

    fn expect(&self, key: &str, value: impl Into<Value>) -> Outcome {
        let value = value.into();
        self.require(self.answer[key] == value, format_args!("{key}: expected {value}"))
    }

    /// The coefficients of a monic polynomial in x, constant first.
    fn polynomial(&self, field: &Field, text: &Value) -> Result<Vec<Element>, String> {
        let ring = recurra_reference::algebra::Ring::of_request(&serde_json::json!({}), 1).expect("the defaults");
        let ring = recurra_reference::algebra::Ring { field: field.clone(), ..ring };
        let f = ring.polynomial(text).map_err(|refusal| format!("cause:   {refusal:?}\n{}", self.report))?;
        self.require(!f.is_zero() && *f.leading_coefficient() == field.one(), "not monic")?;
        let mut coefficients = vec![field.zero(); f.lead().degree() as usize + 1];
        f.terms().iter().for_each(|(term, c)| coefficients[term.degree() as usize] = c.clone());
        Ok(coefficients)
    }
}

fn texts(field: &Field, elements: &[Element]) -> Value {
    elements.iter().map(|element| field.print(element)).collect()
}

fn times(field: &Field, a: &[Element], b: &[Element]) -> Vec<Element> {
    let mut product = vec![field.zero(); a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        product[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum = field.add(sum, &field.mul(a, b)));
    }
    product
}

fn random(source: &mut Source, field: &Field, count: usize) -> Vec<Element> {
    let mut element = || match field.size() {
        Some(size) => field.numbered(&(source.integer(size.bits() + 8) % size)),
        None => field.integer(source.signed(3)),
    };
    (0..count).map(|_| element()).collect()
}

fn monic(source: &mut Source, field: &Field, degree: usize) -> Vec<Element> {
    [random(source, field, degree), vec![field.one()]].concat()
}
