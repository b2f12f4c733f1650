//! Closed forms: the printed formula, read as SymPy would and evaluated in complex doubles, beside single steps.

use super::check;
use super::model::{Coefficient, System};
use crate::Source;
use recurra_reference::algebra::{Element, Field};

const COMPARED: usize = 16;

/// Constant coefficients and planted sums have a closed form. Any other recurrence may.
pub fn closed_form(source: &mut Source) -> Result<(), String> {
    let kind = source.below(4);
    let base = source.range(2..=3) as i64;
    let (file, values) = if kind < 2 {
        let system = System::regular(source, Field::Rationals, kind, base);
        (system.text(), system.step(COMPARED).swap_remove(0))
    } else {
        planted(source, base)
    };
    check(&format!("{file}want: closed_forms"), source, &|answer| {
        let answer = answer.map_err(|error| error.to_string())?;
        let Some(form) = &answer.closed_forms().expect("they were wanted")[0] else {
            return if kind == 1 { Ok(()) } else { Err("no closed form".into()) };
        };
        if form.from() > base + if kind == 1 { 12 } else { 4 } {
            return Err(format!("{} holds only from {}", form.formula(), form.from()));
        }
        for (n, value) in (base..).zip(&values).filter(|(n, _)| *n >= form.from()) {
            let found = evaluate(form.formula(), &[("n", Complex::real(n as f64))]);
            let error = found.add(evaluate(&Field::Rationals.print(value), &[]).neg());
            if !error.is_negligible() {
                return Err(format!("{} is wrong at {n}", form.formula()));
            }
        }
        Ok(())
    })
}

/// a = u + p v, where u is hypergeometric, and v is so times a sequence with constant coefficients.
fn planted(source: &mut Source, base: i64) -> (String, Vec<Element>) {
    let field = Field::Rationals;
    let mut factor = |degree| {
        let degree = source.range(0..=degree);
        Coefficient { scale: source.pick(&[1, 1, 2, -3, 4]), ..Coefficient::monic(source, degree, -4, 0) }
    };
    let [above, below, twist, weight] = [2, 1, 1, 1].map(&mut factor);
    let [p, q] = [source.signed(2), source.pick(&[0, 0, 1, -1, 2])];
    let starts = [(); 3].map(|()| source.signed(3));
    let mut u = vec![field.integer(starts[0])];
    let mut v = vec![field.integer(starts[1]), field.integer(starts[2])];
    for (i, n) in (base..).take(COMPARED).enumerate() {
        u.push(field.mul(&field.mul(&u[i], &field.integer(above.at(n))), &field.inverse(&field.integer(below.at(n)))));
        v.push(
            field.dot(&v[i..], &[field.integer(twist.at(n + 1) * twist.at(n) * q), field.integer(twist.at(n + 1) * p)]),
        );
    }
    let sum = |(i, n)| field.add(&u[i], &field.mul(&v[i], &field.integer(weight.at(n))));
    let next_twist = twist.text().replace('n', "(n+1)");
    let file = format!(
        "a(n) = u(n) + {}*v(n)\n{}*u(n+1) = {}*u(n)\nv(n+2) = {next_twist}*({p}*v(n+1) + {q}*{}*v(n)) for n >= {base}\n\
         u({base}) = {}, v({base}) = {}, v({}) = {}\n",
        weight.text(),
        below.text(),
        above.text(),
        twist.text(),
        starts[0],
        starts[1],
        base + 1,
        starts[2],
    );
    (file, (base..).take(COMPARED).enumerate().map(sum).collect())
}

/// With a bound on what was summed to give it, which measures its rounding error.
#[derive(Clone, Copy)]
struct Complex {
    re: f64,
    im: f64,
    size: f64,
}

impl Complex {
    fn new(re: f64, im: f64) -> Self {
        Self { re, im, size: re.hypot(im) }
    }

    fn real(re: f64) -> Self {
        Self::new(re, 0.0)
    }

    fn is_negligible(self) -> bool {
        self.re.hypot(self.im) <= 1e-9 * self.size
    }

    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }

    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im, size: self.size + other.size }
    }

    fn mul(self, other: Self) -> Self {
        let re = self.re * other.re - self.im * other.im;
        Self { re, im: self.re * other.im + self.im * other.re, size: self.size * other.size }
    }

    fn pow(self, exponent: i64) -> Self {
        let norm = self.re.hypot(self.im);
        let base = if exponent < 0 {
            Self::new(self.re / norm / norm, -self.im / norm / norm)
        } else {
            Self::new(self.re, self.im)
        };
        (0..exponent.abs()).fold(Self::real(1.0), |power, _| power.mul(base))
    }
}

