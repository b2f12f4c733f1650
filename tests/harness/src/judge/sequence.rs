use super::Judge;
use super::answer::{Answer, Judgement, require};
use recurra_reference::algebra::{Element, Polynomial};
use recurra_reference::tasks::sequence::Problem;

/// A long sequence is checked at this many places at each end, and as many in between.
const PLACES: usize = 40;

impl Judge for Problem {
    fn certify(&self, answer: &Answer) -> Judgement {
        let minimal = answer.read("minimal_polynomial", |value| self.ring.polynomial(value))?;
        let mut degree = answer.number("linear_complexity");
        if let Some(f) = minimal {
            let is_monic = !f.is_zero() && *f.leading_coefficient() == self.ring.field.one();
            require(is_monic, "minimal_polynomial", "not monic")?;
            let coefficients = dense(self, &f);
            answer.expect("linear_complexity", *degree.insert(coefficients.len() - 1))?;
            require(fits(self, &coefficients), "minimal_polynomial", "does not fit")?;
            let reversed = self.ring.map_terms(&f, |term| self.ring.unit(0).times(&f.lead().over(term)));
            let connection = answer.read("connection_polynomial", |value| self.ring.polynomial(value))?;
            require(connection.is_none_or(|g| g == reversed), "connection_polynomial", "not the reverse")?;
        }
        let Some(degree) = degree else { return Ok(()) };
        answer.expect("surplus", self.surplus(degree))?;
        if let [sequence] = &self.sequences[..] {
            answer.expect("unique", 2 * degree <= sequence.len())?;
            if let Some(profile) = answer.0["profile"].as_array() {
                // Massey: at term n the complexity L stays, or rises to n - L.
                let step = |before: u64, (n, after): (u64, &serde_json::Value)| {
                    after.as_u64().filter(|&after| after == before || (after > before && after + before == n))
                };
                let last = (1..).zip(profile).try_fold(0, step);
                require(profile.len() == sequence.len() && last == Some(degree as u64), "profile", "impossible")?;
            }
        }
        Ok(())
    }

    fn compare(&self, answer: &Answer) -> Judgement {
        let degree = self.linear_complexity()?;
        answer.expect("linear_complexity", degree)?;
        answer.expect("surplus", self.surplus(degree))?;
        answer.expect("unique", self.is_unique(degree)?)?;
        if let Some(f) = answer.read("minimal_polynomial", |value| self.ring.polynomial(value))? {
            require(f.lead().degree() == degree as i64, "minimal_polynomial", "not of the least degree")?;
        }
        if let Some(f) = answer.read("connection_polynomial", |value| self.ring.polynomial(value))? {
            let mut taps = dense(self, &f);
            let is_shaped = taps.len() <= degree + 1 && taps[0] == self.ring.field.one();
            taps.resize(degree + 1, self.ring.field.zero());
            taps.reverse();
            require(is_shaped && fits(self, &taps), "connection_polynomial", "does not fit")?;
        }
        if answer.0.get("profile").is_some() {
            answer.expect("profile", self.profile()?)?;
        }
        Ok(())
    }
}

fn dense(problem: &Problem, f: &Polynomial) -> Vec<Element> {
    let length = f.terms().last().map_or(0, |(term, _)| term.degree() as usize) + 1;
    let mut coefficients = vec![problem.ring.field.zero(); length];
    for (term, coefficient) in f.terms() {
        coefficients[term.degree() as usize] = coefficient.clone();
    }
    coefficients
}

fn fits(problem: &Problem, coefficients: &[Element]) -> bool {
    problem.sequences.iter().all(|sequence| {
        let windows = sequence.windows(coefficients.len());
        let count = windows.len();
        let is_sampled = |i: usize| i < PLACES || i + PLACES >= count || i.is_multiple_of(count / PLACES);
        windows.enumerate().all(|(i, window)| !is_sampled(i) || problem.ring.field.dot(window, coefficients).is_zero())
    })
}
