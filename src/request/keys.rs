//! The keys that every task has.

use std::str::FromStr;
use std::time::Duration;

use super::json::{Json, Object};
use crate::error::choose;
use crate::multivariate::{check_names, default_variables};
use crate::{Control, Error, Field, Order, Result, Ring};

const COMMON: [&str; 11] =
    ["task", "field", "modulus", "variables", "order", "want", "algorithm", "threads", "seconds", "seed", "limits"];

pub(crate) struct Request<'a> {
    pub(crate) keys: Object<'a>,
    pub(crate) field: Field,
    pub(crate) control: Control,
}

impl<'a> Request<'a> {
    pub(super) fn new(keys: Object<'a>, own_keys: &[&str], control: &Control) -> Result<Self> {
        keys.allow(&[own_keys, &COMMON].concat())?;
        let control = read_control(&keys, control.clone())?;
        let text = |key: &str| keys.get(key).map(Json::string).transpose();
        let field = Field::parse(text("field")?.as_deref().unwrap_or("QQ"), text("modulus")?.as_deref(), &control);
        Ok(Self { field: field.map_err(|error| error.at("field"))?, keys, control })
    }

    pub(crate) fn algorithm<A: FromStr<Err = Error> + Default>(&self) -> Result<A> {
        let Some(name) = self.keys.get("algorithm") else { return Ok(A::default()) };
        name.string()?.parse().map_err(|error| name.blame(error))
    }

    /// The answer keys to compute.
    pub(crate) fn want(&self, default: &[&'static str], on_request: &[&'static str]) -> Result<Vec<&'static str>> {
        let Some(want) = self.keys.get("want") else { return Ok(default.to_vec()) };
        let known: Vec<_> = default.iter().chain(on_request).map(|&key| (key, key)).collect();
        want.strings()?.iter().map(|key| choose("answer", key, &known).map_err(|error| want.blame(error))).collect()
    }

    /// The ring in `count` variables that `variables` and `order` describe.
    pub(crate) fn ring(&self, count: usize) -> Result<Ring> {
        let variables = self.variables(default_variables(count))?;
        let order = self.order("order", &variables)?.unwrap_or_else(|| Order::grevlex(count));
        Ring::new(&self.field, variables, order)
    }

    /// The names under `variables`, as many as the default has.
    pub(crate) fn variables(&self, default: Vec<String>) -> Result<Vec<String>> {
        let Some(given) = self.keys.get("variables") else { return Ok(default) };
        let names = given.strings()?;
        if names.len() != default.len() {
            return Err(given.blame(Error::input(format!("{} names for {} variables", names.len(), default.len()))));
        }
        check_names(&names, &self.field).map_err(|error| given.blame(error))?;
        Ok(names)
    }

    pub(crate) fn order(&self, key: &str, variables: &[String]) -> Result<Option<Order>> {
        let Some(order) = self.keys.get(key) else { return Ok(None) };
        let text = if order.is_list() { order.text().to_owned() } else { order.string()? };
        Order::parse(&text, variables).map(Some).map_err(|error| order.blame(error))
    }
}

fn read_control(keys: &Object, mut control: Control) -> Result<Control> {
    if let Some(threads) = keys.get("threads") {
        control = control.with_threads(threads.read("a number of threads")?);
    }
    if let Some(seconds) = keys.get("seconds") {
        const EXPECTED: &str = "a number of seconds, 0 or more";
        let value =
            Some(seconds.read(EXPECTED)?).filter(|&value| value >= 0.0).ok_or_else(|| seconds.expected(EXPECTED))?;
        control = control.with_timeout(Duration::try_from_secs_f64(value).unwrap_or(Duration::MAX));
    }
    if let Some(seed) = keys.get("seed") {
        control = control.with_seed(seed.read("a whole number below 2^64")?);
    }
    for (name, value) in keys.get("limits").map(Json::object).transpose()?.iter().flat_map(|limits| &limits.entries) {
        control = control.with_limit(name.parse().map_err(|error| value.blame(error))?, value.read("a whole number")?);
    }
    Ok(control)
}
