//! The parts of a JSON request that several tasks share.

use crate::algebra::{Element, Field, Order, Polynomial, Ring, Term};
use crate::{Result, invalid, unspecified};
use num_bigint::BigInt;
use serde_json::Value;

/// Reads JSON. An integer of 20 digits or more, which `serde_json` would round, becomes a string.
pub fn parse(text: &str) -> serde_json::Result<Value> {
    let (mut quoted, mut in_string, mut escaped) = (String::new(), false, false);
    let is_numeric = |c: &u8| c.is_ascii_digit() || *c == b'-';
    let mut start = 0;
    for run in text.as_bytes().chunk_by(|a, b| is_numeric(a) == is_numeric(b)) {
        let run_text = &text[start..start + run.len()];
        start += run.len();
        let quote = if !in_string && is_numeric(&run[0]) && run.len() >= 20 { "\"" } else { "" };
        quoted.extend([quote, run_text, quote]);
        for &c in run {
            in_string ^= c == b'"' && !escaped;
            escaped = c == b'\\' && !escaped;
        }
    }
    serde_json::from_str(&quoted)
}

/// The inverse of [`parse`]: a string that holds such an integer is written bare.
pub fn print(value: &Value) -> String {
    let join = |items: Vec<String>| items.join(",");
    match value {
        Value::String(text) if text.len() >= 20 && text.parse::<BigInt>().is_ok_and(|n| n.to_string() == *text) => {
            text.clone()
        }
        Value::Array(items) => format!("[{}]", join(items.iter().map(print).collect())),
        Value::Object(keys) => {
            format!("{{{}}}", join(keys.iter().map(|(key, item)| format!("{key:?}:{}", print(item))).collect()))
        }
        _ => value.to_string(),
    }
}

/// Recurra may have keys beyond these, so the reference has no opinion on a request with another.
pub fn check_keys(request: &Value) -> Result<()> {
    const KNOWN: &str = "task field modulus variables order want algorithm threads seconds seed sequences array arrays \
        vectors periodic points matrices vector basis basis_order trusted relations at indices functions parameters \
        equations ranking eliminate invertible reduce generators inverse_form family";
    let mut keys = request.as_object().into_iter().flat_map(|keys| keys.keys());
    keys.find(|&key| !KNOWN.split(' ').any(|known| known == key))
        .map_or(Ok(()), |key| unspecified(format!("the key {key}")))
}

/// A list, with each item read by `read`.
pub fn list<T>(value: &Value, read: impl FnMut(&Value) -> Result<T>) -> Result<Vec<T>> {
    value.as_array().map_or_else(|| invalid("expected a list"), |items| items.iter().map(read).collect())
}

/// The one of `keys` that the request has.
pub fn one_of<'k>(request: &Value, keys: &[&'k str]) -> Result<&'k str> {
    match keys.iter().filter(|&&key| request.get(key).is_some()).collect::<Vec<_>>()[..] {
        [key] => Ok(key),
        _ => invalid(format!("expected exactly one of {keys:?}")),
    }
}

/// A list of names; none if the key is absent.
pub fn names(value: &Value) -> Result<Vec<String>> {
    if value.is_null() { Ok(Vec::new()) } else { list(value, text) }
}

pub(crate) fn text(value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) => Ok(number.to_string()),
        _ => invalid("expected a number or a string"),
    }
}

impl Field {
    /// The field of the keys `field` and `modulus`. A given modulus is trusted to be irreducible.
    pub fn of_request(request: &Value) -> Result<Self> {
        let name = request["field"].as_str().unwrap_or("QQ");
        if name == "QQ" {
            return Ok(Self::Rationals);
        }
        let Some((prime, degree)) = prime_power(name) else { return invalid("no such field") };
        let Some(modulus) = request.get("modulus") else {
            return match u64::try_from(&prime) {
                _ if degree == 1 => Ok(Self::Prime(prime)),
                Ok(small) if prime.pow(degree) <= BigInt::from(1 << 20) => Ok(Self::conway(small, degree)),
                _ => unspecified("a large field without a modulus"),
            };
        };
        let ring = Ring::new(Self::Prime(prime.clone()), vec!["a".to_owned()], Order::default());
        let modulus = ring.monic(&ring.polynomial(modulus)?);
        if modulus.is_zero() || modulus.lead().degree() != i64::from(degree) {
            return invalid("a modulus of the wrong degree");
        }
        let digit = |i| match modulus.coefficient(&ring.unit(0).raised(0, i)) {
            Some(Element::Residue(digit)) => digit.clone(),
            _ => BigInt::ZERO,
        };
        Ok(Self::Extension { prime, modulus: (0..degree.into()).map(digit).collect() })
    }

