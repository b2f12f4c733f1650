//! Reading a family of loop integrals, which becomes the indices, parameters and equations of a system.

use super::system::{Section, fraction};
use crate::multivariate::rational::{Fraction, Layout, PolyRing};
use crate::system::family::{Defect, Family, Form, Symbol};
use crate::system::{Definition, Names, Text};
use crate::{Control, Result};

/// The sections of a system file that state a family.
pub(crate) const KEYS: &[&str] = &["loop momenta", "external momenta", "propagators", "scalar products", "dimension"];

/// A family as the user wrote it.
pub(crate) struct Description {
    /// Takes the blame for what is missing.
    pub whole: Text,
    pub loop_momenta: Vec<Text>,
    pub external_momenta: Vec<Text>,
    pub propagators: Vec<Text>,
    pub scalar_products: Vec<Text>,
    pub dimension: Option<Text>,
}

pub(crate) fn expand(sections: &[Section], definition: &mut Definition, control: &Control) -> Result<()> {
    let section = |key: &str| sections.iter().find(|section| section.key.text == key);
    let items = |key: &str| {
        let sections = sections.iter().filter(|section| section.key.text == key);
        sections.flat_map(|section| section.items.clone()).collect::<Vec<_>>()
    };
    let mut dimensions = items("dimension").into_iter();
    let description = Description {
        whole: section("propagators").unwrap_or(&sections[0]).key.clone(),
        loop_momenta: items("loop momenta"),
        external_momenta: items("external momenta"),
        propagators: items("propagators"),
        scalar_products: items("scalar products"),
        dimension: dimensions.next(),
    };
    match dimensions.next() {
        Some(second) => Err(second.error("there is only one dimension")),
        None => description.expand(definition, control),
    }
}

impl Description {
    /// Adds the integration-by-parts identities, and whatever the definition leaves out.
    pub fn expand(&self, definition: &mut Definition, control: &Control) -> Result<()> {
        if self.loop_momenta.is_empty() || self.propagators.is_empty() {
            return Err(self.whole.error("a family needs loop momenta and propagators"));
        }
        let dimension = self.dimension.clone().unwrap_or_else(|| self.derived("d"));
        self.declare(definition, &dimension)?;
        let texts = |texts: &[Text]| texts.iter().map(|text| text.text.clone()).collect::<Vec<_>>();
        let momenta: Vec<String> = self.momenta().map(|name| name.text.clone()).collect();
        let names = Names {
            indices: texts(&definition.indices),
            functions: texts(&definition.functions),
            parameters: [texts(&definition.parameters), momenta.clone()].concat(),
        };
        let variables = [&names.indices[..], &names.parameters].concat();
        // A product of two momenta takes a degree of 2, and a monomial has room for that with so many variables.
        if variables.len() > Layout::MAX_VARIABLES / 2 {
            return Err(self
                .whole
                .error(format!("a family has at most {} indices, parameters and momenta", Layout::MAX_VARIABLES / 2)));
        }
        let ring = PolyRing::new(variables.len(), &0u8.into(), control);
        let reader =
            Reader { variables: &variables, indices: names.indices.len(), momenta: momenta.len(), ring: &ring };
        let family = Family {
            loops: self.loop_momenta.len(),
            momenta: momenta.len(),
            propagators: self.propagators.iter().map(|text| reader.propagator(text)).collect::<Result<_>>()?,
            kinematics: self
                .scalar_products
                .iter()
                .map(|text| reader.relation(text, self.loop_momenta.len()))
                .collect::<Result<_>>()?,
            dimension: reader.scalar(&dimension)?,
        };
        let identities = family.identities(&ring)?.map_err(|defect| self.explain(defect, &momenta))?;
        definition.equations.extend(identities.iter().map(|identity| self.derived(&names.expression(identity))));
        Ok(())
    }

    fn momenta(&self) -> impl Iterator<Item = &Text> {
        self.loop_momenta.iter().chain(&self.external_momenta)
    }

    fn derived(&self, text: &str) -> Text {
        Text::new(text, "the family")
    }

    fn declare(&self, definition: &mut Definition, dimension: &Text) -> Result<()> {
        let count = self.propagators.len();
        if definition.indices.is_empty() {
            definition.indices = (1..=count).map(|number| self.derived(&format!("a{number}"))).collect();
        }
        if definition.indices.len() != count {
            let given = definition.indices.len();
            return Err(definition.indices[0].error(format!("{given} indices for {count} propagators; each has one")));
        }
        if definition.functions.is_empty() {
            definition.functions.push(self.derived("J"));
        }
        definition.invertible.get_or_insert(true);

        let is_declared = |definition: &Definition, name: &str| {
            let mut declared = definition.indices.iter().chain(&definition.functions).chain(&definition.parameters);
            declared.any(|other| other.text == name)
        };
        for (position, momentum) in self.momenta().enumerate() {
            if names_in(&momentum.text).next() != Some(&momentum.text) {
                return Err(momentum.error("a momentum needs a plain name, such as k or p1"));
            }
            if is_declared(definition, &momentum.text)
                || self.momenta().take(position).any(|other| other.text == momentum.text)
            {
                return Err(momentum.error("this name is taken"));
            }
        }
        // A user who lists the parameters is told of a misspelt one.
        let infers = definition.parameters.is_empty();
        let kinematics = self.scalar_products.iter().chain(&self.propagators).filter(|_| infers);
        for name in [dimension].into_iter().chain(kinematics).flat_map(|text| names_in(&text.text)) {
            if definition.parameters.len() <= Layout::MAX_VARIABLES
                && !is_declared(definition, name)
                && self.momenta().all(|momentum| momentum.text != name)
            {
                definition.parameters.push(self.derived(name));
            }
        }
        Ok(())
    }

