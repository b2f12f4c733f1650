//! Values.

use super::check;
use super::model::{Equation, System};
use crate::Source;
use recurra::ErrorKind;
use recurra::recurrence::Answer;
use recurra_reference::algebra::linear::{Echelon, Matrix};
use recurra_reference::algebra::{Element, Field};
use std::collections::BTreeSet;

/// All the equations within a range of indices, as rows whose last entry is the free term.
struct Window {
    system: System,
    first: i64,
    last: i64,
}

impl Window {
    /// Coefficients vanish, and values are missing, scattered or too many.
    fn generate(source: &mut Source, field: Field, most_functions: usize, most_order: usize) -> Self {
        let functions = source.range(1..=most_functions);
        let degree = source.below(3);
        let equation = |own| {
            let order = source.range(1..=most_order);
            Equation::generate(source, own, functions, order, degree, [-8, 12])
        };
        let mut equations: Vec<_> = (0..functions).map(equation).collect();
        if functions == 1 && source.one_in(4) {
            // A first term that vanishes still says where the equation starts.
            equations[0].terms[0].2.scale = field.size().and_then(|size| size.try_into().ok()).unwrap_or(0);
        }
        let order = equations.iter().map(|equation| equation.high() - equation.low()).max().unwrap_or(0);
        let start = source.signed(2);
        let count = source.range(0..=functions * order as usize + 1);
        let value = |number: usize| {
            let index = if source.one_in(5) { source.below(14) } else { number / functions };
            (number % functions, start + index as i64, source.signed(3))
        };
        let initial: Vec<_> = (0..count).map(value).collect();
        let base = initial.iter().map(|own| own.1).min().unwrap_or(0);
        let behind = if functions == 1 && source.one_in(3) { 9 } else { 0 };
        let target = |_| (source.below(functions), base - behind + source.below(22) as i64);
        let targets: Vec<_> = (0..2).map(target).collect();
        let indices = || initial.iter().map(|own| own.1).chain(targets.iter().map(|own| own.1));
        let first = indices().fold(base, i64::min);
        let last = indices().fold(if first < base { base + order - 1 } else { base }, i64::max);
        Self { system: System { field, equations, initial, targets }, first, last }
    }

    fn column(&self, function: usize, index: i64) -> usize {
        (index - self.first) as usize * self.system.equations.len() + function
    }

    fn row(&self, terms: impl Iterator<Item = (usize, i64, Element)>, free: Element) -> Vec<Element> {
        let field = &self.system.field;
        let mut row = vec![field.zero(); self.column(0, self.last + 1)];
        for (function, index, c) in terms {
            row[self.column(function, index)] = field.add(&row[self.column(function, index)], &c);
        }
        row.push(free);
        row
    }

    fn rows(&self) -> Matrix {
        let field = &self.system.field;
        let given = |&(function, index, value): &(usize, i64, i64)| {
            self.row([(function, index, field.one())].into_iter(), field.integer(-value))
        };
        let mut rows: Matrix = self.system.initial.iter().map(given).collect();
        for equation in &self.system.equations {
            for n in self.first - equation.low()..=self.last - equation.high() {
                let terms =
                    equation.terms.iter().map(|(function, shift, c)| (*function, n + shift, field.integer(c.at(n))));
                rows.extend(equation.free(field, n).map(|free| self.row(terms, free)));
            }
        }
        rows
    }

    /// `has_solution` and `is_determined` are the reference's verdicts, and `follows` judges an equation.
    fn judge(
        &self,
        answer: recurra::Result<Answer>,
        has_solution: bool,
        is_determined: &dyn Fn(usize) -> bool,
        follows: &dyn Fn(Vec<Element>) -> bool,
    ) -> Result<(), String> {
        let field = &self.system.field;
        let answer = match answer {
            Err(error)
                if !has_solution && error.kind() == ErrorKind::Input && error.message().contains("contradicts") =>
            {
                return Ok(());
            }
            Ok(answer) if has_solution && answer.values().len() == self.system.targets.len() => answer,
            other => return Err(format!("{other:?}, where the reference has a solution: {has_solution}")),
        };
        for (value, &(function, index)) in answer.values().iter().zip(&self.system.targets) {
            let mut terms = vec![(function, index, field.integer(-1))];
            let mut free = field.zero();
            for (c, point) in value.terms() {
                let c = field.read(&c).expect("a number");
                match point {
                    Some((function, index)) => terms.push((function, index[0].parse().expect("an index"), c)),
                    None => free = c,
                }
            }
            if !follows(self.row(terms.into_iter(), free)) {
                return Err(format!("{} = {} does not follow", value.target(), value.text()));
            }
            if value.is_open() && is_determined(self.column(function, index)) {
                return Err(format!("{} = {} is determined", value.target(), value.text()));
            }
        }
        Ok(())
    }
}

/// Over a field, beside Gaussian elimination.
pub fn window(source: &mut Source) -> Result<(), String> {
    let field = System::field(source, &[0, 0, 0, 2, 3, 7, 101, (1 << 61) - 1]);
    let window = Window::generate(source, field.clone(), 2, 3);
    let rows = window.rows();
    let rank = |rows: Matrix| Echelon::new(&field, rows).expect("there is no budget").rank();
    let with = |rows: &Matrix, row: Vec<Element>| rank(rows.iter().cloned().chain([row]).collect());
    let homogeneous: Matrix = rows.iter().map(|row| row[..row.len() - 1].to_vec()).collect();
    let full = rank(rows.clone());
    let has_solution = full == rank(homogeneous.clone());
    let width = window.column(0, window.last + 1);
    let unit = |column: usize| (0..width).map(|own| field.integer(u8::from(own == column))).collect();
    check(&window.system.text(), source, &|answer| {
        window.judge(answer, has_solution, &|column| with(&homogeneous, unit(column)) == full, &|row| {
            with(&rows, row) == full
        })
    })
}

