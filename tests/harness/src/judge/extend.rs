use super::Judge;
use super::answer::{Answer, Judgement, require};
use recurra_reference::Refusal;
use recurra_reference::algebra::Element;
use recurra_reference::request::list;
use recurra_reference::tasks::extend::Problem;
use serde_json::Value;

/// A problem with its answer, since only solving it shows whether an initial value is missing.
pub struct Extension {
    problem: Problem,
    values: Vec<Vec<Element>>,
    is_vector: bool,
}

impl Extension {
    pub fn read(request: &Value) -> Result<Self, Refusal> {
        let problem = Problem::read(request)?;
        Ok(Self { values: problem.values()?, problem, is_vector: request.get("vectors").is_some() })
    }
}

impl Judge for Extension {
    fn certify(&self, _: &Answer) -> Judgement {
        Ok(())
    }

    fn compare(&self, answer: &Answer) -> Judgement {
        let field = &self.problem.ring.field;
        let read = |value: &Value| if self.is_vector { field.vector(value) } else { Ok(vec![field.element(value)?]) };
        let found = answer.read("values", |values| list(values, read))?;
        let expected: Vec<String> = self.values.iter().flatten().map(|value| field.print(value)).collect();
        require(found.is_none_or(|found| found == self.values), "values", &format!("expected {expected:?}"))
    }

    fn may_refuse(&self, _: &str, kind: &str) -> bool {
        kind == "input" && !self.problem.has_all_initial_values()
    }
}
