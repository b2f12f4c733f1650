//! Proven lower bounds on the lengths of the Gram-Schmidt vectors, from floats.
//!
//! Subtracting any real multiples of earlier rows keeps those vectors. Multiples found in floats make the rows nearly
//! orthogonal. If the cosines of each with the others sum to at most 1/4, then by Gershgorin's theorem each keeps 3/4
//! of its squared length. The bounds claim 1/2, and the difference covers the rounding.

use dashu_int::IBig;

use super::reduction::Orthogonal;
use super::row::{Row, dot, scaled, subtract_scaled};
use crate::{Control, Result};

/// For each row of a reduced basis, a lower bound on its squared distance from the span of those before it. They are
/// zero if the floats prove nothing.
pub(crate) fn least_heights(basis: &[Vec<IBig>], control: &Control) -> Result<Vec<f64>> {
    let rows: Vec<Row> = basis.iter().map(|entries| Row::new(entries.clone())).collect();
    let size = rows.len() as f64;
    let lengths: Vec<f64> = rows.iter().map(|row| dot(&row.floats, &row.floats).sqrt()).collect();
    let rounding = 4.0 * f64::EPSILON * (size + basis.first().map_or(0, Vec::len) as f64);
    let mut parts: Vec<Orthogonal> = Vec::new();
    let mut combinations: Vec<Vec<f64>> = Vec::new();
    let mut directions: Vec<Vec<f64>> = Vec::new();
    let mut heights = Vec::new();
    let mut is_proved = true;
    for row in &rows {
        control.checkpoint()?;
        let part = Orthogonal::new(&row.floats, &parts);
        let mut combination = vec![0.0; parts.len()];
        for (&coefficient, earlier) in part.coefficients.iter().zip(&combinations) {
            subtract_scaled(&mut combination, coefficient, earlier);
        }
        combination.push(1.0);

        let mut vector = vec![0.0; row.floats.len()];
        combination.iter().zip(&rows).for_each(|(&c, row)| subtract_scaled(&mut vector, -c, &row.floats));
        let norm = dot(&vector, &vector);
        let error = rounding * combination.iter().zip(&lengths).map(|(c, length)| c.abs() * length).sum::<f64>();
        is_proved &= 64.0 * size * error < norm.sqrt();

        let direction: Vec<f64> = vector.iter().map(|entry| entry / norm.sqrt()).collect();
        is_proved &= directions.iter().all(|other| 4.0 * size * dot(&direction, other).abs() <= 1.0);
        heights.push(scaled(norm / 2.0, 2 * row.exponent));
        directions.push(direction);
        combinations.push(combination);
        parts.push(part);
    }
    Ok(if is_proved { heights } else { vec![0.0; rows.len()] })
}
