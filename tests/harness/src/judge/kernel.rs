use super::Judge;
use super::answer::{Answer, Judgement};
use super::basis::Reduced;
use recurra_reference::tasks::kernel::Problem;
use recurra_reference::tasks::leads;

impl Judge for Problem {
    fn certify(&self, answer: &Answer) -> Judgement {
        let Some(basis) = answer.basis("groebner_basis", &self.ring)? else { return Ok(()) };
        let basis = Reduced::new("groebner_basis", &self.ring, self.rank, &basis)?;
        answer.expect_terms("staircase", &self.ring, &basis.staircase)?;
        basis.span_kernel(|terms| self.equations(terms))
    }

    fn compare(&self, answer: &Answer) -> Judgement {
        let basis = self.groebner_basis()?;
        answer.expect_polynomials("groebner_basis", &self.ring, &basis)?;
        answer.expect_terms("staircase", &self.ring, &self.ring.staircase(&leads(&basis), self.rank)?)
    }
}
