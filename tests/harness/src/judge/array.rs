use super::Judge;
use super::answer::{Answer, Judgement};
use super::basis::Reduced;
use recurra_reference::algebra::Term;
use recurra_reference::tasks::Relation;
use recurra_reference::tasks::array::Problem;

impl Judge for Problem {
    fn certify(&self, answer: &Answer) -> Judgement {
        let Some(relations) = answer.basis("relations", &self.ring)? else { return Ok(()) };
        let reduced = Reduced::new("relations", &self.ring, self.rank(), &relations)?;
        answer.expect_terms("staircase", &self.ring, &reduced.staircase)?;
        answer.expect("linear_complexity", reduced.staircase.len())?;
        let equations = |terms: &[Term]| Ok(self.equations(terms));
        if self.periodic {
            answer.expect("unique", true)?;
            answer.expect("consistent", true)?;
            return reduced.span_kernel(equations);
        }
        reduced.hold(equations)?;
        // Where the relations are not unique, `consistent` speaks of those that were chosen.
        self.is_consistent(&relations)?.map_or(Ok(()), |consistent| answer.expect("consistent", consistent))
    }

    fn compare(&self, answer: &Answer) -> Judgement {
        let walk = self.walk()?;
        let unique = walk.relations.iter().all(|relation| relation.unique);
        answer.expect_terms("staircase", &self.ring, &walk.staircase)?;
        answer.expect("linear_complexity", walk.staircase.len())?;
        answer.expect("unique", unique)?;
        answer.expect("surplus", walk.relations.iter().map(|Relation { surplus, .. }| *surplus).collect::<Vec<_>>())?;
        answer.expect("evidence", walk.relations.iter().map(|relation| self.evidence(relation)).collect::<Vec<_>>())?;
        if !unique {
            return Ok(());
        }
        answer.expect_polynomials("relations", &self.ring, &walk.polynomials())?;
        self.is_consistent(&walk.polynomials())?.map_or(Ok(()), |consistent| answer.expect("consistent", consistent))
    }

    fn may_refuse(&self, algorithm: &str, kind: &str) -> bool {
        algorithm == "sakata" && kind == "unsupported" && !self.periodic && !self.is_initial_segment()
    }
}