    fn explain(&self, defect: Defect, momenta: &[String]) -> crate::Error {
        let list = |products: &[(usize, usize)]| {
            let show = |&(a, b): &(usize, usize)| {
                if a == b { format!("{}^2", momenta[a]) } else { format!("{}*{}", momenta[a], momenta[b]) }
            };
            products.iter().map(show).collect::<Vec<_>>().join(", ")
        };
        match defect {
            Defect::Contradiction(number) => {
                self.scalar_products[number].error("this contradicts the scalar products before it")
            }
            Defect::Dependent(number, earlier) if earlier.is_empty() => {
                self.propagators[number].error("this propagator holds no loop momentum")
            }
            Defect::Dependent(number, earlier) => {
                let earlier: Vec<&str> = earlier.iter().map(|&other| self.propagators[other].text.as_str()).collect();
                self.propagators[number].error(format!(
                    "this propagator depends linearly on {}; split the integral by partial fractions, and leave one out",
                    earlier.join(" and ")
                ))
            }
            Defect::Unvalued(products) => {
                self.whole.error(format!("the scalar products give no value for {}", list(&products)))
            }
            Defect::Incomplete(products) => self.whole.error(format!(
                "the propagators are incomplete: add {}, or as many squares that hold them, to serve as numerators",
                list(&products)
            )),
        }
    }
}

fn names_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words.filter(|word| word.starts_with(|c: char| !c.is_ascii_digit()))
}

/// Reads expressions in which the momenta, which are the last variables, commute like numbers.
struct Reader<'a> {
    variables: &'a [String],
    indices: usize,
    momenta: usize,
    ring: &'a PolyRing<'a>,
}

impl Reader<'_> {
    fn propagator(&self, text: &Text) -> Result<Form> {
        self.form(&self.read(text, &text.text)?, text)
    }

    fn relation(&self, text: &Text, loops: usize) -> Result<Form> {
        let Some((left, right)) = text.text.split_once('=') else {
            return Err(text.error("expected an equation, such as p^2 = s or p1*p2 = s/2"));
        };
        // Blanks in place of the left side keep the columns right.
        let blanks: String = left.chars().map(|c| if c == '\n' { c } else { ' ' }).collect();
        let (left, right) = (self.read(text, left)?, self.read(text, &(blanks + " " + right))?);
        let form = self.form(&self.ring.sum(&left, &self.ring.negative(&right))?, text)?;
        match form.keys().next() {
            Some(&Symbol::Product(first, _)) if first >= loops => Ok(form),
            _ => {
                Err(text.error("this must give the value of a product of external momenta, and hold no loop momentum"))
            }
        }
    }

    fn scalar(&self, text: &Text) -> Result<Fraction> {
        let value = self.read(text, &text.text)?;
        match self.form(&value, text)?.keys().all(|&symbol| symbol == Symbol::One) {
            true => Ok(value),
            false => Err(text.error("the dimension cannot hold a momentum")),
        }
    }

    /// `part` lies at the same columns as in `text`. A dot between momenta is a product, and elsewhere a decimal point.
    fn read(&self, text: &Text, part: &str) -> Result<Fraction> {
        let is_product = |at: usize| !part[at + 1..].starts_with(|c: char| c.is_ascii_digit());
        let mut text = text.clone();
        text.text = part.char_indices().map(|(at, c)| if c == '.' && is_product(at) { '*' } else { c }).collect();
        fraction(&text, self.variables, self.ring)
    }

    fn form(&self, value: &Fraction, text: &Text) -> Result<Form> {
        let (ring, layout, first) = (self.ring, self.ring.layout, self.variables.len() - self.momenta);
        let (above, below) = (ring.degrees(&value.numerator), ring.degrees(&value.denominator));
        if let Some(index) = (0..self.indices).find(|&index| above[index] + below[index] > 0) {
            return Err(text.error(format!(
                "{} names an index; give the parameter or the indices another name",
                self.variables[index]
            )));
        }
        if below[first..].iter().any(|&degree| degree > 0) {
            return Err(
                text.error("a momentum is in a denominator; write a propagator as k^2 - m^2, not as its inverse")
            );
        }
        let mut parts = std::collections::BTreeMap::<Symbol, Vec<_>>::new();
        for (monomial, coefficient) in value.numerator.terms() {
            let repeated =
                |momentum| std::iter::repeat_n(momentum, layout.exponent(*monomial, first + momentum) as usize);
            let momenta: Vec<usize> = (0..self.momenta).flat_map(repeated).collect();
            let symbol = match momenta[..] {
                [] => Symbol::One,
                [a, b] => Symbol::product(a, b),
                _ => return Err(text.error("each term must hold two momenta or none; is a momentum not declared?")),
            };
            let rest = momenta.iter().fold(*monomial, |rest, momentum| rest - layout.power(first + momentum, 1));
            parts.entry(symbol).or_default().push((rest, coefficient.clone()));
        }
        parts
            .into_iter()
            .map(|(symbol, terms)| Ok((symbol, ring.fraction(&ring.collect(terms), &value.denominator)?)))
            .collect()
    }
}
