//! A family of loop integrals as its user wrote it.

use super::reader::{Reader, sides};
use crate::error::quoted;
use crate::integrals::{Defect, Draft, Family, Form, repacked};
use crate::multivariate::check_names;
use crate::multivariate::rational::{Fraction, Layout, PolyRing};
use crate::text::system::Text;
use crate::{Control, Error, Field, Result};

/// A product of two momenta takes a degree of 2, and a monomial has room for that with so many variables.
pub(super) const MOST_NAMES: usize = Layout::MAX_VARIABLES / 2;

#[derive(Clone)]
pub(crate) struct Description {
    /// Takes the blame for what is missing.
    pub whole: Text,
    pub loop_momenta: Vec<Text>,
    pub external_momenta: Vec<Text>,
    pub propagators: Vec<Text>,
    pub scalar_products: Vec<Text>,
    pub dimension: Option<Text>,
    pub conservation: Option<Text>,
    /// Such as `s = 1`.
    pub values: Vec<Text>,
}

/// Names that were given values, in the family's ring.
pub(super) type Values = Vec<(String, Fraction)>;

impl Description {
    pub fn new(whole: Text) -> Self {
        Self {
            whole,
            loop_momenta: Vec::new(),
            external_momenta: Vec::new(),
            propagators: Vec::new(),
            scalar_products: Vec::new(),
            dimension: None,
            conservation: None,
            values: Vec::new(),
        }
    }

    /// Those that were `declared`, or else every name that is not `taken` and no momentum. A user who lists them is
    /// told of a misspelt one.
    pub(super) fn parameters(&self, declared: &[Text], taken: &[String]) -> Result<Vec<Text>> {
        if self.loop_momenta.is_empty() || self.propagators.is_empty() {
            return Err(self.whole.error("a family needs loop momenta and propagators"));
        }
        let momenta = self.momenta();
        if momenta.len() + self.values.len() > 2 * MOST_NAMES {
            return Err(self.whole.error(format!("a family has at most {MOST_NAMES} momenta and parameters")));
        }
        for (position, momentum) in momenta.iter().enumerate() {
            if names_in(&momentum.text).next() != Some(&momentum.text) {
                return Err(momentum.error("a momentum needs a plain name, such as k or p1"));
            }
            let mut others = declared.iter().chain(&momenta[..position]).map(|other| &other.text).chain(taken);
            if others.any(|other| *other == momentum.text) {
                return Err(momentum.error("this name is taken"));
            }
        }
        let values = self.values.iter().map(assignment).collect::<Result<Vec<_>>>()?;
        let value_of = |name: &str| values.iter().find(|value| value.0 == name).map(|value| value.1);
        let dimension = self.dimension();
        let texts = || [&dimension].into_iter().chain(&self.scalar_products).chain(&self.propagators);
        let in_values = || values.iter().flat_map(|value| names_in(value.1));
        let written = || texts().flat_map(|text| names_in(&text.text)).chain(in_values());
        for (position, (text, (name, _))) in self.values.iter().zip(&values).enumerate() {
            if values[..position].iter().any(|earlier| earlier.0 == *name) {
                return Err(text.error(format!("{name} has a value already")));
            }
            let mut all = written().chain(declared.iter().map(|other| other.text.as_str()));
            if momenta.iter().any(|momentum| momentum.text == *name) || !all.any(|other| other == *name) {
                return Err(text.error(format!("{} is no parameter of the family", quoted(name))));
            }
        }
        if !declared.is_empty() {
            return Ok(declared.iter().filter(|name| value_of(&name.text).is_none()).cloned().collect());
        }
        let mut parameters: Vec<Text> = Vec::new();
        for name in written().flat_map(|name| names_in(value_of(name).unwrap_or(name))) {
            let mut others = parameters.iter().chain(&momenta).map(|other| &other.text).chain(taken);
            if parameters.len() <= MOST_NAMES && value_of(name).is_none() && !others.any(|other| other == name) {
                parameters.push(Text::new(name, "the family"));
            }
        }
        Ok(parameters)
    }