    pub fn element(&self, value: &Value) -> Result<Element> {
        self.read(&text(value)?)
    }

    pub fn vector(&self, value: &Value) -> Result<Vec<Element>> {
        list(value, |item| self.element(item))
    }

    pub fn matrix(&self, value: &Value) -> Result<Vec<Vec<Element>>> {
        list(value, |row| self.vector(row))
    }
}

/// The p and k of `GF(p^k)`, or of `GF(q)` where q is prime or a power of a small prime.
fn prime_power(name: &str) -> Option<(BigInt, u32)> {
    let size = name.strip_prefix("GF(")?.strip_suffix(')')?;
    let (base, exponent) = size.split_once('^').unwrap_or((size, "1"));
    let (base, exponent): (BigInt, u32) = (base.parse().ok()?, exponent.parse().ok()?);
    let prime = (2..1024).map(BigInt::from).find(|divisor| &base % divisor == BigInt::ZERO).unwrap_or(base.clone());
    let degree = (1..=base.bits() as u32).find(|&degree| prime.pow(degree) == base)?;
    let passes_fermat = |witness: u32| BigInt::from(witness).modpow(&prime, &prime) == witness % &prime;
    (prime > 1.into() && exponent > 0 && [2, 3].into_iter().all(passes_fermat)).then_some((prime, degree * exponent))
}

impl Order {
    /// An order by its name or weight rows; `grevlex` if the key is absent.
    pub fn of_value(value: &Value, variables: &[String]) -> Result<Self> {
        let count = variables.len();
        if value.is_array() {
            let weight = |value: &Value| value.as_i64().map_or_else(|| invalid("expected a weight"), Ok);
            let rows = list(value, |row| list(row, weight))?;
            if rows.is_empty() {
                return unspecified("no weight rows");
            }
            if rows.iter().any(|row| row.len() != count) {
                return invalid("a weight row of the wrong length");
            }
            let (order, one) = (Self::weighted(rows), Term::unit(count, 0));
            let ascends = (0..count).all(|variable| order.compare(&one, &one.raised(variable, 1)).is_lt());
            return if ascends { Ok(order) } else { invalid("not a well-order") };
        }
        let text = value.as_str().unwrap_or("grevlex");
        let (name, listed) = match text.strip_suffix(')').and_then(|text| text.split_once('(')) {
            Some((name, listed)) => (name, listed.split(',').map(|name| name.trim().to_owned()).collect()),
            None => (text, variables.to_vec()),
        };
        let places: Vec<usize> = listed.iter().filter_map(|name| variables.iter().position(|v| v == name)).collect();
        if listed.len() != count || !variables.iter().all(|name| listed.contains(name)) {
            return invalid("an order must list every variable once");
        }
        Self::named(name, &places).map_or_else(|| invalid("no such order"), Ok)
    }
}

impl Ring {
    /// The ring of a request whose data have `count` variables.
    pub fn of_request(request: &Value, count: usize) -> Result<Self> {
        let variables = match request.get("variables") {
            Some(variables) => names(variables)?,
            None => Self::default_variables(count),
        };
        if count == 0 {
            return unspecified("no variables");
        }
        if variables.len() != count {
            return invalid("the wrong number of variables");
        }
        let order = Order::of_value(&request["order"], &variables)?;
        Ok(Self::new(Field::of_request(request)?, variables, order))
    }

    pub fn default_variables(count: usize) -> Vec<String> {
        let name = |i: usize| if count <= 3 { ["x", "y", "z"][i].to_owned() } else { format!("x{}", i + 1) };
        (0..count).map(name).collect()
    }

    /// A polynomial, or a list of them as an element of a module.
    pub fn polynomial(&self, value: &Value) -> Result<Polynomial> {
        if !value.is_array() {
            return self.read(&text(value)?);
        }
        let parts = self.polynomials(value)?.into_iter().enumerate();
        let placed = parts.map(|(component, f)| self.map_terms(&f, |term| Term { component, ..term.clone() }));
        Ok(placed.fold(Polynomial::default(), |sum, f| self.add(sum, f)))
    }

    pub fn polynomials(&self, value: &Value) -> Result<Vec<Polynomial>> {
        list(value, |item| self.polynomial(item))
    }

    /// What is claimed to be a Gröbner basis, made monic and rid of zeros.
    pub(crate) fn claimed_basis(&self, value: &Value) -> Result<Vec<Polynomial>> {
        let basis: Vec<_> = self.polynomials(value)?.iter().filter(|f| !f.is_zero()).map(|f| self.monic(f)).collect();
        if self.is_groebner_basis(&basis)? { Ok(basis) } else { invalid("not a Gröbner basis") }
    }
}
