//! Stating and checking a problem.

use std::str::FromStr;

use super::fit::check_size;
use super::table::Table;
use crate::error::choose;
use crate::{Control, Error, Result, Ring, check_memory};

/// How to find the relations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest for the shape, the order and the field.
    #[default]
    Auto,
    /// Sakata's algorithm, one entry at a time: for periodic arrays, and tables that are an initial segment of the
    /// order.
    Sakata,
    /// Plain linear algebra, one term at a time.
    SweedlerTaylor,
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        choose(
            "algorithm",
            name,
            &[("auto", Self::Auto), ("sakata", Self::Sakata), ("sweedler-taylor", Self::SweedlerTaylor)],
        )
    }
}

/// A part of the `Answer` that may be left out. By default it is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Want {
    /// The relations, their staircase and their evidence. Periodic arrays are faster without them.
    Relations,
}

/// Arrays whose relations are sought. The ring has one variable for each of their dimensions.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) ring: Ring,
    /// An array is a vector with one component.
    pub(crate) vectors: Vec<Vec<Table>>,
    pub(crate) rank: Option<usize>,
    pub(crate) periodic: bool,
    pub(super) algorithm: Algorithm,
    pub(super) complexity_only: bool,
}

impl Problem {
    /// The relations of one array.
    pub fn new(ring: &Ring, table: Table) -> Self {
        Self::arrays(ring, vec![table])
    }

    /// The relations common to several arrays, of any shapes.
    pub fn arrays(ring: &Ring, tables: Vec<Table>) -> Self {
        Self { rank: None, ..Self::vectors(ring, tables.into_iter().map(|table| vec![table]).collect()) }
    }

    /// The module of relations common to several vectors, each a list of equally many arrays of one shape.
    pub fn vectors(ring: &Ring, vectors: Vec<Vec<Table>>) -> Self {
        let rank = vectors.first().map(Vec::len);
        Self { ring: ring.clone(), vectors, rank, periodic: false, algorithm: Algorithm::Auto, complexity_only: false }
    }

    /// Takes each table as one full period of an infinite array.
    #[must_use]
    pub fn with_periodic(self, periodic: bool) -> Self {
        Self { periodic, ..self }
    }

    /// Chooses the algorithm.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Asks for the linear complexity and exactly these parts.
    #[must_use]
    pub fn with_want(self, parts: impl IntoIterator<Item = Want>) -> Self {
        parts.into_iter().fold(Self { complexity_only: true, ..self }, Self::also)
    }

    /// Asks for this part too.
    #[must_use]
    pub fn also(self, part: Want) -> Self {
        match part {
            Want::Relations => Self { complexity_only: false, ..self },
        }
    }

    /// With `true`, wants no part.
    #[must_use]
    #[deprecated(since = "0.2.0", note = "use `with_want`")]
    pub fn with_complexity_only(self, complexity_only: bool) -> Self {
        Self { complexity_only, ..self }
    }

    pub(super) fn check(&self, control: &Control) -> Result<()> {
        self.ring.field().require_field("finding the relations of an array")?;
        let components = self.vectors.first().ok_or_else(|| Error::input("give at least one array"))?.len();
        check_size::<u64>(control, components, components)?;
        check_memory(self.vectors.iter().flatten().map(|table| table.working_bytes(self.periodic)).sum())?;
        self.vectors.iter().enumerate().try_for_each(|(number, tables)| {
            let check = || {
                check_vector(&self.ring, tables)?;
                if tables.len() != components {
                    return Err(Error::input(format!(
                        "it has {} arrays, but the first has {components}",
                        tables.len()
                    )));
                }
                if tables[0].is_empty() {
                    return Err(Error::input("it has no entries"));
                }
                if self.periodic && !tables[0].is_box() {
                    return Err(Error::input("a period must be a full box, with rows of one length"));
                }
                Ok(())
            };
            check().map_err(|error| error.at(self.place(number)))
        })
    }

    /// What a request calls one of the vectors.
    pub(crate) fn place(&self, vector: usize) -> String {
        match (self.rank, self.vectors.len()) {
            (Some(_), _) => format!("vectors[{vector}]"),
            (None, 1) => "array".into(),
            (None, _) => format!("arrays[{vector}]"),
        }
    }
}

/// The components of a vector must fit the ring, and share their shape.
pub(crate) fn check_vector(ring: &Ring, tables: &[Table]) -> Result<()> {
    let first = tables.first().ok_or_else(|| Error::input("a vector needs at least one array"))?;
    let variables = ring.order().variables();
    if first.dimension() != variables {
        return Err(Error::input(format!(
            "it has {} dimensions, but there are {variables} variables",
            first.dimension()
        )));
    }
    if tables.iter().any(|table| table.entries.field() != ring.field()) {
        return Err(Error::input("its entries belong to another field than the ring"));
    }
    match tables.iter().skip(1).position(|table| table.shape != first.shape) {
        Some(other) => Err(Error::input(format!("its arrays 0 and {} differ in shape", other + 1))),
        None => Ok(()),
    }
}
