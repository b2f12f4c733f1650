//! Ideals in shape position, from a Krylov sequence (Faugère and Mou, "Sparse FGLM algorithms").
//!
//! For a random linear form l, let g be the minimal polynomial of the sequence l(z^k). If its degree is the dimension
//! of the space, then the powers of z are a basis and l tells any two vectors apart, so no luck is left in the
//! result. With N_f / g the generating series of l(z^k f), each variable x equals N_x / N_1 modulo g.

use super::Relations;
use super::operator::Operator;
use crate::matrix::{Linear, Matrix};
use crate::tuning::crossover;
use crate::univariate::{self, Convolution, Modulus};
use crate::{Control, Order, Result, Term, sequence};

/// On a smaller staircase the walk is done before the polynomial arithmetic here is set up.
const KRYLOV_FROM: usize = 32;

fn power(order: &Order, variable: usize, exponent: usize) -> Term {
    let mut term = Term::one(order.variables(), 0);
    term.exponents[variable] = exponent as u32;
    term
}

/// The variable whose powers up to `size` are below all the other variables, if the route is worth taking.
pub(super) fn variable(order: &Order, size: usize) -> Option<usize> {
    let variables = 0..order.variables();
    let z = variables.clone().min_by(|&a, &b| order.compare(&power(order, a, 1), &power(order, b, 1)))?;
    let is_above = |x| x == z || order.compare(&power(order, z, size), &power(order, x, 1)).is_lt();
    (size >= crossover(KRYLOV_FROM, 1) && variables.into_iter().all(is_above)).then_some(z)
}

/// `operator` multiplies by `z`, and `neighbours` are the images of 1 and of each variable. Gives `None` for an ideal
/// in another position, and with bad luck.
pub(super) fn attempt<F: Linear + Convolution>(
    field: &F,
    order: &Order,
    z: usize,
    operator: &Operator<F>,
    neighbours: &Matrix<F>,
    control: &Control,
) -> Result<Option<Relations<F>>> {
    let size = operator.size();
    let sequences = krylov(field, operator, neighbours, control)?;
    let g = sequence::shortest(field, &sequences[0], control)?;
    if g.len() != size + 1 {
        return Ok(None);
    }
    let numerator = |terms: &[F::Element]| {
        let reversed: Vec<_> = terms[..size].iter().rev().cloned().collect();
        univariate::mul_range(field, &g, &reversed, size..2 * size, control).map(univariate::trimmed)
    };
    let [_, _, inverse] = univariate::extended_gcd(field, &g, &numerator(&sequences[0])?, control)?;
    let modulus = Modulus::new(field, &g, control)?;

    let others = order.sorted((0..order.variables()).filter(|&x| x != z).map(|x| (power(order, x, 1), x)).collect());
    let (mut leaders, mut forms) = (vec![power(order, z, size)], Matrix::from_fn(1, size, |_, j| field.neg(&g[j])));
    for (leader, x) in std::iter::zip(others.0, others.1) {
        control.checkpoint()?;
        forms.push_row(&modulus.mul(&numerator(&sequences[1 + x])?, &inverse, control)?);
        leaders.push(leader);
    }
    Ok(Some(Relations { staircase: (0..size).map(|k| power(order, z, k)).collect(), leaders, forms }))
}

/// l(z^k f) for each neighbour f: twice the size in terms for the first, and the size for the others.
fn krylov<F: Linear>(
    field: &F,
    operator: &Operator<F>,
    neighbours: &Matrix<F>,
    control: &Control,
) -> Result<Vec<Vec<F::Element>>> {
    let size = operator.size();
    let mut rng = control.random();
    let mut form: Vec<_> = match operator {
        // Any weights but zero tell points apart.
        Operator::Diagonal(_) => vec![field.one(); size],
        Operator::Mixed { .. } => (0..size).map(|_| field.random(&mut rng)).collect(),
    };
    let rows: Vec<_> = (0..neighbours.rows()).map(|i| univariate::trimmed(neighbours.row(i).into_owned())).collect();
    let (mut sequences, mut step) = (vec![Vec::new(); rows.len()], operator.on_columns(field));
    for k in 0..2 * size {
        control.checkpoint()?;
        control.progress("Krylov sequence", k, 2 * size);
        for (terms, row) in sequences.iter_mut().zip(&rows).take(if k < size { rows.len() } else { 1 }) {
            terms.push(field.dot(row, &form));
        }
        form = step(&form);
    }
    Ok(sequences)
}