type Names<'a> = [(&'a str, Complex)];

/// The places of these characters outside all brackets.
fn outermost<'a>(text: &'a str, wanted: &'a str) -> impl Iterator<Item = usize> + 'a {
    let mut depth = 0;
    text.char_indices().filter_map(move |(at, c)| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        (depth == 0 && wanted.contains(c)).then_some(at)
    })
}

fn arguments(text: &str) -> Vec<&str> {
    let inside = &text[text.find('(').expect("a bracket") + 1..text.len() - 1];
    let ends = outermost(inside, ",").chain([inside.len()]);
    ends.scan(0, |start, end| Some(inside[std::mem::replace(start, end + 1)..end].trim())).collect()
}

fn evaluate(text: &str, names: &Names) -> Complex {
    let text = text.trim();
    let value = |text| evaluate(text, names);
    if let Some(at) = ["+-", "*/", "^"].iter().find_map(|operators| outermost(text, operators).last()) {
        let left = if at == 0 { Complex::real(0.0) } else { value(&text[..at]) };
        let right = value(&text[at + 1..]);
        return match &text[at..=at] {
            "+" => left.add(right),
            "-" => left.add(right.neg()),
            "*" => left.mul(right),
            "/" => left.mul(right.pow(-1)),
            _ => left.pow(right.re as i64),
        };
    }
    let Some((function, _)) = text.split_once('(') else {
        let named = names.iter().chain(&[("I", Complex::new(0.0, 1.0))]).find(|own| own.0 == text).map(|own| own.1);
        return named.unwrap_or_else(|| Complex::real(text.parse().expect("a number")));
    };
    let given = arguments(text);
    let real = |position: usize| value(given[position]).re;
    let with = |text, name, own| evaluate(text, &[&[(name, own)], names].concat());
    let falling = |top: f64, count: f64| (0..count as i64).map(|step| top - step as f64).product::<f64>();
    match function {
        "" => value(given[0]),
        "sqrt" => Complex::real(real(0).sqrt()),
        "factorial" if real(0) >= 0.0 => Complex::real(falling(real(0), real(0))),
        "binomial" => Complex::real(falling(real(0), real(1)) / falling(real(1), real(1))),
        // Up to a factor that depends on the fractional part, and cancels.
        "gamma" if real(0) > 0.0 => Complex::real(falling(real(0) - 1.0, real(0).floor())),
        "gamma" => Complex::real(1.0 / falling(real(0) - real(0).floor() - 1.0, -real(0).floor())),
        "Product" => {
            let range = arguments(given[1]);
            let indices = value(range[1]).re as i64..=value(range[2]).re as i64;
            indices
                .fold(Complex::real(1.0), |product, k| product.mul(with(given[0], range[0], Complex::real(k as f64))))
        }
        "RootSum" => {
            let lambda = arguments(given[1]);
            roots(given[0], lambda[0])
                .into_iter()
                .fold(Complex::real(0.0), |sum, root| sum.add(with(lambda[1], lambda[0], root)))
        }
        _ => Complex::real(f64::NAN),
    }
}

/// By the method of Durand and Kerner. The leading term comes first.
fn roots(polynomial: &str, variable: &str) -> Vec<Complex> {
    let leading = polynomial.split(' ').next().expect("a term");
    let degree: i64 = leading.rsplit('^').next().and_then(|digits| digits.parse().ok()).expect("a degree");
    let scale = evaluate(leading, &[(variable, Complex::real(1.0))]);
    let mut roots: Vec<_> = (0..degree).map(|power| Complex::new(0.4, 0.9).pow(power)).collect();
    for i in (0..roots.len()).cycle().take(100 * roots.len()) {
        let others =
            (0..roots.len()).filter(|&j| j != i).fold(scale, |product, j| product.mul(roots[i].add(roots[j].neg())));
        let next = roots[i].add(evaluate(polynomial, &[(variable, roots[i])]).mul(others.pow(-1)).neg());
        roots[i] = Complex::new(next.re, next.im);
    }
    roots
}
