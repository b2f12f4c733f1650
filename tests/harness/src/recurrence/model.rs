//! Recurrences in one index as data, which can be printed and evaluated.

use crate::Source;
use num_bigint::BigInt;
use recurra_reference::algebra::{Element, Field};

/// A number times factors, each a polynomial with its constant first.
#[derive(Clone)]
pub struct Coefficient {
    pub scale: i64,
    pub factors: Vec<Vec<i64>>,
}

impl Coefficient {
    /// It is not zero modulo any number. Its whole roots are `least_root` or more.
    pub fn monic(source: &mut Source, degree: usize, least_root: i64, greatest_root: i64) -> Self {
        let mut factor = || match source.below(6) {
            0 => vec![2 * source.signed(3) + 1, 2],
            1 => vec![source.range(1..=3) as i64, 0, 1],
            _ => vec![-(least_root + source.below((greatest_root - least_root + 1) as usize) as i64), 1],
        };
        let factors = (0..degree).map(|_| factor()).collect();
        Self { scale: source.pick(&[1, -1]), factors }
    }

    pub fn any(source: &mut Source, degree: usize) -> Self {
        let degree = source.range(0..=degree);
        Self { scale: source.signed(4), ..Self::monic(source, degree, -6, 9) }
    }

    pub fn at(&self, n: i64) -> BigInt {
        let value = |factor: &Vec<i64>| factor.iter().rev().fold(BigInt::ZERO, |value, c| value * n + c);
        self.factors.iter().map(value).product::<BigInt>() * self.scale
    }

    pub fn text(&self) -> String {
        let factor = |factor: &Vec<i64>| {
            let terms: Vec<_> = factor.iter().enumerate().map(|(power, c)| format!("{c}*n^{power}")).collect();
            format!("*({})", terms.join(" + "))
        };
        format!("({}){}", self.scale, self.factors.iter().map(factor).collect::<String>())
    }
}

/// A coefficient times base^n, and perhaps n!.
pub struct Forcing {
    coefficient: Coefficient,
    base: i64,
    has_factorial: bool,
}

/// The sum of its terms is zero.
pub struct Equation {
    /// A function, its shift and its coefficient.
    pub terms: Vec<(usize, i64, Coefficient)>,
    pub forcing: Vec<Forcing>,
}

pub const FUNCTIONS: [&str; 2] = ["a", "b"];

impl Equation {
    /// Its own function leads, and comes first and last in its terms. Only functions before it are as far ahead.
    pub fn generate(
        source: &mut Source,
        own: usize,
        functions: usize,
        order: usize,
        degree: usize,
        roots: [i64; 2],
    ) -> Self {
        let low = -(source.below(3) as i64);
        let high = low + order as i64;
        let end = |source: &mut Source| {
            let degree = source.range(0..=degree);
            Coefficient::monic(source, degree, roots[0], roots[1])
        };
        let mut terms = vec![(own, low, end(source))];
        for (function, shift) in (0..functions).flat_map(|function| (low..=high).map(move |shift| (function, shift))) {
            if (shift < high || function < own) && (function, shift) != (own, low) {
                terms.push((function, shift, Coefficient::any(source, degree)));
            }
        }
        terms.push((own, high, end(source)));
        let count = source.pick(&[0, 0, 1, 2]);
        let forcing = |_| Forcing {
            coefficient: Coefficient { scale: source.pick(&[1, -1]), ..Coefficient::any(source, 2) },
            base: source.pick(&[1, 1, -1, 2, 3]),
            has_factorial: degree > 0 && source.one_in(5),
        };
        let mut forcing: Vec<_> = (0..count).map(forcing).collect();
        // Two alike could cancel, and be defined where each is not.
        forcing.dedup_by_key(|each| each.base);
        Self { terms, forcing }
    }

    pub fn low(&self) -> i64 {
        self.terms[0].1
    }

    pub fn high(&self) -> i64 {
        self.terms[self.terms.len() - 1].1
    }

    pub fn drop_factorials(&mut self) {
        self.forcing.iter_mut().for_each(|each| each.has_factorial = false);
    }

