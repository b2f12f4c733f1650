//! Times the library call on a file of terms: `library_call FILE FIELD [guess]`.
//!
//! Prints the seconds of the fastest call, then the coefficients of the minimal polynomial, constant first.

use std::time::{Duration, Instant};

use recurra::{Control, Result, Vector, guess, sequence};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [path, field, task @ ..] = &arguments[..] else {
        println!("benches/run.py runs this, with a file and a field");
        return Ok(());
    };
    let mut terms = Vector::new(&field.parse()?);
    std::fs::read_to_string(path)?.split_whitespace().try_for_each(|term| terms.push_text(term))?;
    let control = Control::new().with_threads(1);
    if task == ["guess"] {
        let problem = guess::Problem::new(terms);
        print_fastest(|| problem.solve(&control))?.recurrence.ok_or("no recurrence")?;
        return Ok(());
    }
    let problem = sequence::Problem::new(vec![terms]);
    let answer = print_fastest(|| problem.solve(&control))?;
    println!("{}", Vec::from_iter(answer.minimal_polynomial.iter().map(|c| c.to_number())).join(" "));
    Ok(())
}

fn print_fastest<T>(call: impl Fn() -> Result<T>) -> Result<T> {
    const PATIENCE: Duration = Duration::from_millis(100);
    let begun = Instant::now();
    let mut fastest = Duration::MAX;
    loop {
        let start = Instant::now();
        let answer = call()?;
        fastest = fastest.min(start.elapsed());
        if begun.elapsed() > PATIENCE {
            println!("{}", fastest.as_secs_f64());
            return Ok(answer);
        }
    }
}
