//! A reduction as its user wrote it. Files, requests and library calls all become one of these.

use super::reader::Reader;
use super::{Description, lists};
use crate::error::quoted;
use crate::integrals::{Problem, Want};
use crate::multivariate::check_names;
use crate::multivariate::rational::Fraction;
use crate::text::system::Text;
use crate::{Control, Error, Field, Result};

/// A family of loop integrals and its targets at whole-number indices, as text that [`check`](Self::check) has yet to
/// read. The methods that take lists add to what is there.
///
/// ```
/// use recurra::{Control, family};
///
/// let control = Control::new();
/// let bubble = family::Definition::new(["k"], ["p"])
///     .with_propagators(["k^2", "(k + p)^2"])
///     .with_scalar_products(["p^2 = s"])
///     .with_reduce(["J(2,1)"]);
/// let answer = bubble.check(&control)?.solve(&control)?;
/// assert_eq!(family::show(&answer, &answer.reduced().unwrap()[0]), "-(d - 3)/s*J(1,1)");
/// # Ok::<(), recurra::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Definition {
    pub(crate) description: Description,
    pub(crate) function: Option<Text>,
    pub(crate) parameters: Vec<Text>,
    pub(crate) reduce: Vec<Text>,
    pub(crate) preferred: Vec<Text>,
    pub(crate) field: Option<Field>,
    pub(crate) tops: Vec<Vec<bool>>,
    pub(crate) cut: Option<Vec<bool>>,
    pub(crate) symmetries: bool,
    pub(crate) up_to: Option<[u32; 2]>,
    pub(crate) wanted: Option<Vec<Want>>,
}

fn extend(list: &mut Vec<Text>, key: &str, texts: impl IntoIterator<Item = impl AsRef<str>>) {
    let numbered = texts.into_iter().zip(list.len()..);
    list.extend(numbered.map(|(text, position)| Text::new(text.as_ref(), format!("{key}[{position}]"))));
}

impl Definition {
    /// From the names of the momenta.
    pub fn new(
        loop_momenta: impl IntoIterator<Item = impl AsRef<str>>,
        external_momenta: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let mut description = Description::new(Text::new("", "family"));
        extend(&mut description.loop_momenta, "loop_momenta", loop_momenta);
        extend(&mut description.external_momenta, "external_momenta", external_momenta);
        Self::of(description)
    }

    pub(crate) fn of(description: Description) -> Self {
        Self {
            description,
            function: None,
            parameters: Vec::new(),
            reduce: Vec::new(),
            preferred: Vec::new(),
            field: None,
            tops: Vec::new(),
            cut: None,
            symmetries: true,
            up_to: None,
            wanted: None,
        }
    }

    /// Such as `(k + p)^2 - m^2`, or as in Kira `[k + p, m^2]`.
    pub fn with_propagators(mut self, propagators: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        extend(&mut self.description.propagators, "propagators", propagators);
        self
    }

    /// Equations that fix the products of the external momenta, such as `(p1 + p2)^2 = s`.
    pub fn with_scalar_products(mut self, equations: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        extend(&mut self.description.scalar_products, "scalar_products", equations);
        self
    }

    /// Such as `p4 = -p1 - p2 - p3`.
    pub fn with_momentum_conservation(mut self, rule: &str) -> Self {
        self.description.conservation = Some(Text::new(rule, "momentum_conservation"));
        self
    }

    /// `d` by default.
    pub fn with_dimension(mut self, dimension: &str) -> Self {
        self.description.dimension = Some(Text::new(dimension, "dimension"));
        self
    }

    /// Such as `s = 1` or `d = 4 - 2*eps`.
    pub fn with_values(mut self, values: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        extend(&mut self.description.values, "values", values);
        self
    }

    /// The name of the integrals, `J` by default.
    pub fn with_function(self, name: &str) -> Self {
        Self { function: Some(Text::new(name, "functions")), ..self }
    }

    /// Integrals, or sums of them with coefficients.
    pub fn with_reduce(mut self, expressions: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        extend(&mut self.reduce, "reduce", expressions);
        self
    }

    /// Adds to the targets a list of integrals as Kira or FIRE writes it. Errors name `source` and a line.
    pub fn with_list(mut self, list: &str, source: &str, control: &Control) -> Result<Self> {
        let integrals = self.listed(list, source, control)?;
        if integrals.is_empty() {
            return Err(Error::input("the list holds no integral").at(source));
        }
        self.reduce.extend(integrals);
        Ok(self)
    }

    /// The same for the preferred masters.
    pub fn with_preferred_list(mut self, list: &str, source: &str, control: &Control) -> Result<Self> {
        let integrals = self.listed(list, source, control)?;
        self.preferred.extend(integrals);
        Ok(self)
    }

    /// A list names the integrals if nothing else has.
    fn listed(&mut self, list: &str, source: &str, control: &Control) -> Result<Vec<Text>> {
        let integrals = lists::integrals(list, source, control)?;
        if self.function.is_none() && self.reduce.is_empty() && self.preferred.is_empty() {
            self.function =
                integrals.iter().find_map(|(name, indices)| Some(Text { text: name.clone()?, ..indices.clone() }));
        }
        let function = self.function();
        let call = |(name, indices): (Option<String>, Text)| match name {
            Some(name) if name != function => {
                Err(indices.error(format!("{} is not the family {function}; give one family at a time", quoted(&name))))
            }
            _ => Ok(Text { text: format!("{function}({})", indices.text), ..indices }),
        };
        integrals.into_iter().map(call).collect()
    }

    fn function(&self) -> &str {
        self.function.as_ref().map_or("J", |name| &name.text)
    }

    /// Reads the family and the targets. An error names the place and the cause.
    pub fn check(&self, control: &Control) -> Result<Problem> {
        let function = [self.function().to_owned()];
        if let Some(name) = &self.function {
            check_names(&function, &Field::rationals()).map_err(|error| name.blame(error))?;
        }
        if let Some(twin) = self.parameters.iter().find(|name| name.text == function[0]) {
            return Err(twin.error(format!("{} is declared twice", quoted(&twin.text))));
        }
        self.description.check_whole(&self.reduce)?;
        let parameters = self.description.parameters(&self.parameters, &function)?;
        let (family, values) = self.description.read(&parameters, &[], control)?;
        let ring = &family.ring(control);
        let variables = family.parameters().iter().cloned().zip((0..).map(|at| ring.variable(at).into()));
        let values = variables.chain(values).collect();
        let reader = Reader { ring, values, indices: &[], function: Some((&function[0], family.indices())) };
        let master = |text: &Text| match &mut reader.sum(text)?[..] {
            [(indices, c)] if *c == Fraction::one() => Ok(std::mem::take(indices)),
            _ => Err(text.error("a preferred master is one integral, with no coefficient")),
        };
        let preferred: Vec<_> = self.preferred.iter().map(master).collect::<Result<_>>()?;
        let targets = self.reduce.iter().map(|text| reader.sum(text)).collect::<Result<_>>()?;

        let mut problem = Problem::new(family).with_symmetries(self.symmetries).with_preferred_masters(preferred);
        problem.targets = targets;
        problem.function.clone_from(&function[0]);
        problem = self.tops.iter().fold(problem, |problem, top| problem.with_top_sector(top));
        problem = self.cut.iter().fold(problem, |problem, cut| problem.with_cut(cut));
        problem = self.up_to.iter().fold(problem, |problem, &[dots, rank]| problem.with_all_up_to(dots, rank));
        problem = self.field.iter().cloned().fold(problem, Problem::with_field);
        Ok(self.wanted.iter().cloned().fold(problem, Problem::with_want))
    }
}