    /// Refuses a mass that is named like the default dimension, and a momentum in a target.
    pub(super) fn check_whole(&self, targets: &[Text]) -> Result<()> {
        let holds = |text: &Text, name: &str| names_in(&text.text).any(|own| own == name);
        let clash = self.propagators.iter().chain(&self.scalar_products).find(|text| holds(text, "d"));
        if let Some(text) = clash.filter(|_| self.dimension.is_none()) {
            return Err(text.error("d is the dimension; rename this parameter, or state another dimension, such as D"));
        }
        let momenta = self.momenta();
        let is_momentum = |name: &str| momenta.iter().take(2 * MOST_NAMES).any(|momentum| momentum.text == name);
        match targets.iter().find(|text| names_in(&text.text).any(is_momentum)) {
            Some(text) => Err(text.error("a target cannot hold a momentum; write a numerator as a negative index")),
            None => Ok(()),
        }
    }

    /// `indices` are the names of the indices, if they are symbols.
    pub(super) fn read(&self, parameters: &[Text], indices: &[String], control: &Control) -> Result<(Family, Values)> {
        let all_momenta = self.momenta();
        let names: Vec<String> = parameters.iter().chain(&all_momenta).map(|name| name.text.clone()).collect();
        if indices.len() + names.len() > MOST_NAMES {
            return Err(self.whole.error(format!("a family has at most {MOST_NAMES} indices, parameters and momenta")));
        }
        for count in 1..=parameters.len() {
            check_names(&names[..count], &Field::rationals()).map_err(|error| parameters[count - 1].blame(error))?;
        }
        let ring = &PolyRing::new(names.len(), &0u8.into(), control);
        let scalars = &Draft::ring(parameters.len(), control);
        let places: Vec<_> = (0..names.len()).map(|at| (at < parameters.len()).then_some(at)).collect();
        let variables = names.iter().cloned().zip((0..).map(|at| ring.variable(at).into()));
        let mut reader = Reader { ring, values: variables.collect(), indices, function: None };
        let mut momenta: Vec<usize> = (parameters.len()..names.len()).collect();

        let mut values = Values::new();
        let mut pending = self.values.iter().map(|text| Ok((text, assignment(text)?))).collect::<Result<Vec<_>>>()?;
        while let Some(&(first, _)) = pending.first() {
            let is_pending = |name: &str| pending.iter().any(|(_, (own, _))| *own == name);
            let ready = pending.iter().position(|(_, (_, value))| !names_in(value).any(is_pending));
            let ready = ready.ok_or_else(|| first.error("the values depend on each other in a circle"))?;
            let (text, (name, value)) = pending.remove(ready);
            let value = reader.fraction(text, text.text.len() - value.len()..text.text.len())?;
            if degree_in(&momenta, &value, ring) != Some(0) {
                return Err(text.error("a value cannot hold a momentum"));
            }
            values.push((name.to_owned(), repacked(&value, ring.layout, &places, scalars)?));
            reader.values.insert(name.to_owned(), value);
        }
        if let Some(rule) = &self.conservation {
            let (dependent, value) = conserved(rule, &reader, &names, &momenta[self.loop_momenta.len()..])?;
            reader.values.insert(names[dependent].clone(), value);
            momenta.retain(|&momentum| momentum != dependent);
        }

        let form = |text: &Text, value: Fraction| {
            Draft::form(&value, &momenta, &places, ring, scalars).map_err(|error| text.blame(error))
        };
        let relation = |text: &Text| -> Result<Form> {
            let zero = reader.difference(text)?;
            let zero = zero.ok_or_else(|| text.error("expected an equation, such as p^2 = s or p1*p2 = s/2"))?;
            Draft::relation(form(text, zero)?, self.loop_momenta.len()).map_err(|error| text.blame(error))
        };
        let dimension = &self.dimension();
        let draft = Draft {
            parameters: names[..parameters.len()].to_vec(),
            loops: self.loop_momenta.len(),
            momenta: momenta.len(),
            propagators: self
                .propagators
                .iter()
                .map(|text| form(text, propagator(text, &reader, &momenta)?))
                .collect::<Result<_>>()?,
            kinematics: self.scalar_products.iter().map(relation).collect::<Result<_>>()?,
            dimension: Draft::scalar(form(dimension, reader.fraction(dimension, 0..dimension.text.len())?)?)
                .map_err(|error| dimension.blame(error))?,
        };
        let family = draft.complete(control)?.map_err(|defect| {
            let propagators = Vec::from_iter(self.propagators.iter().map(|text| text.text.clone()));
            let cause = defect.explain(&Vec::from_iter(momenta.iter().map(|&at| names[at].clone())), &propagators);
            match defect {
                Defect::Contradiction(number) => self.scalar_products[number].error(cause),
                Defect::Dependent(number, _) => self.propagators[number].error(cause),
                _ => self.whole.error(cause),
            }
        })?;
        Ok((family, values))
    }

