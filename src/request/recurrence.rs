//! A system's questions, each sent to its solver: those at generic indices to `system`, and the rest to `solve`.

use std::path::PathBuf;

use super::answer::Writer;
use super::system::{keys, write_parts};
use crate::system::{self, Definition, Want};
use crate::text::system::{ClosedForm, Questions, Value};
use crate::{Control, ErrorKind, Limit, Result, solve};

/// A system that is ready to solve, with or without initial values.
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    generic: Option<system::Problem>,
    questions: Option<Questions>,
}

/// What is known about a system once it is solved.
#[derive(Clone, Debug)]
pub struct Answer {
    system: Option<system::Answer>,
    wanted: Vec<Want>,
    /// For each target, whether it is one of the values. Empty if none is.
    is_fixed: Vec<bool>,
    values: Vec<Value>,
    functions: Vec<String>,
    closed_forms: Option<Vec<Option<ClosedForm>>>,
}

impl Problem {
    /// Reads the equations. An error names the place and the cause.
    pub fn new(definition: &Definition, control: &Control) -> Result<Self> {
        let refusal = match definition.check(control) {
            Ok(generic) => return Ok(Self { generic: Some(generic), questions: None }),
            Err(error) if matches!(error.kind(), ErrorKind::Input | ErrorKind::Unsupported) => error,
            Err(error) => return Err(error),
        };
        let (questions, generic) = Questions::read(definition, control)?.ok_or(refusal)?;
        Ok(Self { generic: generic.map(|generic| generic.check(control)).transpose()?, questions: Some(questions) })
    }

    /// As [`system::Problem::with_checkpoint`].
    pub fn with_checkpoint(self, path: impl Into<PathBuf>) -> Self {
        Self { generic: self.generic.map(|generic| generic.with_checkpoint(path)), ..self }
    }

    /// Computes the parts that are wanted.
    pub fn solve(&self, control: &Control) -> Result<Answer> {
        let system = self.generic.as_ref().map(|generic| generic.solve(control)).transpose()?;
        let mut answer = Answer {
            wanted: system.iter().flat_map(|system| system.wanted.clone()).collect(),
            system,
            is_fixed: Vec::new(),
            values: Vec::new(),
            functions: Vec::new(),
            closed_forms: None,
        };
        let Some(questions) = &self.questions else { return Ok(answer) };
        let problem = &questions.problem;
        answer.wanted.clone_from(&questions.wanted);
        answer.is_fixed.clone_from(&questions.is_fixed);
        answer.functions.clone_from(&problem.names.functions);
        let targets = if questions.wanted.contains(&Want::Reduced) { &questions.targets[..] } else { &[] };
        let names = problem.names_with("");
        let mut bytes = 0;
        // With no target this still finds a contradiction among the initial values.
        for (form, label) in solve::values(problem, targets, control)?.iter().zip(&questions.labels) {
            control.checkpoint()?;
            let value = Value::new(label, form, &names);
            bytes += value.text().len();
            control.check(Limit::AnswerBytes, bytes, "the answer's size in bytes")?;
            answer.values.push(value);
        }
        if questions.wanted.contains(&Want::ClosedForms) {
            answer.closed_forms = Some(ClosedForm::all(problem, control)?);
        }
        Ok(answer)
    }

    /// For people: the closed forms of a problem with values, if they are short and take about a second at most.
    pub fn closed_form_lines(&self, control: &Control) -> Vec<String> {
        self.questions.as_ref().map_or_else(Vec::new, |questions| ClosedForm::quick_lines(&questions.problem, control))
    }
}

impl Answer {
    /// The bases, masters and normal forms, if any is wanted.
    pub fn system(&self) -> Option<&system::Answer> {
        self.system.as_ref()
    }

    /// The targets whose indices are whole numbers, in order, with ranges written out.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// If they are wanted: for each function its closed form, or `None` if it has none.
    pub fn closed_forms(&self) -> Option<&[Option<ClosedForm>]> {
        self.closed_forms.as_deref()
    }

    /// The same for people.
    pub fn closed_form_lines(&self) -> Vec<String> {
        let forms = self.closed_forms.iter().flatten().zip(&self.functions);
        forms.flat_map(|(form, function)| ClosedForm::describe(form.as_ref(), function)).collect()
    }

    /// The line that [`run`](crate::run) gives, with the parts that were wanted.
    pub fn to_json(&self, control: &Control) -> Result<String> {
        let want = keys(&self.wanted);
        let mut writer = Writer::new(&want, control);
        let has_own_targets = self.system.is_none() || !self.values.is_empty();
        if let Some(system) = &self.system {
            let includes = |part| part != Want::ClosedForms && (part != Want::Reduced || !has_own_targets);
            write_parts(system, &mut writer, &includes, control)?;
        }
        if has_own_targets {
            let mut values = self.values.iter().map(|value| value.text().to_owned());
            let mut forms = self
                .system
                .iter()
                .flat_map(|system| system.reduced().into_iter().flatten().map(|form| system.show(form)));
            let texts =
                self.is_fixed.iter().filter_map(|&is_fixed| if is_fixed { values.next() } else { forms.next() });
            writer
                .key("reduced", |writer| writer.list(texts, |writer, text| writer.string(|out| out.push_str(&text))))?;
        }
        writer.key("closed_forms", |writer| {
            let json = |form: &Option<ClosedForm>| form.as_ref().map_or("null".into(), ClosedForm::to_json);
            writer.list(self.closed_forms.iter().flatten(), |writer, form| writer.plain(json(form)))
        })?;
        Ok(writer.finish())
    }
}
