//! What the readers give.

use recurra::Vector;

/// What a row takes besides its entries, while it is read and solved.
pub(super) const ROW_BYTES: usize = 256;

#[derive(Debug)]
pub struct Sequence {
    pub terms: Vector,
    /// The index that the file gives its first term.
    pub offset: i64,
    /// Other ways in which the file may have been meant, each with its remedy.
    pub warnings: Vec<String>,
}

impl From<Vector> for Sequence {
    fn from(terms: Vector) -> Self {
        Self { terms, offset: 0, warnings: Vec::new() }
    }
}

#[derive(Debug)]
pub struct Array {
    pub entries: Nested,
    /// The header's names for the columns that were read.
    pub names: Option<Vec<String>>,
    pub warnings: Vec<String>,
}

impl From<Nested> for Array {
    fn from(entries: Nested) -> Self {
        Self { entries, names: None, warnings: Vec::new() }
    }
}

/// Rows of numbers, nested to any depth.
#[derive(Debug)]
pub enum Nested {
    Row(Vector),
    List(Vec<Nested>),
}

impl Nested {
    pub fn into_row(self) -> Option<Vector> {
        if let Self::Row(row) = self { Some(row) } else { None }
    }

    pub fn into_rows(self) -> Option<Vec<Vector>> {
        match self {
            Self::Row(_) => None,
            Self::List(items) => items.into_iter().map(Self::into_row).collect(),
        }
    }

    /// The entries of a row, or of a single column.
    pub(super) fn into_line(self) -> Option<Vector> {
        let Self::List(_) = self else { return self.into_row() };
        let rows = self.into_rows()?;
        let mut column = Vector::new(rows.first()?.field());
        for row in &rows {
            column.push(&row.get(0).filter(|_| row.len() == 1)?).ok()?;
        }
        Some(column)
    }
}
