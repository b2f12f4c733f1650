//! How each host writes rings, numbers, containers and calls. The script beside each prints answers as JSON.

mod cocoa;
mod gp;
mod macaulay2;
mod singular;

use recurra_harness::Source;

pub use self::cocoa::CoCoA;
pub use self::gp::Gp;
pub use self::macaulay2::Macaulay2;
pub use self::singular::Singular;
use super::ring::{HostRing, Position};
use crate::installation::Host;

pub enum Entry {
    Integer(i128),
    /// An element of the coefficient ring, as the host writes it.
    Element(String),
    Stranger(String),
}

impl Entry {
    pub fn written(&self, dialect: &(impl Dialect + ?Sized), source: &mut Source) -> String {
        match self {
            Self::Integer(integer) => dialect.integer(*integer, source),
            Self::Element(text) | Self::Stranger(text) => text.clone(),
        }
    }

    fn fits(&self, bits: u32) -> bool {
        matches!(self, Self::Integer(integer) if integer.unsigned_abs() >> bits == 0)
    }
}

pub trait Dialect {
    fn host(&self) -> Host;

    /// A shell command that reads statements from its input, and goes on after an error.
    fn interpreter(&self) -> String;

    fn prelude(&self) -> &'static str;

    /// Lines of the form `name: text`, for calls and for the parts of an expression.
    fn templates(&self) -> &'static str;

    /// Sets of at least eleven names that can share a ring. Some are those that the plugins use in requests.
    fn names(&self) -> &'static [&'static str];

    /// The statements that declare a ring, if the host has it.
    fn ring(&self, ring: &HostRing) -> Option<String>;

    /// Values that are no elements of the ring's field.
    fn strangers(&self, ring: &HostRing) -> Vec<String>;

    fn list(&self, items: &[String]) -> String;

    fn matrix(&self, rows: &[Vec<Entry>], source: &mut Source) -> String;

    fn vector(&self, entries: &[String]) -> String;

    /// The vectors that matrices act on.
    fn columns(&self, columns: &[Vec<String>]) -> String;

    fn ideal(&self, generators: &[String]) -> String;

    fn module(&self, generators: &[Vec<String>]) -> String;

    /// The last arguments of a call on a difference system.
    fn options(&self, right_sides: Option<&str>, is_invertible: bool) -> String;

    /// Those of a call for values.
    fn value_options(&self, right_sides: Option<&str>, offset: i64) -> String;

    fn integer(&self, integer: i128, _: &mut Source) -> String {
        integer.to_string()
    }

    fn row(&self, entries: &[Entry], source: &mut Source) -> String {
        self.list(&written(self, entries, source))
    }

    /// Difference equations in one function.
    fn scalar_operators(&self, operators: &[String]) -> String {
        self.ideal(operators)
    }

    fn positions(&self) -> &'static [Position] {
        &[Position::Last]
    }

    /// Whether the field is that of the data, there being no rings.
    fn infers_field(&self) -> bool {
        false
    }

    /// Whether the host cannot hold an answer in this ring, so that an error is right too.
    fn may_refuse(&self, _: &HostRing) -> bool {
        false
    }

    /// Whether a variable can have a negative exponent.
    fn has_inverses(&self) -> bool {
        false
    }

    /// Whether it has the integers modulo a number that is not prime.
    fn has_residues(&self) -> bool {
        true
    }

    /// Whether a change of order pairs variables by name, rather than by position.
    fn matches_variables_by_name(&self) -> bool {
        false
    }

    fn has(&self, name: &str) -> bool {
        find(self.templates(), name).is_some()
    }

    fn template(&self, name: &str) -> &'static str {
        find(self.templates(), name).unwrap_or_else(|| panic!("no template {name}"))
    }
}

fn find(templates: &'static str, name: &str) -> Option<&'static str> {
    templates.lines().find_map(|line| line.trim().strip_prefix(name)?.strip_prefix(": "))
}

fn written(dialect: &(impl Dialect + ?Sized), entries: &[Entry], source: &mut Source) -> Vec<String> {
    entries.iter().map(|entry| entry.written(dialect, source)).collect()
}

fn joined(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

/// Lists of lists.
fn nested(dialect: &impl Dialect, rows: &[Vec<impl ToString>]) -> String {
    let row = |row: &Vec<_>| dialect.list(&row.iter().map(ToString::to_string).collect::<Vec<_>>());
    dialect.list(&rows.iter().map(row).collect::<Vec<_>>())
}
