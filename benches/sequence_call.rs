//! Times the library call on a file of terms: `sequence_call FILE FIELD`.
//!
//! Prints the seconds of the fastest call, then the coefficients, constant first.

use std::time::{Duration, Instant};

use recurra::{Control, Vector, sequence::Problem};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [path, field] = &arguments[..] else {
        println!("benches/run.py runs this, with a file and a field");
        return Ok(());
    };
    let mut terms = Vector::new(&field.parse()?);
    std::fs::read_to_string(path)?.split_whitespace().try_for_each(|term| terms.push_text(term))?;
    let (problem, control) = (Problem::new(vec![terms]), Control::new().with_threads(1));
    let (mut fastest, begun) = (Duration::MAX, Instant::now());
    loop {
        let start = Instant::now();
        let answer = problem.solve(&control)?;
        fastest = fastest.min(start.elapsed());
        if begun.elapsed() > Duration::from_millis(100) {
            let coefficients: Vec<String> = answer.minimal_polynomial.iter().map(|c| c.to_number()).collect();
            println!("{}\n{}", fastest.as_secs_f64(), coefficients.join(" "));
            return Ok(());
        }
    }
}
