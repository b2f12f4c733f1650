//! A head start for one array in two variables: Sakata's state after degree 2d + 1, in O(d^4) rather than O(d^5).
//!
//! Write <f, g> for the array's value on fg, and list the monomials of one degree by their power of x, the greater
//! variable. Let P_d be the d + 1 monic polynomials of degree d that are orthogonal to all lower degrees. They exist
//! as long as each Gram matrix G_d = <P_d, P_d> is nonsingular, and satisfy
//!
//! ```text
//! x P_d = P_(d+1)[1..] + X_d G_d^-1 P_d + G_d[.., 1..] G_(d-1)^-1 P_(d-1)       with X_d = <x P_d, P_d>,
//! y P_d = P_(d+1)[..=d] + Y_d G_d^-1 P_d + G_d[.., ..d] G_(d-1)^-1 P_(d-1)      with Y_d = <y P_d, P_d>.
//! ```
//!
//! Carrying the polynomials along would cost d^4 a degree. Instead xy = yx gives the [`Syzygies`], which fix the
//! differences along each antidiagonal of the next G, X and Y. The first and last columns then determine these
//! matrices, and come from the products of P_d with the powers of x and of y alone. So a degree costs a few products of
//! matrices of order d, and the polynomials are recovered from the syzygies once, at the end.
//!
//! Over a field of q elements a Gram matrix is singular about once in q degrees, so small fields gain little.

use super::dual::Witness;
use super::minimal_set::{MinimalSet, Monic};
use crate::array::data::Arrays;
use crate::array::index::Index;
use crate::matrix::{Echelon, Linear, Matrix};
use crate::{Control, Order, Result, Term};

/// With P = P_(d+1) and Q = G_d^-1 P_d, and Q[j] = 0 out of range:
///
/// ```text
/// y P[i+1] - x P[i] = (mixing P + skew Q)[i]
/// y Q[j-1] - x Q[j] = (mixing^T Q)[j] + sum over k of (inverse[j-1][k] - inverse[j][k-1]) P[k]
/// ```
struct Syzygies<F: Linear> {
    mixing: Matrix<F>,
    skew: Matrix<F>,
    inverse: Matrix<F>,
}

/// The powers v^a of one variable against the orthogonal polynomials, for a from d on.
struct Powers<F: Linear> {
    /// Row a - d is <v^a, P_d>.
    products: Matrix<F>,
    /// Row a - d is the coefficient of P_(d-1) in v^a.
    previous: Matrix<F>,
    /// For each a, the products with P_0, P_1, ... in a row.
    all_products: Vec<Vec<F::Element>>,
    /// For each a, the coefficients of P_0, P_1, ... in a row.
    all_coefficients: Vec<Vec<F::Element>>,
}

struct Moments<'a, F: Linear> {
    field: &'a F,
    arrays: &'a Arrays<'a, F::Element>,
    /// The axis of the greater variable.
    x_axis: usize,
    /// Every entry up to this total degree is known.
    degree: usize,
    control: &'a Control,
}

/// The minimal set after every point of some total degree, at most `degree`, and that degree. The order must
/// compare total degrees first. `None` if the first entry is zero.
pub(super) fn head_start<F: Linear>(
    field: &F,
    order: &Order,
    arrays: &Arrays<F::Element>,
    degree: usize,
    control: &Control,
) -> Result<Option<(MinimalSet<F>, usize)>> {
    let x_axis = usize::from(order.compare_monomials(&[1, 0], &[0, 1]).is_lt());
    let moments = Moments { field, arrays, x_axis, degree, control };
    let Some(syzygies) = moments.last_syzygies()? else { return Ok(None) };
    let d = syzygies.inverse.rows() - 1;
    let mut polynomials = moments.polynomials(&syzygies)?.into_iter();

    let mut set = MinimalSet::trivial(field, order, 1, 1);
    let monomials = |e: usize| (0..=e).map(move |i| (i, e - i));
    for (i, j) in (1..=d + 1).flat_map(monomials) {
        set.support.add(Term::new(&moments.index(i, j), 0));
    }
    let size = (d + 1) * (d + 2) / 2;
    for position in 0..size {
        set.gain_term(position);
        set.gain_shift(0, set.support.terms[position].exponents().into());
    }
    let relations = polynomials.by_ref().take(d + 2).zip(size..).map(|(mut coefficients, lead)| {
        coefficients.resize(lead, field.zero());
        coefficients.push(field.one());
        Monic { lead, coefficients }
    });
    set.relations = vec![relations.collect()];
    for (coefficients, (i, j)) in polynomials.zip(monomials(d)) {
        set.duals[0].add_witness(Witness { span: moments.index(i, j), coefficients });
    }
    Ok(Some((set, 2 * d + 1)))
}

