//! Polynomial rings: a field, named variables and an order.

use rustc_hash::FxHashSet;

use super::Order;
use crate::error::quoted;
use crate::{Error, Field, Result};

/// What polynomials are read and printed in.
///
/// ```
/// let ring = recurra::Ring::standard(&"GF(7)".parse()?, 2);
/// let square = ring.parse("(x - y)^2", &recurra::Control::new())?;
/// assert_eq!(ring.format(&square), "x^2 + 5*x*y + y^2");
/// # Ok::<(), recurra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring {
    field: Field,
    variables: Vec<String>,
    order: Order,
}

impl Ring {
    /// The names must be distinct, one for each variable of the order.
    pub fn new(field: &Field, variables: Vec<String>, order: Order) -> Result<Self> {
        if variables.len() != order.variables() {
            return Err(Error::input(format!("{} names for {} variables", variables.len(), order.variables())));
        }
        check_names(&variables, field)?;
        Ok(Self { field: field.clone(), variables, order })
    }

    /// `grevlex` on x, y, z, or on x1 ... xn above three.
    pub fn standard(field: &Field, variables: usize) -> Self {
        Self { field: field.clone(), variables: default_variables(variables), order: Order::grevlex(variables) }
    }

    /// The field of coefficients.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The monomial order.
    pub fn order(&self) -> &Order {
        &self.order
    }
}

pub(crate) fn default_variables(count: usize) -> Vec<String> {
    match ["x", "y", "z"].get(..count) {
        Some(names) => names.iter().map(|&name| name.to_owned()).collect(),
        None => (1..=count).map(|i| format!("x{i}")).collect(),
    }
}

/// Names are distinct identifiers, so they need no escape in any output.
pub(crate) fn check_names(names: &[String], field: &Field) -> Result<()> {
    let mut seen = FxHashSet::default();
    for name in names {
        let cause = if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            "is not a name; use a letter, then letters, digits or _"
        } else if !seen.insert(name) {
            "is declared twice"
        } else if name == "a" && field.degree() > 1 {
            "is taken by the field's generator"
        } else {
            continue;
        };
        return Err(Error::input(format!("{} {cause}", quoted(name))));
    }
    Ok(())
}
