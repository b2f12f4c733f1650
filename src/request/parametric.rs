//! The key `parameters`, of `sequence` and `guess`.

use super::json::Json;
use super::keys::Request;
use crate::multivariate::rational::Fraction;
use crate::text::parametric::Parameters;
use crate::{Error, Limit, Result};

/// `None` unless there are some. `taken` are the names that the answer cannot do without.
pub(super) fn parameters<'a>(request: &'a Request, taken: &[&str]) -> Result<Option<Parameters<'a>>> {
    let Some(given) = request.keys.get("parameters") else { return Ok(None) };
    let names = Some(given.strings()?).filter(|names| !names.is_empty());
    let parameters = names.map(|names| Parameters::new(names, taken, &request.field, &request.control));
    parameters.transpose().map_err(|error| given.blame(error))
}

/// A nonempty list of rational functions.
pub(super) fn terms(list: &Json, parameters: &Parameters) -> Result<Vec<Fraction>> {
    let control = parameters.ring.control;
    let items = list.list()?;
    if items.is_empty() {
        return Err(list.blame(Error::input("there are no terms")));
    }
    control.check(Limit::Size, items.len(), "the number of terms")?;
    let term =
        |item: &Json| control.checkpoint().and_then(|()| parameters.read(item.expression()?, item.place().into()));
    items.iter().map(term).collect()
}
