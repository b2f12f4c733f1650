//! The options that commands share, and the library's values that they stand for.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use recurra::system::Format;
use recurra::{Control, Field, Limit, Order, Result, Ring};

use crate::files::refusal;
use crate::interrupt;

#[derive(Args)]
#[command(next_help_heading = "Resources")]
pub struct Resources {
    /// Use at most this many threads [default: all cores]
    #[arg(long, value_name = "N", global = true)]
    threads: Option<usize>,
    /// Give up after this long
    #[arg(long, value_name = "S", global = true, value_parser = seconds)]
    pub seconds: Option<Duration>,
    /// Seed the random choices, which change no answer that is unique
    #[arg(long, value_name = "N", global = true)]
    seed: Option<u64>,
    /// Raise or lower a limit; `recurra limits` lists them
    #[arg(long, value_name = "NAME=N", global = true, value_parser = limit)]
    limit: Vec<(Limit, u64)>,
}

impl Resources {
    pub fn control(&self) -> Control {
        let mut control = Control::new().with_threads(self.threads.unwrap_or(0)).with_cancellation(interrupt::happened);
        if let Some(seconds) = self.seconds {
            control = control.with_timeout(seconds);
        }
        if let Some(seed) = self.seed {
            control = control.with_seed(seed);
        }
        self.limit.iter().fold(control, |control, &(limit, value)| control.with_limit(limit, value))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0).ok_or("give a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, value) = text.split_once('=').ok_or("write it like staircase=10^8")?;
    Ok((name.trim().parse::<Limit>().map_err(|error| error.to_string())?, whole_number(value)?))
}

/// A count or an index, which may be written `10^18` or `1e18`.
pub fn whole_number(text: &str) -> Result<u64, &'static str> {
    let parts =
        |mark: char| text.trim().split_once(mark).and_then(|(a, b)| a.parse::<u64>().ok().zip(b.parse::<u32>().ok()));
    let power = || parts('^').and_then(|(base, exponent)| base.checked_pow(exponent));
    let scaled = || parts('e').and_then(|(digits, exponent)| digits.checked_mul(10u64.checked_pow(exponent)?));
    text.trim()
        .parse()
        .ok()
        .or_else(power)
        .or_else(scaled)
        .ok_or("give a whole number below 2^64, such as 1000 or 10^18")
}

#[derive(Args)]
pub struct FieldOptions {
    /// QQ or GF(p); GF(p^k) except in system and integrals; ZZ/m for sequences and values [default: QQ]
    #[arg(long)]
    field: Option<String>,
    /// Work modulo M, such as 1e9+7 or 2^32
    #[arg(long = "mod", value_name = "M", conflicts_with_all = ["field", "modulus"])]
    modulo: Option<String>,
    /// The polynomial that defines GF(p^k), such as a^2+a+1 or 0x11b; its root is a [default: Conway's]
    #[arg(long, value_name = "POLYNOMIAL")]
    modulus: Option<String>,
}

impl FieldOptions {
    pub fn given(&self, control: &Control) -> Result<Option<Field>> {
        let modulus = self.modulus.as_deref();
        if let Some(number) = modulus.filter(|text| !text.contains(|c: char| c.is_alphabetic() && c != 'e')) {
            return Err(refusal(format!(
                "--modulus is the polynomial of GF(p^k); to work modulo {number}, say --mod {number}"
            )));
        }
        match (&self.field, &self.modulo) {
            (Some(name), _) => Field::parse(name, modulus, control).map(Some).map_err(|error| error.at("--field")),
            (_, Some(m)) => {
                Field::parse(&format!("ZZ/{m}"), None, control).map(Some).map_err(|error| error.at("--mod"))
            }
            _ if modulus.is_some() => Err(refusal("--modulus needs --field, such as 'GF(2^8)'")),
            _ => Ok(None),
        }
    }

    /// Bits need no `--field`.
    pub fn for_sequences(&self, are_bits: bool, control: &Control) -> Result<Field> {
        self.given(control)?.map_or_else(|| if are_bits { Field::prime(2) } else { Ok(Field::rationals()) }, Ok)
    }

    pub fn or_rationals(&self, control: &Control) -> Result<Field> {
        Ok(self.given(control)?.unwrap_or_else(Field::rationals))
    }
}

#[derive(Args)]
pub struct RingOptions {
    /// The names of the variables [default: x,y,z, or x1,x2,... above three]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub variables: Vec<String>,
    /// grevlex, grlex or lex, or dp, Dp or lp; 'grlex(y,x)' lists the variables greatest first; '[[1,2],[0,1]]' gives weights
    #[arg(long, default_value = "grevlex")]
    order: String,
}

impl RingOptions {
    /// Whether the order lists the variables.
    pub fn ranks_variables(&self) -> bool {
        self.order.contains('(')
    }

    /// `default` gives the field, the number of variables, and their names unless others are given.
    pub fn ring(&self, default: &Ring) -> Result<Ring> {
        let count = default.variables().len();
        let names = match self.variables.len() {
            0 => default.variables().to_vec(),
            given if given == count => self.variables.iter().map(|name| plain_name(name)).collect(),
            given => return Err(refusal(format!("--variables: {given} names, but the data has {count} variables"))),
        };
        let order = Order::parse(&self.order, &names).map_err(|error| error.at("--order"))?;
        Ring::new(default.field(), names, order).map_err(|error| error.at("--variables"))
    }
}

/// `x1` for `x[1]` or `x(1)`, as polynomials are read.
fn plain_name(name: &str) -> String {
    name.trim().replace(['[', ']', '(', ')'], "")
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print the answer, or the error, as `recurra run` would
    #[arg(long)]
    pub json: bool,
    /// Print a long answer whole, even on a terminal
    #[arg(long)]
    pub full: bool,
}

/// Where the answer and the samples of a reduction go.
#[derive(Args)]
pub struct Delivery {
    /// Write the answer for mathematica, form or latex
    #[arg(long, value_name = "FORMAT", conflicts_with = "json")]
    pub export: Option<Format>,
    /// Save the samples of a long run here, and resume from them
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
}

/// Refuses, before any work is done, a picture that would replace data or could not be written.
pub fn picture_path(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
        return Err("the picture is SVG, so its name must end in .svg".into());
    }
    match path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        Some(folder) => Err(format!("there is no folder {}", folder.display())),
        None => Ok(path),
    }
}
