//! Tables: the equations hold, beyond the table too, and imply the planted one.

use super::plant::{generic, is_roomy};
use super::{blame, require, run, two_paths};
use crate::Source;
use crate::generate::Values;
use recurra_reference::algebra::linear::Matrix;
use recurra_reference::algebra::{Element, Field};
use serde_json::{Value, json};

/// Rows and columns that the request leaves out.
const FURTHER: usize = 2;

/// A triangle with a(n+1,k+1) = p a(n,k+1) + q a(n,k) for linear p and q, or that with one entry spoiled.
pub fn table(source: &mut Source) -> Result<(), String> {
    let values =
        Values::uniform(source.pick(&["QQ", "QQ", "GF(2147483647)", "GF(2305843009213693951)", "GF(2)", "GF(7)"]));
    let field = &values.field;
    let side = source.range(9..=11);
    let offset = [source.pick(&[0, 1]), source.pick(&[0, 2])];
    let mut linear = || {
        let mut coefficient = || if source.one_in(2) { field.zero() } else { generic(source, field) };
        [coefficient(), coefficient(), generic(source, field)]
    };
    let [p, q] = [linear(), linear()];
    let at = |c: &[Element; 3], n: usize, k: i64| {
        field.dot(c, &[offset[0] + n as i64, offset[1] + k, 1].map(|i| field.integer(i)))
    };
    let mut whole = vec![vec![field.zero(); side + FURTHER]; side + FURTHER];
    whole[0][0] = field.one();
    for n in 0..side + FURTHER - 1 {
        for k in 0..=n + 1 {
            let left = k.checked_sub(1).map_or(field.zero(), |left| whole[n][left].clone());
            let weights = [at(&p, n, k as i64 - 1), at(&q, n, k as i64 - 1)];
            whole[n + 1][k] = field.dot([&whole[n][k], &left], &weights);
        }
    }
    let mut given: Matrix = whole[..side].iter().map(|row| row[..side].to_vec()).collect();
    let is_spoiled = source.one_in(4);
    if is_spoiled {
        values.spoil(source, &mut given[side / 2 + 1][side / 3]);
    }
    let mut request = values.request();
    request["task"] = json!("guess");
    request["array"] = values.rows_to_json(&given);
    request["offset"] = json!(offset);

    let text =
        |c: &[Element; 3]| format!("({}*n + {}*k + {})", field.print(&c[0]), field.print(&c[1]), field.print(&c[2]));
    let planted = format!("a(n+1,k+1) - {}*a(n,k+1) - {}*a(n,k)", text(&p), text(&q));
    let paths = two_paths(source);
    let check = || {
        let equations = run(&request, &paths)?["equations"].take();
        let is_clean = !is_spoiled && is_roomy(field);
        for equation in equations.as_array().into_iter().flatten().filter_map(Value::as_str) {
            holds(field, equation, if is_clean { &whole } else { &given }, offset)?;
        }
        if !is_clean {
            return Ok(());
        }
        let system = json!({"task": "system", "field": request["field"], "indices": ["n", "k"], "functions": ["a"],
            "equations": equations, "reduce": [planted], "want": ["reduced"]});
        require(run(&system, &paths[..1])?["reduced"] == json!(["0"]), "the planted equation does not follow")
    };
    check().map_err(blame(&request))
}

fn holds(field: &Field, equation: &str, table: &Matrix, offset: [i64; 2]) -> Result<(), String> {
    let mut points = (0..table.len()).flat_map(|n| (0..table.len()).map(move |k| [n, k]));
    let fails = |point: &[usize; 2]| {
        substituted(field, equation, table, offset, *point)
            .is_some_and(|text| !field.read(&text).is_ok_and(|sum| sum.is_zero()))
    };
    points.find(fails).map_or(Ok(()), |point| Err(format!("{equation} is false at {point:?}")))
}

/// The equation with numbers for its entries and indices, unless an entry lies outside the table.
fn substituted(field: &Field, equation: &str, table: &Matrix, offset: [i64; 2], point: [usize; 2]) -> Option<String> {
    let mut pieces = equation.split("a(");
    let mut text = pieces.next()?.to_owned();
    for piece in pieces {
        let (arguments, rest) = piece.split_once(')')?;
        let (row, column) = arguments.split_once(',')?;
        let shift = |argument: &str| argument[1..].parse::<usize>().unwrap_or(0);
        text += &format!("({}){rest}", field.print(table.get(point[0] + shift(row))?.get(point[1] + shift(column))?));
    }
    let index = |axis: usize| format!("({})", offset[axis] + point[axis] as i64);
    Some(text.replace('n', &index(0)).replace('k', &index(1)))
}
