//! A ring as a host's user would declare it.

use recurra_harness::Source;
use recurra_reference::algebra::Field;
use serde_json::Value;

#[derive(Clone)]
pub struct HostRing {
    /// `Prime` stands for the integers modulo any number.
    pub field: Field,
    pub is_conway: bool,
    pub generator: String,
    /// The coefficients are rational functions of these.
    pub parameters: Vec<String>,
    pub variables: Vec<String>,
    pub order: Vec<Block>,
    pub position: Position,
    /// Whether the variables have inverses.
    pub is_laurent: bool,
    /// Whether the coefficients have been declared, for an earlier ring.
    pub is_second: bool,
    /// Chooses among the host's ways to say the same.
    pub variant: usize,
}

/// Where an order compares the components of a module.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Last,
    /// Last, and the first component is the greatest.
    LastDescending,
    First,
    /// After the first block.
    Inside,
}

/// An order on the next few variables.
#[derive(Clone)]
pub enum Block {
    Lex(usize),
    /// Lex with the last variable greatest.
    Backwards(usize),
    /// By weights, then as `grlex`.
    Grlex(Vec<i64>),
    /// By weights, then as `grevlex`.
    Grevlex(Vec<i64>),
    /// Square and invertible.
    Matrix(Vec<Vec<i64>>),
    /// A row that decides first. It takes no variables from the blocks after it.
    Weights(Vec<i64>),
}

fn unit(count: usize, place: usize, weight: i64) -> Vec<i64> {
    (0..count).map(|i| if i == place { weight } else { 0 }).collect()
}

impl Block {
    pub fn rows(&self) -> Vec<Vec<i64>> {
        let lex = |count| (0..count).map(move |i| unit(count, i, 1));
        match self {
            Self::Lex(count) => lex(*count).collect(),
            Self::Backwards(count) => lex(*count).rev().collect(),
            Self::Grlex(weights) => [weights.clone()].into_iter().chain(lex(weights.len())).collect(),
            Self::Grevlex(weights) => {
                let ties = (1..weights.len()).rev().map(|i| unit(weights.len(), i, -1));
                [weights.clone()].into_iter().chain(ties).collect()
            }
            Self::Matrix(rows) => rows.clone(),
            Self::Weights(weights) => vec![weights.clone()],
        }
    }

    pub fn variables(&self) -> usize {
        if matches!(self, Self::Weights(_)) { 0 } else { self.rows()[0].len() }
    }

    fn named(name: &str, count: usize) -> Self {
        match name {
            "lex" => Self::Lex(count),
            "grlex" => Self::Grlex(vec![1; count]),
            _ => Self::Grevlex(vec![1; count]),
        }
    }

    /// The order that a request names.
    pub fn of_request(order: &Value, variables: &[String]) -> Self {
        let count = variables.len();
        if order.is_array() {
            return Self::Matrix(invertible(serde_json::from_value(order.clone()).unwrap(), count));
        }
        let text = order.as_str().unwrap_or("grevlex");
        let Some((name, listed)) = text.trim_end_matches(')').split_once('(') else { return Self::named(text, count) };
        let place = |variable: &String| listed.split(',').position(|name| name == variable).unwrap();
        Self::named(name, count).permuted(&variables.iter().map(place).collect::<Vec<_>>())
    }

    /// The same order in a ring whose i-th variable is this block's `places[i]`.
    pub fn permuted(&self, places: &[usize]) -> Self {
        let rows = self.rows().into_iter().map(|row| places.iter().map(|&place| row[place]).collect());
        Self::Matrix(invertible(rows.collect(), places.len()))
    }
}

/// Blocks of every kind, on `count` variables in all.
pub fn blocks(source: &mut Source, count: usize) -> Vec<Block> {
    let mut order = Vec::new();
    if source.one_in(4) {
        order.push(Block::Weights((0..source.range(1..=count)).map(|_| source.below(3) as i64 + 1).collect()));
    }
    let mut left = count;
    while left > 0 {
        let size = source.range(1..=left);
        let heaviest = source.pick(&[1, 3]);
        let weights = (0..size).map(|_| source.range(1..=heaviest) as i64).collect();
        order.push(match source.below(4) {
            0 => Block::Lex(size),
            1 => Block::Backwards(size),
            2 => Block::Grlex(weights),
            _ => Block::Grevlex(weights),
        });
        left -= size;
    }
    order
}

/// The square matrix of an order.
pub fn matrix(order: &[Block]) -> Vec<Vec<i64>> {
    let count = order.iter().map(Block::variables).sum();
    let mut rows = Vec::new();
    let mut start = 0;
    for block in order {
        for row in block.rows() {
            rows.push([vec![0; start], row.clone(), vec![0; count - start - row.len()]].concat());
        }
        start += block.variables();
    }
    invertible(rows, count)
}

/// Breaks ties by lex, and drops the rows that follow from those before.
fn invertible(rows: Vec<Vec<i64>>, count: usize) -> Vec<Vec<i64>> {
    let mut pivots: Vec<(usize, Vec<i64>)> = Vec::new();
    let is_new = |row: &Vec<i64>| {
        let eliminate = |row: Vec<i64>, (column, pivot): &(usize, Vec<i64>)| match row[*column] {
            0 => row,
            factor => row.iter().zip(pivot).map(|(x, y)| x * pivot[*column] - y * factor).collect(),
        };
        let rest = pivots.iter().fold(row.clone(), eliminate);
        rest.iter().position(|&x| x != 0).map(|column| pivots.push((column, rest))).is_some()
    };
    rows.into_iter().chain(Block::Lex(count).rows()).filter(is_new).collect()
}

impl HostRing {
    /// Zero for QQ.
    pub fn characteristic(&self) -> String {
        match &self.field {
            Field::Prime(prime) | Field::Extension { prime, .. } => prime.to_string(),
            _ => "0".to_owned(),
        }
    }

    pub fn is_characteristic_below(&self, bits: u32) -> bool {
        self.characteristic().parse::<u128>().is_ok_and(|number| number >> bits == 0)
    }

    /// Whether the characteristic is a small prime's proper multiple, as every composite modulus of these tests is.
    pub fn is_composite(&self) -> bool {
        let has_factor =
            |modulus: u128| [2, 3, 5].iter().any(|&factor| modulus > factor && modulus.is_multiple_of(factor));
        self.characteristic().parse().is_ok_and(has_factor)
    }

    /// The polynomial of an extension, in the generator.
    pub fn modulus(&self) -> Option<String> {
        let Field::Extension { modulus, .. } = &self.field else { return None };
        let lower = modulus.iter().enumerate().map(|(i, digit)| format!("+{digit}*{}^{i}", self.generator));
        Some(format!("{}^{}{}", self.generator, modulus.len(), lower.collect::<String>()))
    }

    /// The size of a Conway field that hosts keep in tables.
    pub fn tabulated_size(&self) -> Option<u32> {
        const LARGEST: u32 = 512;
        let size = self.field.size()?.to_string().parse().ok()?;
        (self.is_conway && self.modulus().is_some() && size <= LARGEST).then_some(size)
    }
}