    fn dimension(&self) -> Text {
        self.dimension.clone().unwrap_or_else(|| Text::new("d", "the family"))
    }

    /// A momentum that the rule of conservation defines need not be declared.
    fn momenta(&self) -> Vec<Text> {
        let mut momenta = [&self.loop_momenta[..], &self.external_momenta].concat();
        if let Some((rule, (name, _))) =
            self.conservation.as_ref().and_then(|rule| Some((rule, assignment(rule).ok()?)))
            && momenta.iter().all(|momentum| momentum.text != name)
        {
            momenta.push(Text { text: name.into(), ..rule.clone() });
        }
        momenta
    }
}

fn names_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    // In `2m` the name is `m`, and `1e5` holds none.
    let is_exponent =
        |rest: &str| rest.strip_prefix(['e', 'E']).is_some_and(|digits| digits.bytes().all(|c| c.is_ascii_digit()));
    words.filter_map(move |word| {
        let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
        (!name.is_empty() && (name == word || !is_exponent(name))).then_some(name)
    })
}

/// The name and the value of `name = value`.
fn assignment(text: &Text) -> Result<(&str, &str)> {
    let parts = sides(&text.text).map(|(name, value)| (name.trim(), value));
    parts
        .filter(|(name, _)| names_in(name).next() == Some(name))
        .ok_or_else(|| text.error("expected a name and its value, such as s = 1"))
}

/// The degree that all terms have in the momenta, if they have the same and none is in the denominator.
fn degree_in(momenta: &[usize], value: &Fraction, ring: &PolyRing) -> Option<u32> {
    let degree = |term: &(_, _)| momenta.iter().map(|&momentum| ring.layout.exponent(term.0, momentum)).sum::<u32>();
    let first = value.numerator.terms().first().map_or(0, degree);
    let is_uniform = value.numerator.terms().iter().all(|term| degree(term) == first);
    (is_uniform && value.denominator.terms().iter().all(|term| degree(term) == 0)).then_some(first)
}

/// An expression, or as in Kira `[q, m]`, which is `q^2 - m` for a momentum `q`, and otherwise `q - m`.
fn propagator(text: &Text, reader: &Reader, momenta: &[usize]) -> Result<Fraction> {
    let ring = reader.ring;
    let whole = text.text.as_str();
    let Some(comma) = whole.find(',').filter(|_| whole.starts_with('[') && whole.ends_with(']')) else {
        return reader.fraction(text, 0..whole.len());
    };
    let mut value = reader.fraction(text, 1..comma)?;
    if degree_in(momenta, &value, ring) == Some(1) {
        value = ring.product(&value, &value)?;
    }
    ring.sum(&value, &ring.negative(&reader.fraction(text, comma + 1..whole.len() - 1)?))
}

/// The momentum that a rule fixes, which is the one alone on its left or else the last, and its value.
fn conserved(rule: &Text, reader: &Reader, names: &[String], externals: &[usize]) -> Result<(usize, Fraction)> {
    let ring = reader.ring;
    let wrong =
        || -> Error { rule.error("expected a sum of external momenta on each side, such as p1 + p2 = p3 + p4") };
    let zero = reader.difference(rule)?.ok_or_else(wrong)?;
    let rate = |momentum: usize| zero.numerator.terms().iter().find(|term| term.0 == ring.layout.power(momentum, 1));
    let held: Vec<usize> = externals.iter().copied().filter(|&momentum| rate(momentum).is_some()).collect();
    let named = assignment(rule).ok().and_then(|(name, _)| held.iter().find(|&&at| names[at] == name));
    let dependent = *named.or(held.last()).filter(|_| held.len() == zero.numerator.len()).ok_or_else(wrong)?;
    let rate = ring.constant(-&rate(dependent).ok_or_else(wrong)?.1);
    Ok((dependent, ring.sum(&ring.variable(dependent).into(), &ring.fraction(&zero.numerator, &rate)?)?))
}
