use super::Judge;
use super::answer::{Answer, Judgement, require};
use super::divisors;
use recurra_reference::algebra::{Polynomial, Ring};
use recurra_reference::tasks::system::{self, Problem, Solution};
use serde_json::Value;

impl Judge for Problem {
    fn certify(&self, answer: &Answer) -> Judgement {
        divisors::certify(self, answer)?;
        let ring = &self.ring;
        let Some(basis) = answer.basis("groebner_basis", ring)? else { return Ok(()) };
        require(basis.iter().all(|f| *f.leading_coefficient() == ring.field.one()), "groebner_basis", "not monic")?;
        if basis != [ring.one()] {
            let divisors = [basis.clone(), system::constancy(ring)].concat();
            for equation in &self.equations {
                require(ring.reduce(equation.clone(), &divisors)?.is_zero(), "groebner_basis", "misses an equation")?;
            }
        }
        certify_cofactors(self, answer, &basis)
    }

    fn compare(&self, answer: &Answer) -> Judgement {
        let (ring, solution) = (&self.ring, self.solve()?);
        answer.expect_polynomials("groebner_basis", ring, &solution.groebner_basis())?;
        answer.expect_polynomials("janet_like_basis", ring, &solution.involutive_basis(true)?)?;
        match solution.masters()? {
            Some(masters) => answer.expect_terms("masters", ring, &masters)?,
            None => answer.expect("masters", Value::Null)?,
        }
        let (field, series) = solution.hilbert_series()?;
        let found = answer.read("hilbert_series", |value| field.element(value))?;
        require(
            found.is_none_or(|found| found == series),
            "hilbert_series",
            &format!("expected {}", field.print(&series)),
        )?;
        compare_normal_forms(self, answer, &solution)?;
        if answer.0.get("janet_basis").is_some() {
            answer.expect_polynomials("janet_basis", ring, &solution.involutive_basis(false)?)?;
        }
        Ok(())
    }
}

fn compare_normal_forms(problem: &Problem, answer: &Answer, solution: &Solution) -> Judgement {
    let ring = &problem.ring;
    let Some(reduced) = answer.read("reduced", |value| ring.polynomials(value))? else { return Ok(()) };
    require(reduced.len() == problem.expressions.len(), "reduced", "not one for each expression")?;
    for (expression, found) in problem.expressions.iter().zip(reduced) {
        match solution.normal_form(expression)? {
            Some(expected) => require(found == expected, "reduced", &format!("expected {}", ring.print(&expected)))?,
            None => {
                let difference = solution.normal_form(&ring.sub(found, expression))?;
                require(difference.is_some_and(|f| f.is_zero()), "reduced", "differs from its expression")?;
            }
        }
    }
    Ok(())
}

/// A cofactor is written as a combination of the functions `eq1`, `eq2` and so on.
pub fn cofactors(problem: &Problem, answer: &Answer) -> Judgement<Option<Vec<Polynomial>>> {
    let functions = (1..=problem.equations.len()).map(|i| format!("eq{i}")).collect();
    answer.read("cofactors", |value| Ring { functions, ..problem.ring.clone() }.polynomials(value))
}

fn certify_cofactors(problem: &Problem, answer: &Answer, basis: &[Polynomial]) -> Judgement {
    let (ring, count) = (&problem.ring, problem.equations.len());
    let Some(cofactors) = cofactors(problem, answer)? else { return Ok(()) };
    let combine = |cofactor: &Polynomial| {
        let operators = ring.components(cofactor, count + 1).into_iter().skip(1);
        let parts =
            operators.zip(&problem.equations).map(|(operator, equation)| system::apply(ring, &operator, equation));
        parts.fold(Polynomial::default(), |sum, part| ring.add(sum, part))
    };
    require(cofactors.iter().map(combine).eq(basis.iter().cloned()), "cofactors", "do not give the basis")
}