impl<F: Linear> Moments<'_, F> {
    fn index(&self, x: usize, y: usize) -> Index {
        let index = if self.x_axis == 0 { [x, y] } else { [y, x] };
        index.iter().map(|&i| i as u32).collect()
    }

    /// The entry at v^a w^b, where v is y or x as `variable` is 0 or 1, and w is the other.
    fn entry(&self, variable: usize, a: usize, b: usize) -> &F::Element {
        let index = if variable == 1 { self.index(a, b) } else { self.index(b, a) };
        &self.arrays.components[0][self.arrays.shape.run(index.iter().map(|&i| i as usize)).start]
    }

    fn times(&self, a: &Matrix<F>, b: &Matrix<F>) -> Result<Matrix<F>> {
        a.times(self.field, b, self.control)
    }

    /// The syzygies of the last degree up to which the entries are known and the Gram matrices nonsingular.
    fn last_syzygies(&self) -> Result<Option<Syzygies<F>>> {
        let field = self.field;
        let mut powers = [0, 1].map(|variable| Powers {
            products: Matrix::from_fn(self.degree + 1, 1, |a, _| self.entry(variable, a, 0).clone()),
            previous: Matrix::zero(self.degree + 1, 0),
            all_products: vec![Vec::new(); self.degree + 1],
            all_coefficients: vec![Vec::new(); self.degree + 1],
        });
        let empty = |columns| Matrix::zero(0, columns);
        let mut last = Syzygies { mixing: empty(1), skew: empty(0), inverse: empty(0) };
        for d in 0..self.degree.div_ceil(2) {
            self.control.checkpoint()?;
            self.control.progress("degrees", 2 * d, self.degree);
            let gram = self.gram(&powers, &last.skew);
            let Some(inverse) = self.inverse(&gram)? else { break };
            // For y and for x: G without its last row, and without its first.
            let lower = [0, 1].map(|variable| gram.select_rows(variable..d + variable));
            let [y_rest, x_rest] = [0, 1].map(|variable| self.without_lower(&powers[variable], &lower[variable]));
            let rests = [y_rest?, x_rest?];
            let shifted = self.shifted_grams(&rests, &self.times(&last.mixing, &gram)?);

            let (y_step, x_step) = (self.times(&shifted[0], &inverse)?, self.times(&shifted[1], &inverse)?);
            let mixing = Matrix::from_fn(d + 1, d + 2, |i, k| {
                field.sub(&self.padded(&y_step, i + 1, k), &self.padded(&x_step, i + 1, k + 1))
            });
            let y_back = self.times(&Matrix::from_fn(d + 1, d, |i, k| gram.get(i, k)), &last.inverse)?;
            let parts = [self.times(&y_step, &shifted[1])?, self.times(&y_back, &lower[1])?];
            let half = |i, k| field.add(&parts[0].get(i, k), &parts[1].get(i, k));
            let skew = Matrix::from_fn(d + 1, d + 1, |i, k| field.sub(&half(i, k), &half(k, i)));

            if 2 * d + 2 < self.degree {
                self.advance(&mut powers, &inverse, &shifted, &rests)?;
            }
            last = Syzygies { mixing, skew, inverse };
        }
        Ok(Some(last).filter(|last| last.inverse.rows() > 0))
    }

    /// The entry at (i - 1, k - 1), and zero outside the matrix.
    fn padded(&self, matrix: &Matrix<F>, i: usize, k: usize) -> F::Element {
        let inside = (1..=matrix.rows()).contains(&i) && (1..=matrix.columns()).contains(&k);
        if inside { matrix.get(i - 1, k - 1) } else { self.field.zero() }
    }

    fn inverse(&self, matrix: &Matrix<F>) -> Result<Option<Matrix<F>>> {
        let (field, order) = (self.field, matrix.rows());
        let mut echelon = Echelon::new(order);
        if echelon.absorb(field, matrix, self.control)?.contains(&false) {
            return Ok(None);
        }
        echelon.express(field, &Matrix::identity(field, order), self.control).map(Some)
    }

    /// G_d from its first and last columns and G[i+1][k] - G[i][k+1] = skew[i][k].
    fn gram(&self, [y, x]: &[Powers<F>; 2], skew: &Matrix<F>) -> Matrix<F> {
        let (field, d) = (self.field, skew.rows());
        let mut gram = Matrix::zero(d + 1, d + 1);
        for i in 0..=d {
            for k in 0..=d {
                let entry = match (i, k) {
                    (0, _) => y.products.get(0, k),
                    _ if k == d => x.products.get(0, i),
                    _ => field.add(&gram.get(i - 1, k + 1), &skew.get(i - 1, k)),
                };
                gram.set(i, k, entry);
            }
        }
        gram
    }

    /// Row a - d is <v^(a+1), P_d> without the share that P_(d-1) has in v^a.
    fn without_lower(&self, powers: &Powers<F>, lower: &Matrix<F>) -> Result<Matrix<F>> {
        let (field, products) = (self.field, &powers.products);
        let share = self.times(&powers.previous.select_rows(0..products.rows() - 1), lower)?;
        let entry = |a, k| field.sub(&products.get(a + 1, k), &share.get(a, k));
        Ok(Matrix::from_fn(share.rows(), products.columns(), entry))
    }

    /// The symmetric Y_d and X_d, from the first row of one, the last of the other, and Y[i+1] - X[i] = steps[i].
    fn shifted_grams(&self, [y_rest, x_rest]: &[Matrix<F>; 2], steps: &Matrix<F>) -> [Matrix<F>; 2] {
        let (field, d) = (self.field, steps.rows());
        let [mut y, mut x] = [0; 2].map(|_| Matrix::zero(d + 1, d + 1));
        for i in 0..=d {
            for k in 0..=d {
                let entry = match i.checked_sub(1) {
                    None => y_rest.get(0, k),
                    Some(above) => field.add(&x.get(above, k), &steps.get(above, k)),
                };
                y.set(i, k, entry);
            }
            for k in 0..d {
                x.set(i, k, field.sub(&y.get(i, k + 1), &steps.get(k, i)));
            }
            x.set(i, d, x_rest.get(0, i));
        }
        [y, x]
    }

    /// From degree d to d + 1. The recurrence in v misses one polynomial of P_(d+1), the one led by a power of the
    /// other variable w; its products come from the entries at v^a w^(d+1).
    fn advance(
        &self,
        powers: &mut [Powers<F>; 2],
        inverse: &Matrix<F>,
        shifted: &[Matrix<F>; 2],
        rests: &[Matrix<F>; 2],
    ) -> Result<()> {
        let (field, d) = (self.field, inverse.rows() - 1);
        let count = self.degree - 2 * d - 1;
        for powers in powers.iter_mut() {
            let products = powers.products.select_rows(1..=count);
            powers.previous = self.times(&products, inverse)?;
            for a in 0..count {
                powers.all_products[d + 1 + a].extend_from_slice(&products.row(a));
                powers.all_coefficients[d + 1 + a].extend_from_slice(&powers.previous.row(a));
            }
            (powers.all_products[d], powers.all_coefficients[d]) = (Vec::new(), Vec::new());
        }
        for variable in 0..2 {
            let (own, other) = (&powers[variable], &powers[1 - variable]);
            let share = self.times(&own.previous, &shifted[variable])?;
            let entry = |a: usize, k: usize| match k.checked_sub(variable).filter(|&k| k <= d) {
                Some(k) => field.sub(&rests[variable].get(a + 1, k), &share.get(a, k)),
                None => {
                    let lower = field.dot(&own.all_products[d + 1 + a], &other.all_coefficients[d + 1]);
                    field.sub(self.entry(variable, d + 1 + a, d + 1), &lower)
                }
            };
            powers[variable].products = Matrix::from_fn(count, d + 2, entry);
        }
        Ok(())
    }

    /// The coefficients of P_(d+1) and then of G_d^-1 P_d on the monomials up to degree d, ascending. The syzygies
    /// give each homogeneous part from the one above it.
    fn polynomials(&self, Syzygies { mixing, skew, inverse }: &Syzygies<F>) -> Result<Vec<Vec<F::Element>>> {
        let (field, d) = (self.field, inverse.rows() - 1);
        // The rows of Q start at d + 2, and their syzygies at d + 1.
        let (count, q) = (2 * d + 3, d + 2);
        let syzygies = Matrix::from_fn(count, count, |i, k| match (i.checked_sub(d + 1), k.checked_sub(q)) {
            (None, None) => mixing.get(i, k),
            (None, Some(k)) => skew.get(i, k),
            (Some(j), None) => field.sub(&self.padded(inverse, j, k + 1), &self.padded(inverse, j + 1, k)),
            (Some(j), Some(k)) => mixing.get(k, j),
        });
        let mut polynomials = vec![vec![field.zero(); (d + 1) * (d + 2) / 2]; count];
        let mut part = Matrix::from_fn(count, q, |i, m| if i == m { field.one() } else { field.zero() });
        for e in (1..=d + 1).rev() {
            self.control.checkpoint()?;
            let sides = self.times(&syzygies, &part)?;
            let start = e * (e - 1) / 2;
            // The coefficient of x^(m-1) in the part of degree e - 1.
            let at = |polynomial: &[F::Element], m: usize| match (1..=e).contains(&m) {
                true => polynomial[start + m - 1].clone(),
                false => field.zero(),
            };
            for i in 1..q {
                for m in 0..e.min(i) {
                    polynomials[i][start + m] = field.add(&at(&polynomials[i - 1], m), &sides.get(i - 1, m));
                }
            }
            for i in (0..e).rev() {
                for m in i..e {
                    polynomials[i][start + m] = field.sub(&at(&polynomials[i + 1], m + 2), &sides.get(i, m + 1));
                }
            }
            for i in q..count {
                for m in 0..e {
                    let above = if i > q { at(&polynomials[i - 1], m + 2) } else { field.zero() };
                    polynomials[i][start + m] = field.sub(&above, &sides.get(i - 1, m + 1));
                }
            }
            part = Matrix::from_fn(count, e, |i, m| polynomials[i][start + m].clone());
        }
        Ok(polynomials)
    }
}
