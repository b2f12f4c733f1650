//! Reading monomial orders.

use crate::error::{choose, quoted};
use crate::{Error, Order, Result};

impl Order {
    /// Reads `lex`, `grlex` or `grevlex`, the same with the variables listed greatest first as in `grlex(y,x)`, or
    /// rows of weights as in `[[1,1],[0,1]]`. The names that Singular, Sage, Macaulay2 and Maple use are read too.
    pub fn parse(text: &str, variables: &[String]) -> Result<Self> {
        let text = text.trim();
        if text.starts_with('[') {
            let rows =
                serde_json::from_str(text).map_err(|_| Error::input("weights are a list of rows of integers"))?;
            return Self::weights(variables.len(), rows);
        }
        let listed = text.strip_suffix(')').and_then(|text| text.split_once('('));
        let kinds = [("grevlex", Self::grevlex as fn(usize) -> Self), ("grlex", Self::grlex), ("lex", Self::lex)];
        let order = choose("order", own_name(listed.map_or(text, |(name, _)| name.trim())), &kinds)?(variables.len());
        let Some((_, names)) = listed else { return Ok(order) };
        let position = |name: &str| {
            let stranger = || format!("{} is not among the variables {}", quoted(name.trim()), variables.join(", "));
            variables.iter().position(|variable| variable == name.trim()).ok_or_else(|| Error::input(stranger()))
        };
        order.with_precedence(names.split(',').map(position).collect::<Result<_>>()?)
    }
}

/// Our name for an order that another system calls so.
fn own_name(name: &str) -> &str {
    match name.to_ascii_lowercase().as_str() {
        // Singular tells these two apart by case.
        "dp" if name == "dp" => "grevlex",
        "dp" if name == "Dp" => "grlex",
        "lex" | "lp" | "plex" => "lex",
        "grlex" | "deglex" | "glex" => "grlex",
        "grevlex" | "degrevlex" | "tdeg" | "drl" => "grevlex",
        _ => name,
    }
}
