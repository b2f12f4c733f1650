//! Polynomials from a file or an argument, and the ring that they lie in.

use std::path::Path;

use recurra::{Control, Field, Order, Polynomial, Result, Ring};

use super::source::{name, warn, with_text};
use crate::files::{self, Listing};
use crate::settings::{FieldOptions, RingOptions};

pub struct Polynomials {
    name: String,
    listing: Listing,
}

impl Polynomials {
    /// Reads a file or, if there is none of that name, an argument that looks like polynomials.
    pub fn read(path: &Path, control: &Control) -> Result<Self> {
        match path.to_str().filter(|text| text.contains(['^', '*', '+', '=', ',']) && !path.exists()) {
            Some(text) => Self::of_text("the argument".into(), &files::decode(text.as_bytes(), None)?),
            None => Ok(Self { name: name(path), listing: with_text(path, control, files::polynomials)? }),
        }
    }

    pub fn of_text(name: String, text: &str) -> Result<Self> {
        let listing = files::polynomials(text).map_err(|error| files::placed(&name, &error))?;
        Ok(Self { name, listing })
    }

    /// For a format that states these apart from the polynomials.
    pub fn with_header(mut self, characteristic: &str, variables: Vec<String>) -> Self {
        self.listing.characteristic = Some(characteristic.into());
        self.listing.variables = Some(variables);
        self
    }

    /// Takes a lone list of this length as one element of a module, which its brackets alone do not show.
    pub fn expecting(mut self, rank: Option<usize>) -> Self {
        self.listing.rank = self.listing.rank.or(rank.filter(|&rank| rank == self.listing.texts.len()));
        self
    }

    /// The number of components, if these are elements of a module.
    pub fn rank(&self) -> Option<usize> {
        self.listing.rank
    }

    /// What the options give, else what the file states, else what its text shows.
    pub fn ring(&self, field: &FieldOptions, options: &RingOptions, control: &Control) -> Result<Ring> {
        let field = self.field(field, control)?;
        options.ring(&match (options.variables.len(), &self.listing.variables) {
            (0, None) => self.inferred_ring(&field, options)?,
            (0, Some(names)) => {
                Ring::new(&field, names.clone(), Order::grevlex(names.len())).map_err(|error| error.at(&self.name))?
            }
            (count, _) => Ring::standard(&field, count),
        })
    }

    fn field(&self, options: &FieldOptions, control: &Control) -> Result<Field> {
        let parse = |name: &str| {
            let name = if name == "0" { "QQ".into() } else { format!("GF({name})") };
            Field::parse(&name, None, control).map_err(|error| error.at(&self.name))
        };
        let stated = self.listing.characteristic.as_deref().map(|name| parse(name.trim())).transpose()?;
        let given = options.given(control)?;
        if let (Some(given), Some(stated)) = (&given, &stated)
            && given != stated
        {
            warn(&self.name, &[format!("the polynomials are over {stated}, but are read over {given}, as asked")]);
        }
        Ok(given.or(stated).unwrap_or_else(Field::rationals))
    }

    fn inferred_ring(&self, field: &Field, options: &RingOptions) -> Result<Ring> {
        let text = self.listing.texts.iter().map(|(_, text)| text.as_str()).collect::<Vec<_>>().join("\n");
        let ring = Ring::inferred(field, &text).map_err(|error| error.at(&self.name))?;
        let is_numbered = ring.variables().iter().zip(1..).all(|(name, index)| *name == format!("x{index}"));
        if !is_numbered && !options.ranks_variables() && ring != Ring::standard_for(field, &text) {
            let names = ring.variables().join(", ");
            warn(
                &self.name,
                &[format!("the variables are taken to be {names}, greatest first; --variables gives others")],
            );
        }
        if let Some(word) = doubtful_power(&text, &ring) {
            let doubt = format!("the digits in {word} are read as exponents; if it is a name, list it in --variables");
            warn(&self.name, &[doubt]);
        }
        Ok(ring)
    }

    pub fn parse(&self, ring: &Ring, control: &Control) -> Result<Vec<Polynomial>> {
        let parse = |components: &[(usize, String)]| {
            let texts: Vec<&str> = components.iter().map(|(_, text)| text.as_str()).collect();
            let place = format_args!("{}, line {}", self.name, components[0].0);
            ring.parse_components(&texts, control).map_err(|error| error.at(place))
        };
        self.listing.texts.chunks(self.rank().unwrap_or(1)).map(parse).collect()
    }
}

/// A word such as `x2` that is read as a power, in a text whose words could all be numbered names.
fn doubtful_power<'a>(text: &'a str, ring: &Ring) -> Option<&'a str> {
    let is_numbered = |word: &str| word.ends_with(|c: char| c.is_ascii_digit());
    let words = text.split(|c: char| !c.is_ascii_alphanumeric());
    let mut words =
        words.map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit())).filter(|word| !word.is_empty());
    let is_doubtful = words.clone().all(is_numbered) && !ring.variables().iter().any(|name| is_numbered(name));
    words.next().filter(|_| is_doubtful)
}