    /// The free term, if it is defined.
    pub fn free(&self, field: &Field, n: i64) -> Option<Element> {
        self.forcing.iter().try_fold(field.zero(), |sum, each| {
            let shares_factor = field.size().is_some_and(|m| each.base > 1 && m % each.base == BigInt::ZERO);
            if n < 0 && (shares_factor || each.has_factorial) {
                return None;
            }
            let base = field.integer(each.base);
            let power = field.pow(&if n < 0 { field.inverse(&base) } else { base }, n.abs());
            let factorial: BigInt = (1..=if each.has_factorial { n } else { 0 }).map(BigInt::from).product();
            Some(field.add(&sum, &field.mul(&power, &field.integer(factorial * each.coefficient.at(n)))))
        })
    }

    pub fn text(&self) -> String {
        let term = |(function, shift, c): &(usize, i64, Coefficient)| {
            format!("{}*{}(n{shift:+})", c.text(), FUNCTIONS[*function])
        };
        let free = |each: &Forcing| {
            format!("{}*({})^n{}", each.coefficient.text(), each.base, if each.has_factorial { "*n!" } else { "" })
        };
        self.terms.iter().map(term).chain(self.forcing.iter().map(free)).collect::<Vec<_>>().join(" + ") + " = 0"
    }
}

pub struct System {
    /// `Prime` also stands for ZZ/m.
    pub field: Field,
    pub equations: Vec<Equation>,
    /// A function, an index and a value.
    pub initial: Vec<(usize, i64, i64)>,
    pub targets: Vec<(usize, i64)>,
}

impl System {
    /// One of these moduli, where 0 is QQ.
    pub fn field(source: &mut Source, moduli: &[u128]) -> Field {
        match source.pick(moduli) {
            0 => Field::Rationals,
            modulus => Field::Prime(modulus.into()),
        }
    }

    /// With equations of one order that start at one shift, and the first values from `base` on.
    pub fn regular(source: &mut Source, field: Field, degree: usize, base: i64) -> Self {
        let functions = source.pick(&[1, 1, 2]);
        let order = source.range(1..=4 / functions);
        let equation = |own| Equation::generate(source, own, functions, order, degree, [base - 9, base - 1]);
        let equations = (0..functions).map(equation).collect();
        let points =
            (0..functions).flat_map(|function| (base..base + order as i64).map(move |index| (function, index)));
        let initial = points.map(|(function, index)| (function, index, source.signed(5))).collect();
        Self { field, equations, initial, targets: Vec::new() }
    }

    /// The values of a [regular](Self::regular) system from its base on, as far as no leading coefficient vanishes.
    pub fn step(&self, count: usize) -> Vec<Vec<Element>> {
        let field = &self.field;
        let base = self.initial[0].1;
        let first =
            |function| self.initial.iter().filter(|own| own.0 == function).map(|own| field.integer(own.2)).collect();
        let mut values: Vec<Vec<Element>> = (0..self.equations.len()).map(first).collect();
        for position in values[0].len()..count {
            for (own, equation) in self.equations.iter().enumerate() {
                let n = base + position as i64 - equation.high();
                let (leading, others) = equation.terms.split_last().expect("there are terms");
                let is_unit = field.size().is_none_or(|m| leading.2.at(n).modinv(&m).is_some());
                let Some(mut sum) = equation.free(field, n).filter(|_| is_unit) else {
                    values.iter_mut().for_each(|values| values.truncate(position));
                    return values;
                };
                for (function, shift, c) in others {
                    sum = field.add(
                        &sum,
                        &field.mul(&field.integer(c.at(n)), &values[*function][(n + shift - base) as usize]),
                    );
                }
                values[own].push(field.mul(&sum, &field.inverse(&field.integer(-leading.2.at(n)))));
            }
        }
        values
    }

    pub fn text(&self) -> String {
        let field = self.field.size().map_or("QQ".into(), |m| format!("ZZ/{m}"));
        let mut text =
            format!("field: {field}\nindices: n\nfunctions: {}\n", FUNCTIONS[..self.equations.len()].join(", "));
        text.extend(self.equations.iter().map(|equation| format!("equations: {}\n", equation.text())));
        text.extend(
            self.initial
                .iter()
                .map(|(function, index, value)| format!("initial: {}({index}) = {value}\n", FUNCTIONS[*function])),
        );
        text.extend(
            self.targets.iter().map(|(function, index)| format!("reduce: {}({index})\n", FUNCTIONS[*function])),
        );
        text
    }
}