/// Modulo a small composite number, beside a list of all the solutions.
pub fn residues(source: &mut Source) -> Result<(), String> {
    const MOST_SOLUTIONS: usize = 3000;
    let modulus = source.pick(&[4, 6, 8, 9, 12]);
    let window = Window::generate(source, Field::Prime(modulus.into()), 1, 2);
    let small = |c: &Element| window.system.field.print(c).parse::<i64>().expect("a residue");
    let holds = |row: &[i64], values: &[i64]| {
        (row.iter().zip(values).map(|(c, x)| c * x).sum::<i64>() + row[row.len() - 1]) % modulus == 0
    };
    let rows: Vec<Vec<i64>> = window.rows().iter().map(|row| row.iter().map(small).collect()).collect();
    let mut solutions = vec![Vec::new()];
    for column in 0..window.column(0, window.last + 1) {
        let due: Vec<_> = rows
            .iter()
            .filter(|row| row[..row.len() - 1].iter().rposition(|&c| c != 0).unwrap_or(0) == column)
            .collect();
        let longer = solutions
            .iter()
            .flat_map(|values: &Vec<i64>| (0..modulus).map(move |next| [&values[..], &[next]].concat()));
        solutions = longer.filter(|values| due.iter().all(|row| holds(row, values))).collect();
        if solutions.len() > MOST_SOLUTIONS {
            return Ok(());
        }
    }
    let is_determined =
        |column: usize| solutions.iter().map(|values| values[column]).collect::<BTreeSet<_>>().len() == 1;
    let follows = |row: Vec<Element>| {
        let row: Vec<_> = row.iter().map(small).collect();
        solutions.iter().all(|values| holds(&row, values))
    };
    check(&window.system.text(), source, &|answer| {
        window.judge(answer, !solutions.is_empty(), &is_determined, &follows)
    })
}

fn equals(answer: recurra::Result<Answer>, expected: &[String]) -> Result<(), String> {
    let answer = answer.map_err(|error| error.to_string())?;
    let found: Vec<_> = answer.values().iter().map(|value| value.text()).collect();
    if found == expected { Ok(()) } else { Err(format!("{found:?} is not {expected:?}")) }
}

/// Jumps, beside single steps.
pub fn far_value(source: &mut Source) -> Result<(), String> {
    let primes = [0, 0, 2, 101, 4099, 998_244_353, (1 << 61) - 1, (1 << 89) - 1];
    let composites = [1_000_000_000, 1 << 64, 10_007 * 10_009, 37 * 1_000_003];
    let field = System::field(source, &[&primes[..], &composites].concat());
    let degree = source.below(3);
    let base = source.range(2..=4) as i64;
    let mut system = System::regular(source, field, degree, base);
    if source.one_in(2) {
        // Then no step is singular, and a small modulus has whole periods.
        system
            .equations
            .iter_mut()
            .filter_map(|equation| equation.terms.last_mut())
            .for_each(|leading| leading.2.factors.clear());
    }
    let count = source.size(if system.field == Field::Rationals { 330 } else { 5000 }) + 4;
    if count > 400 {
        system.equations.iter_mut().for_each(Equation::drop_factorials);
    }
    let values = system.step(count);
    let count = values[0].len();
    let points = [source.below(count), count - 1].map(|position| (source.below(values.len()), position));
    system.targets = points.iter().map(|&(function, position)| (function, base + position as i64)).collect();
    let expected = points.map(|(function, position)| system.field.print(&values[function][position]));
    check(&system.text(), source, &|answer| equals(answer, &expected))
}

/// Two indices, beside a table that is filled row by row.
pub fn table(source: &mut Source) -> Result<(), String> {
    let field = System::field(source, &[0, 0, 7, 1_000_000_000]);
    let target = [source.below(9), source.below(9)];
    // The weights of the entries above left, above and above right, and of the one to the left.
    let weights = [(); 4].map(|()| if source.one_in(3) { [0; 3] } else { [(); 3].map(|()| source.signed(2)) });
    let edges = [(); 3].map(|()| source.signed(3));
    let weight = |[c, by_row, by_column]: [i64; 3], n: usize, k: usize| {
        field.integer(c + by_row * n as i64 + by_column * k as i64)
    };
    let width = target[0] + target[1] + 1;
    let mut row: Vec<_> =
        (0..width).map(|k| field.integer(if k == 0 { edges[0] } else { edges[1] * k as i64 })).collect();
    for n in 1..=target[0] {
        let mut next = vec![field.mul(&field.integer(edges[2]), &field.pow(&field.integer(2), n))];
        for k in 1..width - n {
            let neighbours = [&row[k - 1], &row[k], &row[k + 1], &next[k - 1]];
            next.push(field.dot(neighbours, &weights.map(|own| weight(own, n, k))));
        }
        row = next;
    }
    let terms = weights
        .iter()
        .zip(["n-1,k-1", "n-1,k", "n-1,k+1", "n,k-1"])
        .map(|([c, n, k], at)| format!("({c} + {n}n + {k}k) T[{at}]"));
    let file = format!(
        "T(n,k) = {}\nT(0,0) = {}, T(0,k+1) = {}(k+1), T(n,0) = {}*2^n if n >= 1\nfield: {}\nreduce: T({},{})",
        terms.collect::<Vec<_>>().join(" + "),
        edges[0],
        edges[1],
        edges[2],
        field.size().map_or("QQ".into(), |m| format!("ZZ/{m}")),
        target[0],
        target[1],
    );
    check(&file, source, &|answer| equals(answer, &[field.print(&row[target[1]])]))
}
