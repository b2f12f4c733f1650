use super::Judge;
use super::answer::{Answer, Judgement, require};
use recurra_reference::algebra::Polynomial;
use recurra_reference::tasks::groebner::Problem;
use serde_json::Value;

impl Judge for Problem {
    /// Shows that the answer is a Gröbner basis of a module that holds the generators, and not the converse.
    fn certify(&self, answer: &Answer) -> Judgement {
        const KEY: &str = "groebner_basis";
        let Some(basis) = answer.basis(KEY, &self.ring)? else { return Ok(()) };
        require(basis.iter().all(|f| *f.leading_coefficient() == self.ring.field.one()), KEY, "not monic")?;
        for generator in &self.generators {
            require(
                self.ring.reduce(generator.clone(), &basis)?.is_zero(),
                KEY,
                "a generator does not reduce to zero",
            )?;
        }
        require(self.ring.is_groebner_basis(&basis)?, KEY, "an S-polynomial does not reduce to zero")?;
        follows_from(self, &basis, answer)
    }

    fn compare(&self, answer: &Answer) -> Judgement {
        let basis = self.ring.groebner_basis(&self.generators)?;
        answer.expect_polynomials("groebner_basis", &self.ring, &basis)?;
        follows_from(self, &basis, answer)
    }
}

fn follows_from(problem: &Problem, basis: &[Polynomial], answer: &Answer) -> Judgement {
    let ring = &problem.ring;
    match problem.staircase(basis)? {
        Some(terms) => answer.expect_terms("staircase", ring, &terms)?,
        None => answer.expect("staircase", Value::Null)?,
    }
    let forms = problem.targets.iter().map(|target| ring.reduce(target.clone(), basis));
    answer.expect_polynomials("reduced", ring, &forms.collect::<Result<Vec<_>, _>>()?)?;
    answer.expect_polynomials("janet_like_basis", ring, &problem.janet_like_basis(basis)?)?;
    answer.expect("dimension", problem.dimension(basis))?;
    let (field, series) = problem.hilbert_series(basis)?;
    let found = answer.read("hilbert_series", |value| field.element(value))?;
    require(found.is_none_or(|found| found == series), "hilbert_series", &format!("expected {}", field.print(&series)))
}
