use super::{Echelon, Linear, Matrix};
use crate::field::with_field;
use crate::tuning::Tuning;
use crate::{Control, Field};

fn random<F: Linear>(field: &F, rows: usize, columns: usize, rng: &mut fastrand::Rng) -> Matrix<F> {
    Matrix::from_fn(rows, columns, |_, _| field.random(rng))
}

fn check_product<F: Linear>(field: &F, (rows, inner, columns): (usize, usize, usize), rng: &mut fastrand::Rng) {
    let extreme = |rows, columns| Matrix::from_fn(rows, columns, |_, _| field.neg(&field.one()));
    let pairs = [
        (random(field, rows, inner, rng), random(field, inner, columns, rng)),
        (extreme(rows, inner), extreme(inner, columns)),
    ];
    for (a, b) in pairs {
        let by_columns = b.transposed();
        let expected = Matrix::from_fn(rows, columns, |i, j| field.dot(&a.row(i), &by_columns.row(j)));
        assert!(a.times(field, &b, &Control::new()).unwrap() == expected);
        assert_eq!(a.applier(field)(&by_columns.row(0)), *expected.transposed().row(0));
    }
}

/// Plants the independent rows: a shuffled triangle, between which come combinations of the rows so far.
fn check_elimination<F: Linear>(field: &F, rank: usize, columns: usize, rng: &mut fastrand::Rng) {
    let control = Control::new().with_threads(2);
    let mut shuffle: Vec<usize> = (0..columns).collect();
    rng.shuffle(&mut shuffle[columns / 3..]);
    let triangle = |i: usize, j: usize| if j > i { field.random(rng) } else { field.integer(&u8::from(i == j).into()) };
    let triangle = Matrix::from_fn(rank + 1, columns, triangle).select_columns(&shuffle);
    let (mut planted, mut count) = (Vec::new(), 0);
    let mut mixing = Matrix::zero(0, rank + 1);
    while count < rank {
        let mut row: Vec<_> = (0..count).map(|_| field.random(rng)).collect();
        planted.push(rng.u8(..4) > 0);
        row.extend(planted.last().unwrap().then(|| field.one()));
        count = row.len();
        mixing.push_row(&row);
    }
    let rows = mixing.times(field, &triangle, &control).unwrap();
    let (mut echelon, mut first) = (Echelon::new(columns), rows.clone());
    let second = first.split_off(rows.rows() / 5);
    let found =
        control.in_parallel(true, || [first, second].map(|rows| echelon.absorb(field, &rows, &control).unwrap()));
    assert_eq!(found.concat(), planted);
    let basis = rows.select_rows((0..rows.rows()).filter(|&i| planted[i]));
    assert!(echelon.express(field, &rows, &control).unwrap().times(field, &basis, &control).unwrap() == rows);
    let right = random(field, rank, 2, rng);
    assert!(basis.times(field, &echelon.solve(field, &right, &control).unwrap(), &control).unwrap() == right);
}

#[test]
fn products_and_elimination_hold_in_every_field() {
    let fields = [
        ("GF(2)", 600),
        ("GF(3)", 40),
        ("GF(65521)", 150),
        ("GF(2147483647)", 70),
        ("GF(2305843009213693951)", 30),
        ("GF(170141183460469231731687303715884105727)", 18),
        ("GF(9)", 35),
        ("QQ", 7),
    ];
    let rng = &mut fastrand::Rng::with_seed(1);
    for (name, size) in fields {
        let field: Field = name.parse().unwrap();
        for tuning in Tuning::all() {
            tuning.apply(|| {
                with_field!(field, |field| {
                    for shape in [(0, 3, 2), (2, 0, 2), (1, 1, 1), (13, 2 * size, size + 1)] {
                        check_product(field, shape, rng);
                    }
                    check_elimination(field, if tuning.low_crossovers { size.min(70) } else { size }, size + 3, rng);
                });
            });
        }
    }
}

/// One field for each set of kernels, at a size that is quick under emulation.
#[test]
fn kernels_multiply_matrices() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for (name, size) in [("GF(2)", 135), ("GF(65521)", 21), ("GF(2147483647)", 21)] {
        let field: Field = name.parse().unwrap();
        for tuning in Tuning::all().filter(|tuning| tuning.low_crossovers) {
            tuning.apply(|| with_field!(field, |field| check_product(field, (13, size + 2, size), rng)));
        }
    }
}
