//! Changes a `grevlex` basis to `lex`, and reports the time in the solver apart from reading.
//!
//! `cargo run --release --example change_of_order 'GF(7)' FILE`, with one polynomial to a line in x, y, z or x1, x2, ...

use std::error::Error;
use std::time::Instant;

use recurra::{Control, Order, Ring, kernel};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [field, file] = &arguments[..] else { return Err("give a field and a file".into()) };
    let (text, control) = (std::fs::read_to_string(file)?, Control::new().with_threads(1));
    let grevlex = Ring::standard_for(&field.parse()?, &text);
    let lex = Ring::new(grevlex.field(), grevlex.variables().to_vec(), Order::lex(grevlex.variables().len()))?;
    let basis = text.lines().map(|line| grevlex.parse(line, &control)).collect::<Result<_, _>>()?;
    let problem = kernel::Problem::change_of_order(&lex, &grevlex, basis).with_trusted(true);

    let start = Instant::now();
    let answer = problem.solve(&control)?;
    println!("{:.6} seconds", start.elapsed().as_secs_f64());
    for polynomial in &answer.groebner_basis {
        println!("{}", lex.format(polynomial));
    }
    Ok(())
}
