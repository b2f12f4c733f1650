use crate::{Source, generate};
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    Sequence,
    Annihilator,
    Kernel,
    Groebner,
    Array,
    Extend,
    System,
}

impl Task {
    pub const ALL: [Self; 7] =
        [Self::Sequence, Self::Annihilator, Self::Kernel, Self::Groebner, Self::Array, Self::Extend, Self::System];

    pub fn of_request(request: &Value) -> Option<Self> {
        Self::ALL.into_iter().find(|task| request["task"] == task.name())
    }

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn algorithms(self) -> &'static [&'static str] {
        match self {
            Self::Sequence | Self::Annihilator => &["auto", "berlekamp-massey", "half-gcd", "norton"],
            Self::Groebner | Self::Extend => &["auto"],
            Self::Kernel => &["auto", "sweedler-taylor"],
            Self::Array => &["auto", "sweedler-taylor", "sakata"],
            Self::System => &["auto", "janet-like", "sampled"],
        }
    }

    /// The keys of an answer when the request has no `want`.
    pub(crate) fn default_keys(self) -> &'static [&'static str] {
        match self {
            Self::Sequence => &["linear_complexity", "minimal_polynomial", "unique", "surplus"],
            Self::Annihilator => &["groebner_basis", "dimension"],
            Self::Kernel | Self::Groebner => &["groebner_basis", "staircase"],
            Self::Array => &["relations", "staircase", "linear_complexity", "unique", "consistent"],
            Self::Extend => &["values"],
            Self::System => &["janet_like_basis", "groebner_basis", "masters"],
        }
    }

    /// A request for this task; a few are wrong on purpose.
    pub fn generate(self, source: &mut Source) -> Value {
        let (mut request, optional_keys) = match self {
            Self::Sequence => generate::sequence(source),
            Self::Annihilator => generate::annihilator(source),
            Self::Kernel => (generate::kernel(source), Vec::new()),
            Self::Groebner => generate::groebner(source),
            Self::Array => (generate::array(source), vec!["surplus", "evidence"]),
            Self::Extend => (generate::extend(source), Vec::new()),
            Self::System => generate::system(source),
        };
        request["task"] = json!(self.name());
        // Solvers take short cuts when little is wanted.
        let keys = [self.default_keys(), &optional_keys].concat();
        match source.below(8) {
            0 => request["want"] = json!([source.pick(&keys)]),
            1 | 2 => {}
            _ => request["want"] = json!(keys),
        }
        request
    }
}
